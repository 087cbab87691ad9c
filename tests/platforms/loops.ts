// Frame loops for the tests of scenarios and of the matrix.
import { runMatrix } from "../../bindings/platforms/mod.ts";

/** A loop that recovers from every window event, and returns on a lost device. `afterFrame` hears each result. */
export const correctLoop = ({ frameCount = 90, afterFrame = () => {} } = {}) => async ({ instance, window }) => {
  using device = instance.createDevice();
  let surface, swapchain, size;
  try {
    for (let frames = 0; frames < frameCount;) {
      const { width, height, visibility } = window.state;
      if (visibility !== "visible") {
        await instance.clock.sleep(5);
        continue;
      }
      surface ??= instance.createSurface({ window });
      swapchain ??= device.createSwapchain({ surface });
      size ??= `${width}x${height}`;
      const frame = await swapchain.acquire();
      const status = frame.ok ? frame.present() : frame.status;
      frames += Number(frame.ok);
      afterFrame(status, window);
      if (status === "device-lost") return;
      if (status === "success" && size === `${width}x${height}`) continue;
      swapchain[Symbol.dispose]();
      surface[Symbol.dispose]();
      surface = swapchain = size = undefined;
    }
  } finally {
    surface?.[Symbol.dispose]();
  }
};

/** A loop that makes one swapchain, and calls `step` with it `frameCount` times or until that returns false. */
export const simpleLoop = (frameCount, step = drawFrame) => async ({ instance, window }) => {
  using surface = instance.createSurface({ window });
  using device = instance.createDevice();
  using swapchain = device.createSwapchain({ surface });
  for (let i = 0; i < frameCount; i++) if (await step(swapchain, instance, i) === false) break;
};

export async function drawFrame(swapchain) {
  const frame = await swapchain.acquire();
  return frame.ok ? frame.present() : frame.status;
}

/** The one cell of `loop` on `platform`, through a named scenario or a list of events. */
export async function runCell(loop, platform, scenario, options = {}) {
  const scenarios = [Array.isArray(scenario) ? { name: "test", events: scenario } : scenario];
  return (await runMatrix(loop, { platforms: [platform], scenarios, ...options })).cells[0];
}
