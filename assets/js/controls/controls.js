// Keep the controls and the link in step.

import { on } from "../events.js";
import { address } from "../link/address.js";
import { catalogue } from "../link/catalogue.js";
import { descendants } from "../page/blocks.js";
import { afterPaint, setProps } from "../page/dash.js";
import { edit, session } from "../session.js";
import { markInvalid, markPanel } from "./panel.js";
import { display, snap, typed } from "./values.js";

const shown = new Map(); // each control's last value, so that filling it in is not taken for a move
let pageKeys = [];
let [paused, started, filling] = [false, false, undefined];

const keyOf = ({ form, name }) => `${form} ${name}`;

// A slider cannot show a refused value, so it keeps the last good one.
export const wanted = (id, entries = address.entries) => display(id, entries, session.automatic) ?? (id.form === "slider" ? display(id, session.good, session.automatic) : undefined);

// Note a control's value, and tell whether it is a new one.
export function note(id, value) {
  const isNew = shown.get(keyOf(id)) !== value;
  shown.set(keyOf(id), value);
  return isNew;
}

export function put(id, value) {
  if (note(id, value)) setProps(id, { value });
}

// Nothing is filled in under a hand that is holding a slider.
export function pause(held) {
  paused = held;
}

// Filling a control takes time, so those that are folded away wait until they are seen.
function fill() {
  if (paused || !catalogue) return;
  const { entries } = address;
  const folded = new Set([...document.querySelectorAll("details:not([open]) .control")].map((one) => one.dataset.name));
  for (const key of shown.keys()) {
    const [form, name] = key.split(" ");
    const value = folded.has(name) ? undefined : wanted({ form, name }, entries);
    if (value !== undefined) put({ form, name }, value);
  }
  markPanel(entries);
}

export function fillWithin(milliseconds) {
  clearTimeout(filling);
  filling = setTimeout(fill, milliseconds);
}

// Fill in a page's own controls before they are drawn, and forget the last page's.
function adopt(slots) {
  pageKeys.forEach((key) => shown.delete(key));
  const controls = descendants(Object.values(slots)).filter(({ props }) => props.id?.form);
  for (const { props } of controls) {
    props.value = wanted(props.id) ?? props.value;
    note(props.id, props.value);
  }
  pageKeys = controls.map(({ props }) => keyOf(props.id));
}

// Dash calls this at the start, and whenever a control's value changes.
export function moved({ inputs_list: [controls], triggered }) {
  const touched = triggered.map(({ prop_id }) => prop_id);
  const changes = {};
  for (const { id, value } of controls) {
    if (!shown.has(keyOf(id))) note(id, value);
    else if (touched.includes(`${JSON.stringify(id)}.value`) && note(id, value)) {
      changes[id.name] = id.form === "slider" ? snap(id.name, value) : typed(id.name, value);
    }
  }
  if (Object.keys(changes).length) edit(changes);
  else if (!started) fill();
  started = true;
}

export function install() {
  on("framing", adopt);
  on("link", () => fillWithin(80)); // the question goes first, and a quick answer fills them itself
  on("heard", () => {
    clearTimeout(filling);
    afterPaint(() => {
      fill();
      markInvalid(session.rejected);
    });
  });
  document.addEventListener("toggle", fill, true);
}
