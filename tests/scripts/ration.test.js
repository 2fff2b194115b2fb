import assert from "node:assert/strict";
import { test } from "node:test";

import { rationed } from "../../assets/js/link/ration.js";

test("a held key stays under Safari's limit on the history, and its last press is written", ({ mock }) => {
  mock.timers.enable({ apis: ["setTimeout", "Date"] });
  const writes = [];
  let press = 0;
  const bar = rationed(() => writes.push({ press, time: Date.now() }));
  while (++press <= 3000) {
    bar.request();
    mock.timers.tick(30);
  }
  press = "last";
  bar.request();
  mock.timers.tick(1000);
  assert.deepEqual(writes.slice(0, 3).map((write) => write.time), [0, 30, 60]);
  assert.deepEqual([writes.at(-1).press, bar.isWaiting()], ["last", false]);
  for (const { time } of writes) assert.ok(writes.filter((other) => other.time >= time && other.time <= time + 30_000).length < 100);
});
