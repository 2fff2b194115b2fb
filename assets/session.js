// Ask the server what the link shows, until the answer is final. See pages/answers.py.

const Session = {
  client: Math.random().toString(36).slice(2) + Date.now().toString(36),
  turn: 0,
  question: null,
  framedPath: null,
  good: new URLSearchParams(), // the last state that gave a result
  rejected: [], // the settings that the server refused since

  start(catalogue) {
    Link.catalogue = catalogue;
    addEventListener("popstate", Session.refresh);
    Session.refresh();
  },

  // Refused values give way to the last good ones at the next change.
  edit(changes) {
    const entries = Link.entries;
    for (const name of Session.rejected) {
      if (Session.good.has(name)) entries.set(name, Session.good.get(name));
      else entries.delete(name);
    }
    Session.go(Link.path, Link.changed(entries, changes));
  },

  go(path, entries) {
    history[path === Link.path ? "replaceState" : "pushState"](null, "", Link.address(path, entries));
    Session.refresh();
  },

  refresh() {
    Session.complain("", []);
    Session.ask(Link.entries);
    Controls.fill();
  },

  ask(entries, more = {}) {
    Session.turn += 1;
    Session.question = { client: Session.client, turn: Session.turn, path: Link.path, query: entries.toString(), ...more };
    Session.report("working", "Working", 0);
    document.body.toggleAttribute("data-stale", true);
    Session.send();
  },

  send() {
    const framed = Session.framedPath === Session.question.path;
    dash_clientside.set_props("question", { data: { ...Session.question, framed, sent: performance.now() } });
  },

  hear(answer) {
    if (answer?.turn !== Session.turn) return;
    if (answer.frame) Session.frame(answer.frame);
    if (answer.blocks) {
      Results.show(answer.blocks, answer.warnings, answer.state === "done");
      document.body.toggleAttribute("data-stale", false);
    }
    const asked = new URLSearchParams(Session.question.query);
    if (answer.state === "working") {
      Session.report("working", answer.task, answer.share);
      Session.question.draft = answer.draft;
      Session.send();
    } else if (answer.state === "busy") {
      Session.report("waiting", "The server is busy with other requests. Trying again shortly.");
      setTimeout(() => answer.turn === Session.turn && Session.send(), 1000 + 1000 * Math.random());
    } else if (answer.state === "cancelled") {
      Session.report("cancelled", "Cancelled. Anything dimmed belongs to earlier settings.");
    } else if (answer.state === "done") {
      Session.good = asked;
      Session.report("done");
    } else {
      Session.refused(answer, asked);
    }
    setTimeout(() => {
      Controls.fill();
      Controls.markInvalid(Session.rejected);
    });
  },

  // The last good result stays. If there is none, show the rest of the link.
  refused({ message, names }, asked) {
    const ignorable = names.filter((name) => asked.has(name));
    const retry = !Results.blocks.length && ignorable.length;
    const sequel = retry ? " The results below ignore it." : Results.blocks.length ? " The last good result stays below." : "";
    Session.complain([Session.message, message + sequel].join(" ").trim(), [...Session.rejected, ...names]);
    ignorable.forEach((name) => asked.delete(name));
    if (retry) return Session.ask(asked);
    document.body.toggleAttribute("data-stale", false);
    Session.report("refused");
  },

  frame({ title, sections, heading, instant }) {
    Session.framedPath = Session.question.path;
    document.title = title;
    Results.clear();
    Controls.adopt(heading);
    dash_clientside.set_props("sections", { children: sections });
    dash_clientside.set_props("heading", { children: heading });
    dash_clientside.set_props({ form: "slider", name: "theta" }, { updatemode: instant ? "drag" : "mouseup" });
    scrollTo(0, 0);
  },

  complain(message, names) {
    Object.assign(Session, { message, rejected: names });
    document.getElementById("message").textContent = message;
  },

  report(state, task = "", share = 0) {
    document.body.dataset.state = state;
    document.getElementById("task").textContent = task;
    document.getElementById("progress").value = share;
  },
};

// What each button with a `data-action` does.
const Actions = {
  reset: () => Session.go(Link.path, Link.changed(new URLSearchParams(), { preset: Session.good.get("preset") })),
  cancel: () => Session.ask(Link.entries, { cancel: true }),
  ask: Session.refresh,
  panel(button) {
    const open = document.body.classList.toggle("panel-open");
    button.setAttribute("aria-expanded", open);
    button.textContent = open ? "Less" : "More";
  },
};

document.addEventListener("click", (event) => {
  const target = event.target.closest("a[data-page], [data-set], [data-action]");
  if (!target || event.ctrlKey || event.metaKey || event.shiftKey) return;
  event.preventDefault();
  const { page, set, action } = target.dataset;
  if (action) Actions[action](target);
  else if (set) Session.edit(JSON.parse(set));
  else Session.go(page, Link.entries);
});

window.dash_clientside = { ...window.dash_clientside, session: Session };
