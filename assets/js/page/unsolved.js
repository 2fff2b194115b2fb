// Say that a link was not solved ahead, and offer the ways on.

import { address } from "../link/address.js";

const element = (tag, ...children) => {
  const made = document.createElement(tag);
  made.append(...children);
  return made;
};

// `accept` is called if the nearest view is chosen.
export function offerNearest({ name }, hasResults, accept) {
  const label = address.path === "/lessons" ? "Back to the lesson" : `Show the nearest: ${name || "the opening settings"}`;
  const button = Object.assign(element("button", label), { type: "button", onclick: accept });
  const live = `http://127.0.0.1:8050${address.path}?${address.entries}`.replace(/\?$/, "");
  const command = element("code", "credit-cycles serve");
  const how = element("small", "The live dashboard solves any settings. Run ", command, ", and open ", element("code", live), ".");
  const earlier = address.wasUpgraded && address.entries.has("largest_start") ? "This link was made by an earlier release, and keeps its rules. " : "";
  const said = `${earlier}These settings were not solved ahead${hasResults ? ", so the dimmed results belong to earlier ones" : ""}. `;
  document.getElementById("message").replaceChildren(element("span", said, button, how));
}
