// Ask the server what the link shows, until the answer is final. See pages/server/answers.py.

const Session = {
  client: Math.random().toString(36).slice(2) + Date.now().toString(36),
  turn: 0,
  question: null,
  moved: "", // the server prepares the neighbouring stops of these settings
  framedPath: null,
  own: [], // on a companion economy's page, its parameters
  good: new URLSearchParams(), // the last state that gave a result
  onScreen: "", // the query that the results on screen belong to
  past: [], // addresses before each change, to undo it
  rejected: [], // the settings that the server refused since

  start(catalogue) {
    Link.catalogue = catalogue;
    addEventListener("popstate", Session.refresh);
    Session.refresh();
  },

  // Refused values give way to the last good ones at the next change.
  edit(changes, path = Link.path) {
    const entries = Link.entries;
    for (const name of Session.rejected) {
      if (Session.good.has(name)) entries.set(name, Session.good.get(name));
      else entries.delete(name);
    }
    // The stops that a dragged slider passes are one change.
    const edit = { names: String(Object.keys(changes)), time: performance.now() };
    const sameMove = edit.names === Session.lastEdit?.names && edit.time - Session.lastEdit.time < 300;
    Session.lastEdit = edit;
    const [only, ...others] = Object.keys(changes);
    Session.moved = others.length || !only ? "" : String(Link.catalogue.sides[only] ?? only).slice(0, 200);
    Session.go(path, Link.changed(entries, changes), !sameMove);
  },

  go(path, entries, undoable = true) {
    if (undoable && String(entries) !== String(Link.entries)) Session.past.push([Link.path, Link.entries]);
    history[path === Link.path ? "replaceState" : "pushState"](null, "", Link.address(path, entries) + location.hash);
    Session.refresh();
  },

  refresh() {
    Session.complain("", []);
    Session.ask(Link.entries);
    Link.refreshAnchors();
    Session.fillWithin(80);
    dispatchEvent(new Event("link-changed"));
  },

  // The question goes first; a quick answer fills the controls itself.
  fillWithin(milliseconds) {
    clearTimeout(Session.filling);
    Session.filling = setTimeout(Controls.fill, milliseconds);
  },

  ask(entries, more = {}) {
    Session.turn += 1;
    Session.question = { client: Session.client, turn: Session.turn, path: Link.path, query: entries.toString(), moved: Session.moved, ...more };
    Session.report("working", "Working", 0);
    document.body.toggleAttribute("data-stale", true);
    Session.send();
  },

  async send() {
    const { turn } = Session;
    const body = JSON.stringify({ ...Session.question, framed: Session.framedPath === Session.question.path });
    let answer;
    try {
      const reply = await Connection.persist(`${Link.base}answer`, { method: "POST", headers: { "Content-Type": "application/json" }, body });
      answer = await reply.json();
    } catch {
      if (turn === Session.turn) Session.report("cancelled", "The request keeps failing.");
    }
    Session.hear(answer);
  },

  hear(answer) {
    if (answer?.turn !== Session.turn) return;
    if (answer.blocks && Controls.held && Session.glance) return answer.state === "working" && Session.send(); // a later stop is on screen
    if (answer.frame) Session.frame(answer.frame);
    if (answer.blocks) {
      Session.name = answer.name;
      Session.onScreen = Session.question.query;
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
      dispatchEvent(new Event("answered"));
    } else {
      Session.refused(answer, asked);
    }
    if (answer.state === "working" && !answer.blocks && !answer.frame) return;
    clearTimeout(Session.filling);
    afterPaint(() => {
      Controls.fill();
      Controls.markInvalid(Session.rejected);
    });
  },

  // Show a stop that a slider is passing, if it is solved already; if not, dim the chart.
  async peek(changes) {
    const [turn, glance] = [Session.turn, (Session.glance = {})];
    const question = { client: `${Session.client}-peek`, turn, path: Link.path, query: String(Link.changed(Link.entries, changes)), peek: true };
    const request = { method: "POST", headers: { "Content-Type": "application/json" }, body: JSON.stringify(question) };
    const answer = await fetch(`${Link.base}answer`, request).then((reply) => reply.json()).catch(() => ({}));
    if (glance !== Session.glance || turn !== Session.turn) return;
    if (answer.state === "done") Results.show(answer.blocks, answer.warnings, true);
    document.body.toggleAttribute("data-stale", answer.state !== "done");
  },

  // The last good result stays. If there is none, show the rest of the link.
  refused({ message, names }, asked) {
    const ignorable = names.filter((name) => asked.has(name));
    const retry = !Results.blocks.length && ignorable.length;
    const sequel = retry ? " The results below ignore it." : Results.blocks.length ? " The last good result stays below." : "";
    Session.complain([Session.message, message + sequel].join(" ").trim(), [...Session.rejected, ...names]);
    ignorable.forEach((name) => asked.delete(name));
    if (retry) return Session.ask(Link.versioned(asked));
    document.body.toggleAttribute("data-stale", false);
    Session.report("refused");
  },

  frame({ title, slots, classes, everyRule, own = [] }) {
    Session.framedPath = Session.question.path;
    document.title = title;
    Results.clear();
    Object.assign(Session, { own, everyRule });
    Controls.adopt(...Object.values(slots));
    Actions.panel(null, false);
    for (const [id, children] of Object.entries(slots)) dash_clientside.set_props(id, { children });
    document.body.classList.remove(...(Session.classes ?? []));
    document.body.classList.add(...(Session.classes = classes));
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

window.dash_clientside = { ...window.dash_clientside, session: Session };
