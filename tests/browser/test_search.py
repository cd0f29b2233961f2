"""Searching as one types, narrowing, and ticks that outlast both."""

import re

import pytest
from playwright.sync_api import expect

from tests.browser import steps

BOX = "form.search [name=q]"


@pytest.fixture
def catalogue(page, site):
    steps.log_in(page, site.address)
    steps.ready(page)
    return page


def titles(page):
    return page.locator("#records .main > a")


def test_results_follow_the_typing_and_stay_in_the_address(catalogue):
    page = catalogue
    page.locator(BOX).press_sequentially("tat de")
    expect(titles(page)).to_have_text(["Tắt đèn"])
    expect(page.locator("#records .main mark")).to_have_text(["Tắt", "đè"])
    expect(page.locator(BOX)).to_be_focused()
    expect(page.locator("[data-facet=language] a")).to_have_text(["Vietnamese 1"])
    with steps.next_page(page):
        page.reload()
    expect(titles(page)).to_have_text(["Tắt đèn"])
    page.fill(BOX, "")
    expect(titles(page)).to_have_count(12)


def test_back_returns_to_the_narrowed_list_that_typing_left(catalogue, site):
    page = catalogue
    page.goto(f"{site.address}/records/?language=ukr&sort=title")
    steps.ready(page)
    page.fill(BOX, "토지")
    expect(titles(page)).to_have_count(1)
    with steps.next_page(page):
        page.evaluate("history.back()")
    expect(titles(page)).to_have_count(4)


def test_a_late_answer_does_not_replace_a_newer_one(catalogue):
    page, held = catalogue, []
    page.route(re.compile(r"/records/\?q=tat$"), lambda route: held.append(route))
    with page.expect_request(re.compile("q=tat")):
        page.fill(BOX, "tat")
    page.fill(BOX, "кобзар")
    expect(titles(page)).to_contain_text(["Кобзар"])
    with page.expect_event("requestfinished", lambda request: request.url.endswith("q=tat")):
        held[0].continue_()
    page.evaluate("new Promise((done) => requestAnimationFrame(() => setTimeout(done)))")
    expect(titles(page)).to_contain_text(["Кобзар"])


def test_on_another_page_results_show_under_the_box(catalogue, site):
    page = catalogue
    page.goto(f"{site.address}/reference/")
    steps.ready(page)
    page.fill(BOX, "кобзвр")
    expect(page.locator("#quick #suggestion a")).to_have_text("кобзар")
    page.press(BOX, "Escape")
    expect(page.locator("#quick")).to_be_hidden()
    page.fill(BOX, "토지")
    expect(page.locator("#quick mark")).to_have_text("토지")
    page.press(BOX, "ArrowDown")
    with steps.next_page(page):
        page.keyboard.press("Enter")
    expect(page.locator("h1")).to_contain_text("토지")


def test_ticks_last_through_facets_sorting_and_typing_and_feed_printing(catalogue):
    page = catalogue
    with steps.next_page(page):
        page.locator("[data-facet=language]").get_by_text("Ukrainian").click()
    page.click("#sort summary")
    with steps.next_page(page):
        page.get_by_role("link", name="By title").click()
    expect(titles(page)).to_contain_text(["Захар", "Кобзар", "Лісова", "Тіні"])
    page.locator(".tick").first.check()
    page.fill(BOX, "tat den")
    expect(titles(page)).to_have_text(["Tắt đèn"])
    page.locator(".tick").check()
    expect(page.locator("#export-ticked")).to_contain_text("(2)")
    expect(page.locator("#link-ticked")).to_have_attribute("href", re.compile(r"ticked=\d+-\d+$"))
    with steps.next_page(page):
        page.click("#print-ticked")
    expect(page.locator("main")).to_contain_text("2 records")
