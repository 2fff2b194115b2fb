// Redraw the chart that is in view at once, ahead of Dash, so that it keeps up with a drag.

import { address } from "../link/address.js";
import { descendants, figureOf, holdAxis } from "./blocks.js";
import * as results from "./results.js";
import { arranged, modeOf } from "./slides.js";

function plotInView({ props }) {
  const plot = document.getElementById(props.id)?.querySelector(".js-plotly-plot");
  const { top, bottom, width } = plot?.getBoundingClientRect() ?? {};
  return width && top < innerHeight && bottom > 0 ? plot : null;
}

export function preview(blocks) {
  const chart = blocks.find((block) => plotInView(block) && figureOf(block));
  if (!chart) return;
  holdAxis(figureOf(results.blocks.find(({ props }) => props.id === chart.props.id)), figureOf(chart));
  const mode = modeOf(address);
  const [shown] = arranged([structuredClone(chart)], { ...mode, slide: Math.min(mode.slide, 1) }, innerWidth);
  const { figure, config } = descendants(shown).find(({ props }) => props.figure).props;
  results.outdate(chart.props.id);
  window.Plotly.react(plotInView(chart), figure.data, { ...figure.layout, autosize: true }, config);
}
