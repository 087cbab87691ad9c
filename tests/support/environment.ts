// What tests need from the machine. Tests run with the project's root as the working directory.
import { spawnSync } from "node:child_process";
import { existsSync, mkdtempSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join, resolve } from "node:path";
import process from "node:process";
import { pathToFileURL } from "node:url";

/** Test options that skip, with the install command, unless `isPresent`. In CI a missing tool is a failure. */
export function needs(what, isPresent, packages) {
  if (isPresent) return {};
  const message = `${what} is missing: apt-get install ${packages}`;
  if (process.env.CI === "true") throw new Error(message);
  return { skip: message };
}

export const isOnPath = (command) => !spawnSync(command, ["--version"], { stdio: "ignore" }).error;

/** The path of a file in the shared reference folder, which is not part of the project. */
export const sharedPath = (name) => resolve("../shared", name);

/** Test options that skip where that file is absent. */
export const needsShared = (name) => existsSync(sharedPath(name)) ? {} : { skip: `../shared/${name} is absent` };

/** A new folder that is removed when the process ends. */
export function scratchFolder() {
  const folder = mkdtempSync(join(tmpdir(), "swapchain-core-"));
  process.on("exit", () => rmSync(folder, { recursive: true, force: true }));
  return folder;
}

/** Runs the built command line under Node, and returns its `status`, `stdout` and `stderr`. */
export function runCli(args, options = {}) {
  const settings = { encoding: "utf8", timeout: 300_000, killSignal: "SIGKILL", maxBuffer: 1 << 28, ...options };
  return spawnSync("node", [resolve("dist/cli/main.js"), ...args], settings);
}

/** The Deno that the project installs. */
export const DENO = resolve("node_modules/.bin/deno");

/** Writes an import map that gives Deno the package's entries from the sources, and returns its path. */
export function sourceImportMap() {
  const { exports } = JSON.parse(readFileSync("deno.json", "utf8"));
  const imports = Object.entries(exports).map((
    [name, path],
  ) => [`swapchain-core${name.slice(1)}`, pathToFileURL(path)]);
  const path = join(scratchFolder(), "imports.json");
  writeFileSync(path, JSON.stringify({ imports: Object.fromEntries(imports) }));
  return path;
}
