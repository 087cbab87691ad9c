/** What C and C++ programs expect of a native system, and WASI's libraries leave undefined. */
import type { CoreFunction } from "../core/core.ts";
import { EngineCrash } from "./endings.ts";
import { type EngineHost, exportFor } from "./host.ts";

/** Any pointer but null: there is one library. */
const VULKAN_LIBRARY = 1;

/** `<dlfcn.h>`, where the only library is Vulkan's loader. */
function libraryCalls(host: () => EngineHost): Record<string, CoreFunction> {
  const textAt = (pointer: number): string => host().core.memory.text(pointer >>> 0);
  let hasFailed = false;
  let failureText: number | undefined;
  const noted = (pointer: number): number => {
    hasFailed ||= !pointer;
    return pointer;
  };
  return {
    dlopen: (file: number) => noted(!file || /vulkan/i.test(textAt(file)) ? VULKAN_LIBRARY : 0),
    dlsym(_library: number, name: number): number {
      const exported = exportFor(textAt(name));
      return noted(exported ? host().core.backend.pointerTo(exported) : 0);
    },
    dlclose: () => 0,
    dlerror(): number {
      if (!hasFailed) return 0;
      hasFailed = false;
      return failureText ??= host().core.createArena().text("swapchain-core has only the Vulkan library");
    },
  };
}

function failToThrow(): never {
  throw new EngineCrash("The engine threw a C++ exception, which wasm32-wasi cannot catch.");
}

function failToStart(): never {
  throw new EngineCrash("The engine has no main.");
}

/** The functions by name. */
export function runtimeImports(host: () => EngineHost): ReadonlyMap<string, CoreFunction> {
  const exceptions = { __cxa_allocate_exception: failToThrow, __cxa_throw: failToThrow, __cxa_rethrow: failToThrow };
  // Exporting `__main_void` makes a reactor import the main that it lacks.
  const mains = { main: failToStart, __main_argc_argv: failToStart };
  return new Map(Object.entries({ ...libraryCalls(host), ...exceptions, ...mains }));
}
