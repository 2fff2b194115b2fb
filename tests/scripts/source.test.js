import assert from "node:assert/strict";
import { test } from "node:test";

import { serverSource } from "../../assets/js/source/server.js";

const LINK = { path: "/crisis", query: "theta=0.5&v=4" };

// A source whose server gives these replies in turn, and the requests that it has made.
function replying(...replies) {
  const requests = [];
  async function fetchJson(url, { method = "GET", headers = {}, body } = {}) {
    requests.push({ url, method, body, question: JSON.parse(headers["X-Question"] ?? "{}") });
    return url.includes("/frame/") ? { title: "A page" } : replies.shift();
  }
  return { ...serverSource({ base: "/class/", edition: "e1", fetchJson }), requests };
}

async function states(answers) {
  const found = [];
  for await (const { state } of answers) found.push(state);
  return found;
}

test("it asks at one address until the answer is final, and says which draft it has", async () => {
  const seen = { whole: false, blocks: 2 };
  const { viewOf, requests } = replying({ state: "working", seen }, { state: "done" });
  assert.deepEqual(await states(viewOf(LINK, { withFrame: true })), ["framed", "working", "done"]);
  const view = "GET /class/view/e1/crisis?theta=0.5&v=4";
  assert.deepEqual(requests.map(({ method, url }) => `${method} ${url}`), [view, "GET /class/frame/e1/crisis", view]);
  assert.deepEqual(requests[2].question.seen, seen);
});

test("a long link goes whole in a body", async () => {
  const { viewOf, requests } = replying({ state: "done" });
  const query = `own_lesson=${"x".repeat(12_000)}`;
  await states(viewOf({ path: "/lessons", query }));
  assert.deepEqual([requests[0].method, requests[0].url, requests[0].body], ["POST", "/class/view/e1/lessons", query]);
});

test("a later question silences the last, and frees its job even if a cache answers", async () => {
  const { viewOf, requests } = replying({ state: "working" }, { state: "done" });
  assert.deepEqual(await Promise.all([states(viewOf(LINK)), states(viewOf(LINK))]), [[], ["done"]]);
  assert.deepEqual([requests.length, requests[2].question.cancel, requests[2].question.turn], [3, true, 2]);
});

test("a peek leaves the question alone", async () => {
  const { viewOf, requests } = replying({ state: "done" }, { state: "unready" });
  assert.deepEqual(await Promise.all([states(viewOf(LINK)), states(viewOf(LINK, { peek: true }))]), [["done"], ["unready"]]);
  assert.notEqual(requests[0].question.client, requests[1].question.client);
});

test("far back in line, it keeps quiet for as long as it is asked to", async (context) => {
  const pauses = [];
  context.mock.method(globalThis, "setTimeout", (wake, milliseconds) => wake(pauses.push(milliseconds)));
  const { viewOf } = replying({ state: "working", pause: 1.5 }, { state: "working" }, { state: "done" });
  assert.deepEqual(await states(viewOf(LINK)), ["working", "working", "done"]);
  assert.deepEqual(pauses, [1500]);
});
