from xml.etree import ElementTree

from tests.browser.driver import SMALL

NAME = "<img src=x onerror=alert(1)></script>&"


def menu(tab, name):
    tab.page.locator(".menu > summary", has_text=name).click()


def pin(tab, name):
    menu(tab, "Compare")
    with tab.asking():
        tab.page.locator("#pin-name").fill(name)
        tab.page.locator("#pin-name").press("Enter")
    tab.page.keyboard.press("Escape")


def download(tab, name, folder):
    with tab.page.expect_download() as started:
        if name in ("PNG", "SVG", "PDF", "CSV"):
            tab.export(name)
        else:
            tab.page.get_by_role("button", name=name).first.click()
    started.value.save_as(folder / started.value.suggested_filename)
    return folder / started.value.suggested_filename


def test_pins_are_drawn_copied_saved_and_loaded(tab, tmp_path):
    tab.page.context.grant_permissions(["clipboard-read", "clipboard-write"])
    first = tab.open(f"/?{SMALL}").curves[0][0]
    pin(tab, NAME)
    tab.type("theta", "0.4")
    curves = tab.curves
    assert curves[0][2] == first != curves[0][0]
    assert NAME in tab.labels
    assert "1.069" in tab.text("#block-differences")

    menu(tab, "Share")
    tab.page.get_by_role("button", name="Copy the link").click()
    tab.page.get_by_text("The link is copied").wait_for()
    copied = tab.page.evaluate("navigator.clipboard.readText()")
    menu(tab, "Share")
    saved = download(tab, "Save the scenarios", tmp_path)
    assert tab.open(copied.removeprefix(tab.address)).curves == curves

    tab.open("/beliefs")
    for file, message in ((__file__, "not JSON"), (saved, "are loaded")):
        menu(tab, "Share")
        with tab.page.expect_file_chooser() as chooser:
            tab.page.get_by_role("button", name="Load scenarios").click()
        chooser.value.set_files(file)
        tab.page.get_by_text(message).wait_for()
    assert tab.settle().curves == curves
    assert "status of 400" in tab.errors.pop()


def test_at_most_four_pins_and_each_can_be_used_or_removed(tab):
    pins = "&".join(f"pin{n}=name%3DP{n}%26theta%3D0.{n}" for n in (1, 2, 3, 4))
    assert len(tab.open(f"/beliefs?gamma=0.5&{pins}").curves[0]) == 7
    menu(tab, "Compare")
    tab.page.get_by_role("button", name="Pin this economy").click()
    assert "At most 4" in tab.text("#message")
    tab.click("button", "Use P3")
    assert (tab.link["theta"], tab.link.get("gamma")) == ("0.3", None)
    tab.click("button", "Remove P2")
    assert "P2" not in tab.text("#block-differences")
    tab.page.locator("#pin-name").fill("P1")
    tab.page.locator("#pin-name").press("Enter")
    assert ("pinned already" in tab.text("#message"), "pin2" in tab.link) == (True, False)
    tab.page.locator("#pin-name").fill("")
    tab.click("button", "Undo")
    assert "P2" in tab.text("#block-differences")
    tab.click("button", "Undo")
    assert (tab.link["gamma"], tab.box("theta").input_value()) == ("0.5", "1.069")


def test_a_long_link_opens_and_is_copied_whole_as_over_plain_http(tab):
    tab.page.context.grant_permissions(["clipboard-read", "clipboard-write"])
    assert tab.open(f"/beliefs?theta=0.5{'0' * 5000}&v=4").curves
    tab.page.evaluate(
        "Object.defineProperty(navigator, 'clipboard', { value: undefined, configurable: true })"
    )
    menu(tab, "Share")
    tab.page.get_by_role("button", name="Copy the link").click()
    tab.page.get_by_text("The link is copied").wait_for()
    copied = tab.page.evaluate("delete navigator.clipboard, navigator.clipboard.readText()")
    assert copied == tab.page.url


def test_pictures_and_the_offline_export(tab, new_tab, tmp_path):
    tab.open(f"/responses?{SMALL}")
    pin(tab, NAME)
    words = "".join(ElementTree.parse(download(tab, "SVG", tmp_path)).getroot().itertext())
    assert "</script>" in words
    marks = tab.page.locator(".plot").first.locator(".annotation-text").all_text_contents()
    assert len(marks) > 2 and all(mark in words for mark in marks)
    assert "n_k=12" in words
    assert "Overreaction" in download(tab, "CSV", tmp_path).read_text("utf-8")

    menu(tab, "Share")
    address = download(tab, "Export this page", tmp_path).as_uri()
    offline = new_tab(address=address, offline=True)
    offline.page.goto(address)
    assert offline.settle().curves == tab.curves
    assert NAME in offline.text("#block-differences")
    with offline.asking():
        offline.page.get_by_role("slider").press("ArrowRight")
    tab.type("theta", "1.25")
    assert (offline.link["theta"], offline.curves) == ("1.25", tab.curves)
