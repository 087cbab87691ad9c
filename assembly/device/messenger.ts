// VK_EXT_debug_utils messengers: who hears a report.
import { Command } from "../abi/commands";
import { VkDebugUtilsMessengerCreateInfoEXT } from "../abi/structs";
import { VkObject } from "../memory/objects";
import { addressOf, none, paddedSize } from "../memory/pointers";
import { command } from "../validation/call";
import { Instance } from "./instance";

@unmanaged
export class Listener {
  next: Listener;
  severities: u32;
  types: u32;
  callback: usize;
  userData: usize;

  listen(info: VkDebugUtilsMessengerCreateInfoEXT): void {
    this.severities = info.messageSeverity;
    this.types = info.messageType;
    this.callback = info.pfnUserCallback;
    this.userData = info.pUserData;
  }

  accepts(severity: u32, types: u32): bool {
    return (this.severities & severity) != 0 && (this.types & types) != 0;
  }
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
  const instance = scope ? scope.instance : none<Instance>();
  if (!instance) return none<Listener>();
  if (command != Command.vkDestroyInstance || !instance.ownListener.callback) return instance.firstListener;
  instance.ownListener.next = instance.firstListener;
  return instance.ownListener;
}
