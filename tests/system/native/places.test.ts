// Where a finding is, in each kind of program. Expected lines come from the comments in the source.
import assert from "node:assert/strict";
import { execFileSync } from "node:child_process";
import { mkdirSync, readFileSync, symlinkSync } from "node:fs";
import { join } from "node:path";
import process from "node:process";
import { test } from "node:test";
import { shortenName } from "../../../bindings/programs/symbols/symbolizer.ts";
import { buildEmscripten, buildWasm, needsClang, needsEmscripten, sourceFile } from "../../support/clang.ts";
import { isOnPath, needs } from "../../support/environment.ts";
import { cellsOf, compile, compileText, fixture, folder, needsNative, run, runHere } from "./programs.ts";

const SOURCE = fixture("places.c");
const options = needsNative();
const needsLlvm = needs("llvm-symbolizer", isOnPath("llvm-symbolizer"), "llvm");
const LIBRARIES = ["-lglfw", "-lvulkan"];

const lineOf = (comment, path = SOURCE) =>
  readFileSync(path, "utf8").split("\n").findIndex((line) => line.endsWith(`/* ${comment} */`)) + 1;
const findingsOf = (program, ...args) => cellsOf(program, ["strict"], ["steady"], args)["strict / steady"].findings;
const brief = ({ function: name, line }) => [name, line];
const relatedOf = ({ related }) => Object.fromEntries(related.map(({ role, site }) => [role, site.line]));

const native = () => compile("places", ["-g", SOURCE, ...LIBRARIES]);
let wasi, emscripten;
const KINDS = {
  native: [options, native],
  WASI: [{ ...options, ...needsClang(), ...needsLlvm }, () => wasi ??= buildWasm(SOURCE, { flags: ["-g", "-O0"] })],
  Emscripten: [
    { ...options, ...needsEmscripten(), ...needsLlvm },
    () => emscripten ??= buildEmscripten(SOURCE, { flags: ["-g", "-O1", "-fno-inline", "-nostdlib++"], isPlain: true }),
  ],
};

for (const [kind, [wants, program]] of Object.entries(KINDS)) {
  test(`${kind}: two lines that break one rule are two findings, however each is reached`, wants, () => {
    const [first, second, ...others] = findingsOf(program(), "sites");
    assert.deepEqual([first.count, second.count, others], [4, 1, []]);
    assert.deepEqual(first.stack.map(({ function: name }) => name), ["submit_first", "misbehave", "main"]);
    assert.deepEqual([first.site.file, first.site.line], [SOURCE, lineOf("first submit")]);
    assert.equal(first.stack[2].line, lineOf("loop"));
    assert.deepEqual(brief(second.site), ["submit_second", lineOf("second submit")]);
    assert.match(second.site.code, /vkQueueSubmit.*second submit/);
    assert.deepEqual([first.subject, first.signature === second.signature], [second.subject, false]);
  });

  test(`${kind}: a freed object is named, with where it was made and freed`, wants, () => {
    const [finding] = findingsOf(program(), "freed");
    assert.equal(finding.site.line, lineOf("submit freed"));
    const object = `VkCommandBuffer "spare" (made at places.c:${lineOf("allocate")})`;
    assert.ok(finding.message.includes(`pCommandBuffers[0] is ${object}, which has been freed.`), finding.message);
    assert.deepEqual(Object.values(relatedOf(finding)), [lineOf("allocate"), lineOf("free")]);
  });

  test(`${kind}: a crash has its line`, wants, () => {
    assert.deepEqual(brief(findingsOf(program(), "crash")[0].site), ["misbehave", lineOf("trap")]);
  });
}

test("Emscripten's source map gives lines too", KINDS.Emscripten[0], () => {
  const flags = ["-gsource-map", "-O1", "-fno-inline", "-nostdlib++"];
  const [{ site }] = findingsOf(buildEmscripten(SOURCE, { flags, isPlain: true }), "freed");
  assert.deepEqual([site.function, site.file, site.line], ["use_freed", SOURCE, lineOf("submit freed")]);
});

test("a deadlock has its wait, and the fence's origin", options, () => {
  const [finding] = findingsOf(native(), "deadlock");
  assert.equal(finding.site.line, lineOf("wait"));
  assert.deepEqual(relatedOf(finding), { "the VkFence was made": lineOf("create fence") });
});

test("pending work leads to its submission, and not to another of that frame", options, () => {
  const [finding] = findingsOf(native(), "pending");
  assert.equal(finding.site.line, lineOf("destroy fence"));
  assert.equal(relatedOf(finding)["vkQueueSubmit of frame 4 was called"], lineOf("submit fence"));
});

test("a hazard leads to the recorded command", options, () => {
  const [finding] = findingsOf(native(), "race");
  assert.equal(relatedOf(finding)["the vkCmdClearColorImage was recorded"], lineOf("clear"));
});

test("an object that is left leads to where it was made", options, () => {
  const [finding] = findingsOf(native(), "leak");
  assert.equal(relatedOf(finding)["a VkFence that is left was made"], lineOf("create fence"));
});

test("the text quotes the source, with addr2line alone too", options, () => {
  const tools = join(folder, "tools");
  mkdirSync(tools);
  for (const name of ["node", "addr2line", "ldd", "c++filt"]) {
    symlinkSync(execFileSync("which", [name], { encoding: "utf8" }).trim(), join(tools, name));
  }
  // The first run has filled the cache, so no compiler is needed.
  findingsOf(native(), "");
  const { stderr } = run(native(), [], ["pending"], { env: { ...process.env, PATH: tools } });
  const line = lineOf("destroy fence");
  assert.match(
    stderr,
    RegExp(`At misbehave \\(tests/fixtures/native/places.c:${line}\\)\n.*\n.*\n +> ${line} \\| .*vkDestroyFence`),
  );
  assert.match(stderr, /Stack:\n +in misbehave .*\n +in main .*\n +Where:\n +the VkFence was made: misbehave/);
});

test("without debug information there are names or offsets, and advice", options, () => {
  const [named, stripped] = [[], ["-s"]].map((flags) => compile(`bare${flags}`, [SOURCE, ...flags, ...LIBRARIES]));
  assert.deepEqual(findingsOf(named, "sites").map(({ site }) => site.function), ["submit_first", "submit_second"]);
  const { stderr } = run(stripped, [], ["sites"]);
  assert.equal(new Set(stderr.match(/At bare-s\+0x[\da-f]+\n/g)).size, 2);
  assert.match(stderr, /build with -g/);
});

const WRAPPED = `#include <vulkan/vulkan.hpp>
extern "C" { void run_frames(void (*)(VkCommandBuffer)); }
static void record(VkCommandBuffer handle) {
  vk::CommandBuffer commands(handle);
  commands.endRenderPass(); /* one */
  commands.endRenderPass(); /* two */
}
int main() { run_frames(record); }
`;
const FRAMES = `#include "${fixture("renderer.h")}"
static void (*given)(VkCommandBuffer);
static void pass_on(VkImage image) { given(commands); }
void run_frames(void (*one)(VkCommandBuffer)) { given = one; record = pass_on; start(); draw(); draw(); finish(); }
`;
const frames = () => compileText("frames.o", FRAMES, "-c");

test("batched commands that go through vulkan.hpp have the lines of its callers", needsNative("g++"), () => {
  const source = sourceFile(WRAPPED, ".cpp");
  const program = compile("wrapped", ["-g", source, frames(), ...LIBRARIES], { compiler: "c++" });
  const { findings } = JSON.parse(run(program, ["--json"]).stdout);
  assert.deepEqual(
    findings.map(({ site }) => brief(site)),
    ["one", "two"].map((one) => ["record", lineOf(one, source)]),
  );
  assert.ok(findings[0].stack.some((frame) => frame.function === "vk::CommandBuffer::endRenderPass"));
});

test("a coroutine whose stack ends in a made-up address is unwound without harm", {
  ...options,
  ...process.arch !== "x64" && { skip: "the program has x86-64 assembly" },
}, () => {
  const source = `#include "${fixture("renderer.h")}"
    static void body(void) { start(); draw(); finish(); exit(0); }
    static _Alignas(16) long room[1 << 17];
    int main(void) {
      long *top = room + (1 << 17) - 1;
      *top = 0xdeaddeaddeaddead;
      __asm__ volatile("mov %0, %%rsp; jmp *%1" : : "r"(top), "r"(body));
    }`;
  assert.equal(runHere(compileText("coroutine", source, ...LIBRARIES)).exitCode, 0);
});

test("a function's name loses what a rebuild may change", () => {
  const names = {
    "void ns::Table<std::pair<int, char> >::add<int>(int const&) const": "ns::Table::add",
    "(anonymous namespace)::draw(Frame*) [clone .cold]": "draw",
    "draw.constprop.0": "draw",
    "app::render::h0123456789abcdef": "app::render",
    "app::gpu::<impl app::Gpu>::open": "app::gpu::open",
  };
  for (const [long, short] of Object.entries(names)) assert.equal(shortenName(long), short);
});

const SCRIPTS = {
  gdb: "gdb -nx -batch -ex bt -ex continue -ex continue -ex continue",
  lldb: "lldb --no-lldbinit --batch -o bt -o continue -o continue -o continue",
};
for (const [name, command] of Object.entries(SCRIPTS)) {
  test(`${name} stops in each faulty call once, with no limit of time`, {
    ...options,
    ...needs(name, isOnPath(name), name),
  }, () => {
    const limits = ["--timeout-ms", "100", "--spin-timeout-ms", "100"];
    const { stdout, stderr, status } = run(native(), ["--debugger", command, ...limits], ["sites"]);
    assert.match(stdout, RegExp(`vkQueueSubmit[^]*submit_first.*places.c:${lineOf("first submit")}[^]*submit_second`));
    assert.match(stdout, /exited (normally|with status = 0)/);
    assert.equal(stderr.match(/^error: vkQueueSubmit/gm).length, 3);
    assert.equal(status, 1);
  });
}

test("gdb stops inside a recorded command", { ...options, ...needs("gdb", isOnPath("gdb"), "gdb") }, () => {
  const main = "void run_frames(); void vkCmdEndRenderPass(void *); static void end(void *commands) {\n" +
    "vkCmdEndRenderPass(commands);\n} int main() { run_frames(end); }";
  const program = compileText("recorded", main, "-g", frames(), ...LIBRARIES);
  const { stdout } = run(program, ["--debug", "--platform", "strict"], [], { input: "bt\nquit\n" });
  assert.match(stdout, /in vkCmdEndRenderPass \(\)[^#]*#\d+ .* in end \(/);
});

test("--debug is refused for several cells, and for a debugger that is not there", options, () => {
  assert.match(run(native(), ["--debugger", "true", "--platform", "all"]).stderr, /--debug needs one platform/);
  assert.match(run(native(), ["--debugger", "no-such-gdb"]).stderr, /"no-such-gdb", which cannot be run/);
});

test("a baseline accepts an exit, whose site only a new finding has", options, () => {
  const flags = ["--platform", "strict", "--scenario", "surface-lost", "--baseline", join(folder, "known.json")];
  const program = compile("twin-g", ["-g", fixture("twin.c"), ...LIBRARIES]);
  const [{ kind, site }] = cellsOf(program, ["strict"], ["surface-lost"])["strict / surface-lost"].findings;
  assert.deepEqual([kind, site.function], ["exit", "draw"]);
  assert.equal(run(program, [...flags, "--update-baseline"]).status, 0);
  assert.equal(run(program, flags).status, 0);
});
