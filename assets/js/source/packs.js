// Views that were solved ahead, as the source of views. It answers as source/server.js does, but
// with no `name`, since nothing is pinned here, and with one more state:
//
//   unsolved  Nobody solved this link. `nearest` has the `entries` and `name` of one that was.

import { changed } from "../link/settings.js";
import { finder } from "./nearest.js";

const MOST_KEPT = 80; // views, once they are unpacked

// `site` is the index that pages/server/publishing/edition.py writes, and `site.read` unpacks.
export function packSource(site) {
  const [finders, kept] = [new Map(), new Map()];
  let turn = 0;

  function find({ path, query }, moved) {
    if (!finders.has(path)) finders.set(path, finder(site.views[path], site.counted));
    return finders.get(path)(new URLSearchParams(query), moved);
  }

  // A pack that did not arrive is asked for again the next time.
  function unpacked(name) {
    const pack = kept.get(name) ?? site.read(name);
    kept.delete(name);
    kept.set(name, pack);
    pack.catch(() => kept.delete(name));
    for (const old of [...kept.keys()].slice(0, -MOST_KEPT)) kept.delete(old);
    return pack;
  }

  async function* viewOf(link, { withFrame = false, peek = false, moved = "" } = {}) {
    const own = peek ? turn : ++turn;
    const { view, isExact, link: entries } = find(link, moved.split(","));
    if (withFrame) {
      await null; // the caller may go on to change the link
      if (own === turn) yield { state: "framed", frame: structuredClone(site.frames[link.path]) };
    }
    const found = isExact && structuredClone(await unpacked(view.view)); // the page changes its axes
    if (own !== turn) return;
    if (found) yield { state: "done", ...found };
    else yield peek ? { state: "unready" } : { state: "unsolved", nearest: { entries, name: view.name } };
  }

  // Fetch every stop of a control, so that a drag finds them at hand.
  function prepare({ path, query }, name) {
    for (const stop of site.stops[name] ?? []) {
      const { view, isExact } = find({ path, query: changed(new URLSearchParams(query), { [name]: stop }) });
      if (isExact) unpacked(view.view).catch(() => {});
    }
  }

  // What each of a view's exhibits downloads as.
  const filesOf = (link) => site.read(find(link).view.files);

  return { viewOf, prepare, filesOf, stop: () => (turn += 1) };
}
