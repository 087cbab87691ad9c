/** A program that was built by Emscripten: a script, with its other files beside it. */
import { existsSync, readFileSync } from "node:fs";
import { basename, dirname, join } from "node:path";
import process from "node:process";
import { stackTaker, wasmFramesOf } from "../../host/script_stack.ts";
import { type Companions, PreparedBuild } from "./build.ts";
import { type RunningScript, runPrepared } from "./run.ts";
import { type Program, type ProgramFile, SCRIPT_ENDING } from "../program.ts";
import { realFolder } from "../wasm/real_folder.ts";
import { SpareMemory } from "../wasm/spare_memory.ts";

/** The file that has the script's own name, or else the one that the script asks for. */
function companionsOf(path: string): Companions {
  const known = new Map<string, Uint8Array>();
  return (ending, name) => {
    if (known.has(ending)) return known.get(ending);
    const paths = [path.replace(SCRIPT_ENDING, `.${ending}`), ...name ? [join(dirname(path), basename(name))] : []];
    const found = paths.find((one) => existsSync(one));
    if (found) return known.set(ending, readFileSync(found)).get(ending);
    if (name) throw new Error(`The script needs ${basename(name)} beside it.`);
  };
}

export function loadEmscripten({ path, bytes }: ProgramFile): Program {
  const script = new TextDecoder().decode(bytes);
  const build = new PreparedBuild(script, companionsOf(path));
  let spare: SpareMemory | undefined;
  let running: RunningScript | undefined;
  const watch = (program: RunningScript): () => void => {
    running = program;
    // The thread runs nothing else, so a promise that is rejected with no handler is the program's.
    process.on("unhandledRejection", program.catchThrown);
    return () => (running = undefined, process.off("unhandledRejection", program.catchThrown));
  };
  return {
    takeStack: stackTaker(wasmFramesOf, () => running?.threads?.trace()),
    canSeeWindow: /\(["']scGetWindowState["']\)/.test(script),
    run({ dir, root, windows: _, ...options }): ReturnType<Program["run"]> {
      // The threads of an earlier run may not have ended yet.
      if (build.module && !build.settings?.PTHREADS) spare ??= new SpareMemory(build.module);
      return runPrepared(
        build,
        { ...options, ...spare?.lend(options.onLink), folder: realFolder(dir, root) },
        watch,
      );
    },
  };
}
