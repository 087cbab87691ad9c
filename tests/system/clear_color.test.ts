// The encoder behind vkCmdClearColorImage, compiled alone so that every format can be tried on many colours.
import assert from "node:assert/strict";
import { execFileSync } from "node:child_process";
import { readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { test } from "node:test";
import { channelCode, codeValue, formatNamed, FORMATS, noise } from "../pixels/reference.ts";
import { scratchFolder } from "../support/environment.ts";

function compileEncoder() {
  const [config, output] = ["asconfig.json", "encode.wasm"].map((name) => join(scratchFolder(), name));
  writeFileSync(config, "{}");
  const options = ["--config", config, "--outFile", output, "--runtime", "stub", "--use", "abort="];
  execFileSync("node", ["node_modules/assemblyscript/bin/asc.js", "assembly/pixels/encode.ts", ...options]);
  return new WebAssembly.Instance(new WebAssembly.Module(readFileSync(output))).exports.encodeColor;
}

const encodeColor = compileEncoder();

/** The values of the channels of the pixel that `color` is encoded as. */
function roundTrip(name, color) {
  const { value, channels, numeric } = formatNamed(name);
  const word = encodeColor(value, ...color);
  return [..."RGBA"].flatMap((letter) => channels[letter] ?? [])
    .map((channel) => codeValue(channelCode(word, channel), channel.bits, numeric));
}

const toSrgb = (linear) => linear <= 0.0031308 ? linear * 12.92 : 1.055 * linear ** (1 / 2.4) - 0.055;

test("no neighbouring code is nearer to a clear colour than the one chosen", () => {
  const words = new Int32Array(noise(4 * 4 * 500).buffer);
  const numbers = new Float32Array(words).map((word, at) => word / 2 ** (30 + (at % 3 ? 0 : words[at] & 31)));
  for (const { name, value, channels, numeric } of FORMATS) {
    const lowest = { SNORM: -1, SFLOAT: -Infinity }[numeric] ?? 0;
    const highest = numeric.endsWith("FLOAT") ? Infinity : 1;
    for (let at = 0; at < numbers.length; at += 4) {
      const word = encodeColor(value, ...numbers.subarray(at, at + 4));
      for (const [letter, channel] of Object.entries(channels)) {
        const given = Math.min(Math.max(numbers[at + "RGBA".indexOf(letter)], lowest), highest);
        const wanted = numeric === "SRGB" && letter !== "A" ? toSrgb(given) : given;
        const error = (step) => {
          const code = (channelCode(word, channel) + step) & (2 ** channel.bits - 1);
          return Math.abs(codeValue(code, channel.bits, numeric) - wanted);
        };
        assert.ok(error(0) < 1 && !(error(-1) < error(0)) && !(error(1) < error(0)), `${name} ${letter} of ${given}`);
      }
    }
  }
});

test("every finite half float is kept exactly", () => {
  for (let code = 0; code < 0x10000; code++) {
    const value = codeValue(code, 16, "SFLOAT");
    if (Number.isFinite(value)) assert.equal(encodeColor(97, value, 0, 0, 0), BigInt(code));
  }
});

test("normalised formats clamp infinities and take NaN as 0", () => {
  const color = [Infinity, -Infinity, NaN, 7];
  assert.deepEqual(roundTrip("B8G8R8A8_UNORM", color), [1, 0, 0, 1]);
  assert.deepEqual(roundTrip("R8G8B8A8_SRGB", color), [1, 0, 0, 1]);
  assert.deepEqual(roundTrip("A2B10G10R10_SNORM_PACK32", color), [1, -1, 0, 1]);
});

test("float formats keep infinities and NaN, and the unsigned ones take negative values as 0", () => {
  assert.deepEqual(roundTrip("R16G16B16A16_SFLOAT", [Infinity, -Infinity, NaN, 1e9]), [
    Infinity,
    -Infinity,
    NaN,
    Infinity,
  ]);
  assert.deepEqual(roundTrip("B10G11R11_UFLOAT_PACK32", [Infinity, -Infinity, NaN, 0]), [Infinity, 0, NaN]);
  assert.deepEqual(roundTrip("B10G11R11_UFLOAT_PACK32", [1e9, -1, 1e9, 0]), [65024, 0, 64512]);
});
