// Secondary command buffers.
#include "../harness/renderer.h"

#define EXECUTE(number) "vkCmdExecuteCommands-pCommandBuffers-" number

static VkCommandBuffer primary, secondary;
static VkRenderPass pass;
static VkFramebuffer framebuffer;

// Until `end_secondary`, the helpers record into it. With a render pass, it continues an instance.
static void begin_secondary(VkRenderPass within, VkFramebuffer target) {
  const VkCommandBufferInheritanceInfo inherited = {VK_STRUCTURE_TYPE_COMMAND_BUFFER_INHERITANCE_INFO, NULL, within, 0, target};
  const VkCommandBufferUsageFlags flags = within ? VK_COMMAND_BUFFER_USAGE_RENDER_PASS_CONTINUE_BIT : 0;
  primary = commands;
  commands = secondary = new_commands(VK_COMMAND_BUFFER_LEVEL_SECONDARY);
  vkBeginCommandBuffer(commands, &(VkCommandBufferBeginInfo){begin_info.sType, NULL, flags, &inherited});
}

static void end_secondary(void) {
  vkEndCommandBuffer(secondary);
  commands = primary;
}

static void execute(void) { vkCmdExecuteCommands(commands, 1, &secondary); }

static void begin_instance(void) {
  pass = new_pass(color_pass());
  framebuffer = new_framebuffer(framebuffer_info(pass, 1, &view));
  begin_pass(pass_begin_info(pass, framebuffer), VK_SUBPASS_CONTENTS_SECONDARY_COMMAND_BUFFERS);
}

static void record_clear(void) {
  begin_secondary(VK_NULL_HANDLE, VK_NULL_HANDLE);
  clear(image, TARGET_LAYOUT, green);
  end_secondary();
}

CASE(secondary_clears_an_attachment_that_it_does_not_know, FRAME) {
  begin_instance();
  begin_secondary(pass, VK_NULL_HANDLE);
  clear_part((VkRect2D){{1, 0}, {1, 1}}, green);
  end_secondary();
  execute();
  end_pass();
  BYTES("0000ffff 00ff00ff 0000ffff", frame_pixels(PRESENT_LAYOUT));
}

CASE(secondary_changes_the_layout, FRAME) {
  begin_secondary(VK_NULL_HANDLE, VK_NULL_HANDLE);
  barrier(UNDEFINED, PRESENT_LAYOUT, AT(COLOR_STAGE), EVERYTHING);
  end_secondary();
  ACCEPTED(execute(), finish_frame(COLOR_STAGE));
}

CASE(hazard_between_primary_and_secondary, FRAME) {
  ACCEPTED(record_clear(), move(image, UNDEFINED, TARGET_LAYOUT), execute(), run_frame());
  REPORTS(WRITE_AFTER_WRITE, record_clear(), clear(image, TARGET_LAYOUT, red), execute(), run_frame());
}

CASE(secondary_of_the_old_framebuffer, FRAME) {
  begin_instance();
  ACCEPTED(begin_secondary(pass, framebuffer), end_secondary(), execute());
  STOPPED(EXECUTE("00099"), begin_secondary(pass, new_framebuffer(framebuffer_info(pass, 1, &view))), end_secondary(), execute());
  begin_secondary(pass, VK_NULL_HANDLE);
  clear_part(WITH(whole_area, it.extent.height++), green);
  STOPPED("vkCmdClearAttachments-pRects-00016", end_secondary(), execute());
}

CASE(secondary_in_the_wrong_place, FRAME) {
  STOPPED(EXECUTE("00100"), begin_secondary(new_pass(color_pass()), VK_NULL_HANDLE), end_secondary(), execute());
  STOPPED(EXECUTE("00089"), secondary = new_commands(VK_COMMAND_BUFFER_LEVEL_SECONDARY), execute());
  STOPPED(EXECUTE("00088"), secondary = commands, vkEndCommandBuffer(commands), start_over(), execute());
  begin_instance();
  STOPPED(EXECUTE("00096"), begin_secondary(VK_NULL_HANDLE, VK_NULL_HANDLE), end_secondary(), execute());
}

CASE(secondary_that_is_pending, RENDERER) {
  ACCEPTED(begin_secondary(VK_NULL_HANDLE, VK_NULL_HANDLE), end_secondary(), execute(), run_frame());
  ACCEPTED(execute(), submit(0, 0, 0, 0));
  STOPPED(EXECUTE("00091"), execute());
}

TWIN_CASES(secondary_reset_under_its_primary, RENDERER) {
  begin_secondary(VK_NULL_HANDLE, VK_NULL_HANDLE);
  end_secondary();
  execute();
  MUST(vkEndCommandBuffer(commands));
  MUST(vkResetCommandBuffer(secondary, 0));
  const VkCommandBufferSubmitInfo one = {VK_STRUCTURE_TYPE_COMMAND_BUFFER_SUBMIT_INFO, NULL, commands};
  const VkSubmitInfo2 batch = {VK_STRUCTURE_TYPE_SUBMIT_INFO_2, .commandBufferInfoCount = 1, .pCommandBufferInfos = &one};
  STOPPED(EITHER("vkQueueSubmit-pCommandBuffers-00070", "vkQueueSubmit2-commandBuffer-03874"),
          uses_2 ? vkQueueSubmit2(queue, 1, &batch, VK_NULL_HANDLE) : submit_commands(VK_NULL_HANDLE));
}
