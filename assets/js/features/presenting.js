// The presenter's buttons and keys. page/slides.js chooses what a slide shows.

import { wanted } from "../controls/controls.js";
import { actions as panel } from "../controls/panel.js";
import { snap } from "../controls/values.js";
import { on } from "../events.js";
import { address } from "../link/address.js";
import { catalogue } from "../link/catalogue.js";
import { descendants } from "../page/blocks.js";
import { actions as folds } from "../page/folds.js";
import { frame } from "../page/frame.js";
import * as results from "../page/results.js";
import { modeOf } from "../page/slides.js";
import { edit, go } from "../session.js";

const LAST_SLIDE = 99; // a slide past the end stands for the last one

const presses = []; // those that came while a lesson's step was on its way

function show(slide) {
  address.set(address.path, address.entries, slide ? `#present=${slide}` : "");
  results.paint();
}

// Press a lesson's button, as the view has it: the page may not show it yet.
function press(key, index = 0) {
  if (document.body.dataset.state === "working") return presses.push([key, index]);
  const button = descendants(results.blocks).filter(({ props }) => props["data-key"] === key)[index];
  if (button) edit(JSON.parse(button.props["data-set"]));
}

// Past either end lies the neighbouring page.
function step(by) {
  const { slide, inLesson } = modeOf(address);
  if (inLesson) return press(by > 0 ? "next" : "back");
  const next = Math.min(slide, results.slideCount()) + by;
  if (next >= 1 && next <= results.slideCount()) return show(next);
  const path = catalogue.pages[catalogue.pages.indexOf(address.path) + by];
  if (path) go(path, address.entries, { hash: `#present=${by > 0 ? 1 : LAST_SLIDE}` });
}

function nudge(by) {
  const [name = "theta"] = frame.own;
  const [, , stride] = catalogue.stops[name];
  edit({ [name]: snap(name, wanted({ form: "slider", name }) + by * stride) });
}

export const actions = {
  present() {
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
  if (inLesson && !typing) for (let digit = 1; digit <= 9; digit++) keys[digit] = () => press("choice", digit - 1);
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
  on("answered", () => {
    const waiting = presses.splice(0);
    if (modeOf(address).inLesson) for (const one of waiting) press(...one);
  });
}
