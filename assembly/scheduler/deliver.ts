// Delivers what queues have announced.
import { none } from "../base/pointers";
import { Device } from "../device/device";
import { runLane } from "../queue/lane";
import { firstReady, firstWoken, ReadyNotice, takeReady, takeWokenDevice } from "../queue/notices";
import { laneAt } from "../queue/queue";
import { forgetDrawing, hasDrawn } from "../resources/execute";
import { markReady } from "../swapchain/ready";
import { noteSharedImageWrites } from "../swapchain/scanout";
import { Present } from "../swapchain/state";

function hasNotices(): bool {
  return firstReady != none<ReadyNotice>() || hasDrawn;
}

function deliverNotices(): void {
  if (hasDrawn) {
    forgetDrawing();
    noteSharedImageWrites();
  }
  while (firstReady) markReady(changetype<Present>(takeReady()));
}

function runDevice(device: Device): void {
  // A queue's work lane has the lower bit, so its presents see what the work has just done.
  for (let busy = device.busyLanes; busy; busy &= busy - 1) {
    runLane(laneAt(device, ctz(busy)));
    if (hasNotices()) deliverNotices();
  }
}

/** Runs all that has become possible. Every command that may have signalled something ends with this. */
export function runWokenDevices(): void {
  if (hasNotices()) deliverNotices();
  while (firstWoken) runDevice(takeWokenDevice());
}
