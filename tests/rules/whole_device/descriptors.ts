// The rules on descriptor sets. The usual set has two descriptors in each of its five bindings.
import { at, boundaries, calling, PENDING, within } from "../boundaries.ts";

const GONE = 0x12345678;
const IMAGE = { sampler: "sampler", imageView: "textureView" };
const combined = (changes) => ({
  dstBinding: 1,
  descriptorType: "COMBINED_IMAGE_SAMPLER",
  pImageInfo: [{ ...IMAGE, ...changes }],
});
const input = (imageView) => ({ dstBinding: 3, descriptorType: "INPUT_ATTACHMENT", pImageInfo: [{ imageView }] });
const texels = (pTexelBufferView) => ({
  dstBinding: 2,
  descriptorType: "UNIFORM_TEXEL_BUFFER",
  pTexelBufferView,
  descriptorCount: 1,
});
const buffer = (handle) => ({ pBufferInfo: [{ buffer: handle }] });
const NO_IMAGES = [combined(), { ...combined(), pImageInfo: null, descriptorCount: 1 }];

/** Submits a command buffer that binds the usual set. */
function useSet(p) {
  p.submit({ pCommandBuffers: [p.record((commandBuffer) => p.vkCmdBindDescriptorSets({ commandBuffer }))] });
}
const afterUse = (run) => (p, values) => {
  useSet(p);
  run(p, values);
};

const write = (p, values) => p.vkUpdateDescriptorSets({ pDescriptorWrites: [values] });
boundaries("VkWriteDescriptorSet", write, [
  ["dstSet-00320", ...at("dstSet", "descriptorSet", GONE)],
  ["dstBinding-00315", ...at("dstBinding", 0, 5)],
  ["dstArrayElement-00321", ...at("dstArrayElement", 9, 10)],
  ["vkUpdateDescriptorSets-pDescriptorWrites-06493", ...NO_IMAGES],
  ["descriptorType-00324", {}, { pBufferInfo: null, descriptorCount: 1 }],
  ["descriptorType-00325", combined(), combined({ sampler: GONE })],
  ["descriptorType-02996", combined(), combined({ imageView: GONE })],
  ["descriptorType-02997", combined(), combined({ imageView: 0 })],
  ["descriptorType-07683", input("textureView"), input(0)],
  ["descriptorType-02994", texels(["bufferView"]), texels([GONE])],
  ["descriptorType-02994", texels(["bufferView"]), texels(null)],
  ["descriptorType-02995", texels(["bufferView"]), texels([0])],
  ["VkDescriptorBufferInfo-buffer-parameter", buffer("buffer"), buffer(GONE)],
  ["VkDescriptorBufferInfo-buffer-02998", buffer("buffer"), buffer(0)],
]);

const copy = (p, values) => p.vkUpdateDescriptorSets({ pDescriptorWrites: [], pDescriptorCopies: [values] });
boundaries("VkCopyDescriptorSet", copy, [
  ["srcBinding-00345", ...at("srcBinding", 4, 5)],
  ["srcArrayElement-00346", ...at("srcArrayElement", 9, 10)],
  ["dstBinding-00347", ...at("dstBinding", 4, 5)],
  ["dstArrayElement-00348", ...at("dstArrayElement", 9, 10)],
]);

boundaries("vkUpdateDescriptorSets", afterUse(write), [["None-03047", ...PENDING]]);
boundaries("vkUpdateDescriptorSets", afterUse(copy), [["None-03047", ...PENDING]]);
boundaries("vkResetDescriptorPool", afterUse(calling("vkResetDescriptorPool")), [["descriptorPool-00313", ...PENDING]]);
boundaries("vkFreeDescriptorSets", afterUse(calling("vkFreeDescriptorSets")), [
  ["pDescriptorSets-00309", ...PENDING],
  ["pDescriptorSets-00310", ...at("pDescriptorSets", [0], [GONE])],
  ["pDescriptorSets-parent", {}, { descriptorPool: "secondPool" }],
  ["descriptorPool-00312", ...within("VkDescriptorPoolCreateInfo", "flags", "FREE_DESCRIPTOR_SET", 0)],
]);

function destroyBuffer(p) {
  p.templateData;
  p.vkDestroyBuffer({ buffer: "buffer" });
}
const templateCases = (id) => [[id, ...at("pData", "templateData", null)], [id, {}, destroyBuffer]];
boundaries(
  "vkUpdateDescriptorSetWithTemplate",
  calling("vkUpdateDescriptorSetWithTemplate"),
  templateCases("pData-01685"),
);

const PUSH_CASES = [
  ["set-00365", ...at("set", 1, 0)],
  ["pDescriptorWrites-06494", ...NO_IMAGES.map((one) => ({ pDescriptorWrites: [one] }))],
];
const TEMPLATE_CASES = [["set-07305", ...at("set", 1, 0)], ...templateCases("pData-01686")];
const NO_LAYOUT = ["None-09495", ...at("layout", "pipelineLayout", 0)];
boundaries("vkCmdPushDescriptorSet", calling("vkCmdPushDescriptorSet"), PUSH_CASES);
boundaries("VkPushDescriptorSetInfo", calling("vkCmdPushDescriptorSet2", "pPushDescriptorSetInfo"), [
  ...PUSH_CASES,
  NO_LAYOUT,
]);
boundaries("vkCmdPushDescriptorSetWithTemplate", calling("vkCmdPushDescriptorSetWithTemplate"), TEMPLATE_CASES);
boundaries(
  "VkPushDescriptorSetWithTemplateInfo",
  calling("vkCmdPushDescriptorSetWithTemplate2", "pPushDescriptorSetWithTemplateInfo"),
  [...TEMPLATE_CASES, NO_LAYOUT],
);
