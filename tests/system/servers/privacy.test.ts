// Which programs get a server, and that a server is private and ends with its run.
import assert from "node:assert/strict";
import { spawn, spawnSync } from "node:child_process";
import { once } from "node:events";
import { existsSync, mkdirSync, readdirSync, readFileSync, readlinkSync, statSync, symlinkSync } from "node:fs";
import { join, resolve } from "node:path";
import process from "node:process";
import { test } from "node:test";
import { setTimeout } from "node:timers/promises";
import { compileText, folder, run } from "../native/programs.ts";
import { needsXvfb } from "./programs.ts";

/** Prints where its windows would be. With an argument it prints its variables too, and never ends. */
const sourceWith = (extra) =>
  `#include <X11/Xlib.h>
  #include <stdio.h>
  #include <stdlib.h>
  #include <unistd.h>
  int main(int count) {
    Display *display = XOpenDisplay(NULL);
    if (!display) return 7;
    ${extra}
    puts(getenv("XAUTHORITY") ? "real" : "stand-in");
    if (count == 1) return 0;
    for (const char **name = (const char *[]){"DISPLAY", "WAYLAND_DISPLAY", "XDG_RUNTIME_DIR", "DBUS_SESSION_BUS_ADDRESS", 0}; *name; name++) {
      printf("%s ", getenv(*name));
    }
    puts("ready");
    for (;;) getpid();
  }`;
const served = () => compileText("served", sourceWith(""), "-lX11");
const unserved = () => compileText("unserved", sourceWith('XListFonts(display, "*", 1, &(int){0});'), "-lX11");
const quietEnv = { ...process.env, XAUTHORITY: undefined };

test("a program gets the stand-ins if they serve all that it imports, and else a server", needsXvfb, () => {
  const outputOf = (program, ...flags) => run(program, flags, [], { env: quietEnv }).stdout;
  assert.equal(outputOf(served()), "stand-in\n");
  assert.equal(outputOf(unserved()), "real\n");
  assert.equal(outputOf(served(), "--windows", "real"), "real\n");
  assert.match(run(unserved(), ["--windows", "stand-in"]).stderr, /XListFonts.*--windows real/);
  const kindOf = (program) => JSON.parse(run(program, ["--json"]).stdout).windows;
  assert.deepEqual([kindOf(served()), kindOf(unserved())], ["stand-in", "real"]);
  assert.match(run(served(), ["--windows", "both"]).stderr, /--windows.*both.*real, stand-in/);
});

test("without Xvfb, the message gives the command that installs it", needsXvfb, () => {
  const bin = join(folder, "without-xvfb");
  mkdirSync(bin);
  for (const name of readdirSync("/usr/bin").filter((name) => name !== "Xvfb" && name !== "node")) {
    symlinkSync(join("/usr/bin", name), join(bin, name));
  }
  symlinkSync(process.execPath, join(bin, "node"));
  const options = { env: { ...quietEnv, PATH: bin } };
  assert.match(run(served(), ["--windows", "real"], [], options).stderr, /^error: .*apt-get install xvfb/);
  assert.match(run(unserved(), [], [], options).stderr, /XListFonts.*apt-get install xvfb/);
});

function readProcess(id, name) {
  try {
    return readFileSync(`/proc/${id}/${name}`, "utf8");
  } catch {
    return "";
  }
}

test(
  "a server has no network port, admits nobody without its key, and ends after SIGKILL",
  needsXvfb,
  async (context) => {
    const TMPDIR = join(folder, "temporary");
    mkdirSync(TMPDIR);
    const desktop = {
      DISPLAY: ":mine",
      WAYLAND_DISPLAY: "mine",
      XDG_RUNTIME_DIR: folder,
      DBUS_SESSION_BUS_ADDRESS: "mine",
    };
    const args = [resolve("dist/cli/main.js"), "run", unserved(), "--spin-timeout-ms", "600000", "--", "wait"];
    const command = spawn("node", args, {
      env: { ...quietEnv, ...desktop, TMPDIR },
      stdio: ["ignore", "pipe", "inherit"],
    });
    context.after(() => command.kill("SIGKILL"));
    let output = "";
    while (!output.includes("ready")) output += (await once(command.stdout, "data"))[0];
    const [display, wayland, runtime, bus] = output.split("\n")[1].split(" ");
    assert.deepEqual(readdirSync(TMPDIR).map((name) => join(TMPDIR, name)), [runtime]);
    assert.deepEqual([statSync(runtime).mode & 0o777, wayland, bus], [0o700, join(runtime, "wayland"), "disabled:"]);
    assert.ok(!existsSync(`/tmp/.X11-unix/X${display.slice(1)}`));

    const helpers = () => readdirSync("/proc").filter((id) => readProcess(id, "cmdline").includes(runtime));
    const xvfb = helpers().find((id) => readProcess(id, "comm") === "Xvfb\n");
    const sockets = readdirSync(`/proc/${xvfb}/fd`).map((file) =>
      /^socket:\[(\d+)/.exec(readlinkSync(`/proc/${xvfb}/fd/${file}`))?.[1]
    ).filter(Boolean);
    const local = readProcess(xvfb, "net/unix").split("\n").map((line) => line.split(/ +/)[6]);
    assert.ok(sockets.length > 0 && sockets.every((socket) => local.includes(socket)));

    const visit = (XAUTHORITY) => spawnSync(unserved(), [], { env: { DISPLAY: `unix/${display}`, XAUTHORITY } }).status;
    assert.deepEqual([visit(join(runtime, "Xauthority")), visit("/dev/null")], [0, 7]);

    command.kill("SIGKILL");
    while (helpers().length || existsSync(runtime)) await setTimeout(20, undefined, { signal: context.signal });
  },
);
