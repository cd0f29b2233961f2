from hypothesis import given
from hypothesis import strategies as st

from catalog.marc import comparing, definitions, merging
from tests.making import MARC21, lines, record

BASE = ("100 0#‡aNguyễn Du", "245 10‡aTruyện Kiều", "650 #4‡aThơ", "650 #4‡aVăn học Việt Nam")
POOL = [*BASE, "245 10‡aKim Vân Kiều", "500 ##‡aMột", "650 #4‡aVăn học cổ Việt Nam", "700 0#‡aAi"]
VERSIONS = st.lists(st.sampled_from(POOL), max_size=7)


def merge(mine, theirs, base=BASE, leaders=(MARC21, MARC21)):
    sides = record(*base), record(*mine, leader=leaders[0]), record(*theirs, leader=leaders[1])
    return merging.merge(*sides, definitions.load("marc21-bibliographic", "en"), {})


@given(VERSIONS)
def test_what_only_one_side_changed_is_the_result(changed):
    for merged in (merge(changed, BASE), merge(BASE, changed), merge(changed, changed)):
        assert (lines(merged.record), merged.conflicts) == (changed, [])


@given(VERSIONS, VERSIONS)
def test_no_new_field_is_lost_without_a_conflict(mine, theirs):
    merged = merge(mine, theirs)
    assert merged.conflicts or {*mine, *theirs} - set(BASE) <= set(lines(merged.record))


def test_two_fields_of_one_tag_are_changed_apart():
    merged = merge([*BASE[:2], BASE[3]], [*BASE[:3], "650 #4‡aVăn học cổ Việt Nam"])
    assert (lines(merged.record, "650"), merged.conflicts) == (["650 #4‡aVăn học cổ Việt Nam"], [])


def test_a_change_to_a_field_that_the_other_removed_is_a_conflict():
    [conflict] = merge(BASE[1:], ["100 1#‡aNguyễn Du", *BASE[1:]]).conflicts
    assert (conflict.mine, conflict.theirs.indicators) == (None, "1 ")


def test_both_adding_a_field_that_cannot_repeat_is_a_conflict():
    [conflict] = merge([*BASE, "240 10‡aA"], [*BASE, "240 10‡aB"]).conflicts
    assert not conflict.repeatable


def test_the_leader_is_merged_by_position():
    leaders = MARC21.replace("nam", "cam"), MARC21.replace("nam", "nas")
    assert merge(BASE, BASE, leaders=leaders).record.leader[5:8] == "cas"


def test_two_new_pairs_with_one_number_stay_two_pairs():
    mine = ["100 0#‡6880-01‡aNguyễn Du", *BASE[1:], "880 0#‡6100-01‡a阮攸"]
    theirs = [BASE[0], "245 10‡6880-01‡aTruyện Kiều", *BASE[2:], "880 10‡6245-01‡a傳翹"]
    fields = merge(mine, theirs).record.fields
    assert [f.first("6") for f in fields if f.first("6")] == [
        "880-02",
        "880-01",
        "245-01",
        "100-02",
    ]


def test_a_moved_field_is_told_from_a_changed_one():
    old, new = record(*BASE).fields, record(BASE[3], *BASE[:2], "650 #4‡aThơ Nôm").fields
    assert comparing.changes(old, new) == [comparing.Change(3, 0, True), comparing.Change(2, 3)]


def test_a_field_is_followed_under_another_tag():
    [conflict] = merge(["700 0#‡aNguyễn Du", *BASE[1:]], BASE[1:]).conflicts
    assert (conflict.mine.tag, conflict.theirs) == ("700", None)
