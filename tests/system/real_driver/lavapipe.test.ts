// One C program on lavapipe, Mesa's software driver, under real window systems, and on the presets that stand for Mesa.
// All that it sees must be the same, but for the differences in differences.ts.
import assert from "node:assert/strict";
import { execFileSync, spawnSync } from "node:child_process";
import { existsSync, readdirSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { test } from "node:test";
import { runEngine } from "../../../bindings/embed/mod.ts";
import { presets } from "../../../bindings/platforms/mod.ts";
import { buildWasm, needsClang } from "../../support/clang.ts";
import { isOnPath, needs, scratchFolder } from "../../support/environment.ts";
import { buildNative } from "../../support/native.ts";
import { DIFFERENCES } from "./differences.ts";
import { startWayland, startX11 } from "./servers.ts";

const source = (name) => join("tests/system/real_driver", name);
const FLAGS = ["-O0", "-Wall", "-Werror"];
const XDG_SHELL = "/usr/share/wayland-protocols/stable/xdg-shell/xdg-shell.xml";
const DRIVERS = "/usr/share/vulkan/icd.d";
const lavapipe = existsSync(DRIVERS) && readdirSync(DRIVERS).find((name) => name.startsWith("lvp_icd"));
/** Only there to end a hang: a run takes about a second. */
const TIMEOUT_MS = 120_000;

const needsLavapipe = (what, isPresent, packages) => ({
  ...needsClang(),
  ...needs("lavapipe", lavapipe, "mesa-vulkan-drivers"),
  ...needs(what, isPresent, packages),
  timeout: 2 * TIMEOUT_MS,
});

const readTable = (text) => Object.fromEntries(text.trim().split("\n").map((line) => line.split("\t")));

function runNative(system, sources, flags, serverEnvironment) {
  const executable = buildNative([source("probe.c"), ...sources], [...FLAGS, ...flags]);
  const driver = {
    VK_ICD_FILENAMES: join(DRIVERS, lavapipe),
    VK_LOADER_LAYERS_DISABLE: "~implicit~",
    NODEVICE_SELECT: "1",
  };
  const env = { ...serverEnvironment, ...driver };
  const { status, signal, stdout, stderr } = spawnSync(executable, [system], {
    env,
    encoding: "utf8",
    timeout: TIMEOUT_MS,
  });
  assert.equal(status, 0, `on lavapipe: ${signal}\n${stdout}${stderr}`);
  return readTable(stdout);
}

let module;
function runOnPreset(system, name) {
  module ??= new WebAssembly.Module(
    readFileSync(buildWasm([source("probe.c"), source("window_core.c")], { flags: FLAGS })),
  );
  const { exitCode, violations, stdout, stderr } = runEngine(module, { args: [system], platform: presets[name] });
  assert.deepEqual([exitCode, violations.map(({ message }) => message)], [0, []], stdout + stderr);
  return readTable(stdout);
}

/** A listed difference may be absent, as with a newer Mesa, but no other may appear. */
function compare(real, simulated, differences) {
  assert.deepEqual(Object.keys(real), Object.keys(simulated));
  assert.ok(Object.keys(real).length >= 25, "the probe ran to its end");
  const expected = { ...simulated };
  for (const [name, onLavapipe, onPreset] of differences) {
    assert.equal(simulated[name], onPreset, name);
    if (real[name] !== onPreset) expected[name] = onLavapipe;
  }
  assert.deepEqual(real, expected);
}

const hasX11 = isOnPath("Xvfb") && isOnPath("openbox") && existsSync("/usr/include/xcb/xcb.h");
test(
  "x11-mesa behaves as lavapipe does under Xvfb and Openbox",
  needsLavapipe("An X server", hasX11, "xvfb openbox libxcb1-dev"),
  async (context) => {
    const real = runNative("x11", [source("window_xcb.c")], ["-lxcb"], await startX11(context));
    compare(real, runOnPreset("x11", "x11-mesa"), DIFFERENCES.x11);
  },
);

const hasWayland = isOnPath("weston") && isOnPath("wayland-scanner") && existsSync(XDG_SHELL);
test(
  "wayland behaves as lavapipe does under Weston",
  needsLavapipe("A Wayland compositor", hasWayland, "weston libwayland-dev wayland-protocols"),
  async (context) => {
    const folder = scratchFolder();
    execFileSync("wayland-scanner", ["client-header", XDG_SHELL, join(folder, "xdg-shell.h")]);
    execFileSync("wayland-scanner", ["private-code", XDG_SHELL, join(folder, "xdg-shell.c")]);
    const sources = [source("window_wayland.c"), join(folder, "xdg-shell.c")];
    const real = runNative("wayland", sources, [`-I${folder}`, "-lwayland-client"], await startWayland(context));
    compare(real, runOnPreset("wayland", "wayland"), DIFFERENCES.wayland);
  },
);
