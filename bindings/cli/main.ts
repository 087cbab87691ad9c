#!/usr/bin/env node
/** The `swapchain-core` command. Exit codes: 0 success, 1 a check failed or was inconclusive, 2 bad input. */
import { Command, CommanderError } from "commander";
import process from "node:process";
import manifest from "../../package.json" with { type: "json" };
import { printable } from "../core/plain_text.ts";
import { forgiveSpellings, refuseRepeats } from "./flag_values.ts";

const COMMANDS = ["simulate", "analyze", "page", "platforms", "flags", "run", "merge"];

const program = new Command("swapchain-core")
  .description("Vulkan's swapchain without a GPU: simulate frame pacing, and run programs on any platform's behaviour.")
  .version(manifest.version)
  .exitOverride()
  .showHelpAfterError("(add --help for usage)")
  .addHelpText(
    "after",
    `
Examples:
  swapchain-core simulate --cpu-ms 7 --gpu-ms 12
  swapchain-core analyze capture.csv
  swapchain-core page index.html
  swapchain-core platforms vulkaninfo.txt
  swapchain-core run app.wasm --platform all --scenario all`,
  );

// A reader such as `head` may close the pipe early, which must change neither the exit code nor the files.
for (const stream of [process.stdout, process.stderr]) {
  stream.on("error", ({ code }: NodeJS.ErrnoException) => code === "EPIPE" || process.exit(2));
}

if (process.argv[2] === "run") (await import("./run/thread_entry.ts")).startThreadEarly();
// Only the command that was asked for is loaded, which keeps start-up short.
for (const name of COMMANDS.includes(process.argv[2]) ? [process.argv[2]] : COMMANDS) {
  const { register }: { register(program: Command): void } = await import(`./commands/${name}.ts`);
  register(program);
}
program.commands.forEach(refuseRepeats);
program.commands.forEach(forgiveSpellings);

try {
  await program.parseAsync();
} catch (error) {
  if (!(error instanceof CommanderError)) {
    const message = error instanceof Error ? error.message : String(error);
    console.error(`error: ${message.split("\n").map(printable).join("\n")}`);
  }
  process.exitCode = error instanceof CommanderError && error.exitCode === 0 ? 0 : 2;
}
