/** What `run` needs of a program, however it was built. */
import type { SimulatedWindow } from "../api/window.ts";
import type { EngineOptions } from "./options.ts";
import type { WindowUser } from "../windowing/user.ts";
import type { Ending } from "../host/endings.ts";
import type { Stack } from "../host/places.ts";

/** Where a program's windows can be: on a real window server, or with the stand-ins of its libraries. */
export const WINDOWS_CHOICES = ["real", "stand-in"] as const;

export type WindowsChoice = typeof WINDOWS_CHOICES[number];

/** The settings of one run, as plain data that can be sent to a worker. */
export interface LaunchSettings
  extends Pick<EngineOptions, "platform" | "width" | "height" | "refreshHz" | "gpuMs" | "batch"> {
  readonly args?: readonly string[];
  readonly env?: Readonly<Record<string, string>>;
  /** The program's working directory, as an absolute path. */
  readonly dir?: string;
  /** The folder around `dir` that a WebAssembly program may read, as an absolute path. */
  readonly root?: string;
  /** Without this, a native program gets the stand-ins if they serve all that it does. */
  readonly windows?: WindowsChoice;
}

/** Has a native program run under a debugger. */
export interface DebugRequest {
  /** The ids of mistakes not to stop at. */
  readonly allow: readonly string[];
  /** Starts the debugger. The process waits for that. */
  attach(processId: number): void;
}

/** One run. Any of these functions may throw to end it: release what the run holds, and let the error through. */
export interface Launch
  extends
    LaunchSettings,
    Required<Pick<EngineOptions, "onViolation" | "onReport" | "intercept" | "wrapImports" | "onUsage">>,
    Pick<EngineOptions, "hasFaults" | "onTime"> {
  /** For the stand-ins of window libraries. */
  readonly user: WindowUser;
  readonly debug?: DebugRequest;
  onStdout(bytes: Uint8Array): void;
  onStderr(bytes: Uint8Array): void;
  /** Call it once the core and the first window exist, before the program's first call. */
  onLink(engine: { readonly windows: readonly SimulatedWindow[] }): void;
}

/** A program that is ready to be run any number of times, one run after another. It lives in a worker thread. */
export interface Program {
  /** Whether it imports `scGetWindowState`. A call of a window library has the same effect. */
  readonly canSeeWindow: boolean;
  /**
   * Whether it imports only commands of the small build. Such a program may make wrong calls on purpose, so a plain run
   * refuses those calls and leaves the verdict on them to its messenger, unless it looks up another command.
   */
  readonly mayExpectRefusals?: boolean;
  /** Where its windows will be. Absent if it can have only stand-ins. Throws if it cannot be served. */
  windowsFor?(settings: LaunchSettings): WindowsChoice;
  /** The stack of the call that it is making, if that is not on this thread's own. */
  takeStack?(): Stack;
  /** How many bytes of its own heap it is using, if that can be told. Call it only during one of its calls. */
  measureHeap?(): number;
  /** Runs it from the start with a new core. Throws if it cannot be linked. */
  run(launch: Launch): Ending | Promise<Ending>;
}

/** A program's file. */
export interface ProgramFile {
  readonly path: string;
  readonly bytes: Uint8Array;
}

/** How the path of an Emscripten program ends. */
export const SCRIPT_ENDING = /\.[cm]?js$/i;
