from playwright.sync_api import expect

from tests.browser import steps
from tests.browser.steps import saved, value
from tests.making import kobzar, lines


def draft(page, title):
    return page.locator("#drafts").get_by_role("link", name=title)


def test_a_draft_is_recovered_in_another_browser(page, browser, site):
    with browser.new_context(locale="en") as context:
        first = context.new_page()
        steps.log_in(first, site.address)
        first.goto(f"{site.address}/records/new/?format=unimarc-bibliographic")
        value(first, "200", "a").fill("Енеїда")
        expect(first.locator("#kept")).to_contain_text("Draft kept")
    steps.log_in(page, site.address)
    draft(page, "Енеїда").click()
    value(page, "200", "f").fill("Іван Котляревський")
    assert lines(saved(page), "200") == ["200 1#‡aЕнеїда‡fІван Котляревський"]
    page.goto(f"{site.address}/records/")
    expect(draft(page, "Енеїда")).to_have_count(0)


def test_the_last_keystroke_survives_a_reload(page, edit):
    edit(kobzar())
    for title in ("Причинна", "Тополя"):
        value(page, "200", "a").fill(title)
        page.reload()
        expect(value(page, "200", "a")).to_have_value(title)
        steps.ready(page)


def test_what_was_typed_before_the_scripts_came_is_checked_kept_and_undone(page, edit):
    edit(kobzar())
    with steps.scripts_held(page):
        page.reload(wait_until="commit")
        page.locator('[data-tag="200"] .indicator').first.fill("0")
        value(page, "200", "a").fill("Заповiт")
    expect(value(page, "200", "a")).to_be_focused()
    expect(value(page, "200", "a")).to_have_attribute("data-severity", "warning")
    expect(page.locator("#kept")).to_contain_text("Draft kept")
    for _ in range(2):
        page.keyboard.press("Control+z")
    expect(value(page, "200", "a")).to_have_value("Кобзар")


def test_what_was_typed_with_no_connection_and_no_login_comes_back(page, edit, site):
    edit(kobzar())
    page.context.set_offline(True)
    value(page, "200", "a").fill("Наймичка")
    expect(page.locator("#kept")).to_have_text("Draft kept in this browser only")
    page.context.clear_cookies(name="sessionid")
    later = page.context.new_page()
    page.close()
    later.context.set_offline(False)
    steps.log_in(later, site.address)
    draft(later, "Наймичка").click()
    expect(value(later, "200", "a")).to_have_value("Наймичка")


def test_cancel_asks_whether_to_keep_the_draft(page, edit):
    edit(kobzar())
    value(page, "200", "a").fill("Кавказ")
    for answer, drafts in (("Keep the draft", 1), ("Discard them", 0)):
        page.get_by_role("link", name="Cancel").click()
        with steps.next_page(page):
            page.get_by_role("button", name=answer).click()
        page.click("#edit")
        expect(page.locator("#sheet")).to_be_visible()
        expect(draft(page, "Кавказ")).to_have_count(drafts)
        if drafts:
            draft(page, "Кавказ").click()
            page.wait_for_url("**/?draft=*")


def test_two_browsers_merge_their_changes_and_resolve_a_conflict(page, browser, edit, site):
    edit(kobzar())
    with browser.new_context(locale="en") as context:
        other = context.new_page()
        steps.log_in(other, site.address)
        other.goto(page.url)
        value(other, "200", "a").fill("Сон")
        value(other, "210", "a").fill("Львів")
        value(other, "700", "b").fill("Тарас")
        steps.save(other)
    value(page, "200", "a").fill("Заповіт")
    value(page, "101", "a").fill("pol")
    value(page, "700", "b").fill("Т.")
    page.keyboard.press("Control+s")
    conflicts = page.locator("#conflict fieldset")
    expect(conflicts).to_have_count(2)
    conflicts.first.get_by_label("Заповіт").check()
    page.click("#conflict .primary")
    expect(conflicts).to_have_count(2)
    conflicts.last.get_by_label("Theirs").check()
    page.click("#conflict .primary")

    expect(page.locator("main").get_by_role("status")).to_contain_text("together with the changes")
    steps.ready(page)
    assert page.locator(".marc bdi").all_inner_texts()[:9] == [
        *("pol", "Заповіт", "поезії", "Тарас Шевченко", "Львів", "Дніпро", "1990"),
        *("Шевченко", "Тарас"),
    ]


def test_a_field_is_restored_from_the_history_and_a_record_from_the_bin(page, edit):
    edit(kobzar())
    value(page, "200", "a").fill("Гайдамаки")
    value(page, "210", "a").fill("Львів")
    steps.save(page)
    page.get_by_role("link", name="See what each version changed").click()
    page.locator("tr").filter(has_text="Гайдамаки").get_by_role("button").click()
    page.locator("h1").get_by_role("link", name="Кобзар : поезії").click()
    expect(page.locator(".marc")).to_contain_text("Львів")
    page.click("#delete")
    page.get_by_role("link", name="Catalogue").click()
    page.get_by_role("link", name="Bin").click()
    page.get_by_role("button", name="Take out of the bin").click()
    expect(page.locator("#edit")).to_be_visible()


def test_a_template_is_saved_without_leaving_the_editor(page, site):
    steps.log_in(page, site.address)
    page.goto(f"{site.address}/records/new/?kind=thesis")
    value(page, "264", "a").fill("Huế")
    page.click(".bar summary")
    page.click('[data-do="save-template"]')
    page.keyboard.type("Luận án Huế\n")
    expect(page.locator("#alerts")).to_contain_text("is saved")
    expect(value(page, "264", "a")).to_be_focused()
    page.get_by_role("link", name="Book").click()
    with steps.next_page(page):
        page.get_by_role("button", name="Discard them").click()
    with steps.next_page(page):
        page.get_by_role("link", name="Luận án Huế").click()
    expect(value(page, "264", "a")).to_have_value("Huế")
