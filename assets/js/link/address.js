// The link holds the whole state. It is kept here, and the address bar follows it.

import { lookedUp } from "./earlier.js";
import { published } from "./published.js";
import { rationed } from "./ration.js";
import { value } from "./settings.js";

const base = published?.base ?? JSON.parse(document.getElementById("_dash-config").textContent).requests_pathname_prefix;

// On a file host each page is a folder's index.html, which some hosts give only by that name. A
// single file has only one page.
const pathOf = ({ pathname }) => published?.page ?? "/" + pathname.slice(base.length).replace(/(^|\/)index\.html$/, "").replace(/\/+$/, "");
const placeOf = (path) => (published?.page ? base : base + (published ? `${path}/index.html` : path).replace(/^\/+/, ""));

let url = new URL(location.href);
if (published) url.search = typedOnSite(url.search);

// A link of an earlier version gives way at once to the one that Python has made of it.
const upgraded = published ? lookedUp(published.earlier, pathOf(url), url.searchParams) : document.documentElement.dataset.upgraded;
if (upgraded) {
  const { pathname, search, hash } = new URL(upgraded, url);
  url = new URL(placeOf(pathname) + search + (url.hash || hash), url);
  history.replaceState(null, "", url);
}

// A published site is newer than the links that had no version. So such a link was typed by hand,
// and its settings are changes to those at which the site opens.
function typedOnSite(search) {
  const typed = new URLSearchParams(search);
  if (typed.has("v") || !search) return search || published.home;
  const kept = [...new URLSearchParams(published.home)].filter(([name]) => name !== "v" && !typed.has(name));
  return String(new URLSearchParams([...kept, ...typed, ["v", published.version]]));
}

// Only another page is a step in the history.
const bar = rationed(() => history[pathOf(url) === pathOf(location) ? "replaceState" : "pushState"](null, "", url));

export const address = {
  base,
  wasUpgraded: Boolean(upgraded),
  isAhead: bar.isWaiting,

  get path() {
    return pathOf(url);
  },
  get entries() {
    return new URLSearchParams(url.search);
  },
  get hash() {
    return url.hash;
  },
  get href() {
    return url.href;
  },

  value: (name) => value(name, address.entries),

  of(path, entries) {
    const query = entries.toString().replaceAll("%2C", ",");
    return placeOf(path) + (query && "?" + query);
  },

  set(path, entries, hash = url.hash) {
    url = new URL(`${url.protocol}//${url.host}${address.of(path, entries)}${hash}`);
    bar.request();
  },

  // The browser has gone back or forward, so for once the address bar leads.
  followBar() {
    bar.cancel();
    url = new URL(location.href);
  },
};
