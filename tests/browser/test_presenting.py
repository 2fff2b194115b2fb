import pytest
from axe_playwright_python.sync_playwright import Axe

from pages.server.site import LESSONS, MORE, TABS
from tests.browser.driver import SMALL
from tests.browser.test_slides import QUICK

# Each of axe's rules has one impact, so those whose findings would not count need not run.
_GRAVE = """async (part) => {
    const slight = axe._audit.rules.filter((rule) => ["minor", "moderate"].includes(rule.impact));
    const rules = Object.fromEntries(slight.map((rule) => [rule.id, { enabled: false }]));
    return (await axe.run(part, { rules, resultTypes: ["violations"] })).violations;
}"""


def serious(tab, part="html"):
    if not tab.page.evaluate("'axe' in window"):
        tab.page.evaluate(Axe().axe_script)
    found = tab.page.evaluate(_GRAVE, part)
    return [(one["id"], node["html"][:120]) for one in found for node in one["nodes"]]


def test_keys_step_through_the_charts_and_move_theta(tab):
    every = tab.open(f"/nonlinearity?{SMALL}").curves
    tab.page.get_by_role("button", name="Present").press("Enter")
    assert tab.settle().curves == every[:1]
    caption = tab.page.locator(".caption").bounding_box()
    assert caption["y"] + caption["height"] <= tab.page.locator("#panel").bounding_box()["y"]
    tab.page.keyboard.press("ArrowRight")
    tab.page.locator("#results .block.why").wait_for()
    tab.page.keyboard.press("ArrowRight")
    assert tab.settle().curves == every[1:2]
    with tab.asking():
        tab.page.keyboard.press("ArrowUp")
    assert tab.link["theta"] == "1.1"
    for _ in range(int(tab.text("#slide").split()[-1]) - 3):
        tab.page.keyboard.press("PageDown")
    with tab.asking():
        tab.page.keyboard.press("PageDown")
    assert "/crisis" in tab.page.url
    tab.page.keyboard.press("Escape")
    assert len(tab.settle().curves) > 1


def test_the_theme_is_remembered(tab):
    def background():
        return tab.page.evaluate("getComputedStyle(document.body).backgroundColor")

    tab.open("/exercises")
    light = background()
    tab.page.get_by_role("button", name="light and dark").click()
    tab.page.reload()
    tab.settle()
    dark = background()
    tab.page.evaluate("localStorage.clear(); delete document.documentElement.dataset.theme")
    assert (light, dark) == ("rgb(255, 255, 255)", "rgb(23, 25, 28)")


def test_symbols_are_explained_on_hover_and_focus(tab):
    tab.open("/beliefs").page.mouse.move(0, 0)
    tab.page.locator(".equation .symbol").first.focus()
    assert "Persistence" in tab.page.get_by_role("tooltip").inner_text()
    tab.page.locator("#main").focus()
    tab.control("gamma").locator(".name").hover()
    assert "lenders recover" in tab.page.get_by_role("tooltip").inner_text()


def test_axe_finds_a_fault_that_is_put_there(tab):
    main = tab.open("/exercises").page.locator("#main")
    main.evaluate("main => main.append(document.createElement('button'))")
    found = serious(tab)
    main.evaluate("main => main.lastChild.remove()")
    assert ("button-name", "<button></button>") in found


SECTIONS = {"Tabs": (*TABS, LESSONS), **MORE}


@pytest.mark.parametrize("section", SECTIONS)
def test_each_page_passes_axe_and_fits_a_phone(phone, section):
    first, *others = SECTIONS[section]
    tab = phone.open(f"{first.path}?{QUICK}")
    for page in (first, *others):
        if page is not first:
            tab.visit(page.path)
        assert tab.page.locator("h1").text_content() == page.name
        assert tab.page.evaluate("document.documentElement.scrollWidth") <= 390, page.path
        longest = 5500 if page.path == "/" else 5000  # the story's seven steps do not fold
        assert tab.page.evaluate("document.documentElement.scrollHeight") < longest, page.path
        assert serious(tab, "html" if page is first or page.companion else "#main") == [], page.path
    assert tab.page.evaluate("document.getElementById('sections').scrollWidth") <= 390


@pytest.mark.parametrize("scheme", ["light", "dark"])
def test_the_panel_menus_and_messages_pass_axe(tab, scheme):
    tab.page.emulate_media(color_scheme=scheme)
    tab.open(f"/crisis?{SMALL}&theta=9&wage=0.25&pin1=name%3DA")
    tab.page.evaluate(
        "document.querySelectorAll('details:not(.menu ~ *)').forEach(d => d.open = true)"
    )
    assert serious(tab) == []
    tab.open(f"/?{SMALL}#present=1")
    assert serious(tab) == []
