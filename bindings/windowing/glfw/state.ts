/** What GLFW keeps between calls. */
import type { Extent } from "../../api/geometry.ts";
import type { PointerButton } from "../../api/input.ts";
import type { KeyName } from "../../api/keys.ts";
import { EngineCrash } from "../../host/endings.ts";
import type { Desktop, SizeLimits } from "../desktop.ts";
import type { DesktopWindow, Snapshot } from "../desktop_window.ts";
import type { Steps, Value } from "../guest.ts";
import type { GuestMemory } from "../guest_memory.ts";
import type { Row } from "../library.ts";
import * as glfw from "./constants.ts";

/** Values that a program sets and reads back, by name or number. */
export class Settings extends Map<string | number, number> {
  /** Sets a value and returns the one before, as the setters of callbacks do. */
  swap(key: string, value: number): number {
    const before = this.get(key) ?? 0;
    this.set(key, value);
    return before;
  }
}

export interface GlfwWindow {
  readonly handle: number;
  readonly native: DesktopWindow;
  /** Attributes and input modes by number; callbacks and all else by name. */
  readonly settings: Settings;
  title: string;
  /** Whether it is shown, as far as the callbacks have told. */
  isShown: boolean;
  /** The size to go back to while it is maximised. */
  normalSize?: Extent;
  /** The limits that the program has set. They hold only while the window is resizable. */
  limits: SizeLimits;
  hasFocus: boolean;
  cursor: readonly number[];
  /** Under the sticky input modes: what has been released, and still counts as pressed for one query. */
  readonly stuckKeys: Set<KeyName>;
  readonly stuckButtons: Set<PointerButton>;
}

export function defaultHints(): Settings {
  const enabled = [glfw.RESIZABLE, glfw.VISIBLE, glfw.DECORATED, glfw.AUTO_ICONIFY, glfw.FOCUS_ON_SHOW];
  const hints = new Settings(enabled.map((hint) => [hint, 1]));
  return hints.set(glfw.CLIENT_API, glfw.OPENGL_API).set(glfw.CURSOR, glfw.CURSOR_NORMAL);
}

export class Glfw {
  readonly desktop: Desktop;
  readonly memory: GuestMemory;
  readonly windows: Map<number, GlfwWindow> = new Map();
  /** The callbacks and pointers that belong to no window. */
  readonly settings: Settings = new Settings();
  hints: Settings = defaultHints();
  isInitialized: boolean = false;
  /** The clock's reading at which `glfwGetTime` is 0. */
  timeBaseNs: number = 0;
  hasEmptyEvent: boolean = false;
  clipboard: string = "";
  /** The gamma ramp of red, green and blue, once the program has set one. */
  gammaRamp: readonly Uint8Array[] | undefined;
  lastError: { readonly code: number; readonly pText: number } | undefined;

  constructor(desktop: Desktop) {
    this.desktop = desktop;
    this.memory = desktop.memory;
  }

  get monitor(): number {
    return this.memory.constantText("GLFWmonitor");
  }

  /** GLFW checks no window, so a bad one is a crash there too. */
  window(handle: number): GlfwWindow {
    const window = this.windows.get(handle);
    if (window) return window;
    const what = handle ? "a window that is destroyed or never existed" : "a null window";
    throw new EngineCrash(`${this.desktop.callName} was given ${what}.`);
  }

  /** What a query of a window gives. GLFW asks the window system each time, except on Wayland, which has no query. */
  read({ native }: GlfwWindow): Snapshot {
    this.desktop.look();
    return this.desktop.system === "wayland" ? native.told : native.now();
  }

  /** Wayland does not tell a program that its window is minimised. On Android, one that is covered is in the background. */
  isIconified({ visibility }: Snapshot): boolean {
    const { system } = this.desktop;
    return system === "android" ? visibility !== "visible" : visibility === "minimized" && system !== "wayland";
  }

  /** Calls one of a window's callbacks, if it has one and an earlier callback has not destroyed it. */
  *tell(window: GlfwWindow, callback: string, letters: string = "", ...values: Value[]): Steps {
    const pointer = window.settings.get(callback);
    if (!pointer || this.windows.get(window.handle) !== window) return;
    yield { kind: "call", pointer, signature: `vp${letters}`, args: [window.handle, ...values] };
  }

  /** Reports an error to the program, and returns `result`. */
  *fail(code: number, text: string, result: number = 0): Steps<number> {
    const pText = this.memory.constantText(text);
    this.lastError = { code, pText };
    const pointer = this.settings.get("Error");
    if (pointer) yield { kind: "call", pointer, signature: "vip", args: [code, pText] };
    return result;
  }

  failUninitialized(result: number = 0): Steps<number> {
    return this.fail(glfw.NOT_INITIALIZED, "glfwInit has not been called", result);
  }
}

/** A function whose first parameter is a window. After `glfwTerminate` it only reports an error. */
export function onWindow<Args extends never[] | number[]>(
  signature: string,
  run: (state: Glfw, window: GlfwWindow, ...args: Args) => ReturnType<NonNullable<Row<Glfw>[1]>>,
): Row<Glfw> {
  return [
    signature,
    (state, handle: number, ...args) =>
      state.isInitialized ? run(state, state.window(handle), ...args as Args) : state.failUninitialized(),
  ];
}

/** The `glfwSet...Callback` functions of a window, for these names of callbacks. */
export function callbackSetters(names: readonly string[]): Record<string, Row<Glfw>> {
  return Object.fromEntries(names.map((name) => [
    `glfwSet${name}Callback`,
    onWindow("ppp", (_, { settings }, callback: number) => settings.swap(name, callback)),
  ]));
}
