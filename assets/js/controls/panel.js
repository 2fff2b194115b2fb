// The buttons and marks around the controls: what is pressed, changed, idle or refused.

import { address } from "../link/address.js";
import { catalogue } from "../link/catalogue.js";
import { published } from "../link/published.js";
import { changed, leavesPreset, movedBy, usual, value } from "../link/settings.js";
import { standing, startingPreset, toggled } from "../link/what-ifs.js";
import { openAround } from "../page/folds.js";
import { frame } from "../page/frame.js";
import { edit, go, session } from "../session.js";

const all = (selector) => document.querySelectorAll(selector);

// Open a fold when it comes to be `wanted`. After that, the user may close it.
function offer(fold, wanted) {
  if (wanted && !fold.hasAttribute("data-wanted")) fold.open = true;
  fold.toggleAttribute("data-wanted", wanted);
}

// Offer the strengths of the rules of belief that are in use, and open them when a rival arrives.
function markStrengths(entries) {
  const { rules, strengths } = catalogue;
  const beliefs = Object.keys(rules);
  const rule = (belief) => value(rules[belief], entries);
  const strength = (belief) => strengths[rule(belief)];
  document.body.classList.toggle("idle-theta", beliefs.every((name) => entries.has(name) || (!frame.everyRule && strength(name) !== "theta")));
  const fold = document.getElementById("rival-beliefs");
  for (const control of fold.querySelectorAll(".number")) {
    control.toggleAttribute("data-idle", !frame.everyRule && !beliefs.map(strength).includes(control.dataset.name));
  }
  offer(fold, frame.everyRule || beliefs.some((name) => rule(name) !== "diagnostic"));
}

function markWhatIfs(entries) {
  const left = leavesPreset(entries);
  document.body.classList.toggle("changed", left);
  document.querySelector('#what-ifs [data-action="preset"]').disabled = !left && !entries.has("baseline");
  for (const button of all("[data-changes]")) {
    const state = standing(JSON.parse(button.dataset.changes), entries);
    button.setAttribute("aria-pressed", state === "asked");
    button.disabled = state === "idle";
  }
}

export function markPanel(entries) {
  document.body.dataset.preset = value("preset", entries);
  document.querySelector('[data-action="undo"]').disabled = !session.past.length;
  for (const button of all(":is(#panel, .shortcuts, .control) [data-set]")) {
    const changes = Object.entries(JSON.parse(button.dataset.set));
    button.setAttribute("aria-pressed", changes.every(([name, given]) => entries.get(name) === (given === null ? null : String(given))));
  }
  for (const tag of all(".control .provenance")) {
    const control = tag.closest(".control");
    const { name } = control.dataset;
    control.toggleAttribute("data-changed", Number(value(name, entries)) !== usual(name, entries));
  }
  for (const link of all("#crises [data-settings]")) {
    link.setAttribute("aria-current", !entries.has("spreads") && JSON.parse(link.dataset.settings).episode === value("episode", entries));
  }
  markWhatIfs(entries);
  markStrengths(entries);
  // The levers open on arriving at the page about them, and when a policy arrives on any other.
  offer(document.getElementById("levers"), frame.classes.includes("levers-of-policy") || catalogue.levers.some((name) => entries.has(name)));
}

export function markInvalid(names) {
  for (const control of all(".control")) {
    const invalid = movedBy(control.dataset.name).some((own) => names.includes(own));
    control.toggleAttribute("data-invalid", invalid);
    if (invalid) openAround(control);
  }
}

export const actions = {
  reset() {
    if (frame.own.length) return edit(Object.fromEntries(frame.own.map((name) => [name, null])));
    if (published?.home) return go(address.path, new URLSearchParams(published.home));
    const pins = new URLSearchParams([...address.entries].filter(([name]) => catalogue.pins.includes(name)));
    go(address.path, changed(pins, { preset: startingPreset(session.good) }));
  },
  preset: () => (frame.own.length ? actions.reset() : edit({ preset: startingPreset(address.entries) })),
  whatIf: ({ dataset }) => edit(toggled(JSON.parse(dataset.changes), address.entries)),
};
