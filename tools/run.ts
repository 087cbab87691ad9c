/** Runs other programs for the build and test scripts. */
import { spawnSync } from "node:child_process";
import process from "node:process";

/** Runs a command with its output shown, and ends this process if it fails. */
export function run(command: string, ...args: string[]): void {
  const { status, error } = spawnSync(command, args, { stdio: "inherit" });
  if (error) console.error(error.message);
  if (status !== 0) process.exit(status ?? 1);
}
