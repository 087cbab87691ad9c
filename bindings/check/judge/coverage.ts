/** Says what a run has left untested, and whether that is for want of a chance or because it cannot happen. */
import { openWindows } from "../../api/window.ts";
import { describeStep, type Step } from "../../scenarios/step.ts";
import type { Remark } from "../cell.ts";
import { asAside, ownId, remark } from "../ids.ts";
import type { Supervisor } from "../supervise/supervisor.ts";
import { seenExtent } from "../supervise/swapchain_history.ts";

/** A run, with its own player or an understudy. */
type Run = Pick<Supervisor, "witness" | "player" | "silence" | "closeRequest" | "settings">;

const DRAW_MORE = "let it draw more frames";

const MISSED_FIRST_EVENT = remark("event-missed", `ended before the scenario's first event (${DRAW_MORE})`);

function describeNeverDrawing({ witness: { log }, silence }: Run): Remark {
  const printed = log.output.lines.at(-1);
  const advice = silence.isOver
    ? "if it was still loading or waiting for its user, see --start-at-output and scenario files"
    : "check its arguments, its --dir and its --env";
  return remark("never-drew", `presented no frame (${advice})${printed ? `; it last printed: ${printed}` : ""}`);
}

/** Why `step` never came, and what would bring it. */
function describeMissed(step: Step, { witness: { recovery }, closeRequest, player }: Run): Remark {
  if (!player.playedCount && !step.beforeCall) return MISSED_FIRST_EVENT;
  const missed = `ended with events that never happened, from "${describeStep(step)}" on`;
  if (!step.beforeCall) return remark("event-missed", `${missed} (${DRAW_MORE})`);
  const hadItsChance = recovery.isComplete || closeRequest.madeAtFrame !== undefined;
  const message = `${missed} (that waits for a call of ${step.beforeCall}, which did not come)`;
  return remark(hadItsChance ? "call-never-made" : "event-missed", message);
}

/** Whether the scenario's events happened, and the program had the time to answer them. */
function coverEvents(run: Run): Remark[] {
  const { witness: { recovery, setbacks, forcedCommands }, player, silence } = run;
  // Few programs have exclusive full screen, so among other events its loss is not missed.
  const obstacles = [...player.obstacles.values()].filter(({ cause }) =>
    !player.playedCount || cause !== "not-exclusive"
  )
    .map(({ reason }) => remark("cannot-happen", reason));
  const remarks = player.playedCount ? obstacles.map(asAside) : obstacles;
  // Many programs leave full screen as they end.
  const hasRecovered = recovery.isComplete || recovery.isOwnDoing;
  if (player.next) remarks.push(describeMissed(player.next, run));
  else if (player.playedCount && !player.hasClosed && !hasRecovered && !recovery.isOutOfSight && !silence.isOver) {
    remarks.push(remark("ended-too-soon", `ended too soon after the last event to be judged (${DRAW_MORE})`));
  }
  if (setbacks.isAllocationFaultUnmet) {
    remarks.push(remark("call-never-made", "made no allocation for the fault to hit"));
  }
  for (const name of new Set(forcedCommands)) {
    remarks.push(remark("call-never-made", `made no call of ${name} that could get its forced result`));
  }
  return remarks;
}

/** Whether its frames could be held against its window. */
function coverFrames({ witness: { window, recovery, swapchains, otherWindows }, player }: Run): Remark[] {
  if (recovery.isElsewhere) {
    const one = openWindows(window.core).some(({ platform }) => platform.name === "display")
      ? remark("cannot-happen", "presented only to a display, which has no window for events to happen to")
      : remark("further-window", 'presented only to a further window (a scenario file can name that with "window")');
    return [player.playedCount && !otherWindows.count ? one : asAside(one), ...otherWindows.remarks];
  }
  const { remarks } = otherWindows;
  if (!recovery.isSizeUnknowable) return remarks;
  if (recovery.isResized) {
    const one = remark(
      "size-unknowable",
      "size not judged: only a window library or scGetWindowState could tell it the size",
    );
    return [...remarks, player.playedCount > recovery.resizeCount ? asAside(one) : one];
  }
  if (!swapchains.latest || !recovery.isFarTooSmall(seenExtent(swapchains.latest))) return remarks;
  return [
    ...remarks,
    remark("size-never-asked", "drew a picture far smaller than its window, whose size it never asked for"),
  ];
}

/** `hasEndedEarly` says that a finding, or a fault that a program may take as the end, ended the run. */
export function findUntested(run: Run, hasEndedEarly: boolean): Remark[] {
  const { witness, player, silence, settings: { policy } } = run;
  const hasFrames = witness.log.frameCount > 0;
  if (!player.start.hasCome) {
    return [remark("never-started", `never got to ${player.start.description}, where its test was to start`)];
  }
  // What an event did to it is a result, even if the rest of the scenario is then out of reach.
  if (hasEndedEarly && player.playedCount && (witness.swapchains.latest || witness.setbacks.open)) return [];
  const isStuck = player.playedCount > 0 && witness.findings.list().some(({ kind }) => kind === "no-frame");
  const owesFrames = policy.needsFrames || hasEndedEarly || (silence.isOver && witness.hasNewSurface);
  if (!hasFrames && owesFrames && !(isStuck && witness.triedFrameCount)) return [describeNeverDrawing(run)];
  if (hasEndedEarly) return player.next ? [MISSED_FIRST_EVENT] : [];
  const quiet = silence.isUnexplained ? [remark("went-quiet", "went on handling events, and drew no more")] : [];
  if (!policy.needsFrames) return quiet;
  const events = coverEvents(run);
  const tooSoon = ownId("ended-too-soon");
  return [
    ...isStuck ? events.filter(({ id }) => id !== tooSoon).map(asAside) : events,
    ...coverFrames(run),
    ...quiet,
  ];
}
