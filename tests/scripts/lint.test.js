import assert from "node:assert/strict";
import { test } from "node:test";

import { ESLint } from "eslint";

const linter = new ESLint();
const complaints = async (code) => (await linter.lintText(code, { filePath: "assets/js/new.js" }))[0].messages;

test("the linter passes what the oldest browsers have", async () => {
  assert.deepEqual(await complaints("export const last = (list) => structuredClone(list.map(String).at(-1));"), []);
});

for (const code of ["entries.size", "AbortSignal.timeout(entries)", "entries.toSorted()", "requestIdleCallback(entries)", "/(?<=a)b/.test(entries)", "entries._fullLayout", "(window.fetch = entries)", "prompt(entries)"]) {
  test(`the linter refuses ${code}`, async () => {
    assert.notDeepEqual(await complaints(`export const use = (entries) => ${code};`), []);
  });
}
