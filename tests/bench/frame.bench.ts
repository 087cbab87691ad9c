// Acquire and present from TypeScript: against two empty calls into WebAssembly, and with many swapchains.
import { Buffer } from "node:buffer";
import { PerformanceObserver } from "node:perf_hooks";
import process from "node:process";
import { setTimeout as sleep } from "node:timers/promises";
import { createInstance } from "../../mod.ts";
import { formatNs, printResult, timeSideBySide } from "./measure.ts";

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
