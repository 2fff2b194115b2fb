from axe_playwright_python.sync_playwright import Axe
from playwright.sync_api import expect

from tests.browser.driver import SMALL
from tests.engine.readers.support import text
from tests.engine.readers.test_refusals import REFUSED


def choose(tab, name, content):
    with tab.page.expect_file_chooser() as chooser:
        tab.page.get_by_role("button", name="Choose a file").click()
    chooser.value.set_files({"name": name, "mimeType": "text/plain", "buffer": content})


def test_from_a_file_to_a_link(tab):
    page = tab.open(f"/crisis?{SMALL}").page
    problem, report = page.locator("#upload-problem"), page.locator("#upload-report")
    page.locator("#upload summary").click()

    choose(tab, "large.xlsx", REFUSED["^The file is larger than the limit of 10 MB"])
    expect(problem).to_contain_text("The file is larger than the limit of 10 MB")
    expect(page.locator("#upload-choices")).to_be_hidden()  # the server got no content

    choose(tab, "two.csv", text(value="{},1".format, header=("date", "<b>a</b>", "b")).encode())
    expect(problem).to_contain_text(
        "“<b>a</b>”, “b”. For a difference, write A-B. Settle this under “Column”.", timeout=30_000
    )
    page.locator("#upload-column").click()
    page.get_by_role("option", name="<b>a</b>", exact=True).click()
    page.locator("#upload-windows").fill("2001-2002, 2003")
    expect(report).to_contain_text("2.3150", timeout=30_000)
    expect(page.get_by_role("button", name="Match these 2 periods")).to_be_in_viewport()
    violations = Axe().run(page, context="#upload").response["violations"]
    assert [v["id"] for v in violations if v["impact"] in ("serious", "critical")] == []

    tab.click("button", "Match these 2 periods")
    assert (tab.link["spreads"], tab.link["periods"]) == ("2.315, 4.315", "2001-02,2003")
    expect(page.locator("#block-spread h2")).to_be_in_viewport(ratio=1)
    assert page.locator('#crises [aria-current="true"]').count() == 0
    tab.type("spreads", "2, 4")
    assert "2003" in tab.text("#block-spread h2")
    tab.type("spreads", "2, 3, 5")
    assert "Period " in tab.text("#block-spread h2")
    assert "periods" not in tab.link

    # The next series does not inherit the last one's column.
    page.locator("#upload summary").click()
    page.locator("#upload-text").fill("2001\t1\n2002\t2\n2003\t3")
    expect(report).to_contain_text("1.5000", timeout=30_000)
    tab.click("button", "Match these 2 periods")
    tab.unfolded("match")
    tab.click("button", "The 2021 paper's levels")
    assert "2008" in tab.text("#block-spread h2")


def test_the_chosen_crisis_is_marked(tab):
    chosen = tab.open(f"/crisis?{SMALL}").page.locator('#crises [aria-current="true"]')
    expect(chosen).to_have_text("2007-09")
    tab.click("link", "2020")
    expect(chosen).to_have_text("2020")
