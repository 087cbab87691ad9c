/** Runs an Emscripten program to its end, on the virtual clock. */
import type { CoreFunction } from "../../core/core.ts";
import { EngineCrash } from "../../host/endings.ts";
import { randomFiller } from "../../host/random.ts";
import { parameterCountOf } from "../wasm/engine_module.ts";
import type { EngineHost } from "../host.ts";
import { folderOf, type ProcessOptions, readProcessOptions, surroundingsOf } from "../program_options.ts";
import { type EngineRun, RunRecord } from "../run_record.ts";
import { X11_ENVIRONMENT } from "../wasm/system_libraries.ts";
import { type EmscriptenBuild, type ModuleObject, prepareBuild, type PreparedBuild } from "./build.ts";
import { explainMissingFiles, mountFolder } from "./files.ts";
import { createLink, type Runtime, type ScriptRunner } from "./link.ts";
import { loadingGlobals } from "./loading.ts";
import { Page } from "./page.ts";
import { refusal } from "./settings.ts";
import type { Threads } from "./threads/threads.ts";
import { aborted, addressInException, isUnwinding, readCppThrow, scriptFailed, uncaught, withTrace } from "./thrown.ts";

type Options = RunRecord<ProcessOptions>["options"];

/** What a host that has its thread to itself can do with a run. */
export interface RunningScript {
  /** Takes what a promise with no handler was rejected with. */
  catchThrown(thrown: unknown): void;
  readonly threads: Pick<Threads, "trace"> | undefined;
}

/** How many turns a main loop gets after the request to close. Then the page is closed, which needs no clean-up. */
const CLOSING_TURNS = 120;
/** How many timers may run before the program has started. Emscripten waits for ever for a file that does not load. */
const STARTING_TURNS = 1000;
const NEEDS_THREADS = "The program starts a thread: build it with -pthread.";

/** Resolves once every chain of promises has gone as far as it can. */
function settle(): Promise<void> {
  const { setImmediate = setTimeout } = globalThis as { setImmediate?: (run: () => void) => unknown };
  return new Promise((resolve) => setImmediate(() => resolve()));
}

/** One run of a program. */
class Process implements ScriptRunner, RunningScript {
  readonly log: Required<ScriptRunner>["log"];
  readonly readFile: ScriptRunner["readFile"];
  heap: ScriptRunner["heap"];
  threads: Threads | undefined;
  readonly #build: PreparedBuild;
  readonly #options: Options;
  readonly #random: ReturnType<typeof randomFiller>;
  readonly #page = new Page();
  #imports: WebAssembly.Imports = {};
  #exports: WebAssembly.Exports = {};
  #runtime: Runtime | undefined;
  /** What `main` returned. The page may live on after that. */
  #mainResult = 0;
  #isMainSuspended = false;
  #hasStartedLoop = false;
  #lacksThreads = false;
  /** An `exit` inside a `try` block trips Emscripten's checks as it unwinds, after the program's end. */
  #exitCode: number | undefined;
  /** The first error. Emscripten catches some and throws others in their place. */
  #failure: { readonly error: unknown } | undefined;

  constructor(build: PreparedBuild, options: Options) {
    this.#build = build;
    this.#options = options;
    this.#random = randomFiller(options.seed ?? 0);
    ({ log: this.log, readFile: this.readFile } = surroundingsOf(options));
  }

  get #isOver(): boolean {
    return this.#exitCode !== undefined || this.#failure !== undefined;
  }

  prepare(host: EngineHost, runtime?: Runtime): void {
    this.#page.host = host;
    this.#runtime = runtime;
    host.isInMain = true;
    Object.assign(runtime?.env ?? {}, X11_ENVIRONMENT, this.#options.env);
    const folder = folderOf(this.#options);
    if (this.#build.settings?.WASMFS) {
      if (folder) {
        throw refusal("-sWASMFS", "Its file system cannot show a folder. Build it without, or give it no files.");
      }
    } else if (runtime?.files?.mkdir) {
      if (folder) mountFolder(runtime.files, folder);
      explainMissingFiles(runtime.files, folder, this.log);
    }
    if (runtime?.callMain) this.defer(() => this.#callMain(runtime.callMain!));
  }

  defer(task: () => void): void {
    this.#page.post(task);
  }

  noteMissingThreads(): void {
    // A program may carry on without the thread, or exit with an error of its own.
    if (!this.#lacksThreads) this.log(`swapchain-core: ${NEEDS_THREADS}\n`);
    this.#lacksThreads = true;
  }

  guard<Call extends CoreFunction>(call: Call): Call {
    return ((...args) => {
      if (this.#failure) throw this.#failure.error;
      try {
        return call(...args);
      } catch (error) {
        if (error instanceof Error && !readCppThrow(error, undefined)) this.#fail(error);
        throw error;
      }
    }) as Call;
  }

  parameterCountOf(call: CoreFunction | undefined, ownName: string): number | undefined {
    // An optimised build shortens the names of its imports, and one with assertions may wrap their values.
    return parameterCountOf(
      this.#build.module!,
      ({ module, name }) => name === ownName || this.#imports[module][name] === call,
    );
  }

  #callMain(callMain: Required<Runtime>["callMain"]): void {
    this.#isMainSuspended = true;
    Promise.resolve(callMain([...this.#options.args ?? []]))
      .then((result) => this.#mainResult = result ?? 0, this.catchThrown)
      .finally(() => this.#isMainSuspended = false);
  }

  readonly #fail = (error: unknown): void => {
    if (!this.#isOver) this.#failure = { error };
  };

  /** Takes whatever came out of the program's script. */
  readonly catchThrown = (thrown: unknown): void => {
    if (this.#isOver || isUnwinding(thrown)) return;
    const exception = readCppThrow(thrown, this.#runtime?.describe);
    if (exception) {
      const address = exception.address || addressInException(thrown, this.#exports);
      return this.#fail(uncaught({ ...exception, address }, this.#page.host));
    }
    // `new Function` gives the script's frames this mark, and the first frame is where the error was made.
    const isOfScript = !(thrown instanceof Error) ||
      (thrown instanceof ReferenceError || thrown instanceof TypeError) &&
        /^[^]*?\n\s+at (.*)/.exec(thrown.stack ?? "")?.[1].includes("eval at");
    this.#fail(isOfScript ? scriptFailed(thrown) : thrown);
  };

  readonly #print = (stream: "stdout" | "stderr", line: string): void => {
    if (!this.#isOver) {
      this.#options[stream === "stdout" ? "onStdout" : "onStderr"](new TextEncoder().encode(`${line}\n`));
    }
  };

  #moduleObject(): ModuleObject {
    const { settings, companions, wasm: wasmBinary } = this.#build;
    const onExit = (exitCode: number): void => {
      if (!this.#failure) this.#exitCode ??= exitCode;
    };
    // A script that tells no settings calls `main` by itself, and is of a version that has `quit`.
    const quit = (exitCode: number, thrown: unknown): never => {
      if (!isUnwinding(thrown)) this.catchThrown(thrown);
      else if (this.#page.hasTasks && !this.#hasStartedLoop) this.#mainResult = exitCode;
      else onExit(exitCode);
      throw thrown;
    };
    return {
      swapchainCore: createLink(this.#options, this),
      ...this.#options.memory && { wasmMemory: this.#options.memory },
      ...wasmBinary && { wasmBinary },
      ...settings ? { noInitialRun: true } : { quit },
      thisProgram: "engine",
      arguments: [...this.#options.args ?? []],
      print: (line: string) => this.#print("stdout", line),
      printErr: (line: string) => this.#print("stderr", line),
      getPreloadedPackage: this.guard((name: string) => new Uint8Array(companions("data", name)!).buffer),
      onExit,
      onAbort: (what: unknown) => this.#fail(withTrace(aborted(what), this.threads?.trace())),
    };
  }

  readonly #adopt = (instance: WebAssembly.Instance, imports: WebAssembly.Imports): void => {
    [this.#imports, this.#exports] = [imports, instance.exports];
    if (instance.exports.malloc) this.heap = instance.exports as unknown as ScriptRunner["heap"];
    this.threads?.adopt(instance);
  };

  async #startThreads(): Promise<void> {
    const { Threads } = await import("./threads/threads.ts");
    this.threads = new Threads(this.#build, this.#page, {
      random: this.#random,
      fail: (error) => error instanceof Error && !readCppThrow(error, undefined) && this.#fail(error),
      print: this.#print,
      throwIfOver: () => {
        if (this.#isOver) throw this.#failure?.error ?? "unwind";
      },
    });
  }

  /** Runs the page's tasks until the program ends. Returns false if the page was closed under a running main loop. */
  async #runTasks(): Promise<boolean> {
    const page = this.#page;
    let [startingTurns, closingTurns] = [STARTING_TURNS, CLOSING_TURNS];
    for (await settle(); !this.#isOver && (page.hasTasks || this.threads?.isNeeded); await settle()) {
      if (!closingTurns || !startingTurns) return false;
      this.#hasStartedLoop = page.host !== undefined;
      try {
        if (this.threads && !this.threads.awaitTask()) continue;
        page.runNextTask();
        if (!page.host) startingTurns--;
        // A `main` that sleeps between frames is no main loop, and ends when it sees fit.
        else if (page.host.user.wantsClose() && !this.#isMainSuspended) closingTurns--;
      } catch (error) {
        this.catchThrown(error);
      }
    }
    return true;
  }

  /** Resolves to the exit code, or to nothing if the page was closed under a running main loop. */
  async run(): Promise<number | undefined> {
    const page = this.#page;
    if (this.#build.settings?.PTHREADS) await this.#startThreads();
    const globals = { ...page.globals(this.#random, this.#print), ...loadingGlobals(this.#build, this, this.#adopt) };
    this.#build.start(this.#moduleObject(), { ...globals, ...this.threads?.globals() }).catch(this.catchThrown);
    const hasEnded = await this.#runTasks();
    this.threads?.end();
    const error = this.#failure?.error;
    if (!page.host) {
      if (this.#failure && !(error instanceof EngineCrash)) throw error;
      throw new WebAssembly.LinkError(
        `The script did not start the program. ${(error as Error)?.message ?? ""}`.trim(),
      );
    }
    page.host.isInMain = false;
    page.host.core.exports.scLeaveCallback();
    if (this.#lacksThreads && error instanceof EngineCrash && error.reason === "giving-up") {
      throw new EngineCrash(`${NEEDS_THREADS}\nWithout the thread it gave up: ${error.message}`, "gap");
    }
    if (this.#failure) throw error;
    if (this.#exitCode === undefined && this.#isMainSuspended) {
      throw new EngineCrash(
        "The program is suspended, and waits for something that only a real page could give.",
        "gap",
      );
    }
    return this.#exitCode ?? (hasEnded ? this.#mainResult : undefined);
  }
}

/** `runEmscripten` for a build that is ready. What `watch` returns is called at the end. */
export async function runPrepared(
  build: PreparedBuild,
  options: ProcessOptions,
  watch?: (running: RunningScript) => () => void,
): Promise<EngineRun> {
  const record = new RunRecord(readProcessOptions(options, "options"));
  const process = new Process(build, record.options);
  const stopWatching = watch?.(process);
  let exitCode: number | undefined;
  try {
    exitCode = await process.run();
  } catch (error) {
    return record.failed(error);
  } finally {
    stopWatching?.();
  }
  return exitCode === undefined ? record.closed() : record.exited(exitCode);
}

/**
 * Runs a program that Emscripten built, as {@linkcode runEngine} runs one for WASI. Its clocks, sleeps, timers,
 * threads and `emscripten_set_main_loop` follow the virtual clock.
 *
 * @throws {WebAssembly.LinkError} If it was not built for the core. What a callback throws is thrown from here too.
 */
export async function runEmscripten(build: EmscriptenBuild, options: ProcessOptions = {}): Promise<EngineRun> {
  return await runPrepared(prepareBuild(build), options);
}
