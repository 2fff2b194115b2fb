// The economies that are pinned in a link. See components/formats/scenarios.py.

import { catalogue } from "./catalogue.js";
import { value } from "./settings.js";

// The server counts characters, of which some take two places in a JavaScript string.
const characters = (text) => [...text];

// `name`, cut to the limit, and with a number after it if it is taken.
function distinct(name, taken) {
  for (let count = 1; ; count++) {
    const suffix = count > 1 ? ` (${count})` : "";
    const found = characters(name).slice(0, catalogue.longestPinName - suffix.length).join("").trim() + suffix;
    if (!taken.includes(found)) return found;
  }
}

// Each pin's slot and name, and the changes that make it the current economy.
export function pinsOf(entries) {
  const pins = [];
  for (const slot of catalogue.pins.filter((name) => entries.has(name))) {
    const pin = new URLSearchParams(entries.get(slot));
    const name = distinct(pin.get("name")?.trim() || `Scenario ${slot.at(-1)}`, pins.map((other) => other.name));
    const changes = Object.fromEntries(catalogue.economy.map((key) => [key, pin.get(key)]));
    if (!pin.has("grid")) delete changes.grid;
    pins.push({ slot, name, changes });
  }
  return pins;
}

// The name and the changes that pin `economy` beside the pins in `entries`, or else a refusal.
// A typed name is never cut. Without one, `suggested` is made to fit.
export function pinning(entries, economy, text, suggested) {
  const typed = text.replace(/[\p{Cc}\p{Cs}\p{Zl}\p{Zp}]/gu, " ").trim(); // a name is one line
  const { pins, longestPinName } = catalogue;
  const slot = pins.find((name) => !entries.has(name));
  const taken = pinsOf(entries).map((pin) => pin.name);
  const { length } = characters(typed);
  if (!slot) return { refusal: `At most ${pins.length} scenarios can be pinned. Remove one first.` };
  if (length > longestPinName) return { refusal: `A scenario's name can have ${longestPinName} characters, and this one has ${length}. Shorten it, and pin again.` };
  if (taken.includes(typed)) return { refusal: `A scenario called “${typed}” is pinned already. Choose another name.` };
  const name = typed || distinct(suggested || `Scenario ${slot.at(-1)}`, taken);
  const pin = new URLSearchParams([["name", name], ...[...economy].filter(([key]) => catalogue.economy.includes(key))]);
  pin.set("grid", value("grid", economy));
  return { name, changes: { [slot]: String(pin) } };
}
