/** The stand-in for SDL2. */
import { capturePointer, capturesPointer } from "../../api/input.ts";
import { MONITOR } from "../desktop.ts";
import { defineLibrary, type Library, quiet, type Rows } from "../library.ts";
import { surfaceExtensions } from "../surfaces.ts";
import { OTHER_EVENTS } from "./event_codes.ts";
import { enableEvents, eventFunctions } from "./events.ts";
import { inputFunctions } from "./input.ts";
import { Flag, onWindow, Sdl } from "./state.ts";
import { DISPLAY_FORMAT, REAL_PARTS, systemFunctions } from "./system.ts";
import { createSurface, createWindow, sizeQuery, windowFunctions } from "./windows.ts";

const VERSION = [2, 30, 0];
const BASE_DPI = 96;

/** The last parameter is an `SDL_DisplayMode` to fill. */
function displayMode({ memory, desktop }: Sdl, ...args: number[]): void {
  memory.put(args.at(-1)!, "uiiip", DISPLAY_FORMAT, MONITOR.width, MONITOR.height, Math.round(desktop.refreshHz));
}

function instanceExtensions(state: Sdl, handle: number, pCount: number, pNames: number): boolean | number {
  if (handle && !((state.windows.get(handle)?.flags ?? 0) & Flag.vulkan)) {
    return state.fail("The window is not valid, or lacks SDL_WINDOW_VULKAN");
  }
  const names = surfaceExtensions(state.desktop, "xlib");
  if (!pCount || (pNames && state.memory.u32(pCount) < names.length)) return state.fail("The count is too small");
  state.memory.put(pNames, "p".repeat(names.length), ...names);
  state.memory.put(pCount, "u", names.length);
  return true;
}

const OWN_FUNCTIONS: Rows<Sdl> = {
  SDL_GetVersion: ["vp", ({ memory }, pVersion: number) => memory.put(pVersion, "ccc", ...VERSION)],
  SDL_GetTicks64: ["j", ({ ticksNs }) => Math.floor(ticksNs / 1e6)],
  SDL_EventState: ["cui", (state, type: number, setting: number) => {
    const wasEnabled = !state.disabledTypes.has(type);
    if (setting >= 0) enableEvents(state, type, !!setting);
    return wasEnabled;
  }],
  SDL_SetRelativeMouseMode: ["ii", ({ desktop }, isOn: number) => capturePointer(desktop.host.windows[0], !!isOn)],
  SDL_GetRelativeMouseMode: ["i", ({ desktop }) => capturesPointer(desktop.host.windows[0])],
  SDL_StartTextInput: ["v", (state) => enableEvents(state, OTHER_EVENTS.textInput, true)],
  SDL_StopTextInput: ["v", (state) => enableEvents(state, OTHER_EVENTS.textInput, false)],
  SDL_IsTextInputActive: ["i", ({ disabledTypes }) => !disabledTypes.has(OTHER_EVENTS.textInput)],
  SDL_CreateWindow: [
    "ppiiiiu",
    (state, ...[pTitle, , , width, height, flags]: number[]) =>
      createWindow(state, state.memory.text(pTitle), { width, height }, flags),
  ],
  SDL_GetWindowData: onWindow(
    "ppp",
    ({ userData, memory }, { id }, pName: number) => userData.get(`${id} ${memory.text(pName)}`),
  ),
  SDL_SetWindowData: onWindow("pppp", ({ userData, memory }, { id }, pName: number, pointer: number) => {
    const key = `${id} ${memory.text(pName)}`;
    const before = userData.get(key);
    userData.set(key, pointer);
    return before;
  }),
  SDL_GL_GetDrawableSize: sizeQuery(2, "pixels"),
  SDL_Metal_GetDrawableSize: sizeQuery(2, "pixels"),
  SDL_Vulkan_GetDrawableSize: sizeQuery(2, "pixels"),
  SDL_Vulkan_GetInstanceExtensions: ["ippp", instanceExtensions],
  SDL_Vulkan_CreateSurface: onWindow(
    "ippp",
    (state, window, instance: number, pSurface: number) => createSurface(state, window, instance, 0, pSurface),
  ),

  SDL_GetNumVideoDisplays: ["i", () => 1],
  SDL_GetNumDisplayModes: ["ii", () => 1],
  SDL_GetDisplayMode: ["iiip", displayMode],
  SDL_GetDesktopDisplayMode: ["iip", displayMode],
  SDL_GetCurrentDisplayMode: ["iip", displayMode],
  SDL_GetWindowDisplayMode: ["ipp", displayMode],
  SDL_GetClosestDisplayMode: ["pipp", (state, _display: number, pWanted: number, pClosest: number) => {
    const [width, height] = [4, 8].map((offset) => state.memory.u32(pWanted + offset) | 0);
    if (width > MONITOR.width || height > MONITOR.height) return state.fail("No display mode is that large");
    displayMode(state, pClosest);
    return pClosest;
  }],
  SDL_GetDisplayDPI: ["iippp", ({ memory, desktop }, _display: number, ...outputs: number[]) => {
    memory.putEach("f", outputs, outputs.map(() => BASE_DPI * desktop.scale));
  }],
  SDL_GetWindowWMInfo: ["ipp", (state) => state.fail("There is no real window")],
  SDL_GetRendererOutputSize: ["ippp", (state) => state.failStatus("There is no renderer")],
  SDL_ShowCursor: ["ii", () => 1],
  ...quiet({
    SDL_GetWindowDisplayIndex: "ip",
    SDL_SetWindowDisplayMode: "ipp",
    SDL_SetWindowGrab: "vpi",
    SDL_GetWindowGrab: "ip",
    SDL_SetWindowInputFocus: "ip",
    SDL_FreeCursor: "vp",
    SDL_SetTextInputRect: "vp",
    SDL_NumJoysticks: "i",
    SDL_JoystickOpen: "pi",
    SDL_JoystickClose: "vp",
    SDL_JoystickEventState: "ii",
    SDL_IsGameController: "ii",
    SDL_GameControllerOpen: "pi",
    SDL_GameControllerClose: "vp",
    SDL_GameControllerUpdate: "v",
    SDL_GameControllerEventState: "ii",
    SDL_GameControllerGetAttached: "ip",
    SDL_GameControllerGetAxis: "spi",
    SDL_GameControllerGetButton: "cpi",
    SDL_LogSetPriority: "viu",
    SDL_LogSetAllPriority: "vu",
  }),
};

export const SDL2: Library = defineLibrary<Sdl>({
  title: "SDL2",
  fileName: "libSDL2-2.0.so.0",
  prefix: /^SDL_/,
  ...REAL_PARTS,
  open: (desktop) => new Sdl(2, desktop),
  functions: {
    ...systemFunctions(2),
    ...windowFunctions(2),
    ...eventFunctions(2),
    ...inputFunctions(2),
    ...OWN_FUNCTIONS,
  },
});
