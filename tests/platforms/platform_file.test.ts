import assert from "node:assert/strict";
import { Buffer } from "node:buffer";
import { readFileSync } from "node:fs";
import { test } from "node:test";
import { parsePlatforms, presets, stringifyPlatforms } from "../../bindings/platforms/mod.ts";

const parse = (json) => parsePlatforms(JSON.stringify(json)).platforms;

test("saved platforms read back the same", () => {
  const imported = parsePlatforms(readFileSync("tests/fixtures/vulkaninfo/two-gpus.txt")).platforms;
  for (const platforms of [Object.values(presets), imported]) {
    const saved = stringifyPlatforms(platforms);
    assert.deepEqual(JSON.parse(saved).map(({ version }) => version), platforms.map(() => 3));
    assert.deepEqual(parsePlatforms(saved), { platforms, warnings: [] });
  }
});

test("a platform can extend a preset", () => {
  assert.deepEqual(parse({ version: 3, extends: "android", name: "phone", maxImageCount: 3 }), [
    { ...presets.android, name: "phone", description: "", maxImageCount: 3 },
  ]);
});

test("a faulty platform file names the field, the value and what is allowed", () => {
  assert.throws(() => parse({ version: 4, newField: 1 }), /platform\.version is 4; it must be 1, 2 or 3/);
  assert.throws(() => parse([{}, { presentModes: ["vsync"] }]), /platforms\[1\]\.presentModes\[0\] is "vsync".*"fifo"/);
  assert.throws(() => parse({ extends: "linux" }), /extends is "linux".*"x11-mesa"/);
  assert.throws(() => parse({ minImages: 2 }), /"minImages".*"minImageCount"/);
  assert.throws(() => parse([]), /at least 1/);
  assert.throws(() => parsePlatforms('{ "name": '), /not valid JSON/);
  assert.throws(() => parsePlatforms(undefined), /content is undefined; it must be a string or a Uint8Array/);
});

test("files over the stated limits are refused", () => {
  assert.throws(() => parsePlatforms(new Uint8Array(32 * 2 ** 20 + 1)), /limit of 32 MiB/);
  assert.throws(() => parsePlatforms("\r".repeat(500_000)), /more than 500000 lines/);
  assert.equal(parse(Array(256).fill({})).length, 256);
  assert.throws(() => parse(Array(257).fill({})), /at most 256/);
  const dump = readFileSync("tests/fixtures/vulkaninfo/old-layout.txt", "utf8");
  assert.equal(parsePlatforms(dump.repeat(256)).platforms.length, 256);
  assert.throws(() => parsePlatforms(dump.repeat(257)), /more than 256 surfaces/);
});

test("a platform that breaks Vulkan's promises is refused when it is read", () => {
  assert.throws(() => parse({ presentModes: ["mailbox"] }), /platform\.presentModes.*fifo/i);
  assert.throws(() => parse([{ minImageCount: 4, maxImageCount: 3 }]), /platforms\[0\]\.maxImageCount is 3/);
});

test("a Markdown fence is read, and a legacy code page is refused by line", () => {
  assert.equal(parsePlatforms('```json\r\n{ "name": "pasted" }\r\n```\r\n').platforms[0].name, "pasted");
  assert.throws(() => parsePlatforms(Buffer.from('{\n"name": "café" }', "latin1")), /Line 2 is not valid UTF-8/);
});

test("a GPU's name in a legacy code page gives a warning, and can still be saved", () => {
  const dump = readFileSync("tests/fixtures/vulkaninfo/old-layout.txt", "utf8").replace("Radeon", "Radeon®");
  const { platforms, warnings } = parsePlatforms(Buffer.from(dump, "latin1"));
  assert.match(warnings[0], /name is not valid UTF-8/);
  assert.deepEqual(parsePlatforms(stringifyPlatforms(platforms)).platforms, platforms);
});

test("a file that names no window system gets the one that its behaviour gives away", () => {
  for (const { windowSystem, ...rest } of Object.values(presets)) {
    assert.equal(parse({ ...rest, name: "mine" })[0].windowSystem, windowSystem, rest.name);
  }
  assert.equal(parse({})[0].windowSystem, "none");
  assert.equal(parse({ extent: "swapchain", windowSystem: "none" })[0].windowSystem, "none");
});
