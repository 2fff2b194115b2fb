// The estimation page: a file of moments (components/controls/moment_upload.py), and runs that are left behind.

import { on } from "../events.js";
import { address } from "../link/address.js";
import { setProps } from "../page/dash.js";
import { closeFold } from "../page/folds.js";
import { amend } from "../session.js";
import { reached } from "../source/connection.js";
import { asBase64, chooseFile } from "./local-files.js";

let previous = {};

async function take(file) {
  // One byte over the limit is enough for the server to refuse it.
  const limit = Number(document.getElementById("own-moments").dataset.limit);
  const content = await asBase64(file.slice(0, limit + 1)).catch(() => "");
  await reached(); // Dash sends it only once
  setProps("moments-file", { data: { name: file.name, content, definitions: address.value("target_moments") } });
}

// Whoever leaves an unfinished run, by another page or another setting, must press Start again.
function forgetStart() {
  const [last, now] = [previous, { path: address.path, query: String(address.entries), started: address.entries.get("started") }];
  previous = now;
  const moved = now.path !== last.path || now.query !== last.query;
  const unfinished = last.path === "/estimation" && !document.querySelector("#block-estimates.table:not([data-stale])");
  if (now.started && now.started === last.started && moved && unfinished) amend({ started: null });
}

export const actions = { moments: () => chooseFile(take) };

export function install() {
  on("link", forgetStart);
  // Make way for the result.
  document.addEventListener("click", ({ target }) => target.matches("#own-moments [data-set]") && closeFold(target.closest("#own-moments")));
}
