// Put a view's blocks on the page, and change as little as possible in doing so.

import { emit } from "../events.js";
import { address } from "../link/address.js";
import { figureOf, succeeded } from "./blocks.js";
import { afterPaint, setProps } from "./dash.js";
import { arranged, modeOf, slidesOf } from "./slides.js";

const REGIONS = ["top", "lead", "results", "method"];

export let blocks = [];
let queue = []; // blocks still to be redrawn
let drawn = new Map(); // what each block on the page holds
let [shownOutline, shownWarnings] = [null, null];

export const isDrawing = () => queue.length > 0;
export const slideCount = () => slidesOf(blocks).length || 1;

// The block has been drawn over, so the next view redraws it even if it is unchanged. What was
// still to be drawn belongs to an earlier view.
export function outdate(id) {
  drawn.delete(id);
  queue = [];
}

export function clear() {
  show({ blocks: [], warnings: [] }, true);
}

// A `passing` view is that of a held slider. To keep up with it, what is out of sight is only dimmed.
export function show(view, complete, { passing = false } = {}) {
  blocks = succeeded(blocks, view.blocks, complete);
  paint(passing);
  const paragraph = (text) => ({ namespace: "dash_html_components", type: "P", props: { children: text } });
  if (String(view.warnings) !== shownWarnings) setProps("warnings", { children: view.warnings.map(paragraph) });
  shownWarnings = String(view.warnings);
}

function showMode({ slide, embedded, alone, inLesson }) {
  for (const [name, on] of Object.entries({ presenting: alone, embedded, lesson: inLesson && !embedded })) document.body.classList.toggle(name, Boolean(on));
  if (!alone) return;
  document.getElementById("slide").textContent = `${Math.min(slide, slideCount())} of ${slideCount()}`;
  document.getElementById("embedded").href = address.of(address.path, address.entries);
}

// Of a block's plot, or of the whole block if it has none.
function distanceFromView({ props }) {
  const block = document.getElementById(props.id);
  if (!block || block.closest("details:not([open])")) return Number.MAX_VALUE;
  const { top, bottom } = (block.querySelector(".plot") ?? block).getBoundingClientRect();
  return Math.max(0, top - innerHeight, -bottom) || (top < 0 ? 0.5 : 0);
}

// Where the page has the same blocks as before, those in view are redrawn first, and the rest
// after the browser has shown them.
export function paint(passing = false) {
  const mode = modeOf(address);
  showMode(mode);
  const wanted = arranged(structuredClone(blocks), mode, innerWidth);
  const regionOf = ({ props }) => (mode.alone ? "results" : props["data-region"]);
  const outline = String(wanted.map((block) => [block.props.id, block.props.className, regionOf(block)]));
  if (outline === shownOutline) {
    const distances = new Map(wanted.map((block) => [block, distanceFromView(block)]));
    const isLeft = (block) => passing && distances.get(block) >= 1;
    queue = wanted.filter((block) => !isLeft(block)).sort((one, other) => distances.get(one) - distances.get(other));
    for (const { props } of wanted.filter(isLeft)) {
      if (drawn.get(props.id) !== JSON.stringify(props) && drawn.delete(props.id)) setProps(props.id, { "data-stale": "" });
    }
  } else {
    [shownOutline, queue] = [outline, []];
    drawn = new Map(wanted.map(({ props }) => [props.id, JSON.stringify(props)]));
    for (const id of REGIONS) setProps(id, { children: wanted.filter((block) => regionOf(block) === id) });
  }
  drain(queue);
}

function drain(own) {
  if (own !== queue) return;
  while (own.length) {
    const block = own.shift();
    const { id, children, "data-stale": stale = null } = block.props;
    const content = JSON.stringify(block.props);
    if (drawn.get(id) === content) continue;
    drawn.set(id, content);
    setProps(id, { children, "data-stale": stale });
    if (figureOf(block)) return afterPaint(() => drain(own));
  }
  afterPaint(() => emit("painted"));
}
