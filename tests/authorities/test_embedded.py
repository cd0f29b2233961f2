import pytest

from catalog.authorities import completing, establishing, updating
from catalog.marc import headings
from tests import making
from tests.authorities.making import UNIMARC, book, edit, fields, line, unimarc_authority, update
from tests.authorities.test_report import link_all, sections

pytestmark = pytest.mark.usefixtures("library")

WORK = "240 ##‡1200 1‡aШевченко‡bТ.‡1230  ‡aКобзар"
EMBEDDING = "604 ##‡1700 1‡3n1‡aШевченко‡bТ.‡4070‡150010{}‡aКобзар‡xКритика‡2nbuv"
PLAIN = "604 ##{}‡aШевченко, Т.‡tКобзар‡xКритика"


def test_both_techniques_give_one_heading():
    one, other = (headings.of(making.field(f.format("")), UNIMARC) for f in (EMBEDDING, PLAIN))
    assert (one.key, one.text, one.links) == (other.key, "Шевченко, Т. Кобзар — Критика", ())
    assert other.text == one.text


@pytest.mark.parametrize(
    "used", ["‡1700 1‡aШевченко", "‡1x‡aШевченко‡150010‡aКобзар", "‡1700 1‡150010‡aКобзар‡h1"]
)
def test_anything_but_a_name_and_a_title_is_no_heading(used):
    assert headings.of(making.field(f"604 ##{used}"), UNIMARC) is None


def test_both_are_linked_and_updated_and_the_name_keeps_its_own_link():
    own = unimarc_authority(WORK)
    used = book(EMBEDDING.format(""), PLAIN.format(""), format=UNIMARC)
    link_all()
    assert set(fields(used, "604")) == {EMBEDDING.format("‡3u1"), PLAIN.format("‡3u1")}
    assert (updating.lagging(own), sections()) == (0, {})
    edit(own, "240", "240 ##‡1200 1‡aШевченко‡bТарас‡f1814-1861‡1235 1‡aТвори")
    update(own)
    assert set(fields(used, "604")) == {
        "604 ##‡1700 1‡3n1‡aШевченко‡bТарас‡f1814-1861‡4070‡1501 0‡3u1‡aТвори‡xКритика‡2nbuv",
        "604 ##‡3u1‡aШевченко, Тарас, 1814-1861‡tТвори‡xКритика",
    }
    assert updating.lagging(own) == 0


def test_an_authority_is_made_in_the_same_technique():
    made, field = establishing.establish(UNIMARC, making.field(EMBEDDING.format("")), None)
    assert fields(made.pk, "240") == [WORK]
    assert line(field) == EMBEDDING.format("‡3" + fields(made.pk, "001")[0][4:])


def test_choosing_another_name_drops_the_link_of_the_old_one():
    unimarc_authority(WORK)
    typed = making.field("604 ##‡1700 1‡3n9‡aШевч‡150010‡aКоб")
    [offered] = completing.complete(UNIMARC, typed)
    assert line(offered.field) == "604 ##‡1700 1‡aШевченко‡bТ.‡150010‡3u1‡aКобзар"
