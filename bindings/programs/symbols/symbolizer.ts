/** Asks llvm-symbolizer or addr2line what is at some addresses of a file. */
import { spawnSync } from "node:child_process";
import { readdirSync } from "node:fs";
import { delimiter, normalize } from "node:path";
import process from "node:process";
import type { Place } from "../../host/places.ts";

const TIMEOUT_MS = 120_000;
const FLAGS = ["-a", "-f", "-i", "-C", "-e"];

/** Debian has some versions only under names such as llvm-symbolizer-19. */
function findLlvm(): string[] {
  const names = (process.env.PATH ?? "").split(delimiter).flatMap((folder) => {
    try {
      return readdirSync(folder).filter((name) => /^llvm-symbolizer-\d+$/.test(name));
    } catch {
      return [];
    }
  });
  return names.sort().slice(-1);
}

/** LLVM's is much the quicker on a large program, and the only one that reads WebAssembly. */
function* commands(): Generator<string[]> {
  yield ["llvm-symbolizer", "--output-style=GNU"];
  yield* findLlvm().map((name) => [name, "--output-style=GNU"]);
  yield ["addr2line"];
}

/** Without parameters, template arguments, and the endings that a compiler adds and a rebuild changes. */
export function shortenName(name: string): string {
  let short = name.replace(/ \[clone .*|\[abi:\w+\]/g, "");
  for (let before = ""; before !== short;) short = (before = short).replace(/(::)?<[^<>]*>|\([^()]*\)/g, "");
  return short.replace(/( const| volatile| &+)+(?=::|$)/g, "").trim().replace(/^.* (?<!operator )|^::/g, "")
    .replace(/(\.(cold|part|isra|constprop|lto_priv|llvm)(\.\d+)?)+$/, "").replace(/::h[\da-f]{16}$/, "");
}

/** The lines for one address are pairs of a function and its "file:line", from the innermost inlined one outwards. */
function readAnswer(answer: string): Place[] {
  return [...answer.matchAll(/^(.*)\n(.*):(\d+|\?).*$/gm)].flatMap(([, name, file, line]) => {
    if (file === "??" || !Number(line)) return [];
    return { ...name !== "??" && { function: shortenName(name) }, file: normalize(file), line: Number(line) };
  });
}

/** For each address, its frames that have a line. */
export function symbolize(path: string, addresses: readonly number[]): Place[][] {
  const input = addresses.map((address) => `0x${address.toString(16)}\n`).join("");
  // With that variable, either tool would wait for a server.
  const env = { ...process.env, DEBUGINFOD_URLS: "" };
  for (const [tool, ...flags] of commands()) {
    const options = { input, env, encoding: "utf8", timeout: TIMEOUT_MS, maxBuffer: Infinity } as const;
    const answers = (spawnSync(tool, [...flags, ...FLAGS, path], options).stdout ?? "").split(/^0x[\da-f]+\n/m).slice(
      1,
    );
    if (answers.length === addresses.length) return answers.map(readAnswer);
  }
  return addresses.map(() => []);
}
