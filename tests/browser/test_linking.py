"""Choosing a host or a heading from the list under a field."""

import pytest
from playwright.sync_api import expect

from tests.browser import steps
from tests.browser.steps import saved, text_view, value
from tests.browser.test_access import serious
from tests.links.linked import article, holdings, journal, korean
from tests.making import lines, pack, record, toji

JOURNAL = "Tạp chí Sông Hương"


@pytest.fixture(scope="module", autouse=True)
def catalogue(site):
    name = ("001 a7", "003 KR", "100 1#‡a이상,‡d1910-1937", "400 1#‡a김해경")
    known = [
        journal("001 j-1", "003 VN", "022 ##‡a0866-7349", title=JOURNAL),
        korean("창작과 비평", "s", "001 7"),
        record(*name, leader="00000nz  a2200000n  4500"),
    ]
    site.run("import_records", "-", stdin=b"".join(map(pack, known)))


def options(page):
    return page.locator('#suggestions [role="option"]')


def choose(page, label):
    expect(options(page).first).to_contain_text(label)
    page.keyboard.press("ArrowDown")
    page.keyboard.press("Enter")


def test_an_article_takes_a_few_keys_and_the_next_one_fewer(page, edit):
    edit(article("773 0#‡tx"))
    value(page, "773", "t").fill("song huo")
    expect(options(page).first).to_contain_text("0866-7349")
    page.keyboard.press("ArrowDown")
    assert serious(page) == []
    page.keyboard.press("Enter")
    page.keyboard.type("Số 5")
    expect(page.locator("#links")).to_contain_text(JOURNAL)
    assert lines(saved(page), "773")[0].endswith("‡gSố 5‡x0866-7349‡w(VN)j-1")
    with steps.next_page(page):
        page.click("#add-article")
    expect(value(page, "773", "w")).to_have_value("(VN)j-1")
    value(page, "245", "a").fill("Bài thứ hai")
    steps.save(page)
    with steps.next_page(page):
        page.get_by_role("link", name=JOURNAL).click()
    expect(page.locator("aside")).to_contain_text("Bài thứ hai")
    assert serious(page) == []


def test_nothing_is_chosen_unasked_and_a_choice_is_one_step_of_undo_and_of_the_draft(page, edit):
    edit(article("773 0#‡tx‡g1"))
    title = value(page, "773", "t")
    for key in ("Enter", "Tab", "Escape"):
        title.fill("song huong")
        expect(options(page)).to_have_count(1)
        page.keyboard.press(key)
        expect(options(page)).to_have_count(0)
        expect(title).to_have_value("song huong")
    page.keyboard.press("F3")
    options(page).first.click()
    expect(title).to_have_value(JOURNAL)
    page.keyboard.press("Control+z")
    expect(title).to_have_value("song huong")
    expect(value(page, "773", "w")).to_have_count(0)
    page.keyboard.press("Control+y")
    steps.checked(page)
    with steps.next_page(page):
        page.reload()
    expect(value(page, "773", "w")).to_have_value("(VN)j-1")


def test_a_late_reply_is_ignored(page, edit):
    edit(article("773 0#‡tx"))
    held = []
    page.route("**/suggest/", lambda route: route.continue_() if held else held.append(route))
    with page.expect_request("**/suggest/"):
        value(page, "773", "t").fill("song huong")
    value(page, "773", "t").fill("창작")
    expect(options(page)).to_contain_text(["창작과 비평"])
    with page.expect_event("requestfinished", lambda request: request == held[0].request):
        held[0].continue_()
    page.keyboard.press("ArrowDown")
    page.keyboard.press("Enter")
    expect(value(page, "773", "t")).to_have_value("창작과 비평")


def test_a_heading_completes_while_a_syllable_is_being_composed(page, edit):
    edit(toji("날개", "700 1#‡ax‡e지음"))
    name, keyboard = value(page, "700", "a"), page.context.new_cdp_session(page)
    name.fill("김해")
    keyboard.send("Input.imeSetComposition", {"text": "경", "selectionStart": 1, "selectionEnd": 1})
    expect(options(page).first).to_contain_text("instead of 김해경")
    for key in ("ArrowDown", "Enter"):
        pressed = {"type": "rawKeyDown", "key": key, "code": key, "windowsVirtualKeyCode": 229}
        keyboard.send("Input.dispatchKeyEvent", pressed)
    expect(page.locator("#suggestions [aria-selected]")).to_have_count(0)
    keyboard.send("Input.insertText", {"text": "경"})
    expect(name).to_have_value("김해경")
    choose(page, "이상")
    assert lines(saved(page), "700") == ["700 1#‡a이상,‡d1910-1937,‡e지음‡0(KR)a7"]


def test_a_retyped_heading_loses_its_link_on_request_and_gets_an_authority(page, edit):
    edit(toji("소나기", "700 1#‡a이상,‡d1910-1937‡0(KR)a7"))
    value(page, "700", "a").fill("황순원,")
    expect(page.locator("#sheet .inline", has_text="still the link to “이상")).to_be_visible()
    page.locator("#sheet").get_by_role("button", name="Remove the link").click()
    expect(value(page, "700", "0")).to_have_count(0)
    page.keyboard.press("Shift+F3")
    expect(page.locator("#alerts a")).to_contain_text("황순원")
    assert saved(page).first("700").first("0").startswith("(UA-KyML)")


def test_holdings_find_their_record_in_the_text_view_too(page, edit):
    edit(holdings("004 song huong"))
    page.locator('[data-tag="004"] .value').focus()
    page.keyboard.press("Control+e")
    expect(text_view(page)).to_be_focused()
    page.keyboard.press("F3")
    choose(page, JOURNAL)
    assert saved(page).first("004").data == "j-1"
    expect(page.locator("aside")).to_contain_text(JOURNAL)
