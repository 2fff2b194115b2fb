// The estimation page: whoever leaves an unfinished run, by another page or another setting, must
// press Start again.

import { on } from "../events.js";
import { address } from "../link/address.js";
import { amend } from "../session.js";

let previous = {};

function forgetStart() {
  const [last, now] = [previous, { path: address.path, query: String(address.entries), started: address.entries.get("started") }];
  previous = now;
  const moved = now.path !== last.path || now.query !== last.query;
  const unfinished = last.path === "/estimation" && !document.querySelector("#block-estimates.table:not([data-stale])");
  if (now.started && now.started === last.started && moved && unfinished) amend({ started: null });
}

export const install = () => on("link", forgetStart);
