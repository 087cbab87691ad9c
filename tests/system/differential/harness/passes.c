// The render passes and dynamic rendering of renderer.h.
#include "renderer.h"

VkSubpassDependency dependency(uint32_t from, uint32_t to, Scope source, Scope destination) {
  return (VkSubpassDependency){from, to, source.stages, destination.stages, source.access, destination.access};
}

Pass color_pass(void) {
  const VkAttachmentDescription color = {
    .format = COLOR_FORMAT, .samples = VK_SAMPLE_COUNT_1_BIT, .loadOp = VK_ATTACHMENT_LOAD_OP_CLEAR,
    .stencilLoadOp = VK_ATTACHMENT_LOAD_OP_DONT_CARE, .finalLayout = PRESENT_LAYOUT,
  };
  return (Pass){
    1, 1, 1, {color}, {{.color = {0, COLOR_LAYOUT}}}, {dependency(VK_SUBPASS_EXTERNAL, 0, AT(COLOR_STAGE), COLOR_WRITES)},
  };
}

Pass with_depth(Pass pass) {
  const Scope tests = {STAGE(EARLY_FRAGMENT_TESTS) | STAGE(LATE_FRAGMENT_TESTS), ACCESS(DEPTH_STENCIL_ATTACHMENT_WRITE)};
  VkAttachmentDescription *depth = &pass.attachments[pass.attachment_count];
  *depth = pass.attachments[0];
  depth->format = DEPTH_FORMAT;
  depth->finalLayout = DEPTH_LAYOUT;
  pass.subpasses[0].depth = (VkAttachmentReference){pass.attachment_count++, DEPTH_LAYOUT};
  pass.dependencies[pass.dependency_count++] = dependency(VK_SUBPASS_EXTERNAL, 0, tests, tests);
  return pass;
}

#define PRESENT(reference) ((reference).layout ? &(reference) : NULL)
#define REFERENCES(s) \
  .inputAttachmentCount = !!(s).input.layout, .pInputAttachments = PRESENT((s).input), \
  .colorAttachmentCount = !!(s).color.layout, .pColorAttachments = PRESENT((s).color), \
  .pResolveAttachments = PRESENT((s).resolve), .pDepthStencilAttachment = PRESENT((s).depth)

static VkAttachmentReference2 second_reference(VkAttachmentReference first) {
  return (VkAttachmentReference2){
    VK_STRUCTURE_TYPE_ATTACHMENT_REFERENCE_2, NULL, first.attachment, first.layout, VK_IMAGE_ASPECT_COLOR_BIT,
  };
}

static VkResult create_pass_2(Pass pass, VkRenderPass *made) {
  VkAttachmentDescription2 attachments[LENGTH(pass.attachments)];
  for (uint32_t i = 0; i < pass.attachment_count; i++) {
    const VkAttachmentDescription a = pass.attachments[i];
    attachments[i] = (VkAttachmentDescription2){
      VK_STRUCTURE_TYPE_ATTACHMENT_DESCRIPTION_2, NULL, a.flags, a.format, a.samples, a.loadOp, a.storeOp,
      a.stencilLoadOp, a.stencilStoreOp, a.initialLayout, a.finalLayout,
    };
  }
  struct { VkAttachmentReference2 color, resolve, depth, input; } references[LENGTH(pass.subpasses)];
  VkSubpassDescription2 subpasses[LENGTH(pass.subpasses)];
  for (uint32_t i = 0; i < pass.subpass_count; i++) {
    const Subpass s = pass.subpasses[i];
    references[i] = (__typeof__(*references)){
      second_reference(s.color), second_reference(s.resolve), second_reference(s.depth), second_reference(s.input),
    };
    subpasses[i] = (VkSubpassDescription2){VK_STRUCTURE_TYPE_SUBPASS_DESCRIPTION_2, REFERENCES(references[i])};
  }
  VkSubpassDependency2 dependencies[LENGTH(pass.dependencies)];
  for (uint32_t i = 0; i < pass.dependency_count; i++) {
    const VkSubpassDependency d = pass.dependencies[i];
    dependencies[i] = (VkSubpassDependency2){
      VK_STRUCTURE_TYPE_SUBPASS_DEPENDENCY_2, NULL, d.srcSubpass, d.dstSubpass, d.srcStageMask, d.dstStageMask,
      d.srcAccessMask, d.dstAccessMask, d.dependencyFlags,
    };
  }
  const VkRenderPassCreateInfo2 info = {
    VK_STRUCTURE_TYPE_RENDER_PASS_CREATE_INFO_2, NULL, 0, pass.attachment_count, attachments, pass.subpass_count,
    subpasses, pass.dependency_count, dependencies,
  };
  return vkCreateRenderPass2(device, &info, NULL, made);
}

VkResult create_pass(Pass pass, VkRenderPass *made) {
  if (uses_2) return create_pass_2(pass, made);
  const VkSubpassDescription subpasses[] = {{REFERENCES(pass.subpasses[0])}, {REFERENCES(pass.subpasses[1])}};
  const VkRenderPassCreateInfo info = {
    VK_STRUCTURE_TYPE_RENDER_PASS_CREATE_INFO, NULL, 0, pass.attachment_count, pass.attachments, pass.subpass_count,
    subpasses, pass.dependency_count, pass.dependencies,
  };
  return vkCreateRenderPass(device, &info, NULL, made);
}

VkRenderPass new_pass(Pass pass) {
  VkRenderPass made;
  MUST(create_pass(pass, &made));
  OWN(RENDER_PASS, made);
  return made;
}

VkFramebufferCreateInfo framebuffer_info(VkRenderPass pass, uint32_t count, const VkImageView *attachments) {
  return (VkFramebufferCreateInfo){
    VK_STRUCTURE_TYPE_FRAMEBUFFER_CREATE_INFO, NULL, 0, pass, count, attachments, WIDTH, HEIGHT, 1,
  };
}

VkFramebuffer new_framebuffer(VkFramebufferCreateInfo info) {
  VkFramebuffer made = VK_NULL_HANDLE;
  if (vkCreateFramebuffer(device, &info, NULL, &made) == VK_SUCCESS) OWN(FRAMEBUFFER, made);
  return made;
}

VkRenderPassBeginInfo pass_begin_info(VkRenderPass pass, VkFramebuffer framebuffer) {
  static const VkClearValue reds[] = {{{{1, 0, 0, 1}}}, {{{1, 0, 0, 1}}}, {{{1, 0, 0, 1}}}};
  return (VkRenderPassBeginInfo){
    VK_STRUCTURE_TYPE_RENDER_PASS_BEGIN_INFO, NULL, pass, framebuffer, whole_area, LENGTH(reds), reds,
  };
}

static const VkSubpassEndInfo end_info = {VK_STRUCTURE_TYPE_SUBPASS_END_INFO};

void begin_pass(VkRenderPassBeginInfo info, VkSubpassContents contents) {
  if (uses_2) vkCmdBeginRenderPass2(commands, &info, &(VkSubpassBeginInfo){VK_STRUCTURE_TYPE_SUBPASS_BEGIN_INFO, NULL, contents});
  else vkCmdBeginRenderPass(commands, &info, contents);
}

void next_subpass(void) {
  if (uses_2) vkCmdNextSubpass2(commands, &(VkSubpassBeginInfo){VK_STRUCTURE_TYPE_SUBPASS_BEGIN_INFO}, &end_info);
  else vkCmdNextSubpass(commands, VK_SUBPASS_CONTENTS_INLINE);
}

void end_pass(void) {
  if (uses_2) vkCmdEndRenderPass2(commands, &end_info);
  else vkCmdEndRenderPass(commands);
}

void run_pass(VkRenderPassBeginInfo info) {
  begin_pass(info, VK_SUBPASS_CONTENTS_INLINE);
  end_pass();
}

void draw(Pass pass, VkImageView second) {
  const VkRenderPass made = new_pass(pass);
  const VkFramebuffer framebuffer = new_framebuffer(framebuffer_info(made, pass.attachment_count, (VkImageView[]){view, second}));
  begin_pass(pass_begin_info(made, framebuffer), VK_SUBPASS_CONTENTS_INLINE);
  for (uint32_t i = 1; i < pass.subpass_count; i++) next_subpass();
  end_pass();
}

VkRenderingAttachmentInfo attachment_info(VkImageView target) {
  return (VkRenderingAttachmentInfo){
    VK_STRUCTURE_TYPE_RENDERING_ATTACHMENT_INFO, NULL, target, COLOR_LAYOUT, .loadOp = VK_ATTACHMENT_LOAD_OP_CLEAR,
    .clearValue = {red},
  };
}

VkRenderingInfo rendering_info(const VkRenderingAttachmentInfo *color) {
  return (VkRenderingInfo){
    VK_STRUCTURE_TYPE_RENDERING_INFO, .renderArea = whole_area, .layerCount = 1, .colorAttachmentCount = 1,
    .pColorAttachments = color,
  };
}

void render(VkRenderingInfo info) {
  vkCmdBeginRendering(commands, &info);
  vkCmdEndRendering(commands);
}

void clear_part(VkRect2D part, VkClearColorValue color) {
  vkCmdClearAttachments(commands, 1, &(VkClearAttachment){VK_IMAGE_ASPECT_COLOR_BIT, 0, {color}}, 1, &(VkClearRect){part, 0, 1});
}
