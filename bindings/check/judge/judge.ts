/** Decides what a run that has ended shows, be it a plain one or a cell's. docs/findings.md gives the reasons. */
import { VK_ERROR_SURFACE_LOST_KHR } from "../../core/generated/constants.ts";
import { describeMishap, type Ending } from "../../host/endings.ts";
import type { Finding, Remark } from "../cell.ts";
import { blame, keyOf, placeStop } from "../findings.ts";
import { remark } from "../ids.ts";
import type { Observation, Suspicion, Testimony } from "../observation.ts";
import type { Player } from "../supervise/player.ts";
import { nameSetback } from "../supervise/setbacks.ts";
import type { Supervisor } from "../supervise/supervisor.ts";
import { findUntested } from "./coverage.ts";
import { describeGivingUp, describeQuitting, judgeEnding } from "./ending.ts";

/** The rules against destroying a device or an instance whose objects are alive. */
const ORPHAN_RULE = /vkDestroyDevice-device-05137|vkDestroyInstance-instance-00629/;
const hasOrphans = (findings: readonly Finding[]): boolean => findings.some(({ id }) => ORPHAN_RULE.test(id));

/** What the way in which a run ended adds to what was found during it. */
interface EndReading extends Pick<Observation, "stop" | "suspicion" | "gaveUpAt"> {
  /** The key of the finding that ended the run. */
  readonly endedBy?: string;
  /** Why the program was free to end where it did. */
  readonly excuse?: Remark;
}

/** Counts by type in words, or nothing if there are none. */
export function describeLeaks(leaks: Ending["leaks"] = {}, findings: readonly Finding[] = []): string | undefined {
  // The core keeps a device or an instance that was destroyed before its objects.
  const isKept = (type: string): boolean => /^Vk(Instance|Device)$/.test(type) && hasOrphans(findings);
  const counts = Object.entries(leaks).filter(([type]) => !isKept(type)).map(([type, count]) => `${count} ${type}`);
  return counts.length ? `The program ended without destroying ${counts.join(", ")}.` : undefined;
}

/** Why the program could not go on, if that was for want of something here. */
function findGap(
  { witness: { setbacks, log }, settings }: Supervisor,
  { mishap, exitCode }: Ending,
): string | undefined {
  if (mishap?.cause === "gap") return describeMishap(mishap);
  if (log.frameCount || !setbacks.unmetRequest || mishap?.cause === "accident") return undefined;
  if (!mishap && !exitCode && !settings.policy.needsFrames) return undefined;
  return `The program gave up after ${setbacks.unmetRequest}, because it needs what swapchain-core lacks. ` +
    "docs/commands.md lists the layers, extensions and features that there are.";
}

/** The remark for a program that took a fatal fault as the end, if it did and may. */
function findExcuse({ witness, settings }: Supervisor, { mishap, leaks }: Ending): Remark | undefined {
  const { setbacks: { open }, recovery } = witness;
  if (!open?.isFatal || settings.requiresRecovery || mishap?.cause === "accident" || recovery.isOverdue) {
    return undefined;
  }
  const isClean = !mishap && !describeLeaks(leaks);
  return remark("ended-at-fault", `${isClean ? "ended cleanly" : "gave up"} after ${nameSetback(open)}`);
}

function findLeak({ witness }: Supervisor, leaks: Ending["leaks"] = {}): void {
  const findings = witness.findings.list();
  const message = describeLeaks(leaks, findings);
  const isReported = !leaks.VkInstance && hasOrphans(findings);
  if (message && !isReported) witness.find(blame("leak", message, String(Object.keys(leaks))));
}

function findMissingFrames({ witness }: Supervisor, { mishap }: Ending): void {
  // Reading the window uses the program's allocator, which an accident may have broken.
  if (mishap?.cause !== "accident" && witness.recovery.isOverdue) witness.findNoFrame();
  for (const stuck of witness.otherWindows.judge(witness.recovery.canSeeWindow)) witness.find(stuck);
}

/** For a program that ended with no error of its own. */
function readNormalEnd(supervisor: Supervisor, ending: Ending): EndReading {
  const { witness, closeRequest, settings } = supervisor;
  const { recovery, setbacks: { open, timeoutCount } } = witness;
  findMissingFrames(supervisor, ending);
  const isOwnChoice = !supervisor.isStopped && !closeRequest.allowsEnd && !recovery.isOverdue;
  if (isOwnChoice && open?.isFatal && settings.requiresRecovery) {
    return { endedBy: witness.find(describeGivingUp(witness)) };
  }
  findLeak(supervisor, ending.leaks);
  const resize = witness.freshResize;
  const verdict = open && !open.isAnswered ? describeGivingUp(witness) : resize && describeQuitting(resize);
  if (!isOwnChoice || !verdict) return {};
  const finding = witness.place(verdict);
  return { suspicion: { finding, turns: witness.triedFrameCount + timeoutCount } };
}

/** Adds the findings that only the end of a run can show. */
function readEnd(supervisor: Supervisor, ending: Ending): EndReading {
  const { witness, closeRequest, pendingMistake, settings: { policy } } = supervisor;
  const { log, now, setbacks: { open } } = witness;
  const gap = findGap(supervisor, ending);
  if (gap) return { stop: placeStop("not-served", gap, log, now()) };
  const excuse = supervisor.isStopped ? undefined : findExcuse(supervisor, ending);
  if (excuse) return { excuse };
  const verdict = judgeEnding(ending, witness);
  if (!verdict) return readNormalEnd(supervisor, ending);
  // A messenger that aborts at a mistake makes no second one.
  if (pendingMistake) return { endedBy: pendingMistake };
  // It printed its usage, missed a file, or wants more of the GPU than ours has: the test has not begun.
  const hasBegun = open || witness.windowSystems.size || witness.swapchains.latest;
  if (policy.needsFrames && !ending.mishap && !hasBegun) return {};
  const isAtClose = !ending.mishap && closeRequest.allowsEnd;
  if (isAtClose) {
    findMissingFrames(supervisor, ending);
    const suspicion: Suspicion = { finding: witness.place(verdict), exitCode: ending.exitCode };
    return { suspicion };
  }
  const endedBy = witness.find(verdict);
  // A program that bails out is not expected to tidy up, so it has no leak.
  findMissingFrames(supervisor, ending);
  const hasGivenUp = open?.result === VK_ERROR_SURFACE_LOST_KHR && ending.mishap?.cause !== "accident";
  return { endedBy, gaveUpAt: hasGivenUp ? open.command : undefined };
}

/** The findings that the run's policy holds against the program. */
function countFindings({ witness, settings: { policy } }: Supervisor, endedBy: string | undefined): Finding[] {
  return witness.findings.list().flatMap((finding) => {
    if (keyOf(finding) === endedBy) return { ...finding, endsRun: true };
    return policy.needsFrames || (finding.kind === "violation" && !witness.isExpected(finding.id)) ? finding : [];
  });
}

/** What a run through several scenarios has shown by the end of one of them. */
export function judgeLeg(supervisor: Supervisor): Testimony {
  const { log, findings, warnings, habits } = supervisor.witness;
  const remarks = [...findUntested(supervisor, false), ...habits.remarks];
  return { frames: log.frameCount, findings: findings.list(), warnings: warnings.list(), remarks };
}

/** What a run shows. `ending` does not count if the supervisor stopped it. */
export function judge(supervisor: Supervisor, ending: Ending): Observation {
  const { witness, isStopped, endedBy: stoppedFor, limitStop, player, silence, closeRequest, settings } = supervisor;
  const { endedBy, excuse, ...end }: EndReading = stoppedFor || limitStop
    ? { endedBy: stoppedFor, stop: limitStop }
    : readEnd(supervisor, isStopped ? {} : ending);
  const { exitCode } = end.suspicion ?? {};
  const atClose = exitCode ? [remark("exit-at-close", `exited with code ${exitCode} when a window was closed`)] : [];
  const remarksOf = (player: Player): Remark[] => {
    const run = { witness, player, silence, closeRequest, settings };
    const untested = end.stop && player.start.hasCome ? [] : findUntested(run, !!(endedBy ?? excuse));
    return [...excuse ? [excuse] : [], ...atClose, ...untested, ...witness.habits.remarks];
  };
  // What is done about a silence, a late recovery or a limit depends on the steps that are still to come.
  const isPlain = !witness.log.events.length && !silence.isOver && !closeRequest.wasPutOff && !end.stop;
  return {
    frames: witness.log.frameCount,
    findings: countFindings(supervisor, endedBy),
    warnings: witness.warnings.list(),
    remarks: remarksOf(player),
    ...end,
    mayHaveDeclined: !isStopped && !end.stop && !witness.swapchains.latest && ending.mishap?.cause !== "accident",
    understudyRemarks: isPlain ? supervisor.understudies.survivors.map((one) => one && remarksOf(one)) : [],
    wasHasty: silence.wasHasty,
    hasPaused: silence.hasPaused,
    wasClosed: closeRequest.allowsEnd,
    startFrame: player.start.frame,
    windowSystems: [...witness.windowSystems],
    formatChoice: witness.pictures.formatChoice,
    clues: witness.history && witness.clues,
    trace: witness.trace?.moments,
  };
}
