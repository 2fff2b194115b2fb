// The presenter's buttons and keys. page/slides.js chooses what a slide shows.

import { wanted } from "../controls/controls.js";
import { actions as panel } from "../controls/panel.js";
import { nextStop } from "../controls/values.js";
import { address } from "../link/address.js";
import { catalogue } from "../link/catalogue.js";
import { actions as folds } from "../page/folds.js";
import { frame } from "../page/frame.js";
import * as results from "../page/results.js";
import { modeOf } from "../page/slides.js";
import { edit, go } from "../session.js";
import * as lessons from "./lessons.js";

const LAST_SLIDE = 99; // a slide past the end stands for the last one

function show(slide) {
  address.set(address.path, address.entries, slide ? `#present=${slide}` : "");
  results.paint();
}

// Past either end lies the neighbouring page.
function step(by) {
  const { slide, inLesson } = modeOf(address);
  if (inLesson) return lessons.press(by > 0 ? "next" : "back");
  const next = Math.min(slide, results.slideCount()) + by;
  if (next >= 1 && next <= results.slideCount()) return show(next);
  const path = catalogue.pages[catalogue.pages.indexOf(address.path) + by];
  if (path) go(path, address.entries, { hash: `#present=${by > 0 ? 1 : LAST_SLIDE}` });
}

function nudge(by) {
  const [name = "theta"] = frame.own;
  edit({ [name]: nextStop(name, wanted({ form: "slider", name }), by) });
}

export const actions = {
  present() {
    for (const fold of document.querySelectorAll(".levers-of-policy #levers, .levers-of-beliefs #rival-beliefs")) fold.open = true;
    show(1);
    folds.skip();
  },
  leave: () => show(0),
  next: () => step(1),
  back: () => step(-1),
};

// A clicker sends Page Down and Page Up, which must work wherever the focus is.
function keysAt(target, { slide, inLesson }) {
  const { present, leave, next, back } = actions;
  const typing = target.matches("input:not([type=radio]), textarea");
  const free = !target.matches("input, textarea, [role=slider]");
  const keys = typing ? {} : { F: present, f: present };
  if (slide || inLesson) Object.assign(keys, { PageDown: next, PageUp: back });
  if ((slide || inLesson) && free) Object.assign(keys, { ArrowRight: next, ArrowLeft: back });
  if (inLesson && !typing) for (let digit = 1; digit <= 9; digit++) keys[digit] = () => lessons.press("choice", digit - 1);
  if (slide) keys.Escape = leave;
  if (slide && !typing) keys.p = keys.P = panel.preset;
  if (slide && free) Object.assign(keys, inLesson ? { ArrowUp: back, ArrowDown: next } : { ArrowUp: () => nudge(1), ArrowDown: () => nudge(-1) });
  if (slide && free && !target.matches("button, summary")) keys[" "] = next;
  return keys;
}

function pressed(event) {
  if (!catalogue || event.altKey || event.ctrlKey || event.metaKey || event.target.closest("dialog")) return;
  const mode = modeOf(address);
  if (mode.embedded) return;
  // After a value is typed, the keys are the presenter's again.
  if (mode.slide && event.key === "Enter" && event.target.matches("input:not([type=radio]), textarea")) setTimeout(folds.skip);
  const act = keysAt(event.target, mode)[event.key];
  if (!act) return;
  event.preventDefault();
  event.stopPropagation();
  act();
}

export function install() {
  addEventListener("keydown", pressed, true);
}
