/** A program that was built by Emscripten: a script, with its other files beside it. */
import { existsSync, readFileSync } from "node:fs";
import { basename, dirname, join } from "node:path";
import { checkScript, isSingleFile, prepareBuild } from "./build.ts";
import { runPrepared } from "./run.ts";
import { type Program, type ProgramFile, SCRIPT_ENDING } from "../program.ts";
import { realFolder } from "../wasm/real_folder.ts";
import { SpareMemory } from "../wasm/spare_memory.ts";

/** The file with this ending that belongs to the script: the one of the same name, or else the one that it names. */
function readCompanion(path: string, script: string, ending: string): Uint8Array | undefined {
  const [, named] = new RegExp(`["']([^"'\\n]+\\.${ending})["']`).exec(script) ?? [];
  const paths = [path.replace(SCRIPT_ENDING, `.${ending}`), ...named ? [join(dirname(path), basename(named))] : []];
  const found = paths.find((one) => existsSync(one));
  if (found) return readFileSync(found);
  if (named) throw new Error(`The script needs ${basename(named)} beside it.`);
}

export function loadEmscripten({ path, bytes }: ProgramFile): Program {
  const script = new TextDecoder().decode(bytes);
  checkScript(script);
  const wasm = isSingleFile(script) ? undefined : readCompanion(path, script, "wasm");
  const data = script.includes("getPreloadedPackage") ? readCompanion(path, script, "data") : undefined;
  const build = prepareBuild({ script, wasm, data });
  const spare = new SpareMemory(build.module);
  return {
    canSeeWindow: /\b_scGetWindowState\b/.test(script),
    run: ({ dir, ...options }) =>
      runPrepared(build, { ...options, ...spare.lend(options.onLink), folder: realFolder(dir) }),
  };
}
