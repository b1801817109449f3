from playwright.sync_api import expect


def sign_on(someone, provider, address, subject):
    page = someone.page
    # The provider's own page asks another host for a style sheet.
    page.route("https://**", lambda route: route.abort())
    page.goto(address)
    expect(page.get_by_label("Password")).to_have_count(0)
    someone.click("Continue with your company account")
    page.wait_for_url(f"{provider.issuer}/**")
    page.get_by_placeholder("sub").fill(subject)
    someone.click("Authorize")
    return someone


def test_a_company_works_without_passwords(new_site, on_sqlite, provider, person):
    site = on_sqlite.migrate(new_site(PARLEY_PASSWORDS="off"))
    site.environment |= provider.register(site.url)
    site.serve()
    provider.employ("7f3a", name="Facilitator", email="facilitator@example.org")
    provider.employ("91bc", name="Purchasing", preferred_username="Purchasing@example.org")
    host = sign_on(person("Facilitator"), provider, site.url + site.first_link(), "7f3a")
    host.click("Start the bakery example")
    buyer = sign_on(person("Purchasing"), provider, host.invite("Cost"), "91bc")
    buyer.sees("Purchasing", ".menu")
    room = buyer.page.url
    buyer.unfold("Purchasing", buyer.page.locator("header"))
    buyer.click("Log out")
    buyer.sees("Log in", "h1")
    sign_on(buyer, provider, room, "91bc").page.wait_for_url(room)
    buyer.sees("Flour for a bakery")
    sign_on(person("Stranger"), provider, site.url, "other@example.org").sees("no account")
    sign_on(person("Administrator"), provider, f"{site.url}/admin/", "7f3a").sees("Accounts")
