/** A frame loop with a common bug, and the matrix that finds it. `npm run demo` runs this. */
import { formatMatrix, type LoopContext, runMatrix } from "../../bindings/platforms/mod.ts";

/** It makes a new swapchain only when Vulkan says so, and some platforms never do. */
async function drawFrames({ instance, window }: LoopContext): Promise<void> {
  using surface = instance.createSurface({ window });
  using device = instance.createDevice();
  using swapchain = device.createSwapchain({ surface });
  for (let i = 0; i < 60; i++) {
    const frame = await swapchain.acquire();
    const status = frame.ok ? frame.present() : frame.status;
    if (status !== "success") swapchain.recreate();
  }
}

const platforms = ["windows-nvidia", "x11-mesa", "wayland", "android"] as const;
const matrix = await runMatrix(drawFrames, { platforms, scenarios: ["steady", "resize"] });
console.log(formatMatrix(matrix).replaceAll(`${import.meta.dirname}/`, ""));
