// While a slider is held, its box and the charts follow it. The link changes when it is let go.

import { address } from "../link/address.js";
import { followPress } from "../page/plots.js";
import { edit, peek, refresh, session, stopPeeking } from "../session.js";
import { prepare } from "../source/source.js";
import { fillWithin, note, pause, put } from "./controls.js";
import { snap } from "./values.js";

// Dash reports a slider some frames late, so its value is read where a screen reader finds it.
function follow(slider) {
  const { name } = slider.closest(".control").dataset;
  const position = () => Number(slider.querySelector("[role=slider]").getAttribute("aria-valuenow"));
  const passing = new MutationObserver(() => {
    const stop = snap(name, position());
    const label = () => session.glance && put({ form: "text", name }, String(snap(name, position())));
    const shown = peek({ [name]: stop });
    if (prepare) shown.then(label); // at hand, so the chart goes first
    else label();
  });
  passing.observe(slider, { subtree: true, attributeFilter: ["aria-valuenow"] });
  pause(true);
  followPress(() => {
    passing.disconnect();
    pause(false);
    const peeked = stopPeeking();
    if (slider.isConnected && note({ form: "slider", name }, position())) {
      edit({ [name]: snap(name, position()) });
      fillWithin(500); // the slider shows the move, and redrawing the rest would slow the solve
    } else if (peeked) refresh();
  });
}

export function install() {
  // Files that were solved ahead are fetched as soon as a hand or the keyboard nears their slider.
  for (const type of prepare ? ["pointerover", "focusin"] : []) {
    addEventListener(type, ({ target, relatedTarget }) => {
      const control = target.closest?.(".control.number");
      if (control && !control.contains(relatedTarget)) prepare({ path: address.path, query: address.entries }, control.dataset.name);
    });
  }
  addEventListener("pointerdown", ({ target, button }) => {
    const slider = target.closest?.(".slider-root");
    if (slider && button === 0) follow(slider);
  }, true);
}
