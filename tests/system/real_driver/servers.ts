// Starts a window system of the test's own, with no screen, and gives the environment in which a client reaches it.
import { spawn } from "node:child_process";
import { once } from "node:events";
import { createConnection } from "node:net";
import { join } from "node:path";
import process from "node:process";
import { setTimeout } from "node:timers/promises";
import { scratchFolder } from "../../support/environment.ts";

/** Nothing of the user's desktop or settings gets in. */
function privateEnvironment() {
  const folder = scratchFolder();
  return { PATH: process.env.PATH, HOME: folder, XDG_RUNTIME_DIR: folder };
}

/** The process ends with the test. */
function start(context, command, args, env) {
  const child = spawn(command, args, { env, stdio: ["ignore", "pipe", "ignore"] });
  const exit = once(child, "exit");
  context.after(async () => {
    child.kill();
    await exit;
  });
  const failure = exit.then(([code]) => Promise.reject(new Error(`${command} ended with code ${code}.`)));
  failure.catch(() => {});
  return { child, failure };
}

/** Xvfb with the Openbox window manager. The probe waits for the manager itself. */
export async function startX11(context) {
  const env = privateEnvironment();
  const { child, failure } = start(context, "Xvfb", [
    "-displayfd",
    "1",
    "-nolisten",
    "tcp",
    "-noreset",
    "-screen",
    "0",
    "800x600x24",
  ], env);
  const [number] = await Promise.race([once(child.stdout, "data"), failure]);
  env.DISPLAY = `:${String(number).trim()}`;
  start(context, "openbox", ["--sm-disable"], env);
  return env;
}

function accepts(path) {
  const socket = createConnection(path);
  return once(socket, "connect").then(() => true, () => false).finally(() => socket.destroy());
}

/** Weston, whose screen has the probe's large size. */
export async function startWayland(context) {
  const env = privateEnvironment();
  const flags = ["--backend=headless-backend.so", "--use-pixman", "--width=400", "--height=300", "--idle-time=0"];
  const { failure } = start(context, "weston", [...flags, "--no-config", "--socket=probe"], env);
  while (!await accepts(join(env.XDG_RUNTIME_DIR, "probe"))) await Promise.race([setTimeout(10), failure]);
  return { ...env, WAYLAND_DISPLAY: "probe" };
}
