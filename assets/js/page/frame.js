// What changes with the page, around its blocks. See page_frame in pages/server/shell.py.

import { emit } from "../events.js";
import { setProps } from "./dash.js";
import { closeMenus, openPanel } from "./folds.js";
import { clear } from "./results.js";

// `own` lists the parameters of a companion economy, on its page.
export let frame = { path: null, classes: [], own: [], everyRule: false };

export function showFrame(path, { title, slots, classes, everyRule = false, own = [] }) {
  document.title = title;
  document.body.classList.remove(...frame.classes);
  document.body.classList.add(...classes);
  frame = { path, classes, own, everyRule };
  clear();
  closeMenus();
  openPanel(false);
  emit("framing", slots);
  for (const [id, children] of Object.entries(slots)) setProps(id, { children });
  scrollTo(0, 0);
}
