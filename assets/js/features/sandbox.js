// The sandbox: draw a path on a chart, and play it.

import { address } from "../link/address.js";
import { followPress, plotAt, positionOn } from "../page/plots.js";
import { amend, edit, session } from "../session.js";

let playing = null;

function draw(plot, first) {
  const heights = [...plot.data[0].y];
  const limit = Math.floor((10 * plot.layout.yaxis.range[1]) / 1.05) / 10;
  let last = null;
  const stroke = (event) => {
    const { x, y } = positionOn(plot, event);
    const now = [Math.min(heights.length - 1, Math.max(1, Math.round(x))), Math.min(limit, Math.max(-limit, y))];
    const [from, height] = last ?? now;
    for (let year = Math.min(from, now[0]); year <= Math.max(from, now[0]); year++) {
      const share = from === now[0] ? 1 : (year - from) / (now[0] - from);
      heights[year] = Number((height + share * (now[1] - height)).toFixed(1));
    }
    last = now;
    window.Plotly.restyle(plot, { y: [[...heights]] }, [0]);
  };
  followPress(() => edit({ [plot.layout.meta.draws]: heights.slice(1).join(", ") }), stroke);
  stroke(first);
}

// Step the sandbox through its years, never faster than the answers come.
function play(button) {
  const stop = () => {
    clearInterval(playing);
    playing = null;
    button.textContent = "▶ Play year by year";
  };
  if (playing) return stop();
  const years = String(address.value("tfp_path")).split(",").length;
  let year = address.value("shown_year") < years ? Number(address.value("shown_year")) : -1;
  button.textContent = "■ Stop";
  playing = setInterval(() => {
    if (address.path !== "/sandbox" || year >= years || session.rejected.length) stop();
    else if (document.body.dataset.state === "done") amend({ shown_year: ++year });
  }, 700);
}

export const actions = { play };

export function install() {
  addEventListener("pointerdown", (event) => {
    const plot = plotAt(event, "draws");
    if (plot && event.button === 0) draw(plot, event);
  }, true);
}
