// The whole device's rules on memory and buffers.
import { WHOLE_SIZE, without } from "../../support/vulkan_defaults.ts";
import { at, boundaries, calling, within } from "../boundaries.ts";

const map = (p) => p.vkMapMemory2();
const ofType = (valid, invalid) => within("VkMemoryAllocateInfo", "memoryTypeIndex", valid, invalid);

boundaries("VkMemoryMapInfo", calling("vkMapMemory2", "pMemoryMapInfo"), [
  ["memory-07958", {}, map],
  ["offset-07959", ...at("offset", 511, 512)],
  ["size-07960", ...at("size", 1, 0)],
  ["size-07961", ...at("size", 512, 513)],
  ["memory-07962", ...ofType(3, 0)],
]);
boundaries("VkMemoryUnmapInfo", calling("vkUnmapMemory2"), [["memory-07964", map, {}]]);

boundaries("VkBindBufferMemoryInfo", (p, info) => p.vkBindBufferMemory2({ pBindInfos: [info] }), [
  ["buffer-07459", ...at("buffer", "looseBuffer", "buffer")],
  ["memoryOffset-01031", ...at("memoryOffset", 256, 512)],
  ["None-10739", ...at("memoryOffset", 16, 8)],
  ["None-10741", ...at("memoryOffset", 256, 272)],
  ["memory-01035", ...at("memory", "memory", "protectedMemory")],
]);

boundaries("vkGetBufferDeviceAddress", calling("vkGetBufferDeviceAddress", "pInfo"), [
  ["bufferDeviceAddress-03324", {}, without("bufferDeviceAddress")],
  ["VkBufferDeviceAddressInfo-buffer-02601", ...at("buffer", "addressedBuffer", "buffer")],
]);

/** The four rules on a buffer of 256 bytes in a transfer that takes `tooMuch` for its size, or else 8 bytes. */
function transferCases(side, [offset, size, usage, memory], tooMuch) {
  return [
    [offset, ...at(`${side}Offset`, 248, 256)],
    [size, ...tooMuch],
    [usage, ...at(`${side}Buffer`, "secondBuffer", "addressedBuffer")],
    [memory, ...at(`${side}Buffer`, "secondBuffer", "looseBuffer")],
  ];
}

const nearTheEnd = (side) => at(`${side}Offset`, 248, 252);
const COPY_CASES = [
  ...transferCases("src", ["srcOffset-00113", "size-00115", "srcBuffer-00118", "srcBuffer-00119"], nearTheEnd("src")),
  ...transferCases("dst", ["dstOffset-00114", "size-00116", "dstBuffer-00120", "dstBuffer-00121"], nearTheEnd("dst")),
];
const copyOf = ({ srcOffset, dstOffset, ...buffers }) => ({ ...buffers, pRegions: [{ srcOffset, dstOffset }] });
boundaries("vkCmdCopyBuffer", (p, values) => p.vkCmdCopyBuffer(copyOf(values)), COPY_CASES);
boundaries("VkCopyBufferInfo2", (p, values) => p.vkCmdCopyBuffer2({ pCopyBufferInfo: copyOf(values) }), COPY_CASES);

boundaries(
  "vkCmdFillBuffer",
  calling("vkCmdFillBuffer"),
  transferCases(
    "dst",
    ["dstOffset-00024", "size-00027", "dstBuffer-00029", "dstBuffer-00031"],
    at("size", WHOLE_SIZE, 260),
  ),
);

function update(p, { dataSize = 8, ...values }) {
  p.vkCmdUpdateBuffer({ dataSize, pData: p.backend.allocate(dataSize), ...values });
}
boundaries("vkCmdUpdateBuffer", update, [
  ...transferCases(
    "dst",
    ["dstOffset-00032", "dataSize-00033", "dstBuffer-00034", "dstBuffer-00035"],
    nearTheEnd("dst"),
  ),
  ["dataSize-00037", ...at("dataSize", 65536, 65540), {
    VkBufferCreateInfo: { size: 1 << 17, usage: "TRANSFER_DST" },
    VkMemoryAllocateInfo: { allocationSize: 1 << 17, memoryTypeIndex: 0 },
  }],
]);

boundaries("vkCmdCopyQueryPoolResults", (p, values) => p.vkCmdCopyQueryPoolResults({ flags: "64", ...values }), [
  ...transferCases(
    "dst",
    ["dstOffset-00819", "dstBuffer-00824", "dstBuffer-00825", "dstBuffer-00826"],
    nearTheEnd("dst"),
  ),
  ["firstQuery-09436", ...at("firstQuery", 1, 2)],
  ["firstQuery-09437", ...at("queryCount", 2, 3)],
]);
