from tests.browser.driver import SMALL


def click_at(tab, x, y):
    place = tab.page.evaluate(
        """([x, y]) => {
            const plot = document.querySelector("#block-map .js-plotly-plot");
            plot.scrollIntoView({ block: "center" });
            // By Plotly's own arithmetic, which the dashboard does not use.
            const { xaxis: h, yaxis: v } = plot._fullLayout, box = plot.getBoundingClientRect();
            return [box.left + h._offset + h.d2p(x), box.top + v._offset + v.d2p(y)];
        }""",
        [x, y],
    )
    with tab.asking():
        tab.page.mouse.click(*place)


def test_a_cell_is_loaded_by_mouse_and_by_keyboard(tab):
    tab.open(f"/maps?{SMALL}&map_number=leverage&map_y=gamma&map_x_points=3&map_y_points=3")
    cells = tab.curves[0][0]
    click_at(tab, 0.2, 0.37)
    assert (tab.link["theta"], tab.link["gamma"]) == ("0", "0.4")
    assert tab.box("gamma").input_value() == "0.4"
    assert (tab.curves[0][0], tab.curves[0][-1]) == (cells, [0.4])

    tab.page.get_by_role("button", name="→ θ = 1").focus()
    for theta in ("1", "2"):
        with tab.asking():
            tab.page.keyboard.press("Enter")
        assert (tab.link["theta"], tab.link["gamma"]) == (theta, "0.4")


def test_a_curve_loads_too_and_a_new_parameter_forgets_the_range(tab):
    tab.open(f"/maps?{SMALL}&map_x=lenders_theta&map_x_range=1,2&map_x_points=3")
    click_at(tab, 1.45, 0)
    assert (tab.link["theta_lender_macro"], tab.link["theta_lender_micro"]) == ("1.5", "1.5")
    tab.choose("map_x", "Recovery")
    assert "map_x_range" not in tab.link
    assert tab.text("#message") == ""
