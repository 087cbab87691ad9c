// Dynamic rendering.
#include "../harness/renderer.h"

#define RENDERING(end) "VkRenderingInfo-" end
#define BEGIN_LAYOUT(number) "vkCmdBeginRendering-pRenderingInfo-" number

static void try_rendering(VkRenderingInfo info) {
  vkCmdBeginRendering(commands, &info);
  start_over();
}

static void try_color(VkRenderingAttachmentInfo color) { try_rendering(rendering_info(&color)); }

static VkRenderingAttachmentInfo resolving(VkImageView source, VkImageView target) {
  return WITH(attachment_info(source), it.resolveMode = VK_RESOLVE_MODE_AVERAGE_BIT, it.resolveImageView = target, it.resolveImageLayout = COLOR_LAYOUT);
}

CASE(rendering_resolves, FRAME) {
  const Texture multisampled = new_color_texture(WIDTH, HEIGHT, 4);
  const VkRenderingAttachmentInfo color = resolving(multisampled.view, view);
  move(multisampled.handle, UNDEFINED, COLOR_LAYOUT);
  move(image, UNDEFINED, COLOR_LAYOUT);
  render(rendering_info(&color));
  BYTES("0000ffff", frame_pixels(COLOR_LAYOUT));
}

CASE(rendering_that_resumes_does_not_clear_again, FRAME) {
  const VkRenderingAttachmentInfo color = attachment_info(view);
  const VkRenderingInfo first = WITH(rendering_info(&color), it.flags = VK_RENDERING_SUSPENDING_BIT);
  move(image, UNDEFINED, COLOR_LAYOUT);
  vkCmdBeginRendering(commands, &first);
  clear_part((VkRect2D){.extent = {1, 1}}, green);
  vkCmdEndRendering(commands);
  render(WITH(first, it.flags = VK_RENDERING_RESUMING_BIT));
  BYTES("00ff00ff 0000ffff", frame_pixels(COLOR_LAYOUT));
}

CASE(rendering_of_the_old_size, FRAME) {
  const VkRenderingAttachmentInfo color = attachment_info(view);
  const VkRenderingAttachmentInfo old_depth = WITH(attachment_info(new_depth_texture(WIDTH, HEIGHT - 1).view), it.imageLayout = DEPTH_LAYOUT);
  const VkRenderingInfo good = rendering_info(&color);
#define BAD_RENDERING(end, ...) STOPPED(RENDERING(end), try_rendering(WITH(good, __VA_ARGS__)))
  ACCEPTED(try_rendering(good));
  BAD_RENDERING("pNext-06079", it.renderArea.extent.width++);
  BAD_RENDERING("pNext-06080", it.pDepthAttachment = &old_depth);
  BAD_RENDERING("pNext-06077", it.renderArea.offset.x--);
  BAD_RENDERING("pNext-06078", it.renderArea.offset.y--);
  BAD_RENDERING("None-08994", it.renderArea.extent.width = 0);
  BAD_RENDERING("None-08995", it.renderArea.extent.height = 0);
}

CASE(rendering_with_unsuitable_views, FRAME) {
  const VkImageCreateInfo old_format = WITH(image_info(), it.samples = 4, it.format = VK_FORMAT_R8G8B8A8_UNORM);
  STOPPED(RENDERING("colorAttachmentCount-06087"), try_color(attachment_info(new_texture(texture_info(COLOR_FORMAT, USAGE(SAMPLED))).view)));
  STOPPED("VkRenderingAttachmentInfo-imageView-06865", try_color(resolving(new_texture(old_format).view, view)));
}

CASE(rendering_in_unsuitable_layouts, FRAME) {
  const VkRenderingAttachmentInfo good = resolving(new_color_texture(WIDTH, HEIGHT, 4).view, view);
  STOPPED("VkRenderingAttachmentInfo-imageView-06135", try_color(WITH(good, it.imageLayout = TARGET_LAYOUT)));
  STOPPED("VkRenderingAttachmentInfo-imageView-06136", try_color(WITH(good, it.resolveImageLayout = TARGET_LAYOUT)));
  STOPPED("VkRenderingAttachmentInfo-imageView-06145", try_color(WITH(good, it.imageLayout = PRESENT_LAYOUT)));
  STOPPED("VkRenderingAttachmentInfo-imageView-06146", try_color(WITH(good, it.resolveImageLayout = PRESENT_LAYOUT)));
  STOPPED(RENDERING("colorAttachmentCount-06090"), try_color(WITH(good, it.imageLayout = DEPTH_LAYOUT)));
  STOPPED(RENDERING("colorAttachmentCount-06091"), try_color(WITH(good, it.resolveImageLayout = DEPTH_LAYOUT)));
  STOPPED(RENDERING("colorAttachmentCount-06100"), try_color(WITH(good, it.imageLayout = LAYOUT(DEPTH_ATTACHMENT_OPTIMAL))));
  STOPPED(RENDERING("colorAttachmentCount-06101"), try_color(WITH(good, it.resolveImageLayout = LAYOUT(DEPTH_ATTACHMENT_OPTIMAL))));
}

CASE(rendering_to_a_view_of_a_destroyed_swapchain, RENDERER) {
  const VkSwapchainKHR old = swapchain;
  const VkImageView kept = views[0];
  replace_swapchain(swapchain_info());
  DISOWN(old);
  vkDestroySwapchainKHR(device, old, NULL);
  STOPPED("VkRenderingAttachmentInfo-imageView-parameter", try_color(attachment_info(kept)));
}

CASE(rendering_in_the_wrong_layout, FRAME) {
  const Texture multisampled = new_color_texture(WIDTH, HEIGHT, 4);
  const VkRenderingAttachmentInfo color = attachment_info(view), resolved = resolving(multisampled.view, view);
  const VkRenderingAttachmentInfo new_depth = WITH(attachment_info(new_depth_texture(WIDTH, HEIGHT).view), it.imageLayout = DEPTH_LAYOUT);
  REPORTS(BEGIN_LAYOUT("09592"), render(rendering_info(&color)), run_frame());
  REPORTS(BEGIN_LAYOUT("09588"), move(image, UNDEFINED, COLOR_LAYOUT), render(WITH(rendering_info(&color), it.pDepthAttachment = &new_depth)), run_frame());
  REPORTS(BEGIN_LAYOUT("09592"), move(image, UNDEFINED, GENERAL), render(rendering_info(&color)), run_frame());
  move(multisampled.handle, UNDEFINED, COLOR_LAYOUT);
  REPORTS(BEGIN_LAYOUT("09593"), move(image, UNDEFINED, GENERAL), render(rendering_info(&resolved)), run_frame());
}

// One of the two images is left in the general layout.
static void render_depth(bool is_stencil, bool is_resolve_wrong) {
  const VkImageCreateInfo info = texture_info(VK_FORMAT_D32_SFLOAT_S8_UINT, USAGE(DEPTH_STENCIL_ATTACHMENT));
  const Texture textures[] = {new_texture(WITH(info, it.samples = 4)), new_texture(info)};
  for (int i = 0; i < 2; i++) {
    const VkImageMemoryBarrier2 change = image_barrier(textures[i].handle, UNDEFINED, i == is_resolve_wrong ? GENERAL : DEPTH_LAYOUT, EVERYTHING, EVERYTHING);
    record_image_barrier(WITH(change, it.subresourceRange.aspectMask = VK_IMAGE_ASPECT_DEPTH_BIT | VK_IMAGE_ASPECT_STENCIL_BIT), VK_NULL_HANDLE);
  }
  const VkRenderingAttachmentInfo attachment = WITH(resolving(textures[0].view, textures[1].view),
    it.resolveMode = VK_RESOLVE_MODE_SAMPLE_ZERO_BIT, it.imageLayout = it.resolveImageLayout = DEPTH_LAYOUT);
  render(WITH(rendering_info(NULL), it.colorAttachmentCount = 0, *(is_stencil ? &it.pStencilAttachment : &it.pDepthAttachment) = &attachment));
  run_frame();
}

CASE(rendering_depth_in_the_wrong_layout, RENDERER) {
  REPORTS(BEGIN_LAYOUT("09588"), render_depth(false, false));
  REPORTS(BEGIN_LAYOUT("09589"), render_depth(false, true));
  REPORTS(BEGIN_LAYOUT("09590"), render_depth(true, false));
  REPORTS(BEGIN_LAYOUT("09591"), render_depth(true, true));
}

TWIN_CASES(rendering_ended_as_a_pass, FRAME) {
  const VkRenderingAttachmentInfo color = attachment_info(view);
  const VkRenderingInfo info = rendering_info(&color);
  vkCmdBeginRendering(commands, &info);
  STOPPED(EITHER("vkCmdEndRenderPass-None-06170", "vkCmdEndRenderPass2-None-06171"), end_pass());
}

CASE(commands_without_their_features, RENDERER) {
  open_device(device_info());
  open_commands(0);
  STOPPED("vkCmdPipelineBarrier2-synchronization2-03848", vkCmdPipelineBarrier2(commands, &(VkDependencyInfo){VK_STRUCTURE_TYPE_DEPENDENCY_INFO}));
  STOPPED("vkCmdBeginRendering-dynamicRendering-06446", try_color(attachment_info(VK_NULL_HANDLE)));
}

// The core remembers fewer clears than this, and so has to write them out on the way.
CASE(many_small_clears, FRAME) {
  const VkRenderingAttachmentInfo color = attachment_info(view);
  const VkRenderingInfo info = rendering_info(&color);
  move(image, UNDEFINED, COLOR_LAYOUT);
  vkCmdBeginRendering(commands, &info);
  for (int32_t i = 0; i < 40; i++) clear_part((VkRect2D){{i % 8 * 2, i / 8}, {1, 1}}, green);
  vkCmdEndRendering(commands);
  const uint8_t *pixels = frame_pixels(COLOR_LAYOUT);
  BYTES("00ff00ff 0000ffff", PIXEL(pixels, 0, 0));
  BYTES("00ff00ff 0000ffff 0000ffff", PIXEL(pixels, 14, 4));
}
