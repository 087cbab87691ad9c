/** The libraries that a WebAssembly engine would find on a desktop: those for windows, and `dlopen` to load them. */
import type { CoreFunction } from "../../core/core.ts";
import { EngineCrash } from "../../host/endings.ts";
import { type EngineHost, exportFor } from "../host.ts";
import type { EngineOptions } from "../options.ts";
import { trampoline } from "../../host/trampoline.ts";
import { serveRequest, wasmGuest } from "./wasm_guest.ts";
import type { WasmProgram } from "./wasm_program.ts";
import { finish, type Request, type Steps, stepsOf, type Value } from "../../windowing/guest.ts";
import { type ImportedFunctions, libraryOf, WINDOW_LIBRARIES } from "../../windowing/libraries.ts";
import { printf } from "../../windowing/printf.ts";
import { Windowing } from "../../windowing/windowing.ts";

/** `Windowing.begin` for one function. */
type Begin = (args: readonly Value[]) => Value | Steps<Value>;

/** Any pointer but null: all names are looked up together. */
const LIBRARY_HANDLE = 1;
/** What the files of the served libraries have in their names on Linux, Windows and macOS. */
const SERVED_FILES = /vulkan|glfw|SDL[23]|(xcb|X11)\.(so|dylib)/i;

/** Programs for X11 look for this before they connect. */
export const X11_ENVIRONMENT = { DISPLAY: ":0" };

/** A signature in the letters of `trampoline`, by the wasm32 C calling convention. */
function wasmSignature(signature: string): string {
  return signature.replace("I", "vp").replace("F", "pp").replace(/[^vjfd]/g, "i");
}

export class SystemLibraries {
  readonly #host: () => EngineHost;
  readonly #options: EngineOptions;
  readonly #imported: ImportedFunctions;
  readonly #loader = this.#createLoader();
  #windowing: Windowing | undefined;

  /** Neither `host` nor `imported` is called before the engine runs. */
  constructor(host: () => EngineHost, options: EngineOptions, imported: ImportedFunctions) {
    this.#host = host;
    this.#options = options;
    this.#imported = imported;
  }

  get #libraries(): Windowing {
    return this.#windowing ??= new Windowing(wasmGuest(this.#host()), this.#host());
  }

  /**
   * The function called `name`, if that is one of these libraries' names. One that is not served fails only when it
   * is called, since programs link far more than they use.
   */
  find(name: string): CoreFunction | undefined {
    if (Object.hasOwn(this.#loader, name)) return this.#loader[name];
    if (!Object.values(WINDOW_LIBRARIES).some(({ prefix }) => prefix.test(name))) return undefined;
    let prepared: Begin | undefined;
    const begin: Begin = (args) => (prepared ??= this.#prepare(name))(args);
    const serve = (request: Request): Value | void => serveRequest(this.#host(), request);
    return this.#options.suspendCall?.(name, (...args) => stepsOf(() => begin(args))) ?? ((...args) => {
      const begun = begin(args);
      return typeof begun === "object" ? finish(begun, serve) : begun;
    });
  }

  #prepare(name: string): Begin {
    const library = libraryOf(name, this.#imported)!;
    const { functions, title } = WINDOW_LIBRARIES[library];
    if (!Object.hasOwn(functions, name)) {
      throw new EngineCrash(
        `The program called ${name}, which swapchain-core's stand-in for ${title} does not serve.`,
        "gap",
      );
    }
    const libraries = this.#libraries;
    const formatIndex = functions[name][0].indexOf("F") - 1;
    if (formatIndex < 0) return (args) => libraries.begin(library, name, args);
    return (args) => {
      const [pFormat, pArguments] = args.slice(formatIndex).map((pointer) => Number(pointer) >>> 0);
      const text = libraries.guard(name, (memory) => printf(memory, pFormat, pArguments));
      return libraries.begin(library, name, [...args.slice(0, formatIndex), text]);
    };
  }

  #pointerTo(name: string): number {
    const program = this.#host().program as WasmProgram;
    const exported = exportFor(name);
    if (exported) return program.pointerTo(exported);
    const library = libraryOf(name, this.#imported);
    const row = library && WINDOW_LIBRARIES[library].functions[name];
    return row ? program.addFunction(name, () => trampoline(this.find(name)!, wasmSignature(row[0]))) : 0;
  }

  /** `<dlfcn.h>` */
  #createLoader(): Record<string, CoreFunction> {
    const textAt = (caller: string, pointer: number): string =>
      this.#libraries.guard(caller, (memory) => memory.text(pointer >>> 0));
    let failure: string | undefined;
    const fail = (name: string): number => (failure = `swapchain-core does not serve ${name}`, 0);
    return {
      dlopen: (pFile: number) => {
        const file = textAt("dlopen", pFile);
        return !pFile || SERVED_FILES.test(file) ? LIBRARY_HANDLE : fail(file);
      },
      dlsym: (_library: number, pName: number) => {
        const name = textAt("dlsym", pName);
        return this.#pointerTo(name) || fail(name);
      },
      dlclose: () => 0,
      dlerror: () => {
        const text = failure;
        failure = undefined;
        return text ? this.#libraries.guard("dlerror", (memory) => memory.constantText(text)) : 0;
      },
    };
  }
}
