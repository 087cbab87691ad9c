// The messengers of VK_EXT_debug_utils and the callbacks of VK_EXT_debug_report: who hears a report.
import { Command } from "../generated/commands";
import {
  VK_DEBUG_REPORT_ERROR_BIT_EXT,
  VK_DEBUG_REPORT_WARNING_BIT_EXT,
  VK_DEBUG_UTILS_MESSAGE_SEVERITY_ERROR_BIT_EXT,
  VK_DEBUG_UTILS_MESSAGE_SEVERITY_WARNING_BIT_EXT,
  VK_DEBUG_UTILS_MESSAGE_TYPE_VALIDATION_BIT_EXT,
} from "../generated/constants";
import { VkDebugReportCallbackCreateInfoEXT, VkDebugUtilsMessengerCreateInfoEXT } from "../generated/structs";
import { command } from "./call";
import { noteReportCallback } from "./host";
import { VkObject } from "./object";
import { addressOf, none, paddedSize } from "./pointers";

@unmanaged
export class Listener {
  next: Listener;
  severities: u32;
  types: u32;
  callback: usize;
  userData: usize;
  /** What a report callback asked for. */
  reportFlags: u32;
  isReportCallback: bool;

  listen(info: VkDebugUtilsMessengerCreateInfoEXT): void {
    this.severities = info.messageSeverity;
    this.types = info.messageType;
    this.callback = info.pfnUserCallback;
    this.userData = info.pUserData;
  }

  listenToReports(info: VkDebugReportCallbackCreateInfoEXT): void {
    this.isReportCallback = true;
    this.reportFlags = info.flags;
    if (info.flags & VK_DEBUG_REPORT_ERROR_BIT_EXT) this.severities |= VK_DEBUG_UTILS_MESSAGE_SEVERITY_ERROR_BIT_EXT;
    if (info.flags & VK_DEBUG_REPORT_WARNING_BIT_EXT) {
      this.severities |= VK_DEBUG_UTILS_MESSAGE_SEVERITY_WARNING_BIT_EXT;
    }
    this.types = VK_DEBUG_UTILS_MESSAGE_TYPE_VALIDATION_BIT_EXT;
    this.callback = info.pfnCallback;
    this.userData = info.pUserData;
    noteReportCallback(info.pfnCallback);
  }

  accepts(severity: u32, types: u32): bool {
    return (this.severities & severity) != 0 && (this.types & types) != 0;
  }
}

/** The part of an instance that reports need. */
@unmanaged
export class Audience extends VkObject {
  firstListener: Listener;
  /** Hears the reports of vkDestroyInstance. Its callback is 0 if the create info chained no messenger. */
  ownListener: Listener;
}

// Followed by its Listener.
@unmanaged
export class Messenger extends VkObject {
  @inline
  get listener(): Listener {
    return changetype<Listener>(addressOf(this) + paddedSize<Messenger>());
  }
}

/** Hears the reports of the vkCreateInstance in progress. */
let creationListener: Listener = changetype<Listener>(0);

export function setCreationListener(listener: Listener): void {
  creationListener = listener;
}

/** The listeners for a call on `scope`, which may be null. */
export function firstListener(scope: VkObject): Listener {
  if (command == Command.vkCreateInstance) return creationListener;
  const instance = changetype<Audience>(scope ? scope.homeInstance : none<VkObject>());
  if (!instance) return none<Listener>();
  if (command != Command.vkDestroyInstance || !instance.ownListener.callback) return instance.firstListener;
  instance.ownListener.next = instance.firstListener;
  return instance.ownListener;
}
