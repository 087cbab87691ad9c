// Render passes and framebuffers, and the mistakes that a new swapchain causes with them.
#include "../harness/renderer.h"

#define FRAMEBUFFER(end) "VkFramebufferCreateInfo-" end
#define BEGIN(end) "VkRenderPassBeginInfo-" end
#define OTHER_FORMAT VK_FORMAT_R8G8B8A8_UNORM

static VkRenderPass pass;
static VkFramebuffer framebuffer;

static VkRenderPassBeginInfo prepare(void) {
  pass = new_pass(color_pass());
  framebuffer = new_framebuffer(framebuffer_info(pass, 1, &view));
  return pass_begin_info(pass, framebuffer);
}

// The layer skips a begin that it reports and the core carries it out, so the command buffer is given up.
static void try_begin(VkRenderPassBeginInfo info) {
  begin_pass(info, VK_SUBPASS_CONTENTS_INLINE);
  start_over();
}

static void try_pass(Pass description) {
  VkRenderPass made;
  if (create_pass(description, &made) == VK_SUCCESS) OWN(RENDER_PASS, made);
}

TWIN_CASES(pass_clears_its_render_area, FRAME) {
  move(image, UNDEFINED, TARGET_LAYOUT);
  clear(image, TARGET_LAYOUT, (VkClearColorValue){{0, 0, 1, 1}});
  move(image, TARGET_LAYOUT, COLOR_LAYOUT);
  pass = new_pass(WITH(color_pass(), it.attachments[0].initialLayout = COLOR_LAYOUT));
  framebuffer = new_framebuffer(framebuffer_info(pass, 1, &view));
  begin_pass(WITH(pass_begin_info(pass, framebuffer), it.renderArea = (VkRect2D){{2, 1}, {4, 4}}), VK_SUBPASS_CONTENTS_INLINE);
  clear_part((VkRect2D){{3, 1}, {1, 1}}, green);
  end_pass();
  BYTES("ff0000ff 0000ffff 00ff00ff 0000ffff", PIXEL(frame_pixels(PRESENT_LAYOUT), 1, 1));
  ACCEPTED(finish_frame(0));
}

CASE(pass_clears_in_the_format_of_its_view, RENDERER) {
  const VkFormat formats[] = {COLOR_FORMAT, VK_FORMAT_B8G8R8A8_SRGB};
  const VkImageFormatListCreateInfo list = {VK_STRUCTURE_TYPE_IMAGE_FORMAT_LIST_CREATE_INFO, NULL, 2, formats};
  replace_swapchain(WITH(swapchain_info(), it.pNext = &list, it.flags = VK_SWAPCHAIN_CREATE_MUTABLE_FORMAT_BIT_KHR));
  start_frame();
  view = new_view(whole_view_info(image, formats[1]));
  pass = new_pass(WITH(color_pass(), it.attachments[0].format = formats[1]));
  const VkClearValue grey = {{{0.2f, 0.2f, 0.2f, 1}}};
  run_pass(WITH(pass_begin_info(pass, new_framebuffer(framebuffer_info(pass, 1, &view))), it.pClearValues = &grey, it.clearValueCount = 1));
  BYTES("7c7c7cff", frame_pixels(PRESENT_LAYOUT));
}

static Pass resolving_pass(void) {
  Pass resolving = color_pass();
  resolving.attachments[resolving.attachment_count++] = WITH(resolving.attachments[0], it.samples = 4, it.finalLayout = COLOR_LAYOUT);
  resolving.attachments[0].loadOp = VK_ATTACHMENT_LOAD_OP_DONT_CARE;
  resolving.subpasses[0] = (Subpass){.color = {1, COLOR_LAYOUT}, .resolve = {0, COLOR_LAYOUT}};
  return resolving;
}

TWIN_CASES(pass_resolves_to_the_presentable_image, FRAME) {
  draw(resolving_pass(), new_color_texture(WIDTH, HEIGHT, 4).view);
  BYTES("0000ffff", PIXEL(frame_pixels(PRESENT_LAYOUT), 15, 7));
  ACCEPTED(finish_frame(0));
}

TWIN_CASES(pass_rules, RENDERER) {
  STOPPED(EITHER("VkRenderPassCreateInfo-attachment-00834", "VkRenderPassCreateInfo2-attachment-03051"), try_pass(WITH(color_pass(), it.subpasses[0].color.attachment = 1)));
  STOPPED(EITHER("VkRenderPassCreateInfo-pDependencies-06866", "VkRenderPassCreateInfo2-srcSubpass-02526"),
          try_pass(WITH(color_pass(), it.dependencies[0].srcSubpass = 1, it.dependencies[0].dstSubpass = VK_SUBPASS_EXTERNAL)));
  STOPPED(EITHER("VkRenderPassCreateInfo-pDependencies-06867", "VkRenderPassCreateInfo2-dstSubpass-02527"), try_pass(WITH(color_pass(), it.dependencies[0].dstSubpass = 1)));
  STOPPED(RULE("VkAttachmentDescription", "VkAttachmentDescription2", "finalLayout-00843"), try_pass(WITH(color_pass(), it.attachments[0].finalLayout = UNDEFINED)));
  STOPPED(RULE("VkAttachmentDescription", "VkAttachmentDescription2", "format-06699"), try_pass(WITH(color_pass(), it.attachments[0].loadOp = VK_ATTACHMENT_LOAD_OP_LOAD)));
  STOPPED(EITHER("VkSubpassDescription-pResolveAttachments-00850", "VkSubpassDescription2-externalFormatResolve-09339"),
          try_pass(WITH(resolving_pass(), it.attachments[1].format = OTHER_FORMAT)));
}

#define SUBPASS(end) RULE("VkSubpassDescription", "VkSubpassDescription2", end)
TWIN_CASES(layouts_of_a_subpass, RENDERER) {
  STOPPED(RULE("VkAttachmentReference", "VkAttachmentReference2", "layout-03077"), try_pass(WITH(color_pass(), it.subpasses[0].color.layout = PRESENT_LAYOUT)));
  STOPPED(SUBPASS("attachment-06912"), try_pass(WITH(resolving_pass(), it.attachments[0].loadOp = VK_ATTACHMENT_LOAD_OP_DONT_CARE,
                                                     it.subpasses[0] = (Subpass){.color = {1, COLOR_LAYOUT}, .input = {0, COLOR_LAYOUT}})));
  STOPPED(SUBPASS("attachment-06913"), try_pass(WITH(resolving_pass(), it.attachments[1].loadOp = VK_ATTACHMENT_LOAD_OP_DONT_CARE,
                                                     it.subpasses[0].color.layout = LAYOUT(SHADER_READ_ONLY_OPTIMAL))));
  STOPPED(SUBPASS("attachment-06914"), try_pass(WITH(resolving_pass(), it.subpasses[0].resolve.layout = LAYOUT(SHADER_READ_ONLY_OPTIMAL))));
  STOPPED(SUBPASS("attachment-06915"), try_pass(WITH(with_depth(color_pass()), it.subpasses[0].depth.layout = COLOR_LAYOUT)));
}

CASE(too_many_color_attachments, RENDERER) {
  enum { COUNT = 33 };
  VkAttachmentReference first[COUNT];
  VkAttachmentReference2 second[COUNT];
  for (int i = 0; i < COUNT; i++) {
    first[i] = (VkAttachmentReference){VK_ATTACHMENT_UNUSED};
    second[i] = (VkAttachmentReference2){VK_STRUCTURE_TYPE_ATTACHMENT_REFERENCE_2, NULL, VK_ATTACHMENT_UNUSED};
  }
  const VkSubpassDescription one = {.colorAttachmentCount = COUNT, .pColorAttachments = first};
  const VkSubpassDescription2 two = {VK_STRUCTURE_TYPE_SUBPASS_DESCRIPTION_2, .colorAttachmentCount = COUNT, .pColorAttachments = second};
  STOPPED("VkSubpassDescription-colorAttachmentCount-00845",
          vkCreateRenderPass(device, &(VkRenderPassCreateInfo){VK_STRUCTURE_TYPE_RENDER_PASS_CREATE_INFO, .subpassCount = 1, .pSubpasses = &one}, NULL, &pass));
  STOPPED("VkSubpassDescription2-colorAttachmentCount-00845",
          vkCreateRenderPass2(device, &(VkRenderPassCreateInfo2){VK_STRUCTURE_TYPE_RENDER_PASS_CREATE_INFO_2, .subpassCount = 1, .pSubpasses = &two}, NULL, &pass));
}

static void try_depth(VkImageView depth) {
  new_framebuffer(framebuffer_info(new_pass(with_depth(color_pass())), 2, (VkImageView[]){view, depth}));
}

CASE(framebuffer_with_the_old_depth_image, FRAME) {
  ACCEPTED(try_depth(new_depth_texture(WIDTH, HEIGHT).view), try_depth(new_depth_texture(WIDTH + 1, HEIGHT + 1).view));
  STOPPED(FRAMEBUFFER("flags-04533"), try_depth(new_depth_texture(WIDTH - 1, HEIGHT).view));
  STOPPED(FRAMEBUFFER("flags-04534"), try_depth(new_depth_texture(WIDTH, HEIGHT - 1).view));
  STOPPED(FRAMEBUFFER("pAttachments-02633"), try_depth(new_texture(texture_info(DEPTH_FORMAT, USAGE(SAMPLED))).view));
}

CASE(framebuffer_rules, FRAME) {
  const VkFramebufferCreateInfo good = framebuffer_info(new_pass(color_pass()), 1, &view);
  const VkImageView sampled = new_texture(texture_info(COLOR_FORMAT, USAGE(SAMPLED))).view;
  const VkImageView multisampled = new_color_texture(WIDTH, HEIGHT, 4).view;
  const Pass reading = WITH(color_pass(), it.attachments[0].loadOp = VK_ATTACHMENT_LOAD_OP_DONT_CARE, it.subpasses[0] = (Subpass){.input = {0, GENERAL}});
#define BAD_FRAMEBUFFER(end, ...) STOPPED(FRAMEBUFFER(end), new_framebuffer(WITH(good, __VA_ARGS__)))
  BAD_FRAMEBUFFER("width-00885", it.width = 0);
  BAD_FRAMEBUFFER("height-00887", it.height = 0);
  BAD_FRAMEBUFFER("layers-00889", it.layers = 0);
  BAD_FRAMEBUFFER("flags-04535", it.layers = 2);
  BAD_FRAMEBUFFER("attachmentCount-00876", it.attachmentCount = 0);
  BAD_FRAMEBUFFER("pAttachments-00877", it.pAttachments = &sampled);
  BAD_FRAMEBUFFER("pAttachments-00879", it.renderPass = new_pass(reading));
  BAD_FRAMEBUFFER("pAttachments-00880", it.renderPass = new_pass(WITH(color_pass(), it.attachments[0].format = OTHER_FORMAT)));
  BAD_FRAMEBUFFER("pAttachments-00881", it.pAttachments = &multisampled);
  BAD_FRAMEBUFFER("flags-03190", it.flags = VK_FRAMEBUFFER_CREATE_IMAGELESS_BIT);
  BAD_FRAMEBUFFER("flags-02778", it.pAttachments = NULL);
}

TWIN_CASES(render_area_of_the_old_size, FRAME) {
  const VkRenderPassBeginInfo good = prepare();
#define BAD_BEGIN(end, ...) STOPPED(BEGIN(end), try_begin(WITH(good, __VA_ARGS__)))
  ACCEPTED(try_begin(good));
  BAD_BEGIN("pNext-02852", it.renderArea.extent.width++);
  BAD_BEGIN("pNext-02853", it.renderArea.offset.y++);
  BAD_BEGIN("pNext-02850", it.renderArea.offset.x--);
  BAD_BEGIN("pNext-02851", it.renderArea.offset.y--);
  BAD_BEGIN("None-08996", it.renderArea.extent.width = 0);
  BAD_BEGIN("None-08997", it.renderArea.extent.height = 0);
  BAD_BEGIN("clearValueCount-00902", it.clearValueCount = 0);
  BAD_BEGIN("clearValueCount-04962", it.pClearValues = NULL);
}

CASE(pass_of_the_new_format_with_the_old_framebuffer, FRAME) {
  const VkRenderPassBeginInfo good = prepare();
  ACCEPTED(try_begin(WITH(good, it.renderPass = new_pass(WITH(color_pass(), it.attachments[0].finalLayout = GENERAL)))));
  BAD_BEGIN("renderPass-00904", it.renderPass = new_pass(WITH(color_pass(), it.attachments[0].format = OTHER_FORMAT)));
}

CASE(framebuffer_of_a_destroyed_view, FRAME) {
  const VkRenderPassBeginInfo info = prepare();
  DISOWN(view);
  ACCEPTED(vkDestroyImageView(device, view, NULL));
  STOPPED(BEGIN("framebuffer-parameter"), try_begin(info));
}

CASE(framebuffer_of_a_destroyed_swapchain, RENDERER) {
  const VkSwapchainKHR old = swapchain;
  view = views[0];
  const VkRenderPassBeginInfo info = prepare();
  replace_swapchain(swapchain_info());
  DISOWN(old);
  ACCEPTED(vkDestroySwapchainKHR(device, old, NULL));
  STOPPED(BEGIN("framebuffer-parameter"), try_begin(info));
}

CASE(framebuffer_of_a_retired_swapchain, RENDERER) {
  view = views[0];
  const VkRenderPassBeginInfo info = prepare();
  replace_swapchain(swapchain_info());
  start_frame();
  REPORTS(UNNUMBERED, run_pass(info), run_frame());
}

CASE(commands_with_a_destroyed_framebuffer, FRAME) {
  run_pass(prepare());
  MUST(vkEndCommandBuffer(commands));
  DISOWN(framebuffer);
  vkDestroyFramebuffer(device, framebuffer, NULL);
  STOPPED("vkQueueSubmit-pCommandBuffers-00070", submit_commands(VK_NULL_HANDLE));
}

// The layer skips each call and the core carries it out, so the objects cannot be destroyed again.
CASE(attachments_destroyed_while_in_use, FRAME) {
  const Texture depth = new_depth_texture(WIDTH, HEIGHT);
  pass = new_pass(with_depth(color_pass()));
  framebuffer = new_framebuffer(framebuffer_info(pass, 2, (VkImageView[]){view, depth.view}));
  ACCEPTED(run_pass(pass_begin_info(pass, framebuffer)), finish_frame(COLOR_STAGE));
  STOPPED("vkDestroyFramebuffer-framebuffer-00892", vkDestroyFramebuffer(device, framebuffer, NULL));
  STOPPED("vkDestroyRenderPass-renderPass-00873", vkDestroyRenderPass(device, pass, NULL));
  STOPPED("vkDestroyImageView-imageView-01026", vkDestroyImageView(device, view, NULL));
  STOPPED("vkDestroyImage-image-01000", vkDestroyImage(device, depth.handle, NULL));
  end_case();
}

TWIN_CASES(wrong_initial_layout, FRAME) {
  const Pass from_present = WITH(color_pass(), it.attachments[0].initialLayout = PRESENT_LAYOUT);
  REPORTS(LAYOUT_AT_SUBMISSION, draw(from_present, 0), run_frame());
  ACCEPTED(draw(from_present, 0), run_frame());
  move(image, UNDEFINED, GENERAL);
  REPORTS(EITHER("vkCmdBeginRenderPass-initialLayout-00900", "vkCmdBeginRenderPass2-initialLayout-03100"), draw(from_present, 0), run_frame());
}

CASE(wrong_final_layout, FRAME) {
  REPORTS("VkPresentInfoKHR-pImageIndices-01430", draw(WITH(color_pass(), it.attachments[0].finalLayout = COLOR_LAYOUT), 0), finish_frame(COLOR_STAGE));
}

CASE(new_depth_image_that_was_not_transitioned, FRAME) {
  const Pass from_depth = WITH(with_depth(color_pass()), it.attachments[1].initialLayout = DEPTH_LAYOUT);
  const Texture depth = new_depth_texture(WIDTH, HEIGHT);
  ACCEPTED(move_depth(depth.handle, UNDEFINED, LAYOUT(DEPTH_ATTACHMENT_OPTIMAL)), run_frame(), draw(from_depth, depth.view), run_frame());
  REPORTS(LAYOUT_AT_SUBMISSION, draw(from_depth, new_depth_texture(WIDTH, HEIGHT).view), run_frame());
}

CASE(depth_and_stencil_through_a_view_of_depth, FRAME) {
  const VkFormat format = VK_FORMAT_D32_SFLOAT_S8_UINT;
  const VkImage both = new_texture(texture_info(format, USAGE(DEPTH_STENCIL_ATTACHMENT))).handle;
  const VkImageView depth = new_view(WITH(whole_view_info(both, format), it.subresourceRange.aspectMask = VK_IMAGE_ASPECT_DEPTH_BIT));
  const Pass first = WITH(with_depth(color_pass()), it.attachments[1].format = format);
  ACCEPTED(draw(first, depth), run_frame(), draw(WITH(first, it.attachments[1].initialLayout = DEPTH_LAYOUT), depth), run_frame());
}

static VkFramebuffer imageless(VkFramebufferAttachmentImageInfo image) {
  const VkFramebufferAttachmentsCreateInfo infos = {VK_STRUCTURE_TYPE_FRAMEBUFFER_ATTACHMENTS_CREATE_INFO, NULL, 1, &image};
  return new_framebuffer(WITH(framebuffer_info(pass, 1, NULL), it.pNext = &infos, it.flags = VK_FRAMEBUFFER_CREATE_IMAGELESS_BIT));
}

// Without a view, it gives one too many.
static void try_imageless(VkFramebuffer target, VkImageView given) {
  const VkRenderPassAttachmentBeginInfo attached = {VK_STRUCTURE_TYPE_RENDER_PASS_ATTACHMENT_BEGIN_INFO, NULL, given ? 1 : 2, (VkImageView[]){given ? given : view, view}};
  try_begin(WITH(pass_begin_info(pass, target), it.pNext = &attached));
}

CASE(imageless_framebuffer, FRAME) {
  const VkFormat format = COLOR_FORMAT, other = OTHER_FORMAT;
  const VkFramebufferAttachmentImageInfo good = {
    VK_STRUCTURE_TYPE_FRAMEBUFFER_ATTACHMENT_IMAGE_INFO, NULL, 0, swapchain_info().imageUsage, WIDTH, HEIGHT, 1, 1, &format,
  };
  const VkRenderPassAttachmentBeginInfo attached = {VK_STRUCTURE_TYPE_RENDER_PASS_ATTACHMENT_BEGIN_INFO, NULL, 1, &view};
  pass = new_pass(color_pass());
  framebuffer = imageless(good);
  run_pass(WITH(pass_begin_info(pass, framebuffer), it.pNext = &attached));
  BYTES("0000ffff", frame_pixels(PRESENT_LAYOUT));
  STOPPED(FRAMEBUFFER("flags-04541"), imageless(WITH(good, it.width--)));
  STOPPED(FRAMEBUFFER("flags-04542"), imageless(WITH(good, it.height--)));
  STOPPED(FRAMEBUFFER("flags-03205"), imageless(WITH(good, it.pViewFormats = &other)));
  STOPPED(BEGIN("framebuffer-03208"), try_imageless(framebuffer, VK_NULL_HANDLE));
  STOPPED(BEGIN("framebuffer-03211"), try_imageless(imageless(WITH(good, it.width++)), view));
  STOPPED(BEGIN("framebuffer-03212"), try_imageless(imageless(WITH(good, it.height++)), view));
  STOPPED(BEGIN("framebuffer-04627"), try_imageless(imageless(WITH(good, it.usage = USAGE(COLOR_ATTACHMENT))), view));
  STOPPED(BEGIN("framebuffer-03216"), try_imageless(framebuffer, new_texture(WITH(image_info(), it.format = other)).view));
}

TWIN_CASES(subpasses_out_of_step, FRAME) {
  Pass two = color_pass();
  two.subpasses[two.subpass_count++] = two.subpasses[0];
  two.dependencies[two.dependency_count++] = dependency(0, 1, COLOR_WRITES, COLOR_WRITES);
  ACCEPTED(draw(two, 0), run_frame());
  begin_pass(prepare(), VK_SUBPASS_CONTENTS_INLINE);
  STOPPED(EITHER("vkCmdNextSubpass-None-00909", "vkCmdNextSubpass2-None-03102"), next_subpass());
  STOPPED("vkCmdEndRendering-None-06161", vkCmdEndRendering(commands));
  start_over();
  pass = new_pass(two);
  begin_pass(pass_begin_info(pass, new_framebuffer(framebuffer_info(pass, 1, &view))), VK_SUBPASS_CONTENTS_INLINE);
  STOPPED(EITHER("vkCmdEndRenderPass-None-00910", "vkCmdEndRenderPass2-None-03103"), end_pass());
}

CASE(commands_that_do_not_belong_in_a_pass, FRAME) {
  const VkImage other = new_texture(image_info()).handle;
  const VkBuffer buffer = new_buffer(buffer_info(256)).handle;
  begin_pass(prepare(), VK_SUBPASS_CONTENTS_INLINE);
  ACCEPTED(clear_part(whole_area, green));
  STOPPED("vkCmdClearAttachments-pRects-00016", clear_part(WITH(whole_area, it.extent.width++), green));
  STOPPED("vkCmdClearColorImage-renderpass", clear(other, GENERAL, red));
  STOPPED("vkCmdCopyBufferToImage-renderpass", upload(buffer, other, GENERAL, corner_region(1, 1)));
  STOPPED("vkCmdCopyImageToBuffer-renderpass", download(other, GENERAL, buffer, corner_region(1, 1)));
  STOPPED("vkEndCommandBuffer-commandBuffer-00060", vkEndCommandBuffer(commands));
}
