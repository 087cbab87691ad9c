/** Lets a script load its module as it would in a browser, and gives it the one that was compiled for an earlier run. */
import type { PreparedBuild } from "./build.ts";
import type { ScriptRunner } from "./link.ts";
import { scriptFailed } from "./thrown.ts";

/** The page's `WebAssembly` and `fetch`. `onInstance` hears of the program's instance before the script does. */
export function loadingGlobals(
  build: PreparedBuild,
  runner: Pick<ScriptRunner, "guard">,
  onInstance: (instance: WebAssembly.Instance, imports: WebAssembly.Imports) => void,
): Record<string, unknown> {
  const read = runner.guard((url: string) => new Uint8Array(build.companions("wasm", url)!).buffer);
  const compile = runner.guard((bytes: ArrayBuffer) => build.compile(bytes));
  const link = runner.guard((module: WebAssembly.Module, imports: WebAssembly.Imports) => {
    const instance = new WebAssembly.Instance(module, imports);
    onInstance(instance, imports);
    return instance;
  });
  const instantiate = (bytes: ArrayBuffer, imports: WebAssembly.Imports): Promise<unknown> => {
    const module = compile(bytes);
    return Promise.resolve({ module, instance: link(module, imports) });
  };
  const { Instance, Module } = WebAssembly;
  return {
    WebAssembly: Object.create(WebAssembly, {
      instantiate: { value: instantiate },
      instantiateStreaming: { value: undefined },
      Module: { value: new Proxy(Module, { construct: (_, [bytes]) => compile(bytes) }) },
      Instance: { value: new Proxy(Instance, { construct: (_, [module, imports]) => link(module, imports) }) },
    }),
    fetch: (url: string | URL) =>
      String(url).endsWith(".wasm")
        ? Promise.resolve({ ok: true, arrayBuffer: () => read(String(url)) })
        : Promise.reject(scriptFailed(`It tried to fetch ${url}.`)),
  };
}
