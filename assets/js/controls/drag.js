// While a slider is held, its box and the charts follow it. The link changes when it is let go.

import { followPress } from "../page/plots.js";
import { edit, peek, refresh, stopPeeking } from "../session.js";
import { fillWithin, note, pause, put } from "./controls.js";
import { snap } from "./values.js";

// Dash reports a slider some frames late, so its value is read where a screen reader finds it.
function follow(slider) {
  const { name } = slider.closest(".control").dataset;
  const position = () => Number(slider.querySelector("[role=slider]").getAttribute("aria-valuenow"));
  const passing = new MutationObserver(() => {
    const stop = snap(name, position());
    put({ form: "text", name }, String(stop));
    peek({ [name]: stop });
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
  addEventListener("pointerdown", ({ target, button }) => {
    const slider = target.closest?.(".slider-root");
    if (slider && button === 0) follow(slider);
  }, true);
}
