// Subpass dependencies, and the layouts that an attachment starts and ends in.
import { at, boundaries, within } from "../boundaries.ts";

const EXTERNAL = 2 ** 32 - 1;
const COLOR = "COLOR_ATTACHMENT_OUTPUT";
const USUAL = { srcSubpass: EXTERNAL, srcStageMask: COLOR, dstStageMask: COLOR };
const ON_ITSELF = { srcSubpass: 0, dependencyFlags: "BY_REGION" };
const DEPTH_WRITE = "DEPTH_STENCIL_ATTACHMENT_WRITE";

const depend = (suffix) => (p, dependency) =>
  p[`vkCreateRenderPass${suffix}`]({
    pCreateInfo: { pSubpasses: [{}, {}], pDependencies: [{ ...USUAL, ...dependency }] },
  });

for (
  const [suffix, numbers] of [["", "00864 00865 06809 02243 00868 00869 00897 00898 00899"], [
    "2",
    "03084 03085 06810 02245 03088 03089 03097 03098 03099",
  ]]
) {
  const [order, external, stages, region, source, destination, ...usages] = numbers.split(" ");
  boundaries(`VkSubpassDependency${suffix}`, depend(suffix), [
    [`srcSubpass-${order}`, { srcSubpass: 0, dstSubpass: 1 }, { srcSubpass: 1, dstSubpass: 0 }],
    [`srcSubpass-${external}`, ...at("srcSubpass", 1, EXTERNAL), { dstSubpass: EXTERNAL }],
    [`srcSubpass-${stages}`, ...at("dstStageMask", "FRAGMENT_SHADER", "VERTEX_SHADER"), ON_ITSELF],
    [`srcSubpass-${region}`, {}, { dependencyFlags: 0 }, ON_ITSELF],
    [`srcAccessMask-${source}`, { srcStageMask: "LATE_FRAGMENT_TESTS" }, {}, { srcAccessMask: DEPTH_WRITE }],
    [`dstAccessMask-${destination}`, { dstStageMask: "ALL_GRAPHICS" }, {}, { dstAccessMask: DEPTH_WRITE }],
  ]);

  const describe = (p, second) => p[`vkCreateRenderPass${suffix}`]({ pCreateInfo: { pAttachments: [{}, second] } });
  boundaries(
    `VkAttachmentDescription${suffix}`,
    describe,
    ["initialLayout", "finalLayout"].flatMap((field, index) => [
      [`format-0${3280 + 2 * index}`, { format: "D16_UNORM" }, {}, { [field]: "DEPTH_STENCIL_READ_ONLY_OPTIMAL" }],
      [`format-0${3281 + 2 * index}`, {}, { format: "D16_UNORM" }, { [field]: "COLOR_ATTACHMENT_OPTIMAL" }],
    ]),
  );

  const drawToSwapchain = (p) => {
    p.objects.textureView = p.imageView;
    p[`vkCmdBeginRenderPass${suffix}`]();
  };
  const usage = (extra) =>
    within("VkSwapchainCreateInfoKHR", "imageUsage", `COLOR_ATTACHMENT ${extra}`, "COLOR_ATTACHMENT");
  boundaries(`vkCmdBeginRenderPass${suffix}`, drawToSwapchain, [
    [`initialLayout-${usages[0]}`, ...usage("SAMPLED"), {
      VkAttachmentDescription: { finalLayout: "SHADER_READ_ONLY_OPTIMAL" },
    }],
    [`initialLayout-${usages[1]}`, ...usage("TRANSFER_SRC"), {
      VkAttachmentDescription: { finalLayout: "TRANSFER_SRC_OPTIMAL" },
    }],
    [`initialLayout-${usages[2]}`, ...usage("TRANSFER_DST"), {
      VkAttachmentDescription: { initialLayout: "TRANSFER_DST_OPTIMAL" },
    }],
  ]);
}

// A chained barrier takes the place of the dependency's own masks.
const chained = (dstStageMask) => ({ pNext: { VkMemoryBarrier2: { dstStageMask, dstAccessMask: "TRANSFER_READ" } } });
boundaries("VkMemoryBarrier2", depend("2"), [["dstAccessMask-03914", chained("BLIT"), chained(COLOR), {
  srcAccessMask: DEPTH_WRITE,
}]]);
