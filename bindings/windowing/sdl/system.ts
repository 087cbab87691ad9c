/** What both versions of SDL have besides windows and events: start and end, errors, logs and memory. */
import { MONITOR } from "../desktop.ts";
import type { Steps } from "../guest.ts";
import { type Library, quiet, type Row, type Rows } from "../library.ts";
import type { Version } from "./event_codes.ts";
import { DIALECTS, type Sdl, succeeding } from "./state.ts";
import { destroyWindow } from "./windows.ts";

const DRIVERS = { win32: "windows", x11: "x11", wayland: "wayland", android: "android", macos: "cocoa" } as const;
const PLATFORMS = { win32: "Windows", x11: "Linux", wayland: "Linux", android: "Android", macos: "macOS" } as const;
/** `SDL_INIT_AUDIO`, the one subsystem that the real SDL is asked for. */
const AUDIO = 0x10;
const MAX_BLOCK_BYTES = 2 ** 31 - 1;

const SELF_CONTAINED = "LoadFile|Get(Base|Pref)Path|mem(set|cpy|move)|str(len|cmp)";

/** What a real SDL serves, where a native program has one. */
export const REAL_PARTS: Pick<Library, "leftToReal" | "selfContained"> = {
  leftToReal: new RegExp(`^SDL_(${SELF_CONTAINED}|(Get|Set|Clear)Error|[GS]etHint\\w*)$`),
  selfContained: new RegExp(`^SDL_(${SELF_CONTAINED})$`),
};

/** `SDL_PIXELFORMAT_XRGB8888`, the format of the monitor. */
export const DISPLAY_FORMAT = 0x16161804;

function logger(signature: string, prefix: string): Row<Sdl> {
  return [signature, ({ desktop }, ...args: (number | string)[]) => desktop.host.log(`${prefix}${args.at(-1)}\n`)];
}

/** Starts or stops the real SDL's sound, if `subsystems` has it. Returns what that returns. */
function* passAudioOn({ desktop }: Sdl, name: string, subsystems: number): Steps<number | undefined> {
  const pointer = subsystems & AUDIO && desktop.guest.pointerToReal?.(name);
  return pointer ? Number(yield { kind: "call", pointer, signature: "iu", args: [AUDIO] }) : undefined;
}

function* initialize(state: Sdl, subsystems: number): Steps<number> {
  const result = (yield* passAudioOn(state, "SDL_InitSubSystem", subsystems & ~state.subsystems)) ?? state.success;
  const status = state.version === 2 ? result : result & 0xff;
  if (status === state.success) state.subsystems |= subsystems;
  return status;
}

function* quit(state: Sdl, subsystems: number): Steps {
  yield* passAudioOn(state, "SDL_QuitSubSystem", subsystems & state.subsystems);
  state.subsystems &= ~subsystems;
}

function loadFile(state: Sdl, pPath: number, pSize: number): number {
  const path = state.memory.text(pPath);
  const bytes = state.desktop.host.readFile?.(path);
  state.memory.put(pSize, "z", bytes?.length ?? 0);
  if (!bytes) return state.fail(`Could not open ${path}`);
  const terminated = new Uint8Array(bytes.length + 1);
  terminated.set(bytes);
  return state.memory.copy(terminated);
}

function allocate({ desktop: { guest } }: Sdl, size: number): number {
  return size > MAX_BLOCK_BYTES ? 0 : guest.allocate(size || 1);
}

function copyBytes({ memory }: Sdl, target: number, source: number, size: number): number {
  if (size) memory.write(target, new Uint8Array(memory.read(source, size).buffer));
  return target;
}

function fill({ memory }: Sdl, target: number, value: number, size: number): number {
  if (size) memory.write(target, new Uint8Array(memory.read(target, size).buffer).fill(value));
  return target;
}

const MEMORY_FUNCTIONS: Rows<Sdl> = {
  SDL_malloc: ["pz", allocate],
  SDL_calloc: ["pzz", (state, count: number, size: number) => {
    const block = allocate(state, count * size);
    return block && fill(state, block, 0, count * size);
  }],
  SDL_free: ["vp", ({ desktop }, block: number) => desktop.guest.free(block)],
  SDL_memset: ["ppiz", fill],
  SDL_memcpy: ["pppz", copyBytes],
  SDL_memmove: ["pppz", copyBytes],
  SDL_strdup: ["pp", ({ memory }, pText: number) => memory.copy(memory.textBytes(pText))],
  SDL_strlen: ["zp", ({ memory }, pText: number) => memory.textBytes(pText).length - 1],
  SDL_strcmp: ["ipp", ({ memory }, pOne: number, pOther: number) => {
    const [one, other] = [memory.textBytes(pOne), memory.textBytes(pOther)];
    const index = one.findIndex((byte, at) => byte !== other[at]);
    return index < 0 ? 0 : one[index] - other[index];
  }],
  SDL_LoadFile: ["ppp", loadFile],
};

export function systemFunctions(version: Version): Rows<Sdl> {
  const { B, V } = DIALECTS[version];
  const bounds: Row<Sdl> = [`${B}ip`, (state, _display: number, pRect: number) => {
    state.memory.put(pRect, "iiii", 0, 0, MONITOR.width, MONITOR.height);
    return state.success;
  }];
  const setHint = ({ hints, memory }: Sdl, pName: number, pValue: number): boolean =>
    !!hints.set(memory.text(pName), memory.text(pValue));
  return {
    SDL_Init: [`${B}u`, initialize],
    SDL_InitSubSystem: [`${B}u`, initialize],
    SDL_QuitSubSystem: ["vu", quit],
    SDL_WasInit: ["uu", (state, subsystems: number) => state.subsystems & (subsystems || -1)],
    SDL_Quit: ["v", (state) => {
      for (const window of state.windows.values()) destroyWindow(state, window);
      state.timers.clear();
      Object.assign(state, { queue: [], watchers: [], filter: undefined });
      return quit(state, state.subsystems);
    }],
    SDL_GetError: ["p", ({ memory, error }) => memory.constantText(error)],
    SDL_SetError: [`${B}F`, (state, text: string) => state.failStatus(text)],
    SDL_ClearError: [V, (state) => !state.fail("")],
    SDL_SetHint: [`${B}pp`, setHint],
    SDL_SetHintWithPriority: [`${B}ppu`, setHint],
    SDL_GetHint: ["pp", ({ hints, memory }, pName: number) => {
      const value = hints.get(memory.text(pName));
      return value === undefined ? 0 : memory.constantText(value);
    }],
    SDL_GetPlatform: ["p", ({ memory, desktop }) => memory.constantText(PLATFORMS[desktop.system])],
    SDL_GetRevision: ["p", ({ memory }) => memory.constantText("swapchain-core")],
    SDL_GetCurrentVideoDriver: ["p", ({ memory, desktop }) => memory.constantText(DRIVERS[desktop.system])],
    SDL_GetNumVideoDrivers: ["i", () => 1],
    SDL_GetVideoDriver: ["pi", ({ memory, desktop }) => memory.constantText(DRIVERS[desktop.system])],
    SDL_GetBasePath: ["p", ({ memory }) => version === 2 ? memory.copyText("./") : memory.constantText("./")],
    SDL_GetPrefPath: ["ppp", ({ memory }) => memory.copyText("./")],
    SDL_GetDisplayName: ["pi", ({ memory }) => memory.constantText(MONITOR.name)],
    SDL_GetDisplayBounds: bounds,
    SDL_GetDisplayUsableBounds: bounds,

    SDL_Log: logger("vF", version === 2 ? "INFO: " : ""),
    SDL_LogInfo: logger("viF", version === 2 ? "INFO: " : ""),
    SDL_LogWarn: logger("viF", "WARN: "),
    SDL_LogError: logger("viF", "ERROR: "),
    SDL_LogCritical: logger("viF", "CRITICAL: "),
    SDL_LogMessage: logger("viuF", ""),
    SDL_ShowSimpleMessageBox: [`${B}uppp`, ({ desktop, memory, success }, _: number, pTitle: number, pText: number) => {
      desktop.host.log(`${memory.text(pTitle)}: ${memory.text(pText)}\n`);
      return success;
    }],
    ...quiet({ SDL_LogDebug: "viF", SDL_LogVerbose: "viF", SDL_SetMainReady: "v" }),
    ...succeeding({ SDL_OpenURL: `${B}p` }),
    ...MEMORY_FUNCTIONS,
  };
}
