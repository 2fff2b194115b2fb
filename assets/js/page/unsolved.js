// Say that a link was not solved ahead, and offer the ways on.

import { address } from "../link/address.js";
import { element } from "./dom.js";

// `accept` is called if the nearest view is chosen.
export function offerNearest({ name }, hasResults, accept) {
  const label = address.path === "/lessons" ? "Back to the lesson" : `Show the nearest: ${name || "the opening settings"}`;
  const button = element("button", { type: "button", onclick: accept }, label);
  const live = `http://127.0.0.1:8050${address.path}?${address.entries}`.replace(/\?$/, "");
  const code = (text) => element("code", {}, text);
  const how = element("small", {}, "The live dashboard solves any settings. Run ", code("credit-cycles serve"), ", and open ", code(live), ".");
  const earlier = address.wasUpgraded && address.entries.has("largest_start") ? "This link was made by an earlier release, and keeps its rules. " : "";
  const said = `${earlier}These settings were not solved ahead${hasResults ? ", so the dimmed results belong to earlier ones" : ""}. `;
  document.getElementById("message").replaceChildren(element("span", {}, said, button, how));
}
