// The Compare menu: pin the current economy, and list the pins.

import { on } from "../events.js";
import { address } from "../link/address.js";
import { pinning, pinsOf } from "../link/pins.js";
import { setProps } from "../page/dash.js";
import { element } from "../page/dom.js";
import { complain, confirmDone } from "../page/notices.js";
import { edit, session } from "../session.js";

function pin() {
  const economy = session.rejected.length ? session.good : address.entries;
  const typed = document.getElementById("pin-name").value;
  const { refusal, name, changes } = pinning(address.entries, economy, typed, session.name);
  if (refusal) return complain(refusal);
  edit(changes);
  setProps("pin-name", { value: "" });
  confirmDone(`“${name}” is pinned. Now change something.`);
}

function row({ slot, name, changes }) {
  const button = (label, set) => {
    const made = element("button", {}, label);
    made.dataset.set = JSON.stringify(set);
    made.setAttribute("aria-label", `${label} ${name}`);
    return made;
  };
  return element("li", {}, element("span", {}, name), button("Use", changes), button("Remove", { [slot]: null }));
}

export const actions = { pin };

export function install() {
  on("link", () => {
    const list = document.getElementById("pins");
    if (list.contains(document.activeElement)) document.getElementById("pin-name").focus();
    list.replaceChildren(...pinsOf(address.entries).map(row));
  });
  document.addEventListener("keydown", ({ key, target }) => key === "Enter" && target.id === "pin-name" && pin());
}
