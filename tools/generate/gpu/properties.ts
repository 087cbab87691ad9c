/**
 * The limits and properties of the whole device, by member name. A member that several structs have gets its value
 * from here in each, so they agree. A VkBool32 that is not listed is false; any other member must be listed.
 */

/** A number, an expression in the core's constants, or the elements of an array. */
export type PropertyValue = number | string | readonly (number | string)[];

const DESCRIPTORS = 1 << 20;
const SAMPLES = "SAMPLE_COUNTS";
const SUBGROUP_OPERATIONS =
  "BASIC VOTE ARITHMETIC BALLOT SHUFFLE SHUFFLE_RELATIVE CLUSTERED QUAD ROTATE ROTATE_CLUSTERED";
const RESOLVE_MODES = "VK_RESOLVE_MODE_SAMPLE_ZERO_BIT | VK_RESOLVE_MODE_MIN_BIT | VK_RESOLVE_MODE_MAX_BIT";
const letters = (text: string): number[] => [...text.padEnd(16)].map((letter) => letter.charCodeAt(0));

/** The first pattern that matches a member's name gives its value. */
export const PROPERTIES: readonly [names: string, value: PropertyValue][] = [
  // Images and framebuffers
  ["maxImageDimension(1D|2D|Cube)|maxFramebuffer(Width|Height)", "MAX_EXTENT"],
  ["maxImageDimension3D", "MAX_VOLUME_EXTENT"],
  ["maxImageArrayLayers|maxFramebufferLayers", "MAX_ARRAY_LAYERS"],
  ["\\w+SampleCounts", SAMPLES],
  ["maxColorAttachments|maxFragmentOutputAttachments", "MAX_COLOR_ATTACHMENTS"],
  ["maxSampleMaskWords|maxFragmentDualSrcAttachments", 1],
  ["supportedDepthResolveModes", `${RESOLVE_MODES} | VK_RESOLVE_MODE_AVERAGE_BIT`],
  ["supportedStencilResolveModes", RESOLVE_MODES],
  ["independentResolve(None)?|standardSampleLocations|dynamicRenderingLocalRead\\w+", 1],
  ["maxMultiviewViewCount", 8],
  ["maxMultiviewInstanceIndex", 2 ** 31 - 1],

  // Memory and buffers
  ["maxMemoryAllocationSize|maxBufferSize|maxStorageBufferRange", "MAX_ALLOCATION_BYTES"],
  ["maxMemoryAllocationCount|maxSamplerAllocationCount|maxUniformBufferRange", 1 << 16],
  ["maxTexelBufferElements", 1 << 27],
  ["minMemoryMapAlignment", "MEMORY_MAP_ALIGNMENT"],
  ["min\\w+BufferOffsetAlignment|\\w+TexelBufferOffsetAlignmentBytes", "BUFFER_ALIGNMENT"],
  ["bufferImageGranularity|optimalBufferCopy\\w+|nonCoherentAtomSize", 1],
  ["sparseAddressSpaceSize", 0],

  // Descriptors
  ["maxBoundDescriptorSets", "MAX_BOUND_SETS"],
  ["maxPushDescriptors|max\\w+InlineUniformBlocks", 32],
  ["maxPushConstantsSize", 256],
  ["maxDescriptorSet\\w+Dynamic", 16],
  ["maxInlineUniformBlockSize", 4096],
  ["maxInlineUniformTotalSize", 32 * 4096],
  ["maxPerStageDescriptor\\w+", DESCRIPTORS],
  ["maxDescriptorSet\\w+|maxPerStage\\w*Resources|maxPerSetDescriptors", 8 * DESCRIPTORS],
  ["maxFragmentCombinedOutputResources", 2 * DESCRIPTORS + 8],
  ["maxUpdateAfterBindDescriptorsInAllPools", 2 ** 32 - 1],
  ["maxCombinedImageSamplerDescriptorCount", 1],
  ["robustBufferAccessUpdateAfterBind|filterMinmax\\w+|depthStencilSwizzleOneSupport", 1],
  ["maxSamplerLodBias|maxSamplerAnisotropy", 16],

  // Shaders
  ["maxVertexInput(Attributes|Bindings)|maxTessellationPatchSize|maxGeometryShaderInvocations", 32],
  ["maxVertexInputAttributeOffset", 2047],
  ["maxVertexInputBindingStride", 2048],
  ["minVertexInputBindingStrideAlignment", 1],
  ["maxVertexAttribDivisor|maxDrawIndexedIndexValue|maxDrawIndirectCount", 2 ** 32 - 1],
  ["supportsNonZeroFirstInstance|shaderSignedZeroInfNanPreserve\\w+|shaderRoundingModeRTE\\w+", 1],
  ["maxTessellationGenerationLevel", 64],
  ["maxTessellationControlTotalOutputComponents", 4096],
  ["maxGeometryOutputVertices|maxGeometryTotalOutputComponents|maxComputeWorkGroupInvocations", 1024],
  ["max\\w+Components", 128],
  ["maxComputeSharedMemorySize", 48 * 1024],
  ["maxComputeWorkGroupCount", [2 ** 31 - 1, 65535, 65535]],
  ["maxComputeWorkGroupSize", [1024, 1024, 64]],
  ["minTexelOffset", -8],
  ["maxTexelOffset", 7],
  ["minTexelGatherOffset", -32],
  ["maxTexelGatherOffset", 31],
  ["minInterpolationOffset", -0.5],
  ["maxInterpolationOffset", 0.4375],
  ["subPixelInterpolationOffsetBits", 4],
  ["maxClipDistances|maxCullDistances|maxCombinedClipAndCullDistances", 8],
  ["subgroupSize|m(in|ax)SubgroupSize|maxComputeWorkgroupSubgroups", 32],
  ["(subgroupS|s)upportedStages", "VK_SHADER_STAGE_ALL_GRAPHICS | VK_SHADER_STAGE_COMPUTE_BIT"],
  ["requiredSubgroupSizeStages", "VK_SHADER_STAGE_COMPUTE_BIT"],
  [
    "(subgroupS|s)upportedOperations",
    SUBGROUP_OPERATIONS.replace(/\w+/g, "VK_SUBGROUP_FEATURE_$&_BIT").replaceAll(" ", " | "),
  ],
  ["(subgroupQ|q)uadOperationsInAllStages", 1],
  ["denormBehaviorIndependence|roundingModeIndependence", "VK_SHADER_FLOAT_CONTROLS_INDEPENDENCE_ALL"],
  ["defaultRobustnessImages", "VK_PIPELINE_ROBUSTNESS_IMAGE_BEHAVIOR_DISABLED"],
  ["defaultRobustness\\w+", "VK_PIPELINE_ROBUSTNESS_BUFFER_BEHAVIOR_DISABLED"],

  // Rasterisation
  ["\\w+PrecisionBits|viewportSubPixelBits", 8],
  ["maxViewports", 16],
  ["maxViewportDimensions", ["MAX_EXTENT", "MAX_EXTENT"]],
  ["viewportBoundsRange", ["-2 * <f32> MAX_EXTENT", "2 * <f32> MAX_EXTENT - 1"]],
  ["pointSizeRange", [1, 2047.9375]],
  ["lineWidthRange", [1, 64]],
  ["pointSizeGranularity|lineWidthGranularity", 0.0625],
  ["pointClippingBehavior", "VK_POINT_CLIPPING_BEHAVIOR_ALL_CLIP_PLANES"],
  ["strictLines|dynamicPrimitiveTopologyUnrestricted", 1],

  // Queues and time
  ["discreteQueuePriorities", 2],
  ["timestampComputeAndGraphics|timestampPeriod", 1],
  ["maxTimelineSemaphoreValueDifference", "u64.MAX_VALUE"],

  // Identity. The device is no vendor's, so it has no driver ID.
  ["deviceUUID", [...letters("swapchain-core").slice(0, 15), "target<PhysicalDevice>().index"]],
  ["driverUUID", letters("swapchain-core")],
  ["driverName|driverInfo", [...letters("swapchain-core").slice(0, 14)]],
  // It is not conformant, but wgpu hides a device that says 0.
  ["conformanceVersion", [1, 0, 0, 0]],
  ["driverID|deviceLUID|deviceNodeMask", 0],
  ["copy(Src|Dst)LayoutCount|optimalTilingLayoutUUID", 0],
];
