// Links to other pages, buttons that change settings, and the way back.

import { on } from "../events.js";
import { address } from "../link/address.js";
import { catalogue } from "../link/catalogue.js";
import { changed } from "../link/settings.js";
import { copyText } from "../page/clipboard.js";
import { cancel, edit, go, refresh, undo } from "../session.js";

// Make every link to another page carry the state, also when it is opened in a new tab.
function refreshAnchors() {
  const { entries } = address;
  for (const anchor of document.querySelectorAll("a[data-page]")) {
    const { page, settings } = anchor.dataset;
    anchor.href = address.of(page, settings ? changed(entries, JSON.parse(settings)) : entries);
  }
}

// A link to a page that has become part of another ends in the first of its charts.
function revealBlock() {
  if (!address.hash.startsWith("#block-") || document.body.dataset.state !== "done") return;
  document.getElementById(address.hash.slice(1))?.scrollIntoView({ block: "center" });
  address.set(address.path, address.entries, "");
}

export function follow({ page, settings, path, set }) {
  if (set) edit(JSON.parse(set), path || address.path);
  else if (settings) edit(JSON.parse(settings), page);
  else go(page, address.entries);
}

export const actions = { undo, cancel, ask: refresh, copy: () => copyText(address.href, "The link") };

export function install() {
  on("link", refreshAnchors);
  on("painted", refreshAnchors);
  on("painted", revealBlock);
  addEventListener("popstate", () => {
    address.followBar();
    if (catalogue) refresh();
  });
  document.addEventListener("keydown", ({ key, ctrlKey, metaKey, target }) => {
    if (key === "z" && (ctrlKey || metaKey) && !target.matches("input[type=text], input:not([type]), textarea")) undo();
  });
}
