/** The files that Emscripten wrote for a program, made ready to be started any number of times. */
import { object, optional, type Reader, refuse, text } from "../../core/options.ts";
import { compileModule } from "../wasm/engine_module.ts";
import { checkRunnable, type LinkSettings, readLinkSettings } from "./settings.ts";
import { exportTags } from "./thrown.ts";
import { addTurns } from "./threads/turns.ts";

/** What Emscripten wrote for a program that was built with `swapchain-core flags --emscripten`. */
export interface EmscriptenBuild {
  /** The text of its `.js`, `.cjs` or `.mjs` file. It is run as it is, so it must be trusted. */
  readonly script: string;
  /** The bytes of its `.wasm` file. A build with `-sSINGLE_FILE` has none. */
  readonly wasm?: Uint8Array;
  /** The bytes of its `.data` file, which `--preload-file` makes. */
  readonly data?: Uint8Array;
  /** The text of its `.worker.js` file, which older versions of Emscripten write for `-pthread`. */
  readonly worker?: string;
}

/** Emscripten's `Module` object. */
export type ModuleObject = Record<string, unknown>;

/** Gives the file that belongs to the script. Once the script asks for it by `name`, it throws if there is none. */
export type Companions = (ending: "wasm" | "data" | "worker.js", name?: string) => Uint8Array | undefined;

type Script = (...values: unknown[]) => Promise<void>;

/** An ES module may use `await` at its top level. */
const AsyncFunction = (async () => {}).constructor as new (...parts: string[]) => Script;

const readBytes: Reader<Uint8Array> = (value, path) =>
  value instanceof Uint8Array ? value : refuse(path, value, "a Uint8Array");

const readBuild: Reader<EmscriptenBuild> = object<EmscriptenBuild>({
  script: text,
  wasm: optional(readBytes),
  data: optional(readBytes),
  worker: optional(text),
});

/** The module in `bytes`, as it is run. */
export function editModule(bytes: Uint8Array, { PTHREADS, WASM_EXCEPTIONS }: LinkSettings): Uint8Array {
  const edited = PTHREADS ? addTurns(bytes) : bytes;
  return WASM_EXCEPTIONS && exportTags(edited, compileModule(edited, Boolean(PTHREADS))) || edited;
}

export class PreparedBuild {
  /** Absent if it was built with the first release's flags, or with the C library. */
  readonly settings: LinkSettings | undefined;
  /** The script, as the body of a function that has a parameter `module`. */
  readonly body: string;
  readonly companions: Companions;
  #module: WebAssembly.Module | undefined;
  #run: Script | undefined;

  /** Throws unless `script` is that of a program which was built for the core, and can be served. */
  constructor(script: string, companions: Companions) {
    if (!/["']swapchainCore["']|\.swapchainCore\b/.test(script)) {
      throw new WebAssembly.LinkError(
        "The script was not built for swapchain-core: add $(swapchain-core flags --emscripten) to emcc's command line.",
      );
    }
    this.settings = readLinkSettings(script);
    if (this.settings) checkRunnable(this.settings);
    this.companions = companions;
    this.body = script.replace(/^#!.*/, "").replace(/\bimport\.meta\.url\b/g, '"page:///app.mjs"')
      .replace(/\bexport default\b/, "module.exports =");
  }

  /** The bytes of the `.wasm` file, if that is known before the script asks for it. */
  get wasm(): Uint8Array | undefined {
    return this.settings?.SINGLE_FILE ? undefined : this.companions("wasm");
  }

  /** Without `wasm`, it is absent until a run has loaded it. */
  get module(): WebAssembly.Module | undefined {
    return this.#module ?? (this.wasm && this.compile(this.wasm));
  }

  /** The program's module. `bytes` are the same in every run. */
  compile(bytes: ArrayBuffer | Uint8Array): WebAssembly.Module {
    const { settings = {} } = this;
    return this.#module ??= compileModule(editModule(new Uint8Array(bytes), settings), Boolean(settings.PTHREADS));
  }

  /** Runs the script with these global names, and calls its factory if it is modular. */
  async start(moduleObject: ModuleObject, globals: Record<string, unknown>): Promise<void> {
    this.#run ??= new AsyncFunction("Module", "module", "exports", ...Object.keys(globals), this.body);
    const module: { exports: unknown } = { exports: {} };
    await this.#run(moduleObject, module, module.exports, ...Object.values(globals));
    if (typeof module.exports === "function") await module.exports(moduleObject);
  }
}

/** Checks what a caller gave as `build`, and prepares it. */
export function prepareBuild(build: EmscriptenBuild): PreparedBuild {
  const { script, wasm, data, worker } = readBuild(build, "build");
  const files = { wasm, data, "worker.js": worker === undefined ? undefined : new TextEncoder().encode(worker) };
  return new PreparedBuild(
    script,
    (ending, name) =>
      files[ending] ??
        (name ? refuse(`build.${ending.split(".")[0]}`, undefined, `the content of ${name}`) : undefined),
  );
}
