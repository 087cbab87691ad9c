// Presentable images that shaders write as storage images.
#include "../harness/renderer.h"
#include "../harness/shaders.h"

#define SHADER_WRITES(stage) ((Scope){STAGE(stage), ACCESS(SHADER_WRITE)})
#define STAGE_OF(kind, code) stage_info(VK_SHADER_STAGE_##kind##_BIT, code, sizeof code)

static VkPipelineLayout layout;
static VkDescriptorSet set;

static VkPipelineShaderStageCreateInfo stage_info(VkShaderStageFlagBits stage, const uint32_t *code, size_t size) {
  VkShaderModule module;
  MUST(vkCreateShaderModule(device, &(VkShaderModuleCreateInfo){VK_STRUCTURE_TYPE_SHADER_MODULE_CREATE_INFO, NULL, 0, size, code}, NULL, &module));
  OWN(SHADER_MODULE, module);
  return (VkPipelineShaderStageCreateInfo){VK_STRUCTURE_TYPE_PIPELINE_SHADER_STAGE_CREATE_INFO, NULL, 0, stage, module, "main"};
}

static VkSwapchainCreateInfoKHR storage_swapchain_info(void) { return WITH(swapchain_info(), it.imageUsage |= USAGE(STORAGE)); }

static void describe(VkImageView held) {
  const VkDescriptorImageInfo target = {VK_NULL_HANDLE, held, GENERAL};
  vkUpdateDescriptorSets(device, 1, &(VkWriteDescriptorSet){VK_STRUCTURE_TYPE_WRITE_DESCRIPTOR_SET, NULL, set, 1, 0, 1, VK_DESCRIPTOR_TYPE_STORAGE_IMAGE, &target}, 0, NULL);
}

// Starts a frame, and makes a descriptor set that holds its image.
static void start_storage_frame(void) {
  const VkDescriptorType type = VK_DESCRIPTOR_TYPE_STORAGE_IMAGE;
  const VkDescriptorSetLayoutBinding binding = {1, type, 1, VK_SHADER_STAGE_ALL};
  VkDescriptorSetLayout set_layout;
  VkDescriptorPool sets;
  MUST(vkCreateDescriptorSetLayout(device, &(VkDescriptorSetLayoutCreateInfo){VK_STRUCTURE_TYPE_DESCRIPTOR_SET_LAYOUT_CREATE_INFO, NULL, 0, 1, &binding}, NULL, &set_layout));
  MUST(vkCreatePipelineLayout(device, &(VkPipelineLayoutCreateInfo){VK_STRUCTURE_TYPE_PIPELINE_LAYOUT_CREATE_INFO, NULL, 0, 1, &set_layout}, NULL, &layout));
  MUST(vkCreateDescriptorPool(device, &(VkDescriptorPoolCreateInfo){VK_STRUCTURE_TYPE_DESCRIPTOR_POOL_CREATE_INFO, NULL, 0, 1, 1, &(VkDescriptorPoolSize){type, 1}}, NULL, &sets));
  MUST(vkAllocateDescriptorSets(device, &(VkDescriptorSetAllocateInfo){VK_STRUCTURE_TYPE_DESCRIPTOR_SET_ALLOCATE_INFO, NULL, sets, 1, &set_layout}, &set));
  OWN(DESCRIPTOR_SET_LAYOUT, set_layout), OWN(PIPELINE_LAYOUT, layout), OWN(DESCRIPTOR_POOL, sets);
  replace_swapchain(storage_swapchain_info());
  start_frame();
  describe(view);
}

static void bind(VkPipelineBindPoint point, VkPipeline pipeline) {
  OWN(PIPELINE, pipeline);
  vkCmdBindPipeline(commands, point, pipeline);
  vkCmdBindDescriptorSets(commands, point, layout, 0, 1, &set, 0, NULL);
}

static void dispatch(VkPipelineShaderStageCreateInfo stage) {
  VkPipeline pipeline;
  MUST(vkCreateComputePipelines(device, VK_NULL_HANDLE, 1, &(VkComputePipelineCreateInfo){VK_STRUCTURE_TYPE_COMPUTE_PIPELINE_CREATE_INFO, NULL, 0, stage, layout}, NULL, &pipeline));
  bind(VK_PIPELINE_BIND_POINT_COMPUTE, pipeline);
  vkCmdDispatch(commands, 1, 1, 1);
}

static void store_in_compute(void) { dispatch(STAGE_OF(COMPUTE, storing_compute)); }

static void store_in_fragment(void) {
  const VkPipelineShaderStageCreateInfo stages[] = {STAGE_OF(VERTEX, idle_vertex), STAGE_OF(FRAGMENT, storing_fragment)};
  const VkGraphicsPipelineCreateInfo info = {
    VK_STRUCTURE_TYPE_GRAPHICS_PIPELINE_CREATE_INFO, &(VkPipelineRenderingCreateInfo){VK_STRUCTURE_TYPE_PIPELINE_RENDERING_CREATE_INFO}, 0, 2, stages,
    &(VkPipelineVertexInputStateCreateInfo){VK_STRUCTURE_TYPE_PIPELINE_VERTEX_INPUT_STATE_CREATE_INFO},
    &(VkPipelineInputAssemblyStateCreateInfo){VK_STRUCTURE_TYPE_PIPELINE_INPUT_ASSEMBLY_STATE_CREATE_INFO, .topology = VK_PRIMITIVE_TOPOLOGY_TRIANGLE_LIST},
    NULL,
    &(VkPipelineViewportStateCreateInfo){VK_STRUCTURE_TYPE_PIPELINE_VIEWPORT_STATE_CREATE_INFO, NULL, 0, 1, &(VkViewport){0, 0, 1, 1}, 1, &whole_area},
    &(VkPipelineRasterizationStateCreateInfo){VK_STRUCTURE_TYPE_PIPELINE_RASTERIZATION_STATE_CREATE_INFO, .lineWidth = 1},
    &(VkPipelineMultisampleStateCreateInfo){VK_STRUCTURE_TYPE_PIPELINE_MULTISAMPLE_STATE_CREATE_INFO, .rasterizationSamples = 1},
    .layout = layout,
  };
  const VkRenderingInfo rendering = WITH(rendering_info(NULL), it.colorAttachmentCount = 0);
  VkPipeline pipeline;
  MUST(vkCreateGraphicsPipelines(device, VK_NULL_HANDLE, 1, &info, NULL, &pipeline));
  vkCmdBeginRendering(commands, &rendering);
  bind(VK_PIPELINE_BIND_POINT_GRAPHICS, pipeline);
  vkCmdDraw(commands, 3, 1, 0, 0);
  vkCmdEndRendering(commands);
}

static void storage_frame(void (*store)(void), Scope before, Scope after) {
  start_storage_frame();
  barrier(UNDEFINED, GENERAL, AT(COLOR_STAGE), before);
  store();
  barrier(GENERAL, PRESENT_LAYOUT, after, AT(STAGE(BOTTOM_OF_PIPE)));
  finish_frame(COLOR_STAGE);
}

CASE(barriers_around_a_storage_write, RENDERER) {
  const Scope compute = SHADER_WRITES(COMPUTE_SHADER), fragment = SHADER_WRITES(FRAGMENT_SHADER);
  ACCEPTED(storage_frame(store_in_compute, compute, compute), storage_frame(store_in_fragment, fragment, fragment));
  REPORTS(WRITE_AFTER_WRITE, storage_frame(store_in_compute, COLOR_WRITES, compute));
  REPORTS(WRITE_AFTER_WRITE, storage_frame(store_in_compute, compute, COLOR_WRITES));
  REPORTS(WRITE_AFTER_WRITE, storage_frame(store_in_fragment, fragment, compute));
}

CASE(storage_image_that_the_shader_does_not_use, RENDERER) {
  start_storage_frame();
  ACCEPTED(dispatch(STAGE_OF(COMPUTE, idle_compute)), submit(0, 0, 0, 0));
}

CASE(storage_image_that_is_not_acquired, RENDERER) {
  start_storage_frame();
  describe(views[(image_index + 1) % image_count]);
  REPORTS(UNNUMBERED " " LAYOUT_AT_SUBMISSION, store_in_compute(), submit(0, 0, 0, 0));
}

CASE(storage_image_in_the_wrong_layout, RENDERER) {
  start_storage_frame();
  REPORTS(LAYOUT_AT_SUBMISSION, store_in_compute(), run_frame());
  REPORTS("vkCmdDispatch-imageLayout-00344", move(image, UNDEFINED, COLOR_LAYOUT), store_in_compute(), run_frame());
  REPORTS("vkCmdDraw-imageLayout-00344", move(image, UNDEFINED, COLOR_LAYOUT), store_in_fragment(), run_frame());
}

CASE(storage_image_of_a_destroyed_swapchain, RENDERER) {
  start_storage_frame();
  run_frame();
  const VkSwapchainKHR old = swapchain;
  replace_swapchain(storage_swapchain_info());
  DISOWN(old);
  vkDestroySwapchainKHR(device, old, NULL);
  STOPPED("vkCmdDispatch-None-08114", store_in_compute());
  STOPPED("vkCmdDraw-None-08114", store_in_fragment());
}
