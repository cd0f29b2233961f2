"""What is printed, read back from the pages of a PDF by Poppler."""

import dataclasses
import re
import subprocess

import pytest
from lxml import html
from playwright.sync_api import expect

from tests import needs
from tests.browser import steps
from tests.browser.test_access import serious
from tests.making import kieu, kobzar, pack, record, toji

MM = 72 / 25.4
ADDRESS = "https://example.org/" + "/".join(f"part{n}" for n in range(150))
LONG = {
    "vi": (kieu, "505 0#", "Thúy Kiều gặp Kim Trọng", "082 04‡a895.9221‡bNG527D"),
    "uk": (kobzar, "330 ##", "Реве та стогне Дніпр широкий", "675 ##‡a821.161.2"),
    "ko": (toji, "520 ##", "최참판 일가의 가족사", "090 ##‡a813.6‡b박14"),
}


def note(language):
    return " ".join(f"{LONG[language][2]} {n}." for n in range(90)) + f" {ADDRESS}"


@dataclasses.dataclass
class Sheet:
    """Lengths are in millimetres; a word is its text, left, top, right and bottom."""

    size: tuple
    words: list

    def text(self, left=0, top=0, right=1000, bottom=1000):
        """Of the words that lie wholly inside the box, without spaces."""
        return "".join(
            text
            for text, x0, y0, x1, y1 in self.words
            if left <= x0 and top <= y0 and x1 <= right and y1 <= bottom
        )


def printed(page):
    command = [needs.program("pdftotext"), "-raw", "-bbox", "-", "-"]
    pdf = page.pdf(prefer_css_page_size=True)
    document = html.fromstring(subprocess.check_output(command, input=pdf).decode())

    def lengths(element, *names):
        return tuple(float(element.get(name)) / MM for name in names)

    return [
        Sheet(
            lengths(sheet, "width", "height"),
            [(word.text, *lengths(word, "xmin", "ymin", "xmax", "ymax")) for word in sheet],
        )
        for sheet in document.iter("page")
    ]


def unspaced(text):
    return "".join(text.split())


@pytest.fixture(scope="module")
def ids(site):
    made = {
        language: make(f"Long{language}", f"{tag}‡a{note(language)}", mark)
        for language, (make, tag, _, mark) in LONG.items()
    }
    volumes = "".join(f"‡lEM{n}‡v{n}" for n in range(1, 6))
    made["set"] = toji("Longset", f"049 0#{volumes}", "090 ##‡a813.6‡b박14")
    made["wide"] = record("245 00‡aLongwide", "090 ##‡a821.161.2'06-1(075.8)+94(477)‡bШ37")
    made["huge"] = record("245 00‡aLonghuge", "090 ##‡a" + "Відділ рідкісних книг " * 30)
    data = b"".join(map(pack, made.values()))
    site.output("import_records", "-", "--on-match", "add", stdin=data)
    return {name: site.json("search_records", f"Long{name}")["records"][0]["id"] for name in made}


@pytest.fixture
def visit(page, site):
    steps.log_in(page, site.address)
    return lambda address: page.goto(site.address + address)


@pytest.mark.parametrize("language", LONG)
@pytest.mark.parametrize(("size", "width", "height"), [("75x125", 125, 75), ("3x5", 127, 76.2)])
def test_a_long_record_runs_on_over_cards_and_loses_nothing(
    page, visit, ids, language, size, width, height
):
    visit(f"/records/{ids[language]}/")
    with steps.next_page(page):
        page.click("#print")
    page.select_option("#cards-size", size)
    with steps.next_page(page):
        page.click("#cards button")
    sheets = printed(page)
    assert str(len(sheets)) == page.inner_text("#card-count")
    *main, title_card = sheets
    assert len(main) > 3
    assert title_card.text().count(f"Long{language}") == 2
    shelf = unspaced(re.sub("‡.", "", LONG[language][3][6:]))
    head, run_on = unspaced(page.locator(".card").first.get_attribute("data-head")), ""
    assert f"Long{language}" in head
    for number, sheet in enumerate(main, 1):
        assert sheet.size == pytest.approx((width, height), abs=0.3)
        # All is inside the margins and above the hole, but for the words that lead on.
        body, foot = sheet.text(4, 0, width - 5, height - 12), sheet.text(top=height - 12)
        assert body + foot == sheet.text()
        assert foot == ("Continuedonthenextcard" if number < len(main) else "")
        assert sheet.text(right=33, bottom=16).startswith(shelf)
        text = body.removeprefix(shelf)
        if number > 1:
            assert text.startswith((f"Card{number}{head}", f"{head}Card{number}"))
            text = text[len(f"Card{number}{head}") :]
        run_on += text
    assert unspaced(note(language)) in run_on
    assert run_on.endswith("I.Title.")


def test_cards_come_four_to_a_sheet_for_cutting(page, visit, ids):
    visit(f"/print/cards/?ticked={ids['vi']}-{ids['ko']}&stock=A4")
    sheets = printed(page)
    assert len(sheets) == -(-int(page.inner_text("#card-count")) // 4)
    assert sheets[0].size == pytest.approx((297, 210), abs=0.3)
    assert "Card4" in sheets[0].text(148.5, 105, 273.5, 180)


@pytest.mark.parametrize(("stock", "width", "height"), [("A4", 210, 297), ("A5", 148, 210)])
def test_a_book_catalogue_has_every_word_in_order(page, visit, ids, stock, width, height):
    visit(f"/print/book/?ticked={ids['ko']}-{ids['vi']}-{ids['uk']}&stock={stock}&indexed=on")
    sheets = printed(page)
    for number, sheet in enumerate(sheets, 1):
        assert sheet.size == pytest.approx((width, height), abs=0.3)
        assert sheet.text(top=height - 14) == str(number)
    text = "".join(sheet.text(14, 10, width - 14, height - 14) for sheet in sheets)
    places = [text.index(unspaced(note(language))) for language in ("vi", "uk", "ko")]
    assert places == sorted(places)
    assert sheets[-1].text(bottom=30).startswith("Indexofnamesandtitles")


def test_labels_begin_where_a_used_sheet_ends(page, visit, ids):
    visit(f"/print/?record={ids['set']}")
    page.select_option("#labels-stock", "a4-40")
    page.fill("#labels-start", "38")
    page.check("#labels-numbered")
    with steps.next_page(page):
        page.click("#labels button")
    first, second = printed(page)
    assert first.size == pytest.approx((210, 297), abs=0.3)

    def label(sheet, column, row):
        left, top = 8 + 48.5 * column, 21.5 + 25.4 * row
        return sheet.text(left, top, left + 48.5, top + 25.4)

    found = [label(first, n, 9) for n in (1, 2, 3)] + [label(second, n, 0) for n in (0, 1)]
    assert found == [f"813.6박14v.{n}EM{n}" for n in range(1, 6)]
    assert first.text() + second.text() == "".join(found)


def test_a_long_call_number_is_fitted_to_a_roll_or_reported(page, visit, ids):
    visit(f"/print/labels/?ticked={ids['wide']}-{ids['vi']}&stock=roll-25x38&order=shelf")
    expect(page.locator("#overfull")).to_be_hidden()
    sheets = printed(page)
    assert [sheet.text(1, 1, 24, 37) for sheet in sheets] == [
        "821.161.2'06-1(075.8)+94(477)Ш37",
        "895.9221NG527D",
    ]
    assert sheets[0].size == pytest.approx((25, 38), abs=0.3)
    visit(f"/print/labels/?record={ids['huge']}")
    expect(page.locator("#overfull")).to_be_visible()


def test_a_library_gives_the_measurements_of_its_own_labels(page, visit, ids):
    visit(f"/print/?record={ids['uk']}")
    expect(page.locator("#measures")).to_be_hidden()
    page.select_option("#labels-stock", "own")
    page.fill("#measures-page_width", "100")
    with steps.next_page(page):
        page.click("#labels button")
    expect(page.locator("#measures")).to_contain_text("beyond the right edge")
    page.fill("#measures-columns", "2")
    with steps.next_page(page):
        page.click("#labels button")
    (sheet,) = printed(page)
    assert (sheet.size, sheet.text()) == (pytest.approx((100, 297), abs=0.3), "821.161.2")


@pytest.mark.parametrize("scheme", ["light", "dark"])
def test_no_view_or_printed_page_has_a_serious_finding(page, visit, ids, scheme):
    page.emulate_media(color_scheme=scheme)
    found = []
    for address in (
        *(f"/records/{ids['vi']}/?view={view}" for view in ("labelled", "isbd")),
        *(f"/print/{kind}?ticked={ids['set']}-1" for kind in ("", "cards/", "book/", "labels/")),
    ):
        visit(address)
        found += serious(page)
    assert found == []
