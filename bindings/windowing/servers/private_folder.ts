/** Makes a folder and starts servers that end with this thread, however that ends. */
import { spawn } from "node:child_process";
import { mkdtempSync } from "node:fs";
import type { Socket } from "node:net";
import { tmpdir } from "node:os";
import { join } from "node:path";
import process from "node:process";
import type { SocketCalls } from "./sockets.ts";

/**
 * Starts a shell in a session of its own, which Ctrl-C does not reach. Nothing is ever written to its standard input,
 * so `read` returns when the kernel closes the other end, even after SIGKILL.
 */
function startShell(calls: SocketCalls, script: string, args: readonly string[]): number {
  const options = { detached: true, env: { PATH: `${process.env.PATH}:/usr/bin:/bin` }, cwd: "/" };
  const shell = spawn("/bin/sh", ["-c", script, "sh", ...args], { ...options, stdio: ["pipe", "ignore", "ignore"] });
  shell.on("error", () => {}).unref();
  (shell.stdin as Socket).unref();
  if (shell.pid === undefined) throw new Error("/bin/sh cannot be started, and a window server needs it.");
  calls.endWithThread(shell.pid);
  return shell.pid;
}

/** A new folder that no other user can enter. */
export function makePrivateFolder(calls: SocketCalls): string {
  try {
    const folder = mkdtempSync(join(tmpdir(), "swapchain-core-desktop-"));
    startShell(calls, 'trap : TERM; read _; trap "" TERM; rm -rf "$1"', [folder]);
    return folder;
  } catch (error) {
    throw new Error(
      `A window server needs a folder in ${tmpdir()}. Set TMPDIR to one that you may write to. ${
        (error as Error).message
      }`,
    );
  }
}

/** Starts `command`, with its errors going to `logPath` and none of the user's variables. Returns its process id. */
export function startServerProcess(calls: SocketCalls, command: readonly string[], logPath: string): number {
  return startShell(calls, 'exec 3<&0 2>"$1"; shift; { read _ <&3; kill 0; } & exec "$@" 3<&- </dev/null', [
    logPath,
    ...command,
  ]);
}
