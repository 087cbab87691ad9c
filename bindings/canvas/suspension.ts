/** Lets an engine's plain blocking loop share the page's thread, through JavaScript Promise Integration (JSPI). */
import type { Core, CoreFunction } from "../core/core.ts";
import type { LinkedEngine } from "../embed/link.ts";
import type { LinkOptions } from "../embed/program_options.ts";
import { createWasi } from "../embed/wasi/wasi.ts";
import type { RealTimeClock } from "./real_time_clock.ts";

interface PromiseIntegration {
  Suspending: new (call: (...args: never[]) => Promise<unknown>) => CoreFunction;
  promising<Result>(call: (...args: never[]) => Result): (...args: unknown[]) => Promise<Result>;
}

const jspi = WebAssembly as unknown as PromiseIntegration;

/** Commands that a loop can repeat without ever blocking, which would freeze the page. */
const POLLS = /^vkAcquireNextImage|^vkWaitFor|^vkGet\w+(Status|SurfaceCapabilities)|^scGetWindowState$/;
const WASI = "wasi_snapshot_preview1";

/** Why `module` cannot be suspended here, or nothing if it can. */
export function obstacleToSuspending(module: WebAssembly.Module): string | undefined {
  if (!WebAssembly.Module.exports(module).some(({ name }) => name === "_start")) {
    return "The engine has no main: call its exports from animation frames.";
  }
  if (!jspi.Suspending) {
    return "This browser has no JSPI, so main cannot block: build with -mexec-model=reactor and export a frame function.";
  }
  if (!WebAssembly.Module.imports(module).some(({ kind }) => kind === "memory")) {
    return "The engine must import its memory for main to block: link it with -Wl,--import-memory.";
  }
}

/** Runs the `main` of an engine that was linked with `suspendingOptions`. */
export const runSuspendable = (engine: LinkedEngine): Promise<number> => engine.mainAsync(jspi.promising);

/** The link options that make waits and sleeps suspend the engine. Once `signal` aborts, they unwind it. */
export function suspendingOptions(
  clock: RealTimeClock,
  core: () => Core,
  signal: AbortSignal,
  imports: WebAssembly.Imports = {},
): LinkOptions {
  const turn = async (): Promise<void> => {
    await clock.turn();
    signal.throwIfAborted();
    clock.catchUp();
  };
  let wakeNs = 0;
  const poll = createWasi({
    memory: () => core().backend.memory,
    clock: { read: () => clock.nowNs, sleep: (durationNs) => wakeNs = clock.nowNs + durationNs },
    args: [],
    env: {},
    seed: 0,
    onStdout(): void {},
    onStderr(): void {},
  })("poll_oneoff")!;
  const sleeps = {
    poll_oneoff: new jspi.Suspending(async (...args) => {
      const errno = poll(...args);
      while (clock.nowNs < wakeNs) await clock.wait(wakeNs, signal);
      return turn().then(() => errno);
    }),
    sched_yield: new jspi.Suspending(() => turn().then(() => 0)),
  };
  const wait = new jspi.Suspending((untilNs: number) => clock.wait(untilNs, signal).then(() => 1));
  return {
    imports: { ...imports, [WASI]: { ...sleeps, ...imports[WASI] } },
    wrapImports: (host) => ({ ...host, wait }),
    intercept(name, call): CoreFunction {
      if (!POLLS.test(name)) return call;
      const suspendable = jspi.promising(call);
      return new jspi.Suspending((...args) => turn().then(() => suspendable(...args)));
    },
  };
}
