// Finds Zig and Rust: in the prefixes that CI makes under build/, or else where the machine has them.
import { spawnSync } from "node:child_process";
import { existsSync } from "node:fs";
import { resolve } from "node:path";

const outputOf = (command, ...args) => spawnSync(command, args, { encoding: "utf8" }).stdout?.trim() ?? "";

/** The path of `zig`, if there is one. */
export const findZig = () =>
  [resolve("build/zig/bin/zig"), outputOf("which", "zig")].find((zig) => zig && outputOf(zig, "version"));

/** The path of a `rustc` that has the standard library of `target`, if there is one. */
export const findRustc = (target) =>
  [resolve("build/rust/bin/rustc"), outputOf("which", "rustc"), "/usr/bin/rustc"].find((rustc) =>
    rustc && existsSync(outputOf(rustc, "--target", target, "--print", "target-libdir"))
  );

/** Test options that skip without a tool that Debian lacks. */
export const needsTool = (path, name) => path ? {} : { skip: `${name} is missing: conda-forge has it` };
