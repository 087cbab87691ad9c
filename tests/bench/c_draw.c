// Recording draws, for c_draw.bench.ts, and many commands or objects at once, for scale.bench.ts.
#include "c_device.h"

enum { DRAWS_PER_BUFFER = 10000 };

static VkRenderPassBeginInfo pass = {VK_STRUCTURE_TYPE_RENDER_PASS_BEGIN_INFO, .renderArea.extent = {64, 64}};
static VkPipeline pipeline;
static VkCommandBuffer commands;

// SPIR-V for a vertex shader that does nothing.
static const uint32_t SHADER[] = {
  0x07230203, 0x10000, 0, 5, 0,  // The header
  0x20011, 1,                    // OpCapability Shader
  0x3000e, 0, 1,                 // OpMemoryModel Logical GLSL450
  0x5000f, 0, 1, 0x6e69616d, 0,  // OpEntryPoint Vertex %1 "main"
  0x20013, 2,                    // %2 = OpTypeVoid
  0x30021, 3, 2,                 // %3 = OpTypeFunction %2
  0x50036, 2, 1, 0, 3,           // %1 = OpFunction %2 None %3
  0x200f8, 4, 0x100fd, 0x10038,  // %4 = OpLabel, OpReturn, OpFunctionEnd
};

static void create_pass(void) {
  const VkRenderPassCreateInfo info = {
    VK_STRUCTURE_TYPE_RENDER_PASS_CREATE_INFO, .subpassCount = 1, .pSubpasses = &(VkSubpassDescription){0},
  };
  CHECK(vkCreateRenderPass(device, &info, NULL, &pass.renderPass));
  const VkFramebufferCreateInfo framebuffer = {
    VK_STRUCTURE_TYPE_FRAMEBUFFER_CREATE_INFO, .renderPass = pass.renderPass, .width = 64, .height = 64, .layers = 1,
  };
  CHECK(vkCreateFramebuffer(device, &framebuffer, NULL, &pass.framebuffer));
}

static void create_pipeline(void) {
  VkPipelineShaderStageCreateInfo stage = {
    VK_STRUCTURE_TYPE_PIPELINE_SHADER_STAGE_CREATE_INFO, .stage = VK_SHADER_STAGE_VERTEX_BIT, .pName = "main",
  };
  const VkShaderModuleCreateInfo shader = {
    VK_STRUCTURE_TYPE_SHADER_MODULE_CREATE_INFO, .codeSize = sizeof SHADER, .pCode = SHADER,
  };
  CHECK(vkCreateShaderModule(device, &shader, NULL, &stage.module));
  const VkPipelineVertexInputStateCreateInfo input = {VK_STRUCTURE_TYPE_PIPELINE_VERTEX_INPUT_STATE_CREATE_INFO};
  const VkPipelineInputAssemblyStateCreateInfo assembly = {
    VK_STRUCTURE_TYPE_PIPELINE_INPUT_ASSEMBLY_STATE_CREATE_INFO, .topology = VK_PRIMITIVE_TOPOLOGY_TRIANGLE_LIST,
  };
  const VkPipelineRasterizationStateCreateInfo rasterization = {
    VK_STRUCTURE_TYPE_PIPELINE_RASTERIZATION_STATE_CREATE_INFO, .rasterizerDiscardEnable = VK_TRUE, .lineWidth = 1,
  };
  VkGraphicsPipelineCreateInfo info = {
    VK_STRUCTURE_TYPE_GRAPHICS_PIPELINE_CREATE_INFO, .stageCount = 1, .pStages = &stage, .pVertexInputState = &input,
    .pInputAssemblyState = &assembly, .pRasterizationState = &rasterization, .renderPass = pass.renderPass,
  };
  const VkPipelineLayoutCreateInfo layout = {VK_STRUCTURE_TYPE_PIPELINE_LAYOUT_CREATE_INFO};
  CHECK(vkCreatePipelineLayout(device, &layout, NULL, &info.layout));
  CHECK(vkCreateGraphicsPipelines(device, VK_NULL_HANDLE, 1, &info, NULL, &pipeline));
}

void set_up(void) {
  create_instance();
  create_device();
  create_pass();
  create_pipeline();
  const VkCommandPoolCreateInfo pool = {
    VK_STRUCTURE_TYPE_COMMAND_POOL_CREATE_INFO, .flags = VK_COMMAND_POOL_CREATE_RESET_COMMAND_BUFFER_BIT,
  };
  VkCommandBufferAllocateInfo info = {VK_STRUCTURE_TYPE_COMMAND_BUFFER_ALLOCATE_INFO, .commandBufferCount = 1};
  CHECK(vkCreateCommandPool(device, &pool, NULL, &info.commandPool));
  CHECK(vkAllocateCommandBuffers(device, &info, &commands));
}

static void begin(void) {
  CHECK(vkBeginCommandBuffer(commands, &(VkCommandBufferBeginInfo){VK_STRUCTURE_TYPE_COMMAND_BUFFER_BEGIN_INFO}));
  vkCmdBeginRenderPass(commands, &pass, VK_SUBPASS_CONTENTS_INLINE);
  vkCmdBindPipeline(commands, VK_PIPELINE_BIND_POINT_GRAPHICS, pipeline);
}

static void end(void) {
  vkCmdEndRenderPass(commands);
  CHECK(vkEndCommandBuffer(commands));
}

void record_draws(int count) {
  for (; count > 0; count -= DRAWS_PER_BUFFER) {
    begin();
    for (int draw = 0; draw < DRAWS_PER_BUFFER; draw++) vkCmdDraw(commands, 3, 1, 0, 0);
    end();
  }
}

// Creates `count` buffers, binds each for a draw in one command buffer, submits that, and destroys them.
void draw_buffers(int count) {
  VkBuffer *buffers = malloc(count * sizeof *buffers);
  const VkBufferCreateInfo info = {
    VK_STRUCTURE_TYPE_BUFFER_CREATE_INFO, .size = 256, .usage = VK_BUFFER_USAGE_VERTEX_BUFFER_BIT,
  };
  VkDeviceMemory memory;
  CHECK(vkAllocateMemory(device, &(VkMemoryAllocateInfo){VK_STRUCTURE_TYPE_MEMORY_ALLOCATE_INFO, NULL, 4096}, NULL,
                         &memory));
  begin();
  for (int index = 0; index < count; index++) {
    CHECK(vkCreateBuffer(device, &info, NULL, &buffers[index]));
    CHECK(vkBindBufferMemory(device, buffers[index], memory, 0));
    vkCmdBindVertexBuffers(commands, 0, 1, &buffers[index], &(VkDeviceSize){0});
    vkCmdDraw(commands, 3, 1, 0, 0);
  }
  end();
  const VkSubmitInfo submit = {VK_STRUCTURE_TYPE_SUBMIT_INFO, .commandBufferCount = 1, .pCommandBuffers = &commands};
  CHECK(vkQueueSubmit(queue, 1, &submit, VK_NULL_HANDLE));
  CHECK(vkQueueWaitIdle(queue));
  for (int index = 0; index < count; index++) vkDestroyBuffer(device, buffers[index], NULL);
  vkFreeMemory(device, memory, NULL);
  free(buffers);
}

// Creates `count` fences, which are all alive at once, and destroys them.
void create_fences(int count) {
  VkFence *fences = malloc(count * sizeof *fences);
  const VkFenceCreateInfo info = {VK_STRUCTURE_TYPE_FENCE_CREATE_INFO};
  for (int index = 0; index < count; index++) CHECK(vkCreateFence(device, &info, NULL, &fences[index]));
  for (int index = 0; index < count; index++) vkDestroyFence(device, fences[index], NULL);
  free(fences);
}

// Takes the number of draws, and prints JSON. With a second argument it breaks no rule at the end.
int main(int argc, char **argv) {
  set_up();
  const double draw_ns = ns_per_repeat(record_draws, atoi(argv[1]));
  printf("{\"drawNs\":%f,\"reportCount\":%d}\n", draw_ns, argc > 2 ? report_count : count_reports());
  fflush(stdout);
  _Exit(0); // The drivers' threads are still running.
}
