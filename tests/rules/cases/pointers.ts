// The limits on chains, strings and arrays. implicit.ts tries null, misaligned and cyclic pointers on every field.
import { STRUCTS } from "../../support/vulkan_types.ts";
import { at, boundaries } from "../boundaries.ts";

const UNKNOWN_TYPE = 0x7ffffff0;
const endOf = (p) => p.core.memory.bytes.length;

function link(p, address, sType, pNext = 0) {
  p.core.memory.words.set([sType, pNext], address / 4);
  return address;
}

function createWithLinks(p, { count }) {
  const pNext = Array.from({ length: count }).reduce((next) => link(p, p.push(8), UNKNOWN_TYPE, next), 0);
  p.vkCreateInstance({ pCreateInfo: { pNext } });
}
boundaries("VkInstanceCreateInfo", createWithLinks, [["own:chain-length", ...at("count", 256, 257)]]);

function lookUpLongText(p, { length }) {
  const pName = p.backend.allocate(length + 1);
  p.core.memory.writeText(pName, "x".repeat(length));
  p.vkGetDeviceProcAddr({ pName });
}
boundaries("vkGetDeviceProcAddr", lookUpLongText, [["own:text-length", ...at("length", 65535, 65536)]]);

function createWithLastStruct(p, { missingBytes }) {
  const { sType, size } = STRUCTS.VkSwapchainCounterCreateInfoEXT;
  p.vkCreateSwapchainKHR({ pCreateInfo: { pNext: link(p, endOf(p) - size + missingBytes, sType) } });
}
boundaries("VkSwapchainCreateInfoKHR", createWithLastStruct, [["pNext-pNext", ...at("missingBytes", 0, 4)]]);

function lookUpLastText(p, { lastByte }) {
  p.core.memory.bytes.set([...new TextEncoder().encode("vkQueueSubmit"), lastByte], endOf(p) - 14);
  p.vkGetDeviceProcAddr({ pName: endOf(p) - 14 });
}
boundaries("vkGetDeviceProcAddr", lookUpLastText, [["pName-parameter", ...at("lastByte", 0, 1)]]);

/** The swapchain has three images, but the array must be as long as its count says. */
const listIntoLastBytes = (p, { count }) =>
  p.vkGetSwapchainImagesKHR({ pSwapchainImageCount: [count], pSwapchainImages: endOf(p) - 32 });
boundaries("vkGetSwapchainImagesKHR", listIntoLastBytes, [
  ["pSwapchainImages-parameter", ...at("count", 4, 5)],
  // Eight times this count is 2^32, which a 32-bit product would take for 0.
  ["pSwapchainImages-parameter", ...at("count", 0, 2 ** 29)],
]);
