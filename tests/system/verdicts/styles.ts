// Runs tests/fixtures/platforms/styles.c.
import { buildWasm, needsClang, needsHeader } from "../../support/clang.ts";
import { runCli } from "../../support/environment.ts";

export const needsStyles = () => ({ ...needsClang(), ...needsHeader("GLFW/glfw3.h", "libglfw3-dev") });

let built;
export const program = () => built ??= buildWasm("tests/fixtures/platforms/styles.c");

/** `flags` are words in one string, or a list. */
export function run(flags, style, options) {
  const words = typeof flags === "string" ? flags.split(" ").filter(Boolean) : flags;
  return runCli(["run", program(), ...words, "--", ...style.split(" ")], options);
}

/** The matrix, with the command's exit code as `status`. */
export function matrixOf(flags, style) {
  const { status, stdout } = run(`${flags} --json`, style);
  return { status, ...JSON.parse(stdout) };
}

export const namesOf = (list) => list.map(({ id }) => id.replace("SWAPCHAIN-CORE-", ""));
