/** Words for what shows only once recorded commands are in order on a queue: hazards, layouts and ownership. */
import { currentLayout } from "../image_use.ts";
import type { OwnTypes, RuleText } from "../rule.ts";

/** What an access is called, and the stage and the access flag that name it. */
type Access = readonly [noun: string, stage: string, flag: string];

function readAndWrite(kind: string, stage: string, flag: string): Access[] {
  return ["read", "write"].map((verb) => [
    `${kind} ${verb}`,
    `VK_PIPELINE_STAGE_${stage}_BIT`,
    `VK_ACCESS_${flag}_${verb.toUpperCase()}_BIT`,
  ]);
}

/** In the order of the core's `Access`. */
const ACCESSES: readonly Access[] = [
  ...Array.from({ length: 4 }, () => readAndWrite("transfer", "TRANSFER", "TRANSFER")).flat(),
  ...readAndWrite("attachment", "COLOR_ATTACHMENT_OUTPUT", "COLOR_ATTACHMENT"),
  ...readAndWrite("storage", "COMPUTE_SHADER", "SHADER"),
  ...readAndWrite("storage", "FRAGMENT_SHADER", "SHADER"),
];
const TRANSITION: Access = ["layout transition", "", ""];

type Show = Parameters<OwnTypes[string]>[1];

/** One half of a report's first limit: 8 bits of access, and then the command. */
function readUse(half: bigint, show: Show): { access: Access; name: string; isInPass: boolean } {
  const access = ACCESSES[Number(half & 0xffn)] ?? TRANSITION;
  const command = show(half >> 8n & 0xffffffn, "command");
  return { access, name: `the ${access[0]} in ${command}`, isInPass: /RenderPass|Subpass/.test(command) };
}

const laterUse = (value: bigint, show: Show): ReturnType<typeof readUse> => readUse(value, show);
const earlierUse = (value: bigint, show: Show): ReturnType<typeof readUse> => readUse(value >> 32n, show);

/** The masks on one side of a dependency. A read only has to be waited for, so it needs no access mask. */
function masks(side: "src" | "dst", [, stage, flag]: Access, needsAccess: boolean): string {
  return `${stage} in ${side}StageMask${needsAccess ? ` and ${flag} in ${side}AccessMask` : ""}`;
}

/** The dependency that would order the two accesses. */
function fix(value: bigint, show: Show): string {
  const [earlier, later] = [earlierUse(value, show), laterUse(value, show)];
  const followsWrite = !earlier.access[0].endsWith("read");
  const holder = (isInPass: boolean): string =>
    isInPass ? "Give the render pass a dependency at that transition with" : "Give the transition's barrier";
  if (later.access === TRANSITION && earlier.access === TRANSITION) {
    return "Wait for the first at a stage that the second names";
  }
  if (later.access === TRANSITION) return `${holder(later.isInPass)} ${masks("src", earlier.access, followsWrite)}`;
  if (earlier.access === TRANSITION) return `${holder(earlier.isInPass)} ${masks("dst", later.access, true)}`;
  const both = `${masks("src", earlier.access, followsWrite)}, and ${masks("dst", later.access, followsWrite)}`;
  return `Put a barrier or a subpass dependency between them, with ${both}`;
}

/** What would make the first use of an image wait for its acquire. */
function acquireFix(value: bigint, show: Show): string {
  const { access, isInPass } = laterUse(value, show);
  if (access !== TRANSITION) return `Wait for the semaphore at ${access[1]}`;
  return isInPass
    ? "Give the render pass a dependency from VK_SUBPASS_EXTERNAL with that stage in srcStageMask"
    : "Put that stage in the srcStageMask of the transition's barrier";
}

const types: OwnTypes = {
  later: (value, show) => laterUse(value, show).name,
  earlier: (value, show) => earlierUse(value, show).name,
  fix,
  acquireFix,
};

const IMAGE = "/The presentable {v:hex}:none";

function hazard(name: string): RuleText {
  return [
    `SYNC-HAZARD-${name}`,
    IMAGE,
    "done with {a:earlier} before {a:later}, but nothing orders them",
    "{a:fix}.",
    types,
  ];
}

function race(name: string): RuleText {
  const hint = "Signal a semaphore after the first, and wait for it before the second.";
  return [`SYNC-HAZARD-${name}`, IMAGE, "done with {a:earlier} on another queue before {a:later}", hint, types];
}

function beforeAcquire(name: string): RuleText {
  const allowed =
    "free of the presentation engine before {a:later}, but the acquire's semaphore is waited for only at " +
    "{b:VkPipelineStageFlagBits2}";
  return [`SYNC-HAZARD-${name}`, IMAGE, allowed, "{a:acquireFix}.", types];
}

function beforePresent(name: string): RuleText {
  const hint = "Have the present wait for a semaphore that is signalled after that command. With vkQueueSubmit2, " +
    "signal it at VK_PIPELINE_STAGE_2_ALL_COMMANDS_BIT.";
  return [`SYNC-HAZARD-${name}`, IMAGE, "done with {a:earlier} before it is presented", hint, types];
}

export const RULES: readonly RuleText[] = [
  ...["READ-AFTER-WRITE", "WRITE-AFTER-READ", "WRITE-AFTER-WRITE"].map(hazard),
  ...["READ-RACING-WRITE", "WRITE-RACING-READ", "WRITE-RACING-WRITE"].map(race),
  [
    "SYNC-HAZARD-WRITE-RACING-WRITE/subpasses",
    IMAGE,
    "an attachment of one subpass at a time, but no dependency joins two that use it",
    "Give the render pass a dependency between them, with the colour attachment stage and its write access on both sides.",
  ],
  beforeAcquire("WRITE-AFTER-READ/acquire"),
  beforePresent("PRESENT-AFTER-WRITE"),
  [
    "vkCmdDraw-None-09600",
    "/{v:hex}:none",
    "in {a:VkImageLayout} for {b:command}, but is in {a:actual} when the command buffer starts",
    "A new image, also one of a new swapchain, starts in VK_IMAGE_LAYOUT_UNDEFINED. Transition it with a barrier first, " +
    "or start from that layout if its contents do not matter.",
    { actual: (value, show) => show(value >> 32n, "VkImageLayout") },
  ],
  ...["vkCmdDispatch", "vkCmdDraw"].flatMap((command): RuleText[] => [
    currentLayout(`${command}-imageLayout-00344`, "storage image layout"),
    [
      `${command}-None-08114`,
      "/The view in a storage image descriptor:hex",
      "of an image that still exists",
      "With each new swapchain, make the views again and write them to the descriptor sets.",
    ],
  ]),
  ...["vkQueueSubmit-pSubmits-02207", "vkQueueSubmit2-commandBuffer-03879"].map((id): RuleText => [
    id,
    "/In pSubmits[], command buffer [] acquires {v:hex}, which:none",
    "released by queue family {a} to family {b} first",
    "Submit the same barrier to a queue of the first family too, and order the two with a semaphore.",
  ]),
  [
    "image-not-owned",
    IMAGE,
    "owned by queue family {a} to keep its contents there, but family {b} owns it",
    "Transfer it with a barrier on each of the two queues, or create the swapchain with VK_SHARING_MODE_CONCURRENT.",
  ],
];
