from playwright.sync_api import expect

from tests.browser.accessibility import findings


def test_the_bakery_agrees_on_a_plan_month_by_month(embedded, person):
    host = person("Facilitator").register(embedded.url + embedded.first_link())
    host.click("Start the monthly example")
    host.click("Try it alone")
    host.click("Start from a fair share")
    host.click("Submit levels")
    host.click("Accept")
    host.sees("Agreed", "#task")

    host.click("Award")
    host.page.locator("#bid-grid").get_by_text("Flour Type 550").click()
    expect(host.page.locator(".plan tbody tr")).to_have_count(12)
    expect(host.page.locator(".plan-chart circle")).to_have_count(12)
    expect(host.page.locator(".plan-chart rect").first).to_be_visible()
    assert findings(host.page) == []

    host.click("Close")
    host.click("Facilitate")
    host.click("Copy for a new negotiation")
    demand, strip = host.page.get_by_label("Demand of Flour"), host.page.locator("#period-strip")
    demand.fill("440; 420")
    expect(strip.locator(".at-caret")).to_have_text("Feb420")
    expect(strip.locator(".wrong")).to_have_count(10)
    assert findings(host.page) == []
