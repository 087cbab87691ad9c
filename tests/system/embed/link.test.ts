import assert from "node:assert/strict";
import { readFileSync } from "node:fs";
import { join } from "node:path";
import { test } from "node:test";
import { ENTRY_POINTS } from "../../../bindings/core/generated/whole_device/commands.ts";
import { linkEngine, runEngine } from "../../../bindings/embed/mod.ts";
import { ValidationError } from "../../../mod.ts";
import { compileC, needsClang, vulkanHeaders } from "../../support/clang.ts";
import { build, buildFixture, outputOf } from "./programs.ts";

const PRESENT_ONE_FRAME = `
  int main(void) {
    set_up();
    VkSwapchainCreateInfoKHR info = swapchain_info(1280, 720);
    create_swapchain(&info);
    present(acquire(), &(VkClearColorValue){{1, 0.2f, 0, 1}});
    OK(scAdvance(2e7));
    tear_down();
  }`;

/** Runs that program, and returns its engine once the frame has been checked. */
function presentOneFrame(source, options = {}) {
  const engine = linkEngine(source, options);
  const screens = [];
  engine.windows[0].onFrame(() => screens.push(engine.windows[0].readScreen()));
  assert.equal(engine.main(), 0);
  assert.deepEqual(screens.map(({ width, height }) => [width, height]), [[1280, 720]]);
  assert.deepEqual([...screens[0].pixels.slice(-4)], [255, 51, 0, 255]);
  return engine;
}

const MEMORY_FORMS = { imports: {}, exports: { without: ["--import-memory"] } };

for (const [form, options] of Object.entries(MEMORY_FORMS)) {
  test(`a C program that ${form} its memory presents a frame, through memory growth`, needsClang(), () => {
    let firstSize;
    const engine = presentOneFrame(build(PRESENT_ONE_FRAME, options), {
      onLink: ({ memory }) => firstSize = memory.buffer.byteLength,
    });
    assert.equal(engine.exports.memory, form === "exports" ? engine.memory : undefined);
    assert.ok(engine.memory.buffer.byteLength >= firstSize + 1280 * 720 * 4);
  });

  test(`pointers above 2 GiB work for a program that ${form} its memory`, needsClang(), () => {
    const lines = outputOf(buildFixture("high_memory.c", options)).split("\n");
    assert.ok(lines.includes("VUID-VkSwapchainCreateInfoKHR-imageExtent-01689"));
    assert.equal(lines.at(-2), "255 0 0 255");
  });

  test(`a volk-style loader works in a program that ${form} its memory`, needsClang(), () => {
    assert.equal(
      outputOf(buildFixture("loader.c", options)),
      "other library: 0\nerror: 1\nother symbol: 0\ndisabled extension: 0\nsame pointer again: 1\n",
    );
  });
}

test("with an imported memory, no JavaScript lies between the engine and the core", needsClang(), () => {
  const callerOfCore = (options) => {
    let stack;
    const onViolation = () => stack = new Error().stack.split("\n").map((line) => line.includes("wasm://"));
    runEngine(build("int main(void) { vkDeviceWaitIdle(NULL); }", options), { onViolation });
    return stack.slice(stack.indexOf(true), stack.lastIndexOf(true)).includes(false) ? "script" : "wasm";
  };
  Error.stackTraceLimit = 50;
  assert.equal(callerOfCore(MEMORY_FORMS.imports), "wasm");
  assert.equal(callerOfCore(MEMORY_FORMS.exports), "script");
});

test("every command has the signature that its header declares", needsClang(), () => {
  const stock = readFileSync(join(vulkanHeaders(), "vulkan/vulkan_core.h"), "utf8");
  const own = readFileSync("bindings/c/swapchain_core.h", "utf8").match(/sc\w+(?=\()/g);
  const names = [...Object.keys(ENTRY_POINTS).filter((name) => stock.includes(`VKAPI_CALL ${name}(`)), ...own];
  const bytes = build(
    `void *volatile all[] = {${names.join()}}; int main(int count, char **v) { return !all[count]; }`,
  );
  const imported = WebAssembly.Module.imports(new WebAssembly.Module(bytes)).map(({ name }) => name);
  assert.deepEqual(names.filter((name) => !imported.includes(name)), []);
  // Instantiation compares the types.
  assert.equal(linkEngine(bytes).main(), 0);
});

test("an imported memory gets the limits that the module declares", needsClang(), () => {
  const bytes = build(PRESENT_ONE_FRAME, { flags: ["-Wl,--initial-memory=13107200,--max-memory=39321600"] });
  for (const source of [bytes, new WebAssembly.Module(bytes)]) {
    const { memory } = presentOneFrame(source);
    assert.throws(() => memory.grow(601 - memory.buffer.byteLength / 65536), RangeError);
  }
  const memory = new WebAssembly.Memory({ initial: 500, maximum: 600 });
  assert.equal(presentOneFrame(bytes, { imports: { env: { memory } } }).memory, memory);
});

test("a compiled module whose limits no trial finds asks for its bytes", needsClang(), () => {
  const bytes = build("int main(void) {}", { flags: ["-Wl,--initial-memory=13107200,--max-memory=13107200"] });
  assert.throws(() => linkEngine(new WebAssembly.Module(bytes)), /pass the module's bytes/);
  assert.equal(linkEngine(bytes).memory.buffer.byteLength, 13107200);
});

test("a memory that is full gives Vulkan's error, not a trap", needsClang(), () => {
  const source = `
    void *volatile taken;
    int main(void) {
      set_up();
      for (size_t size = 1 << 20; size; size /= 2) while ((taken = malloc(size)));
      VkSwapchainCreateInfoKHR info = swapchain_info(64, 64);
      VkSurfaceKHR second;
      VkHeadlessSurfaceCreateInfoEXT headless = {VK_STRUCTURE_TYPE_HEADLESS_SURFACE_CREATE_INFO_EXT};
      CHECK(vkCreateSwapchainKHR(device, &info, NULL, &swapchain) == VK_ERROR_OUT_OF_HOST_MEMORY);
      CHECK(vkCreateHeadlessSurfaceEXT(instance, &headless, NULL, &second) == VK_ERROR_OUT_OF_HOST_MEMORY);
    }`;
  const run = runEngine(build(source, { flags: ["-Wl,--max-memory=16777216"] }));
  assert.deepEqual([run.exitCode, run.stdout, run.violations], [0, "", []]);
  assert.equal(run.leaks.VkDevice, 1);
});

test("each missing export names its flag", needsClang(), () => {
  const source = 'int main(void) { return !vkGetInstanceProcAddr(NULL, "vkCreateInstance"); }';
  for (const flag of ["--export=malloc", "--export=free", "--export-table", "--growable-table", "--export=exit"]) {
    // Compiled, since the bytes of a module would have its table opened.
    const module = new WebAssembly.Module(build(source, { without: [flag] }));
    assert.throws(() => linkEngine(module), { name: "LinkError", message: new RegExp(`link it with .*-Wl,${flag}`) });
  }
  assert.throws(() => linkEngine(build("int main(void) {}", { without: ["-Wl,"] })), /=malloc .*=free/);
  assert.equal(linkEngine(build(source, { without: ["--growable-table"] })).main(), 0);
});

test("a malloc that would run destructors is refused", needsClang(), () => {
  const source = `static void bye(void) { puts("bye"); } int main(void) { atexit(bye); }`;
  const options = { without: ["ctors"], flags: ["-O0"] };
  const bytes = build(source, options);
  // A newer wasi-libc has no such fault.
  if (!bytes.includes("command_export")) return assert.equal(outputOf(bytes), "bye\n");
  assert.throws(() => linkEngine(bytes), /link it with -Wl,--export=__wasm_call_ctors/);
});

test("functions that nothing defines are named, and can be supplied", needsClang(), () => {
  const absent = build(`int helper(int); int main(void) { vkCmdDrawMeshTasksEXT(0, 1, 1, 1); return helper(1); }`);
  assert.throws(
    () => linkEngine(absent),
    /calls vkCmdDrawMeshTasksEXT, which swapchain-core does not have.*\n.*uses env\.helper/,
  );
  const imports = { env: { helper: (value) => value + 41, vkCmdDrawMeshTasksEXT() {} } };
  assert.equal(linkEngine(absent, { imports }).main(), 42);
  assert.throws(() => compileC("extern int value; int main(void) { return value; }"), /undefined symbol: value/);
});

test("a reactor needs no main", needsClang(), () => {
  const bytes = compileC("int answer(void) { return 42; }", { flags: ["-mexec-model=reactor", "-Wl,--export=answer"] });
  assert.equal(linkEngine(bytes).exports.answer(), 42);
});

test("a shared memory is refused", () => {
  const header = [0, 0x61, 0x73, 0x6d, 1, 0, 0, 0];
  const [globalImport, sharedMemoryImport] = [[0, 0, 3, 0x7f, 0], [0, 0, 2, 3, 1, 1]];
  const bytes = new Uint8Array([...header, 2, 12, 2, ...globalImport, ...sharedMemoryImport]);
  assert.throws(() => linkEngine(bytes), /shared: build it without -pthread/);
});

test("bad sources and options are named", needsClang(), () => {
  const bytes = build("int main(void) {}");
  assert.throws(() => linkEngine("app.wasm"), /source is "app.wasm"; it must be the bytes/);
  assert.throws(() => linkEngine(new TextEncoder().encode("\x7fELF")), /not WebAssembly/);
  assert.throws(() => linkEngine(bytes.subarray(0, 50)), WebAssembly.CompileError);
  assert.throws(() => linkEngine(bytes, { args: [1] }), /options.args\[0\] is 1/);
  assert.throws(() => linkEngine(bytes, { env: { "A=B": "" } }), /A key of options.env is "A=B"/);
  assert.throws(() => linkEngine(bytes, { widht: 1 }), /"widht"/);
  assert.throws(() => linkEngine(bytes, { refreshHz: 0 }), ValidationError);
  const engine = linkEngine(bytes);
  assert.throws(() => engine.windows[0].resize(1e9, 1), ValidationError);
  assert.equal(engine.main(), 0);
  assert.throws(() => engine.main(), /has run/);
});

test("an interceptor sees imported and looked-up calls alike", needsClang(), () => {
  const source = `
    int main(void) {
      set_up();
      vkGetFenceStatus(device, fence);
      ((PFN_vkWaitForFences)vkGetDeviceProcAddr(device, "vkWaitForFences"))(device, 1, &fence, 1, 1ull << 40);
    }`;
  const calls = [];
  const intercept = (name, call) => (...args) => {
    const result = call(...args);
    calls.push([name, args.at(-1), result]);
    return result;
  };
  outputOf(build(source), { intercept });
  assert.deepEqual(calls.slice(-3).map(([name]) => name), [
    "vkGetFenceStatus",
    "vkGetDeviceProcAddr",
    "vkWaitForFences",
  ]);
  assert.deepEqual(calls.at(-1), ["vkWaitForFences", 2n ** 40n, 2]);
});

test("a new surface goes on a window that has none, or else on a new one", needsClang(), () => {
  const source = `
    int main(void) {
      set_up();
      ScWindow first = scGetSurfaceWindow(surface);
      VkSurfaceKHR second;
      create_surface(&second);
      CHECK(scGetSurfaceWindow(second) != first);
      OK(scLoseSurfaces(first));
      vkDestroySurfaceKHR(instance, surface, NULL);
      create_surface(&surface);
      CHECK(scGetSurfaceWindow(surface) == first);
      VkSurfaceCapabilitiesKHR capabilities;
      OK(vkGetPhysicalDeviceSurfaceCapabilitiesKHR(physical, surface, &capabilities));
      ScWindowState state;
      OK(scGetWindowState(scGetSurfaceWindow(second), &state));
      printf("%x %ux%u %g", capabilities.currentExtent.width, state.extent.width, state.extent.height, state.refreshHz);
    }`;
  const bytes = build(source);
  assert.equal(outputOf(bytes), "ffffffff 1280x720 60");
  assert.equal(
    outputOf(bytes, { width: 32, height: 16, refreshHz: 144, platform: { extent: "window" } }),
    "20 32x16 144",
  );
});
