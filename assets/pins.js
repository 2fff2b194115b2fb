// Pin the current economy in the link, and list the pins. See components/formats/scenarios.py.

Actions.pin = () => {
  const { economy, pins } = Link.catalogue;
  const slot = pins.find((name) => !Link.entries.has(name));
  if (!slot) return Session.complain(`At most ${pins.length} scenarios can be pinned. Remove one first.`, Session.rejected);
  const source = Session.rejected.length ? Session.good : Link.entries;
  const name = document.getElementById("pin-name").value.trim() || Session.name?.slice(0, 40) || "The preset";
  const pinned = new URLSearchParams([["name", name], ...[...source].filter(([key]) => economy.includes(key))]);
  pinned.set("grid", Link.value("grid", source));
  Session.edit({ [slot]: String(pinned) });
  dash_clientside.set_props("pin-name", { value: "" });
  confirmDone(`“${name}” is pinned. Now change something.`);
};

addEventListener("link-changed", () => {
  const { economy, pins } = Link.catalogue;
  const element = (tag, textContent) => Object.assign(document.createElement(tag), { textContent });
  const rows = pins.filter((slot) => Link.entries.has(slot)).map((slot) => {
    const pin = new URLSearchParams(Link.entries.get(slot));
    const name = pin.get("name") || `Scenario ${slot.at(-1)}`;
    const button = (label, changes) => {
      const made = element("button", label);
      made.dataset.set = JSON.stringify(changes);
      made.ariaLabel = `${label} ${name}`;
      return made;
    };
    const row = element("li");
    const restored = Object.fromEntries(economy.map((key) => [key, pin.get(key)]));
    if (!pin.has("grid")) delete restored.grid;
    row.append(element("span", name), button("Use", restored), button("Remove", { [slot]: null }));
    return row;
  });
  const list = document.getElementById("pins");
  if (list.contains(document.activeElement)) document.getElementById("pin-name").focus();
  list.replaceChildren(...rows);
});

document.addEventListener("keydown", (event) => {
  if (event.key === "Enter" && event.target.id === "pin-name") Actions.pin();
});
