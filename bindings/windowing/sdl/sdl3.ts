/** The stand-in for SDL3. */
import { capturePointer, capturesPointer } from "../../api/input.ts";
import { MONITOR } from "../desktop.ts";
import type { Steps } from "../guest.ts";
import { defineLibrary, type Library, quiet, type Row, type Rows } from "../library.ts";
import { surfaceExtensions } from "../surfaces.ts";
import { delay, enableEvents, eventFunctions } from "./events.ts";
import { inputFunctions } from "./input.ts";
import { runCallbacks } from "./main_callbacks.ts";
import { Flag, onWindow, Sdl, succeeding } from "./state.ts";
import { DISPLAY_FORMAT, REAL_PARTS, systemFunctions } from "./system.ts";
import { sendSize } from "./window_events.ts";
import { createSurface, createWindow, setLimits, windowFunctions } from "./windows.ts";

/** 3.4.0 */
const VERSION = 3_004_000;
/** The types of the events that have a window's id after their time: those of windows, keys, text and the mouse. */
const WINDOW_EVENT_RANGES = [[0x202, 0x21a], [0x300, 0x303], [0x400, 0x403], [0x8000, 0xffff]];
const WINDOW_ID_OFFSET = 16;
const DISPLAY_ID = 1;
const CREATION_FLAGS = {
  fullscreen: Flag.fullscreen,
  hidden: Flag.hidden,
  resizable: Flag.resizable,
  maximized: Flag.maximized,
  high_pixel_density: Flag.highDensity,
  vulkan: Flag.vulkan,
  transparent: Flag.transparent,
};

function displayMode({ memory, desktop: { refreshHz } }: Sdl): number {
  const rate = [refreshHz, Math.round(refreshHz * 1000), 1000];
  return memory.constant(
    memory.pack("uuiiffiip", [DISPLAY_ID, DISPLAY_FORMAT, MONITOR.width, MONITOR.height, 1, ...rate]),
  );
}

/** A list that ends with 0, and that the program frees. */
function list(signature: string, letter: string, read: (state: Sdl) => number[] = () => []): Row<Sdl> {
  return [signature, (state, ...args: number[]) => {
    const values = read(state);
    state.memory.put(args.at(-1)!, "i", values.length);
    return state.memory.copy(state.memory.pack(letter.repeat(values.length + 1), values));
  }];
}

function windowOfEvent({ memory, windows }: Sdl, pEvent: number): number | undefined {
  const type = memory.u32(pEvent);
  if (!WINDOW_EVENT_RANGES.some(([first, last]) => type >= first && type <= last)) return 0;
  const windowId = memory.u32(pEvent + WINDOW_ID_OFFSET);
  return [...windows.values()].find(({ id }) => id === windowId)?.handle;
}

function createWindowWithProperties(state: Sdl, id: number): number {
  const read = (name: string): number | string => state.properties.get(id)?.get(`SDL.window.create.${name}`) ?? 0;
  const flags = Object.entries(CREATION_FLAGS).reduce((all, [name, flag]) => all | (read(name) ? flag : 0), 0);
  const size = { width: Number(read("width")) || 1, height: Number(read("height")) || 1 };
  return createWindow(state, String(read("title") || ""), size, flags | Number(read("flags")));
}

/** The setter and getter of one type of property. */
function propertyFunctions(type: string, letter: string): Rows<Sdl> {
  const isText = type === "String";
  return {
    [`SDL_Set${type}Property`]: [`bup${letter}`, ({ properties, memory }, id: number, pName: number, value: number) => {
      const stored = isText ? memory.text(value) : letter === "j" ? BigInt.asIntN(64, BigInt(value)) : value;
      return !!properties.get(id)?.set(memory.text(pName), typeof stored === "bigint" ? Number(stored) : stored);
    }],
    [`SDL_Get${type}Property`]: [`${letter}up${letter}`, (state, id: number, pName: number, fallback: number) => {
      const value = state.properties.get(id)?.get(state.memory.text(pName));
      if (value === undefined || (typeof value === "string") !== isText) return fallback;
      return typeof value === "string" ? state.memory.constantText(value) : value;
    }],
  };
}

const OWN_FUNCTIONS: Rows<Sdl> = {
  SDL_GetVersion: ["i", () => VERSION],
  SDL_RunApp: ["iippp", function* (_, argc: number, argv: number, pointer: number): Steps<number> {
    return Number(yield { kind: "call", pointer, signature: "iip", args: [argc, argv] });
  }],
  SDL_EnterAppMainCallbacks: ["iippppp", runCallbacks],
  SDL_GetTicksNS: ["j", ({ ticksNs }) => Math.floor(ticksNs)],
  SDL_DelayNS: ["vj", (state, durationNs: bigint) => delay(state, Number(durationNs))],
  SDL_DelayPrecise: ["vj", (state, durationNs: bigint) => delay(state, Number(durationNs))],
  SDL_EventEnabled: ["bu", ({ disabledTypes }, type: number) => !disabledTypes.has(type)],
  SDL_SetEventEnabled: ["vub", (state, type: number, isEnabled: number) => enableEvents(state, type, !!isEnabled)],

  SDL_CreateProperties: ["u", (state) => {
    const id = state.newId();
    state.properties.set(id, new Map());
    return id;
  }],
  SDL_DestroyProperties: ["vu", ({ properties }, id: number) => properties.delete(id)],
  SDL_GetWindowProperties: onWindow("up", ({ properties }, { id }) => {
    if (!properties.has(id)) properties.set(id, new Map());
    return id;
  }),
  ...propertyFunctions("Pointer", "p"),
  ...propertyFunctions("String", "p"),
  ...propertyFunctions("Number", "j"),
  ...propertyFunctions("Float", "f"),
  ...propertyFunctions("Boolean", "b"),

  SDL_CreateWindow: [
    "ppiij",
    (state, pTitle: number, width: number, height: number, flags: bigint) =>
      createWindow(state, state.memory.text(pTitle), { width, height }, Number(BigInt.asUintN(32, flags))),
  ],
  SDL_CreateWindowWithProperties: ["pu", createWindowWithProperties],
  SDL_SyncWindow: onWindow("bp", function* (state, window): Steps<boolean> {
    yield* sendSize(state, window, window.native.takeSize(), true);
    return true;
  }),
  SDL_GetWindows: list("pp", "p", ({ windows }) => [...windows.keys()].reverse()),
  SDL_GetWindowFromEvent: ["pp", windowOfEvent],
  SDL_SetWindowAspectRatio: onWindow(
    "bpff",
    (state, window, min: number, max: number) =>
      setLimits(state, window, { aspect: { min: min > 0 ? min : 0, max: max > 0 ? max : 0 } }),
  ),
  SDL_GetWindowAspectRatio: onWindow("bppp", ({ memory }, { native: { traits: { aspect } } }, ...outputs: number[]) => {
    memory.putEach("f", outputs, [aspect?.min ?? 0, aspect?.max ?? 0]);
  }),
  SDL_SetWindowRelativeMouseMode: onWindow(
    "bpb",
    (_, { native }, isOn: number) => capturePointer(native.simulated, !!isOn),
  ),
  SDL_GetWindowRelativeMouseMode: onWindow("bp", (_, { native }) => capturesPointer(native.simulated)),
  SDL_StartTextInput: onWindow("bp", (_, window) => void (window.takesText = true)),
  SDL_StopTextInput: onWindow("bp", (_, window) => void (window.takesText = false)),
  SDL_TextInputActive: onWindow("bp", (_, { takesText }) => !!takesText),
  SDL_GetWindowPixelDensity: onWindow("fp", (_, { native }) => native.density),
  SDL_GetWindowDisplayScale: onWindow("fp", ({ desktop }, { native }) => native.density * desktop.contentScale),

  SDL_Vulkan_GetInstanceExtensions: ["pp", ({ desktop, memory }, pCount: number) => {
    const names = surfaceExtensions(desktop, "xlib");
    memory.put(pCount, "u", names.length);
    return memory.constantPointers(names);
  }],
  SDL_Vulkan_CreateSurface: onWindow("bpppp", createSurface),
  SDL_Vulkan_DestroySurface: ["vpjp", function* ({ desktop }, instance: number, surface: bigint, pAllocator: number) {
    if (!instance || !surface) return;
    const pointer = desktop.guest.pointerTo("vkDestroySurfaceKHR");
    yield { kind: "call", pointer, signature: "vpjp", args: [instance, surface, pAllocator] };
  }],
  SDL_Vulkan_GetPresentationSupport: [
    "bppu",
    ({ desktop }, _instance: number, device: number, family: number) => desktop.canPresent(device, family),
  ],

  SDL_GetDisplays: list("pp", "u", () => [DISPLAY_ID]),
  SDL_GetPrimaryDisplay: ["u", () => DISPLAY_ID],
  SDL_GetDisplayForWindow: ["up", () => DISPLAY_ID],
  SDL_GetDisplayContentScale: ["fu", ({ desktop }) => desktop.contentScale],
  SDL_GetDesktopDisplayMode: ["pu", displayMode],
  SDL_GetCurrentDisplayMode: ["pu", displayMode],
  SDL_GetFullscreenDisplayModes: list("pup", "p", (state) => [displayMode(state)]),
  SDL_GetGamepads: list("pp", "u"),
  SDL_GetJoysticks: list("pp", "u"),
  ...succeeding({
    SDL_SetAppMetadata: "bppp",
    SDL_SetAppMetadataProperty: "bpp",
    SDL_IsMainThread: "b",
    SDL_SetWindowFullscreenMode: "bpp",
    SDL_SetWindowParent: "bpp",
    SDL_ShowCursor: "b",
    SDL_HideCursor: "b",
    SDL_CursorVisible: "b",
    SDL_SetTextInputArea: "bppi",
  }),
  ...quiet({
    SDL_GetWindowFullscreenMode: "pp",
    SDL_GetWindowMouseGrab: "bp",
    SDL_DestroyCursor: "vp",
    SDL_HasGamepad: "b",
    SDL_IsGamepad: "bu",
    SDL_OpenGamepad: "pu",
    SDL_CloseGamepad: "vp",
    SDL_GetGamepadAxis: "spi",
    SDL_GetGamepadButton: "bpi",
    SDL_SetLogPriority: "viu",
    SDL_SetLogPriorities: "vu",
  }),
};

export const SDL3: Library = defineLibrary<Sdl>({
  title: "SDL3",
  fileName: "libSDL3.so.0",
  prefix: /^SDL_/,
  ...REAL_PARTS,
  open: (desktop) => new Sdl(3, desktop),
  functions: {
    ...systemFunctions(3),
    ...windowFunctions(3),
    ...eventFunctions(3),
    ...inputFunctions(3),
    ...OWN_FUNCTIONS,
  },
});
