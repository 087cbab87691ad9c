// The public surface, as a list that may grow but must not lose or change a line: programs are written against it.
// After adding to it on purpose, record the new lines with `UPDATE_SURFACE=1 npm test -- public_surface`.
import assert from "node:assert/strict";
import { appendFileSync, readFileSync } from "node:fs";
import process from "node:process";
import { test } from "node:test";
import ts from "typescript";
import { buildWasm, needsClang } from "../support/clang.ts";
import { runCli } from "../support/environment.ts";

const SNAPSHOT = "tests/fixtures/public_surface.txt";
const oneLine = (text) => text.replace(/\/\*[^]*?\*\/|\/\/.*/g, "").replace(/\s+/g, " ").trim();

function isPublic(declaration) {
  const isHidden = ts.getCombinedModifierFlags(declaration) & ts.ModifierFlags.NonPublicAccessibilityModifier;
  const isInternal = ts.getJSDocTags(declaration).some((tag) => tag.tagName.text === "internal");
  return !isHidden && !isInternal && !(declaration.name && ts.isPrivateIdentifier(declaration.name));
}

/** A declaration's text up to its body or value. */
function signatureOf(declaration) {
  const end = (declaration.body ?? declaration.initializer)?.getFullStart() ?? declaration.getEnd();
  return oneLine(declaration.getSourceFile().text.slice(declaration.getStart(), end)).replace(/^export |( =|;)$/g, "");
}

/** The declarations of an interface's members, with those that it inherits. */
const membersOf = (declaration, checker) =>
  ts.isInterfaceDeclaration(declaration)
    ? checker.getTypeAtLocation(declaration).getProperties().flatMap((property) => property.declarations)
    : declaration.members;

function describeDeclaration(declaration, checker) {
  if (!declaration.members) return [signatureOf(declaration)];
  const name = declaration.name.text;
  const heritage = declaration.heritageClauses?.map((clause) => ` ${oneLine(clause.getText())}`).join("") ?? "";
  const members = membersOf(declaration, checker).filter(isPublic);
  return [name + heritage, ...members.map((member) => `${name}: ${signatureOf(member)}`)];
}

function librarySurface() {
  const entries = Object.entries({
    ...JSON.parse(readFileSync("deno.json", "utf8")).exports,
    "./page": "./bindings/programs/page/mod.ts",
  });
  const options = {
    module: ts.ModuleKind.NodeNext,
    allowImportingTsExtensions: true,
    noEmit: true,
    noLib: true,
    types: [],
  };
  const program = ts.createProgram(entries.map(([, path]) => path), options);
  const checker = program.getTypeChecker();
  return entries.flatMap(([entry, path]) =>
    checker.getExportsOfModule(checker.getSymbolAtLocation(program.getSourceFile(path)))
      .flatMap((symbol) => checker.getAliasedSymbol(symbol).declarations)
      .flatMap((declaration) => describeDeclaration(declaration, checker))
      .map((line) => `import ${entry}: ${line}`)
  );
}

function wasmSurface() {
  const module = new WebAssembly.Module(readFileSync("dist/workerd/core.wasm"));
  const signatures = oneLine(readFileSync("bindings/core/generated/exports.ts", "utf8"));
  return WebAssembly.Module.exports(module).map(({ name }) =>
    `wasm: ${new RegExp(`${name}\\([^)]*\\): \\w+`).exec(signatures)}`
  );
}

function headerSurface() {
  const code = readFileSync("bindings/c/swapchain_core.h", "utf8").replace(/^#.*|^extern "C" \{|^\}$/gm, "");
  return oneLine(code).match(/(\{[^}]*\}|[^;{])+;/g).map((declaration) => `header: ${declaration.trim()}`);
}

function keyPaths(value, path) {
  if (Array.isArray(value)) return value.flatMap((item) => keyPaths(item, `${path}[]`));
  if (typeof value !== "object" || value === null) return [path];
  return Object.entries(value).flatMap(([key, item]) => keyPaths(item, `${path}.${key}`));
}

function cliSurface() {
  const commands = runCli(["--help"]).stdout.split("Commands:")[1].split("\n\n")[0].match(/^ {2}\w+/gm).map((name) =>
    name.trim()
  );
  const flags = commands.filter((name) => name !== "help").flatMap((name) =>
    [...runCli([name, "--help"]).stdout.matchAll(/^ {2}(?:-\w, )?(--[\w-]+(?: [<[][^>\]]+[>\]])?)/gm)].map(([, flag]) =>
      `cli ${name}: ${flag}`
    )
  );
  const printed = [["simulate", "--frames", "50"], ["platforms"], ["analyze", "tests/fixtures/capture.csv"]];
  const fields = printed.flatMap((args) =>
    keyPaths(JSON.parse(runCli([...args, "--json"]).stdout), `json ${args[0]}: `)
  );
  return [...flags, ...fields];
}

/** The runs fail, so that the fields of failures are there too. */
function runSurface() {
  const program = buildWasm("tests/fixtures/platforms/endings.c");
  const fields = (path, ...args) => keyPaths(JSON.parse(runCli(["run", program, "--json", ...args]).stdout), path);
  return [
    ...fields("json run: ", "deadlock"),
    ...fields("json run: ", "leak").map((line) => line.replace(/\.Vk\w+$/, ".*")),
    ...fields("json run matrix: ", "--platform", "wayland", "--scenario", "resize", "0"),
    ...fields("json run matrix: ", "--scenario", "resize", "deadlock"),
    // The events of a replay are those of a scenario file.
    ...fields("json run matrix: ", "--scenario", "random", "0").map((line) => line.replace(/(events\[\])\..*/, "$1")),
  ];
}

/** One spelling for what a class and an interface write differently, and callers cannot tell apart. */
function asCallersSeeIt(line) {
  return line
    .replace(/Required<(\w+)>/g, "$1")
    .replace(/: get (\w+)\(\):/, ": readonly $1:")
    .replace(/: set (\w+)\(\w+: (.*)\)$/, ": $1: $2")
    .replace(/(\w+): ((?:[^,()<]|<[^()]*>)+) = (\{\}|NO_OPTIONS)/g, "$1?: $2");
}

/** A property that can be written can be read too. */
const withReading = (line) => [line, line.replace(/^(import \S+ \w+: )(?=\w+: )/, "$1readonly ")];

/** Whether `line` is a union that `wider` has only added to, or names base types whose members are checked anyway. */
function isWidenedBy(line, wider) {
  const words = (text) => text.match(/"[^"]*"|\w+|[?=]/g);
  const [before, after] = [words(line), words(wider)];
  const nameOf = (text) => /^import \S+ (type \w+|\w+: readonly \w+|\w+ extends)/.exec(text)?.[0];
  if (!nameOf(line) || nameOf(line) !== nameOf(wider)) return false;
  if (!line.includes("|")) return /^import \S+ \w+Options extends/.test(line);
  return after.reduce((found, word) => found + (word === before[found]), 0) === before.length;
}

test("the public surface is the one on record", () => {
  const canRun = !needsClang().skip;
  const isChecked = (line) => canRun || !line.startsWith("json run");
  const surfaces = [librarySurface(), wasmSurface(), headerSurface(), cliSurface(), canRun ? runSurface() : []];
  const lines = [...new Set(surfaces.flat())];
  const read = () => readFileSync(SNAPSHOT, "utf8").trimEnd().split("\n").filter(isChecked);
  const findNew = () => {
    const known = new Set(read().map(asCallersSeeIt));
    return lines.filter((line) => !known.has(asCallersSeeIt(line)));
  };
  if (process.env.UPDATE_SURFACE) {
    assert.ok(canRun, needsClang().skip);
    appendFileSync(SNAPSHOT, findNew().map((line) => `${line}\n`).join(""));
  }
  const offered = new Set(lines.map(asCallersSeeIt).flatMap(withReading));
  assert.deepEqual(
    read().filter((line) => !offered.has(asCallersSeeIt(line)) && !lines.some((wider) => isWidenedBy(line, wider))),
    [],
    "These are gone or changed, which breaks users.",
  );
  assert.deepEqual(findNew(), [], "These are new; record them if users need them.");
});
