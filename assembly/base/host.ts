// What the core asks of its host. The import module takes this file's name.

/** Returns `size` bytes aligned to 8, or 0. */
export declare function allocate(size: u32): usize;

/** Takes back a block from `allocate`. */
export declare function free(block: usize, size: u32): void;

/** Whether `pointer` can be called. The host holds the function table, so a bad pointer is never a trap here. */
export declare function isFunction(pointer: usize): bool;

/** Calls a `PFN_vkAllocationFunction`. */
export declare function callAllocate(callback: usize, userData: usize, size: u32, alignment: u32, scope: i32): usize;

/** Calls a `PFN_vkFreeFunction`. */
export declare function callFree(callback: usize, userData: usize, block: usize): void;

/**
 * Words a broken rule and hands it to a messenger's `callback`, or keeps it if that is 0. Absent indices are -1.
 * `valueType` is the VkObjectType of a value that is a live handle. Returns whether the callback asked to stop the call.
 */
export declare function report(
  command: i32,
  rule: i32,
  gravity: Gravity,
  structIndex: i32,
  elementIndex: i32,
  value: u64,
  firstLimit: u64,
  secondLimit: u64,
  valueType: i32,
  messageType: u32,
  callback: usize,
  userData: usize,
): bool;

/** Calls a `PFN_vkDebugUtilsMessengerCallbackEXT` with the program's own message. */
export declare function callMessenger(callback: usize, severity: u32, types: u32, data: usize, userData: usize): void;

/** Remembers a debug name for messages about `handle`; a null `name` forgets it. */
export declare function nameObject(handle: u64, name: usize): void;

/** The number of the extension called `name`, or 0. */
export declare function findExtension(name: usize): u32;

/** Fills a `VkExtensionProperties` for an extension. */
export declare function describeExtension(extension: u32, properties: usize): void;

/** Writes a `Label`, with its terminator, at `target`. */
export declare function writeLabel(label: Label, target: usize): void;

/** Whether the string at `name` is `Label.LayerName`. */
export declare function isLayerName(name: usize): bool;

/** From now on `report` calls `callback` as a `PFN_vkDebugReportCallbackEXT`. */
export declare function noteReportCallback(callback: usize): void;

/** Calls a `PFN_vkDebugReportCallbackEXT` with the program's own message. */
export declare function callReportCallback(
  callback: usize,
  flags: u32,
  objectType: i32,
  object: u64,
  location: usize,
  messageCode: i32,
  layerPrefix: usize,
  message: usize,
  userData: usize,
): void;

/** A callable pointer for the command called `name` if `level` and the `BitSet` of `extensions` provide it, or else 0. */
export declare function findCommand(name: usize, level: Level, extensions: usize): usize;

/** The window that a new headless surface goes on; with a size, a new window that stands for a display. */
export declare function provideWindow(displayWidth: u32, displayHeight: u32): u32;

/** Copies pixels that the host owns to `target`. */
export declare function readPixels(storage: usize, target: usize, size: u32): void;

/** Copies `source` over pixels that the host owns. */
export declare function writePixels(storage: usize, source: usize, size: u32): void;

/** The pixels that the host owns for `storage` are no longer needed. */
export declare function releasePixels(storage: usize): void;

/** A present left the queue of an observed window; `event` is an `ScFrameEvent`. */
export declare function frameEnded(window: u32, event: usize): void;

/** A command blocked while the clock moved from `startNs` to `endNs`. */
export declare function waited(command: i32, startNs: f64, endNs: f64): void;

/** The time given to `scSetAlarm` has come. */
export declare function alarm(): void;

/** Lets time pass, to `untilNs` at most (which may be infinite). */
export declare function wait(untilNs: f64): Waited;

/** What a report means for the call that it is about. */
export const enum Gravity {
  Warning,
  Refusal,
  /** An error, but the call goes on. */
  CarriedOut,
  /** A warning to the host, which a messenger hears as an error. */
  LayerError,
}

export const enum Waited {
  /** The host cannot block. The command times out, whatever its timeout, and the host will try it again. */
  Postponed = -1,
  /** Nothing can ever happen. */
  InVain = 0,
  Done = 1,
}

/** Texts that the host writes for the core, which has no data segment to hold them. */
export const enum Label {
  DeviceName,
  FirstDisplayName,
  SecondDisplayName,
  LayerName,
  LayerDescription,
}

/** Which commands a lookup by name may find. */
export const enum Level {
  Global,
  Instance,
  Device,
}
