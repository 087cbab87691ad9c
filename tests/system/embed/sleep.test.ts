import assert from "node:assert/strict";
import { writeFileSync } from "node:fs";
import { join } from "node:path";
import { test } from "node:test";
import { needsClang } from "../../support/clang.ts";
import { runCli, scratchFolder } from "../../support/environment.ts";
import { build } from "./programs.ts";

test("a program's sleep is a wait, and its loading is no latency", needsClang(), () => {
  const path = join(scratchFolder(), "sleeper.wasm");
  const source = `
    int main(void) {
      set_up();
      VkSwapchainCreateInfoKHR info = swapchain_info(1280, 720);
      create_swapchain(&info);
      OK(scAdvance(3e9));
      for (int i = 0; i < 10; i++) {
        usleep(40000);
        OK(scAdvance(3e6));
        present(acquire(), &(VkClearColorValue){0});
      }
      tear_down();
    }`;
  writeFileSync(path, build(source));
  const { stdout, stderr } = runCli(["run", path, "--max-p99-frame-time-ms", "20", "--max-latency-ms", "30"]);
  assert.doesNotMatch(stdout + stderr, /highest latency is \d{3}/);
  assert.match(stdout + stderr, /: 40 ms waiting for the frame limiter, 3 ms of CPU work/);
});
