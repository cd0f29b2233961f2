import pytest
from playwright.sync_api import expect

from tests.browser import steps
from tests.browser.test_access import serious
from tests.making import pack, record


def load(site, name, count):
    books = (record(f"100 1#‡a{name},‡eauthor.", f"245 10‡a{name} {n}") for n in range(count))
    site.run("import_records", "-", "--on-match", "add", stdin=b"".join(map(pack, books)))


def click(page, role, name):
    with steps.next_page(page):
        page.get_by_role(role, name=name, exact=True).first.click()


def establish(page, site, typed, name):
    steps.log_in(page, site.address)
    page.goto(f"{site.address}/headings/")
    page.fill("[name=from]", typed)
    click(page, "button", "Go there")
    expect(page.locator("#headings tbody tr").first).to_contain_text(name)
    click(page, "link", name)
    click(page, "button", "Make an authority")


def test_a_heading_is_established_changed_everywhere_and_changed_back(page, site):
    load(site, "Đoàn Giỏi", 3)
    establish(page, site, "doan gioi", "Đoàn Giỏi")
    click(page, "link", "linked")
    click(page, "link", "Edit")
    steps.value(page, "100", "a").fill("Đoàn Văn Giỏi")
    with steps.next_page(page):
        page.click("#save")
    expect(page.locator("#affected .after").first).to_contain_text("Đoàn Văn Giỏi,")

    unlinked = page.locator("#forms label", has_text="not linked yet").locator("input")
    unlinked.uncheck()
    expect(page.locator("#update")).to_have_text("Update 1 record")
    page.reload()
    steps.ready(page)
    unlinked.check()
    click(page, "button", "Update 3 records")
    expect(page.locator("#report #updated")).to_have_text("3")

    page.click("#undo summary")
    click(page, "button", "Undo it")
    expect(page.locator("#report #reverted")).to_have_text("3")


@pytest.mark.parametrize(("scheme", "name"), [("light", "Йогансен"), ("dark", "박완서")])
def test_exact_matches_are_linked_on_pages_without_a_serious_finding(page, site, scheme, name):
    page.emulate_media(color_scheme=scheme)
    load(site, name, 2)
    establish(page, site, name, name)
    found = serious(page)
    for link in ["linked", "See the changes", "Headings", "Unlinked and conflicting"]:
        click(page, "link", link)
        found += serious(page)
    page.click("#link summary")
    expect(page.locator("#linkable")).to_have_text("1 record")
    click(page, "button", "Link them")
    expect(page.locator("#report #updated")).to_have_text("1")
    assert found + serious(page) == []
