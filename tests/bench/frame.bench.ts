// Acquire and present from TypeScript: against two empty calls into WebAssembly and the baseline, and with many
// swapchains.
import { Buffer } from "node:buffer";
import { PerformanceObserver } from "node:perf_hooks";
import process from "node:process";
import { setTimeout as sleep } from "node:timers/promises";
import { createInstance } from "../../mod.ts";
import { DISTS, formatNs, importFrom, median, printResult, timeSideBySide } from "./measure.ts";

/** Rounds are short and many, so that most of them are not interrupted. */
const [SHORT_ROUNDS, SHORT_FRAMES] = [1000, 2000];

// (module (func (export "f")))
const EMPTY_MODULE = Buffer.from("0061736d0100000001040160000003020100070501016600000a040102000b", "hex");
const { f: empty } = new WebAssembly.Instance(new WebAssembly.Module(EMPTY_MODULE)).exports;

function emptyCalls(repeats) {
  for (let i = 0; i < repeats; i++) {
    empty();
    empty();
  }
}

/** A loop that presents to each of `count` FIFO swapchains in turn. */
function frameLoop(count) {
  const instance = createInstance();
  const device = instance.createDevice();
  const swapchains = Array.from({ length: count }, () => device.createSwapchain({ surface: instance.createSurface() }));
  return (repeats) => {
    for (let i = 0, next = 0; i < repeats; i++) {
      swapchains[next].acquireSync().present();
      if (++next === count) next = 0;
    }
  };
}

async function measureGarbage(loop, frames) {
  let collections = 0;
  globalThis.gc();
  await sleep(10);
  const observer = new PerformanceObserver((list) => collections += list.getEntries().length);
  observer.observe({ entryTypes: ["gc"] });
  const before = process.memoryUsage().heapUsed;
  loop(frames);
  const bytes = process.memoryUsage().heapUsed - before;
  await sleep(10);
  observer.disconnect();
  return { bytesPerFrame: bytes / frames, collections };
}

/** Each loop is compiled anew, so that the engine does not see two versions' objects at one call. */
async function measureBuilt(work, frame) {
  const loops = await Promise.all(DISTS.map(async (dist) => {
    const instance = (await importFrom(dist, "mod.js")).createInstance();
    const swapchain = instance.createDevice().createSwapchain({ surface: instance.createSurface() });
    const source = `return async (count) => { while (count--) ${frame}; } // ${JSON.stringify(dist)}`;
    return new Function("swapchain", source)(swapchain);
  }));
  const samples = loops.map(() => []);
  for (let round = -SHORT_ROUNDS / 4; round < SHORT_ROUNDS; round++) {
    for (const [side, loop] of loops.entries()) {
      const start = performance.now();
      await loop(SHORT_FRAMES);
      if (round >= 0) samples[side].push((performance.now() - start) * 1e6 / SHORT_FRAMES);
    }
  }
  const [own, baseline] = samples.map(median);
  const against = baseline ? `, ${(own / baseline).toFixed(2)} times the baseline's ${formatNs(baseline)}` : "";
  printResult(work, formatNs(own) + against);
}

await measureBuilt("acquireSync and present, as built", "swapchain.acquireSync().present()");
await measureBuilt("An awaited acquire and present, as built", "(await swapchain.acquire()).present()");

const one = frameLoop(1);
const [emptyNs, frameNs] = timeSideBySide([emptyCalls, one], 500_000);
const ratio = frameNs / emptyNs;
printResult(
  "Acquire and present from TypeScript",
  `${formatNs(frameNs)}, ${ratio.toFixed(1)} times two empty calls' ${formatNs(emptyNs)}`,
);

const { bytesPerFrame, collections } = await measureGarbage(one, 5_000_000);
const garbage = `${bytesPerFrame.toFixed(3)} bytes a frame and ${collections} collections in 5 million frames`;
printResult("Their garbage", garbage);

const [fewNs, manyNs] = timeSideBySide([frameLoop(10), frameLoop(1000)], 500_000);
const growth = `${formatNs(manyNs)} a frame, ${(manyNs / fewNs).toFixed(2)} times the ${formatNs(fewNs)} with 10`;
printResult("1,000 live swapchains", growth);
