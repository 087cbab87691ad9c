// Waiting for presents, and timing them.
import { without } from "../../support/vulkan_defaults.ts";
import { at, boundaries, calling, within } from "../boundaries.ts";

const flagged = (flags, rest = {}) => ({ VkSwapchainCreateInfoKHR: { flags, ...rest } });
const TIMED = flagged("PRESENT_TIMING");
const SUPPORT = within("ScWindowInfo", "supportsPresentTiming", true, false);
const presentWithId = (p) => p.present({ pNext: { VkPresentIdKHR: { pPresentIds: [1] } } });

boundaries("vkWaitForPresentKHR", calling("vkWaitForPresentKHR"), [
  ["swapchain-04997", presentWithId, (p) => (presentWithId(p), p.retire()), { presentId: 1 }],
  ["presentWait-06234", {}, without("presentWait"), { presentId: 1, first: presentWithId }],
]);

const WAITABLE = { ...flagged("PRESENT_WAIT_2"), first: presentWithId };
boundaries("vkWaitForPresent2KHR", calling("vkWaitForPresent2KHR", "pPresentWait2Info"), [
  ["presentWait2-10814", {}, without("presentWait2"), WAITABLE],
  ["None-10815", ...SUPPORT, WAITABLE],
  ["None-10816", {}, flagged(0), WAITABLE],
  ["presentId-10817", ...at("presentId", 1, 2), WAITABLE],
  ["presentId-10817", ...at("presentId", 1, 0), WAITABLE],
]);

const presentAt = (p, timing) => p.present({ pNext: { VkPresentTimingsInfoEXT: { pTimingInfos: [timing] } } });
const TARGET = { ...TIMED, targetTime: 1e7, targetTimeDomainPresentStage: "IMAGE_FIRST_PIXEL_OUT" };
const RELATIVE = { ...TARGET, flags: "PRESENT_AT_RELATIVE_TIME" };

boundaries("VkPresentTimingInfoEXT", presentAt, [
  ["VkPresentTimingsInfoEXT-pSwapchains-12234", TIMED, {}],
  ["VkPresentTimingsInfoEXT-pSwapchains-12235", ...at("targetTime", 0, 1), {
    ...TARGET,
    ...flagged("PRESENT_TIMING", { presentMode: "MAILBOX" }),
  }],
  ["targetTime-12236", without("presentAtRelativeTime"), without("presentAtAbsoluteTime"), TARGET],
  ["targetTime-12236", ...SUPPORT, TARGET],
  ["targetTime-12237", without("presentAtAbsoluteTime"), without("presentAtRelativeTime"), RELATIVE],
  ["timeDomainId-12238", {}, { targetTimeDomainPresentStage: 0 }, TARGET],
  ["timeDomainId-12238", {}, { targetTimeDomainPresentStage: "REQUEST_DEQUEUED IMAGE_FIRST_PIXEL_OUT" }, TARGET],
  ["timeDomainId-12400", {}, { timeDomainId: 77 }, TIMED],
]);

boundaries("vkSetSwapchainPresentTimingQueueSizeEXT", calling("vkSetSwapchainPresentTimingQueueSizeEXT"), [
  ["swapchain-12229", TIMED, {}],
]);

const ROOM = { pTimeDomains: [0], pTimeDomainIds: [0] };
boundaries(
  "VkSwapchainTimeDomainPropertiesEXT",
  calling("vkGetSwapchainTimeDomainPropertiesEXT", "pSwapchainTimeDomainProperties"),
  [
    ["pTimeDomains-12370", {}, { pTimeDomains: [0] }],
    ["pTimeDomains-12370", ROOM, { pTimeDomainIds: [0] }],
    ["pTimeDomains-12371", ...at("timeDomainCount", 1, 0), ROOM],
    ["own:output-array", {}, { pTimeDomains: 0xfffffff0 }, ROOM],
    ["own:output-array", {}, { pTimeDomainIds: 0x404 }, ROOM],
  ],
);

function queryTwoStages(p, { flags, pPresentationTimings, durationNs = 2e7, ...timing }) {
  p.vkSetSwapchainPresentTimingQueueSizeEXT({ size: 1 });
  presentAt(p, { presentStageQueries: "QUEUE_OPERATIONS_END REQUEST_DEQUEUED" });
  p.scAdvance({ durationNs });
  p.vkGetPastPresentationTimingEXT({
    pPastPresentationTimingInfo: { flags },
    pPastPresentationTimingProperties: { pPresentationTimings: pPresentationTimings ?? [timing] },
  });
}

const TWO = { ...TIMED, pPresentStages: [{}, {}] };
boundaries("vkGetPastPresentationTimingEXT", queryTwoStages, [
  ["flags-12230", {}, { pPresentStages: [{}] }, { ...TWO, flags: "ALLOW_OUT_OF_ORDER_RESULTS" }],
  ["flags-12231", {}, { pPresentStages: [{}] }, TWO],
  // The result has not come yet.
  ["flags-12230", {}, { pPresentStages: [{}] }, { ...TWO, flags: "ALLOW_OUT_OF_ORDER_RESULTS", durationNs: 0 }],
  ["flags-12231", {}, { pPresentStages: [{}] }, { ...TWO, durationNs: 0 }],
  ["own:output-array", {}, { pPresentStages: null, presentStageCount: 2 }, TWO],
  ["own:output-array", {}, { pPresentationTimings: 0xfffffff0 }, TWO],
]);

const local = (values) => ({
  timeDomain: "PRESENT_STAGE_LOCAL",
  pNext: { VkSwapchainCalibratedTimestampInfoEXT: values },
});
const infos = (valid, invalid) => at("pTimestampInfos", valid, invalid);

boundaries("VkCalibratedTimestampInfoKHR", calling("vkGetCalibratedTimestampsKHR"), [
  ["vkGetCalibratedTimestampsKHR-timeDomain-09246", ...infos([{}, local({}), local({})], [{}, {}])],
  ["timeDomain-02354", ...infos([{ timeDomain: "CLOCK_MONOTONIC" }], [{ timeDomain: "CLOCK_MONOTONIC_RAW" }])],
  ["timeDomain-12227", ...infos([local({})], [local(null)])],
  ["VkSwapchainCalibratedTimestampInfoEXT-timeDomain-12228", ...infos([local({})], [local({ presentStage: 3 })])],
]);
