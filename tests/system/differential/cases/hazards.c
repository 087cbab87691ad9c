// Hazards on presentable images, on both sides of each boundary.
#include "../harness/renderer.h"

static void clear_frame(Scope before, Scope after) {
  barrier(UNDEFINED, TARGET_LAYOUT, before, TRANSFER_WRITES);
  clear(image, TARGET_LAYOUT, red);
  barrier(TARGET_LAYOUT, PRESENT_LAYOUT, after, AT(STAGE(BOTTOM_OF_PIPE)));
}

static void read_corner(VkImageLayout layout) {
  download(image, layout, new_buffer(buffer_info(256)).handle, corner_region(2, 2));
}

static void write_at(int32_t x, uint32_t width) {
  VkBufferImageCopy region = corner_region(width, 2);
  region.imageOffset.x = x;
  upload(new_buffer(buffer_info(256)).handle, image, GENERAL, region);
}

TWIN_CASES(transition_and_the_acquire_stage, FRAME) {
  ACCEPTED(clear_frame(AT(STAGE(TRANSFER)), TRANSFER_WRITES), finish_frame(STAGE(TRANSFER)));
  ACCEPTED(start_frame(), clear_frame(NO_SCOPE, TRANSFER_WRITES), finish_frame(STAGE(ALL_COMMANDS)));
  ACCEPTED(start_frame(), clear_frame(AT(STAGE(ALL_COMMANDS)), TRANSFER_WRITES), finish_frame(COLOR_STAGE));
  REPORTS(WRITE_AFTER_READ, start_frame(), clear_frame(NO_SCOPE, TRANSFER_WRITES), finish_frame(STAGE(TRANSFER)));
  REPORTS(WRITE_AFTER_READ, start_frame(), clear_frame(AT(STAGE(TRANSFER)), TRANSFER_WRITES), finish_frame(COLOR_STAGE));
}

CASE(transition_chained_through_another_barrier, FRAME) {
  memory_barrier(AT(COLOR_STAGE), AT(STAGE(TRANSFER)));
  ACCEPTED(clear_frame(AT(STAGE(TRANSFER)), TRANSFER_WRITES), finish_frame(COLOR_STAGE));
}

CASE(barriers_of_one_command_do_not_chain, FRAME) {
  const VkMemoryBarrier2 link = {VK_STRUCTURE_TYPE_MEMORY_BARRIER_2, NULL, COLOR_STAGE, 0, STAGE(TRANSFER)};
  const VkImageMemoryBarrier2 change = image_barrier(image, UNDEFINED, PRESENT_LAYOUT, AT(STAGE(TRANSFER)), EVERYTHING);
  vkCmdPipelineBarrier2(commands, &(VkDependencyInfo){VK_STRUCTURE_TYPE_DEPENDENCY_INFO, NULL, 0, 1, &link, 0, NULL, 1, &change});
  REPORTS(WRITE_AFTER_READ, finish_frame(COLOR_STAGE));
}

CASE(acquire_seen_through_its_fence, RENDERER) {
  acquire_image();
  ACCEPTED(clear_frame(NO_SCOPE, TRANSFER_WRITES), finish_frame(0));
}

CASE(acquire_with_semaphore_and_waited_fence, RENDERER) {
  const VkFence ready = new_fence(0);
  acquired = new_semaphore();
  MUST(vkAcquireNextImageKHR(device, swapchain, FOREVER, acquired, ready, &image_index));
  MUST(vkWaitForFences(device, 1, &ready, VK_TRUE, FOREVER));
  image = images[image_index];
  ACCEPTED(clear_frame(NO_SCOPE, TRANSFER_WRITES), finish_frame(COLOR_STAGE));
}

CASE(acquire_wait_that_the_program_saw_finish, FRAME) {
  submit(acquired, COLOR_STAGE, VK_NULL_HANDLE, 0);
  acquired = VK_NULL_HANDLE;
  MUST(vkQueueWaitIdle(queue));
  ACCEPTED(clear_frame(NO_SCOPE, TRANSFER_WRITES), finish_frame(0));
}

TWIN_CASES(pass_and_its_external_dependency, FRAME) {
  Pass pass = color_pass();
  ACCEPTED(draw(pass, 0), finish_frame(COLOR_STAGE));
  pass.dependencies[0].dstAccessMask = 0;
  REPORTS(WRITE_AFTER_WRITE, start_frame(), draw(pass, 0), finish_frame(COLOR_STAGE));
  pass.dependency_count = 0;
  ACCEPTED(start_frame(), draw(pass, 0), finish_frame(STAGE(TOP_OF_PIPE)));
  REPORTS(WRITE_AFTER_READ, start_frame(), draw(pass, 0), finish_frame(COLOR_STAGE));
}

// An overlay is drawn over the scene, in a pass of its own.
CASE(second_pass_that_loads, FRAME) {
  Pass overlay = color_pass();
  overlay.attachments[0].loadOp = VK_ATTACHMENT_LOAD_OP_LOAD;
  overlay.attachments[0].initialLayout = PRESENT_LAYOUT;
  overlay.dependencies[0].dstAccessMask |= ACCESS(COLOR_ATTACHMENT_READ);
  ACCEPTED(draw(color_pass(), 0), draw(overlay, 0), finish_frame(COLOR_STAGE));
  overlay.dependencies[0].dstAccessMask = ACCESS(COLOR_ATTACHMENT_WRITE);
  REPORTS(READ_AFTER_WRITE, start_frame(), draw(color_pass(), 0), draw(overlay, 0), finish_frame(COLOR_STAGE));
}

CASE(final_transition_and_its_dependency, FRAME) {
  Pass pass = color_pass();
  pass.dependencies[pass.dependency_count++] = dependency(0, VK_SUBPASS_EXTERNAL, COLOR_WRITES, AT(STAGE(BOTTOM_OF_PIPE)));
  ACCEPTED(draw(pass, 0), finish_frame(COLOR_STAGE));
  pass.dependencies[1].srcAccessMask = 0;
  REPORTS(WRITE_AFTER_WRITE, start_frame(), draw(pass, 0), finish_frame(COLOR_STAGE));
}

CASE(screenshot_after_a_pass, FRAME) {
  Pass pass = color_pass();
  pass.attachments[0].finalLayout = SOURCE_LAYOUT;
  REPORTS(READ_AFTER_WRITE, draw(pass, 0), read_corner(SOURCE_LAYOUT), move(image, SOURCE_LAYOUT, PRESENT_LAYOUT), finish_frame(COLOR_STAGE));
  pass.dependencies[pass.dependency_count++] = dependency(0, VK_SUBPASS_EXTERNAL, COLOR_WRITES, TRANSFER_READS);
  ACCEPTED(start_frame(), draw(pass, 0), read_corner(SOURCE_LAYOUT), move(image, SOURCE_LAYOUT, PRESENT_LAYOUT), finish_frame(COLOR_STAGE));
}

// As in deferred shading, only the second subpass draws to the presentable image.
TWIN_CASES(image_first_used_in_the_second_subpass, FRAME) {
  const VkImageView buffer = new_texture(texture_info(COLOR_FORMAT, USAGE(COLOR_ATTACHMENT) | USAGE(INPUT_ATTACHMENT))).view;
  const Scope input = {STAGE(FRAGMENT_SHADER) | COLOR_STAGE, ACCESS(INPUT_ATTACHMENT_READ) | ACCESS(COLOR_ATTACHMENT_WRITE)};
  Pass pass = color_pass();
  pass.attachments[pass.attachment_count++] = pass.attachments[0];
  pass.attachments[1].finalLayout = LAYOUT(SHADER_READ_ONLY_OPTIMAL);
  pass.subpasses[0].color.attachment = 1;
  pass.subpasses[pass.subpass_count++] = (Subpass){.color = {0, COLOR_LAYOUT}, .input = {1, LAYOUT(SHADER_READ_ONLY_OPTIMAL)}};
  pass.dependencies[0] = dependency(VK_SUBPASS_EXTERNAL, 0, EVERYTHING, COLOR_WRITES);
  pass.dependencies[pass.dependency_count++] = dependency(0, 1, COLOR_WRITES, input);
  pass.dependencies[pass.dependency_count++] = dependency(VK_SUBPASS_EXTERNAL, 1, AT(COLOR_STAGE), COLOR_WRITES);
  ACCEPTED(draw(pass, buffer), finish_frame(COLOR_STAGE));
  pass.dependency_count--;
  REPORTS(WRITE_AFTER_READ, start_frame(), draw(pass, buffer), finish_frame(COLOR_STAGE));
}

static void render_frame(Scope before, Scope after) {
  const VkRenderingAttachmentInfo color = attachment_info(view);
  barrier(UNDEFINED, COLOR_LAYOUT, AT(COLOR_STAGE), before);
  render(rendering_info(&color));
  barrier(COLOR_LAYOUT, PRESENT_LAYOUT, after, AT(STAGE(BOTTOM_OF_PIPE)));
}

TWIN_CASES(barriers_around_dynamic_rendering, FRAME) {
  ACCEPTED(render_frame(COLOR_WRITES, COLOR_WRITES), finish_frame(COLOR_STAGE));
  REPORTS(WRITE_AFTER_WRITE, start_frame(), render_frame(AT(COLOR_STAGE), COLOR_WRITES), finish_frame(COLOR_STAGE));
  REPORTS(WRITE_AFTER_WRITE, start_frame(), render_frame(COLOR_WRITES, AT(COLOR_STAGE)), finish_frame(COLOR_STAGE));
}

TWIN_CASES(two_transfer_writes, FRAME) {
  move(image, UNDEFINED, GENERAL);
  ACCEPTED(write_at(0, 4), write_at(4, 4), memory_barrier(TRANSFER_WRITES, TRANSFER_WRITES), write_at(2, 4), run_frame());
  REPORTS(WRITE_AFTER_WRITE, write_at(0, 5), write_at(4, 4), run_frame());
}

TWIN_CASES(read_after_a_transfer_write, FRAME) {
  move(image, UNDEFINED, GENERAL);
  ACCEPTED(write_at(0, 2), memory_barrier(TRANSFER_WRITES, TRANSFER_READS), read_corner(GENERAL), run_frame());
  ACCEPTED(write_at(2, 2), read_corner(GENERAL), run_frame());
  REPORTS(READ_AFTER_WRITE, write_at(0, 2), memory_barrier(TRANSFER_WRITES, TRANSFER_WRITES), read_corner(GENERAL), run_frame());
}

TWIN_CASES(write_after_a_transfer_read, FRAME) {
  move(image, UNDEFINED, GENERAL);
  ACCEPTED(read_corner(GENERAL), memory_barrier(AT(STAGE(TRANSFER)), AT(STAGE(TRANSFER))), write_at(0, 2), run_frame());
  REPORTS(WRITE_AFTER_READ, read_corner(GENERAL), write_at(0, 2), run_frame());
}

CASE(each_transfer_command_has_its_own_stage, FRAME) {
  uses_2 = true;
  ACCEPTED(clear_frame(EVERYTHING, (Scope){STAGE(CLEAR), ACCESS(TRANSFER_WRITE)}), finish_frame(COLOR_STAGE));
  start_frame();
  REPORTS(WRITE_AFTER_WRITE, clear_frame(EVERYTHING, (Scope){STAGE(BLIT), ACCESS(TRANSFER_WRITE)}), finish_frame(COLOR_STAGE));
}

TWIN_CASES(writes_in_two_submissions, FRAME) {
  const VkSemaphore link = new_semaphore();
  move(image, UNDEFINED, GENERAL);
  run_frame();
  ACCEPTED(write_at(0, 2), submit(0, 0, link, STAGE(TRANSFER)), write_at(0, 2), submit(link, STAGE(TRANSFER), 0, 0), run_frame());
  REPORTS(WRITE_AFTER_WRITE, write_at(0, 2), submit(0, 0, link, STAGE(TRANSFER)), write_at(0, 2), submit(link, COLOR_STAGE, 0, 0), run_frame());
  REPORTS(WRITE_AFTER_WRITE, write_at(0, 2), submit(0, 0, 0, 0), write_at(0, 2), run_frame());
}

CASE(present_without_a_semaphore, FRAME) {
  ACCEPTED(draw(color_pass(), 0), run_frame(), present(VK_NULL_HANDLE));
  start_frame();
  REPORTS(PRESENT_AFTER_WRITE, draw(color_pass(), 0), submit(acquired, COLOR_STAGE, 0, 0), present(VK_NULL_HANDLE));
}

CASE(present_after_an_earlier_signal, FRAME) {
  const VkSemaphore early = new_semaphore();
  submit(acquired, COLOR_STAGE, early, 0);
  REPORTS(PRESENT_AFTER_WRITE, draw(color_pass(), 0), submit(0, 0, 0, 0), present(early));
}

static void present_signalled_at(VkPipelineStageFlags2 last_barrier, VkPipelineStageFlags2 signal) {
  const VkSemaphore rendered = new_semaphore();
  start_frame();
  barrier(UNDEFINED, PRESENT_LAYOUT, AT(COLOR_STAGE), AT(last_barrier));
  submit(acquired, COLOR_STAGE, rendered, signal);
  present(rendered);
}

CASE(present_and_the_signal_stage, RENDERER) {
  uses_2 = true;
  ACCEPTED(present_signalled_at(0, STAGE(ALL_COMMANDS)));
  ACCEPTED(present_signalled_at(COLOR_STAGE, COLOR_STAGE));
  ACCEPTED(present_signalled_at(STAGE(ALL_COMMANDS), STAGE(ALL_GRAPHICS)));
  REPORTS(PRESENT_AFTER_WRITE, present_signalled_at(0, COLOR_STAGE));
}

TWIN_CASES(event_between_two_writes, FRAME) {
  const VkImageMemoryBarrier2 between = image_barrier(image, GENERAL, GENERAL, TRANSFER_WRITES, TRANSFER_WRITES);
  const VkEvent after = new_event(), before = new_event();
  move(image, UNDEFINED, GENERAL);
  ACCEPTED(write_at(0, 2), set_event(after, between), record_image_barrier(between, after), write_at(0, 2), run_frame());
  set_event(before, between);
  REPORTS(WRITE_AFTER_WRITE, write_at(0, 2), record_image_barrier(between, before), write_at(0, 2), run_frame());
}

TWIN_CASES(event_that_changes_the_layout, FRAME) {
  const VkImageMemoryBarrier2 change = image_barrier(image, TARGET_LAYOUT, PRESENT_LAYOUT, TRANSFER_WRITES, EVERYTHING);
  const VkEvent cleared = new_event();
  move(image, UNDEFINED, TARGET_LAYOUT);
  clear(image, TARGET_LAYOUT, red);
  ACCEPTED(set_event(cleared, change), record_image_barrier(change, cleared), finish_frame(COLOR_STAGE));
}

CASE(two_subpasses_that_draw_to_one_image, FRAME) {
  Pass pass = color_pass();
  pass.subpasses[pass.subpass_count++] = pass.subpasses[0];
  ACCEPTED(draw(WITH(pass, it.dependencies[it.dependency_count++] = dependency(0, 1, COLOR_WRITES, COLOR_WRITES)), 0), finish_frame(COLOR_STAGE));
  pass.attachments[0].initialLayout = COLOR_LAYOUT;
  start_frame();
  move(image, UNDEFINED, COLOR_LAYOUT);
  REPORTS("HAZARD-WRITE-RACING-WRITE", draw(pass, 0), finish_frame(COLOR_STAGE));
}
