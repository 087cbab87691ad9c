/** What the presets' GPUs lack of the whole device. docs/platforms.md names the dump or source of each. */
import type { ApiVersion, Platform } from "../api/platform.ts";

/** The lists are of words, and the extensions are without their "VK_". */
function device(apiVersion: ApiVersion, extensions: string, features: string): Partial<Platform> {
  const missingExtensions = extensions.split(/\s+/).map((name) => `VK_${name}`);
  return { apiVersion, missingExtensions, missingFeatures: features.split(/\s+/) };
}

export const WINDOWS_NVIDIA: Partial<Platform> = /* @__PURE__ */ device(
  "1.4",
  `AMD_anti_lag AMD_display_native_hdr EXT_display_control EXT_frame_boundary EXT_image_compression_control
   EXT_image_compression_control_swapchain EXT_pipeline_protected_access EXT_present_timing GOOGLE_display_timing
   GOOGLE_surfaceless_query KHR_display_swapchain KHR_incremental_present KHR_present_id2
   KHR_present_mode_fifo_latest_ready KHR_present_wait2 KHR_shared_presentable_image KHR_surface_maintenance1
   KHR_swapchain_maintenance1 NV_present_barrier`,
  `storageInputOutput16 protectedMemory`,
);

export const WINDOWS_AMD: Partial<Platform> = /* @__PURE__ */ device(
  "1.4",
  `EXT_display_control EXT_image_compression_control EXT_image_compression_control_swapchain
   EXT_pipeline_protected_access EXT_pipeline_robustness EXT_present_mode_fifo_latest_ready EXT_present_timing
   EXT_surface_maintenance1 EXT_swapchain_maintenance1 GOOGLE_display_timing GOOGLE_surfaceless_query
   KHR_display_swapchain KHR_incremental_present KHR_present_id KHR_present_id2 KHR_present_mode_fifo_latest_ready
   KHR_present_wait KHR_present_wait2 KHR_shared_presentable_image KHR_surface_maintenance1
   KHR_surface_protected_capabilities KHR_swapchain_maintenance1 NV_low_latency2 NV_present_barrier`,
  `alphaToOne storagePushConstant16 protectedMemory storagePushConstant8
   vulkanMemoryModelAvailabilityVisibilityChains rectangularLines smoothLines stippledRectangularLines
   stippledSmoothLines extendedDynamicState2LogicOp extendedDynamicState2PatchControlPoints
   extendedDynamicState3AlphaToOneEnable pipelineProtectedAccess`,
);

export const WINDOWS_INTEL: Partial<Platform> = /* @__PURE__ */ device(
  "1.3",
  `AMD_anti_lag AMD_display_native_hdr EXT_display_control EXT_frame_boundary EXT_image_compression_control
   EXT_image_compression_control_swapchain EXT_pipeline_protected_access EXT_present_mode_fifo_latest_ready
   EXT_present_timing EXT_swapchain_maintenance1 GOOGLE_display_timing GOOGLE_surfaceless_query
   KHR_calibrated_timestamps KHR_display_swapchain KHR_dynamic_rendering_local_read KHR_incremental_present
   KHR_index_type_uint8 KHR_line_rasterization KHR_load_store_op_none KHR_maintenance6 KHR_present_id KHR_present_id2
   KHR_present_mode_fifo_latest_ready KHR_present_wait KHR_present_wait2 KHR_shader_expect_assume
   KHR_shader_float_controls2 KHR_shader_subgroup_rotate KHR_shared_presentable_image KHR_surface_maintenance1
   KHR_swapchain_maintenance1 KHR_vertex_attribute_divisor NV_low_latency2 NV_present_barrier`,
  `shaderStorageImageMultisample shaderFloat64 protectedMemory shaderInputAttachmentArrayNonUniformIndexing
   shaderSharedInt64Atomics extendedDynamicState2PatchControlPoints extendedDynamicState3RasterizationSamples
   formatA4B4G4R4`,
);

export const MESA_25: Partial<Platform> = /* @__PURE__ */ device(
  "1.4",
  `AMD_anti_lag AMD_display_native_hdr EXT_frame_boundary EXT_full_screen_exclusive EXT_hdr_metadata
   EXT_image_compression_control_swapchain EXT_pipeline_protected_access EXT_present_mode_fifo_latest_ready
   EXT_present_timing GOOGLE_display_timing GOOGLE_surfaceless_query KHR_display_swapchain KHR_present_id2
   KHR_present_mode_fifo_latest_ready KHR_present_wait2 KHR_shared_presentable_image KHR_surface_maintenance1
   KHR_swapchain_maintenance1 NV_low_latency2 NV_present_barrier`,
  `protectedMemory vulkanMemoryModelAvailabilityVisibilityChains stippledRectangularLines stippledSmoothLines
   pipelineProtectedAccess`,
);

export const MESA_26: Partial<Platform> = /* @__PURE__ */ device(
  "1.4",
  `AMD_anti_lag AMD_display_native_hdr EXT_frame_boundary EXT_full_screen_exclusive
   EXT_image_compression_control_swapchain EXT_pipeline_protected_access EXT_present_mode_fifo_latest_ready
   GOOGLE_display_timing GOOGLE_surfaceless_query KHR_display_swapchain KHR_present_mode_fifo_latest_ready
   KHR_shared_presentable_image NV_low_latency2 NV_present_barrier`,
  `protectedMemory vulkanMemoryModelAvailabilityVisibilityChains stippledRectangularLines stippledSmoothLines
   pipelineProtectedAccess`,
);

export const LINUX_NVIDIA_570: Partial<Platform> = /* @__PURE__ */ device(
  "1.4",
  `AMD_anti_lag AMD_display_native_hdr EXT_frame_boundary EXT_full_screen_exclusive EXT_hdr_metadata
   EXT_image_compression_control EXT_image_compression_control_swapchain EXT_pipeline_protected_access
   EXT_present_mode_fifo_latest_ready EXT_present_timing GOOGLE_display_timing GOOGLE_surfaceless_query
   KHR_display_swapchain KHR_present_id2 KHR_present_mode_fifo_latest_ready KHR_present_wait2
   KHR_surface_maintenance1 KHR_swapchain_maintenance1 NV_present_barrier`,
  `storageInputOutput16 protectedMemory`,
);

export const LINUX_NVIDIA_580: Partial<Platform> = /* @__PURE__ */ device(
  "1.4",
  `AMD_anti_lag AMD_display_native_hdr EXT_frame_boundary EXT_full_screen_exclusive EXT_hdr_metadata
   EXT_image_compression_control EXT_image_compression_control_swapchain EXT_pipeline_protected_access
   EXT_present_timing GOOGLE_display_timing GOOGLE_surfaceless_query KHR_display_swapchain KHR_present_id2
   KHR_present_mode_fifo_latest_ready KHR_present_wait2 KHR_surface_maintenance1 KHR_swapchain_maintenance1
   NV_present_barrier`,
  `storageInputOutput16 protectedMemory`,
);

export const ADRENO: Partial<Platform> = /* @__PURE__ */ device(
  "1.3",
  `AMD_anti_lag AMD_display_native_hdr EXT_calibrated_timestamps EXT_display_control EXT_extended_dynamic_state3
   EXT_frame_boundary EXT_full_screen_exclusive EXT_image_compression_control EXT_image_compression_control_swapchain
   EXT_memory_budget EXT_memory_priority EXT_pipeline_protected_access EXT_pipeline_robustness
   EXT_present_mode_fifo_latest_ready EXT_present_timing KHR_calibrated_timestamps KHR_display_swapchain
   KHR_dynamic_rendering_local_read KHR_index_type_uint8 KHR_line_rasterization KHR_load_store_op_none
   KHR_maintenance5 KHR_maintenance6 KHR_map_memory2 KHR_present_id KHR_present_id2
   KHR_present_mode_fifo_latest_ready KHR_present_wait KHR_present_wait2 KHR_shader_expect_assume
   KHR_shader_float_controls2 KHR_shader_subgroup_rotate KHR_surface_maintenance1 KHR_swapchain_maintenance1
   KHR_swapchain_mutable_format KHR_vertex_attribute_divisor NV_low_latency2 NV_present_barrier`,
  `shaderStorageImageMultisample shaderFloat64 multiviewGeometryShader multiviewTessellationShader
   uniformAndStorageBuffer16BitAccess storagePushConstant16 storageInputOutput16 uniformAndStorageBuffer8BitAccess
   storagePushConstant8 shaderSharedInt64Atomics`,
);

export const MALI: Partial<Platform> = /* @__PURE__ */ device(
  "1.3",
  `AMD_anti_lag AMD_display_native_hdr EXT_display_control EXT_extended_dynamic_state3 EXT_frame_boundary
   EXT_full_screen_exclusive EXT_memory_budget EXT_memory_priority EXT_present_mode_fifo_latest_ready
   EXT_present_timing EXT_shader_viewport_index_layer KHR_calibrated_timestamps KHR_display_swapchain
   KHR_dynamic_rendering_local_read KHR_index_type_uint8 KHR_line_rasterization KHR_load_store_op_none
   KHR_maintenance5 KHR_maintenance6 KHR_map_memory2 KHR_present_id KHR_present_id2
   KHR_present_mode_fifo_latest_ready KHR_present_wait KHR_present_wait2 KHR_push_descriptor KHR_shader_expect_assume
   KHR_shader_float_controls2 KHR_shader_subgroup_rotate KHR_surface_maintenance1 KHR_swapchain_maintenance1
   KHR_swapchain_mutable_format KHR_vertex_attribute_divisor NV_low_latency2 NV_present_barrier`,
  `dualSrcBlend logicOp fillModeNonSolid depthBounds wideLines alphaToOne multiViewport textureCompressionBC
   pipelineStatisticsQuery vertexPipelineStoresAndAtomics shaderTessellationAndGeometryPointSize
   shaderStorageImageMultisample shaderClipDistance shaderCullDistance shaderFloat64 variableMultisampleRate
   inheritedQueries multiviewGeometryShader multiviewTessellationShader extendedDynamicState2LogicOp`,
);

export const MOLTENVK: Partial<Platform> = /* @__PURE__ */ device(
  "1.4",
  `AMD_anti_lag AMD_display_native_hdr EXT_display_control EXT_frame_boundary EXT_full_screen_exclusive
   EXT_image_compression_control EXT_image_compression_control_swapchain EXT_memory_priority
   EXT_pipeline_protected_access EXT_present_mode_fifo_latest_ready EXT_present_timing GOOGLE_surfaceless_query
   KHR_display_swapchain KHR_present_mode_fifo_latest_ready KHR_shared_presentable_image NV_low_latency2
   NV_present_barrier`,
  `geometryShader logicOp depthBounds wideLines pipelineStatisticsQuery shaderStorageImageMultisample
   shaderCullDistance shaderFloat64 variableMultisampleRate multiviewGeometryShader multiviewTessellationShader
   protectedMemory vulkanMemoryModelAvailabilityVisibilityChains shaderBufferInt64Atomics shaderSharedInt64Atomics
   extendedDynamicState2LogicOp extendedDynamicState3TessellationDomainOrigin
   extendedDynamicState3RasterizationSamples extendedDynamicState3SampleMask
   extendedDynamicState3AlphaToCoverageEnable extendedDynamicState3AlphaToOneEnable
   extendedDynamicState3LogicOpEnable extendedDynamicState3ColorBlendEnable extendedDynamicState3ColorBlendEquation
   extendedDynamicState3ColorWriteMask extendedDynamicState3LineRasterizationMode
   extendedDynamicState3LineStippleEnable pointPolygons tessellationIsolines tessellationPointMode`,
);
