import assert from "node:assert/strict";
import { test } from "node:test";
import { linkEngine, runEngine } from "../../../bindings/embed/mod.ts";
import { needsClang, needsClangCpp } from "../../support/clang.ts";
import { build, buildFixture, outputOf } from "./programs.ts";

const NOW_MS = `
  static double now_ms(void) {
    struct timespec now;
    clock_gettime(CLOCK_MONOTONIC, &now);
    return now.tv_sec * 1e3 + now.tv_nsec / 1e6;
  }`;

const messenger = (body) => `
  static VkBool32 on_message(VkDebugUtilsMessageSeverityFlagBitsEXT severity, VkDebugUtilsMessageTypeFlagsEXT types,
                             const VkDebugUtilsMessengerCallbackDataEXT *data, void *userData) { ${body}; return 0; }`;

test("arguments, environment, both streams and the exit code pass through", needsClang(), () => {
  const bytes = build(`
    int main(int count, char **args) {
      for (int i = 1; i < count; i++) printf("[%s]", args[i]);
      fprintf(stderr, "%s %d", getenv("NAME"), getchar());
      if (count > 3) exit(9);
      return 7;
    }`);
  const { exitCode, stdout, stderr } = runEngine(bytes, { args: ["é 😀", ""], env: { NAME: "a=b" } });
  assert.deepEqual([exitCode, stdout, stderr], [7, "[é 😀][]", "a=b -1"]);
  assert.equal(runEngine(bytes, { args: ["1", "2", "3"], env: { NAME: "" } }).exitCode, 9);
});

test("binary output reaches a callback unchanged", needsClang(), () => {
  const written = [];
  const bytes = build("int main(void) { for (int i = 0; i < 256; i++) putchar(i); }");
  assert.equal(outputOf(bytes, { onStdout: (chunk) => written.push(...chunk) }), "");
  assert.deepEqual(written, [...Array(256).keys()]);
});

test("a large write is passed on in pieces, between which a slow reader can hold it up", needsClang(), () => {
  const sizes = [];
  const bytes = build("int main(void) { fwrite(calloc(1, 1000000), 1, 1000000, stdout); }");
  outputOf(bytes, { onStdout: (chunk) => sizes.push(chunk.length) });
  assert.deepEqual([sizes.reduce((sum, size) => sum + size), Math.max(...sizes)], [1_000_000, 65536]);
});

test("without callbacks, a linked engine's lines and violations reach the console", needsClang(), (context) => {
  const [log, error] = ["log", "error"].map((name) => context.mock.method(console, name, () => {}));
  linkEngine(build(`int main(void) { printf("a"); fflush(stdout); printf("b\\nc"); vkDeviceWaitIdle(NULL); }`)).main();
  assert.deepEqual(log.mock.calls.map((call) => call.arguments[0]), ["ab", "c"]);
  assert.match(error.mock.calls[0].arguments[0], /VUID-vkDeviceWaitIdle-device-parameter/);
});

test("sleeps and waits move the program's clocks, and cost no real time", needsClang(), () => {
  const source = `${NOW_MS}
    int main(void) {
      set_up();
      time_t start = time(NULL);
      usleep(250000);
      printf("%.0f ", now_ms());
      CHECK(vkWaitForFences(device, 1, &fence, 1, 750000000) == VK_TIMEOUT);
      printf("%.0f %.0f %.0f ", now_ms(), scGetTime() / 1e6, clock() * 1e3 / CLOCKS_PER_SEC);
      clock_nanosleep(CLOCK_MONOTONIC, TIMER_ABSTIME, &(struct timespec){3600}, NULL);
      printf("%.0f ", now_ms());
      clock_nanosleep(CLOCK_REALTIME, TIMER_ABSTIME, &(struct timespec){start + 7200}, NULL);
      printf("%lld", time(NULL) - start);
    }`;
  const run = runEngine(build(source));
  assert.equal(run.stdout, "250 1000 1000 1000 3600000 7200");
  assert.equal(Math.round(run.durationMs), 7_200_000);
});

test("loops that only poll see time pass", needsClang(), () => {
  const source = `${NOW_MS}
    int main(void) {
      set_up();
      while (now_ms() < 5);
      while (scGetTime() < 1e7);
      OK(vkQueueSubmit(queue, 1, &(VkSubmitInfo){VK_STRUCTURE_TYPE_SUBMIT_INFO}, fence));
      while (vkGetFenceStatus(device, fence) == VK_NOT_READY);
      printf("%.0f", now_ms());
    }`;
  assert.equal(outputOf(build(source)), "11");
  assert.equal(outputOf(build(source), { gpuMs: 30 }), "40");
});

test("a sleep past the end of the clock ends the run", needsClang(), () => {
  assert.match(runEngine(build("int main(void) { for (;;) sleep(86400 * 30); }")).crash, /end of the virtual clock/);
});

test("random bytes follow the seed", needsClang(), () => {
  const bytes = build(`
    int main(void) {
      unsigned char bytes[64];
      getentropy(bytes, 64);
      for (int i = 0; i < 64; i++) printf("%d ", bytes[i]);
    }`);
  assert.equal(outputOf(bytes, { seed: 5 }), outputOf(bytes, { seed: 5 }));
  assert.notEqual(outputOf(bytes, { seed: 5 }), outputOf(bytes, { seed: 6 }));
  assert.ok(new Set(outputOf(bytes).split(" ")).size > 40);
});

test("a file cannot be opened, and the run says why", needsClang(), () => {
  const run = runEngine(build(`int main(void) { return !fopen("shaders/a.spv", "rb") && errno == ENOENT ? 3 : 0; }`));
  assert.equal(run.exitCode, 3);
  assert.match(run.stderr, /cannot open "shaders\/a.spv": a program has no file system/);
});

test("a bad pointer in a system call is EFAULT", needsClang(), () => {
  outputOf(build("int main(void) { CHECK(write(1, (void *)0xfffffff0, 64) == -1 && errno == EFAULT); }"));
});

test("a violation goes to the messenger, or else to the host", needsClang(), () => {
  const source = `${NOW_MS} ${messenger(`usleep(2000); printf("%.0f %s\\n", now_ms(), data->pMessageIdName)`)}
    int main(void) {
      set_up();
      vkGetFenceStatus(device, 0);
      listen(on_message);
      vkResetFences(device, 0, &fence);
      printf("%.0f", scGetTime() / 1e6);
    }`;
  const { violations, stdout } = runEngine(build(source));
  assert.deepEqual(violations.map(({ vuid }) => vuid), ["VUID-vkGetFenceStatus-fence-parameter"]);
  assert.equal(stdout, "2 VUID-vkResetFences-fenceCount-arraylength\n2");
});

test("a messenger may exit", needsClang(), () => {
  const source = `${
    messenger("exit(5)")
  } int main(void) { set_up(); listen(on_message); vkGetFenceStatus(device, 0); }`;
  const { exitCode, leaks } = runEngine(build(source));
  assert.deepEqual([exitCode, leaks.VkDebugUtilsMessengerEXT], [5, 1]);
});

test("allocation callbacks are called through the table, and all comes back", needsClang(), () => {
  const source = `
    static void *take(void *live, size_t size, size_t alignment, VkSystemAllocationScope scope) {
      ++*(int *)live;
      return malloc(size);
    }
    static void *retake(void *live, void *old, size_t size, size_t alignment, VkSystemAllocationScope scope) { abort(); }
    static void give(void *live, void *block) { *(int *)live -= !!block; free(block); }
    int main(void) {
      int live = 0;
      allocator = &(VkAllocationCallbacks){&live, take, retake, give};
      set_up();
      CHECK(live >= 5);
      tear_down();
      CHECK(live == 0);
      VkAllocationCallbacks bad = {&live, (PFN_vkAllocationFunction)0xfffffff0, retake, give};
      CHECK(vkCreateInstance(&(VkInstanceCreateInfo){VK_STRUCTURE_TYPE_INSTANCE_CREATE_INFO}, &bad, &instance) < 0);
    }`;
  const { exitCode, violations, leaks } = runEngine(build(source));
  assert.deepEqual([exitCode, leaks], [0, {}]);
  assert.deepEqual(violations.map(({ vuid }) => vuid), ["VUID-VkAllocationCallbacks-pfnAllocation-00632"]);
});

test("a deadlock ends the run, even if a messenger takes it and the program tries again", needsClang(), () => {
  const bytes = build(`${messenger("puts(data->pMessageIdName)")}
    int main(int count, char **args) {
      set_up();
      if (count > 1) listen(on_message);
      while (vkWaitForFences(device, 1, &fence, 1, UINT64_MAX) != VK_SUCCESS);
    }`);
  for (const args of [[], ["listen"]]) {
    const { exitCode, deadlock, stdout } = runEngine(bytes, { args });
    assert.deepEqual([exitCode, deadlock.command], [undefined, "vkWaitForFences"]);
    assert.equal(stdout, args.length ? "SWAPCHAIN-CORE-deadlock\n" : "");
  }
});

test("a program that repeats a refused call for ever is stopped", needsClang(), () => {
  const { violations, crash } = runEngine(build("int main(void) { while (vkDeviceWaitIdle(NULL) != VK_SUCCESS); }"));
  assert.equal(violations.length, 10_000);
  assert.match(crash, /^Stopped after 10000 violations/);
});

test("a trap and a stack overflow are crashes that name the function", needsClang(), () => {
  const bytes = build(
    `
    void fall_over(void) { abort(); }
    int recurse(int depth) { volatile char room[4096]; room[0] = depth; return recurse(depth + 1) + room[0]; }
    int main(int count, char **args) { puts("before"); if (count > 1) return recurse(0); fall_over(); }`,
    { flags: ["-O0"] },
  );
  const { crash, stdout, exitCode } = runEngine(bytes);
  assert.match(crash, /^unreachable\n {2}in abort\n {2}in fall_over\n/);
  assert.deepEqual([stdout, exitCode], ["before\n", undefined]);
  assert.match(runEngine(bytes, { args: ["deep"] }).crash, /\n {2}in recurse/);
});

test("objects that are left at exit are counted", needsClang(), () => {
  assert.deepEqual(runEngine(build("int main(void) { set_up(); }")).leaks, {
    VkInstance: 1,
    VkSurfaceKHR: 1,
    VkDevice: 1,
    VkFence: 1,
    VkCommandPool: 1,
  });
});

test("scheduled actions run in order while the engine is blocked, and can stop it", needsClang(), () => {
  const seen = [];
  const stop = new RangeError("enough");
  const onLink = (engine) => {
    engine.schedule(5000, () => {
      throw stop;
    });
    for (const [timeMs, name] of [[30, "b"], [10, "a"], [30, "c"]]) {
      engine.schedule(timeMs, () => seen.push(`${name}@${engine.clock.nowMs}`));
    }
  };
  assert.throws(() => runEngine(build("int main(void) { for (;;) sleep(1); }"), { onLink }), stop);
  assert.deepEqual(seen, ["a@10", "b@30", "c@30"]);
});

test("a program draws into an image, and reads its parameters and the screen", needsClang(), () => {
  const source = `
    int main(void) {
      set_up();
      VkSwapchainCreateInfoKHR info = swapchain_info(2, 1);
      create_swapchain(&info);
      uint32_t index = acquire(), screen[2], *pixels;
      ScImageInfo image;
      OK(scGetImageInfo(images[index], &image));
      CHECK(image.format == info.imageFormat && image.usage == info.imageUsage && image.extent.width == 2);
      CHECK(image.state == SC_IMAGE_STATE_ACQUIRED && image.bytesPerPixel == 4);
      OK(scGetImagePixels(images[index], (void **)&pixels));
      memcpy(pixels, (uint32_t[]){0xff112233, 0xff445566}, 8);
      present(index, NULL);
      usleep(20000);
      OK(scReadScreen(scGetSurfaceWindow(surface), 0, 2, screen));
      printf("%x %x", screen[0], screen[1]);
    }`;
  assert.equal(outputOf(build(source), { width: 2, height: 1 }), "ff332211 ff665544");
});

test("C++ with vulkan.hpp and the standard library runs, and a throw is a crash", needsClangCpp(), () => {
  const bytes = buildFixture("bindings.cpp", { flags: ["-O0"] });
  assert.equal(outputOf(bytes), "constructed\nFifo\nFifoRelaxed\nMailbox\nImmediate\nTimeout after 280 ms\ndestroyed");
  assert.match(runEngine(bytes, { args: ["throw"] }).crash, /threw a C\+\+ exception/);
});
