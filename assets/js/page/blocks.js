// Look into the blocks that components/drawing/render.py makes, which are Dash components as data.

// A component, or a list of them, and every component within.
export function descendants(node) {
  if (Array.isArray(node)) return node.flatMap(descendants);
  return node?.props ? [node, ...descendants(node.props.children)] : [];
}

export const figureOf = (block) => descendants(block).find(({ props }) => props.figure)?.props.figure;

export const isKind = (...kinds) => (block) => block.props.className.split(" ").some((kind) => kinds.includes(kind));

// Keep the old vertical range while the new curves fit in it and fill a third of it.
export function holdAxis(before, now) {
  if (!before || !now || now.layout.meta.fixed || before.layout.meta.quantity !== now.layout.meta.quantity) return;
  const [oldLow, oldHigh] = before.layout.yaxis.range;
  const [low, high] = now.layout.yaxis.range;
  const slack = 0.04 * (high - low); // each range already has a margin
  if (low + slack >= oldLow && high - slack <= oldHigh && 3 * (high - low) > oldHigh - oldLow) {
    now.layout.yaxis.range = [oldLow, oldHigh];
  }
}

// The blocks on screen once `blocks` have come. A draft leaves those without a successor, dimmed.
export function succeeded(shown, blocks, complete) {
  const old = new Map(shown.map((block) => [block.props.id, block]));
  for (const block of blocks) {
    holdAxis(figureOf(old.get(block.props.id)), figureOf(block));
    old.delete(block.props.id);
  }
  const left = complete ? [] : [...old.values()];
  return [...blocks, ...left.map((block) => ({ ...block, props: { ...block.props, "data-stale": "" } }))];
}
