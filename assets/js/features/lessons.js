// Press a lesson's buttons from the keyboard, and bring each new step into view.

import { on } from "../events.js";
import { address } from "../link/address.js";
import { descendants } from "../page/blocks.js";
import * as results from "../page/results.js";
import { modeOf } from "../page/slides.js";
import { edit, session } from "../session.js";

const presses = []; // those that came while a step was on its way
let seen = null; // the place in a lesson that was last brought into view

// Press a button as the view has it: the page may not show it yet.
export function press(key, index = 0) {
  if (document.body.dataset.state === "working") return presses.push([key, index]);
  const button = descendants(results.blocks).filter(({ props }) => props["data-key"] === key)[index];
  if (button) edit(JSON.parse(button.props["data-set"]));
}

// A new step shows its top. An answer shows its words, with as much of the chart as fits.
// The focus goes there too, or it would stay on a button that now does something else.
function reveal() {
  const shown = new URLSearchParams(session.onScreen);
  const { inLesson, embedded } = modeOf({ path: address.path, entries: shown, hash: address.hash });
  if (!inLesson || embedded) return void (seen = "");
  const place = String(["lesson", "step", "guess"].map((name) => shown.get(name)));
  const answered = shown.has("guess");
  const block = document.getElementById(answered ? "block-verdict" : "block-question");
  if (place === seen || !block || block.hasAttribute("data-stale")) return;
  const opening = seen === null;
  seen = place;
  if (opening) return;
  if (document.activeElement.matches("body, #results *")) {
    block.tabIndex = -1;
    block.focus({ preventScroll: true });
  }
  if (answered) block.lastElementChild.scrollIntoView({ block: "nearest" });
  else if (!isNearTop(block)) block.scrollIntoView({ block: "start" });
}

function isNearTop(block) {
  const { top } = block.getBoundingClientRect();
  const { bottom } = document.querySelector("#shell > header").getBoundingClientRect();
  return top >= Math.max(bottom, 0) && top < innerHeight / 3;
}

export function install() {
  on("painted", reveal);
  on("answered", () => {
    const waiting = presses.splice(0);
    if (modeOf(address).inLesson) for (const one of waiting) press(...one);
  });
}
