import io

import pytest
from django.core.management import call_command

from catalog import store
from catalog.authorities import targets, updating
from catalog.imports import amending, undoing
from catalog.models import Batch, Record, Revision
from tests.authorities.making import (
    KORMARC,
    MARC21,
    UNIMARC,
    authority,
    book,
    edit,
    fields,
    finish,
    unimarc_authority,
    update,
)

pytestmark = pytest.mark.usefixtures("library")

LINK = "‡0(VN-NLV)a1"
OLD, NEW = "100 1#‡aTô Hoài,‡d1920-", "100 0#‡aTô Hoài,‡d1920-2014"


@pytest.mark.parametrize(
    ("old", "new", "before", "after"),
    [
        (OLD, NEW, f"{OLD}‡eauthor.‡4aut", f"{NEW},‡eauthor.‡4aut"),
        (NEW, OLD, f"{NEW},‡eauthor.", f"{OLD}‡eauthor."),
        (OLD, NEW, OLD, f"{NEW}."),
        (
            OLD,
            NEW,
            "700 12‡iOf:‡aTô Hoài,‡d1920-‡tDế mèn.",
            "700 02‡iOf:‡aTô Hoài,‡d1920-2014.‡tDế mèn.",
        ),
        (OLD, NEW, "600 14‡aTô Hoài,‡d1920-‡xPhê bình.", "600 04‡aTô Hoài,‡d1920-2014‡xPhê bình."),
        (
            "100 1#‡aLe, A.",
            "100 1#‡aLe, An",
            "600 10‡aLe, A.‡vDiaries.",
            "600 10‡aLe, An‡vDiaries.",
        ),
        (
            "100 1#‡aLe, An",
            "100 1#‡aLe, A.",
            "100 1#‡aLe, An,‡eauthor.",
            "100 1#‡aLe, A.,‡eauthor.",
        ),
        ("100 1#‡aLe, An", "100 1#‡aLe, Anh", "100 1#‡aLe, An‡eauthor", "100 1#‡aLe, Anh‡eauthor"),
        ("100 1#‡aLe, an", "100 1#‡aLe, An", "100 1#‡aLe, an.", "100 1#‡aLe, An."),
        ("100 1#‡aTô Hoài", "100 0#‡aTô Hoài", "700 1#‡aTô Hoài.", "700 0#‡aTô Hoài."),
        (
            "100 1#‡aLe.‡tThơ",
            "100 1#‡aLe.‡tVăn",
            "800 1#‡aLe.‡tThơ ;‡v2.",
            "800 1#‡aLe.‡tVăn ;‡v2.",
        ),
        (
            "111 2#‡aHội‡eBan A",
            "111 2#‡aHội‡eBan B",
            "711 2#‡aHội‡eBan A,‡jhost.",
            "711 2#‡aHội‡eBan B,‡jhost.",
        ),
        (
            "110 2#‡aHội thảo",
            "111 2#‡aHội thảo",
            "710 2#‡aHội thảo,‡ehost.",
            "711 2#‡aHội thảo,‡jhost.",
        ),
        (
            "150 ##‡aHuế",
            "151 ##‡aHuế (Việt Nam)",
            "650 14‡aHuế‡vMaps.",
            "651 #4‡aHuế (Việt Nam)‡vMaps.",
        ),
        (
            "150 ##‡aArt‡xHistory",
            "150 ##‡aArt history",
            "650 #0‡aArt‡xHistory‡zHuế.",
            "650 #0‡aArt history‡zHuế.",
        ),
        (
            "150 ##‡aArt history",
            "150 ##‡aArt‡xHistory",
            "650 #0‡aArt history‡zHuế.",
            "650 #0‡aArt‡xHistory‡zHuế.",
        ),
        ("130 #0‡aTimes", "130 #4‡aThe Times", "730 02‡aTimes.", "730 42‡aThe Times."),
        ("130 #0‡aTimes", "130 #4‡aThe Times", "830 #0‡aTimes ;‡v3.", "830 #4‡aThe Times ;‡v3."),
    ],
)
def test_a_changed_heading_reaches_the_field_and_leaves_the_rest(old, new, before, after):
    used, own = book(before + LINK), authority(old)
    assert updating.lagging(own) == 0
    edit(own, old[:3], new)
    assert updating.lagging(own) == 1
    assert update(own).updated == 1
    assert fields(used, before[:3], after[:3]) == [after + LINK]
    assert updating.lagging(own) == 0


def test_kormarc_and_marc21_records_change_in_one_batch_with_our_stamp():
    own = authority("110 2#‡a국립국어연구원")
    korean = book(f"710 ##‡a국립국어연구원,‡e편{LINK}", format=KORMARC)
    other = book(f"110 2#‡a국립국어연구원.{LINK}‡0http://viaf.org/viaf/1", format=MARC21)
    edit(own, "110", "110 1#‡a국립국어원")
    assert update(own).updated == 2
    assert fields(korean, "040", "710") == ["040 ##‡dUA-KyML", f"710 ##‡a국립국어원,‡e편{LINK}"]
    assert fields(other, "110") == [f"110 1#‡a국립국어원.{LINK}‡0http://viaf.org/viaf/1"]
    assert fields(other, "005")


def test_unimarc_keeps_relators_the_links_of_subdivisions_and_its_script():
    own = unimarc_authority("200 #1‡aШевченко‡bТ.", "200 #1‡aShevchenko‡bT.")
    used = book(
        "600 #1‡3u1‡aШевченко‡bТ.‡3u9‡xБіографія‡2nbuv",
        "700 #1‡3u1‡aШевченко‡bТ.‡4070",
        "702 #1‡3u1‡aShevchenko‡bT.‡4440",
        format=UNIMARC,
    )
    assert updating.lagging(own) == 0
    edit(own, "200", "200 #1‡aШевченко‡bТ. Г.‡f1814-1861", "200 #1‡aShevchenko‡bTaras")
    update(own)
    assert fields(used, "600", "700", "702") == [
        "600 #1‡3u1‡aШевченко‡bТ. Г.‡f1814-1861‡3u9‡xБіографія‡2nbuv",
        "700 #1‡3u1‡aШевченко‡bТ. Г.‡f1814-1861‡4070",
        "702 #1‡3u1‡aShevchenko‡bTaras‡4440",
    ]
    assert fields(used, "801")[0].startswith("801 #2‡aUA‡bUA-KyML")


def test_a_partner_stays_paired_and_follows_the_authoritys_own():
    own = authority("110 2#‡aHakhoe")
    used = book(f"710 2#‡6880-01‡aHakhoe{LINK}", "880 2#‡6710-01/$1‡a학회")
    edit(own, "110", "111 2#‡aTaehoe")
    update(own)
    assert fields(used, "711", "880") == [
        f"711 2#‡6880-01‡aTaehoe{LINK}",
        "880 2#‡6711-01/$1‡a학회",
    ]
    edit(own, "111", "111 2#‡6880-01‡aHaksul Taehoe", "880 2#‡6111-01‡a학술 대회")
    update(own)
    assert fields(used, "880") == ["880 2#‡6711-01/$1‡a학술 대회"]


def test_unlinked_uses_and_see_also_tracings_follow_unless_another_authority_has_the_form():
    own = authority(OLD, "400 1#‡aNguyễn, Sen", "400 0#‡aMai Trang")
    tracing = authority("100 0#‡aMai Trang", f"500 1#‡wr‡aTô Hoài,‡d1920-{LINK}", number="a2")
    former, variant, another = book(OLD), book("100 1#‡aNguyễn, Sen"), book("100 0#‡aMai Trang")
    edit(own, "100", NEW)
    assert update(own).updated == 3
    assert fields(former, "100") + fields(variant, "100") == [f"{NEW}.{LINK}", NEW + LINK]
    assert fields(tracing, "500") == [f"500 0#‡wr‡aTô Hoài,‡d1920-2014{LINK}"]
    assert fields(another, "100") == ["100 0#‡aMai Trang"]


@pytest.mark.parametrize(
    "used",
    ["710 2#‡aViện Toán học", "710 2#‡aBộ Y tế.‡bCục Dược", "710 2#‡aBộ Nội vụ", "650 #4‡aY tế"],
)
def test_a_link_that_may_be_a_mistake_is_not_followed_unasked(used):
    own = authority("110 2#‡aBộ Y tế")
    book(used + LINK)
    [group] = updating.groups(targets.load([own])[own])
    assert group.is_doubtful


def test_two_authorities_are_merged_by_a_see_from_form():
    gone = unimarc_authority("200 #1‡aФранко‡bІ.")
    kept = unimarc_authority("200 #1‡aФранко‡bІван", "400 #1‡aФранко‡bІ.", number="u2")
    used = book("700 #1‡3u1‡aФранко‡bІ.‡4070", format=UNIMARC)
    store.set_deleted(gone, True, None)
    update(kept)
    assert fields(used, "700") == ["700 #1‡3u2‡aФранко‡bІван‡4070"]


def test_a_field_keeps_its_own_thesaurus():
    used = book(f"600 12‡aTô Hoài{LINK}")
    update(authority(NEW, thesaurus="a"))
    assert fields(used, "600") == [f"600 02‡aTô Hoài,‡d1920-2014{LINK}"]


def test_a_linked_field_that_lacks_dates_or_tones_is_updated():
    used = book(f"100 1#‡aTo Hoai{LINK}")
    update(authority(NEW))
    assert fields(used, "100") == [NEW + LINK]


def test_the_batch_is_undone_but_for_a_record_that_was_edited_since(user):
    own, first, second = authority(OLD), book(OLD + LINK), book(OLD + LINK)
    before = store.load(first)[1]
    edit(own, "100", NEW)
    batch = update(own, user)
    edit(second, "500", "500 ##‡aEdited.")
    out = io.StringIO()
    call_command("undo_batch", batch.pk, stdout=out)
    assert f"Batch {batch.pk} is undone: reverted 1, kept 1." in out.getvalue()
    assert store.load(first)[1] == before
    told = [each.get_action_display() for each in Revision.listed(Record.objects.get(pk=first))]
    assert told == ["Heading update undone", "Heading updated", "Imported"]


@pytest.fixture
def halfway(monkeypatch):
    """A batch that has done the first of three records."""
    monkeypatch.setattr(amending.steps, "__defaults__", (1,))
    own, ids = authority(OLD), [book(OLD + LINK) for _ in range(3)]
    edit(own, "100", NEW)
    target = targets.load([own])[own]
    batch = updating.begin(target, updating.groups(target), None)
    assert updating.begin(target, updating.groups(target), None) == batch
    steps = updating.steps(batch)
    next(steps)
    assert (batch.updated, batch.percent) == (1, 33)
    return own, ids, batch, steps


def test_an_interrupted_batch_goes_on_and_a_second_worker_doubles_nothing(halfway):
    _, _, batch, steps = halfway
    assert finish(Batch.objects.get(pk=batch.pk)).updated == 3
    list(steps)
    assert (batch.status, batch.read, batch.revisions.count()) == ("done", 3, 3)


def test_edits_that_are_made_while_it_runs_are_kept(halfway):
    _, ids, _, steps = halfway
    edit(ids[1], "020", "020 ##‡a9786041000001")
    edit(ids[2], "100", "100 0#‡aNam Cao")
    list(steps)
    assert fields(ids[1], "020", "100") == ["020 ##‡a9786041000001", f"{NEW}.{LINK}"]
    assert fields(ids[2], "100") == ["100 0#‡aNam Cao"]


def test_it_writes_no_heading_that_was_not_shown(halfway, desk):
    own, ids, batch, steps = halfway
    edit(own, "100", "100 0#‡aNam Cao")
    list(steps)
    assert fields(ids[2], "100") == [OLD + LINK]
    assert "the remaining records were left" in desk.get(batch.get_absolute_url()).text


def test_undoing_stops_a_batch_that_is_running(halfway):
    _, ids, batch, steps = halfway
    undoing.begin(batch.pk, None)
    list(steps)
    assert finish(batch).reverted == 1
    assert [fields(each, "100") for each in ids] == [[OLD + LINK]] * 3
