/** Lets an engine's plain blocking loop share the page's thread, through JavaScript Promise Integration (JSPI). */
import type { CoreFunction } from "../../core/core.ts";
import type { EngineHost } from "../host.ts";
import type { LinkedEngine } from "../wasi/link.ts";
import type { LinkOptions } from "../program_options.ts";
import { createWasi } from "../wasi/wasi.ts";
import { callbackAt } from "../wasm/wasm_guest.ts";
import type { Request, Value } from "../../windowing/guest.ts";
import type { RealTimeClock } from "../../canvas/real_time_clock.ts";

interface PromiseIntegration {
  Suspending: new (call: (...args: never[]) => Promise<unknown>) => CoreFunction;
  promising<Result>(call: (...args: never[]) => Result): (...args: unknown[]) => Promise<Result>;
}

const jspi = WebAssembly as unknown as PromiseIntegration;

/** Commands that a loop can repeat without ever blocking, which would freeze the page. */
const POLLS = /^vkAcquireNextImage|^vkWaitFor|^vkGet\w+(Status|SurfaceCapabilities)|^scGetWindowState$/;
/** The functions of window libraries that wait, or that call back into the program, which may then wait. */
const PUMPS = /(Poll|Wait|Pump)Event|_for_event|^SDL_(Delay|RunApp|EnterApp)/;
/** How long a wait for events lasts at most. The canvas's size is looked at again after that. */
const EVENT_WAIT_NS = 10e6;
const WASI = "wasi_snapshot_preview1";

/** Why `module` cannot be suspended here, or nothing if it can. */
export function obstacleToSuspending(module: WebAssembly.Module): string | undefined {
  if (!WebAssembly.Module.exports(module).some(({ name }) => name === "_start")) {
    return "The program has no main: call its exports from animation frames.";
  }
  if (!jspi.Suspending) {
    return "This browser has no JSPI, so main cannot block: build with -mexec-model=reactor and export a frame function.";
  }
  if (!WebAssembly.Module.imports(module).some(({ kind }) => kind === "memory")) {
    return "The program must import its memory for main to block: link it with -Wl,--import-memory.";
  }
}

/** Runs the `main` of an engine that was linked with `suspendingOptions`. */
export const runSuspendable = (engine: LinkedEngine): Promise<number> => engine.mainAsync(jspi.promising);

/** The link options that make waits and sleeps suspend the engine. Once `signal` aborts, they unwind it. */
export function suspendingOptions(
  clock: RealTimeClock,
  host: () => EngineHost,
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
    memory: () => host().memory,
    clock: { read: () => clock.nowNs, sleep: (durationNs) => wakeNs = clock.nowNs + durationNs },
    args: [],
    env: {},
    seed: 0,
    onStdout(): void {},
    onStderr(): void {},
  })("poll_oneoff")!;
  const sleepUntil = async (endNs: number): Promise<void> => {
    while (clock.nowNs < endNs) await clock.wait(endNs, signal);
    await turn();
  };
  const serve = (request: Request): Promise<Value | void> =>
    request.kind === "call" ? jspi.promising(callbackAt(host(), request.pointer))(...request.args) : sleepUntil(
      clock.nowNs + (request.kind === "sleep" ? request.durationNs : Math.min(request.timeoutNs, EVENT_WAIT_NS)),
    );
  const sleeps = {
    poll_oneoff: new jspi.Suspending(async (...args) => {
      const errno = poll(...args);
      await sleepUntil(wakeNs);
      return errno;
    }),
    sched_yield: new jspi.Suspending(() => turn().then(() => 0)),
  };
  const wait = new jspi.Suspending((untilNs: number) => clock.wait(untilNs, signal).then(() => 1));
  return {
    imports: { ...imports, [WASI]: { ...sleeps, ...imports[WASI] } },
    wrapImports: (ofCore) => ({ ...ofCore, wait }),
    suspendCall: (name, start) =>
      !PUMPS.test(name) ? undefined : new jspi.Suspending(async (...args: Value[]) => {
        await turn();
        const steps = start(...args);
        let step = steps.next();
        while (!step.done) step = steps.next(await serve(step.value));
        return step.value;
      }),
    intercept(name, call): CoreFunction {
      if (!POLLS.test(name)) return call;
      const suspendable = jspi.promising(call);
      return new jspi.Suspending((...args) => turn().then(() => suspendable(...args)));
    },
  };
}
