// What-if maps: a click loads the nearest point's economy. See pages/maps.py.

import { on } from "../events.js";
import { address } from "../link/address.js";
import { followPress, plotAt, positionOn } from "../page/plots.js";
import { amend, edit } from "../session.js";

let previous = null; // the link, as it was before its last change

function load(plot, event) {
  const position = positionOn(plot, event);
  if (!position.inside) return;
  const nearest = (axis) => plot.data[0][axis].reduce((a, b) => (Math.abs(b - position[axis]) < Math.abs(a - position[axis]) ? b : a));
  edit(Object.fromEntries(plot.layout.meta.sets.map((name, at) => [name, nearest(["x", "y"][at])])));
}

// A range typed for one parameter means nothing for the next.
function forgetRanges() {
  const [before, now] = [previous, address.entries];
  previous = now;
  const same = (name) => before.get(name) === now.get(name);
  const stale = ["map_x", "map_y"].filter((axis) => before && !same(axis) && now.has(`${axis}_range`) && same(`${axis}_range`));
  if (stale.length) amend(Object.fromEntries(stale.map((axis) => [`${axis}_range`, null])));
}

export function install() {
  on("link", forgetRanges);
  // Plotly covers the page between press and release, so the plot is known only at the press.
  addEventListener("pointerdown", (press) => {
    const plot = plotAt(press, "sets");
    if (!plot?.layout.meta.sets.length || press.button !== 0) return;
    followPress((release) => {
      const moved = Math.hypot(release.clientX - press.clientX, release.clientY - press.clientY);
      if (release.type === "pointerup" && moved < 10) load(plot, press);
    });
  }, true);
}
