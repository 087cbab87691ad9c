/** Words for the rules on subpass dependencies, and on the layouts that an attachment starts and ends in. */
import type { RuleText } from "../rule.ts";

const ORDER = "Let each dependency lead from an earlier subpass, or from outside, to a later one or to outside.";
const ON_ITSELF = "in a dependency of a subpass on itself that starts at the framebuffer";

/** The two versions list their rules in the same order. */
function versionRules(suffix: string, numbers: string): RuleText[] {
  const [order, external, stages, region, source, destination, ...usages] = numbers.split(" ");
  const dependency = `VkSubpassDependency${suffix}`;
  const access = (side: string, number: string): RuleText => [
    `${dependency}-${side}AccessMask-${number}`,
    `${side}AccessMask:VkAccessFlagBits`,
    `within what ${side}StageMask can access, {a:VkAccessFlagBits}`,
    "Add the stage that makes the access, such as the fragment tests for depth.",
  ];
  return [
    [`${dependency}-srcSubpass-${order}`, "srcSubpass", "at most {a}, its dstSubpass", ORDER],
    [`${dependency}-srcSubpass-${external}`, "dstSubpass:none", "a subpass, since srcSubpass is external", ORDER],
    [
      `${dependency}-srcSubpass-${stages}`,
      "dstStageMask:VkPipelineStageFlagBits2",
      `stages of the framebuffer alone, ${ON_ITSELF}`,
      "Use two subpasses.",
    ],
    [
      `${dependency}-srcSubpass-${region}`,
      "dependencyFlags:VkDependencyFlagBits",
      `by region, ${ON_ITSELF}`,
      "Set VK_DEPENDENCY_BY_REGION_BIT.",
    ],
    access("src", source),
    access("dst", destination),
    ...["initialLayout", "initialLayout", "finalLayout", "finalLayout"].map((field, index): RuleText => [
      `VkAttachmentDescription${suffix}-format-0${3280 + index}`,
      `${field}:VkImageLayout`,
      "a layout that {a:VkFormat} can be in",
      "Use colour layouts for colour formats, and depth layouts for depth formats.",
    ]),
    ...["sampled or input attachment", "transfer source", "transfer destination"].map((usage, index): RuleText => [
      `vkCmdBeginRenderPass${suffix}-initialLayout-${usages[index]}`,
      "/An attachment's view:hex",
      `of an image with ${usage} usage, to start or end in {a:VkImageLayout}`,
      "Add that usage when creating the image or the swapchain.",
    ]),
  ];
}

export const RULES: readonly RuleText[] = [
  ...versionRules("", "00864 00865 06809 02243 00868 00869 00897 00898 00899"),
  ...versionRules("2", "03084 03085 06810 02245 03088 03089 03097 03098 03099"),
];
