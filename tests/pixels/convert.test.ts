import assert from "node:assert/strict";
import { test } from "node:test";
import fc from "fast-check";
import { pixelCommandsOn } from "../../bindings/canvas/pixel_memory.ts";
import { ALPHA_MODES, convertSlowly, formatNamed, FORMATS, noise, TRANSFORMS } from "./reference.ts";

const VALIDATION_FAILED = -1000011001;
const MEMORY_BYTES = 32 << 16;
const UNTOUCHED = 0xa5;
const memory = new WebAssembly.Memory({ initial: MEMORY_BYTES >> 16 });
const commands = pixelCommandsOn(memory);
const RGBA = formatNamed("R8G8B8A8_UNORM");

/** Converts `source` at addresses aligned to only 4, and compares the target and the bytes around it. */
function assertMatchesReference(source, options, { start = 4, on = memory } = {}) {
  const job = { transform: "identity", alpha: "opaque", isStraight: false, ...options };
  const { format, width, height, region = [0, 0, width, height] } = job;
  const margin = 32;
  const actual = new Uint8Array(on.buffer, start + Math.ceil(source.length / 16) * 16, width * height * 4 + 2 * margin);
  const expected = actual.fill(UNTOUCHED).slice();
  convertSlowly(source, expected.subarray(margin), job);
  new Uint8Array(on.buffer, start).set(source);
  const { scConvertPixels } = on === memory ? commands : pixelCommandsOn(on);
  const modes = [1 << TRANSFORMS.indexOf(job.transform), 1 << ALPHA_MODES.indexOf(job.alpha), job.isStraight];
  assert.equal(scConvertPixels(start, format.value, width, height, actual.byteOffset + margin, ...modes, ...region), 0);
  const at = actual.findIndex((byte, index) => byte !== expected[index]);
  assert.equal(at, -1, `byte ${at - margin} is ${actual[at]}, not ${expected[at]}, for ${JSON.stringify(job)}`);
}

test("a quarter turn is undone: what the application turned clockwise comes back upright", () => {
  // The viewer's rows are 1 2 3 and 4 5 6, so the turned image's are 4 1, 5 2 and 6 3.
  new Uint32Array(memory.buffer).set([4, 1, 5, 2, 6, 3]);
  assert.equal(commands.scConvertPixels(0, RGBA.value, 2, 3, 64, 2, 2, 0, 0, 0, 2, 3), 0);
  assert.deepEqual([...new Uint32Array(memory.buffer, 64, 6)], [1, 2, 3, 4, 5, 6]);
});

test("every format, transform and alpha mode matches the reference on an odd size", () => {
  for (const format of FORMATS) {
    const source = noise(7 * 5 * format.bytes, format.value);
    for (const transform of TRANSFORMS) {
      for (const alpha of ALPHA_MODES) {
        for (const isStraight of [false, true]) {
          assertMatchesReference(source, { format, width: 7, height: 5, transform, alpha, isStraight });
        }
      }
    }
  }
});

test("any region of any size is converted, and nothing else is written", () => {
  const side = fc.oneof(fc.integer({ min: 1, max: 9 }), fc.integer({ min: 62, max: 70 }), fc.constant(131));
  const span = (length, [first, second]) => [first % length, 1 + second % (length - first % length)];
  const cut = fc.tuple(fc.nat(), fc.nat());
  const options = fc.record({
    format: fc.constantFrom(...FORMATS),
    width: side,
    height: side,
    transform: fc.constantFrom(...TRANSFORMS),
    alpha: fc.constantFrom(...ALPHA_MODES),
    isStraight: fc.boolean(),
  });
  const property = fc.property(options, fc.option(fc.tuple(cut, cut), { freq: 2 }), (job, cuts) => {
    const [[x, across], [y, down]] = cuts
      ? [span(job.width, cuts[0]), span(job.height, cuts[1])]
      : [[0, job.width], [0, job.height]];
    assertMatchesReference(noise(job.width * job.height * job.format.bytes), { ...job, region: [x, y, across, down] });
  });
  fc.assert(property, { seed: 7, numRuns: 300 });
});

test("every half float and every RGB565 pixel is rounded correctly", () => {
  const source = new Uint8Array(new Uint16Array(0x10000).map((_, code) => code).buffer);
  const halves = { format: formatNamed("R16G16B16A16_SFLOAT"), alpha: "pre-multiplied" };
  assertMatchesReference(source, { ...halves, width: 128, height: 128 });
  assertMatchesReference(source, { ...halves, width: 1, height: 128 * 128 });
  assertMatchesReference(source, { format: formatNamed("R5G6B5_UNORM_PACK16"), width: 256, height: 256 });
});

test("every 10-bit code is rounded correctly in each channel", () => {
  const source = new Uint8Array(new Uint32Array(1024).map((_, code) => code * 0x40100401).buffer);
  const format = formatNamed("A2B10G10R10_UNORM_PACK32");
  assertMatchesReference(source, { format, width: 32, height: 32, alpha: "pre-multiplied" });
});

test("every pair of colour and alpha is multiplied and divided correctly", () => {
  const source = new Uint8Array(new Uint32Array(0x10000).map((_, pair) => pair << 16).buffer);
  const image = { format: RGBA, width: 256, height: 256 };
  assertMatchesReference(source, { ...image, alpha: "post-multiplied", isStraight: false });
  assertMatchesReference(source, { ...image, alpha: "pre-multiplied", isStraight: true });
});

test("images that lie across and above 2 GiB are converted", () => {
  const on = new WebAssembly.Memory({ initial: 2 ** 15 + 1 });
  for (const format of [RGBA, formatNamed("R16G16B16A16_SFLOAT")]) {
    for (const transform of TRANSFORMS) {
      const job = { format, width: 13, height: 9, transform };
      assertMatchesReference(noise(13 * 9 * format.bytes), job, { start: 2 ** 31 - 100, on });
    }
  }
});

test("bad arguments to the conversion are refused, and nothing is written", () => {
  const valid = { source: 0, format: 37, width: 8, height: 8, target: MEMORY_BYTES - 256, transform: 1, alpha: 1 };
  const region = { isStraight: 0, x: 0, y: 0, across: 8, down: 8 };
  const convert = (change) => commands.scConvertPixels(...Object.values({ ...valid, ...region, ...change }));
  const bytes = new Uint8Array(memory.buffer).fill(1);
  const changes = [
    { target: MEMORY_BYTES - 252 },
    { source: -4 },
    { target: 252 },
    { source: 252, target: 0 },
    { format: 0 },
    { format: 9 },
    { width: 2 ** 31, height: 2 ** 31 },
    { transform: 0 },
    { transform: 3 },
    { transform: 512 },
    { alpha: 16 },
    { x: 1 },
    { y: -1, down: 2 },
  ];
  for (const change of changes) assert.equal(convert(change), VALIDATION_FAILED, JSON.stringify(change));
  assert.equal(convert({ x: 8, across: 0 }), 0);
  assert.ok(bytes.every((byte) => byte === 1));
  assert.deepEqual([convert({}), convert({ target: 256 })], [0, 0]);
});

test("one pixel short of full alpha, anywhere, makes pixels not opaque", () => {
  const pixels = new Uint32Array(memory.buffer, 4, 37).fill(0xff000000);
  assert.equal(commands.scArePixelsOpaque(4, 37), 1);
  for (let at = 0; at < pixels.length; at++) {
    pixels.fill(0xff000000)[at] = 0xfeffffff;
    assert.deepEqual([commands.scArePixelsOpaque(4, at), commands.scArePixelsOpaque(4, 37)], [1, 0]);
  }
  assert.equal(commands.scArePixelsOpaque(MEMORY_BYTES - 4, 2), 0);
});
