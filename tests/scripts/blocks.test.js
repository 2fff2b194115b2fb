import assert from "node:assert/strict";
import { test } from "node:test";

import { figureOf, succeeded } from "../../assets/js/page/blocks.js";
import { arranged, modeOf } from "../../assets/js/page/slides.js";

const block = (id, kind, children = [], slide = id) => ({ props: { id: `block-${id}`, className: `block ${kind}`, "data-slide": slide, children } });
const ids = (blocks) => blocks.map(({ props }) => props.id.replace("block-", ""));
const mode = (hash) => modeOf({ path: "/", entries: new URLSearchParams(), hash });

function chart(id, range = [0, 10], quantity = "Investment") {
  const layout = { font: { size: 15 }, xaxis: {}, yaxis: { range }, meta: { quantity, least_height: 240 }, annotations: [{ font: { size: 15 }, yshift: 3 }] };
  return block(id, "chart", [null, "words", { props: { children: { props: { figure: { data: [], layout } } } } }]);
}

test("an axis holds still while the same quantity fits it and fills a third", () => {
  const range = (...next) => figureOf(succeeded([chart("a")], [chart("a", ...next)], true)[0]).layout.yaxis.range;
  assert.deepEqual([range([2, 8]), range([2, 4]), range([2, 12]), range([2, 8], "Spread")], [[0, 10], [2, 4], [2, 12], [2, 8]]);
});

test("a draft leaves older blocks dimmed, and a final view leaves none", () => {
  const shown = [chart("a"), chart("b")];
  assert.deepEqual(succeeded(shown, [chart("a")], false).map(({ props }) => "data-stale" in props), [false, true]);
  assert.deepEqual(ids(succeeded(shown, [chart("a")], true)), ["a"]);
});

test("each finding is a slide, with the blocks that join it and the notices", () => {
  const page = () => [block("grid", "notice", [], ""), chart("a"), block("why", "why"), chart("b"), block("more", "buttons", [], "b")];
  const shown = ["#present=1", "#present=2", "#present=99", "#embed=b"].map((hash) => ids(arranged(page(), mode(hash), 1280)));
  assert.deepEqual(shown, [["grid", "a"], ["grid", "why"], ["grid", "b", "more"], ["grid", "b"]]);
  assert.equal(arranged(page(), mode(""), 1280).length, 5);
});

test("a slide's labels grow with its axes, and an embedded chart's do not", () => {
  const label = (hash) => figureOf(arranged([chart("a")], mode(hash), 1800)[0]).layout.annotations[0];
  assert.deepEqual([label("#present=1"), label("#embed=a")], [{ font: { size: 30 }, yshift: 6 }, { font: { size: 15 }, yshift: 3 }]);
});
