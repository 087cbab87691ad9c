/** Runs an Emscripten program to its end, on the virtual clock. */
import type { CoreFunction } from "../../core/core.ts";
import { describeException } from "../wasm/cpp_exception.ts";
import { EngineCrash } from "../../host/endings.ts";
import { parameterCountOf } from "../wasm/engine_module.ts";
import type { EngineHost } from "../host.ts";
import { folderOf, type ProcessOptions, readProcessOptions, surroundingsOf } from "../program_options.ts";
import { type EngineRun, RunRecord } from "../run_record.ts";
import { X11_ENVIRONMENT } from "../wasm/system_libraries.ts";
import { type EmscriptenBuild, prepareBuild, type PreparedBuild, readBuild, type Settings } from "./build.ts";
import { explainMissingFiles, mountFolder } from "./files.ts";
import { createLink, type Runner, type Runtime } from "./link.ts";
import { Page } from "./page.ts";

type Options = RunRecord<ProcessOptions>["options"];

/** How many turns a main loop gets after the request to close. Then the page is closed, which needs no clean-up. */
const CLOSING_TURNS = 120;

/** Emscripten throws a C++ exception as its address, or as a text that starts with that if nothing can catch it. */
function toCrash(thrown: unknown, host: EngineHost | undefined): unknown {
  if (thrown instanceof Error) return thrown;
  const address = parseInt(String(thrown));
  const what = host && address ? describeException(host, address) : "";
  const advice = typeof thrown === "string" ? "\nWithout -fexceptions, no catch block takes it." : "";
  return new EngineCrash(`The engine threw a C++ exception that nothing caught${what || "."}${advice}`, "giving-up");
}

/** One run of a program. */
class Process implements Runner {
  readonly log: Required<Runner>["log"];
  readonly readFile: Runner["readFile"];
  heap: Runner["heap"];
  readonly #build: PreparedBuild;
  readonly #options: Options;
  readonly #page = new Page();
  #imports: WebAssembly.Imports = {};
  #exitCode: number | undefined;
  /** An `exit` inside a `try` block trips Emscripten's checks as it unwinds, after the program's end. */
  #hasExited = false;
  /** The first error. Emscripten catches some and throws others in their place. */
  #failure: { readonly error: unknown } | undefined;

  constructor(build: PreparedBuild, options: Options) {
    this.#build = build;
    this.#options = options;
    ({ log: this.log, readFile: this.readFile } = surroundingsOf(options));
  }

  prepare(host: EngineHost, runtime?: Runtime): void {
    this.#page.host = host;
    host.isInMain = true;
    Object.assign(runtime?.env ?? {}, X11_ENVIRONMENT, this.#options.env);
    const folder = folderOf(this.#options);
    if (runtime?.files && folder) mountFolder(runtime.files, folder);
    else if (runtime?.files) explainMissingFiles(runtime.files, this.log);
  }

  parameterCountOf(call: CoreFunction | undefined): number | undefined {
    // An optimised build shortens the names of its imports.
    return call && parameterCountOf(this.#build.module, ({ module, name }) => this.#imports[module][name] === call);
  }

  readonly #fail = (error: unknown): void => {
    if (!this.#hasExited) this.#failure ??= { error: toCrash(error, this.#page.host) };
  };

  readonly #print = (stream: "stdout" | "stderr", line: string): void => {
    if (!this.#failure && !this.#hasExited) {
      this.#options[stream === "stdout" ? "onStdout" : "onStderr"](new TextEncoder().encode(`${line}\n`));
    }
  };

  #settings(): Settings {
    const { module, data } = this.#build;
    return {
      swapchainCore: createLink(this.#options, this),
      ...this.#options.memory && { wasmMemory: this.#options.memory },
      thisProgram: "engine",
      arguments: [...this.#options.args ?? []],
      print: (line: string) => this.#print("stdout", line),
      printErr: (line: string) => this.#print("stderr", line),
      locateFile: (path: string) => path,
      getPreloadedPackage: () => new Uint8Array(data ?? []).buffer,
      instantiateWasm: (imports: WebAssembly.Imports, receive: (...parts: unknown[]) => void) => {
        this.#imports = imports;
        try {
          const instance = new WebAssembly.Instance(module, imports);
          if (instance.exports.malloc) this.heap = instance.exports as unknown as Runner["heap"];
          receive(instance, module);
          return instance.exports;
        } catch (error) {
          this.#fail(error);
          throw error;
        }
      },
      onExit: (exitCode: number) => {
        this.#exitCode = exitCode;
        this.#hasExited = true;
      },
      onAbort: (what: unknown) => this.#fail(new EngineCrash(String(what || "The engine called abort."), "giving-up")),
      quit: (exitCode: number, thrown: { name?: string }) => {
        if (thrown?.name === "ExitStatus") this.#exitCode = exitCode;
        else this.#fail(thrown);
        throw thrown;
      },
    };
  }

  #attempt(step: () => void): void {
    try {
      step();
    } catch (error) {
      if (error !== "unwind" && (error as Error)?.name !== "ExitStatus") this.#fail(error);
    }
  }

  /** Resolves to the exit code, or to nothing if the page was closed under a running main loop. */
  async run(): Promise<number | undefined> {
    const page = this.#page;
    this.#attempt(() => {
      const ready = this.#build.start(this.#settings(), page.globals(this.#options.seed ?? 0, this.#print));
      // It rejects for an exit too.
      Promise.resolve(ready).catch((error) =>
        error instanceof Error && this.#attempt(() => {
          throw error;
        })
      );
    });
    // Later versions of Emscripten start in a chain of promises.
    if (!page.host && !this.#failure) await new Promise((resolve) => setTimeout(resolve));

    const mainResult = this.#exitCode ?? 0;
    if (page.hasTasks && !this.#hasExited) this.#exitCode = undefined;
    let turnsLeft = CLOSING_TURNS;
    while (page.hasTasks && this.#exitCode === undefined && !this.#failure && turnsLeft) {
      this.#attempt(() => {
        page.runNextTask();
        if (page.host?.user.wantsClose()) turnsLeft--;
      });
    }
    if (page.host) {
      page.host.isInMain = false;
      page.host.core.exports.scLeaveCallback();
    }
    if (this.#failure) throw this.#failure.error;
    if (!page.host) throw new WebAssembly.LinkError("The script ended before it had started the program.");
    return this.#exitCode ?? (page.hasTasks ? undefined : mainResult);
  }
}

/** `runEmscripten` for a build that is ready. */
export async function runPrepared(build: PreparedBuild, options: ProcessOptions): Promise<EngineRun> {
  const record = new RunRecord(readProcessOptions(options, "options"));
  let exitCode: number | undefined;
  try {
    exitCode = await new Process(build, record.options).run();
  } catch (error) {
    return record.failed(error);
  }
  return exitCode === undefined ? record.closed() : record.exited(exitCode);
}

/**
 * Runs a program that Emscripten built, as {@linkcode runEngine} runs one for WASI. Its clocks, sleeps, timers and
 * `emscripten_set_main_loop` follow the virtual clock.
 *
 * @throws {WebAssembly.LinkError} If it was not built for the core. What a callback throws is thrown from here too.
 */
export async function runEmscripten(build: EmscriptenBuild, options: ProcessOptions = {}): Promise<EngineRun> {
  return await runPrepared(prepareBuild(readBuild(build, "build")), options);
}
