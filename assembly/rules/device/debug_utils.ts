// The rules on VK_EXT_debug_utils.
import { scope } from "../../base/call";
import { findAny, Kind } from "../../base/handles";
import { VkObject } from "../../base/object";
import { objectTypeOf } from "../../base/object_types";
import { reportFatal } from "../../base/report";
import { VK_OBJECT_TYPE_UNKNOWN } from "../../generated/constants";
import { Rule } from "../../generated/rules";
import { VkDebugUtilsObjectNameInfoEXT, VkDebugUtilsObjectTagInfoEXT } from "../../generated/structs";
import { Queue } from "../../queue/queue";

/** The rules for an instance-level, a physical-device-level and a device-level object are numbered from `parentRule`. */
function checkSubject(type: i32, handle: u64, handleRule: Rule, parentRule: Rule): void {
  const object = changetype<VkObject>(findAny(handle));
  if (!object || (type && type != objectTypeOf(handle))) reportFatal(handleRule, handle);
  else if (
    type && (object.homeDevice ? object.homeDevice != scope.homeDevice : object.homeInstance != scope.homeInstance)
  ) {
    const kind = object.kind;
    const isPhysical = kind == Kind.VkPhysicalDevice || kind == Kind.VkDisplayKHR || kind == Kind.VkDisplayModeKHR;
    reportFatal(parentRule + (object.homeDevice ? 2 : i32(isPhysical)), handle);
  }
}

export function checkSetDebugUtilsObjectName(info: VkDebugUtilsObjectNameInfoEXT): void {
  if (info.objectType == VK_OBJECT_TYPE_UNKNOWN) reportFatal(Rule.vkSetDebugUtilsObjectNameEXT_pNameInfo_02587, 0);
  if (info.objectHandle) {
    checkSubject(
      info.objectType,
      info.objectHandle,
      Rule.VkDebugUtilsObjectNameInfoEXT_objectType_02590,
      Rule.vkSetDebugUtilsObjectNameEXT_pNameInfo_07872,
    );
  } else reportFatal(Rule.vkSetDebugUtilsObjectNameEXT_pNameInfo_02588, 0);
}

export function checkSetDebugUtilsObjectTag(pTagInfo: usize): void {
  const info = changetype<VkDebugUtilsObjectTagInfoEXT>(pTagInfo);
  if (info.objectType == VK_OBJECT_TYPE_UNKNOWN) reportFatal(Rule.VkDebugUtilsObjectTagInfoEXT_objectType_01908, 0);
  checkSubject(
    info.objectType,
    info.objectHandle,
    Rule.VkDebugUtilsObjectTagInfoEXT_objectHandle_01910,
    Rule.vkSetDebugUtilsObjectTagEXT_pNameInfo_07875,
  );
}

export function checkOpenLabel(queue: Queue): void {
  if (!queue.ownLabelCount) reportFatal(Rule.vkQueueEndDebugUtilsLabelEXT_None_01911, queue.handle);
}
