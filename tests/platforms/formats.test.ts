// A format that is chosen by its place in the list shows only between platforms.
import assert from "node:assert/strict";
import { test } from "node:test";
import { compareFormats } from "../../bindings/check/judge/formats.ts";

const [BGRA, BGRA_SRGB, RGBA, RGBA_SRGB] = ["b8g8r8a8-unorm", "b8g8r8a8-srgb", "r8g8b8a8-unorm", "r8g8b8a8-srgb"];
const LISTS = { one: [BGRA_SRGB, BGRA], two: [BGRA, BGRA_SRGB], phone: [RGBA, RGBA_SRGB] };

/** The platforms on which a program that picks with `choose` is told. */
function toldOn(choose, lists = LISTS) {
  const all = new Map(Object.entries(lists).map(([name, offered]) => [name, { format: choose(offered), offered }]));
  return [...all].filter(([, own]) => compareFormats(own, all).length).map(([name]) => name);
}

test("the first or the last format is noted", () => {
  assert.deepEqual(toldOn((list) => list[0]), ["one", "two", "phone"]);
  assert.deepEqual(toldOn((list) => list.at(-1)), ["one", "two", "phone"]);
});

test("a fall back on the first format is noted where it happens", () => {
  const { two, phone } = LISTS;
  assert.deepEqual(toldOn((list) => list.includes(BGRA_SRGB) ? BGRA_SRGB : list[0], { two, phone }), ["phone"]);
  // The wanted format is the first on "one" by chance, as "two" shows.
  assert.deepEqual(toldOn((list) => list.includes(BGRA_SRGB) ? BGRA_SRGB : list[0]), ["phone"]);
});

test("a choice by name is not, nor one that the platform left no other", () => {
  assert.deepEqual(toldOn((list) => list.find((format) => format.endsWith("srgb"))), []);
  assert.deepEqual(toldOn((list) => list[0], { one: [BGRA_SRGB], two: [BGRA] }), []);
});
