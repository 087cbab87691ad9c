// vkcube through `swapchain-core run`, beside the same binary on lavapipe under Xvfb with the Khronos layer.
import { spawnSync } from "node:child_process";
import { existsSync, readdirSync } from "node:fs";
import { join } from "node:path";
import process from "node:process";
import { isOnPath } from "../support/environment.ts";
import { nativeEnvironment, needsNativeVulkan } from "../support/native.ts";
import { median, printResult } from "./measure.ts";

const VKCUBE = "/usr/bin/vkcube";
const DRIVERS = "/usr/share/vulkan/icd.d";
const lavapipe = existsSync(DRIVERS) && readdirSync(DRIVERS).find((name) => name.startsWith("lvp_icd"));
if (!existsSync(VKCUBE) || !lavapipe || !isOnPath("xvfb-run") || needsNativeVulkan().skip) {
  console.log("skipped  vkcube: apt-get install vulkan-tools mesa-vulkan-drivers xvfb xauth chromium");
  process.exit(0);
}

function secondsFor([command, ...args], env = {}, mayFail = false) {
  const start = performance.now();
  const { status, stderr } = spawnSync(command, args, { env: { ...process.env, ...env }, encoding: "utf8" });
  if (status !== 0 && !(mayFail && status === 1)) throw new Error(`${command} failed:\n${stderr}`);
  return (performance.now() - start) / 1000;
}

const RUN = ["node", "dist/cli/main.js", "run", VKCUBE];
// Without --frames its window would be closed after 120. Its mistake in each frame is still found, and then accepted.
const KNOWN_MISTAKE = "VUID-vkQueueSubmit-pSignalSemaphores-00067";
const layered = { ...nativeEnvironment("swiftshader", { hasLayer: true }), VK_ICD_FILENAMES: join(DRIVERS, lavapipe) };
const ours = (frames) => secondsFor([...RUN, "--frames", frames, "--allow", KNOWN_MISTAKE]);
const theirs = (frames) => secondsFor(["xvfb-run", "-a", VKCUBE, "--c", frames], layered);
/** A run of one frame stands for the cost of starting, which is left out. */
const framesPerSecond = (run, frames) => (frames - 1) / (run(String(frames)) - run("1"));

ours("1");
const rounds = [0, 1, 2].map(() => [framesPerSecond(ours, 20_000), framesPerSecond(theirs, 1000)]);
const [own, baseline] = [0, 1].map((side) => Math.round(median(rounds.map((round) => round[side]))));
const result = `${own} frames/s, ${(own / baseline).toFixed(1)} times lavapipe's ${baseline} with the layer`;
printResult("vkcube", result);

const seconds = secondsFor([...RUN, "--platform", "all", "--scenario", "all", "--", "--c", "100"], {}, true);
printResult("vkcube's whole matrix", `${seconds.toFixed(1)} s`);
