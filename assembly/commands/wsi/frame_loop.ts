// The frame loop of `simulate`. It calls the exported commands, so each frame is checked like any program's.
import { REFUSED } from "../../base/call";
import { addressOf } from "../../base/pointers";
import {
  SC_WAIT_REASON_ACQUIRE,
  SC_WAIT_REASON_FENCE,
  SC_WAIT_REASON_LIMITER,
  SC_WAIT_REASON_PRESENT,
  SC_WAIT_REASON_PRESENT_WAIT,
  VK_SUCCESS,
} from "../../generated/constants";
import { ScFrameLoop } from "../../generated/structs";
import { checkScRunFrames } from "../../rules/generated/implicit";
import { vkAcquireNextImageKHR } from "./acquire";
import { vkQueuePresentKHR } from "./present";
import { vkWaitForPresentKHR } from "./present_wait";
import { vkQueueSubmit } from "../sync/queue";
import { scAdvance, scGetTime, scSetGpuTime } from "./simulation";
import { vkResetFences, vkWaitForFences } from "../sync/sync";

// The lengths of the arrays in `ScFrameLoop`.
const MAX_FRAMES_IN_FLIGHT: u32 = 16;
const MAX_FRAMES: u32 = 128;
const MAX_WAITS: u32 = 640;

const ENDLESS: u64 = 0xffffffffffffffff;

/** Logs the time since `startNs` as a wait, if any has passed. */
function noteWait(loop: ScFrameLoop, reason: i32, startNs: f64): void {
  const endNs = scGetTime();
  const count = loop.waitCount;
  if (endNs <= startNs || count >= MAX_WAITS) return;
  const entry = loop.waits + count * 24;
  store<f64>(entry, <f64> reason);
  store<f64>(entry, startNs, 8);
  store<f64>(entry, endNs, 16);
  loop.waitCount = count + 1;
}

/** Lets time pass until `endNs`, unless that is past. */
function advanceUntil(endNs: f64): i32 {
  return endNs > scGetTime() ? scAdvance(endNs - scGetTime()) : VK_SUCCESS;
}

/** Starts are counted from an origin, so that they do not drift. A late frame moves it, so that none catches up. */
function waitForLimiter(loop: ScFrameLoop): i32 {
  const beforeNs = scGetTime();
  const startNs = loop.limiterOriginNs + floor(loop.limiterFrames * 1e9 / loop.limitFps + 0.5);
  if (startNs < beforeNs) {
    loop.limiterOriginNs = beforeNs;
    loop.limiterFrames = 0;
  }
  loop.limiterFrames += 1;
  const result = advanceUntil(startNs);
  noteWait(loop, SC_WAIT_REASON_LIMITER, beforeNs);
  return result;
}

/** Returns the results of its commands, or-ed together. Every error is negative, so none is lost. */
function runFrame(loop: ScFrameLoop, slot: u32, pCosts: usize): i32 {
  const device = loop.device;
  const frame = loop.presentId;
  const pFence = loop.fences + slot * 8;

  let startNs = scGetTime();
  let results = vkWaitForFences(device, 1, pFence, 1, ENDLESS);
  // A loop that cannot even begin a frame is left as it was.
  if (results < 0) return results;
  loop.presentId = frame + 1;
  results |= vkResetFences(device, 1, pFence);
  noteWait(loop, SC_WAIT_REASON_FENCE, startNs);
  if (loop.presentWaitFrames && frame >= loop.presentWaitFrames) {
    startNs = scGetTime();
    results |= vkWaitForPresentKHR(device, loop.swapchain, frame + 1 - loop.presentWaitFrames, ENDLESS);
    noteWait(loop, SC_WAIT_REASON_PRESENT_WAIT, startNs);
  }
  if (loop.limitFps > 0) results |= waitForLimiter(loop);

  const cpuNs = load<f64>(pCosts);
  const untilSubmitNs = max(cpuNs - loop.submitAheadNs, 0);
  if (!loop.acquiresFirst) results |= scAdvance(untilSubmitNs);
  startNs = scGetTime();
  const pImageIndex = addressOf(loop) + offsetof<ScFrameLoop>("imageIndex");
  results |= vkAcquireNextImageKHR(
    device,
    loop.swapchain,
    ENDLESS,
    load<u64>(loop.semaphores + slot * 8),
    0,
    pImageIndex,
  );
  noteWait(loop, SC_WAIT_REASON_ACQUIRE, startNs);
  if (loop.acquiresFirst) results |= scAdvance(untilSubmitNs);
  results |= scSetGpuTime(load<f64>(pCosts, 8));
  results |= vkQueueSubmit(loop.queue, 1, load<u32>(loop.submitInfos + slot * 4), load<u64>(pFence));
  results |= advanceUntil(scGetTime() + (cpuNs - untilSubmitNs));

  startNs = scGetTime();
  results |= vkQueuePresentKHR(loop.queue, loop.presentInfo) | advanceUntil(startNs + load<f64>(pCosts, 16));
  noteWait(loop, SC_WAIT_REASON_PRESENT, startNs);
  return results;
}

/** Runs `frameCount` frames, or up to the first in which a command fails. */
export function scRunFrames(pLoop: usize): i32 {
  if (!checkScRunFrames(pLoop)) return REFUSED;
  const loop = changetype<ScFrameLoop>(pLoop);
  const slotCount = min(max(loop.framesInFlight, 1), MAX_FRAMES_IN_FLIGHT);
  let slot = <u32> loop.presentId % slotCount;
  for (let frame: u32 = 0; frame < min(loop.frameCount, MAX_FRAMES); frame++) {
    if (runFrame(loop, slot, loop.costsNs + frame * 24) < 0) return REFUSED;
    if (++slot == slotCount) slot = 0;
  }
  return VK_SUCCESS;
}
