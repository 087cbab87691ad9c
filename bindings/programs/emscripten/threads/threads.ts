/**
 * Serves a program that was built with `-pthread`. Emscripten starts its threads in web workers as it does in a
 * browser. The main thread and the core stay on the host's thread, which makes every other thread's calls for it.
 */
import { NS_PER_MS } from "../../../api/time.ts";
import type { Build } from "../../../core/build.ts";
import type { CoreFunction } from "../../../core/core.ts";
import { EPOCH_MS } from "../../../host/clock.ts";
import { EngineCrash } from "../../../host/endings.ts";
import { TRACE_FRAMES } from "../../../host/script_stack.ts";
import { moduleOfTrampoline, trampoline } from "../../../host/trampoline.ts";
import type { Value } from "../../../windowing/guest.ts";
import { type EngineHost, type EngineServices, exportFor } from "../../host.ts";
import type { EngineOptions } from "../../options.ts";
import { callbackAt } from "../../wasm/wasm_guest.ts";
import { type Heap, type Surroundings, WasmProgram } from "../../wasm/wasm_program.ts";
import type { PreparedBuild } from "../build.ts";
import type { Runtime, ThreadServer } from "../link.ts";
import type { Page } from "../page.ts";
import { scriptFailed, uncaught, withTrace } from "../thrown.ts";
import { CoreCalls } from "./core_calls.ts";
import type { Order, Report, TableEntry } from "./protocol.ts";
import { Scheduler, type Turns } from "./scheduler.ts";
import { SHARED_BUILD } from "./shared_core.ts";
import { TURN_FUNCTIONS, TURN_TABLE } from "./turns.ts";
import { createWaits, type ThreadCall } from "./waits.ts";
import { findWorkerThreads, WorkerLink } from "./worker_link.ts";

/** What the threads need of the run. */
export interface ThreadedRun {
  random(bytes: Uint8Array): Uint8Array;
  print(stream: "stdout" | "stderr", line: string): void;
  /** Ends the run with an error that a thread's turn has thrown. */
  fail(error: unknown): void;
  /** Unwinds the main thread once the program has ended. */
  throwIfOver(): void;
}

/** What `std::thread::hardware_concurrency` returns. */
const CORE_COUNT = 4;
/** A thread that only reads the clock lets the others run after this many readings. */
const READINGS_PER_TURN = 64;

/** A call that never waits. */
const atOnce = (call: CoreFunction): ThreadCall =>
  // deno-lint-ignore require-yield
  function* (...args) {
    return call(...args);
  };

export class Threads implements ThreadServer {
  readonly build: Build = SHARED_BUILD;
  readonly #program: PreparedBuild;
  readonly #page: Page;
  readonly #run: ThreadedRun;
  readonly #scheduler: Scheduler<WorkerLink>;
  readonly #workers = new Set<WorkerLink>();
  /** Those that only a message can wake, such as the unused ones of a pool. */
  readonly #resting = new Set<WorkerLink>();
  /** What the main thread has yet to do for the others. */
  readonly #errands: (() => void)[] = [];
  /** All that a worker can call, by name. */
  readonly #calls: Record<string, ThreadCall>;
  readonly #entries: TableEntry[] = [];
  readonly #turnEntries: TableEntry[] = [];
  #coreCalls!: CoreCalls;
  #runtime: Runtime | undefined;
  #readingCount = 0;
  #errandCount = 0;
  /** Whether the main thread is doing something for another, such as passing on its `abort`. */
  #isOnErrand = false;
  /** The stack of the worker that has thrown. */
  #thrownTrace: string | undefined;

  constructor(program: PreparedBuild, page: Page, run: ThreadedRun) {
    findWorkerThreads();
    this.#program = program;
    this.#page = page;
    this.#run = run;
    this.#scheduler = new Scheduler({
      nowNs: () => page.host?.core.ownExports.scGetTime() ?? 0,
      sleep: (durationNs) => page.host?.engineClock.sleep(durationNs),
      deliver: () => this.#runErrand(),
      throwIfOver: run.throwIfOver,
    });
    this.#calls = {
      ...createWaits(this.#scheduler, () => page.host!.memory),
      now: () => this.#readClock(),
      exit: (exitCode: number) => this.#exit(exitCode),
      print: atOnce(run.print),
      random: atOnce((length: number) => run.random(new Uint8Array(length))),
    };
  }

  /** Whether a thread could still do something. */
  get isNeeded(): boolean {
    return this.#errands.length > 0 || [...this.#workers].some((one) => one.messages.length || !this.#resting.has(one));
  }

  /** The text of the running thread's stack, unless that is the host's own. */
  trace(): string | undefined {
    return this.#scheduler.current?.trace() ?? (this.#isOnErrand ? this.#thrownTrace : undefined);
  }

  /** The global names that differ from those of a page without threads. */
  globals(): Record<string, unknown> {
    const start = (_: unknown, [url, options]: [URL | string, { name?: string }?]): object =>
      this.#startWorker(String(url), options?.name);
    return {
      Worker: new Proxy(class {}, { construct: start }),
      // Without it, Emscripten's threads tell each other of proxied calls by messages, which the host sees.
      Atomics: Object.create(Atomics, { waitAsync: { value: undefined } }),
      navigator: { userAgent: "", hardwareConcurrency: CORE_COUNT },
      performance: { now: this.#onHostStack("now"), timeOrigin: EPOCH_MS },
    };
  }

  /** Takes the main thread's instance. */
  adopt({ exports }: WebAssembly.Instance): void {
    for (const [index, [name, signature]] of Object.entries(TURN_FUNCTIONS).entries()) {
      const call = this.#onHostStack(name);
      const made = trampoline(name === "looped" ? () => this.isNeeded && call() : call, signature);
      (exports[TURN_TABLE] as WebAssembly.Table).set(index, made);
      this.#turnEntries.push([index, name, moduleOfTrampoline(made)!]);
    }
  }

  wrap(options: EngineOptions): EngineOptions {
    return {
      ...options,
      intercept: (name, own) => {
        const call = options.intercept?.(name, own) ?? own;
        this.#calls[name] = (...args) => this.#coreCalls.command(name, call, args);
        return this.#onHostStack(name);
      },
      suspendCall: (name, start) => {
        this.#calls[name] = (...args) => this.#coreCalls.windowCall(name, start(...args), this.#callBack);
        return this.#onHostStack(name);
      },
    };
  }

  bind(name: string, find: () => CoreFunction): CoreFunction {
    if (name !== "exit" && Object.hasOwn(this.#calls, name)) return this.#onHostStack(name);
    const call = find();
    this.#calls[name] ??= this.#calls[exportFor(name)!] ?? atOnce(call);
    return call;
  }

  connect(host: EngineHost, runtime: Runtime, { malloc, free }: Heap, surroundings: Surroundings): EngineServices {
    this.#runtime = runtime;
    this.#coreCalls = new CoreCalls(host, this.#scheduler);
    // A shared memory grows without notice to its views.
    const refreshing = <Result>(result: Result): Result => {
      if (host.core.memory.bytes.length !== host.memory.buffer.byteLength) host.core.memory.refresh();
      return result;
    };
    const aside = <Result>(work: () => Result): Result => {
      let result: Result;
      runtime.interrupt!(() => result = work());
      return refreshing(result!);
    };
    // The host allocates as the main thread, which only then may have stopped at any point.
    const asMain = <Result>(work: () => Result): Result => this.#scheduler.current ? aside(work) : refreshing(work());
    const heap: Heap = { malloc: (size) => asMain(() => malloc(size)), free: (block) => asMain(() => free(block)) };
    const program = new WasmProgram(host, heap, runtime.table, surroundings);
    const [functionAt, addFunction] = [program.functionAt.bind(program), program.addFunction.bind(program)];
    program.functionAt = (pointer) => {
      const own = functionAt(pointer);
      return own && ((...args) => {
        const { current } = this.#scheduler;
        return refreshing(
          current ? this.#scheduler.finish(this.#callOn(current, pointer, args)) as number : own(...args),
        );
      });
    };
    program.addFunction = (name, create) => {
      const index = addFunction(name, create);
      if (!this.#entries.some(([known]) => known === index)) {
        this.#entries.push([index, name, moduleOfTrampoline(runtime.table.get(index) as CoreFunction)!]);
      }
      return index;
    };
    return program;
  }

  /** Runs the other threads while the main one has nothing to do. Returns whether a task of the page is due. */
  awaitTask(): boolean {
    const errandCount = this.#errandCount;
    // An errand may add a task, or settle a promise.
    const { dueNs } = this.#page;
    const isOver = (): boolean => this.#errandCount > errandCount || dueNs === Infinity && !this.isNeeded;
    this.#scheduler.block({ untilNs: dueNs, isOver });
    return this.#page.dueNs <= this.#scheduler.nowNs;
  }

  end(): void {
    for (const worker of this.#workers) worker.terminate();
  }

  /** The call with this name, for the thread that the host's stack belongs to. */
  #onHostStack(name: string): CoreFunction {
    return (...args) => {
      try {
        return this.#scheduler.finish(this.#calls[name](...args));
      } catch (error) {
        this.#run.fail(error);
        throw error;
      }
    };
  }

  #runErrand(): boolean {
    const errand = this.#errands.shift();
    if (!errand) return false;
    this.#errandCount++;
    const isOnErrand = this.#isOnErrand;
    this.#isOnErrand = true;
    try {
      // Emscripten would exit after a message if it took `main` to have returned.
      if (this.#runtime) this.#runtime.interrupt!(errand);
      else errand();
    } finally {
      this.#isOnErrand = isOnErrand;
    }
    return true;
  }

  *#readClock(): Turns<number> {
    if (++this.#readingCount % READINGS_PER_TURN === 0) yield this.#scheduler.sleepFor(0);
    return (this.#page.host?.engineClock.read() ?? 0) / NS_PER_MS;
  }

  *#exit(exitCode: number): Turns {
    this.#errands.push(() => this.#runtime!.exit!(exitCode));
    yield { untilNs: Infinity };
  }

  readonly #callBack = (pointer: number, args: readonly Value[]): Turns<unknown> => {
    const callback = callbackAt(this.#page.host!, pointer);
    const { current } = this.#scheduler;
    return current ? this.#callOn(current, pointer, args) : atOnce(callback)(...args as never[]);
  };

  #callOn(worker: WorkerLink, pointer: number, args: readonly unknown[]): Turns<unknown> {
    return this.#serve(worker, () => worker.exchange({ kind: "call", pointer, args }, this.#entries));
  }

  #startWorker(url: string, name: string | undefined): WorkerLink {
    const { body, companions } = this.#program;
    const starter = /\.worker\.[cm]?js$/.test(url) ? new TextDecoder().decode(companions("worker.js", url)) : undefined;
    const setup = { body, starter, name, epochMs: EPOCH_MS, coreCount: CORE_COUNT, turnTable: TURN_TABLE };
    const worker: WorkerLink = new WorkerLink(
      { ...setup, traceFrames: TRACE_FRAMES, turnEntries: this.#turnEntries },
      () => {
        this.#workers.delete(worker);
        this.#scheduler.remove(worker);
      },
    );
    this.#workers.add(worker);
    this.#scheduler.add(worker, this.#serve(worker, () => worker.greet()) as Turns);
    return worker;
  }

  /** Answers a worker until it returns from a callback. */
  *#serve(worker: WorkerLink, begin: () => Report): Turns<unknown> {
    let report = begin();
    while (report.kind !== "returned") {
      const order: Order = { kind: "answer", value: yield* this.#answer(worker, report) };
      report = worker.exchange(order, this.#entries);
    }
    return report.value;
  }

  *#answer(worker: WorkerLink, report: Exclude<Report, { kind: "returned" }>): Turns<unknown> {
    switch (report.kind) {
      case "call":
        try {
          return yield* this.#calls[report.name](...report.args as never[]);
        } catch (error) {
          throw error instanceof EngineCrash ? withTrace(error, worker.trace()) : error;
        }
      case "post":
        this.#errands.push(() => worker.onmessage?.({ data: report.data, currentTarget: worker }));
        // It keeps its turn, since it may hold a lock that the errand needs.
        return this.#scheduler.noteActivity();
      case "idle":
        if (report.untilMs === Infinity) this.#resting.add(worker);
        yield { untilNs: Math.ceil(report.untilMs * NS_PER_MS), isOver: () => worker.messages.length > 0 };
        this.#resting.delete(worker);
        return worker.messages.length ? { data: worker.messages.shift() } : undefined;
      case "threw":
        this.#thrownTrace = (report.thrown as Partial<Error>).stack ?? "";
        // What it has posted may say why, such as the text of an assertion.
        yield this.#scheduler.sleepFor(0);
        if (report.exception) throw withTrace(uncaught(report.exception, this.#page.host), "");
        if (report.isTrap) throw Object.assign(new WebAssembly.RuntimeError(), report.thrown);
        throw scriptFailed((report.thrown as Partial<Error>).message ?? report.thrown);
    }
  }
}
