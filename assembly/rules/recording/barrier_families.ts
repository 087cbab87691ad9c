// The rules on the queue families that a barrier names.
import { command, isEnabled, isStopped, target } from "../../base/call";
import { reportSurvivable } from "../../base/report";
import { QUEUE_FAMILY_COUNT } from "../../device/capabilities";
import { scopeDevice } from "../../device/device";
import { WHOLE_DEVICE } from "../../generated/build";
import { Command } from "../../generated/commands";
import {
  VK_PIPELINE_STAGE_HOST_BIT,
  VK_QUEUE_FAMILY_EXTERNAL,
  VK_QUEUE_FAMILY_FOREIGN_EXT,
  VK_QUEUE_FAMILY_IGNORED,
} from "../../generated/constants";
import { KHR_external_memory, VERSION_1_1 } from "../../generated/extensions";
import { Feature } from "../../generated/features";
import { Rule } from "../../generated/rules";
import { CommandBuffer } from "../../resources/command_buffer";

/** Whether the call's barriers are those of synchronization2. */
export function isSecondKind(): bool {
  return WHOLE_DEVICE && (command == Command.vkCmdPipelineBarrier2 || command == Command.vkCmdWaitEvents2);
}

/** Whether a resource can be handed to or from `family`. */
export function isOwner(family: u32): bool {
  return family < QUEUE_FAMILY_COUNT || family == VK_QUEUE_FAMILY_EXTERNAL || family == VK_QUEUE_FAMILY_FOREIGN_EXT;
}

/** Whether the masks on the side of `family` count for the command buffer: in a transfer, only its own half does. */
export function isOwnHalf(family: u32, otherFamily: u32): bool {
  return family == otherFamily || family == target<CommandBuffer>().pool.family;
}

/** In the order of `familyRules` in the bindings. A rule on a destination is numbered after that on the source. */
const enum FamilyRule {
  External = 0,
  Foreign = 2,
  HostStage = 4,
  /** These three are only for barriers of the older kind. */
  NoneIgnored,
  Concurrent,
}

function familyRule(isImage: bool, place: FamilyRule): Rule {
  if (isSecondKind()) {
    return place + (isImage ? Rule.VkImageMemoryBarrier2_None_09097 : Rule.VkBufferMemoryBarrier2_None_09097);
  }
  return place + (isImage ? Rule.VkImageMemoryBarrier_None_09097 : Rule.VkBufferMemoryBarrier_None_09097);
}

function checkIsEnabled(family: u32, firstRule: Rule): void {
  if (family == VK_QUEUE_FAMILY_EXTERNAL && !isEnabled(VERSION_1_1 << 8 | KHR_external_memory)) {
    reportSurvivable(firstRule + FamilyRule.External, family);
  }
  // Its extension is not on offer.
  if (family == VK_QUEUE_FAMILY_FOREIGN_EXT) reportSurvivable(firstRule + FamilyRule.Foreign, family);
}

function isIgnoredOrExternal(family: u32): bool {
  return family == VK_QUEUE_FAMILY_IGNORED || family == VK_QUEUE_FAMILY_EXTERNAL;
}

/** The three rules overlap, so the first that is broken stands for all. */
function checkConcurrent(isImage: bool, source: u32, destination: u32): void {
  if (!isIgnoredOrExternal(source)) reportSurvivable(familyRule(isImage, FamilyRule.Concurrent), source);
  else if (!isIgnoredOrExternal(destination)) {
    reportSurvivable(familyRule(isImage, FamilyRule.Concurrent) + 1, destination);
  } else if (source == destination && source != VK_QUEUE_FAMILY_IGNORED) {
    reportSurvivable(familyRule(isImage, FamilyRule.NoneIgnored), source);
  }
}

/** `stages` holds both masks. Returns false if the barrier can be no transfer, and a messenger has stopped the call. */
export function checkFamilies(isImage: bool, isConcurrent: bool, source: u32, destination: u32, stages: u64): bool {
  if ((source & destination) == VK_QUEUE_FAMILY_IGNORED) return true;
  checkIsEnabled(source, familyRule(isImage, 0));
  checkIsEnabled(destination, familyRule(isImage, 0) + 1);
  if (isConcurrent && !isSecondKind() && !scopeDevice().has(Feature.synchronization2)) {
    checkConcurrent(isImage, source, destination);
  }
  if (source == destination) return true;
  if (command == Command.vkCmdWaitEvents) {
    reportSurvivable(Rule.vkCmdWaitEvents_srcQueueFamilyIndex_02803, source, destination);
  } else if ((stages | stages >> 32) & VK_PIPELINE_STAGE_HOST_BIT) {
    reportSurvivable(familyRule(isImage, FamilyRule.HostStage), source, destination);
  } else return true;
  return !isStopped();
}
