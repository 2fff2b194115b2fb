// Change the link, ask for its view, and show each answer until one is final.

import { emit } from "./events.js";
import { address } from "./link/address.js";
import { published } from "./link/published.js";
import { changed, movedBy, versioned } from "./link/settings.js";
import { afterPaint } from "./page/dash.js";
import { frame, showFrame } from "./page/frame.js";
import { complain, dim, report } from "./page/notices.js";
import { preview } from "./page/preview.js";
import * as results from "./page/results.js";
import { offerNearest } from "./page/unsolved.js";
import { stop, viewOf } from "./source/source.js";

// Others read this, and only this module changes it.
export const session = {
  turn: 0, // rises with each question
  good: new URLSearchParams(), // the last settings that gave a result
  onScreen: "", // the query that the results on screen belong to
  name: "", // what the view calls its economy
  automatic: {}, // the values that the view's parameters have when they are left automatic
  past: [], // the link before each change, to undo it
  rejected: [], // the settings that have been refused since the link changed
  glance: null, // the stop that a held slider is passing
};

let moved = ""; // the server prepares the neighbouring stops of these settings
let lastEdit = null;
let refusals = [];

// A setting that has no control on this page can only have come from the link.
const labelOf = (name) => document.querySelector(`.control[data-name="${CSS.escape(name)}"]`)?.getAttribute("aria-label") ?? name;

// Refused values give way to the last good ones at the next change, and the page says so.
export function edit(changes, path = address.path) {
  const entries = address.entries;
  const dropped = [...new Set(session.rejected)]
    .filter((name) => !(name in changes) && entries.has(name) && entries.get(name) !== session.good.get(name))
    .map((name) => `${labelOf(name)}: ${entries.get(name)}`);
  for (const name of session.rejected) {
    if (session.good.has(name)) entries.set(name, session.good.get(name));
    else entries.delete(name);
  }
  // The stops that a held key passes are one change.
  const names = Object.keys(changes);
  const sameMove = String(names) === lastEdit?.names && performance.now() - lastEdit.time < 300;
  lastEdit = { names: String(names), time: performance.now() };
  moved = names.length === 1 ? movedBy(names[0]).filter((name) => /^\w{1,60}$/.test(name)).join() : "";
  go(path, changed(entries, changes), { undoable: !sameMove });
  if (!dropped.length) return;
  refusals.push(`What was refused (${dropped.join(", ")}) has been dropped, so the results below do not use it.`);
  complain(refusals.join(" "));
}

// A change that follows from another, and so is no step of its own to undo.
export function amend(changes) {
  go(address.path, changed(address.entries, changes), { undoable: false });
}

export function go(path, entries, { undoable = true, hash } = {}) {
  if (undoable && String(entries) !== String(address.entries)) session.past.push([address.path, address.entries]);
  address.set(path, entries, hash);
  refresh();
}

export function undo() {
  if (session.past.length) go(...session.past.pop(), { undoable: false });
}

export function refresh() {
  [refusals, session.rejected] = [[], []];
  complain("");
  ask(address.entries);
  emit("link");
}

export function cancel() {
  session.turn += 1;
  stop();
  report("cancelled", "Cancelled. Anything dimmed belongs to earlier settings.");
}

async function ask(entries) {
  const turn = ++session.turn;
  const link = { path: address.path, query: String(entries) };
  report("working", "Working");
  dim(true);
  try {
    for await (const answer of viewOf(link, { withFrame: frame.path !== link.path, moved })) hear(answer, link);
  } catch (error) {
    if (turn === session.turn) report("cancelled", published ? "A file did not arrive. Try again, or reload the page." : "The request keeps failing.");
    reportError(error);
  }
}

function hear(answer, link) {
  // While a slider is held, the stop that it is passing stays on screen.
  if (answer.blocks && !session.glance) {
    Object.assign(session, { name: answer.name, automatic: answer.automatic ?? session.automatic, onScreen: link.query });
    results.show(answer, answer.state === "done");
    dim(false);
  }
  switch (answer.state) {
    case "framed":
      showFrame(link.path, answer.frame);
      break;
    case "working":
      report("working", answer.task, answer.share);
      if (!answer.blocks) return;
      break;
    case "busy":
      return report("waiting", answer.message);
    case "unsolved":
      offerNearest(answer.nearest, results.blocks.length > 0, () => go(link.path, answer.nearest.entries));
      report("unsolved");
      break;
    case "done":
      session.good = new URLSearchParams(link.query);
      report("done");
      emit("answered");
      break;
    default:
      refused(answer, new URLSearchParams(link.query));
  }
  emit("heard");
}

// The last good result stays. If there is none, show the rest of the link.
function refused({ message, names }, asked) {
  const ignorable = names.filter((name) => asked.has(name));
  const retry = !results.blocks.length && ignorable.length;
  const sequel = retry ? " The results below ignore it." : results.blocks.length ? " The last good result stays below." : "";
  refusals.push(message + sequel);
  session.rejected = [...session.rejected, ...names];
  complain(refusals.join(" "));
  if (retry) {
    ignorable.forEach((name) => asked.delete(name));
    ask(versioned(asked));
  } else {
    dim(false);
    report("refused");
  }
}

// Show a stop that a slider is passing, if it is solved already. If not, dim the chart.
export async function peek(changes) {
  const [turn, glance] = [session.turn, (session.glance = {})];
  const link = { path: address.path, query: String(changed(address.entries, changes)) };
  const { value: answer } = await viewOf(link, { peek: true }).next().catch(() => ({ value: {} }));
  const isWanted = () => glance === session.glance && turn === session.turn;
  if (!isWanted()) return;
  dim(answer.state !== "done");
  if (answer.state !== "done") return;
  preview(answer.blocks);
  await new Promise(afterPaint);
  if (isWanted()) results.show(answer, true, { passing: true });
}

// Whether any stop was passed.
export function stopPeeking() {
  const peeked = session.glance !== null;
  session.glance = null;
  return peeked;
}
