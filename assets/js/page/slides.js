// One finding at a time: in large type if the link ends in #present=N, or alone if in #embed=CHART.

import { figureOf, isKind } from "./blocks.js";

export function modeOf({ path, entries, hash }) {
  const slide = Number(hash.match(/^#present=(\d+)$/)?.[1] ?? 0);
  const embedded = hash.match(/^#embed=([\w-]+)$/)?.[1];
  return { slide, embedded, alone: slide > 0 || Boolean(embedded), inLesson: path === "/lessons" && entries.has("lesson") };
}

// A block names the finding on whose slide it appears. See `Placed` in components/drawing/blocks.py.
const slideOf = ({ props }) => `block-${props["data-slide"]}`;

export const slidesOf = (blocks) => blocks.filter((block) => slideOf(block) === block.props.id);

const PLOT_HEIGHT = 0.27; // on a slide, as a share of the window's width

function enlarge({ data, layout }, width) {
  const size = width > 800 ? Math.round(width / 60) : 15;
  // Labels are placed for the smallest plot, so they may grow only as far as a slide's plot does.
  const growth = Math.min(size / layout.font.size, Math.max(1, (PLOT_HEIGHT * width) / layout.meta.least_height));
  const labels = layout.annotations ?? [];
  for (const font of [layout.font, layout.xaxis.title?.font]) if (font) font.size = size;
  for (const label of labels) {
    label.font = { ...label.font, size: Math.round(label.font.size * growth) };
    for (const offset of ["yshift", "ay"]) if (label[offset]) label[offset] *= growth;
  }
  layout.margin = { l: 3.5 * size, r: size, t: 8, b: 3.4 * size };
  for (const trace of data) if (trace.line) trace.line.width = size / 5;
}

// The blocks to draw in a window that is `width` wide. A lesson keeps its words.
export function arranged(blocks, { slide, embedded, alone, inLesson }, width) {
  if (!alone) return blocks;
  const slides = inLesson ? blocks.filter(isKind("chart")) : slidesOf(blocks);
  const shown = embedded ? blocks.find(({ props }) => props.id === `block-${embedded}`) : slides[Math.min(slide, slides.length) - 1];
  if (!shown) return blocks; // such as a step that is words alone
  const figure = figureOf(shown);
  if (figure && !embedded) enlarge(figure, width);
  const joins = inLesson ? isKind("prose", "buttons") : (block) => slideOf(block) === shown.props.id;
  return blocks.filter((block) => block === shown || isKind("notice")(block) || (!embedded && joins(block)));
}
