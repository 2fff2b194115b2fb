// Where the pointer is on a chart, in the units of its axes.

// The plot under the pointer, if its figure has this key in `meta`. See components/drawing/figures.py.
export function plotAt(event, key) {
  const plot = event.target.closest?.(".js-plotly-plot");
  return plot?.layout?.meta?.[key] ? plot : null;
}

// Plotly has no call for this. It keeps each axis's range in `layout`, and lays one rectangle over
// the area between the axes.
export function positionOn(plot, { clientX, clientY }) {
  const { left, bottom, width, height } = plot.querySelector(".nsewdrag").getBoundingClientRect();
  const along = ({ range: [low, high] }, share) => low + share * (high - low);
  const [across, up] = [(clientX - left) / width, (bottom - clientY) / height];
  const inside = [across, up].every((share) => share >= 0 && share <= 1);
  return { x: along(plot.layout.xaxis, across), y: along(plot.layout.yaxis, up), inside };
}

// Calls `finish` with the event that ends the present press, and until then `move` with each move.
export function followPress(finish, move = () => {}) {
  const finished = new AbortController();
  const options = { signal: finished.signal, capture: true };
  addEventListener("pointermove", move, options);
  for (const end of ["pointerup", "pointercancel"]) {
    addEventListener(end, (event) => {
      finished.abort();
      finish(event);
    }, options);
  }
}
