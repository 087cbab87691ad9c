// The rules on timeline semaphores.
import { target } from "../../base/call";
import { resolve } from "../../base/handles";
import { countOf, itemAt } from "../../base/list";
import { none, u64At } from "../../base/pointers";
import { reportFatal, reportRace, reportRefusable, reportUnreadable } from "../../base/report";
import { scopeDevice } from "../../device/device";
import { VK_SEMAPHORE_TYPE_TIMELINE } from "../../generated/constants";
import { Feature } from "../../generated/features";
import { Rule } from "../../generated/rules";
import {
  VkSemaphoreSignalInfo,
  VkSemaphoreTypeCreateInfo,
  VkSemaphoreWaitInfo,
  VkSubmitInfo,
} from "../../generated/structs";
import {
  isSecondForm,
  semaphoreAt,
  signaledAt,
  signalValueAt,
  valuesOf,
  waitCountOf,
  waitedAt,
  waitValueAt,
} from "../../queue/batch";
import { covers } from "../../queue/knowledge";
import { Queue } from "../../queue/queue";
import { Semaphore } from "../../queue/sync";
import { asTimeline, EarlyWait, firstPendingPoint, pointFor, Timeline, TimelinePoint } from "../../queue/timeline";
import { visitElement } from "../parameters";
import { trialSerial } from "./trial";

export function checkIsBinary(semaphore: Semaphore, rule: Rule): bool {
  if (asTimeline(semaphore)) reportFatal(rule, semaphore.handle);
  return !asTimeline(semaphore);
}

export function checkIsTimeline(handle: u64, rule: Rule): bool {
  const isTimeline = resolve<Semaphore>(handle).isTimeline;
  if (!isTimeline) reportFatal(rule, handle);
  return isTimeline;
}

export function checkSemaphoreType(type: VkSemaphoreTypeCreateInfo): void {
  if (type.semaphoreType != VK_SEMAPHORE_TYPE_TIMELINE) {
    if (type.initialValue) reportRefusable(Rule.VkSemaphoreTypeCreateInfo_semaphoreType_03279, type.initialValue);
  } else if (!scopeDevice().has(Feature.timelineSemaphore)) {
    reportRefusable(Rule.VkSemaphoreTypeCreateInfo_timelineSemaphore_03252, type.semaphoreType);
  }
}

function hasTimeline(semaphores: usize, count: u32): bool {
  for (let i: u32 = 0; i < count; i++) if (semaphoreAt(semaphores, i).isTimeline) return true;
  return false;
}

/** A VkSubmitInfo with a timeline needs a value for each semaphore on that side. Without them it cannot be read. */
export function checkTimelineValues(batch: usize): void {
  const info = changetype<VkSubmitInfo>(batch);
  const waits = hasTimeline(info.pWaitSemaphores, info.waitSemaphoreCount);
  const signals = hasTimeline(info.pSignalSemaphores, info.signalSemaphoreCount);
  if (!waits && !signals) return;
  const values = valuesOf(batch);
  if (!values) return reportUnreadable(Rule.VkSubmitInfo_pWaitSemaphores_03239, 0);
  const waitCount = values.pWaitSemaphoreValues ? values.waitSemaphoreValueCount : 0;
  const signalCount = values.pSignalSemaphoreValues ? values.signalSemaphoreValueCount : 0;
  if (waits && waitCount != info.waitSemaphoreCount) {
    reportUnreadable(Rule.VkSubmitInfo_pNext_03240, waitCount, info.waitSemaphoreCount);
  }
  if (signals && signalCount != info.signalSemaphoreCount) {
    reportUnreadable(Rule.VkSubmitInfo_pNext_03241, signalCount, info.signalSemaphoreCount);
  }
}

/** A lower signal that is held back by a wait which only `value` can end, and so would lower the value; or null. */
function signalReleasedBy(timeline: Timeline, value: u64): TimelinePoint {
  const waits = timeline.device.earlyWaits;
  for (let i: u32 = 0; i < countOf(waits); i++) {
    const wait = itemAt<EarlyWait>(waits, i);
    if (wait.semaphore != timeline.handle || wait.value <= timeline.knownValue) continue;
    const point = pointFor(timeline, wait.value);
    if (!point || point.value >= value || covers(target<Queue>().progress, wait.progress)) continue;
    if (covers(point.progress, wait.progress)) return point;
  }
  return none<TimelinePoint>();
}

/** A value must rise above all that the program knows, and differ from every signal that is on its way. */
export function tryValueSignal(batch: usize, index: u32, waitsEarly: bool): void {
  const timeline = asTimeline(signaledAt(batch, index));
  const value = signalValueAt(batch, index);
  firstPendingPoint(timeline);
  let floor = max(timeline.knownValue, timeline.trialSerial == trialSerial ? timeline.trialValue : 0);
  const point = pointFor(timeline, value);
  // A higher signal that this queue already follows is sure to come first.
  if (point && (point.value == value || covers(target<Queue>().progress, point.progress))) {
    floor = max(floor, point.value);
  }
  if (value <= floor) {
    const rule = isSecondForm() ? Rule.VkSubmitInfo2_semaphore_03882 : Rule.VkSubmitInfo_pSignalSemaphores_03242;
    reportRefusable(rule, timeline.handle, value, floor);
  }
  const lower = waitsEarly || waitCountOf(batch) ? none<TimelinePoint>() : signalReleasedBy(timeline, value);
  if (lower) {
    const rule = isSecondForm()
      ? Rule.VkSubmitInfo2_semaphore_03882_later
      : Rule.VkSubmitInfo_pSignalSemaphores_03242_later;
    reportRace(rule, timeline.handle, value, lower.value);
  }
  for (let i: u32 = 0; isSecondForm() && i < waitCountOf(batch); i++) {
    if (waitedAt(batch, i) != timeline || waitValueAt(batch, i) < value) continue;
    reportRefusable(Rule.VkSubmitInfo2_semaphore_03881, timeline.handle, value, waitValueAt(batch, i));
  }
  timeline.trialSerial = trialSerial;
  timeline.trialValue = max(floor, value);
}

export function checkHostSignal(info: VkSemaphoreSignalInfo): void {
  if (!checkIsTimeline(info.semaphore, Rule.VkSemaphoreSignalInfo_semaphore_03257)) return;
  const timeline = resolve<Timeline>(info.semaphore);
  const point = firstPendingPoint(timeline);
  if (info.value <= timeline.knownValue) {
    reportRefusable(Rule.VkSemaphoreSignalInfo_value_03258, info.value, timeline.knownValue);
  } else if (point && info.value >= point.value) {
    reportRefusable(Rule.VkSemaphoreSignalInfo_value_03259, info.value, point.value);
  }
}

export function checkHostWait(info: VkSemaphoreWaitInfo): void {
  for (let i: u32 = 0; visitElement(i, info.semaphoreCount); i++) {
    checkIsTimeline(u64At(info.pSemaphores, i), Rule.VkSemaphoreWaitInfo_pSemaphores_03256);
  }
}
