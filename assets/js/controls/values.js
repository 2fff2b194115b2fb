// Between a setting in the link and what its control shows. See components/controls/widgets.py.

import { catalogue } from "../link/catalogue.js";
import { published } from "../link/published.js";
import { movedBy, value } from "../link/settings.js";

// What a control should show, or undefined if it cannot show the link's value. One that is left
// automatic shows its value in `automatic`.
export function display({ form, name }, entries, automatic = {}) {
  const values = movedBy(name).map((own) => value(own, entries)).map((given) => (given === catalogue.automatic ? (automatic[name] ?? given) : given));
  const [first] = values;
  if (form === "choice") return first;
  if (form === "slider") {
    const [low, high] = catalogue.stops[name];
    if (first === catalogue.unlimited.word) return catalogue.unlimited.positions[name];
    if (value(name, entries) === catalogue.automatic && name in automatic) return Math.min(high, Math.max(low, first));
    return first !== "" && first >= low && first <= high ? Number(first) : undefined;
  }
  if (values.some((other) => String(other) !== String(first))) return "mixed";
  if (Array.isArray(first)) return first.join(", ");
  // Presets have more digits than a box has room for.
  return typeof first === "number" && first % 1 ? String(Number(first.toPrecision(4))) : String(first ?? "");
}

// What was typed in a box. People write 40% for 0.4, 0,61 for 0.61, and 1,000 for a count.
export function typed(name, text) {
  const { stops, counts, percents } = catalogue;
  const [, digits, percent] = text.trim().replace("−", "-").match(/^([-+]?[\d.,]*\d[.,]?)\s*(%?)$/) ?? [];
  if (!(name in stops) || !digits) return text.trim() || null;
  const number = Number(counts.includes(name) ? digits.replace(/,(?=\d{3}\b)/g, "") : digits.replace(",", "."));
  if (Number.isNaN(number)) return text.trim();
  return String(percent && !percents.includes(name) ? Number((number / 100).toPrecision(12)) : number);
}

// The slider's nearest stop. That of a limit has one more at its end, which lifts the limit.
export function snap(name, number) {
  const [low, high, step] = catalogue.stops[name];
  if (published?.stops[name]) return solvedStops(name).reduce((a, b) => (Math.abs(b[0] - number) < Math.abs(a[0] - number) ? b : a))[1];
  if (name in catalogue.unlimited.positions && number > high + step / 2) return catalogue.unlimited.word;
  return Math.min(high, Math.max(low, Number((low + step * Math.round((number - low) / step)).toFixed(8))));
}

// The stop next to `number`, upward if `by` is 1 and downward if it is −1.
export function nextStop(name, number, by) {
  if (!published?.stops[name]) return snap(name, number + by * catalogue.stops[name][2]);
  const beyond = solvedStops(name).filter(([position]) => by * (position - number) > 1e-9);
  return beyond.at(by > 0 ? 0 : -1)?.[1] ?? snap(name, number);
}

// Where there is no server, each solved stop's position and value, from left to right.
function solvedStops(name) {
  const { positions, word } = catalogue.unlimited;
  return published.stops[name].map((stop) => [stop ?? positions[name], stop ?? word]).sort((one, other) => one[0] - other[0]);
}
