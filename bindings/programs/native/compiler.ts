/** Compiles the C of `c/` with the system's compiler, once for each version of it. */
import { spawnSync } from "node:child_process";
import { createHash } from "node:crypto";
import { existsSync, readdirSync, readFileSync } from "node:fs";
import { dirname, join } from "node:path";
import process from "node:process";
import { fileURLToPath } from "node:url";
import { openCache } from "./cache.ts";

const SOURCE_FOLDER = "bindings/programs/native/c";
const FLAGS = ["-std=gnu11", "-D_GNU_SOURCE", "-U_FORTIFY_SOURCE", "-fPIC", "-fvisibility=hidden", "-pipe", "-w"];
const MISSING = "Running a native program needs a C compiler, to build the library that stands in for Vulkan. " +
  "Install one (apt-get install gcc libc6-dev, or dnf install gcc), or name one in CC.";

// A shell, unlike a worker thread, can clean up after Ctrl-C. The lock keeps several workers from doing the same work.
const SCRIPT = `
output=$1; shift
exec 9<"$(dirname "$output")"; flock 9 2>/dev/null
[ -e "$output" ] && exec cat >/dev/null
trap 'rm -f "$output.$$"' EXIT; trap 'exit 1' HUP INT TERM PIPE
umask 077
"$@" -o "$output.$$" && mv "$output.$$" "$output"`;

/** The same folder is above the sources and above the bundle. */
function findSources(): string {
  for (let folder = dirname(fileURLToPath(import.meta.url)); folder !== dirname(folder); folder = dirname(folder)) {
    if (existsSync(join(folder, SOURCE_FOLDER))) return join(folder, SOURCE_FOLDER);
  }
  throw new Error(`This copy of swapchain-core has no ${SOURCE_FOLDER}.`);
}

function findCompiler(): string[] {
  const candidates = process.env.CC?.trim() ? [process.env.CC.trim().split(/\s+/)] : [["cc"], ["gcc"], ["clang"]];
  const found = candidates.find(([command]) => !spawnSync(command, ["--version"], { stdio: "ignore" }).error);
  if (!found) {
    throw new Error(process.env.CC ? `CC names "${process.env.CC}", which cannot be run. ${MISSING}` : MISSING);
  }
  return found;
}

/** What to compile. */
export interface Recipe {
  /** Files of the source folder. */
  readonly files?: readonly string[];
  /** Further source text. */
  readonly text?: string;
  readonly flags: readonly string[];
}

export class Compiler {
  readonly #cache = openCache();
  readonly #sources = findSources();
  readonly #sourceHash = createHash("sha256").update(process.arch);

  constructor() {
    const names = readdirSync(this.#sources, { recursive: true }).map(String).filter((name) => /\.[ch]$/.test(name));
    for (const name of names.sort()) this.#sourceHash.update(readFileSync(join(this.#sources, name)));
  }

  /** The path of what `recipe` makes, which is compiled now unless the cache has it. */
  build(name: string, recipe: Recipe): string {
    const hash = this.#sourceHash.copy().update(JSON.stringify([FLAGS, recipe])).digest("hex").slice(0, 16);
    const output = join(this.#cache, `${hash}-${name}`);
    if (existsSync(output)) return output;
    const { files = [], text, flags } = recipe;
    const inputs = [...files.map((file) => join(this.#sources, file)), ...text ? ["-x", "c", "-", "-x", "none"] : []];
    const compiler = findCompiler();
    const command = ["-c", SCRIPT, "sh", output, ...compiler, ...FLAGS, ...inputs, ...flags];
    const { stderr, error } = spawnSync("/bin/sh", command, { input: text, encoding: "utf8" });
    if (existsSync(output)) return output;
    throw new Error(`${compiler[0]} could not build ${output}:\n${stderr?.trim() || error?.message}\n${MISSING}`);
  }
}
