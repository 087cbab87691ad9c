// Converting a 1080p image for a canvas, beside a plain copy of the same bytes.
import { PixelStore } from "../../bindings/canvas/pixel_memory.ts";
import { formatNamed, noise } from "../pixels/reference.ts";
import { formatNs, printResult, timeSideBySide } from "./measure.ts";

const [WIDTH, HEIGHT] = [1920, 1080];
const COUNT = WIDTH * HEIGHT;
const [ROTATE_90, ROTATE_180, ROTATE_270, PRE_MULTIPLIED] = [2, 4, 8, 2];
const store = new PixelStore();
const memory = store.commit(COUNT, 8);
const [source, opaque] = [memory.bytes, store.commit(COUNT, 8).bytes];
source.set(noise(source.length));
opaque.fill(255);
const target = new Uint8Array(memory.buffer, 0, COUNT * 4);
const sourceWords = new Int32Array(memory.buffer, source.byteOffset, COUNT);
const targetWords = new Int32Array(memory.buffer, 0, COUNT);

function conversion(name, { transform = 1, alpha = 1, region = [0, 0, WIDTH, HEIGHT] } = {}) {
  const args = [source.byteOffset, formatNamed(name).value, WIDTH, HEIGHT, 0, transform, alpha, 1, ...region];
  return () => {
    if (memory.commands.scConvertPixels(...args) !== 0) throw new Error(`${name} was refused.`);
  };
}

function swapInJavaScript() {
  for (let at = 0; at < COUNT; at++) {
    const word = sourceWords[at];
    targetWords[at] = 0xff000000 | (word & 0xff) << 16 | word & 0xff00 | word >> 16 & 0xff;
  }
}

const copy = () => target.set(source.subarray(0, COUNT * 4));
const cases = [
  ["BGRA to RGBA", conversion("B8G8R8A8_UNORM")],
  ["BGRA to RGBA with a 90 degree turn", conversion("B8G8R8A8_UNORM", { transform: ROTATE_90 })],
  ["BGRA to RGBA with a 180 degree turn", conversion("B8G8R8A8_UNORM", { transform: ROTATE_180 })],
  ["BGRA to RGBA with a 270 degree turn", conversion("B8G8R8A8_UNORM", { transform: ROTATE_270 })],
  ["BGRA to RGBA, 256x256 damaged", conversion("B8G8R8A8_UNORM", { region: [99, 99, 256, 256] })],
  ["BGRA to RGBA, dividing by alpha", conversion("B8G8R8A8_UNORM", { alpha: PRE_MULTIPLIED })],
  ["RGB565 to RGBA", conversion("R5G6B5_UNORM_PACK16")],
  ["10-bit to RGBA", conversion("A2B10G10R10_UNORM_PACK32")],
  ["half floats to RGBA", conversion("R16G16B16A16_SFLOAT")],
  ["RGBA checked as opaque, not copied", () => memory.commands.scArePixelsOpaque(opaque.byteOffset, COUNT)],
  ["BGRA to RGBA in scalar JavaScript", swapInJavaScript],
];

for (const [name, work] of cases) {
  const [copyNs, workNs] = timeSideBySide([copy, work], 1, 151);
  const ratio = workNs / copyNs;
  const result = `${formatNs(workNs)}, ${ratio.toFixed(2)} times a copy's ${formatNs(copyNs)}`;
  printResult(`1080p ${name}`, result);
}
