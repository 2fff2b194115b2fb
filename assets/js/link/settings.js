// Read and change the settings in a link. `entries` is always a URLSearchParams.

import { catalogue } from "./catalogue.js";

const isEmpty = (entries) => entries.toString() === "";
const lookUp = (table, key) => (Object.hasOwn(table, key) ? table[key] : undefined);

// What a setting is when the link does not name it.
export function usual(name, entries) {
  const rule = lookUp(catalogue.usual, name);
  if (rule?.follows) return value(rule.follows, entries);
  if (rule?.by) return lookUp(rule.values, value(rule.by, entries)) ?? rule.values[usual(rule.by, entries)];
  return rule?.value;
}

export function value(name, entries) {
  return entries.get(name) ?? usual(name, entries);
}

// The settings that a control moves. Most move only their own.
export const movedBy = (control) => lookUp(catalogue.sides, control) ?? [control];

// `entries` after `changes`, in which null restores a default. A new preset brings all of its own
// values, unless it comes with a baseline, which makes it one what-if among others.
export function changed(entries, changes) {
  const result = new URLSearchParams(entries);
  if ("preset" in changes && !("baseline" in changes)) {
    for (const name of ["baseline", ...catalogue.ofPreset]) result.delete(name);
  }
  // Settings that decide the defaults of others go first.
  const decides = ([name]) => Number(Object.values(catalogue.usual).some((rule) => rule.by === name));
  for (const [control, given] of Object.entries(changes).sort((one, other) => decides(other) - decides(one))) {
    for (const name of movedBy(control)) {
      const follows = lookUp(catalogue.usual, name)?.follows;
      if (given === null || (!follows && String(given) === String(usual(name, result)))) result.delete(name);
      else result.set(name, given);
    }
  }
  return versioned(result);
}

export function versioned(entries) {
  entries.delete("v");
  if (!isEmpty(entries)) entries.set("v", catalogue.version);
  return entries;
}

export function same(one, other) {
  const spelt = (entries) => {
    const copy = versioned(new URLSearchParams(entries));
    copy.sort();
    return String(copy);
  };
  return spelt(one) === spelt(other);
}

// Whether the economy differs from its preset in more than its grid.
export function leavesPreset(entries) {
  const differs = (given, expected) => given !== String(expected) && (given === "" || Number(given) !== Number(expected));
  return catalogue.ofPreset.some((name) => entries.has(name) && differs(entries.get(name), usual(name, entries)));
}
