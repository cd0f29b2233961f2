"""What a librarian does, step by step."""

from playwright.sync_api import expect

from catalog.codec import iso2709

ACCOUNT = {"username": "admin", "password": "a long passphrase"}


def set_up(page, link, samples=False):
    page.goto(link)
    page.fill("[name=username]", ACCOUNT["username"])
    page.fill("[name=password1]", ACCOUNT["password"])
    page.fill("[name=password2]", ACCOUNT["password"])
    page.fill("[name=name]", "Test library")
    page.fill("[name=agency_code]", "UA-KyML")
    page.select_option("[name=country]", "UA")
    page.set_checked("[name=samples]", samples)
    page.click("button.primary")
    page.wait_for_url("**/records/")


def log_in(page, address):
    page.goto(f"{address}/accounts/login/")
    for name, value in ACCOUNT.items():
        page.fill(f"[name={name}]", value)
    page.click("button.primary")
    page.wait_for_url("**/records/")


def switch_language(page, language):
    page.click("#language-menu summary")
    page.click(f"#language-menu [value={language}]")
    expect(page.locator("html")).to_have_attribute("lang", language)


def value(page, tag, code):
    return page.locator(f'[data-tag="{tag}"] [data-code="{code}"] .value')


def pick(page, keys, typed):
    """Choose in the dialog that these keys open."""
    page.keyboard.press(keys)
    page.keyboard.type(typed)
    page.keyboard.press("Enter")
    expect(page.locator("#sheet:not([aria-busy]) :focus")).to_be_visible()


def checked(page):
    expect(page.locator("#findings")).not_to_have_attribute("aria-busy", "true")


def text_view(page):
    return page.locator('#sheet [name="text"]')


def save(page):
    """With any errors that the record has."""
    page.click("#save")
    page.locator("#edit, #confirm").wait_for()
    if page.is_visible("#confirm"):
        page.click("#confirm .primary")
    expect(page.locator("#edit")).to_be_visible()


def download(page):
    with page.expect_download() as started:
        page.click("#export")
    return started.value.path()


def saved(page):
    save(page)
    return iso2709.decode(download(page).read_bytes())
