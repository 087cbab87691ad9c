// Images with memory of their own, and their views.
#include "../harness/renderer.h"

#define IMAGE_RULE(end) "VkImageCreateInfo-" end
#define BIND_RULE(first, second) EITHER("vkBindImageMemory-" first, "VkBindImageMemoryInfo-" second)

static void create(VkImageCreateInfo info) {
  VkImage made;
  if (vkCreateImage(device, &info, NULL, &made) == VK_SUCCESS) OWN(IMAGE, made);
}

static void create_view(VkImageViewCreateInfo info) {
  VkImageView made;
  if (vkCreateImageView(device, &info, NULL, &made) == VK_SUCCESS) OWN(IMAGE_VIEW, made);
}

static void bind(VkImage target, VkDeviceMemory memory, VkDeviceSize offset) {
  const VkBindImageMemoryInfo info = {VK_STRUCTURE_TYPE_BIND_IMAGE_MEMORY_INFO, NULL, target, memory, offset};
  if (uses_2) vkBindImageMemory2(device, 1, &info);
  else vkBindImageMemory(device, target, memory, offset);
}

static VkImageCreateInfo linear_info(void) {
  return WITH(texture_info(COLOR_FORMAT, USAGE(TRANSFER_SRC) | USAGE(TRANSFER_DST)), it.tiling = VK_IMAGE_TILING_LINEAR);
}

static VkImageCreateInfo cube_info(uint32_t layers) {
  return WITH(image_info(), it.flags = VK_IMAGE_CREATE_CUBE_COMPATIBLE_BIT, it.extent.width = HEIGHT, it.arrayLayers = layers);
}

CASE(images_of_every_kind, RENDERER) {
  ACCEPTED(new_depth_texture(WIDTH, HEIGHT));
  ACCEPTED(new_texture(texture_info(VK_FORMAT_D32_SFLOAT_S8_UINT, USAGE(DEPTH_STENCIL_ATTACHMENT))));
  ACCEPTED(new_color_texture(WIDTH, HEIGHT, VK_SAMPLE_COUNT_4_BIT));
  ACCEPTED(new_texture(WITH(image_info(), it.mipLevels = 5)));
  ACCEPTED(new_texture(cube_info(6)));
  ACCEPTED(new_texture(WITH(linear_info(), it.initialLayout = LAYOUT(PREINITIALIZED))));
  ACCEPTED(new_texture(WITH(image_info(), it.imageType = VK_IMAGE_TYPE_3D, it.extent.depth = 4)));
  ACCEPTED(new_texture(texture_info(VK_FORMAT_BC1_RGBA_UNORM_BLOCK, USAGE(SAMPLED))));
}

CASE(image_of_a_minimised_window, RENDERER) {
  STOPPED(IMAGE_RULE("extent-00944"), create(WITH(image_info(), it.extent.width = 0)));
  STOPPED(IMAGE_RULE("extent-00945"), create(WITH(image_info(), it.extent.height = 0)));
  STOPPED(IMAGE_RULE("extent-00946"), create(WITH(image_info(), it.imageType = VK_IMAGE_TYPE_3D, it.extent.depth = 0)));
  STOPPED(IMAGE_RULE("mipLevels-00947"), create(WITH(image_info(), it.mipLevels = 0)));
  STOPPED(IMAGE_RULE("arrayLayers-00948"), create(WITH(image_info(), it.arrayLayers = 0)));
}

CASE(image_beyond_the_limits, RENDERER) {
  const VkImageCreateInfo sampled = texture_info(COLOR_FORMAT, USAGE(SAMPLED));
  STOPPED(IMAGE_RULE("extent-02252"), create(WITH(sampled, it.extent.width = 1 << 20)));
  STOPPED(IMAGE_RULE("extent-02253"), create(WITH(sampled, it.extent.height = 1 << 20)));
  STOPPED(IMAGE_RULE("extent-02254"), create(WITH(sampled, it.imageType = VK_IMAGE_TYPE_3D, it.extent.depth = 1 << 20)));
  STOPPED(IMAGE_RULE("mipLevels-00958"), create(WITH(sampled, it.mipLevels = 6)));
  STOPPED(IMAGE_RULE("arrayLayers-02256"), create(WITH(sampled, it.arrayLayers = 1 << 16)));
  STOPPED(IMAGE_RULE("samples-02258"), create(WITH(sampled, it.samples = VK_SAMPLE_COUNT_64_BIT)));
  STOPPED(IMAGE_RULE("initialLayout-00993"), create(WITH(sampled, it.initialLayout = GENERAL)));
  STOPPED(IMAGE_RULE("imageCreateMaxMipLevels-02251"), create(texture_info(DEPTH_FORMAT, USAGE(COLOR_ATTACHMENT))));
}

CASE(image_shared_between_families, RENDERER) {
  const VkImageCreateInfo shared = WITH(image_info(), it.sharingMode = VK_SHARING_MODE_CONCURRENT, it.queueFamilyIndexCount = 2);
  const uint32_t twice[] = {0, 0};
  STOPPED(IMAGE_RULE("sharingMode-00941"), create(shared));
  STOPPED(IMAGE_RULE("sharingMode-00942"), create(WITH(shared, it.pQueueFamilyIndices = twice, it.queueFamilyIndexCount = 1)));
  STOPPED(IMAGE_RULE("sharingMode-01420"), create(WITH(shared, it.pQueueFamilyIndices = twice)));
}

CASE(image_requirements_agree, RENDERER) {
  const VkImageCreateInfo info = WITH(image_info(), it.mipLevels = 3, it.arrayLayers = 2);
  const VkImage made = new_unbound_image(info);
  VkMemoryRequirements first;
  VkMemoryDedicatedRequirements dedicated = {VK_STRUCTURE_TYPE_MEMORY_DEDICATED_REQUIREMENTS, NULL, 7, 7};
  VkMemoryRequirements2 second = {VK_STRUCTURE_TYPE_MEMORY_REQUIREMENTS_2, &dedicated}, early = {second.sType};
  vkGetImageMemoryRequirements(device, made, &first);
  vkGetImageMemoryRequirements2(device, &(VkImageMemoryRequirementsInfo2){VK_STRUCTURE_TYPE_IMAGE_MEMORY_REQUIREMENTS_INFO_2, NULL, made}, &second);
  vkGetDeviceImageMemoryRequirements(device, &(VkDeviceImageMemoryRequirements){VK_STRUCTURE_TYPE_DEVICE_IMAGE_MEMORY_REQUIREMENTS, NULL, &info}, &early);
  HOLDS(first.size >= 2 * 4 * (16 * 8 + 8 * 4 + 4 * 2) && first.memoryTypeBits && !dedicated.requiresDedicatedAllocation);
  HOLDS(second.memoryRequirements.size == first.size && early.memoryRequirements.size == first.size);
}

TWIN_CASES(image_in_the_memory_of_a_smaller_one, RENDERER) {
  const VkImageCreateInfo larger = WITH(image_info(), it.extent.width *= 16);
  const VkDeviceMemory small = new_image_memory(new_unbound_image(image_info()), 0);
  const VkDeviceMemory large = new_image_memory(new_unbound_image(larger), 0);
  const VkImage bound = new_unbound_image(larger);
  ACCEPTED(bind(bound, large, 0));
  STOPPED(BIND_RULE("image-07460", "image-07460"), bind(bound, large, 0));
  STOPPED(BIND_RULE("None-10737", "pNext-01617"), bind(new_unbound_image(larger), small, 0));
  STOPPED(BIND_RULE("None-10735", "pNext-01616"), bind(new_unbound_image(image_info()), large, 1));
  STOPPED(BIND_RULE("memoryOffset-01046", "memoryOffset-01046"), bind(new_unbound_image(image_info()), small, 1 << 20));
}

CASE(image_bound_to_no_memory, RENDERER) {
  uses_2 = true;
  STOPPED("VkBindImageMemoryInfo-pNext-01632", bind(new_unbound_image(image_info()), VK_NULL_HANDLE, 0));
}

CASE(view_of_an_unbound_image, RENDERER) {
  STOPPED("VkImageViewCreateInfo-image-01020", create_view(whole_view_info(new_unbound_image(image_info()), COLOR_FORMAT)));
}

CASE(views_of_cubes, RENDERER) {
  const VkImageViewCreateInfo cube = WITH(whole_view_info(new_texture(cube_info(7)).handle, COLOR_FORMAT), it.viewType = VK_IMAGE_VIEW_TYPE_CUBE);
  const VkImageViewCreateInfo array = WITH(cube, it.viewType = VK_IMAGE_VIEW_TYPE_CUBE_ARRAY);
  ACCEPTED(create_view(WITH(cube, it.subresourceRange.layerCount = 6)), create_view(WITH(array, it.subresourceRange.layerCount = 6)));
  STOPPED("VkImageViewCreateInfo-viewType-02960", create_view(cube));
  STOPPED("VkImageViewCreateInfo-viewType-02961", create_view(array));
  STOPPED("VkImageViewCreateInfo-viewType-02962", create_view(WITH(cube, it.subresourceRange.layerCount = VK_REMAINING_ARRAY_LAYERS)));
  STOPPED("VkImageViewCreateInfo-viewType-02963", create_view(WITH(array, it.subresourceRange.layerCount = VK_REMAINING_ARRAY_LAYERS)));
}

CASE(views_of_a_row_with_layers, RENDERER) {
  const VkImageCreateInfo rows = WITH(texture_info(COLOR_FORMAT, USAGE(SAMPLED)), it.imageType = VK_IMAGE_TYPE_1D, it.extent.height = 1, it.arrayLayers = 2);
  const VkImageViewCreateInfo row = WITH(whole_view_info(new_texture(rows).handle, COLOR_FORMAT), it.viewType = VK_IMAGE_VIEW_TYPE_1D);
  ACCEPTED(create_view(row), create_view(WITH(row, it.viewType = VK_IMAGE_VIEW_TYPE_1D_ARRAY, it.subresourceRange.layerCount = 2)));
  STOPPED("VkImageViewCreateInfo-imageViewType-04973", create_view(WITH(row, it.subresourceRange.layerCount = 2)));
  STOPPED("VkImageViewCreateInfo-imageViewType-04974", create_view(WITH(row, it.subresourceRange.layerCount = VK_REMAINING_ARRAY_LAYERS)));
}

CASE(subresource_that_does_not_exist, RENDERER) {
  const VkImage linear = new_texture(linear_info()).handle;
  const VkImageSubresource first = {VK_IMAGE_ASPECT_COLOR_BIT};
  VkSubresourceLayout layout;
  STOPPED("vkGetImageSubresourceLayout-mipLevel-01716", vkGetImageSubresourceLayout(device, linear, &(VkImageSubresource){first.aspectMask, 1}, &layout));
  STOPPED("vkGetImageSubresourceLayout-arrayLayer-01717", vkGetImageSubresourceLayout(device, linear, &(VkImageSubresource){first.aspectMask, 0, 1}, &layout));
  STOPPED("vkGetImageSubresourceLayout-image-07790", vkGetImageSubresourceLayout(device, new_texture(image_info()).handle, &first, &layout));
}

CASE(screenshot_through_a_linear_image, FRAME) {
  const Texture shot = new_texture(linear_info());
  move(image, UNDEFINED, TARGET_LAYOUT);
  clear(image, TARGET_LAYOUT, green);
  move(image, TARGET_LAYOUT, SOURCE_LAYOUT);
  move(shot.handle, UNDEFINED, TARGET_LAYOUT);
  copy(whole_transfer(image, shot.handle));
  move(shot.handle, TARGET_LAYOUT, GENERAL);
  ACCEPTED(run_frame());
  VkSubresourceLayout layout;
  uint8_t *bytes;
  vkGetImageSubresourceLayout(device, shot.handle, &(VkImageSubresource){VK_IMAGE_ASPECT_COLOR_BIT}, &layout);
  MUST(vkMapMemory(device, shot.memory, 0, VK_WHOLE_SIZE, 0, (void **)&bytes));
  BYTES("00ff00ff", bytes + layout.offset + (HEIGHT - 1) * layout.rowPitch + (WIDTH - 1) * 4);
}

// Each level is blitted from the one before, and so has a layout of its own.
TWIN_CASES(mipmaps_by_blits, RENDERER) {
  const VkImage texture = new_texture(WITH(image_info(), it.mipLevels = 3)).handle;
  move(texture, UNDEFINED, TARGET_LAYOUT);
  Transfer step = whole_transfer(texture, texture);
  for (uint32_t level = 0; level < 2; level++) {
    const VkImageMemoryBarrier2 change = image_barrier(texture, TARGET_LAYOUT, SOURCE_LAYOUT, TRANSFER_WRITES, TRANSFER_READS);
    record_image_barrier(WITH(change, it.subresourceRange.baseMipLevel = level, it.subresourceRange.levelCount = 1), VK_NULL_HANDLE);
    step.source_layers.mipLevel = level;
    step.target_layers.mipLevel = level + 1;
    step.from[1] = step.to[1];
    step.to[1] = (VkOffset3D){step.from[1].x / 2, step.from[1].y / 2, 1};
    blit(step);
  }
  ACCEPTED(run_frame());
  REPORTS(LAYOUT_AT_SUBMISSION, move(texture, SOURCE_LAYOUT, GENERAL), run_frame());
}

CASE(upload_of_compressed_blocks, RENDERER) {
  const VkImage texture = new_texture(texture_info(VK_FORMAT_BC1_RGBA_UNORM_BLOCK, USAGE(TRANSFER_DST))).handle;
  move(texture, UNDEFINED, TARGET_LAYOUT);
  // Four by two blocks of eight bytes.
  STOPPED("vkCmdCopyBufferToImage-pRegions-00171", upload(new_buffer(buffer_info(63)).handle, texture, TARGET_LAYOUT, corner_region(WIDTH, HEIGHT)));
  ACCEPTED(upload(new_buffer(buffer_info(64)).handle, texture, TARGET_LAYOUT, corner_region(WIDTH, HEIGHT)), run_frame());
}

#define DEPTH_CLEAR(end) "vkCmdClearDepthStencilImage-" end

static void clear_depth(VkImage target, VkImageLayout layout, VkImageSubresourceRange range) {
  vkCmdClearDepthStencilImage(commands, target, layout, &(VkClearDepthStencilValue){1}, 1, &range);
}

CASE(depth_clears, RENDERER) {
  const VkImage depth = new_depth_texture(WIDTH, HEIGHT).handle;
  const VkImageSubresourceRange range = WITH(whole_image, it.aspectMask = VK_IMAGE_ASPECT_DEPTH_BIT);
  const VkImageCreateInfo attachment = texture_info(DEPTH_FORMAT, USAGE(DEPTH_STENCIL_ATTACHMENT));
  ACCEPTED(move_depth(depth, UNDEFINED, TARGET_LAYOUT), clear_depth(depth, TARGET_LAYOUT, range), run_frame());
  REPORTS(DEPTH_CLEAR("imageLayout-00011"), move_depth(depth, UNDEFINED, GENERAL), clear_depth(depth, TARGET_LAYOUT, range), run_frame());
  STOPPED(DEPTH_CLEAR("imageLayout-00012"), clear_depth(depth, DEPTH_LAYOUT, range));
  STOPPED(DEPTH_CLEAR("image-00010"), clear_depth(new_unbound_image(WITH(attachment, it.usage |= USAGE(TRANSFER_DST))), GENERAL, range));
  STOPPED("vkCmdClearColorImage-image-00007", clear(depth, GENERAL, red));
  STOPPED(DEPTH_CLEAR("baseMipLevel-01474 ") DEPTH_CLEAR("pRanges-01694"), clear_depth(depth, GENERAL, WITH(range, it.baseMipLevel = 1)));
  STOPPED(DEPTH_CLEAR("baseArrayLayer-01476 ") DEPTH_CLEAR("pRanges-01695"), clear_depth(depth, GENERAL, WITH(range, it.baseArrayLayer = 1)));
  STOPPED(DEPTH_CLEAR("pRanges-02660"), clear_depth(new_texture(attachment).handle, GENERAL, range));
}

CASE(depth_clear_of_a_color_image, RENDERER) {
  const VkImageSubresourceRange range = WITH(whole_image, it.aspectMask = VK_IMAGE_ASPECT_DEPTH_BIT);
  STOPPED(DEPTH_CLEAR("image-00014"), clear_depth(new_texture(image_info()).handle, GENERAL, range));
}
