// Tells the host what became of each present of an observed window.
import { Guest, resumeCall, suspendCall } from "../base/call";
import { writeExtent } from "../base/extent";
import { frameEnded } from "../base/host";
import { addressOf } from "../base/pointers";
import { nowNs } from "../base/time";
import { SC_FRAME_OUTCOME_SHOWN } from "../generated/constants";
import { Present, Scanout } from "./state";

/** Times are below 2^53, and a signed conversion is one instruction. */
function toNumber(value: u64): f64 {
  return <f64> <i64> value;
}

export function announceEnd(scanout: Scanout, present: Present, outcome: i32, tearLine: i32): void {
  const isShown = outcome == SC_FRAME_OUTCOME_SHOWN;
  scanout.damage.merge(present.damage);
  const event = scanout.event;
  event.serial = toNumber(present.serial);
  event.acquiredNs = toNumber(present.acquiredNs);
  event.submittedNs = toNumber(present.submittedNs);
  event.gpuNs = toNumber(present.gpuNs);
  event.presentedNs = toNumber(present.presentedNs);
  event.readyNs = toNumber(present.isReady ? present.readyNs : nowNs);
  event.endedNs = toNumber(isShown ? nowNs + scanout.latencyNs : nowNs);
  event.vblank = isShown ? toNumber(scanout.window.refresh.countAt(nowNs)) : -1;
  event.outcome = outcome;
  event.tearLine = tearLine;
  event.imageIndex = present.image.index;
  event.storage = <u32> addressOf(present.image);
  event.presentMode = present.mode;
  event.scaling = present.pool.scaling;
  event.preTransform = present.pool.preTransform;
  writeExtent(event.extent, present.pool.viewedExtent);
  const call = suspendCall(Guest.Callback);
  frameEnded(<u32> scanout.window.handle, addressOf(event));
  resumeCall(call);
}
