// The sandbox: draw a path on a chart, and play it.

const Drawing = {
  // The plot under the pointer, if its figure has this key in `meta`. See components/drawing/figures.py.
  plot(event, key) {
    const plot = event.target.closest?.(".js-plotly-plot");
    return plot?.layout?.meta?.[key] ? plot : null;
  },

  position(plot, event) {
    const { xaxis, yaxis } = plot._fullLayout;
    const box = plot.getBoundingClientRect();
    return [xaxis.p2d(event.clientX - box.left - xaxis._offset), yaxis.p2d(event.clientY - box.top - yaxis._offset)];
  },

  draw(plot, first) {
    const heights = [...plot.data[0].y];
    const limit = Math.floor((10 * plot.layout.yaxis.range[1]) / 1.05) / 10;
    let last = null;
    const stroke = (event) => {
      const [x, y] = Drawing.position(plot, event);
      const now = [Math.min(heights.length - 1, Math.max(1, Math.round(x))), Math.min(limit, Math.max(-limit, y))];
      const [from, height] = last ?? now;
      for (let year = Math.min(from, now[0]); year <= Math.max(from, now[0]); year++) {
        const share = from === now[0] ? 1 : (year - from) / (now[0] - from);
        heights[year] = Number((height + share * (now[1] - height)).toFixed(1));
      }
      last = now;
      Plotly.restyle(plot, { y: [[...heights]] }, [0]);
    };
    const finished = new AbortController();
    const finish = () => {
      finished.abort();
      Session.edit({ [plot.layout.meta.draws]: heights.slice(1).join(", ") });
    };
    addEventListener("pointermove", stroke, { signal: finished.signal });
    for (const end of ["pointerup", "pointercancel"]) addEventListener(end, finish, { signal: finished.signal });
    stroke(first);
  },

  // Step the sandbox through its years, never faster than the answers come.
  play(button) {
    const label = (playing) => (button.textContent = playing ? "■ Stop" : "▶ Play year by year");
    const stop = () => {
      clearInterval(Drawing.timer);
      Drawing.timer = null;
      label(false);
    };
    if (Drawing.timer) return stop();
    const years = String(Link.value("tfp_path")).split(",").length;
    let year = Link.value("shown_year") < years ? Number(Link.value("shown_year")) : -1;
    label(true);
    Drawing.timer = setInterval(() => {
      if (Link.path !== "/sandbox" || year >= years || Session.rejected.length) stop();
      else if (document.body.dataset.state === "done") Session.go(Link.path, Link.changed(Link.entries, { shown_year: ++year }), false);
    }, 700);
  },
};

Actions.play = Drawing.play;

addEventListener("pointerdown", (event) => {
  const plot = Drawing.plot(event, "draws");
  if (plot && event.button === 0) Drawing.draw(plot, event);
}, true);
