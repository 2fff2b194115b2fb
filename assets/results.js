// Put the server's blocks on the page, and change as little as possible in doing so.

const Results = {
  blocks: [],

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

  paint() {
    dash_clientside.set_props("results", { children: Presentation.arrange(structuredClone(Results.blocks)) });
  },

  figure(component) {
    if (!component?.props) return undefined;
    return component.props.figure ?? [component.props.children].flat().map(Results.figure).find(Boolean);
  },

  // Keep the old vertical range while the new curves fit in it and fill a third of it.
  holdAxis(before, now) {
    if (!before || !now || now.layout.meta.fixed || before.layout.yaxis.title.text !== now.layout.yaxis.title.text) return;
    const [oldLow, oldHigh] = before.layout.yaxis.range;
    const [low, high] = now.layout.yaxis.range;
    const slack = 0.04 * (high - low); // each range already has a margin
    if (low + slack >= oldLow && high - slack <= oldHigh && 3 * (high - low) > oldHigh - oldLow) {
      now.layout.yaxis.range = [oldLow, oldHigh];
    }
  },
};
