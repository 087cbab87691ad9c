/**
 * Runs the tests, and ends with one line of totals.
 *
 * - `assembly/**\/*.spec.ts`: the core's units, under as-pect.
 * - `tests/**\/*.test.ts`: under Deno as they are, and under Node as bundled by esbuild.
 * - `tests/system/**\/*.test.ts`: under Node only, since they start the compilers and runtimes that they test.
 *
 * With no argument it runs the first two kinds, and with `--system` the third. Other arguments select files of any kind
 * whose path contains one of them. `--deno` or `--node` selects a runtime.
 */
import { build, stop } from "esbuild";
import { spawn } from "node:child_process";
import { readdirSync, rmSync } from "node:fs";
import { join } from "node:path";
import process from "node:process";
import { stripVTControlCharacters } from "node:util";

const isSystem = process.argv.includes("--system");
const flags = process.argv.slice(2).filter((argument) => ["--deno", "--node"].includes(argument));
const filters = process.argv.slice(2).filter((argument) => !argument.startsWith("--"));
const isWanted = (runtime: string): boolean => !flags.length || flags.includes(runtime);
const totals = { passed: 0, failed: 0, skipped: 0 };

function findFiles(folder: string, ending: string): string[] {
  return readdirSync(folder, { recursive: true }).map((name) => join(folder, String(name)).replaceAll("\\", "/"))
    .filter((path) =>
      path.endsWith(ending) &&
      (filters.length ? filters.some((part) => path.includes(part)) : path.startsWith("tests/system/") === isSystem)
    ).sort();
}

/** Runs a test runner, and adds the counts that `patterns` find last in its output to the totals. */
async function runSuite(
  title: string,
  command: string[],
  patterns: Record<keyof typeof totals, RegExp>,
): Promise<void> {
  console.log(`\n== ${title}`);
  const child = spawn(command[0], command.slice(1), { stdio: ["ignore", "pipe", "inherit"] });
  let output = "";
  child.stdout.setEncoding("utf8").on("data", (text: string) => {
    output += text;
    process.stdout.write(text);
  });
  const status = await new Promise((resolve) => child.on("close", resolve));
  const count = (pattern: RegExp): number =>
    Number([...stripVTControlCharacters(output).matchAll(pattern)].at(-1)?.[1] ?? 0);
  totals.passed += count(patterns.passed);
  totals.skipped += count(patterns.skipped);
  // A runner that crashes or finds nothing counts no failure of its own.
  const isBroken = status !== 0 || count(patterns.passed) + count(patterns.skipped) === 0;
  totals.failed += Math.max(count(patterns.failed), Number(isBroken));
}

if (!flags.length && findFiles("assembly", ".spec.ts").length) {
  const options = ["--config", "tools/as-pect/config.js", "--as-config", "tools/as-pect/asconfig.json"];
  await runSuite("as-pect", ["node", "node_modules/@as-pect/cli/bin/asp.js", "--summary", "--no-logo", ...options], {
    passed: /\[Tests\]: (\d+) \//g,
    failed: /(\d+) failed/g,
    skipped: /(\d+) todo/g,
  });
}

const files = findFiles("tests", ".test.ts");
const portable = files.filter((path) => !path.startsWith("tests/system/"));
if (portable.length && isWanted("--deno")) {
  await runSuite("Deno", [process.execPath, "test", "--allow-all", "--no-check", "--reporter=dot", ...portable], {
    passed: /\| (\d+) passed/g,
    failed: /\| (\d+) failed/g,
    skipped: /\| (\d+) ignored/g,
  });
}
if (files.length && isWanted("--node")) {
  rmSync("build/tests", { recursive: true, force: true });
  await build({
    entryPoints: files,
    outbase: "tests",
    outdir: "build/tests",
    bundle: true,
    format: "esm",
    platform: "node",
    target: "node20",
    packages: "external",
    sourcemap: "inline",
    // The package has no side effects, but the files that register tests do.
    ignoreAnnotations: true,
  });
  const bundles = files.map((path) => `build/${path.replace(/\.ts$/, ".js")}`);
  const options = [
    "--enable-source-maps",
    "--test",
    "--test-concurrency=2",
    "--test-reporter=./tools/test_reporter.js",
  ];
  await runSuite("Node", ["node", ...options, ...bundles], {
    passed: /^passed: (\d+)/gm,
    failed: /^failed: (\d+)/gm,
    skipped: /^skipped: (\d+)/gm,
  });
}
await stop();

console.log(`\n${totals.passed} passed, ${totals.failed} failed${totals.skipped ? `, ${totals.skipped} skipped` : ""}`);
// CI installs every tool, so a skip there is a test that silently stopped running.
if (totals.skipped && process.argv.includes("--no-skips")) {
  console.error("With --no-skips, a skipped test is a failure.");
  process.exit(1);
}
process.exit(totals.failed || !totals.passed ? 1 : 0);
