/** Decides what a run that has ended shows. docs/verdicts.md gives the reasons. */
import { describeStep, type Step } from "../../scenarios/step.ts";
import { explainSilence } from "../supervise/causes.ts";
import type { Observation } from "../cell.ts";
import type { Ending } from "../../host/endings.ts";
import { describeGivingUp, judgeEnding } from "./ending.ts";
import { ownId, placeVerdict } from "../findings.ts";
import { FIXED_WINDOW_NOTE } from "../supervise/fixed_window.ts";
import { nameSetback } from "../supervise/setbacks.ts";
import type { Supervisor } from "../supervise/supervisor.ts";
import { seenExtent } from "../supervise/swapchain_history.ts";
import type { Witness } from "../supervise/witness.ts";

const DRAW_MORE = "let it draw more frames";
/** The rules against destroying a device or an instance whose objects are alive. */
const ORPHAN_RULE = /vkDestroyDevice-device-05137|vkDestroyInstance-instance-00629/;

/** Counts by type in words, or nothing if there are none. */
export function describeLeaks(leaks: Ending["leaks"] = {}): string | undefined {
  const counts = Object.entries(leaks).map(([type, count]) => `${count} ${type}`);
  return counts.length ? `The program ended without destroying ${counts.join(", ")}.` : undefined;
}

/** Why `step` never came, and what would bring it. */
function describeMissed(step: Step): string {
  const remedy = step.beforeCall ? `that waits for a call of ${step.beforeCall}, which did not come` : DRAW_MORE;
  return `ended with events that never happened, from "${describeStep(step)}" on (${remedy})`;
}

const hasNoFrame = ({ findings }: Witness): boolean => findings.list().some(({ kind }) => kind === "no-frame");

/** What a run that passes has left unjudged. */
function findGaps({ witness, timeline: { next } }: Supervisor): string[] {
  const { recovery, setbacks, swapchains, log, otherWindows, forcedCommands } = witness;
  if (witness.hasSkipped) return [FIXED_WINDOW_NOTE];
  const notes = otherWindows.notes;
  if (recovery.isElsewhere) {
    notes.push("presented only to a display or a further window, so its frames were not judged");
  }
  if (!log.frameCount) notes.push("presented no frame");
  if (next) notes.push(describeMissed(next));
  else if (!recovery.isComplete && log.events.length && !hasNoFrame(witness)) {
    notes.push(`ended too soon after the last event to be judged (${DRAW_MORE})`);
  }
  if (setbacks.isAllocationFaultUnmet) notes.push("made no allocation for the fault to hit");
  for (const name of new Set(forcedCommands)) notes.push(`made no call of ${name} that could get its forced result`);
  if (!recovery.isSizeUnknowable) return notes;
  if (recovery.isResized) {
    notes.push("size not judged: only a window library or scGetWindowState could tell it the size");
  } else if (swapchains.latest && recovery.isFarTooSmall(seenExtent(swapchains.latest))) {
    notes.push("drew a picture far smaller than its window, whose size it never asked for");
  }
  return notes;
}

/** Habits that break no rule, and that a player would still notice. */
function findHabits({ witness: { outOfSight, swapchains } }: Supervisor): string[] {
  const hoard = "kept its replaced swapchains long after their last frames, so its memory grows with each resize";
  return [...outOfSight.notes, ...swapchains.hoardedCount ? [hoard] : []];
}

/** The note for a program that took a fatal fault as the end, if it did and may. */
function findExcuse(
  { witness: { setbacks: { open }, recovery }, settings }: Supervisor,
  ending: Ending,
): string | undefined {
  if (!open?.isFatal || settings.requiresRecovery || ending.mishap?.cause === "accident" || recovery.isOverdue) {
    return undefined;
  }
  const isClean = !ending.mishap && !describeLeaks(ending.leaks);
  return `${isClean ? "ended cleanly" : "gave up"} after ${nameSetback(open)}`;
}

function findLeak({ witness }: Supervisor, leaks: Ending["leaks"] = {}): void {
  const message = describeLeaks(leaks);
  const isReported = !leaks.VkInstance && witness.findings.list().some(({ id }) => ORPHAN_RULE.test(id));
  if (!message || isReported) return;
  witness.find({ kind: "leak", id: ownId("leak"), signature: `${ownId("leak")} ${Object.keys(leaks)}`, message });
}

/** Whether a program that used to draw has shown nothing since an event, although its window can be seen. */
function hasStoppedDrawing({ recovery, log }: Witness): boolean {
  return log.frameCount > 0 && log.events.length > 0 && !recovery.isComplete && !recovery.isOutOfSight;
}

/** Adds the findings that only the end of a run can show. */
function judgeEnd(supervisor: Supervisor, ending: Ending): Pick<Observation, "endedBy" | "suspicion"> {
  const { witness, closeRequest, settings } = supervisor;
  const { recovery, setbacks: { open, timeoutCount } } = witness;
  const verdict = judgeEnding(ending, witness);
  // A messenger that aborts at a mistake makes no second one.
  if (verdict && supervisor.pendingMistake) return { endedBy: supervisor.pendingMistake };
  const endedBy = verdict && witness.find(verdict);
  // Reading the window uses the program's allocator, which an accident may have broken.
  if (ending.mishap?.cause !== "accident" && recovery.isOverdue) witness.findNoFrame();
  else if (closeRequest.isForIdleness && hasStoppedDrawing(witness)) witness.find(explainSilence(witness));
  for (const stuck of witness.otherWindows.judge(recovery.canSeeWindow)) witness.find(stuck);
  // A program that bails out is not expected to tidy up.
  if (endedBy) return { endedBy };
  const isOwnChoice = !supervisor.isStopped && closeRequest.madeAtFrame === undefined && !recovery.isOverdue;
  if (isOwnChoice && open?.isFatal && settings.requiresRecovery) {
    return { endedBy: witness.find(describeGivingUp(witness)) };
  }
  findLeak(supervisor, ending.leaks);
  if (!isOwnChoice || !open || open.isAnswered) return {};
  const finding = placeVerdict(describeGivingUp(witness), witness.log, witness.now());
  return { suspicion: { finding, turns: witness.triedFrameCount + timeoutCount } };
}

/** What a run shows. `ending` does not count if the supervisor stopped it. */
export function judge(supervisor: Supervisor, ending: Ending): Observation {
  const { witness, log: { frameCount: frames }, isStopped, endedBy } = supervisor;
  const excuse = isStopped ? undefined : findExcuse(supervisor, ending);
  const end = endedBy || excuse ? { endedBy } : judgeEnd(supervisor, isStopped ? {} : ending);
  const findings = witness.findings.list();
  const gaps = end.endedBy ? [] : excuse ? [excuse] : findGaps(supervisor);
  return {
    frames,
    findings,
    warnings: witness.warnings.list(),
    notes: [...gaps, ...findHabits(supervisor)],
    ...end,
    unmetRequest: frames ? undefined : witness.setbacks.unmetRequest,
    trace: witness.trace?.moments,
  };
}
