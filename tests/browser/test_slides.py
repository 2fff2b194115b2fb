"""Every slide of every page, on a projector of 1280 × 720."""

import pytest

from pages.server.site import LISTED
from tests.browser.driver import SMALL

QUICK = f"{SMALL}&history_years=300&panel_firms=200&spread_noise=0"
"""Settings at which every page is quick."""

# Steps through the page's slides. Each gives its finding's id and its faults: a part that lies on
# another, or off the screen, or a plot or a long table that is too flat to read.
_INSPECT = """async () => {
    const [results, { actions }] = await Promise.all(
        ["page/results.js", "features/presenting.js"].map(inside));
    const all = (selector) => [...document.querySelectorAll(selector)].filter(
        (part) => part.checkVisibility() && part.offsetHeight);
    const frame = () => new Promise(requestAnimationFrame);
    const slides = [];
    while (slides.length < results.slideCount()) {
        const last = slides.at(-1)?.id;
        const finding = () => all("#results .block").find(
            (block) => block.id === `block-${block.dataset.slide}` && block.id !== last);
        if (last) actions.next();
        while (!finding() || all(".plot:not(:has(.main-svg))").length) await frame();
        const parts = all(`#warnings, #options, #panel, #presenter, #results .notice,
            #results .block:not(.notice) :is(h2, p, li, .plot, .scroller, dl, button)`);
        const named = (part) => part.id || part.className || part.tagName;
        const faults = parts.flatMap((part, at) => {
            const box = part.getBoundingClientRect();
            const under = parts.slice(at + 1).filter((other) => {
                const { top, bottom, left, right } = other.getBoundingClientRect();
                return !part.contains(other)
                    && Math.min(bottom, box.bottom) - Math.max(top, box.top) > 2
                    && Math.min(right, box.right) - Math.max(left, box.left) > 2;
            });
            const off = box.top < 0 || box.bottom > innerHeight + 1 || box.right > innerWidth + 1;
            const scrolls = part.matches(".scroller") && part.scrollHeight > box.height + 1;
            const flat = (scrolls || part.matches(".plot")) && box.height < 200;
            return [
                ...under.map((other) => `${named(part)} lies on ${named(other)}`),
                ...(off ? [`${named(part)} is off the screen`] : []),
                ...(flat ? [`${named(part)} is flat`] : []),
            ];
        });
        slides.push({ id: finding().id, faults });
    }
    return slides;
}"""


def slides_of(tab, link):
    tab.open(f"{link}#present=1")
    return {slide["id"]: slide["faults"] for slide in tab.page.evaluate(_INSPECT)}


@pytest.mark.parametrize("path", [page.path for page in LISTED])
def test_nothing_on_a_slide_lies_on_anything_else(tab, path):
    slides = slides_of(tab, f"{path}?{QUICK}")
    assert slides
    assert {name: faults for name, faults in slides.items() if faults} == {}


def test_each_finding_on_policy_is_a_slide_over_the_levers(tab):
    slides = [name.removeprefix("block-") for name in slides_of(tab, f"/policy?{SMALL}")]
    charts = ["lever", "lever-bust", "lever-defaults"]
    assert slides == ["policy", "ledger", "cap", "levy", "pays", *charts]
    tab.type("lean", "0.02")
    assert tab.link["lean"] == "0.02"
    assert tab.page.get_by_role("button", name="No policy").is_visible()
