// One seeded scenario for every runtime. It imports the package by name, as a user does.
import { createInstance } from "swapchain-core";
import { analyzeCapture, fitCapture } from "swapchain-core/captures";
import { formatReport, formatTrace, measurePacing, simulate } from "swapchain-core/pacing";

const workload = { cpuMs: 6.3, gpuMs: 13.1, jitterMs: 5, seed: 2024, spikes: { everyFrames: 70, cpuMs: 45 } };

function ownLoop() {
  const instance = createInstance();
  const surface = instance.createSurface({ refreshHz: 143.856 });
  const swapchain = instance.createDevice().createSwapchain({ surface, presentMode: "fifo-relaxed" });
  return measurePacing(surface, async () => {
    for (let frame = 0; frame < 200; frame++) {
      await instance.clock.sleep(frame % 7 * 1.7);
      instance.clock.advance(1.1);
      (await swapchain.acquire()).present({ gpuMs: frame % 5 * 2.3 });
    }
  });
}

/** A capture in a Windows code page, summarised and fitted. */
function readCapture() {
  const text = "Application,MsBetweenPresents,MsInPresentAPI,MsUntilDisplayed\n" + "\xe9.exe,20,16,36\n".repeat(40);
  const bytes = Uint8Array.from(text, (letter) => letter.charCodeAt(0));
  return JSON.stringify([analyzeCapture(bytes), analyzeCapture(bytes, { encoding: "1251" }), fitCapture(bytes)]);
}

/** The runs as JSON on the first line, and then their trace, their report and what was made of a capture. */
export async function runScenario() {
  const common = { workload, frames: 300, refreshHz: 59.94 };
  const runs = {
    fifo: simulate({ ...common, compositorLatencyMs: 3.3, frames: 20_000, timelineFrames: 300 }),
    mailbox: simulate({ ...common, presentMode: "mailbox", waitIn: "gpu" }),
    immediate: simulate({ ...common, presentMode: "immediate", limitFps: 71 }),
    variable: simulate({ ...common, refreshHz: 144, minRefreshHz: 48, presentWaitFrames: 1 }),
    own: await ownLoop(),
  };
  return [JSON.stringify(runs), formatTrace(runs), formatReport(runs), readCapture()].join("\n");
}
