// The printf of the window libraries' logs, against this machine's C library.
import assert from "node:assert/strict";
import { execFileSync } from "node:child_process";
import { join } from "node:path";
import { test } from "node:test";
import { printf } from "../../../bindings/windowing/printf.ts";
import { isOnPath, needs, scratchFolder } from "../../support/environment.ts";

const combine = (formats, values) => formats.split("|").flatMap((format) => values.map((value) => [format, value]));
const INTEGERS = combine("%d|% d|%+05d|%u|%x|%hx|%hd|%hhu|%hhd|%-6.3o", [0, 7, -1, 300, 70000]);
const REALS = combine("%g|%.3g|%G|%f|% .2f|%e|%09.1f", [0, 1.5, -0.0001, 0.00001234, 100, 999999.7, 1234567, 1e10]);

function formatHere([format, value], isReal) {
  const view = new DataView(new ArrayBuffer(8));
  if (isReal) view.setFloat64(0, value, true);
  else view.setInt32(0, value, true);
  return printf({ text: () => format, read: () => view }, 0, 0);
}

test("numbers are formatted as the C library formats them", needs("gcc", isOnPath("gcc"), "gcc"), () => {
  const call = (type) => ([format, value]) => `printf("${format}\\n", (${type}) ${value});`;
  const body = [...INTEGERS.map(call("int")), ...REALS.map(call("double"))].join("\n");
  const program = join(scratchFolder(), "print");
  execFileSync("gcc", ["-x", "c", "-", "-o", program], { input: `#include <stdio.h>\nint main(void) { ${body} }` });
  assert.deepEqual(
    [...INTEGERS.map((one) => formatHere(one, false)), ...REALS.map((one) => formatHere(one, true))],
    execFileSync(program, { encoding: "utf8" }).split("\n").slice(0, -1),
  );
});
