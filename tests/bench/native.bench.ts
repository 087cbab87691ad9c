// What a frame and a start of a native program cost under `run`, beside the baseline, and vkcube on lavapipe.
import { execFileSync, spawnSync } from "node:child_process";
import { existsSync, readdirSync, readFileSync } from "node:fs";
import { basename, join, resolve } from "node:path";
import process from "node:process";
import { isOnPath, scratchFolder } from "../support/environment.ts";
import { nativeEnvironment, needsNativeVulkan } from "../support/native.ts";
import { BASELINE, median, printResult } from "./measure.ts";

const VKCUBE = "/usr/bin/vkcube";
if (![VKCUBE, "/usr/include/GLFW/glfw3.h"].every(existsSync)) {
  console.log("skipped  native programs: apt-get install vulkan-tools gcc libvulkan-dev libglfw3-dev");
  process.exit(0);
}
const [LOOP, EXAMPLE] = ["tests/bench/native_frame.c", "examples/glfw/app.c"].map((source) => {
  const path = join(scratchFolder(), basename(source, ".c"));
  execFileSync("cc", ["-O2", "-w", source, "-o", path, "-lglfw", "-lvulkan"]);
  return path;
});

/** The short run takes the start and the warming up out of the long one. */
const [FEW_FRAMES, MANY_FRAMES] = [10_000, 60_000];
const ROUNDS = 3;
const DISTS = BASELINE ? ["dist", BASELINE] : ["dist"];
/** vkcube makes this mistake in each frame. It is still found, and then accepted. */
const KNOWN_MISTAKE = "VUID-vkQueueSubmit-pSignalSemaphores-00067";

/** Of all the processes that this one has waited for. proc_pid_stat(5) has the fields, in hundredths of a second. */
function childrenCpuSeconds() {
  const fields = readFileSync("/proc/self/stat", "utf8").split(") ").at(-1).split(" ");
  return (Number(fields[13]) + Number(fields[14])) / 100;
}

function measure([command, ...args], env = {}) {
  const [start, startCpu] = [performance.now(), childrenCpuSeconds()];
  const { status, stdout, stderr } = spawnSync(command, args, { env: { ...process.env, ...env }, encoding: "utf8" });
  if (status !== 0) throw new Error(`${command} failed:\n${stdout}${stderr}`);
  return { seconds: (performance.now() - start) / 1000, cpuSeconds: childrenCpuSeconds() - startCpu, stderr };
}

const run = (dist, args, env) => measure(["node", join(dist, "cli/main.js"), "run", ...args], env);

/** The round trips of each start. */
function countTrips(dist, args) {
  const { stderr } = run(dist, args, { NODE_OPTIONS: `--import=${resolve("tests/bench/count_trips.js")}` });
  return [...stderr.matchAll(/round trips: (\d+)/g)].map(([, count]) => Number(count));
}

const sum = (counts) => counts.reduce((total, count) => total + count, 0);
const flagsOf = (flag, names) => names.split(" ").flatMap((name) => [flag, name]);

/** For each version, in turns: how much longer `large` takes than `small`, in real time and in CPU time. */
function timeBetween(small, large) {
  const rounds = Array.from(
    { length: ROUNDS },
    () => DISTS.map((dist) => [small, large].map((args) => run(dist, args))),
  );
  return DISTS.map((_, side) =>
    ["seconds", "cpuSeconds"].map((key) => median(rounds.map((round) => round[side][1][key] - round[side][0][key])))
  );
}

/** Returns the seconds of a frame. Each of `cellCount` cells runs all the frames, at the same time. */
function compareFrames(title, args, cellCount) {
  const argsFor = (frames) => [...args, "--allow", KNOWN_MISTAKE, "--timeout-ms", "600000", "--frames", String(frames)];
  const trips = DISTS.map((dist) => sum(countTrips(dist, argsFor(600))) - sum(countTrips(dist, argsFor(200))));
  const times = timeBetween(argsFor(FEW_FRAMES), argsFor(MANY_FRAMES));
  const inUs = (seconds) => (seconds * 1e6 / (MANY_FRAMES - FEW_FRAMES)).toFixed(0);
  const results = times.map(([seconds, cpuSeconds], side) =>
    `${inUs(seconds)} µs, ${inUs(cpuSeconds / cellCount)} µs of CPU time and ` +
    `${(trips[side] / 400 / cellCount).toFixed(1)} round trips a frame`
  );
  printResult(title, results.join("; the baseline "));
  return times[0][0] / (MANY_FRAMES - FEW_FRAMES);
}

function compareStarts() {
  const scenarios = flagsOf("--scenario", "steady resize minimize hide rotate refresh-change");
  const [small, large] = ["x11-mesa", "x11-mesa windows-nvidia wayland android macos"].map((platforms) => [
    EXAMPLE,
    ...flagsOf("--platform", platforms),
    ...scenarios,
  ]);
  const starts = DISTS.map((dist) => countTrips(dist, large).length - countTrips(dist, small).length);
  const results = timeBetween(small, large).map((times, side) => {
    const [ms, cpuMs] = times.map((seconds) => (seconds * 1000 / starts[side]).toFixed(1));
    return `${ms} ms and ${cpuMs} ms of CPU time for each of ${starts[side]}`;
  });
  printResult("Further starts of the GLFW example in a matrix", results.join("; the baseline "));
}

function compareWithLavapipe(frameSeconds) {
  const drivers = "/usr/share/vulkan/icd.d";
  const lavapipe = existsSync(drivers) && readdirSync(drivers).find((name) => name.startsWith("lvp_icd"));
  if (!lavapipe || !isOnPath("xvfb-run") || needsNativeVulkan().skip) {
    return console.log("skipped  lavapipe: apt-get install mesa-vulkan-drivers xvfb xauth chromium");
  }
  const env = { ...nativeEnvironment("swiftshader", { hasLayer: true }), VK_ICD_FILENAMES: join(drivers, lavapipe) };
  const secondsFor = (frames) => measure(["xvfb-run", "-a", VKCUBE, "--c", frames], env).seconds;
  const rate = median(Array.from({ length: ROUNDS }, () => 1000 / (secondsFor("1001") - secondsFor("1"))));
  printResult("vkcube", `${Math.round(1 / frameSeconds)} frames/s; ${Math.round(rate)} on lavapipe with the layer`);
}

const TWO_CELLS = [...flagsOf("--platform", "generic x11-mesa"), "--scenario", "steady"];
const cubeSeconds = compareFrames("vkcube", [VKCUBE], 1);
compareFrames("vkcube, two cells at once", [VKCUBE, ...TWO_CELLS], 2);
compareFrames("A GLFW loop", [LOOP], 1);
compareFrames("A GLFW loop, two cells at once", [LOOP, ...TWO_CELLS], 2);
compareStarts();
compareWithLavapipe(cubeSeconds);
