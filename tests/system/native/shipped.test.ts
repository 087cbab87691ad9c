// Programs as they are shipped: behind launchers, as plug-ins, and under interpreters.
import assert from "node:assert/strict";
import { writeFileSync } from "node:fs";
import { join } from "node:path";
import { test } from "node:test";
import { build, compile, compileText, fixture, folder, needsNative, runHere } from "./programs.ts";

const options = needsNative();

function script(name, text) {
  writeFileSync(join(folder, name), text, { mode: 0o755 });
  return join(folder, name);
}

/** It drew until it was closed, all in the one window that a scenario acts on, and ended with nothing amiss. */
function assertDraws(...command) {
  const run = runHere(...command);
  const { exitCode, violations, leaks, presentCounts } = run;
  assert.deepEqual(
    { exitCode, violations, leaks },
    { exitCode: 0, violations: [], leaks: {} },
    run.crash ?? run.stderr,
  );
  assert.equal(presentCounts.length, 1);
  assert.ok(presentCounts[0] >= 20);
  return run;
}

const LAUNCHERS = {
  "goes on after it": '"$1" plain; echo done',
  "becomes it": 'exec "$1" plain',
  "leaves it in the background": '(sleep 0.1; "$1" plain) &',
  "clears its variables": 'env -i "$1" plain',
  "sets LD_PRELOAD": 'LD_PRELOAD=libm.so.6 "$1" plain',
  "runs it twice": '"$1" exit; "$1" plain',
};
for (const [habit, line] of Object.entries(LAUNCHERS)) {
  test(`a program is served behind a script that ${habit}`, options, () => {
    assertDraws(script("launch.sh", `#!/bin/sh\n${line}\n`), [build("shipped")]);
  });
}

test("a launcher cannot hide the program's crash or exit code", options, () => {
  const launcher = script("hide.sh", '#!/bin/sh\n"$@"\nexit 0\n');
  const { mishap } = runHere(launcher, [build("shipped"), "fall"]);
  assert.deepEqual([mishap.cause, mishap.frames], ["accident", ["in_fifth_frame", "main"]]);
  assert.equal(runHere(launcher, [build("shipped"), "exit"]).exitCode, 3);
});

for (const habit of ["restart", "daemon", "sandbox", "probe", "leave-main"]) {
  test(`a program with the habit "${habit}" is served to its end`, options, () => {
    assertDraws(build("shipped"), [habit]);
  });
}

test("a plug-in with RTLD_DEEPBIND gets our functions, and keeps its own", options, () => {
  const plugIn = compile("libshipped.so", ["-shared", "-fPIC", fixture("shipped.c"), "-lglfw", "-lvulkan"]);
  const source = `#define _GNU_SOURCE
    #include <dlfcn.h>
    const char *whose(void) { return "host"; }
    int main(int count, char **args) {
      int (*run)(int, char **) = dlsym(dlopen(args[1], RTLD_NOW | RTLD_DEEPBIND), "main");
      return run(count - 1, args + 1);
    }`;
  const { stdout } = assertDraws(compileText("deep-host", source, "-rdynamic"), [plugIn, "plug-in"]);
  assert.equal(stdout, `plug-in ${Date.UTC(2025, 0, 1) / 3600e3}\n`);
});

const withPython = needsNative("python3", "/usr/bin/python3");

test("a Python script calls Vulkan and sleeps on the virtual clock, even behind a launcher", withPython, () => {
  const inner = script(
    "inner.py",
    `#!/usr/bin/python3
import ctypes, time
start, version = time.monotonic(), ctypes.c_uint32()
ctypes.CDLL("libvulkan.so.1").vkEnumerateInstanceVersion(ctypes.byref(version))
middle = time.monotonic()
time.sleep(3600)
print(version.value >> 22, middle >= start, round(time.monotonic() - middle))`,
  );
  const outer = script(
    "outer.py",
    "#!/usr/bin/python3\nimport subprocess, sys\nsubprocess.run(sys.argv[1], timeout=600)",
  );
  assert.equal(runHere(inner).stdout, "1 True 3600\n");
  const { stdout, stderr, exitCode } = runHere(outer, [inner]);
  assert.deepEqual([stdout, exitCode], ["1 True 3600\n", 0], stderr);
});
