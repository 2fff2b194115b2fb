import assert from "node:assert/strict";
import { execFileSync } from "node:child_process";
import { test } from "node:test";

import { display, snap, typed } from "../../assets/js/controls/values.js";
import { adoptCatalogue } from "../../assets/js/link/catalogue.js";
import { lookedUp } from "../../assets/js/link/earlier.js";
import { pinning, pinsOf } from "../../assets/js/link/pins.js";
import { changed, leavesPreset, value } from "../../assets/js/link/settings.js";
import { standing, startingPreset, toggled } from "../../assets/js/link/what-ifs.js";
import { finder } from "../../assets/js/source/nearest.js";

const python = process.env.PYTHON ?? (process.platform === "win32" ? ".venv/Scripts/python" : ".venv/bin/python");
const { catalogue, whatIfs, readings, earlier, upgrades } = JSON.parse(execFileSync(python, ["-m", "tests.scripts.facts"]));
adoptCatalogue(catalogue);
delete URLSearchParams.prototype.size; // as in Safari before version 17

const read = (query) => new URLSearchParams(query);
const after = (query, changes) => String(changed(read(query), changes));
const click = (changes, entries) => changed(entries, toggled(changes, entries));
const published = whatIfs.find((changes) => "preset" in changes);

for (const [query, { values, pins }] of Object.entries(readings)) {
  test(`the browser reads “${query}” as the server does`, () => {
    const entries = read(query);
    for (const [name, expected] of Object.entries(values)) assert.equal(String(value(name, entries)), String(expected), name);
    assert.deepEqual(pinsOf(entries).map((pin) => pin.name), pins);
  });
}

test("a change gives the link a version, and a default leaves it bare", () => {
  assert.equal(after("", { theta: 0.5 }), "theta=0.5&v=4");
  assert.equal(after("theta=0.5&v=4", { theta: value("theta", read("")) }), "");
  assert.equal(after("", { lenders_theta: 0 }), "theta_lender_macro=0&theta_lender_micro=0&v=4");
});

test("a published site makes of an earlier link what the server does", () => {
  const parts = (link) => link && [link.replace(/\?[^#]*/, ""), Object.fromEntries(new URL(link, "file:///").searchParams)];
  for (const [link, expected] of Object.entries(upgrades)) {
    const [path, query] = link.split("?");
    assert.deepEqual(parts(lookedUp(earlier, path, read(query))), parts(expected), link);
  }
});

test("an automatic setting shows the value in force, and can be set and put back", () => {
  const shown = (query, automatic) => ["text", "slider"].map((form) => display({ form, name: "largest_start" }, read(query), automatic));
  assert.deepEqual(shown("", { largest_start: 2.77778 }), ["2.778", 2.77778]);
  assert.deepEqual(shown("", { largest_start: 0 }), ["0", 0.25]);
  assert.deepEqual(shown(""), ["auto", undefined]);
  assert.deepEqual(shown("largest_start=4&v=4", { largest_start: 2.77778 }), ["4", 4]);
  assert.equal(after("", { n_a: 9 }), "n_a=9&v=4");
  assert.equal(after("n_a=9&v=4", { n_a: typed("n_a", " auto ") }), "");
});

test("a preset brings all its values, and keeps the grid", () => {
  assert.equal(after("gamma=0.5&n_k=12&baseline=aer2026&v=4", { preset: "aer2026" }), "n_k=12&preset=aer2026&v=4");
  const theta = value("theta", read(""));
  assert.equal(after("", { theta, preset: "aer2026" }), `preset=aer2026&theta=${theta}&v=4`);
});

test("only a different economy counts as leaving the preset", () => {
  const left = ["gamma=0.5", "firm_belief=optimistic", "theta=1.0690", "n_a=7&grid=paper", "preset=aer2026"].map((query) => leavesPreset(read(`${query}&v=4`)));
  assert.deepEqual(left, [true, true, false, false, false]);
});

for (const preset of ["nber2021", "nber2021-rational", "aer2026-rational"]) {
  test(`from ${preset}, the published estimates are compared with it, and lead back to it`, () => {
    const start = changed(read(""), { preset, gamma: 0.4 });
    const asked = click(published, start);
    assert.deepEqual([asked.get("preset"), asked.get("baseline"), asked.get("gamma")], ["aer2026", preset, "0.4"]);
    assert.equal(standing(published, asked), "asked");
    assert.deepEqual(Object.fromEntries(click(published, asked)), Object.fromEntries(start));
    assert.equal(String(changed(asked, { preset: startingPreset(asked) })), after("", { preset }));
  });
}

test("a what-if that would change nothing is idle", () => {
  assert.equal(standing(published, read("preset=aer2026&v=4")), "idle");
  assert.equal(standing(whatIfs[0], read("preset=nber2021-rational&v=4")), "idle");
  assert.deepEqual(new Set(whatIfs.map((changes) => standing(changes, read("")))), new Set(["open"]));
});

test("a pin's name is refused before it is announced, if it is too long or taken", () => {
  const entries = read("pin1=name%3DMild&v=4");
  assert.match(pinning(entries, entries, "x".repeat(41)).refusal, /40 characters, and this one has 41/);
  assert.match(pinning(entries, entries, " Mild ").refusal, /pinned already/);
  assert.equal(pinning(entries, entries, "📉".repeat(40)).name, "📉".repeat(40));
  assert.deepEqual(pinning(entries, read("theta=0&shock=1&v=4"), "a\tb").changes, { pin2: "name=a+b&theta=0&grid=fine" });
});

test("a suggested name is made to fit", () => {
  let entries = read("");
  for (let count = 0; count < 2; count++) entries = changed(entries, pinning(entries, entries, "", "y".repeat(50)).changes);
  assert.deepEqual(["pin1", "pin2"].map((slot) => new URLSearchParams(entries.get(slot)).get("name")), ["y".repeat(40), `${"y".repeat(36)} (2)`]);
});

test("boxes take numbers as people write them", () => {
  assert.deepEqual([typed("gamma", "40%"), typed("tau", "0,31"), typed("n_k", "1,000"), typed("theta", " "), typed("theta", "1.2.3")], ["0.4", "0.31", "1000", null, "1.2.3"]);
});

test("controls show what they can", () => {
  assert.equal(display({ form: "text", name: "theta" }, read("preset=aer2026&v=4")), "0.9134");
  assert.equal(display({ form: "text", name: "firms_theta" }, read("theta_firm_macro=0&v=4")), "mixed");
  assert.equal(display({ form: "slider", name: "theta" }, read("theta=9&v=4")), undefined);
  assert.deepEqual([snap("theta", 1.069), snap("theta", -1), snap("theta", 3)], [1.05, 0, 2]);
});

test("the cap's slider has one stop past its range, which lifts it", () => {
  const slider = { form: "slider", name: "leverage_cap" };
  assert.deepEqual([1.49, 1.55].map((position) => snap("leverage_cap", position)), [1.5, "none"]);
  assert.equal(after("leverage_cap=0.7&v=4", { leverage_cap: "none" }), "");
  assert.deepEqual(["", "leverage_cap=0.7&v=4"].map((query) => display(slider, read(query))), [1.55, 0.7]);
});

test("a link finds the view that was solved for it, however it is spelt, or else the nearest", () => {
  const beliefs = Object.keys(catalogue.rules);
  const queries = ["v=4", "theta=0&v=4", "theta=0.5&v=4", "gamma=0.4&v=4", "leverage_cap=1.5&v=4"];
  const find = finder(queries.map((query) => ({ query, counted: 0 })), [[...beliefs, "gamma", "leverage_cap", "n_a"]]);
  const found = (query, moved) => {
    const { view, isExact, link } = find(read(query), moved);
    return [view.query, isExact, String(link)];
  };
  const neither = beliefs.map((name) => `${name}=0`).join("&");
  for (const query of ["theta=0.0&v=4", `theta=1.5&${neither}&v=4`, "theta=0&gamma=0.087&match=levels&v=4"]) {
    assert.deepEqual(found(query).slice(0, 2), ["theta=0&v=4", true], query);
  }
  assert.deepEqual(found("theta=0.5&gamma=0.4&v=4", ["gamma"]), ["gamma=0.4&v=4", false, "gamma=0.4&v=4"]);
  assert.deepEqual(found("theta=0.5&gamma=0.4&match=levels&v=4", ["theta"]), ["theta=0.5&v=4", false, "match=levels&theta=0.5&v=4"]);
  for (const query of ["theta=0.5&n_a=5&v=4", "theta=0.5&thetta=1&v=4", "theta=0.45&v=4"]) {
    assert.deepEqual(found(query), ["theta=0.5&v=4", false, "theta=0.5&v=4"], query);
  }
  assert.deepEqual(found("leverage_cap=1.4&v=4", ["leverage_cap"]).slice(0, 2), ["leverage_cap=1.5&v=4", false]);
  assert.equal(found("theta=abc&v=4")[1], false);
});
