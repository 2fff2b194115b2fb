// Put the server's blocks on the page, and change as little as possible in doing so.

// Once charts are drawn and shown. A hidden tab paints nothing, so it just goes on.
function afterPaint(then) {
  setTimeout(() => (document.hidden ? then() : requestAnimationFrame(() => setTimeout(then))));
}

const Results = {
  blocks: [],
  queue: [], // blocks still to be redrawn

  clear() {
    Results.blocks = [];
    Results.show([], [], true);
  },

  // A draft leaves the old blocks that it has no successor for, dimmed.
  show(blocks, warnings, complete) {
    const old = new Map(Results.blocks.map((block) => [block.props.id, block]));
    for (const block of blocks) {
      Results.holdAxis(Results.figure(old.get(block.props.id)), Results.figure(block));
      old.delete(block.props.id);
    }
    const left = complete ? [] : [...old.values()];
    const dimmed = left.map((block) => ({ ...block, props: { ...block.props, "data-stale": "" } }));
    Results.blocks = [...blocks, ...dimmed];
    Results.paint();
    const paragraph = (text) => ({ namespace: "dash_html_components", type: "P", props: { children: text } });
    if (String(warnings) !== Results.warnings) dash_clientside.set_props("warnings", { children: warnings.map(paragraph) });
    Results.warnings = String(warnings);
  },

  // Where the page has the same blocks as before, those in view are redrawn first, and the rest
  // after the browser has shown them.
  paint() {
    const blocks = Presentation.arrange(structuredClone(Results.blocks));
    const outline = String(blocks.map(({ props }) => props.id + props.className));
    Results.queue = outline === Results.outline ? blocks : [];
    if (outline !== Results.outline) {
      Results.outline = outline;
      Results.drawn = new Map(blocks.map(({ props }) => [props.id, JSON.stringify(props)]));
      const alone = document.body.classList.contains("presenting");
      const region = ({ props }) => (alone ? "results" : props["data-region"]);
      for (const id of ["lead", "results", "method"]) dash_clientside.set_props(id, { children: blocks.filter((block) => region(block) === id) });
      return;
    }
    const distance = ({ props }) => {
      const { top, bottom } = document.getElementById(props.id)?.getBoundingClientRect() ?? {};
      return Math.max(0, top - innerHeight, -bottom) || (top < 0 ? 0.5 : 0);
    };
    const distances = new Map(blocks.map((block) => [block, distance(block)]));
    Results.queue.sort((one, other) => distances.get(one) - distances.get(other));
    Results.drain(Results.queue);
  },

  drain(queue) {
    while (queue === Results.queue && queue.length) {
      const block = queue.shift();
      const { id, children, "data-stale": stale = null } = block.props;
      const content = JSON.stringify(block.props);
      if (Results.drawn.get(id) === content) continue;
      Results.drawn.set(id, content);
      dash_clientside.set_props(id, { children, "data-stale": stale });
      if (Results.figure(block)) return afterPaint(() => Results.drain(queue));
    }
  },

  figure(component) {
    if (!component?.props) return undefined;
    return component.props.figure ?? [component.props.children].flat().map(Results.figure).find(Boolean);
  },

  // Keep the old vertical range while the new curves fit in it and fill a third of it.
  holdAxis(before, now) {
    if (!before || !now || now.layout.meta.fixed || before.layout.meta.quantity !== now.layout.meta.quantity) return;
    const [oldLow, oldHigh] = before.layout.yaxis.range;
    const [low, high] = now.layout.yaxis.range;
    const slack = 0.04 * (high - low); // each range already has a margin
    if (low + slack >= oldLow && high - slack <= oldHigh && 3 * (high - low) > oldHigh - oldLow) {
      now.layout.yaxis.range = [oldLow, oldHigh];
    }
  },
};
