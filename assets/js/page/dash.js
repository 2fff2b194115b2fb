// The scripts change Dash's components through this alone.

export const setProps = (id, props) => window.dash_clientside.set_props(id, props);

// Once charts are drawn and shown. A hidden tab paints nothing, so it just goes on.
export function afterPaint(then) {
  setTimeout(() => (document.hidden ? then() : requestAnimationFrame(() => setTimeout(then))));
}
