/** Words for the rules on descriptor sets. */
import { idle } from "../common.ts";
import type { RuleText } from "../rule.ts";

const WRITE = "VkWriteDescriptorSet";
const REWRITE = "If it was destroyed along with the old swapchain, write the new one instead.";
const FILL = "Point it at the descriptors that the type asks for.";
const LAYOUT = "Follow the set's layout.";

const live = (
  id: string,
  field: string,
  type: string,
): RuleText => [id, `${field}:hex`, `a live ${type} of this device`, REWRITE];
const given = (
  id: string,
  field: string,
): RuleText => [id, `${field}:hex`, "a handle, since the device has no null descriptors", "Write a placeholder."];
const array = (id: string, field: string): RuleText => [id, `${field}:hex`, "a valid array of {a} descriptors", FILL];

/** The two rules on where a run of descriptors lies. */
function place(owner: string, side: string, bindingNumber: string, elementNumber: string): RuleText[] {
  return [
    [`${owner}-${side}Binding-${bindingNumber}`, `${side}Binding`, "a binding that the set has", LAYOUT],
    [
      `${owner}-${side}ArrayElement-${elementNumber}`,
      `${side}ArrayElement`,
      "such that {a} descriptors fit in {b}",
      LAYOUT,
    ],
  ];
}

/** The rule on the pointer, and then that on the handles behind it. */
function templateData(id: string): RuleText[] {
  return [
    [
      id,
      "pData:hex",
      "a valid pointer to the {a} bytes that the template reads",
      "Check the entries' offsets and strides.",
    ],
    [
      `${id}/handle`,
      "/A handle in the template's data:hex",
      "a live object of this device, of the entry's type",
      REWRITE,
    ],
  ];
}

const pushedSet = (id: string): RuleText => [
  id,
  "set",
  "the set of the pipeline layout that is laid out for pushing",
  "Create that set's layout with VK_DESCRIPTOR_SET_LAYOUT_CREATE_PUSH_DESCRIPTOR_BIT.",
];

const namedLayout = (
  owner: string,
): RuleText => [`${owner}-None-09495`, "layout:hex", "a pipeline layout", "Set the field."];

// The core finds a push's other rules by their numbers, which follow that of its rule on the set.
export const RULES: readonly RuleText[] = [
  live(`${WRITE}-dstSet-00320`, "dstSet", "VkDescriptorSet"),
  ...place(WRITE, "dst", "00315", "00321"),
  ...place("VkCopyDescriptorSet", "src", "00345", "00346"),
  ...place("VkCopyDescriptorSet", "dst", "00347", "00348"),
  array("vkUpdateDescriptorSets-pDescriptorWrites-06493", "pDescriptorWrites[].pImageInfo"),
  array(`${WRITE}-descriptorType-00324`, "pBufferInfo"),
  array(`${WRITE}-descriptorType-02994/pointer`, "pTexelBufferView"),
  live(`${WRITE}-descriptorType-00325`, "pImageInfo[].sampler", "VkSampler"),
  live(`${WRITE}-descriptorType-02996`, "pImageInfo[].imageView", "VkImageView"),
  live(`${WRITE}-descriptorType-07683`, "pImageInfo[].imageView", "VkImageView"),
  given(`${WRITE}-descriptorType-02997`, "pImageInfo[].imageView"),
  live(`${WRITE}-descriptorType-02994`, "pTexelBufferView[]", "VkBufferView"),
  given(`${WRITE}-descriptorType-02995`, "pTexelBufferView[]"),
  live("VkDescriptorBufferInfo-buffer-parameter", "buffer", "VkBuffer"),
  given("VkDescriptorBufferInfo-buffer-02998", "buffer"),
  idle("vkUpdateDescriptorSets-None-03047", "pDescriptorWrites[].dstSet"),
  idle("vkUpdateDescriptorSets-None-03047/copy", "pDescriptorCopies[].dstSet"),
  ...templateData("vkUpdateDescriptorSetWithTemplate-pData-01685"),

  pushedSet("vkCmdPushDescriptorSet-set-00365"),
  array("vkCmdPushDescriptorSet-pDescriptorWrites-06494", "pDescriptorWrites[].pImageInfo"),
  pushedSet("VkPushDescriptorSetInfo-set-00365"),
  array("VkPushDescriptorSetInfo-pDescriptorWrites-06494", "pDescriptorWrites[].pImageInfo"),
  pushedSet("vkCmdPushDescriptorSetWithTemplate-set-07305"),
  ...templateData("vkCmdPushDescriptorSetWithTemplate-pData-01686"),
  pushedSet("VkPushDescriptorSetWithTemplateInfo-set-07305"),
  ...templateData("VkPushDescriptorSetWithTemplateInfo-pData-01686"),
  namedLayout("VkPushDescriptorSetInfo"),
  namedLayout("VkPushDescriptorSetWithTemplateInfo"),

  idle("vkResetDescriptorPool-descriptorPool-00313", "descriptorPool"),
  idle("vkFreeDescriptorSets-pDescriptorSets-00309", "pDescriptorSets"),
  [
    "vkFreeDescriptorSets-pDescriptorSets-00310",
    "pDescriptorSets:hex",
    "an array of live sets or nulls",
    "Free each set once.",
  ],
  [
    "vkFreeDescriptorSets-pDescriptorSets-parent",
    "pDescriptorSets:hex",
    "from descriptorPool",
    "Name the set's own pool.",
  ],
  [
    "vkFreeDescriptorSets-descriptorPool-00312",
    "descriptorPool:hex",
    "created with VK_DESCRIPTOR_POOL_CREATE_FREE_DESCRIPTOR_SET_BIT",
    "Add the flag, or reset the whole pool.",
  ],
];
