// The usual questions, as changes to a link. See WHAT_IFS in components/controls/panel.py.

import { changed, same, value } from "./settings.js";

// The preset that was on screen before any what-if.
export const startingPreset = (entries) => entries.get("baseline") ?? value("preset", entries);

const holds = (changes, entries) => Object.entries(changes).every(([name, given]) => String(value(name, entries)) === String(given));

// What a click changes: it asks the question, or takes it back. Other what-ifs stay.
export function toggled(changes, entries) {
  const undoing = holds(changes, entries);
  const result = undoing ? Object.fromEntries(Object.keys(changes).map((name) => [name, null])) : { ...changes };
  if (!("preset" in changes)) return result;
  const start = startingPreset(entries);
  const preset = undoing ? start : changes.preset;
  return { ...result, preset, baseline: preset === start ? null : start };
}

// A question is idle where the economy is like that already, so that a click would change nothing.
export function standing(changes, entries) {
  if (same(changed(entries, toggled(changes, entries)), entries)) return "idle";
  return holds(changes, entries) ? "asked" : "open";
}
