// Memory, buffers, image views and images that alias a swapchain's.
import { GROUP, rect, REMAINING, WHOLE_SIZE, without } from "../../support/vulkan_defaults.ts";
import { at, boundaries, calling, DEFERRED, within } from "../boundaries.ts";
import { rangeCases } from "./ranges.ts";

const swapchain = (VkSwapchainCreateInfoKHR) => ({ VkSwapchainCreateInfoKHR });
const UNPROTECTED = [{}, without("protectedMemory")];

boundaries("VkMemoryAllocateInfo", calling("vkAllocateMemory", "pAllocateInfo"), [
  ["allocationSize-07897", ...at("allocationSize", 1, 0)],
  ["vkAllocateMemory-pAllocateInfo-01713", ...at("allocationSize", 999, 1000), {
    ScConfiguration: { deviceMemoryBytes: 999 },
  }],
  ["vkAllocateMemory-pAllocateInfo-01714", ...at("memoryTypeIndex", 2, 3)],
  ["memoryTypeIndex-01872", ...UNPROTECTED, { memoryTypeIndex: 2 }],
]);

const map = (p) => p.vkMapMemory({ offset: 64, size: 64 });
boundaries("vkMapMemory", calling("vkMapMemory"), [
  ["memory-00678", (p) => (map(p), p.vkUnmapMemory()), map],
  ["offset-00679", ...at("offset", 511, 512)],
  ["size-00680", ...at("size", 1, 0)],
  ["size-00681", ...at("size", 500, 501), { offset: 12 }],
  ["memory-00682", ...within("VkMemoryAllocateInfo", "memoryTypeIndex", 1, 0)],
]);
boundaries("vkUnmapMemory", calling("vkUnmapMemory"), [["memory-00689", map, {}]]);
for (const command of ["vkFlushMappedMemoryRanges", "vkInvalidateMappedMemoryRanges"]) {
  boundaries("VkMappedMemoryRange", calling(command, "pMemoryRanges"), [
    ["memory-00684", map, {}, { offset: 64 }],
    ["size-00685", ...at("size", 64, 65), { first: map, offset: 64 }],
    ["size-00685", ...at("offset", 64, 63), { first: map, size: 1 }],
    ["size-00686", ...at("offset", 127, 128), { first: map, size: WHOLE_SIZE }],
  ]);
}

const CONCURRENT = { sharingMode: "CONCURRENT" };
boundaries("VkBufferCreateInfo", calling("vkCreateBuffer", "pCreateInfo"), [
  ["size-00912", ...at("size", 1, 0)],
  ["None-09499", ...at("usage", "INDIRECT_BUFFER", 0x40000000)],
  ["None-09500", ...at("usage", "TRANSFER_SRC", 0)],
  ["flags-00915", {}, { flags: "SPARSE_BINDING" }],
  ["flags-00915 flags-00916", {}, { flags: "SPARSE_BINDING SPARSE_RESIDENCY" }],
  ["flags-00915 flags-00917", {}, { flags: "SPARSE_BINDING SPARSE_ALIASED" }],
  ["flags-01887", ...UNPROTECTED, { flags: "PROTECTED" }],
  ["sharingMode-00913", {}, CONCURRENT, { queueFamilyIndexCount: 2 }],
  ["sharingMode-00914", ...at("pQueueFamilyIndices", [0, 1], [0]), CONCURRENT],
  ["sharingMode-01419", ...at("pQueueFamilyIndices", [0, 2], [0, 3]), CONCURRENT],
]);
boundaries("vkBindBufferMemory", calling("vkBindBufferMemory"), [
  ["buffer-07459", ...at("buffer", "looseBuffer", "buffer")],
  ["memoryOffset-01031", ...at("memoryOffset", 496, 512), { VkBufferCreateInfo: { size: 1 } }],
  ["None-10739", ...at("memoryOffset", 16, 8)],
  ["None-10741", ...at("memoryOffset", 256, 272)],
  ["memory-01035", ...at("memory", "memory", "protectedMemory")],
]);

const mutable = (pViewFormats, rest = {}) =>
  swapchain({ flags: "MUTABLE_FORMAT", pNext: { VkImageFormatListCreateInfo: { pViewFormats } }, ...rest });
const PAIR = ["B8G8R8A8_UNORM", "B8G8R8A8_SRGB"];
const STEREO = swapchain({ imageArrayLayers: 2 });
const narrowed = (usage) => ({ pNext: { VkImageViewUsageCreateInfo: { usage } } });
const VIEW = "VkImageViewCreateInfo";

boundaries(VIEW, calling("vkCreateImageView", "pCreateInfo"), [
  ["image-01020", ...at("image", "alias", "looseAlias")],
  ["image-01020", ...DEFERRED],
  ["image-04441", ...within("VkSwapchainCreateInfoKHR", "imageUsage", "SAMPLED", "TRANSFER_SRC TRANSFER_DST")],
  ["pNext-01585", ...at("format", "B8G8R8A8_SRGB", "R8G8B8A8_SRGB"), mutable(PAIR)],
  ["image-12397", ...at("format", ...PAIR)],
  [
    "image-01761 pNext-01585",
    ...at("format", "R8G8B8A8_UNORM", "R16G16B16A16_SFLOAT"),
    mutable([PAIR[0], "R8G8B8A8_UNORM"]),
  ],
  ["None-02273 image-12397", ...at("format", PAIR[0], "UNDEFINED")],
  ["usage-02275", narrowed("SAMPLED"), {}, { ...mutable(PAIR, { imageUsage: "SAMPLED STORAGE" }), format: PAIR[1] }],
  ["pNext-02662", narrowed("COLOR_ATTACHMENT"), narrowed("COLOR_ATTACHMENT SAMPLED")],
  ["image-01003", ...at("viewType", "2D_ARRAY", "CUBE")],
  ["subResourceRange-01021", ...at("viewType", "2D", "3D")],
  ["imageViewType-04973", ...at("viewType", "2D_ARRAY", "2D"), { ...STEREO, subresourceRange: { layerCount: 2 } }],
  ["imageViewType-04974", ...within("VkImageSubresourceRange", "baseArrayLayer", 1, 0), {
    ...STEREO,
    subresourceRange: { layerCount: REMAINING },
  }],
]);
boundaries(
  VIEW,
  (p, subresourceRange) => p.vkCreateImageView({ pCreateInfo: { viewType: "2D_ARRAY", subresourceRange } }),
  rangeCases(
    "subresourceRange-09594",
    "subresourceRange-01478",
    "subresourceRange-01718",
    "image-06724",
    "subresourceRange-06725",
  ),
);

boundaries("VkImageSwapchainCreateInfoKHR", calling("vkCreateImage", "pCreateInfo"), [
  ["own:ordinary-image", {}, { pNext: {} }],
  ...[
    { flags: "MUTABLE_FORMAT" },
    { imageType: "3D" },
    { format: PAIR[1] },
    { extent: { width: 8, height: 5, depth: 1 } },
    { mipLevels: 2 },
    { arrayLayers: 2 },
    { samples: "2" },
    { tiling: "LINEAR" },
    { usage: "COLOR_ATTACHMENT" },
    { ...CONCURRENT, pQueueFamilyIndices: [0, 1] },
    { initialLayout: "PREINITIALIZED" },
  ].map((change) => ["swapchain-00995", {}, change]),
  ["swapchain-00995", ...at("pQueueFamilyIndices", [0, 1], [0, 2]), {
    ...CONCURRENT,
    ...swapchain({ imageSharingMode: "CONCURRENT", pQueueFamilyIndices: [0, 1] }),
  }],
]);
boundaries("vkDestroyImage", calling("vkDestroyImage"), [["image-04882", ...at("image", "alias", "image")]]);

const BIND = "VkBindImageMemoryInfo";
const BINDING = "VkBindImageMemorySwapchainInfoKHR";
boundaries(BIND, calling("vkBindImageMemory2", "pBindInfos"), [
  ["image-07460", ...at("image", "looseAlias", "alias")],
  ["image-01630", {}, { pNext: {} }],
  ["image-01630", ...within(BINDING, "swapchain", "swapchain", "secondSwapchain")],
  ["pNext-01631", {}, { memory: "memory" }],
  [`${BINDING}-imageIndex-01644`, ...within(BINDING, "imageIndex", 2, 3)],
  [`${BINDING}-swapchain-07756`, ...DEFERRED],
]);

boundaries("vkBindImageMemory2", calling("vkBindImageMemory2"), [
  ["pBindInfos-04006", ...at("pBindInfos", [{}], [{}, {}])],
]);

const bindInGroup = (p, group) =>
  p.vkBindImageMemory2({ pBindInfos: { pNext: { [BINDING]: {}, VkBindImageMemoryDeviceGroupInfo: group } } });
const SPLIT_FLAGS = { flags: "SPLIT_INSTANCE_BIND_REGIONS" };
const SPLIT = { ...GROUP, ...swapchain(SPLIT_FLAGS), VkImageCreateInfo: SPLIT_FLAGS };
const LEFT = rect(0, 0, 4, 4);
const RIGHT = rect(4, 0, 4, 4);
const endingIn = (...last) => ({ pSplitInstanceBindRegions: [LEFT, RIGHT, LEFT, ...last] });

boundaries("VkBindImageMemoryDeviceGroupInfo", bindInGroup, [
  [`${BIND}-pNext-01627`, SPLIT, GROUP, endingIn(RIGHT)],
  [`${BIND}-pNext-01628`, endingIn(RIGHT), endingIn(rect(4, 0, 5, 4)), SPLIT],
  [`${BIND}-pNext-01629`, endingIn(RIGHT), endingIn(rect(4, 0, 4, 3)), SPLIT],
  ["pSplitInstanceBindRegions-01637", endingIn(RIGHT), endingIn(rect(3, 0, 5, 4)), SPLIT],
  ["splitInstanceBindRegionCount-01636", endingIn(RIGHT), endingIn(), SPLIT],
  ["deviceIndexCount-01633", {}, endingIn(RIGHT), { ...SPLIT, pDeviceIndices: [0, 1] }],
  ["deviceIndexCount-01634", ...at("pDeviceIndices", [0, 0], [0]), GROUP],
  ["pDeviceIndices-01635", ...at("pDeviceIndices", [1, 1], [1, 2]), GROUP],
]);
