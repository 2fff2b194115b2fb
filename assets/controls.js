// Keep the controls and the link in step.

const Controls = {
  shown: new Map(), // each control's last value, so that filling it in is not taken for a move
  pageKeys: [],

  key: (id) => `${id.form} ${id.name}`,

  // What a control should show. Presets have more digits than a box has room for.
  display(id, entries) {
    const { sides, stops } = Link.catalogue;
    const values = (sides[id.name] ?? [id.name]).map((name) => Link.value(name, entries));
    const [value] = values;
    if (id.form === "choice") return value;
    if (id.form === "slider") {
      const [low, high] = stops[id.name];
      if (value !== "" && value >= low && value <= high) return Number(value);
      return entries === Session.good ? undefined : Controls.display(id, Session.good);
    }
    if (values.some((other) => String(other) !== String(value))) return "mixed";
    if (Array.isArray(value)) return value.join(", ");
    return typeof value === "number" && value % 1 ? String(Number(value.toPrecision(4))) : String(value ?? "");
  },

  fill() {
    if (Controls.held) return;
    const entries = Link.entries;
    const folded = new Set([...document.querySelectorAll("details:not([open]) .control")].map((one) => one.dataset.name));
    for (const [key, before] of Controls.shown) {
      const [form, name] = key.split(" ");
      const value = Controls.display({ form, name }, entries);
      if (value !== undefined && value !== before && !folded.has(name)) {
        Controls.shown.set(key, value);
        dash_clientside.set_props({ form, name }, { value });
      }
    }
    document.querySelector('[data-action="undo"]').disabled = !Session.past.length;
    for (const button of document.querySelectorAll(":is(#panel, .shortcuts) [data-set]")) {
      const changes = Object.entries(JSON.parse(button.dataset.set));
      const holds = changes.every(([name, value]) => entries.get(name) === (value === null ? null : String(value)));
      button.setAttribute("aria-pressed", holds);
    }
    for (const control of document.querySelectorAll(".control:has(.provenance)")) {
      const { name } = control.dataset;
      control.toggleAttribute("data-changed", Number(Link.value(name, entries)) !== Link.catalogue.defaults[name]);
    }
    const { economy, grids } = Link.catalogue;
    const differs = (name) => entries.has(name) && (Number(entries.get(name)) || entries.get(name)) != Link.fallback(name, entries);
    const changed = economy.some((name) => name in Link.catalogue.presets[Link.catalogue.defaults.preset] && !grids.includes(name) && differs(name));
    document.body.classList.toggle("changed", changed);
    document.querySelector('#what-ifs [data-action="preset"]').disabled = !changed && !entries.has("baseline");
    for (const button of document.querySelectorAll("[data-changes]")) button.ariaPressed = Controls.holds(button);
    Controls.showStrengths(entries);
    Link.refreshAnchors();
  },

  holds: (button) => Object.entries(JSON.parse(button.dataset.changes)).every(([name, value]) => String(Link.value(name)) === String(value)),

  // What was typed in a box. People write 40% for 0.4, 0,61 for 0.61, and 1,000 for a count.
  typed(name, text) {
    const { stops, counts, percents } = Link.catalogue;
    const [, digits, percent] = text.trim().replace("−", "-").match(/^([-+]?[\d.,]*\d[.,]?)\s*(%?)$/) ?? [];
    if (!(name in stops) || !digits) return text.trim() || null;
    const number = Number(counts.includes(name) ? digits.replace(/,(?=\d{3}\b)/g, "") : digits.replace(",", "."));
    if (Number.isNaN(number)) return text.trim();
    return String(percent && !percents.includes(name) ? Number((number / 100).toPrecision(12)) : number);
  },

  // Offer the strengths of the rules of belief that are in use, and open them when a rival arrives.
  showStrengths(entries) {
    const { rules, strengths } = Link.catalogue;
    const strength = (belief) => strengths[Link.value(rules[belief], entries)];
    const beliefs = Object.keys(rules);
    document.body.classList.toggle("idle-theta", beliefs.every((name) => entries.has(name) || (!Session.everyRule && strength(name) !== "theta")));
    const fold = document.getElementById("rival-beliefs");
    for (const control of fold.querySelectorAll(".number")) {
      control.toggleAttribute("data-idle", !Session.everyRule && !beliefs.map(strength).includes(control.dataset.name));
    }
    const rivals = Session.everyRule || beliefs.some((name) => Link.value(rules[name], entries) !== "diagnostic");
    if (rivals && !Controls.rivals) fold.open = true;
    Controls.rivals = rivals;
  },

  markInvalid(names) {
    for (const control of document.querySelectorAll(".control")) {
      const { name } = control.dataset;
      const invalid = (Link.catalogue.sides[name] ?? [name]).some((own) => names.includes(own));
      control.toggleAttribute("data-invalid", invalid);
      for (let fold = control; invalid && (fold = fold.parentElement.closest("details")); ) fold.open = true;
    }
  },

  snap(name, value) {
    const [low, high, step] = Link.catalogue.stops[name];
    return Math.min(high, Number((low + step * Math.round((value - low) / step)).toFixed(8)));
  },

  // Fill in a page's own controls before they are drawn, and forget the last page's.
  adopt(...parts) {
    Controls.pageKeys.splice(0).forEach((key) => Controls.shown.delete(key));
    const visit = ({ props } = {}) => {
      if (props?.id?.form) {
        props.value = Controls.display(props.id, Link.entries) ?? props.value;
        Controls.shown.set(Controls.key(props.id), props.value);
        Controls.pageKeys.push(Controls.key(props.id));
      } else if (props?.children) [props.children].flat().forEach(visit);
    };
    parts.flat().forEach(visit);
  },

  // Dash calls this at the start, and whenever a control's value changes.
  moved() {
    const { inputs_list, triggered } = dash_clientside.callback_context;
    const touched = triggered.map(({ prop_id }) => prop_id);
    const changes = {};
    for (const { id, value } of inputs_list[0]) {
      const key = Controls.key(id);
      if (Controls.shown.has(key)) {
        if (Controls.shown.get(key) === value || !touched.includes(`${JSON.stringify(id)}.value`)) continue;
        changes[id.name] = id.form === "slider" ? Controls.snap(id.name, value) : Controls.typed(id.name, value);
      }
      Controls.shown.set(key, value);
    }
    if (Object.keys(changes).length) Session.edit(changes);
    else if (Link.catalogue && !Controls.started) Controls.fill();
    Controls.started = true;
  },
};

// The slider under the pointer, and the stop that it is at.
function heldStop() {
  const { name } = Controls.held.closest(".control").dataset;
  return [name, Number(Controls.held.querySelector("[role=slider]").ariaValueNow)];
}

addEventListener("pointerdown", ({ target }) => {
  const slider = (Controls.held = target.closest?.(".mantine-Slider-root"));
  if (!slider) return;
  Controls.passing = new MutationObserver(() => {
    const [name, value] = heldStop();
    const stop = Controls.snap(name, value);
    Controls.shown.set(Controls.key({ form: "text", name }), String(stop));
    dash_clientside.set_props({ form: "text", name }, { value: String(stop) });
    Session.peek({ [name]: stop });
  });
  Controls.passing.observe(slider, { subtree: true, attributeFilter: ["aria-valuenow"] });
}, true);

// Dash reports a slider's release some frames late, and the server can start meanwhile.
for (const end of ["pointerup", "pointercancel"]) {
  addEventListener(end, () => {
    const [name, value] = Controls.held?.isConnected ? heldStop() : [];
    const [key, peeked] = [Controls.key({ form: "slider", name }), Session.glance];
    Controls.passing?.disconnect();
    Controls.held = Session.glance = null;
    if (!name || value === Controls.shown.get(key)) return peeked && Session.refresh();
    Controls.shown.set(key, value);
    Session.edit({ [name]: Controls.snap(name, value) });
    Session.fillWithin(500); // the slider shows the move, and redrawing the rest would slow the solve
  }, true);
}

// Filling a control takes time, so those that are folded away wait until they are seen.
document.addEventListener("toggle", () => Link.catalogue && Controls.fill(), true);

window.dash_clientside = { ...window.dash_clientside, controls: Controls };
