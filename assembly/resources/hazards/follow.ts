// Follows recorded commands and presents through the histories of presentable images.
import { none } from "../../base/pointers";
import { reportRace } from "../../base/report";
import { WHOLE_DEVICE } from "../../generated/build";
import { Command } from "../../generated/commands";
import { Rule } from "../../generated/rules";
import { Box, contains, isEmpty } from "../box";
import { CommandBuffer } from "../command_buffer";
import { Image } from "../image";
import { noteOwner } from "../ownership";
import { Action, Recorded } from "../records";
import { conflictOf, conflictOfTransition, reportHazard } from "./detect";
import { closeHistory, firstOpen, History, Mark, Part, splitAlong } from "./history";
import { addMark, currentDevice, currentQueue, isInScope, lastOrder } from "./queue_order";
import { Access, Dependency } from "./scopes";

/** Checks and remembers an access. Of several parts in conflict, one is reported. */
function followAccess(history: History, box: Box, access: Access, command: Command, isChecked: bool): void {
  splitAlong(history, box);
  for (let i: u32 = 0; i < history.partCount; i++) {
    const part = history.partAt(i);
    if (!contains(box, part.box)) continue;
    const earlier = isChecked ? conflictOf(part, access) : none<Mark>();
    if (earlier) {
      reportHazard(history, earlier, access, command);
      isChecked = false;
    }
    addMark(part, access, command);
  }
}

function applyDependency(part: Part, dependency: Dependency, lastInScope: u64): void {
  for (let slots = part.slots; slots; slots &= slots - 1) {
    const mark = part.markAt(ctz(slots));
    if (mark.order > lastInScope) continue;
    if (!isInScope(mark, currentQueue, dependency.sourceStages, dependency.sourceAccesses)) continue;
    mark.newStages |= dependency.targetStages;
    mark.newAccesses |= dependency.targetAccesses;
  }
}

function followTransition(history: History, record: Recorded, lastInScope: u64): void {
  let isChecked = !record.isUnchecked;
  for (let i: u32 = 0; i < history.partCount; i++) {
    const part = history.partAt(i);
    if (!contains(record.box, part.box)) continue;
    const earlier = isChecked ? conflictOfTransition(part, record.dependency, lastInScope) : none<Mark>();
    if (earlier) {
      reportHazard(history, earlier, Access.Transition, record.command);
      isChecked = false;
    }
    // As in the Khronos layer, other barriers of the command that cover the last write cover the transition too.
    const write = part.write;
    const stages = record.dependency.targetStages | (write ? write.newStages : 0);
    const accesses = record.dependency.targetAccesses | (write ? write.newAccesses : 0);
    const mark = addMark(part, Access.Transition, record.command);
    mark.newStages = stages;
    mark.newAccesses = accesses;
  }
}

/** A barrier on one image, or on all. */
function followBarrier(history: History, record: Recorded, lastInScope: u64): void {
  const box = record.imageHandle ? record.box : history.whole;
  splitAlong(history, box);
  if (record.access == Access.Transition) {
    followTransition(history, record, lastInScope);
    return;
  }
  for (let i: u32 = 0; i < history.partCount; i++) {
    if (contains(box, history.partAt(i).box)) applyDependency(history.partAt(i), record.dependency, lastInScope);
  }
}

/** The barriers of one command take effect together. */
function settle(history: History): void {
  for (let i: u32 = 0; i < history.partCount; i++) {
    const part = history.partAt(i);
    for (let slots = part.slots; slots; slots &= slots - 1) {
      const mark = part.markAt(ctz(slots));
      if (mark.newStages) mark.orderBefore(currentQueue, mark.newStages, mark.newAccesses);
      mark.newStages = mark.newAccesses = 0;
    }
  }
}

function followRecord(history: History, commandBuffer: CommandBuffer, index: u32): void {
  const record = commandBuffer.recordAt(index);
  if (record.action == Action.EventSignal) record.signalOrder = lastOrder;
  else if (record.action == Action.Barrier) {
    const lastInScope = record.eventDistance
      ? commandBuffer.recordAt(index - record.eventDistance).signalOrder
      : u64.MAX_VALUE;
    if (!record.imageHandle || record.imageHandle == history.image) followBarrier(history, record, lastInScope);
  } else if (record.imageHandle == history.image && record.access != Access.None && !isEmpty(record.box)) {
    if (record.racesSubpass) reportRace(Rule.SYNC_HAZARD_WRITE_RACING_WRITE_subpasses, history.image);
    followAccess(history, record.box, record.access, record.command, !record.isUnchecked);
  }
  if (record.endsBarriers) settle(history);
}

/** Follows a command buffer of the current batch. Images do not affect each other, so they are taken one at a time. */
export function followCommands(commandBuffer: CommandBuffer): void {
  for (let history = firstOpen; history; history = history.next) {
    if (history.device != currentDevice) continue;
    for (let i: u32 = 0; i < commandBuffer.recordCount; i++) followRecord(history, commandBuffer, i);
  }
}

/** The image is presented, after the waits that `notePresentWait` was told of. */
export function notePresent(image: Image, family: u32): void {
  if (!WHOLE_DEVICE) return;
  const history = image.history;
  if (image.isShared || !history.isOpen) return;
  noteOwner(image, family);
  // The history ends here, so the present itself need not be remembered.
  for (let i: u32 = 0; i < history.partCount; i++) {
    const earlier = conflictOf(history.partAt(i), Access.PresentWrite);
    if (!earlier) continue;
    reportHazard(history, earlier, Access.PresentWrite, Command.vkQueuePresentKHR);
    break;
  }
  closeHistory(history);
}
