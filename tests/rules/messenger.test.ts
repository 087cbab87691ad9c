// A messenger that returns VK_TRUE stops the call, as it does under the Khronos layer.
import "../support/whole_device.ts";
import assert from "node:assert/strict";
import { test } from "node:test";
import { VkDebugUtilsMessengerCallbackDataEXT } from "../../bindings/core/generated/structs.ts";
import { Program, REFUSED } from "../support/vulkan.ts";

const LISTENERS = {
  "a messenger": (p, answer) =>
    p.vkCreateDebugUtilsMessengerEXT({
      pCreateInfo: { messageSeverity: "ERROR", messageType: "VALIDATION", pfnUserCallback: () => answer },
    }),
  "a report callback": (p, answer) =>
    p.vkCreateDebugReportCallbackEXT({ pCreateInfo: { flags: "ERROR", pfnCallback: () => answer } }),
};

/** A program whose survivable mistakes are carried out, with a listener for each answer. */
function programWith(answers, listen = LISTENERS["a messenger"]) {
  const p = new Program({ ScConfiguration: { carriesOn: true } });
  for (const answer of answers) listen(p, answer);
  return p;
}

const idsOf = ({ reports }) => [...new Set(reports.map(({ vuid }) => vuid.split("-").at(-1)))];

for (const [name, listen] of Object.entries(LISTENERS)) {
  test(`${name} decides whether a survivable mistake is carried out, and any one can stop it`, () => {
    for (
      const [answers, result, count] of [[[0], 0, 1], [[1], REFUSED, undefined], [[1, 0], REFUSED, undefined], [
        [0, 1],
        REFUSED,
        undefined,
      ]]
    ) {
      const p = programWith(answers, listen);
      const outcome = p.attempt("vkCreateSwapchainKHR", { pCreateInfo: { minImageCount: 1 } });
      assert.deepEqual([outcome.result, idsOf(outcome), p.core.statistics().objects.VkSwapchainKHR], [
        result,
        ["02839"],
        count,
      ]);
    }
  });
}

test("a race is carried out whatever the messenger returns", () => {
  const p = programWith([1]);
  p.slowDown();
  p.submit({}, { fence: "fence" });
  assert.deepEqual(idsOf(p.attempt("vkDestroyFence", { fence: "fence" })), ["01120"]);
  assert.equal(p.core.statistics().objects.VkFence, undefined);
});

test("a call that is stopped for an implicit rule is held to no explicit one", () => {
  const pCreateInfo = { flags: 1 << 30, minImageCount: 1 };
  assert.deepEqual(idsOf(programWith([0]).attempt("vkCreateSwapchainKHR", { pCreateInfo })), ["parameter", "02839"]);
  assert.deepEqual(idsOf(programWith([1]).attempt("vkCreateSwapchainKHR", { pCreateInfo })), ["parameter"]);
});

test("a stopped vkCmdBeginRenderPass begins no instance", () => {
  const p = programWith([1]);
  assert.deepEqual(
    idsOf(p.attempt("vkCmdBeginRenderPass", { pRenderPassBegin: { renderArea: { extent: { width: 9, height: 4 } } } })),
    ["02852"],
  );
  p.vkEndCommandBuffer();
});

/** The severity and text of each message that a messenger hears during `attempt`, and the attempt's outcome. */
function listenTo(attempt, overrides = {}) {
  const p = new Program(overrides);
  const heard = [];
  const pfnUserCallback = (severity, _types, data) => {
    const { memory } = p.core;
    heard.push([severity, memory.text(memory.read(VkDebugUtilsMessengerCallbackDataEXT, data).pMessage)]);
    return 1;
  };
  p.vkCreateDebugUtilsMessengerEXT({
    pCreateInfo: { messageSeverity: "ERROR", messageType: "VALIDATION", pfnUserCallback },
  });
  return { heard, ...attempt(p) };
}

test("a null handle is told with the layer's id too, and a made-up one is not", () => {
  const told = (fence) => listenTo((p) => p.attempt("vkGetFenceStatus", { fence })).heard[0][1];
  assert.match(told(0), /VUID-vkGetFenceStatus-fence-parameter.*UNASSIGNED-GeneralParameterError-RequiredHandle/);
  assert.doesNotMatch(told(12345), /UNASSIGNED/);
});

test("a count of 0 is told once for each of its arrays", () => {
  const { heard } = listenTo((p) => p.attempt("vkQueuePresentKHR", { pPresentInfo: { swapchainCount: 0 } }));
  assert.deepEqual(heard.map(([, text]) => /length of (\w+)/.exec(text)[1]), [
    "pSwapchains",
    "pImageIndices",
    "pResults",
  ]);
});

test("under the layer, a present with no timing queue is an error to the messenger alone", () => {
  const pNext = { VkPresentTimingsInfoEXT: { pTimingInfos: [{ presentStageQueries: "QUEUE_OPERATIONS_END" }] } };
  const { heard, result, reports } = listenTo(
    (p) =>
      p.attempt("vkQueuePresentKHR", {
        pPresentInfo: { pImageIndices: [p.draw()], pWaitSemaphores: ["signaledSemaphore"], pNext },
      }),
    {
      VkInstanceCreateInfo: { ppEnabledLayerNames: ["VK_LAYER_KHRONOS_validation"] },
      VkSwapchainCreateInfoKHR: { flags: "PRESENT_TIMING" },
    },
  );
  const [ERROR, QUEUE_FULL] = [0x1000, -1000208000];
  assert.deepEqual([heard[0][0], result, reports.map(({ severity }) => severity)], [ERROR, QUEUE_FULL, ["warning"]]);
});

test("a repeated time domain is reported and answered, as a driver would", () => {
  const pTimestampInfos = [{ timeDomain: "CLOCK_MONOTONIC" }, { timeDomain: "CLOCK_MONOTONIC" }];
  const outcome = programWith([0]).attempt("vkGetCalibratedTimestampsKHR", { pTimestampInfos });
  assert.deepEqual([outcome.result, idsOf(outcome)], [0, ["09246"]]);
});
