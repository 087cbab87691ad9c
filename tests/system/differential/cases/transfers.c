// Blits, copies and resolves, and the second forms of barriers and of copies with buffers.
#include "../harness/renderer.h"

#define BLIT(end) RULE("vkCmdBlitImage", "VkBlitImageInfo2", end)
#define COPY(end) RULE("vkCmdCopyImage", "VkCopyImageInfo2", end)
#define RESOLVE(end) RULE("vkCmdResolveImage", "VkResolveImageInfo2", end)

// An offscreen image that is red, with a green left half if it has one sample; and `image` ready to be written.
static Transfer prepare(VkImageCreateInfo info) {
  const Texture scene = new_texture(info);
  const VkRenderingAttachmentInfo color = attachment_info(scene.view);
  const VkRenderingInfo rendering = WITH(rendering_info(&color), it.renderArea.extent = (VkExtent2D){info.extent.width, info.extent.height});
  move(scene.handle, UNDEFINED, COLOR_LAYOUT);
  vkCmdBeginRendering(commands, &rendering);
  if (info.samples == 1) clear_part((VkRect2D){.extent = {info.extent.width / 2, info.extent.height}}, green);
  vkCmdEndRendering(commands);
  move(scene.handle, COLOR_LAYOUT, SOURCE_LAYOUT);
  move(image, UNDEFINED, TARGET_LAYOUT);
  return WITH(whole_transfer(scene.handle, image), it.from[1] = (VkOffset3D){info.extent.width, info.extent.height, 1});
}

static VkImageCreateInfo multisampled_info(void) { return WITH(image_info(), it.samples = VK_SAMPLE_COUNT_4_BIT); }

TWIN_CASES(blit_scales_and_converts, FRAME) {
  blit(prepare(WITH(image_info(), it.format = VK_FORMAT_R16G16B16A16_SFLOAT, it.extent = (VkExtent3D){6, 3, 1})));
  BYTES("00ff00ff 0000ffff", PIXEL(frame_pixels(TARGET_LAYOUT), 7, 7));
}

CASE(blit_mirrors, FRAME) {
  blit(WITH(prepare(image_info()), it.to[0].x = WIDTH, it.to[1].x = 0));
  BYTES("0000ffff 00ff00ff", PIXEL(frame_pixels(TARGET_LAYOUT), 7, 0));
}

CASE(blit_of_uploaded_pixels, FRAME) {
  const VkImage staging = new_texture(WITH(image_info(), it.format = VK_FORMAT_R8G8B8A8_UNORM)).handle;
  move(staging, UNDEFINED, TARGET_LAYOUT);
  upload(new_buffer(buffer_info(256)).handle, staging, TARGET_LAYOUT, corner_region(8, 4));
  move(staging, TARGET_LAYOUT, SOURCE_LAYOUT);
  move(image, UNDEFINED, TARGET_LAYOUT);
  blit(WITH(whole_transfer(staging, image), it.from[0].y = 4, it.from[1] = (VkOffset3D){8, 0, 1}));
  // The last row of the upload comes first, each pixel twice, with red and blue swapped.
  BYTES("62616063 62616063 66656467", frame_pixels(TARGET_LAYOUT));
}

CASE(blit_decodes_srgb, FRAME) {
  const VkImage encoded = new_texture(WITH(image_info(), it.format = VK_FORMAT_R8G8B8A8_SRGB)).handle;
  move(encoded, UNDEFINED, TARGET_LAYOUT);
  clear(encoded, TARGET_LAYOUT, (VkClearColorValue){{0.2f, 0, 1, 1}});
  move(encoded, TARGET_LAYOUT, SOURCE_LAYOUT);
  move(image, UNDEFINED, TARGET_LAYOUT);
  blit(whole_transfer(encoded, image));
  BYTES("ff0033ff", frame_pixels(TARGET_LAYOUT));
}

TWIN_CASES(copy_keeps_the_bits, FRAME) {
  copy(prepare(WITH(image_info(), it.format = VK_FORMAT_R8G8B8A8_UNORM)));
  BYTES("00ff00ff ff0000ff", PIXEL(frame_pixels(TARGET_LAYOUT), 7, 3));
}

TWIN_CASES(resolve_command, FRAME) {
  resolve(prepare(multisampled_info()));
  BYTES("0000ffff", PIXEL(frame_pixels(TARGET_LAYOUT), 15, 7));
}

// The identifiers of a command's rules, each for the source and then for the target.
typedef struct {
  const char *memory[2], *usage[2], *named[2], *current[2], *layers[2], *x[2], *y[2];
} Rules;

static void break_each_rule(void (*record)(Transfer), VkImageCreateInfo source_info, Rules rules) {
  const Transfer good = prepare(source_info);
  ACCEPTED(record(good), run_frame());
  const VkImageCreateInfo infos[] = {source_info, image_info()};
  for (int side = 0; side < 2; side++) {
#define SIDE(name) (*(side ? &it.target##name : &it.source##name))
#define CORNERS (side ? it.to : it.from)
    STOPPED(rules.memory[side], record(WITH(good, SIDE() = new_unbound_image(infos[side]))));
    const VkImage unusable = new_texture(WITH(infos[side], it.usage = USAGE(COLOR_ATTACHMENT))).handle;
    STOPPED(rules.usage[side], record(WITH(good, SIDE() = unusable)));
    STOPPED(rules.named[side], record(WITH(good, SIDE(_layout) = COLOR_LAYOUT)));
    STOPPED(rules.layers[side], record(WITH(good, SIDE(_layers).baseArrayLayer = 1)));
    STOPPED(rules.x[side], record(WITH(good, CORNERS[0].x++, CORNERS[1].x++)));
    STOPPED(rules.y[side], record(WITH(good, CORNERS[0].y++, CORNERS[1].y++)));
    const VkImage moved = new_texture(infos[side]).handle;
    start_over();
    REPORTS(rules.current[side], move(moved, UNDEFINED, GENERAL), record(WITH(good, SIDE() = moved)), run_frame());
  }
}

#define BOTH(command, source, target) {command("src" source), command("dst" target)}

TWIN_CASES(blit_rules, FRAME) {
  break_each_rule(blit, image_info(), (Rules){
    BOTH(BLIT, "Image-00220", "Image-00225"), BOTH(BLIT, "Image-00219", "Image-00224"),
    BOTH(BLIT, "ImageLayout-01398", "ImageLayout-01399"), BOTH(BLIT, "ImageLayout-00221", "ImageLayout-00226"),
    BOTH(BLIT, "Subresource-01707", "Subresource-01708"),
    BOTH(BLIT, "Offset-00243", "Offset-00248"), BOTH(BLIT, "Offset-00244", "Offset-00249"),
  });
  const VkImage multisampled = new_texture(multisampled_info()).handle;
  STOPPED(BLIT("srcImage-00233"), blit(whole_transfer(multisampled, image)));
  STOPPED(BLIT("dstImage-00234"), blit(whole_transfer(image, multisampled)));
}

TWIN_CASES(copy_rules, FRAME) {
  break_each_rule(copy, image_info(), (Rules){
    BOTH(COPY, "Image-07966", "Image-07966"), {COPY("aspect-06662"), COPY("aspect-06663")},
    BOTH(COPY, "ImageLayout-01917", "ImageLayout-01395"), BOTH(COPY, "ImageLayout-00128", "ImageLayout-00133"),
    BOTH(COPY, "Subresource-07968", "Subresource-07968"),
    BOTH(COPY, "Offset-00144", "Offset-00150"), BOTH(COPY, "Offset-00145", "Offset-00151"),
  });
  const VkImage wide = new_texture(WITH(image_info(), it.format = VK_FORMAT_R16G16B16A16_SFLOAT)).handle;
  STOPPED(COPY("srcImage-01548"), copy(whole_transfer(wide, image)));
  STOPPED(COPY("srcImage-00136"), copy(whole_transfer(new_texture(multisampled_info()).handle, image)));
}

TWIN_CASES(resolve_rules, FRAME) {
  break_each_rule(resolve, multisampled_info(), (Rules){
    BOTH(RESOLVE, "Image-00256", "Image-00258"), BOTH(RESOLVE, "Image-06762", "Image-06764"),
    BOTH(RESOLVE, "ImageLayout-01400", "ImageLayout-01401"), BOTH(RESOLVE, "ImageLayout-00260", "ImageLayout-00262"),
    BOTH(RESOLVE, "Subresource-01711", "Subresource-01712"),
    BOTH(RESOLVE, "Offset-00269", "Offset-00274"), BOTH(RESOLVE, "Offset-00270", "Offset-00275"),
  });
  const VkImage other = new_texture(WITH(multisampled_info(), it.format = VK_FORMAT_R8G8B8A8_UNORM)).handle;
  STOPPED(RESOLVE("srcImage-01386"), resolve(whole_transfer(other, image)));
  STOPPED(RESOLVE("srcImage-00257"), resolve(whole_transfer(new_texture(image_info()).handle, image)));
}

TWIN_CASES(transfers_beyond_the_last_slice, RENDERER) {
  const VkImageCreateInfo info = WITH(image_info(), it.imageType = VK_IMAGE_TYPE_3D, it.extent.depth = 2);
  const Transfer good = whole_transfer(new_texture(info).handle, new_texture(info).handle);
  const Transfer from_beyond = WITH(good, it.from[0].z = 2, it.from[1].z = 3), to_beyond = WITH(good, it.to[0].z = 2, it.to[1].z = 3);
  ACCEPTED(blit(WITH(good, it.from[0].z = 1, it.from[1].z = 2)));
  start_over();
  STOPPED(BLIT("srcOffset-00246"), blit(from_beyond));
  STOPPED(BLIT("dstOffset-00251"), blit(to_beyond));
  STOPPED(COPY("srcOffset-00147"), copy(from_beyond));
  STOPPED(COPY("dstOffset-00153"), copy(to_beyond));
}

CASE(second_form_of_buffer_copies, FRAME) {
  uses_2 = true;
  move(image, UNDEFINED, TARGET_LAYOUT);
  upload(new_buffer(buffer_info(256)).handle, image, TARGET_LAYOUT, WITH(corner_region(2, 2), it.bufferOffset = 8, it.imageOffset.x = 3));
  BYTES("10111213 14151617", PIXEL(frame_pixels(TARGET_LAYOUT), 3, 1));
}

static bool is_upload;

static void buffer_copy(VkBuffer buffer, VkImage target, VkImageLayout layout, VkBufferImageCopy region) {
  if (is_upload) upload(buffer, target, layout, region);
  else download(target, layout, buffer, region);
}

#define WAY(up, down) (is_upload ? "VkCopyBufferToImageInfo2-" up : "VkCopyImageToBufferInfo2-" down)

static void break_buffer_copy_rules(void) {
  uses_2 = true;
  const VkBuffer buffer = new_buffer(buffer_info(256)).handle;
  const VkBufferImageCopy good = corner_region(2, 2);
  const VkImageCreateInfo volume = WITH(image_info(), it.imageType = VK_IMAGE_TYPE_3D);
  const VkBuffer unusable = new_buffer(WITH(buffer_info(256), it.usage = VK_BUFFER_USAGE_INDEX_BUFFER_BIT)).handle;
#define BAD_REGION(rules, ...) STOPPED(rules, buffer_copy(buffer, image, GENERAL, WITH(good, __VA_ARGS__)))
  STOPPED(WAY("dstImage-07966", "srcImage-07966"), buffer_copy(buffer, new_unbound_image(image_info()), GENERAL, good));
  STOPPED(WAY("dstImage-00177", "srcImage-00186"), buffer_copy(buffer, new_texture(texture_info(COLOR_FORMAT, USAGE(SAMPLED))).handle, GENERAL, good));
  STOPPED(WAY("srcBuffer-00174", "dstBuffer-00191"), buffer_copy(unusable, image, GENERAL, good));
  STOPPED(WAY("srcBuffer-00176", "dstBuffer-00192"), buffer_copy(new_unbound_buffer(buffer_info(256)), image, GENERAL, good));
  STOPPED(WAY("dstImageLayout-01396", "srcImageLayout-01397"), buffer_copy(buffer, image, COLOR_LAYOUT, good));
  STOPPED(WAY("imageOffset-09104", "imageOffset-09104"), buffer_copy(buffer, new_texture(volume).handle, GENERAL, WITH(good, it.imageOffset.z = 1)));
  BAD_REGION(WAY("imageSubresource-09105", "imageSubresource-09105"), it.imageSubresource.aspectMask = VK_IMAGE_ASPECT_DEPTH_BIT);
  BAD_REGION(WAY("imageSubresource-07968", "imageSubresource-07968"), it.imageSubresource.baseArrayLayer = 1);
  BAD_REGION(WAY("pRegions-06223", "imageOffset-00197"), it.imageOffset.x = WIDTH - 1);
  BAD_REGION(WAY("pRegions-06224", "imageOffset-00198"), it.imageOffset.y = HEIGHT - 1);
  BAD_REGION(WAY("dstImage-07975", "srcImage-07975"), it.bufferOffset = 2);
  BAD_REGION(WAY("pRegions-00171", "pRegions-00183"), it.bufferOffset = 244);
  BAD_REGION("VkBufferImageCopy2-imageExtent-06659", it.imageExtent.width = 0);
  BAD_REGION("VkBufferImageCopy2-imageExtent-06660", it.imageExtent.height = 0);
  BAD_REGION("VkBufferImageCopy2-bufferRowLength-09101", it.bufferRowLength = 1);
  BAD_REGION("VkBufferImageCopy2-bufferImageHeight-09102", it.bufferImageHeight = 1);
  STOPPED("VkBufferImageCopy2-imageExtent-06661", buffer_copy(buffer, new_texture(volume).handle, GENERAL, WITH(good, it.imageExtent.depth = 0)));
  start_over();
  move(image, UNDEFINED, COLOR_LAYOUT);
  REPORTS(WAY("dstImageLayout-00180", "srcImageLayout-00189"), buffer_copy(buffer, image, GENERAL, good), run_frame());
}

CASE(second_form_upload_rules, FRAME) { is_upload = true, break_buffer_copy_rules(); }
CASE(second_form_download_rules, FRAME) { break_buffer_copy_rules(); }

#define BARRIER(end) "VkImageMemoryBarrier2-" end
#define BAD_BARRIER(rules, ...) STOPPED(rules, record_image_barrier(WITH(good, __VA_ARGS__), VK_NULL_HANDLE))

CASE(second_form_image_barrier_rules, FRAME) {
  uses_2 = true;
  const VkImageMemoryBarrier2 good = image_barrier(image, UNDEFINED, GENERAL, EVERYTHING, EVERYTHING);
  const VkImage sampled = new_texture(texture_info(COLOR_FORMAT, USAGE(SAMPLED))).handle;
  const VkImage depth = new_texture(texture_info(DEPTH_FORMAT, USAGE(SAMPLED))).handle;
#define ON_DEPTH(layout) it.image = depth, it.subresourceRange.aspectMask = VK_IMAGE_ASPECT_DEPTH_BIT, it.newLayout = LAYOUT(layout)
  BAD_BARRIER(BARRIER("image-01932"), it.image = new_unbound_image(image_info()));
  BAD_BARRIER(BARRIER("newLayout-01198"), it.newLayout = LAYOUT(PREINITIALIZED));
  BAD_BARRIER(BARRIER("oldLayout-01208"), it.image = sampled, it.newLayout = COLOR_LAYOUT);
  BAD_BARRIER(BARRIER("oldLayout-01209"), ON_DEPTH(DEPTH_STENCIL_ATTACHMENT_OPTIMAL));
  BAD_BARRIER(BARRIER("oldLayout-01210"), ON_DEPTH(DEPTH_STENCIL_READ_ONLY_OPTIMAL));
  BAD_BARRIER(BARRIER("oldLayout-01658"), ON_DEPTH(DEPTH_READ_ONLY_STENCIL_ATTACHMENT_OPTIMAL));
  BAD_BARRIER(BARRIER("oldLayout-01659"), ON_DEPTH(DEPTH_ATTACHMENT_STENCIL_READ_ONLY_OPTIMAL));
  BAD_BARRIER(BARRIER("oldLayout-01211"), it.newLayout = LAYOUT(SHADER_READ_ONLY_OPTIMAL));
  BAD_BARRIER(BARRIER("oldLayout-01212"), it.image = sampled, it.newLayout = SOURCE_LAYOUT);
  BAD_BARRIER(BARRIER("oldLayout-01213"), it.image = sampled, it.newLayout = TARGET_LAYOUT);
  BAD_BARRIER(BARRIER("subresourceRange-01486"), it.subresourceRange.baseMipLevel = 1);
  BAD_BARRIER(BARRIER("subresourceRange-01724"), it.subresourceRange.levelCount = 2);
  BAD_BARRIER(BARRIER("subresourceRange-01488"), it.subresourceRange.baseArrayLayer = 1);
  BAD_BARRIER(BARRIER("subresourceRange-01725"), it.subresourceRange.layerCount = 2);
  BAD_BARRIER(BARRIER("image-09117"), it.srcQueueFamilyIndex = 99, it.dstQueueFamilyIndex = 0);
  BAD_BARRIER(BARRIER("image-09118"), it.srcQueueFamilyIndex = 0, it.dstQueueFamilyIndex = 99);
  BAD_BARRIER(BARRIER("image-09241 ") BARRIER("subresourceRange-09601"), it.subresourceRange.aspectMask = VK_IMAGE_ASPECT_DEPTH_BIT);
}

static void buffer_barrier(VkBuffer buffer, VkDeviceSize offset, VkDeviceSize size) {
  const VkBufferMemoryBarrier2 one = {VK_STRUCTURE_TYPE_BUFFER_MEMORY_BARRIER_2, .buffer = buffer, .offset = offset, .size = size};
  vkCmdPipelineBarrier2(commands, &(VkDependencyInfo){VK_STRUCTURE_TYPE_DEPENDENCY_INFO, .bufferMemoryBarrierCount = 1, .pBufferMemoryBarriers = &one});
}

CASE(second_form_buffer_barrier_rules, RENDERER) {
  const VkBuffer buffer = new_buffer(buffer_info(256)).handle;
  ACCEPTED(buffer_barrier(buffer, 255, 1));
  STOPPED("VkBufferMemoryBarrier2-buffer-01931", buffer_barrier(new_unbound_buffer(buffer_info(256)), 0, 1));
  STOPPED("VkBufferMemoryBarrier2-offset-01187", buffer_barrier(buffer, 256, VK_WHOLE_SIZE));
  STOPPED("VkBufferMemoryBarrier2-size-01188", buffer_barrier(buffer, 0, 0));
  STOPPED("VkBufferMemoryBarrier2-size-01189", buffer_barrier(buffer, 255, 2));
}

static void hand_over_buffer(uint32_t from, uint32_t to) {
  const VkBufferMemoryBarrier2 one = {VK_STRUCTURE_TYPE_BUFFER_MEMORY_BARRIER_2, .srcQueueFamilyIndex = from, .dstQueueFamilyIndex = to,
                                      .buffer = new_buffer(buffer_info(256)).handle, .size = VK_WHOLE_SIZE};
  vkCmdPipelineBarrier2(commands, &(VkDependencyInfo){VK_STRUCTURE_TYPE_DEPENDENCY_INFO, .bufferMemoryBarrierCount = 1, .pBufferMemoryBarriers = &one});
}

CASE(second_form_buffer_owners, RENDERER) {
  STOPPED("VkBufferMemoryBarrier2-buffer-09095", hand_over_buffer(99, 0));
  STOPPED("VkBufferMemoryBarrier2-buffer-09096", hand_over_buffer(0, 99));
}

TWIN_CASES(access_that_its_stage_does_not_make, FRAME) {
  STOPPED(EITHER("vkCmdPipelineBarrier-pImageMemoryBarriers-02819", "VkImageMemoryBarrier2-srcAccessMask-03911"),
          barrier(UNDEFINED, GENERAL, (Scope){STAGE(TRANSFER), ACCESS(COLOR_ATTACHMENT_WRITE)}, EVERYTHING));
  STOPPED(EITHER("vkCmdPipelineBarrier-dstAccessMask-02816", "VkMemoryBarrier2-dstAccessMask-03916"),
          memory_barrier(EVERYTHING, (Scope){STAGE(ALL_COMMANDS), ACCESS(HOST_READ)}));
}

CASE(layouts_under_synchronization2, FRAME) {
  uses_2 = true;
  move(image, UNDEFINED, LAYOUT(ATTACHMENT_OPTIMAL));
  // Equal layouts say nothing, and the general name matches the particular one.
  ACCEPTED(move(image, UNDEFINED, UNDEFINED), move(image, GENERAL, GENERAL), move(image, COLOR_LAYOUT, GENERAL), run_frame());
  REPORTS(LAYOUT_AT_SUBMISSION, move(image, PRESENT_LAYOUT, GENERAL), run_frame());
  REPORTS(BARRIER("oldLayout-01197"), move(image, GENERAL, COLOR_LAYOUT), move(image, GENERAL, PRESENT_LAYOUT), run_frame());
}
