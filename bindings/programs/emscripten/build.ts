/** The files that Emscripten wrote for a program, made ready to be started any number of times. */
import { object, optional, type Reader, refuse, text } from "../../core/options.ts";
import { compileModule } from "../wasm/engine_module.ts";

/** What Emscripten wrote for a program that was built with `swapchain-core flags --emscripten`. */
export interface EmscriptenBuild {
  /** The text of its `.js`, `.cjs` or `.mjs` file. It is run as it is, so it must be trusted. */
  readonly script: string;
  /** The bytes of its `.wasm` file. A build with `-sSINGLE_FILE` has none. */
  readonly wasm?: Uint8Array;
  /** The bytes of its `.data` file, which `--preload-file` makes. */
  readonly data?: Uint8Array;
}

/** Emscripten's `Module` object. */
export type Settings = Record<string, unknown>;

export interface PreparedBuild {
  readonly module: WebAssembly.Module;
  readonly data?: Uint8Array;
  /** Runs the script with these global names. A modular build's result is a promise. */
  start(settings: Settings, globals: Record<string, unknown>): unknown;
}

type Script = (...values: unknown[]) => void;

const EMBEDDED_WASM = /base64,(AGFzbQ[\w+/=]+)/;

const readBytes: Reader<Uint8Array> = (value, path) =>
  value instanceof Uint8Array ? value : refuse(path, value, "a Uint8Array");

export const readBuild: Reader<EmscriptenBuild> = object<EmscriptenBuild>({
  script: text,
  wasm: optional(readBytes),
  data: optional(readBytes),
});

/** Whether the script holds its WebAssembly itself. */
export function isSingleFile(script: string): boolean {
  return EMBEDDED_WASM.test(script);
}

function embeddedWasm(script: string): Uint8Array {
  const [, base64] = EMBEDDED_WASM.exec(script) ?? refuse("build.wasm", undefined, "the bytes of the .wasm file");
  return Uint8Array.from(atob(base64), (character) => character.charCodeAt(0));
}

/** Throws unless `script` is that of a program which was built for the core. */
export function checkScript(script: string): void {
  if (/["']swapchainCore["']/.test(script)) return;
  throw new WebAssembly.LinkError(
    "The script was not built for swapchain-core: add $(swapchain-core flags --emscripten) to emcc's command line.",
  );
}

export function prepareBuild({ script, wasm, data }: EmscriptenBuild): PreparedBuild {
  checkScript(script);
  const body = script.replace(/^#!.*/, "").replace(/\bimport\.meta\.url\b/g, '"file:///app.mjs"')
    .replace(/\bexport default\b/, "module.exports =");
  let run: Script | undefined;
  return {
    module: compileModule(wasm ?? embeddedWasm(script)),
    data,
    start(settings, globals): unknown {
      run ??= new Function("Module", "module", "exports", ...Object.keys(globals), body) as Script;
      const module: { exports: unknown } = { exports: {} };
      run(settings, module, module.exports, ...Object.values(globals));
      return typeof module.exports === "function" ? module.exports(settings) : undefined;
    },
  };
}
