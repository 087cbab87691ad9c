// Frame loops for the tests of scenarios and of the matrix.
import { runMatrix } from "../../bindings/platforms/mod.ts";

/** Whether there is anything to draw on. */
export const isInSight = ({ width, height, visibility }) => visibility === "visible" && width > 0 && height > 0;

/** A new swapchain, or nothing if the surface has no area or is lost while that is being made. */
export function tryCreate(device, options) {
  try {
    const { currentExtent, currentTransform: preTransform } = options.surface.getCapabilities();
    const { width, height } = currentExtent.width === 0xffffffff ? options.surface.window.state : currentExtent;
    const extent = /90|270/.test(preTransform) ? { width: height, height: width } : { width, height };
    if (width && height) return device.createSwapchain({ ...options, extent, preTransform });
  } catch (error) {
    if (error.result !== "VK_ERROR_SURFACE_LOST_KHR") throw error;
  }
}

/** A loop that recovers from every window event, and returns on a lost device. `afterFrame` hears each result. */
export const correctLoop = ({ frameCount = 90, afterFrame = () => {} } = {}) => async ({ instance, window }) => {
  using device = instance.createDevice();
  for (let frames = 0; frames < frameCount;) {
    const { width, height } = window.state;
    if (!isInSight(window.state)) {
      await instance.clock.sleep(20);
      continue;
    }
    using surface = instance.createSurface({ window });
    using swapchain = tryCreate(device, { surface });
    for (let isGood = !!swapchain; isGood && frames < frameCount;) {
      const frame = await swapchain.acquire();
      const status = frame.ok ? frame.present() : frame.status;
      frames += Number(frame.ok);
      afterFrame(status, window);
      if (status === "device-lost") return;
      const { state } = window;
      isGood = status === "success" && isInSight(state) && state.width === width && state.height === height;
    }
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
