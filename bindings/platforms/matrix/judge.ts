/** Decides whether a run that has ended passes. docs/scenarios.md gives the reasons. */
import { describeStep, type Step } from "../scenario/timeline.ts";
import type { CellFailure, Ending, Observation } from "./cell.ts";
import type { Supervisor } from "./supervisor.ts";

/** Counts by type in words, or nothing if there are none. */
export function describeLeaks(leaks: Ending["leaks"] = {}): string | undefined {
  const counts = Object.entries(leaks).map(([type, count]) => `${count} ${type}`);
  return counts.length ? `The program ended without destroying ${counts.join(", ")}.` : undefined;
}

function findFailure(supervisor: Supervisor, { crash, exitCode, leaks }: Ending): CellFailure | undefined {
  const { recovery, lastError } = supervisor;
  const cause = lastError ? ` Before that, ${lastError.description}.` : "";
  if (crash !== undefined) return supervisor.describeFailure("crash", crash);
  if (exitCode && !lastError?.isFatal) {
    return supervisor.describeFailure("exit", `The program exited with code ${exitCode}.${cause}`);
  }
  if (recovery.isOverdue) return supervisor.describeFailure("no-frame", recovery.describe() + cause);
  const leaked = describeLeaks(leaks);
  return leaked ? supervisor.describeFailure("leak", leaked) : undefined;
}

const DRAW_MORE = "let it draw more frames";

/** Why `step` never came, and what would bring it. */
function describeMissed(step: Step): string {
  const remedy = step.beforeCall ? `that waits for a call of ${step.beforeCall}, which did not come` : DRAW_MORE;
  return `ended with events that never happened, from "${describeStep(step)}" on (${remedy})`;
}

function findNotes(supervisor: Supervisor): string[] {
  const { recovery, timeline: { next }, lastError, log } = supervisor;
  if (lastError?.isFatal) return [`ended cleanly after ${lastError.description.replace(/ at .*/, "")}`];
  const notes = [];
  if (!log.frameCount) notes.push("presented no frame");
  if (next) notes.push(describeMissed(next));
  else if (!recovery.isComplete && log.events.length) {
    notes.push(`ended too soon after the last event to be judged (${DRAW_MORE})`);
  }
  if (supervisor.isAllocationFaultUnmet) notes.push("made no allocation for the fault to hit");
  if (recovery.isSizeUnknowable) notes.push("size not judged: only scGetWindowState could tell it the window's");
  return notes;
}

/** What a run shows. `ending` does not count if the supervisor stopped it. */
export function judge(supervisor: Supervisor, ending: Ending): Observation {
  const { lastError, log: { frameCount: frames }, isStopped } = supervisor;
  const failure = supervisor.failure ?? findFailure(supervisor, isStopped ? {} : ending);
  const unmetRequest = frames ? undefined : supervisor.unmetRequest;
  if (failure) return { frames, failure, notes: [], unmetRequest };
  const notes = findNotes(supervisor);
  if (isStopped || !lastError || lastError.isFatal || lastError.isAnswered) return { frames, notes, unmetRequest };
  const message = `The program gave up, with frames still to draw, after ${lastError.description}.`;
  return { frames, notes, unmetRequest, suspicion: supervisor.describeFailure("no-frame", message) };
}
