/** What C and C++ programs expect of a native system, and WASI's libraries leave undefined. */
import type { CoreFunction } from "../../core/core.ts";
import { describeException } from "../wasm/cpp_exception.ts";
import { EngineCrash } from "../../host/endings.ts";
import type { EngineHost } from "../host.ts";
import { USE_EMSCRIPTEN } from "../wasm/link_errors.ts";

function failToThrow(description: string = ""): never {
  throw new EngineCrash(
    `The program threw a C++ exception, which wasm32-wasi cannot catch${description || "."}\n${USE_EMSCRIPTEN}`,
    "giving-up",
  );
}

function failToStart(): never {
  throw new EngineCrash("The program has no main.", "gap");
}

/** The functions by name. */
export function runtimeImports(host: () => EngineHost): ReadonlyMap<string, CoreFunction> {
  return new Map(Object.entries({
    __cxa_allocate_exception: (size: number) => host().program.malloc(size) || failToThrow(),
    __cxa_throw: (address: number) => failToThrow(describeException(host(), address)),
    __cxa_rethrow: () => failToThrow(),
    // Exporting `__main_void` makes a reactor import the main that it lacks.
    main: failToStart,
    __main_argc_argv: failToStart,
  }));
}
