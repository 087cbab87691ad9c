// A run that gets the memory of the one before must find nothing of it there.
import assert from "node:assert/strict";
import { readFileSync } from "node:fs";
import { test } from "node:test";
import { loadProgram } from "../../../bindings/programs/load.ts";
import { buildEmscripten, buildWasm, needsClang, needsEmscripten, sourceFile } from "../../support/clang.ts";

const PAGES = 256;
const SOURCE = `
#include <stdio.h>
#include <stdlib.h>
#include <vulkan/vulkan.h>

static volatile int given = 7, unset;

int main(int argc, char **argv) {
  VkInstance instance;
  vkCreateInstance(&(VkInstanceCreateInfo){VK_STRUCTURE_TYPE_INSTANCE_CREATE_INFO}, NULL, &instance);
  const size_t pages = __builtin_wasm_memory_size(0);
  volatile char *block = malloc(100000), *last = (char *)(${PAGES} * 65536 - 1);
  printf("%d %d %d %d %zu\\n", given, unset, block[50000], *last, pages);
  given = unset = block[50000] = *last = 1;
  if (argc > 1 && argv[1][0] == 'g') block = malloc(${PAGES} * 65536), *block = 1;
  if (argc > 1 && argv[1][0] == 't') __builtin_trap();
  return 0;
}`;

async function checkRuns(path) {
  const program = await loadProgram({ path, bytes: readFileSync(path) });
  const memories = [];
  let output = "";
  for (const args of [[], ["trap"], ["grow"], [], []]) {
    await program.run({
      args,
      onStdout: (bytes) => output += new TextDecoder().decode(bytes),
      onStderr() {},
      onLink: ({ memory }) => memories.push(memory),
    });
  }
  const lines = output.trimEnd().split("\n");
  assert.equal(lines.length, 5);
  for (const line of lines) assert.equal(line, `7 0 0 0 ${PAGES}`);
  assert.deepEqual(memories.map((memory) => memories.indexOf(memory)), [0, 0, 0, 3, 3]);
}

test(
  "a WASI program's memory is used again, as good as new, unless it has grown",
  needsClang(),
  () => checkRuns(buildWasm(sourceFile(SOURCE), { flags: [`-Wl,--initial-memory=${PAGES * 65536}`] })),
);

test(
  "so is an Emscripten program's",
  needsEmscripten(),
  () => checkRuns(buildEmscripten(sourceFile(SOURCE), { flags: [`-sINITIAL_MEMORY=${PAGES * 65536}`], isPlain: true })),
);
