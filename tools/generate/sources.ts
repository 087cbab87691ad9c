/** Reads the hand-written source, to learn what it names, defines and exports. */
import { existsSync, readdirSync, readFileSync } from "node:fs";
import { dirname, join, relative } from "node:path";

/** Text by path. */
export type Sources = Map<string, string>;

/** A `vk` or `sc` command that a source file defines. */
export interface Definition {
  name: string;
  path: string;
  parameters: [name: string, type: string][];
  result: string;
}

/** The hand-written TypeScript under `folders`, less its comments. */
export function readSources(...folders: string[]): Sources {
  const paths = folders.filter(existsSync)
    .flatMap((folder) => readdirSync(folder, { recursive: true }).map((name) => join(folder, String(name))))
    .filter((path) => path.endsWith(".ts")).sort();
  const files = paths.map((path) => [path, readFileSync(path, "utf8")]);
  return new Map(
    files.filter(([, text]) => !text.startsWith("// Generated"))
      .map(([path, text]) => [path, text.replace(/\/\*\*[^]*?\*\/|\/\/ .*/g, "")]),
  );
}

/** Every word in `sources`. */
export function wordsIn(sources: Sources): Set<string> {
  return new Set([...sources.values()].join("\n").match(/\w+/g));
}

/** The commands that `sources` define, by name. */
export function definitionsIn(sources: Sources): Map<string, Definition> {
  const definitions = new Map<string, Definition>();
  for (const [path, text] of sources) {
    for (const [, name, list, result] of text.matchAll(/export function ((?:vk|sc)[A-Z]\w+)\(([^)]*)\): (\w+)/g)) {
      if (definitions.has(name)) throw new Error(`${name} is in both ${definitions.get(name)!.path} and ${path}.`);
      const parameters = [...list.matchAll(/_?(\w+): (\w+)/g)].map((match): [string, string] => [match[1], match[2]]);
      definitions.set(name, { name, path, parameters, result });
    }
  }
  return definitions;
}

/** How AssemblyScript at `from` names the file at `to`. */
export function specifier(from: string, to: string): string {
  return relative(dirname(from), to).replace(/\.ts$/, "").replace(/^(?!\.)/, "./");
}

/** Where a helper is looked for first, if two files export its name. */
const HELPER_FOLDERS = ["assembly/generated/", "assembly/base/", "assembly/rules/", "assembly/"];

/**
 * `body`, to be written at `path`, under imports of what it uses from `files`. A function is used where it is called,
 * and a class, an enum or an upper-case constant wherever it is named.
 */
export function withImports(path: string, body: string, files: Sources): string {
  const code = body.replace(/\/\*\*[^]*?\*\/|\/\/ .*/g, "");
  const wanted = new Set(code.match(/(?<![.\w])([A-Z]\w*|[a-z]\w*(?=[(<])|scope\b)/g));
  for (const [, name] of code.matchAll(/\b(?:function|class|enum|const) (?!enum)(\w+)/g)) wanted.delete(name);
  const rank = (file: string): number => HELPER_FOLDERS.findIndex((folder) => file.startsWith(folder));
  const lines = [...files].filter(([file]) => file !== path).sort(([a], [b]) => rank(a) - rank(b)).flatMap(
    ([file, text]) => {
      const exported = [...text.matchAll(/export (?:declare )?(?:const enum|function|class|const|let) (\w+)/g)];
      const names = exported.map((match) => match[1]).filter((name) => wanted.delete(name));
      return names.length ? [`import { ${names.join(", ")} } from "${specifier(path, file)}";\n`] : [];
    },
  );
  return `${lines.join("")}\n${body}`;
}
