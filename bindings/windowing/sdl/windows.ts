/** The functions on windows that both versions of SDL have. */
import type { Extent } from "../../api/geometry.ts";
import { VK_ERROR_EXTENSION_NOT_PRESENT } from "../../core/generated/constants.ts";
import { MONITOR, type SizeLimits } from "../desktop.ts";
import type { Steps } from "../guest.ts";
import type { Row, Rows } from "../library.ts";
import { createWindowSurface, surfaceExtension } from "../surfaces.ts";
import type { Version } from "./event_codes.ts";
import { DIALECTS, Flag, onWindow, type Sdl, type SdlWindow, succeeding } from "./state.ts";
import { sendSize, sendStates } from "./window_events.ts";

const MAX_SIDE = 16384;

/** Returns the new window's handle, or 0. */
export function createWindow(state: Sdl, title: string, asked: Extent, askedFlags: number): number {
  if (asked.width > MAX_SIDE || asked.height > MAX_SIDE) return state.fail("The window is too large");
  const isMaximized = !!(askedFlags & Flag.maximized);
  const native = state.desktop.openWindow(isMaximized ? MONITOR : asked, {
    isResizable: !!(askedFlags & Flag.resizable),
    isTransparent: state.version === 3 && !!(askedFlags & Flag.transparent),
    setsBufferScale: state.version === 2,
    isHighDensity: !!(askedFlags & Flag.highDensity),
  });
  if (!native) return state.fail("Too many windows are open");
  state.desktop.setFullScreen(native, !!(askedFlags & Flag.fullscreen));
  native.forgetChanges();
  const { size, pixels } = native.told;
  const shown = state.version === 2 && !(askedFlags & Flag.hidden) ? Flag.shown : 0;
  const flags = (askedFlags & ~(Flag.shown | Flag.minimized | Flag.inputFocus) | shown) >>> 0;
  const handle = state.memory.newHandle();
  const window = { handle, id: state.newId(), native, flags, title, position: [0, 0], size, pixels };
  state.windows.set(handle, { ...window, normalSize: isMaximized ? asked : undefined, hasAppeared: false });
  return handle;
}

export function destroyWindow({ desktop, windows }: Sdl, { native, handle }: SdlWindow): void {
  desktop.closeWindow(native);
  windows.delete(handle);
}

/** A surface for `window`. Returns whether that worked. */
export function createSurface(
  state: Sdl,
  window: SdlWindow,
  instance: number,
  pAllocator: number,
  out: number,
): boolean {
  if (state.version === 2 && !(window.flags & Flag.vulkan)) return !!state.fail("The window lacks SDL_WINDOW_VULKAN");
  if (!instance || !out) return !!state.fail("The instance or the place for the surface is null");
  window.flags |= Flag.vulkan;
  const { desktop } = state;
  if (desktop.system === "android" && window.native.now().visibility !== "visible") {
    return !!state.fail("Android has no native window while the program is in the background");
  }
  const result = createWindowSurface(desktop, window.native, "xlib", instance, pAllocator, out);
  if (result === VK_ERROR_EXTENSION_NOT_PRESENT) {
    return !!state.fail(`The instance lacks ${surfaceExtension(desktop, "xlib")}`);
  }
  return result === 0 || !!state.fail(`Creating the surface failed with the VkResult ${result}`);
}

/** Makes a change that may resize the window. Version 3 leaves the news to the window system. */
function* changeSize(state: Sdl, window: SdlWindow, isOwn: boolean, change: () => void): Steps<number> {
  const after = state.version === 2 ? window.native.takeSizeAfter(change) : change();
  if (after) yield* sendSize(state, window, after, isOwn);
  return state.success;
}

function resize(state: Sdl, window: SdlWindow, size: Extent): Steps<number> {
  return changeSize(state, window, true, () => state.desktop.resizeWindowed(window.native, size));
}

export function setLimits(state: Sdl, window: SdlWindow, limits: SizeLimits): Steps<number> {
  return changeSize(state, window, true, () => state.desktop.setLimits(window.native, limits));
}

/** The setter and the getter of the least or the greatest size. Version 3 takes 0 for no limit. */
function limitFunctions(version: Version, name: string, key: "minSize" | "maxSize"): Rows<Sdl> {
  const { V } = DIALECTS[version];
  return {
    [`SDL_SetWindow${name}Size`]: onWindow(`${V}pii`, (state, window, width: number, height: number) => {
      if (Math.min(width, height) < 3 - version) return state.fail("The size is not valid");
      const limits: SizeLimits = { ...window.native.traits, [key]: { width, height } };
      const { minSize, maxSize } = limits;
      const isCrossed = (side: keyof Extent): boolean => (minSize?.[side] ?? 0) > (maxSize?.[side] || Infinity);
      if (isCrossed("width") || isCrossed("height")) return state.fail("The minimum size is above the maximum size");
      return setLimits(state, window, { minSize, maxSize });
    }),
    [`SDL_GetWindow${name}Size`]: onWindow(`${V}ppp`, ({ memory }, { native: { traits } }, ...outputs: number[]) => {
      memory.putEach("i", outputs, [traits[key]?.width ?? 0, traits[key]?.height ?? 0]);
    }),
  };
}

function setMaximized({ desktop }: Sdl, window: SdlWindow, isMaximized: boolean): void {
  const size = isMaximized ? MONITOR : window.normalSize ?? window.size;
  window.normalSize = isMaximized ? window.normalSize ?? window.size : undefined;
  desktop.resizeWindowed(window.native, size);
}

function* changeState(state: Sdl, window: SdlWindow, ...names: Parameters<typeof sendStates>[2]): Steps<number> {
  yield* sendStates(state, window, names);
  return state.success;
}

/** A query of a size. Only Windows is asked each time, and only for pixels; all else is as of the last events. */
export function sizeQuery(version: Version, unit: "size" | "pixels"): Row<Sdl> {
  return onWindow(`${DIALECTS[version].V}ppp`, ({ desktop, memory }, window, ...outputs: number[]) => {
    desktop.look();
    const live = unit === "pixels" && desktop.system === "win32" ? window.native.now().pixels : undefined;
    const { width, height } = live?.width && live.height ? live : window[unit];
    memory.putEach("i", outputs, [width, height]);
  });
}

export function windowFunctions(version: Version): Rows<Sdl> {
  const { B, V } = DIALECTS[version];
  return {
    SDL_DestroyWindow: onWindow("vp", destroyWindow),
    SDL_GetWindowID: onWindow("up", (_, { id }) => id),
    SDL_GetWindowFromID: [
      "pu",
      ({ windows }, id: number) => [...windows.values()].find((one) => one.id === id)?.handle,
    ],
    SDL_GetWindowFlags: onWindow(version === 2 ? "up" : "jp", ({ desktop }, window) => (desktop.look(), window.flags)),
    SDL_GetWindowTitle: onWindow("pp", ({ memory }, { title }) => memory.constantText(title)),
    SDL_SetWindowTitle: onWindow(
      `${V}pp`,
      ({ memory }, window, pText: number) => void (window.title = memory.text(pText)),
    ),
    SDL_GetWindowPosition: onWindow(`${V}ppp`, ({ memory }, { position }, ...outputs: number[]) => {
      memory.putEach("i", outputs, position);
    }),
    // The high bits ask for a place such as the centre.
    SDL_SetWindowPosition: onWindow(`${V}pii`, (_, window, ...position: number[]) => {
      window.position = position.map((value) => value > 0xffff ? 0 : value);
    }),
    SDL_GetWindowSize: sizeQuery(version, "size"),
    SDL_GetWindowSizeInPixels: sizeQuery(version, "pixels"),
    SDL_SetWindowSize: onWindow(
      `${V}pii`,
      (state, window, width: number, height: number) =>
        width > 0 && height > 0 ? resize(state, window, { width, height }) : state.fail("The size must be positive"),
    ),
    SDL_SetWindowResizable: onWindow(`${V}p${B}`, ({ desktop }, window, isResizable: number) => {
      window.flags = (isResizable ? window.flags | Flag.resizable : window.flags & ~Flag.resizable) >>> 0;
      desktop.setTraits(window.native, { isResizable: !!isResizable });
    }),
    ...limitFunctions(version, "Minimum", "minSize"),
    ...limitFunctions(version, "Maximum", "maxSize"),
    SDL_GetWindowBordersSize: onWindow(
      `${B}ppppp`,
      ({ memory }, _, ...outputs: number[]) => memory.putEach("i", outputs, []),
    ),
    SDL_SetWindowFullscreen: onWindow(version === 2 ? "ipu" : "bpb", (state, window, flags: number) => {
      const mask = version === 2 ? Flag.fullscreen | Flag.fullscreenDesktop : Flag.fullscreen;
      window.flags = (window.flags & ~mask | flags & mask) >>> 0;
      return changeSize(state, window, false, () => state.desktop.setFullScreen(window.native, !!(flags & mask)));
    }),
    SDL_ShowWindow: onWindow(
      `${V}p`,
      (state, window) =>
        window.flags & Flag.hidden ? changeState(state, window, "shown", "focusGained", "exposed") : true,
    ),
    SDL_HideWindow: onWindow(
      `${V}p`,
      (state, window) => window.flags & Flag.hidden ? true : changeState(state, window, "focusLost", "hidden"),
    ),
    SDL_MinimizeWindow: onWindow(`${V}p`, (_, { native }) => native.simulated.minimize()),
    SDL_MaximizeWindow: onWindow(`${V}p`, (state, window) => {
      setMaximized(state, window, true);
      return changeState(state, window, "maximized");
    }),
    SDL_RestoreWindow: onWindow(`${V}p`, (state, window) => {
      if (window.native.now().visibility === "minimized") return window.native.simulated.restore();
      if (!(window.flags & Flag.maximized)) return;
      setMaximized(state, window, false);
      return changeState(state, window, "restored");
    }),

    SDL_Vulkan_GetVkGetInstanceProcAddr: ["p", ({ desktop }) => desktop.guest.pointerTo("vkGetInstanceProcAddr")],
    ...succeeding({
      SDL_Vulkan_LoadLibrary: `${B}p`,
      SDL_Vulkan_UnloadLibrary: "v",
      SDL_RaiseWindow: `${V}p`,
      SDL_FlashWindow: `${B}pu`,
      SDL_SetWindowIcon: `${V}pp`,
      SDL_SetWindowBordered: `${V}p${B}`,
      SDL_SetWindowAlwaysOnTop: `${V}p${B}`,
      SDL_SetWindowOpacity: `${B}pf`,
      SDL_SetWindowMouseGrab: `${V}p${B}`,
      SDL_SetWindowKeyboardGrab: `${V}p${B}`,
      SDL_SetWindowHitTest: `${B}ppp`,
      SDL_EnableScreenSaver: V,
      SDL_DisableScreenSaver: V,
    }),
  };
}
