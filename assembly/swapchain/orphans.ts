// Swapchains whose surface was destroyed first. They go on as if it had been lost.
import { allocateDeviceBlock, freeDeviceBlock } from "../base/blocks";
import { Kind, objectInSlot, slotCount } from "../base/handles";
import { addressOf } from "../base/pointers";
import { Surface } from "../display/surface";
import { Swapchain } from "./state";

/** Moves the swapchains of `surface`, if it has any, to a stand-in. Returns false for lack of memory. */
export function orphanSwapchains(surface: Surface): bool {
  if (!surface.swapchainCount) return true;
  const standIn = changetype<Surface>(allocateDeviceBlock(offsetof<Surface>()));
  if (!standIn) return false;
  standIn.isOrphan = true;
  standIn.swapchainCount = surface.swapchainCount;
  standIn.window = surface.window;
  standIn.window.surfaceCount++;
  standIn.window.revision++;
  for (let index: u32 = 1; index < slotCount; index++) {
    const swapchain = changetype<Swapchain>(objectInSlot(index));
    if (swapchain && swapchain.kind == Kind.VkSwapchainKHR && swapchain.surface == surface) swapchain.surface = standIn;
  }
  return true;
}

/** One of the surface's swapchains is destroyed. */
export function leaveSurface(surface: Surface): void {
  if (--surface.swapchainCount || !surface.isOrphan) return;
  surface.window.surfaceCount--;
  freeDeviceBlock(addressOf(surface), offsetof<Surface>());
}
