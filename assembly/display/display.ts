// Simulated displays and their modes. Each display has one plane, and a window that is made when first needed.
import { Guest, resumeCall, suspendCall } from "../base/call";
import { heightOf, widthOf } from "../base/extent";
import { objectInSlot, slotCount } from "../base/handles";
import { Label, provideWindow, writeLabel } from "../base/host";
import { abandonObject, adoptObject, destroyObject } from "../base/objects";
import { addressOf, paddedSize, pair, structAt } from "../base/pointers";
import { Instance, InstanceChild, MAX_PHYSICAL_DEVICES } from "../device/instance";
import { EXT_acquire_drm_display } from "../generated/extensions";
import { Kind } from "../generated/kinds";
import { findDesktopWindow, Window } from "./window";

export const DISPLAY_COUNT: u32 = 2;
export const BUILT_IN_MODE_COUNT: u32 = 2;
export const NATIVE_EXTENT: u64 = 1080 << 32 | 1920;
export const NATIVE_SIZE_MM: u64 = 299 << 32 | 531;
const NAME_SIZE: u32 = 32;
export const MAX_REFRESH_MILLIHERTZ: u32 = 240000;

@unmanaged
export class DisplayMode extends InstanceChild {
  display: Display;
  /** The next mode that the application created on the same display. */
  next: DisplayMode;
  extent: u64;
  refreshMillihertz: u32;
}

// In its instance's block, followed by its built-in modes and its name.
@unmanaged
export class Display extends InstanceChild {
  index: u32;
  window: Window;
  createdModes: DisplayMode;
  isAcquired: bool;
  isUnplugged: bool;

  /** A program that can take displays from a window system runs beside one. Any other has the displays to itself. */
  get isHeld(): bool {
    return this.isAcquired || !this.extensions.has(EXT_acquire_drm_display);
  }

  builtInMode(index: u32): DisplayMode {
    return changetype<DisplayMode>(addressOf(this) + paddedSize<Display>() + index * paddedSize<DisplayMode>());
  }

  get name(): usize {
    return addressOf(this.builtInMode(BUILT_IN_MODE_COUNT));
  }
}

export function displaySize(): u32 {
  return paddedSize<Display>() + BUILT_IN_MODE_COUNT * paddedSize<DisplayMode>() + NAME_SIZE;
}

export function displayAt(instance: Instance, index: u32): Display {
  return structAt<Display>(addressOf(instance.physicalDeviceAt(MAX_PHYSICAL_DEVICES)), index, displaySize());
}

export function openDisplay(display: Display, index: u32, instance: Instance): void {
  adoptObject(display, Kind.VkDisplayKHR, instance);
  display.index = index;
  writeLabel(Label.FirstDisplayName + index, display.name);
  for (let i: u32 = 0; i < BUILT_IN_MODE_COUNT; i++) {
    const mode = display.builtInMode(i);
    adoptObject(mode, Kind.VkDisplayModeKHR, instance);
    mode.display = display;
    mode.extent = i ? pair(1280, 720) : NATIVE_EXTENT;
    mode.refreshMillihertz = i ? 120000 : 60000;
  }
}

export function closeDisplay(display: Display): void {
  for (let i: u32 = 0; i < BUILT_IN_MODE_COUNT; i++) abandonObject(display.builtInMode(i));
  while (display.createdModes) {
    const mode = display.createdModes;
    display.createdModes = mode.next;
    destroyObject(mode);
  }
  abandonObject(display);
}

/** Asks the host for a window: one for a display of `extent`, or with 0 one for a headless surface. May be null. */
export function requestWindow(extent: u64): Window {
  const call = suspendCall(Guest.Event);
  const handle = provideWindow(widthOf(extent), heightOf(extent));
  resumeCall(call);
  return findDesktopWindow(handle);
}

/** A window that stands for the platform, where a query names none. Null for lack of memory. */
export function firstDesktopWindow(): Window {
  for (let index: u32 = 1; index < slotCount; index++) {
    const object = objectInSlot(index);
    if (object && object.kind == Kind.ScWindow && !changetype<Window>(object).isDisplay) {
      return changetype<Window>(object);
    }
  }
  return requestWindow(0);
}

/** The display's window, or null for lack of memory. */
export function windowOf(display: Display): Window {
  if (!display.window) display.window = requestWindow(NATIVE_EXTENT);
  if (display.window) display.window.isDisplay = true;
  return display.window;
}
