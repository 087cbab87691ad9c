// Builds the programs that need a real window server, and runs them through one scenario.
import assert from "node:assert/strict";
import { execFileSync } from "node:child_process";
import { existsSync, readFileSync, writeFileSync } from "node:fs";
import { join, resolve } from "node:path";
import { compile, folder, needsNative, run } from "../native/programs.ts";

const source = (name) => resolve("tests/fixtures/servers", name);
const printer = () => compile("print_to_file.o", ["-c", "-fPIC", source("print_to_file.c")]);
const PROTOCOLS = {
  "xdg-shell": "stable/xdg-shell",
  "viewporter": "stable/viewporter",
  "fractional-scale-v1": "staging/fractional-scale",
};
const protocolPath = (name) => `/usr/share/wayland-protocols/${PROTOCOLS[name]}/${name}.xml`;

export const needsXvfb = needsNative("xvfb libx11-dev", "/usr/bin/Xvfb", "/usr/include/X11/Xlib.h");
export const needsQt = needsNative("xvfb qt6-base-dev qt6-wayland", "/usr/bin/Xvfb", "/usr/bin/qmake6");
export const needsWayland = (packages = "", ...files) =>
  needsNative(`libwayland-dev wayland-protocols ${packages}`, protocolPath("fractional-scale-v1"), ...files);

export function buildWayland(name) {
  const generated = Object.keys(PROTOCOLS).map((protocol) => {
    const path = join(folder, protocol);
    for (const [kind, ending] of existsSync(`${path}.c`) ? [] : [["client-header", "h"], ["private-code", "c"]]) {
      execFileSync("wayland-scanner", [kind, protocolPath(protocol), `${path}.${ending}`]);
    }
    return `${path}.c`;
  });
  return compile(name, [source(`${name}.c`), ...generated, printer(), `-I${folder}`, "-lwayland-client", "-lvulkan"]);
}

export const buildXlib = () => compile("real-xlib", [source("xlib.c"), printer(), "-lX11", "-lvulkan"]);

export function buildQt() {
  const flags = execFileSync("pkg-config", ["--cflags", "--libs", "Qt6Gui"], { encoding: "utf8" }).trim().split(/\s+/);
  const renderer = compile("qt_renderer.o", ["-c", "-fPIC", source("qt_renderer.c")]);
  return compile("qt", [source("qt.cpp"), renderer, printer(), "-lvulkan", "-std=c++17", "-fPIC", ...flags], {
    compiler: "c++",
  });
}

let scenarioCount = 0;

/** One cell, with the `lines` that the program printed. `scenario` is a name or a list of events. */
export function play(program, platform, scenario, args = [], flags = []) {
  const path = join(folder, `scenario-${++scenarioCount}.json`);
  if (Array.isArray(scenario)) writeFileSync(path, JSON.stringify({ version: 3, events: scenario }));
  const chosen = ["--platform", platform, "--scenario", Array.isArray(scenario) ? path : scenario];
  const { stdout, stderr } = run(program, [...chosen, ...flags, "--env", `PRINT_TO=${path}.txt`, "--json"], args);
  assert.ok(stdout.startsWith("{"), stderr);
  return { ...JSON.parse(stdout).cells[0], lines: readFileSync(`${path}.txt`, "utf8").trim().split("\n") };
}
