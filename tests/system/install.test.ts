// Installs the package as a user would, outside the checkout, and uses every way into it.
import assert from "node:assert/strict";
import { spawnSync } from "node:child_process";
import { cpSync, existsSync, mkdirSync, readdirSync, readFileSync, symlinkSync, writeFileSync } from "node:fs";
import { join, resolve } from "node:path";
import process from "node:process";
import { test } from "node:test";
import { pathToFileURL } from "node:url";
import { needsClang, needsEmscripten } from "../support/clang.ts";
import { DENO, scratchFolder } from "../support/environment.ts";
import { brokenLinks } from "../support/links.ts";
import { needsNative } from "./native/programs.ts";

const root = scratchFolder();
const tool = (name) => resolve("node_modules/.bin", name);
// Without what `npm test` adds, which would point npm and the shell back at the checkout.
const env = Object.fromEntries(
  Object.entries(process.env).filter(([name]) => !/^(npm_(?!config_(registry|cache|userconfig))|NODE_TEST)/.test(name)),
);
env.PATH = env.PATH.split(":").filter((entry) => !entry.includes("node_modules")).join(":");

function run(cwd, command, ...args) {
  const { status, stdout, stderr } = spawnSync(command, args, { cwd, env, encoding: "utf8", timeout: 900_000 });
  assert.equal(status, 0, `${command} ${args.join(" ")}\n${stdout}\n${stderr}`);
  return stdout;
}

/** A repository with the working tree's files, so that changes not yet committed are tested too. */
function copyProject(name) {
  const copy = join(root, name);
  for (const file of run(".", "git", "ls-files", "--cached", "--others", "--exclude-standard").trim().split("\n")) {
    if (existsSync(file)) cpSync(file, join(copy, file));
  }
  run(copy, "git", "init", "--quiet");
  run(copy, "git", "add", ".");
  run(copy, "git", "-c", "user.name=test", "-c", "user.email=test@example.invalid", "commit", "--quiet", "-m", "Copy");
  return copy;
}

let tarball;
function pack() {
  if (tarball) return tarball;
  const copy = copyProject("packed");
  symlinkSync(resolve("node_modules"), join(copy, "node_modules"));
  run(copy, "npm", "pack", "--silent");
  return tarball = join(copy, readdirSync(copy).find((name) => name.endsWith(".tgz")));
}

// Ten frames of FIFO at 50 Hz with three images: the tenth acquire waits for the eighth frame's vblank, at 160 ms.
const PROGRAM = `
import { createInstance, type Frame, type PresentMode } from "swapchain-core";
import { realTimeClock } from "swapchain-core/canvas";
import { linkEngine } from "swapchain-core/embed";
import { simulate } from "swapchain-core/pacing";
import { presets } from "swapchain-core/platforms";

const presentMode: PresentMode = "fifo";
using instance = createInstance({ platform: presets["windows-amd"] });
const surface = instance.createSurface({ refreshHz: 50 });
const swapchain = instance.createDevice().createSwapchain({ surface, presentMode, minImageCount: 3 });
for (let i = 0; i < 10; i++) (swapchain.acquireSync() as Frame).present();
// @ts-expect-error A misspelt mode is a type error.
const misspelt: PresentMode = "fofi";
console.log(instance.clock.nowMs, [realTimeClock, linkEngine, simulate, misspelt].map((one) => typeof one).join());
`;
const OUTPUT = "160 function,function,function,string\n";

const projects = new Map();
function install(name, source) {
  if (projects.has(name)) return projects.get(name);
  const project = join(root, name.replaceAll(" ", "-"));
  mkdirSync(project);
  writeFileSync(join(project, "package.json"), JSON.stringify({ private: true, type: "module" }));
  writeFileSync(join(project, "main.ts"), PROGRAM);
  run(project, "npm", "install", "--no-audit", "--no-fund", "--prefer-offline", source());
  projects.set(name, project);
  return project;
}

const ENGINES = {
  "a WASI module": {
    needs: needsClang(),
    compiler: ["clang", "--target=wasm32-wasi"],
    output: "app.wasm",
    flags: (cli) => cli("flags"),
  },
  "an Emscripten build": {
    needs: needsEmscripten(),
    compiler: ["NODE_PATH=/usr/share/nodejs", "emcc"],
    output: "web.js",
    flags: (cli) => cli("flags", "--emscripten"),
  },
  "a native binary": {
    needs: needsNative("libglfw3-dev", "/usr/include/GLFW/glfw3.h"),
    compiler: ["cc"],
    output: "app",
    flags: () => "-lglfw -lvulkan",
  },
};

const SOURCES = { "a tarball": pack, "a git URL": () => `git+${pathToFileURL(copyProject("repository"))}` };
for (const [name, source] of Object.entries(SOURCES)) {
  test(`from ${name}, the library runs in Node, in Deno and as a browser bundle, with working types`, () => {
    const project = install(name, source);
    const options = ["--strict", "--noEmit", "--module", "nodenext", "--target", "es2022", "--lib", "esnext,dom"];
    run(project, tool("tsc"), ...options, "main.ts");
    run(project, tool("esbuild"), "main.ts", "--target=node20", "--outfile=node.js");
    assert.equal(run(project, "node", "node.js"), OUTPUT);
    assert.equal(run(project, "env", "NO_COLOR=1", DENO, "run", "--check", "main.ts"), OUTPUT);
    run(
      project,
      tool("esbuild"),
      "main.ts",
      "--bundle",
      "--minify",
      "--platform=browser",
      "--target=es2022",
      "--format=esm",
      "--outfile=bundle.js",
    );
    assert.equal(run(project, "node", "bundle.js"), OUTPUT);
  });

  const cli = (...args) =>
    run(
      install(name, source),
      "env",
      `XDG_CACHE_HOME=${join(root, "cache")}`,
      "node_modules/.bin/swapchain-core",
      ...args,
    );

  test(`from ${name}, the command line simulates`, () => {
    const [{ displayedFps }] = JSON.parse(cli("simulate", "--mode", "fifo", "--refresh-hz", "50", "--json"));
    assert.ok(Math.abs(displayedFps - 50) < 0.1);
  });

  for (const [kind, { needs, compiler, output, flags }] of Object.entries(ENGINES)) {
    test(`from ${name}, ${kind} runs`, needs, () => {
      const example = "node_modules/swapchain-core/examples/glfw/app.c";
      run(install(name, source), "env", ...compiler, example, ...flags(cli).trim().split(/\s+/), "-o", output);
      const { ok, cells } = JSON.parse(
        cli("run", `./${output}`, "--platform", "wayland", "--scenario", "resize", "--json"),
      );
      assert.ok(ok && cells[0].frames >= 120);
    });
  }
}

test("a strict project compiles against the tarball with no lib setting and no skipLibCheck", () => {
  const project = install("a tarball", pack);
  const settings = [[], ["--module", "nodenext", "--target", "es2022"], ["--module", "preserve", "--target", "es2020"]];
  for (const flags of settings) run(project, tool("tsc"), "--strict", "--noEmit", ...flags, "main.ts");
});

test("no declaration that a project loads has a generic typed array, which TypeScript lacked before 5.7", () => {
  const project = install("a tarball", pack);
  writeFileSync(join(project, "captures.ts"), 'export * from "swapchain-core/captures";');
  const loaded = run(project, tool("tsc"), "--listFilesOnly", "--module", "nodenext", "main.ts", "captures.ts");
  const own = loaded.split("\n").filter((path) => path.includes("/swapchain-core/dist/types/"));
  assert.ok(own.some((path) => path.endsWith("captures/mod.d.ts")));
  assert.deepEqual(own.filter((path) => /(\dArray|DataView)</.test(readFileSync(path, "utf8"))), []);
});

test("deno doc shows no internal member", () => {
  const { exports } = JSON.parse(readFileSync("deno.json", "utf8"));
  const text = run(".", "env", "NO_COLOR=1", DENO, "doc", ...Object.values(exports));
  assert.match(text, /createSwapchain/);
  assert.deepEqual(text.match(/.*\n.*\n.*@internal.*/g), null, "Put @ignore before each @internal.");
});

test("the links of the tarball's pages work", () => {
  const folder = join(install("a tarball", pack), "node_modules/swapchain-core");
  const pages = readdirSync(folder, { recursive: true }).filter((name) => name.endsWith(".md"));
  assert.ok(pages.includes("docs/tutorials.md"));
  assert.deepEqual(pages.map((name) => join(folder, name)).flatMap(brokenLinks), []);
});

test("publint and are-the-types-wrong find nothing in the tarball", () => {
  run(root, tool("publint"), "run", "--strict", pack());
  run(root, tool("attw"), "--profile", "esm-only", "--exclude-entrypoints", "core.wasm", "--", pack());
});

test("on a bare clone with only Node, `npm start` prints the comparison of present modes", () => {
  const output = run(copyProject("bare"), "npm", "start");
  for (const mode of ["immediate", "mailbox", "fifo", "fifo-relaxed", "fifo-latest-ready"]) {
    assert.match(output, new RegExp(`^${mode} `, "m"));
  }
});

test("the README does not tell anyone to install the package by name", () => {
  assert.doesNotMatch(readFileSync("README.md", "utf8"), /(npm (i|install)|deno add|npx) (npm:|jsr:)?@?swapchain-core/);
});
