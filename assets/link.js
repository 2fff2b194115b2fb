// The address bar holds the whole state. Everything else reads it from here.

const Link = {
  catalogue: null, // defaults, presets and slider stops, from components/controls/panel.py

  get base() {
    return JSON.parse(document.getElementById("_dash-config").textContent).requests_pathname_prefix;
  },

  get path() {
    return "/" + location.pathname.slice(Link.base.length).replace(/\/+$/, "");
  },

  // An older link is brought up to date as it is read. See components/formats/defaults.py.
  get entries() {
    const entries = new URLSearchParams(location.search);
    const { implied, impliedInPins, pins, version } = Link.catalogue;
    const [written = entries.size ? "1" : String(version), ...others] = new Set(entries.getAll("v"));
    if (others.length || written === String(version) || !Object.hasOwn(implied, written)) return entries;
    const complete = (query, settings) => {
      for (const [name, value] of Object.entries(settings)) if (!query.has(name)) query.set(name, value);
      return query;
    };
    complete(entries, implied[written]);
    for (const slot of pins.filter((name) => new Set(entries.getAll(name)).size === 1)) {
      entries.set(slot, complete(new URLSearchParams(entries.get(slot)), impliedInPins[written]));
    }
    entries.set("v", version);
    return entries;
  },

  // What a setting is when the link does not name it.
  fallback(name, entries) {
    const { follows, defaults, nodes, presets } = Link.catalogue;
    if (name === "n_a") {
      const grid = Link.value("grid", entries);
      return nodes[Object.hasOwn(nodes, grid) ? grid : defaults.grid];
    }
    if (Object.hasOwn(follows, name)) return Link.value(follows[name], entries);
    const preset = Object.hasOwn(presets, entries.get("preset")) ? entries.get("preset") : defaults.preset;
    return presets[preset][name] ?? defaults[name];
  },

  value(name, entries = Link.entries) {
    return entries.get(name) ?? Link.fallback(name, entries);
  },

  // `entries` after `changes`, in which null restores a default.
  changed(entries, changes) {
    const { follows, grids, presets, defaults, sides } = Link.catalogue;
    const result = new URLSearchParams(entries);
    if ("preset" in changes && !("baseline" in changes)) {
      result.delete("baseline");
      for (const name in presets[defaults.preset]) if (!grids.includes(name)) result.delete(name);
    }
    // The usual number of macro nodes depends on the grid, so the grid is set first.
    const inOrder = Object.entries(changes).sort(([one], [other]) => (other === "grid") - (one === "grid"));
    for (const [control, value] of inOrder) {
      for (const name of sides[control] ?? [control]) {
        const usual = !Object.hasOwn(follows, name) && String(value) === String(Link.fallback(name, result));
        if (value === null || usual) result.delete(name);
        else result.set(name, value);
      }
    }
    // Switching the grid gives its usual number of nodes, unless an unusual one has been chosen.
    const isUsual = (state) => result.get("n_a") === String(Link.fallback("n_a", state));
    if (String(Object.keys(changes)) === "grid" && [entries, result].some(isUsual)) result.delete("n_a");
    return Link.versioned(result);
  },

  versioned(entries) {
    entries.delete("v");
    if (entries.size) entries.set("v", Link.catalogue.version);
    return entries;
  },

  address(path, entries) {
    const query = entries.toString().replaceAll("%2C", ",");
    return Link.base + path.slice(1) + (query && "?" + query);
  },

  // Make every link to another page carry the state, also when opened in a new tab.
  refreshAnchors() {
    for (const anchor of document.querySelectorAll("a[data-page]")) {
      const { page, settings = "{}" } = anchor.dataset;
      anchor.href = Link.address(page, Link.changed(Link.entries, JSON.parse(settings)));
    }
  },
};
