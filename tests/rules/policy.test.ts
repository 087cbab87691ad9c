// What a broken rule means for its call follows from its class and the host's configuration, and not from the build.
import assert from "node:assert/strict";
import { test } from "node:test";
import { createInstanceOn } from "../../bindings/api/instance.ts";
import { CORE_BUILD } from "../../bindings/core/build.ts";
import { WHOLE_BUILD } from "../../bindings/core/whole_build.ts";

/** What `misuse` is told on a device of `build`, as one line for each report. */
function reportsOf(build, configuration, misuse) {
  const instance = createInstanceOn(build);
  const device = instance.createDevice();
  const { core } = device.context;
  const reports = [];
  core.configure(configuration);
  core.onViolation = ({ vuid, isCarriedOut }) => reports.push(`${vuid} ${isCarriedOut ? "carried out" : "refused"}`);
  try {
    misuse(device, instance);
  } catch (error) {
    assert.equal(error.result, "VK_ERROR_VALIDATION_FAILED");
    assert.match(reports[0], /refused$/);
  }
  return reports;
}

const resetAfter = (gpuMs) => (device, instance) => {
  const fence = device.createFence();
  device.queue.submit({ fence, gpuMs });
  instance.clock.advance(5);
  fence.reset();
};
const submitSignalled = (device) => device.queue.submit({ fence: device.createFence({ signaled: true }) });
const submitDestroyed = (device) => {
  const fence = device.createFence();
  fence.destroy();
  device.queue.submit({ fence });
};

const [RUN, STRICT, GUARDED] = [{ carriesOn: true }, { guardsBusyObjects: false }, { guardsBusyObjects: true }];

for (const [name, build] of Object.entries({ "the core": CORE_BUILD, "the whole device": WHOLE_BUILD })) {
  for (
    const [what, misuse, vuid, refusers] of [
      ["a race with finished work", resetAfter(1), "vkResetFences-pFences-01123", []],
      ["a race with running work", resetAfter(9), "vkResetFences-pFences-01123", [GUARDED]],
      ["a refusable mistake", submitSignalled, "vkQueueSubmit-fence-00063", [STRICT, GUARDED]],
      ["a fatal mistake", submitDestroyed, "vkQueueSubmit-fence-parameter", [RUN, STRICT, GUARDED]],
    ]
  ) {
    test(`${name} reports ${what} to every host, and refuses it as the host has asked`, () => {
      for (const host of [RUN, STRICT, GUARDED]) {
        const expected = `VUID-${vuid} ${refusers.includes(host) ? "refused" : "carried out"}`;
        assert.deepEqual(reportsOf(build, host, misuse), [expected]);
      }
    });
  }
}
