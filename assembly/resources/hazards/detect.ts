// Finds the earlier access that a new one is not ordered after, and reports it.
import { none, pair } from "../../base/pointers";
import { reportRace } from "../../base/report";
import { Command } from "../../generated/commands";
import { Rule } from "../../generated/rules";
import { History, Mark, Part } from "./history";
import { currentQueue, isByEngine, isInScope } from "./queue_order";
import { Access, Dependency, isWrite, Stage, stageOf } from "./scopes";

/**
 * Attachment accesses on one queue happen in rasterisation order, and need no barrier between them. Two shaders are
 * given the benefit of the doubt, since each may touch pixels that the other does not.
 */
function needsNoBarrier(earlier: Mark, access: Access): bool {
  const stage = stageOf(access);
  const isExempt = stage & (Stage.Color | Stage.Compute | Stage.Fragment) && earlier.stage == stage;
  return isExempt && earlier.queue == currentQueue;
}

/** A read needs the last write to be visible to it, or to follow another read of that write. */
function conflictOfRead(part: Part, access: Access): Mark {
  const write = part.write;
  if (!write || write.accessesOn(currentQueue) >> access & 1 || needsNoBarrier(write, access)) return none<Mark>();
  for (let slots = part.readSlots; slots; slots &= slots - 1) {
    const read = part.markAt(ctz(slots));
    if (read.stagesOn(currentQueue) & stageOf(access) || needsNoBarrier(read, access)) return none<Mark>();
  }
  return write;
}

/** A write needs to follow every read. Those followed the last write, which matters only where there are none. */
function conflictOfWrite(part: Part, access: Access): Mark {
  for (let slots = part.readSlots; slots; slots &= slots - 1) {
    const read = part.markAt(ctz(slots));
    if (!(read.stagesOn(currentQueue) & stageOf(access)) && !needsNoBarrier(read, access)) return read;
  }
  const write = part.write;
  if (part.readSlots || !write || needsNoBarrier(write, access)) return none<Mark>();
  return write.accessesOn(currentQueue) >> access & 1 ? none<Mark>() : write;
}

export function conflictOf(part: Part, access: Access): Mark {
  return isWrite(access) ? conflictOfWrite(part, access) : conflictOfRead(part, access);
}

/** A layout transition is a write that follows its barrier's first scopes, up to the access numbered `lastInScope`. */
export function conflictOfTransition(part: Part, dependency: Dependency, lastInScope: u64): Mark {
  const stages = dependency.sourceStages | Stage.Top;
  for (let slots = part.readSlots ? part.readSlots : part.slots; slots; slots &= slots - 1) {
    const mark = part.markAt(ctz(slots));
    // Transitions on one queue happen in submission order.
    if (mark.access == Access.Transition && mark.queue == currentQueue) continue;
    if (mark.order > lastInScope || !isInScope(mark, currentQueue, stages, dependency.sourceAccesses)) return mark;
  }
  return none<Mark>();
}

function ruleOf(earlier: Mark, access: Access): Rule {
  const followsWrite = isWrite(earlier.access);
  // Only a wrong layout lets a read be the last access before a present, so that has no rule of its own.
  if (access == Access.PresentWrite) return Rule.SYNC_HAZARD_PRESENT_AFTER_WRITE;
  if (earlier.knownTo >> currentQueue & 1) {
    if (!isWrite(access)) return Rule.SYNC_HAZARD_READ_AFTER_WRITE;
    return followsWrite ? Rule.SYNC_HAZARD_WRITE_AFTER_WRITE : Rule.SYNC_HAZARD_WRITE_AFTER_READ;
  }
  if (!isWrite(access)) return Rule.SYNC_HAZARD_READ_RACING_WRITE;
  return followsWrite ? Rule.SYNC_HAZARD_WRITE_RACING_WRITE : Rule.SYNC_HAZARD_WRITE_RACING_READ;
}

/** The first limit holds 8 bits of access and 24 of command, for the new access and then for the earlier one. */
export function reportHazard(history: History, earlier: Mark, access: Access, command: Command): void {
  const accesses = pair(command << 8 | access, earlier.command << 8 | earlier.access);
  if (!isByEngine(earlier)) reportRace(ruleOf(earlier, access), history.image, accesses);
  // Not to wait for the acquire at all is another rule's mistake, and a present need not wait for the engine.
  else if (earlier.knownTo >> currentQueue & 1 && access != Access.PresentWrite) {
    reportRace(Rule.SYNC_HAZARD_WRITE_AFTER_READ_acquire, history.image, accesses, history.acquireStageMask);
  }
}
