// Find a link among the views that were solved ahead, or else the one that is nearest to it.

import { catalogue } from "../link/catalogue.js";
import { value, versioned } from "../link/settings.js";

// What it costs to give up a setting. A lesson keeps its place, and then the last move is kept.
const OF_A_LESSON = ["lesson", "own_lesson", "step", "guess"];
const weightOf = (name, moved) => (OF_A_LESSON.includes(name) ? 1000 : moved.includes(name) ? 30 : 1);

// One spelling for each value, so that 0.50 is 0.5, and "1, 2" is [1, 2].
const spelt = (given) => String(given ?? "").split(",").map((part) => (part.trim() && !Number.isNaN(Number(part)) ? Number(part) : part.trim())).join();

// Between 0.2 and 1.2, unless they are the same.
function gap(name, one, other) {
  if (one === other) return 0;
  const [low, high] = catalogue.stops[name] ?? [];
  const position = (text) => (text === catalogue.unlimited.word ? catalogue.unlimited.positions[name] : Number(text));
  const share = Math.abs(position(one) - position(other)) / (high - low);
  return 0.2 + (share <= 1 ? share : 1);
}

// `views` are one page's, and `counted` has the lists of settings on which they depend.
export function finder(views, counted) {
  const known = views.map((view) => {
    const entries = new URLSearchParams(view.query);
    return { view, entries, settings: counted[view.counted].map((name) => [name, spelt(value(name, entries))]) };
  });

  // The nearest view, whether it is the very one, and the link that leads to it. `moved` names
  // the settings that changed last. Those of other pages are kept, and misspelt ones are not.
  return (entries, moved = []) => {
    const asked = new Map();
    const askedFor = (name) => asked.get(name) ?? asked.set(name, spelt(value(name, entries))).get(name);
    const isMoved = (name) => moved.includes(name) || (!entries.has(name) && moved.includes(catalogue.usual[name]?.follows));
    const touched = [...new Set(counted.flat())].filter(isMoved);
    const distances = known.map(({ settings }) => settings.reduce((sum, [name, own]) => sum + weightOf(name, touched) * gap(name, own, askedFor(name)), 0));
    const least = Math.min(...distances);
    const best = known[distances.indexOf(least)];
    const names = best.settings.map(([name]) => name);
    const decided = [...names, ...names.map((name) => catalogue.usual[name]?.follows)];
    const misspelt = [...entries.keys()].filter((name) => !Object.hasOwn(catalogue.usual, name) && !["v", ...catalogue.pins].includes(name));
    const kept = [...entries].filter(([name]) => !decided.includes(name) && !misspelt.includes(name));
    const link = versioned(new URLSearchParams([...kept, ...[...best.entries].filter(([name]) => decided.includes(name))]));
    return { view: best.view, isExact: least === 0 && !misspelt.length, link };
  };
}
