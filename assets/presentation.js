// One chart at a time: in large type if the link ends in #present=N, or alone if in #embed=CHART.

const Presentation = {
  count: 0,
  presses: [], // those that came while a lesson's step was on its way

  get slide() {
    return Number(location.hash.match(/^#present=(\d+)$/)?.[1] ?? 0);
  },

  get embedded() {
    return location.hash.match(/^#embed=([\w-]+)$/)?.[1];
  },

  get inLesson() {
    return Link.path === "/lessons" && Link.entries.has("lesson");
  },

  show(slide) {
    history.replaceState(null, "", location.pathname + location.search + (slide ? `#present=${slide}` : ""));
    Results.paint();
  },

  // The blocks to draw. A lesson keeps its words. A table is a slide only where it heads the page.
  arrange(blocks) {
    const { embedded, inLesson } = Presentation;
    const alone = Presentation.slide > 0 || Boolean(embedded);
    for (const [name, on] of Object.entries({ presenting: alone, embedded, lesson: inLesson })) document.body.classList.toggle(name, Boolean(on));
    if (!alone) return blocks;
    const is = (...kinds) => (block) => block.props.className.split(" ").some((kind) => kinds.includes(kind));
    const first = blocks.find((block) => !is("notice")(block));
    const slides = blocks.filter((block) => is("chart", "flow", "formulas")(block) || (block === first && is("table")(block)));
    Presentation.count = slides.length || 1;
    const slide = Math.min(Presentation.slide, Presentation.count);
    document.getElementById("slide").textContent = `${slide} of ${Presentation.count}`;
    document.getElementById("embedded").href = Link.address(Link.path, Link.entries);
    const shown = embedded ? blocks.find(({ props }) => props.id === `block-${embedded}`) : slides[slide - 1];
    if (!shown) return blocks;
    const figure = Results.figure(shown);
    if (figure && !embedded) Presentation.enlarge(figure);
    const guided = !embedded && (inLesson || (blocks.some(is("buttons")) && !is("table")(first)));
    return blocks.filter((block) => block === shown || is("notice")(block) || (guided && is("prose", "buttons")(block)));
  },

  enlarge({ data, layout }) {
    const size = innerWidth > 800 ? Math.round(innerWidth / 60) : 15;
    for (const font of [layout.font, layout.xaxis.title?.font].filter(Boolean)) font.size = size;
    layout.margin = { l: 5 * size, r: size, t: 8, b: 3.4 * size };
    for (const trace of data) if (trace.line) trace.line.width = size / 5;
  },

  // Past either end lies the neighbouring page.
  step(by) {
    if (Presentation.inLesson) return Presentation.press(by > 0 ? "next" : "back");
    const slide = Math.min(Presentation.slide, Presentation.count) + by;
    if (slide >= 1 && slide <= Presentation.count) return Presentation.show(slide);
    const { pages } = Link.catalogue;
    const path = pages[pages.indexOf(Link.path) + by];
    if (!path) return;
    history.replaceState(null, "", `${location.pathname}${location.search}#present=${by > 0 ? 1 : 99}`);
    Session.go(path, Link.entries);
  },

  // Press a lesson's button, as the server last sent it: the page may not show it yet.
  press(key, index = 0) {
    if (document.body.dataset.state === "working") return Presentation.presses.push([key, index]);
    const buttons = (node) => (node?.props ? [node.props, ...[node.props.children].flat().flatMap(buttons)] : []);
    const button = Results.blocks.flatMap(buttons).filter((props) => props["data-key"] === key)[index];
    if (button) Session.edit(JSON.parse(button["data-set"]));
  },

  nudge(by) {
    const [name = "theta"] = Session.own;
    const [low, , step] = Link.catalogue.stops[name];
    const value = Controls.display({ form: "slider", name }, Link.entries);
    Session.edit({ [name]: Controls.snap(name, Math.max(low, value + by * step)) });
  },
};

Object.assign(Actions, {
  present() {
    Presentation.show(1);
    Actions.skip();
  },
  leave: () => Presentation.show(0),
  next: () => Presentation.step(1),
  back: () => Presentation.step(-1),
});

addEventListener("answered", () => {
  const waiting = Presentation.presses.splice(0);
  if (Presentation.inLesson) for (const press of waiting) Presentation.press(...press);
});

// A clicker sends Page Down and Page Up, which must work wherever the focus is.
addEventListener("keydown", (event) => {
  if (!Link.catalogue || event.altKey || event.ctrlKey || event.metaKey || Presentation.embedded) return;
  const { slide, inLesson } = Presentation;
  const typing = event.target.matches("input:not([type=radio]), textarea");
  const free = !event.target.matches("input, textarea, [role=slider]");
  const keys = typing ? {} : { F: Actions.present, f: Actions.present };
  if (slide || inLesson) Object.assign(keys, { PageDown: Actions.next, PageUp: Actions.back });
  if ((slide || inLesson) && free) Object.assign(keys, { ArrowRight: Actions.next, ArrowLeft: Actions.back });
  if (inLesson && !typing && /^[1-9]$/.test(event.key)) keys[event.key] = () => Presentation.press("choice", event.key - 1);
  if (slide) keys.Escape = Actions.leave;
  if (slide && !typing) keys.p = keys.P = Actions.preset;
  if (slide && free) Object.assign(keys, { ArrowUp: () => Presentation.nudge(1), ArrowDown: () => Presentation.nudge(-1) });
  if (slide && free && inLesson) Object.assign(keys, { ArrowUp: Actions.back, ArrowDown: Actions.next });
  if (slide && free && !event.target.matches("button, summary")) keys[" "] = Actions.next;
  if (slide && typing && event.key === "Enter") setTimeout(Actions.skip); // the keys are the presenter's again
  if (!keys[event.key]) return;
  event.preventDefault();
  event.stopPropagation();
  keys[event.key]();
}, true);
