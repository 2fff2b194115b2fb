// What-if maps: a click loads the nearest point's economy. See components/charts/maps.py.

const Maps = {
  before: null, // the link, as it was before its last change

  load(plot, event) {
    const { xaxis, yaxis } = plot._fullLayout;
    const position = Drawing.position(plot, event);
    if (![xaxis, yaxis].every(({ range }, i) => range[0] <= position[i] && position[i] <= range[1])) return;
    const { x, y } = plot.data[0];
    const nearest = (i) => [x, y][i].reduce((a, b) => (Math.abs(b - position[i]) < Math.abs(a - position[i]) ? b : a));
    Session.edit(Object.fromEntries(plot.layout.meta.sets.map((name, i) => [name, nearest(i)])));
  },

  // A range typed for one parameter means nothing for the next.
  forgetRanges() {
    const [before, now] = [Maps.before, Link.entries];
    Maps.before = now;
    const same = (name) => before.get(name) === now.get(name);
    const stale = ["map_x", "map_y"].filter((axis) => before && !same(axis) && now.has(`${axis}_range`) && same(`${axis}_range`));
    if (stale.length) Session.go(Link.path, Link.changed(now, Object.fromEntries(stale.map((axis) => [`${axis}_range`, null]))), false);
  },
};

addEventListener("link-changed", Maps.forgetRanges);

// Plotly covers the page between press and release, so the plot is known only at the press.
addEventListener("pointerdown", (press) => {
  const plot = Drawing.plot(press, "sets");
  if (!plot?.layout.meta.sets.length || press.button !== 0) return;
  const finished = new AbortController();
  const finish = (release) => {
    finished.abort();
    const moved = Math.hypot(release.clientX - press.clientX, release.clientY - press.clientY);
    if (release.type === "pointerup" && moved < 10) Maps.load(plot, press);
  };
  for (const end of ["pointerup", "pointercancel"]) addEventListener(end, finish, { signal: finished.signal, capture: true });
}, true);
