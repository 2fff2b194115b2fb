// Start the page. Each part may export `actions`, which buttons name in `data-action`, and
// `install`, which sets up its listeners.

import * as controls from "./controls/controls.js";
import * as drag from "./controls/drag.js";
import * as panel from "./controls/panel.js";
import * as estimation from "./features/estimation.js";
import * as files from "./features/files.js";
import * as lessons from "./features/lessons.js";
import * as maps from "./features/maps.js";
import * as navigation from "./features/navigation.js";
import * as pins from "./features/pins.js";
import * as presenting from "./features/presenting.js";
import * as sandbox from "./features/sandbox.js";
import * as upload from "./features/upload.js";
import { adoptCatalogue } from "./link/catalogue.js";
import { published } from "./link/published.js";
import * as folds from "./page/folds.js";
import * as maths from "./page/maths.js";
import * as theme from "./page/theme.js";
import { refresh } from "./session.js";
import { watchConnection } from "./source/connection.js";

const parts = [theme, folds, navigation, controls, drag, panel, pins, presenting, lessons, maths, files, sandbox, maps, estimation, upload];
const actions = Object.assign({}, ...parts.map((part) => part.actions));

for (const part of parts) part.install?.();
if (!published) watchConnection();

document.addEventListener("click", (event) => {
  const target = event.target.closest("a[data-page], [data-set], [data-action]");
  if (!target || event.ctrlKey || event.metaKey || event.shiftKey) return;
  event.preventDefault();
  if (target.dataset.action) actions[target.dataset.action](target);
  else navigation.follow(target.dataset);
});

// Dash finds its clientside callbacks here. See pages/server/application.py.
window.dash_clientside ??= {};
window.dash_clientside.page = {
  start(catalogue) {
    adoptCatalogue(catalogue);
    refresh();
  },
  moved: () => controls.moved(window.dash_clientside.callback_context),
};
