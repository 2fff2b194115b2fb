// One chart at a time, in large type. The link ends in #present=N, where N counts from 1.

const Presentation = {
  count: 0,

  get slide() {
    return Number(location.hash.match(/^#present=(\d+)$/)?.[1] ?? 0);
  },

  show(slide) {
    history.replaceState(null, "", location.pathname + location.search + (slide ? `#present=${slide}` : ""));
    Results.paint();
  },

  // The blocks to draw. A page whose text has buttons, such as a lesson, keeps both on every slide.
  // A table is a slide only where it heads the page.
  arrange(blocks) {
    document.body.classList.toggle("presenting", Presentation.slide > 0);
    if (!Presentation.slide) return blocks;
    const is = (kind) => (block) => block.props.className.split(" ").includes(kind);
    const first = blocks.find((block) => !is("notice")(block));
    const guided = blocks.some(is("buttons")) && !is("table")(first);
    const charts = blocks.filter((block) => is("chart")(block) || (block === first && is("table")(block)));
    Presentation.count = charts.length || 1;
    const slide = Math.min(Presentation.slide, Presentation.count);
    document.getElementById("slide").textContent = `${document.title.split(" · ")[0]}: ${slide} of ${Presentation.count}`;
    if (!charts.length) return blocks;
    const figure = Results.figure(charts[slide - 1]);
    if (figure) Presentation.enlarge(figure);
    return blocks.filter((block) => block === charts[slide - 1] || (guided && (is("prose")(block) || is("buttons")(block))));
  },

  enlarge({ data, layout }) {
    const size = innerWidth > 800 ? Math.round(innerWidth / 56) : 15;
    for (const font of [layout.font, layout.xaxis.title.font, layout.yaxis.title.font]) font.size = size;
    layout.margin = { l: 5 * size, r: size, t: 8, b: 3.6 * size };
    for (const trace of data) if (trace.line) trace.line.width = size / 5;
  },

  // Past either end lies the neighbouring page.
  step(by) {
    const slide = Math.min(Presentation.slide, Presentation.count) + by;
    if (slide >= 1 && slide <= Presentation.count) return Presentation.show(slide);
    const { pages } = Link.catalogue;
    const path = pages[pages.indexOf(Link.path) + by];
    if (!path) return;
    Session.go(path, Link.entries);
    history.replaceState(null, "", `${location.pathname}${location.search}#present=${by > 0 ? 1 : 99}`);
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

document.addEventListener("keydown", (event) => {
  if (!Presentation.slide || event.altKey || event.ctrlKey || event.metaKey) return;
  const keys = { Escape: Actions.leave, PageDown: Actions.next, PageUp: Actions.back };
  if (!event.target.matches("input, [role=slider]")) {
    Object.assign(keys, { ArrowRight: Actions.next, ArrowLeft: Actions.back });
    Object.assign(keys, { ArrowUp: () => Presentation.nudge(1), ArrowDown: () => Presentation.nudge(-1) });
    if (!event.target.matches("button, summary")) keys[" "] = Actions.next;
  }
  if (!keys[event.key]) return;
  event.preventDefault();
  keys[event.key]();
});
