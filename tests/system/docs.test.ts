// Runs every example of the manual and of the doc comments under Deno, against the sources.
import assert from "node:assert/strict";
import { spawnSync } from "node:child_process";
import { readdirSync, readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { test } from "node:test";
import { brokenLinks } from "../support/links.ts";
import { DENO, scratchFolder, sourceImportMap } from "../support/environment.ts";

const filesIn = (folder, ending) =>
  readdirSync(folder, { recursive: true }).filter((name) => name.endsWith(ending)).map((name) => join(folder, name));
const pages = ["README.md", ...filesIn("docs", ".md"), ...filesIn("examples", ".md")];
const folder = scratchFolder();
const importMap = sourceImportMap();

for (const path of [...pages, "mod.ts", ...filesIn("bindings", ".ts")]) {
  const source = readFileSync(path, "utf8");
  const text = path.endsWith(".ts") ? source.replace(/^ *\* ?/gm, "") : source;
  [...text.matchAll(/^```ts\n([^]*?)^```/gm)].forEach(([, code], index) => {
    test(`example ${index + 1} of ${path} runs`, () => {
      writeFileSync(join(folder, "example.ts"), code);
      const options = ["--no-config", `--import-map=${importMap}`, "--allow-read=.", "--allow-write=."];
      const { status, stderr } = spawnSync(DENO, ["run", ...options, "example.ts"], {
        cwd: folder,
        encoding: "utf8",
        timeout: 120_000,
      });
      assert.equal(status, 0, stderr);
      assert.doesNotMatch(stderr, /Assertion failed/);
    });
  });
}

test("every relative link in the manual leads to a file, and to a heading in it", () => {
  assert.deepEqual(pages.flatMap(brokenLinks), []);
});

test("the demo prints what the README shows", () => {
  const [, shown] = /^```text\n([^]*?)^```/m.exec(readFileSync("README.md", "utf8"));
  const { stdout } = spawnSync(DENO, ["run", "examples/loop/main.ts"], { encoding: "utf8" });
  assert.equal(stdout.slice(0, shown.length), shown);
});
