// What each button with a `data-action` does. Other scripts add to the list.

const Actions = {
  reset() {
    if (Session.own.length) return Session.edit(Object.fromEntries(Session.own.map((name) => [name, null])));
    const kept = [...Link.entries].filter(([name]) => Link.catalogue.pins.includes(name));
    Session.go(Link.path, Link.changed(new URLSearchParams(kept), { preset: Session.good.get("preset") }));
  },
  preset() {
    if (Session.own.length) return Actions.reset();
    Session.edit({ preset: Link.entries.get("baseline") ?? Link.value("preset") });
  },
  whatIf(button) {
    const changes = Object.entries(JSON.parse(button.dataset.changes));
    Session.edit(Object.fromEntries(changes.map(([name, value]) => [name, Controls.holds(button) ? null : value])));
  },
  unfold: (button) => button.closest(".block").toggleAttribute("data-unfolded", true),

  // Lead from a symbol to its control.
  control({ dataset }) {
    const control = document.querySelector(`#panel .control[data-name="${dataset.name}"]`);
    for (let fold = control; (fold = fold.parentElement.closest("details")); ) fold.open = true;
    Actions.panel(null, true);
    control.scrollIntoView({ block: "center" });
    control.querySelector("[role=slider]").focus({ focusVisible: true });
  },

  undo: () => Session.past.length && Session.go(...Session.past.pop(), false),
  cancel: () => Session.ask(Link.entries, { cancel: true }),
  ask: () => Session.refresh(),
  skip: () => document.getElementById("main").focus(),

  panel(_, force) {
    const open = document.body.classList.toggle("panel-open", force);
    for (const button of document.querySelectorAll('[data-action="panel"]')) {
      button.setAttribute("aria-expanded", open);
      button.textContent = open ? "Less" : "More";
    }
  },

  theme() {
    const root = document.documentElement;
    const dark = root.dataset.theme ? root.dataset.theme === "dark" : matchMedia("(prefers-color-scheme: dark)").matches;
    root.dataset.theme = dark ? "light" : "dark";
    try {
      localStorage.setItem("credit-cycles-theme", root.dataset.theme);
    } catch {} // storage is blocked: the choice lasts until the page is reloaded
  },

  copy: () => copyText(location.href, "The link"),
};

// Browsers offer the clipboard only over https or on this machine.
async function copyText(text, what) {
  try {
    await navigator.clipboard.writeText(text);
    confirmDone(`${what} is copied.`);
  } catch {
    prompt(`${what}, to copy:`, text);
  }
}

function confirmDone(text) {
  const note = document.getElementById("done");
  note.textContent = text;
  clearTimeout(confirmDone.timer);
  confirmDone.timer = setTimeout(() => (note.textContent = ""), 3000);
}

function closeMenus(except) {
  for (const menu of document.querySelectorAll(".menu[open]")) {
    if (menu === except) continue;
    menu.open = false;
    if (menu.contains(document.activeElement)) menu.querySelector("summary").focus();
  }
}

try {
  const theme = localStorage.getItem("credit-cycles-theme");
  if (theme) document.documentElement.dataset.theme = theme;
} catch {}

document.addEventListener("click", (event) => {
  closeMenus(event.target.matches(".menu > div > button") ? null : event.target.closest(".menu"));
  const target = event.target.closest("a[data-page], [data-set], [data-action]");
  if (!target || event.ctrlKey || event.metaKey || event.shiftKey) return;
  event.preventDefault();
  const { page, path, set, settings, action } = target.dataset;
  if (action) Actions[action](target);
  else if (set) Session.edit(JSON.parse(set), path || Link.path);
  else if (settings) Session.edit(JSON.parse(settings), page);
  else Session.go(page, Link.entries);
});

document.addEventListener("keydown", (event) => {
  if (event.key === "Escape") closeMenus();
  if (event.key === "z" && (event.ctrlKey || event.metaKey) && !event.target.matches("input[type=text], input:not([type]), textarea")) Actions.undo();
});
