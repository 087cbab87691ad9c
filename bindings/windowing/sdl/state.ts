/** What SDL keeps between calls, and the few ways in which its two versions spell the same thing. */
import type { Extent } from "../../api/geometry.ts";
import type { PointerButton } from "../../api/input.ts";
import type { Desktop } from "../desktop.ts";
import type { DesktopWindow } from "../desktop_window.ts";
import type { GuestMemory } from "../guest_memory.ts";
import type { Row } from "../library.ts";
import { FIRST_USER_EVENT, type SdlEvent, type Version } from "./event_codes.ts";

/** `SDL_WindowFlags`. The bit 4 means "shown" in version 2 and "occluded" in version 3. */
export const Flag = {
  fullscreen: 0x1,
  shown: 0x4,
  occluded: 0x4,
  hidden: 0x8,
  resizable: 0x20,
  minimized: 0x40,
  maximized: 0x80,
  inputFocus: 0x200,
  mouseFocus: 0x400,
  fullscreenDesktop: 0x1000,
  highDensity: 0x2000,
  vulkan: 0x10000000,
  transparent: 0x40000000,
} as const;

export interface SdlWindow {
  readonly handle: number;
  readonly id: number;
  readonly native: DesktopWindow;
  flags: number;
  title: string;
  position: readonly number[];
  /** Its sizes as of the last events. Unlike those of the window system, they are never 0x0. */
  size: Extent;
  pixels: Extent;
  /** The size to go back to while it is maximised. */
  normalSize?: Extent;
  hasAppeared: boolean;
  /** Whether `SDL_StartTextInput` of version 3 is in force. */
  takesText?: boolean;
}

/** A function of the program with the pointer that it gets back. */
export interface Hook {
  readonly pointer: number;
  readonly userData: number;
}

export interface Timer extends Hook {
  intervalMs: number;
  dueNs: number;
}

/** A program that SDL3 drives through its main callbacks. */
export interface App {
  readonly onIterate: number;
  readonly onEvent: number;
  readonly userData: number;
  /** An `SDL_AppResult`. The first that is not 0 stays. */
  result: number;
}

/** The latest press of a button, and how many came in a row. */
interface Click {
  readonly place: readonly number[];
  readonly timeNs: number;
  readonly count: number;
}

export class Sdl {
  readonly version: Version;
  readonly desktop: Desktop;
  readonly memory: GuestMemory;
  readonly windows: Map<number, SdlWindow> = new Map();
  readonly hints: Map<string, string> = new Map();
  /** Groups of properties, by their ids. */
  readonly properties: Map<number, Map<string, number | string>> = new Map();
  readonly timers: Map<number, Timer> = new Map();
  readonly disabledTypes: Set<number> = new Set();
  /** Pointers that the program has stored under a name. */
  readonly userData: Map<string, number> = new Map();
  queue: SdlEvent[] = [];
  watchers: Hook[] = [];
  filter: Hook | undefined;
  /** Whether a run of `SDL_PollEvent` calls is under way. It ends, with no new events, when the queue is empty. */
  isPolling: boolean = false;
  subsystems: number = 0;
  error: string = "";
  clipboard: string = "";
  nextUserEvent: number = FIRST_USER_EVENT;
  app: App | undefined;
  /** The time of the input whose events are being sent. */
  inputNs: number | undefined;
  readonly clicks: Map<PointerButton, Click> = new Map();
  /** How far the pointer has moved since `SDL_GetRelativeMouseState`. */
  unreadMotion: number[] = [0, 0];
  /** The parts of a notch that the wheel has turned beyond whole ones. */
  wheelRest: number[] = [0, 0];
  /** The array of `SDL_GetKeyboardState`, once the program has asked for it. */
  pKeyboardState: number = 0;
  #lastId = 0;
  readonly #startNs: number;

  constructor(version: Version, desktop: Desktop) {
    this.version = version;
    this.desktop = desktop;
    this.memory = desktop.memory;
    this.#startNs = desktop.host.readClock();
  }

  /** The time since the program first used SDL. */
  get ticksNs(): number {
    return this.desktop.host.readClock() - this.#startNs;
  }

  /** What a function that can fail returns when it does not: 0 in version 2, and true in version 3. */
  get success(): number {
    return this.version - 2;
  }

  newId(): number {
    return ++this.#lastId;
  }

  /** Calls a function of the real SDL with these texts, if the program has that library. */
  #callReal(name: string, ...texts: string[]): number | undefined {
    const { guest } = this.desktop;
    const pointer = guest.pointerToReal?.(name);
    return pointer ? guest.invoke!(pointer, ...texts.map((text) => this.memory.constantText(text))) : undefined;
  }

  hint(name: string): string | undefined {
    const pValue = this.#callReal("SDL_GetHint", name);
    return pValue ? this.memory.text(pValue) : this.hints.get(name);
  }

  /** Sets the text of `SDL_GetError`, and returns 0. */
  fail(error: string): 0 {
    this.error = error;
    this.#callReal("SDL_SetError", "%s", error);
    return 0;
  }

  /** The same for a function that returns a status, which is negative in version 2. */
  failStatus(error: string): number {
    return this.fail(error) + this.version - 3;
  }
}

/** The letters in which the two versions' signatures differ. */
export interface Dialect {
  /** A truth value, or a status. */
  readonly B: "i" | "b";
  /** The result of a function that has one only in version 3. */
  readonly V: "v" | "b";
}

export const DIALECTS: Readonly<Record<Version, Dialect>> = { 2: { B: "i", V: "v" }, 3: { B: "b", V: "b" } };

/** A function whose first parameter is a window. SDL answers a bad one with an error. Returning nothing is success. */
export function onWindow<Args extends never[] | (number | bigint)[]>(
  signature: string,
  run: (state: Sdl, window: SdlWindow, ...args: Args) => ReturnType<NonNullable<Row<Sdl>[1]>>,
): Row<Sdl> {
  return [signature, (state, handle: number, ...args) => {
    const window = state.windows.get(handle);
    return window ? run(state, window, ...args as Args) ?? state.success : state.fail("The window is not valid");
  }];
}

/** Rows for functions that do nothing and succeed, from their names and signatures. */
export function succeeding(signatures: Readonly<Record<string, string>>): Record<string, Row<Sdl>> {
  return Object.fromEntries(
    Object.entries(signatures).map(([name, signature]) => [name, [signature, ({ success }) => success]]),
  );
}
