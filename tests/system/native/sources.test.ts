// The C of the native library, as text.
import assert from "node:assert/strict";
import { execFileSync } from "node:child_process";
import { existsSync, readFileSync } from "node:fs";
import { test } from "node:test";
import { LOADER_FILES } from "../../../bindings/programs/native/loader_files.ts";
import { needsNative } from "./programs.ts";

const FOLDER = "bindings/programs/native/c";

test("each file of the library includes only the headers of those below it", () => {
  const names = LOADER_FILES.map((file) => file.replace(/\.c$/, ""));
  const upward = names.flatMap((name, index) =>
    [`${name}.c`, `${name}.h`].filter((file) => existsSync(`${FOLDER}/${file}`)).flatMap((file) =>
      [...readFileSync(`${FOLDER}/${file}`, "utf8").matchAll(/^#include "(\w+)\.h"/gm)]
        .filter(([, header]) => names.slice(0, index).includes(header)).map(([line]) => `${file}: ${line}`)
    )
  );
  assert.deepEqual(upward, []);
});

test("it compiles with no warning, and so calls nothing that it has not included", needsNative(), () => {
  const flags = ["-std=gnu11", "-D_GNU_SOURCE", "-Wall", "-Werror", "-fsyntax-only"];
  execFileSync("cc", [...flags, ...LOADER_FILES, "keeper.c", "addon.c"], { cwd: FOLDER });
});
