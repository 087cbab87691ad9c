// Cases that run on the core alone. SwiftShader has one queue and no Vulkan 1.4, and for a mip level that does not
// exist the layer adds reports on the region, which it measures against nothing.
#include "../harness/renderer.h"

static VkQueue queues[2];
static VkCommandPool pools[2];

// Queue 0 is of the graphics family, and queue 1 of the compute family.
static void use_queue(int index) {
  queue = queues[index];
  pool = pools[index];
  start_over();
}

static void open_two_queues(VkSharingMode sharing) {
  const VkDeviceQueueCreateInfo families[] = {queue_info(), WITH(queue_info(), it.queueFamilyIndex = 1)};
  open_renderer_with(VK_MAKE_API_VERSION(0, 1, 4, 0), LENGTH(families), families);
  for (uint32_t i = 0; i < 2; i++) {
    vkGetDeviceQueue(device, i, 0, &queues[i]);
    MUST(vkCreateCommandPool(device, &(VkCommandPoolCreateInfo){pool_info.sType, .queueFamilyIndex = i}, NULL, &pools[i]));
    OWN(COMMAND_POOL, pools[i]);
  }
  const uint32_t both[] = {0, 1};
  replace_swapchain(WITH(swapchain_info(), it.imageSharingMode = sharing, it.queueFamilyIndexCount = 2, it.pQueueFamilyIndices = both));
  start_frame();
}

static void read_image(void) { download(image, GENERAL, new_buffer(buffer_info(256)).handle, corner_region(2, 2)); }
static void write_image(void) { clear(image, GENERAL, red); }

// With a `wait_stage`, a semaphore joins the two queues.
static void on_each_queue(void (*first)(void), void (*second)(void), VkPipelineStageFlags2 wait_stage) {
  const VkSemaphore link = wait_stage ? new_semaphore() : VK_NULL_HANDLE;
  use_queue(0), first(), submit(0, 0, link, STAGE(ALL_COMMANDS));
  use_queue(1), second(), submit(link, wait_stage, 0, 0);
  vkDeviceWaitIdle(device);
}

CASE(two_queues_race, NOTHING) {
  open_two_queues(VK_SHARING_MODE_CONCURRENT);
  ACCEPTED(move(image, UNDEFINED, GENERAL), run_frame());
  ACCEPTED(on_each_queue(write_image, write_image, STAGE(TRANSFER)), on_each_queue(read_image, read_image, 0));
  REPORTS(WRITE_AFTER_WRITE, on_each_queue(write_image, write_image, STAGE(COMPUTE_SHADER)));
  REPORTS("HAZARD-WRITE-RACING-WRITE", on_each_queue(write_image, write_image, 0));
  REPORTS("HAZARD-READ-RACING-WRITE", on_each_queue(write_image, read_image, 0));
  REPORTS("HAZARD-WRITE-RACING-READ", on_each_queue(read_image, write_image, 0));
}

static void hand_over(uint32_t from, uint32_t to) {
  const VkImageMemoryBarrier2 change = image_barrier(image, GENERAL, PRESENT_LAYOUT, TRANSFER_WRITES, AT(STAGE(BOTTOM_OF_PIPE)));
  record_image_barrier(WITH(change, it.srcQueueFamilyIndex = from, it.dstQueueFamilyIndex = to), VK_NULL_HANDLE);
}

// Draws on queue 1, and presents on queue 0.
static void draw_elsewhere(bool releases, bool acquires) {
  const VkSemaphore drawn = new_semaphore();
  use_queue(1), move(image, UNDEFINED, GENERAL), write_image();
  if (releases) hand_over(1, 0);
  else if (!acquires) move(image, GENERAL, PRESENT_LAYOUT);
  submit(acquired, STAGE(ALL_COMMANDS), drawn, STAGE(ALL_COMMANDS));
  use_queue(0);
  if (acquires) hand_over(1, 0);
  acquired = drawn;
  finish_frame(STAGE(TRANSFER));
  start_frame();
}

TWIN_CASES(ownership_transfers, NOTHING) {
  open_two_queues(VK_SHARING_MODE_EXCLUSIVE);
  VkDebugUtilsMessengerEXT warnings;
  const VkDebugUtilsMessengerCreateInfoEXT info = WITH(messenger_info, it.messageSeverity = VK_DEBUG_UTILS_MESSAGE_SEVERITY_WARNING_BIT_EXT);
  MUST(INSTANCE_COMMAND(vkCreateDebugUtilsMessengerEXT)(instance, &info, NULL, &warnings));
  OWN(DEBUG_UTILS_MESSENGER_EXT, warnings);
  ACCEPTED(draw_elsewhere(true, true));
  REPORTS(EITHER("vkQueueSubmit-pSubmits-02207", "vkQueueSubmit2-commandBuffer-03879"), draw_elsewhere(false, true));
  REPORTS(UNNUMBERED, draw_elsewhere(false, false));
  REPORTS(EITHER("vkCmdPipelineBarrier-srcQueueFamilyIndex-10388", "vkCmdPipelineBarrier2-srcQueueFamilyIndex-10387"), hand_over(1, 2));
}

static VkSemaphore new_timeline(void) {
  const VkSemaphoreTypeCreateInfo type = {VK_STRUCTURE_TYPE_SEMAPHORE_TYPE_CREATE_INFO, NULL, VK_SEMAPHORE_TYPE_TIMELINE};
  VkSemaphore made;
  MUST(vkCreateSemaphore(device, &(VkSemaphoreCreateInfo){semaphore_info.sType, &type}, NULL, &made));
  OWN(SEMAPHORE, made);
  return made;
}

// Whichever of the two is a timeline has the value 1.
static void submit_with_value(VkSemaphore wait, VkSemaphore signal) {
  const VkTimelineSemaphoreSubmitInfo values = {VK_STRUCTURE_TYPE_TIMELINE_SEMAPHORE_SUBMIT_INFO, NULL, 1, &(uint64_t){1}, 1, &(uint64_t){1}};
  const VkPipelineStageFlags stage = VK_PIPELINE_STAGE_ALL_COMMANDS_BIT;
  vkEndCommandBuffer(commands);
  vkQueueSubmit(queue, 1, &(VkSubmitInfo){VK_STRUCTURE_TYPE_SUBMIT_INFO, &values, 1, &wait, &stage, 1, &commands, 1, &signal}, VK_NULL_HANDLE);
}

CASE(timeline_orders_two_queues, NOTHING) {
  open_two_queues(VK_SHARING_MODE_CONCURRENT);
  const VkSemaphore drawn = new_timeline(), finished = new_semaphore();
  ACCEPTED(use_queue(1), move(image, UNDEFINED, GENERAL), write_image(), submit_with_value(acquired, drawn));
  ACCEPTED(use_queue(0), move(image, GENERAL, PRESENT_LAYOUT), submit_with_value(drawn, finished), present(finished));
}

// The second half of the frame is submitted first, so the order of submission is not that of the layouts.
CASE(wait_before_signal_on_two_queues, NOTHING) {
  open_two_queues(VK_SHARING_MODE_CONCURRENT);
  const VkSemaphore drawn = new_timeline(), finished = new_semaphore();
  ACCEPTED(use_queue(0), move(image, GENERAL, PRESENT_LAYOUT), submit_with_value(drawn, finished));
  ACCEPTED(use_queue(1), move(image, UNDEFINED, GENERAL), write_image(), submit_with_value(acquired, drawn));
  ACCEPTED(use_queue(0), present(finished));
}

TWIN_CASES(transfers_of_levels_and_slices_that_do_not_exist, FRAME) {
  const Transfer plain = whole_transfer(new_texture(image_info()).handle, image);
  const Transfer multisampled = whole_transfer(new_color_texture(WIDTH, HEIGHT, 4).handle, image);
  const VkBuffer buffer = new_buffer(buffer_info(256)).handle;
  const VkBufferImageCopy region = WITH(corner_region(1, 1), it.imageSubresource.mipLevel = 1);
  REPORTS(RULE("vkCmdBlitImage", "VkBlitImageInfo2", "srcSubresource-01705"), blit(WITH(plain, it.source_layers.mipLevel = 1)));
  REPORTS(RULE("vkCmdBlitImage", "VkBlitImageInfo2", "dstSubresource-01706"), blit(WITH(plain, it.target_layers.mipLevel = 1)));
  REPORTS(RULE("vkCmdCopyImage", "VkCopyImageInfo2", "srcSubresource-07967"), copy(WITH(plain, it.source_layers.mipLevel = 1)));
  REPORTS(RULE("vkCmdCopyImage", "VkCopyImageInfo2", "dstSubresource-07967"), copy(WITH(plain, it.target_layers.mipLevel = 1)));
#define BAD_RESOLVE(end, ...) REPORTS(RULE("vkCmdResolveImage", "VkResolveImageInfo2", end), resolve(WITH(multisampled, __VA_ARGS__)))
  BAD_RESOLVE("srcSubresource-01709", it.source_layers.mipLevel = 1);
  BAD_RESOLVE("dstSubresource-01710", it.target_layers.mipLevel = 1);
  BAD_RESOLVE("srcOffset-00272", it.from[0].z++, it.from[1].z++);
  BAD_RESOLVE("dstOffset-00277", it.to[0].z++);
  REPORTS(RULE("vkCmdCopyBufferToImage", "VkCopyBufferToImageInfo2", "imageSubresource-07967"), upload(buffer, image, GENERAL, region));
  REPORTS(RULE("vkCmdCopyImageToBuffer", "VkCopyImageToBufferInfo2", "imageSubresource-07967"), download(image, GENERAL, buffer, region));
}

CASE(protected_image_in_unprotected_memory, RENDERER) {
  const VkDeviceMemory memory = new_memory(1 << 16);
  const VkImageCreateInfo info = WITH(image_info(), it.flags = VK_IMAGE_CREATE_PROTECTED_BIT);
  const VkBindImageMemoryInfo binding = {VK_STRUCTURE_TYPE_BIND_IMAGE_MEMORY_INFO, NULL, new_unbound_image(info), memory};
  REPORTS("vkBindImageMemory-memory-01047", vkBindImageMemory(device, new_unbound_image(info), memory, 0));
  REPORTS("VkBindImageMemoryInfo-pNext-01615", vkBindImageMemory2(device, 1, &binding));
}

// Debian's headers predate Vulkan 1.4, and have two of its three structs under the names of an extension.
typedef struct {
  VkStructureType sType;
  const void *pNext;
  const VkImageCreateInfo *pCreateInfo;
  const VkImageSubresource2EXT *pSubresource;
} DeviceImageSubresourceInfo;
enum { DEVICE_IMAGE_SUBRESOURCE_INFO = 1000470004 };

static VkSubresourceLayout layout_of(VkImage made, const VkImageCreateInfo *info, uint32_t level, uint32_t layer) {
  const VkImageSubresource2EXT part = {VK_STRUCTURE_TYPE_IMAGE_SUBRESOURCE_2_EXT, NULL, {VK_IMAGE_ASPECT_COLOR_BIT, level, layer}};
  const DeviceImageSubresourceInfo early = {(VkStructureType)DEVICE_IMAGE_SUBRESOURCE_INFO, NULL, info, &part};
  VkSubresourceLayout2EXT out = {VK_STRUCTURE_TYPE_SUBRESOURCE_LAYOUT_2_EXT};
  if (made) ((PFN_vkGetImageSubresourceLayout2EXT)vkGetDeviceProcAddr(device, "vkGetImageSubresourceLayout2"))(device, made, &part, &out);
  else ((void (*)(VkDevice, const void *, void *))vkGetDeviceProcAddr(device, "vkGetDeviceImageSubresourceLayout"))(device, &early, &out);
  return out.subresourceLayout;
}

CASE(subresource_layouts_of_vulkan_1_4, NOTHING) {
  open_two_queues(VK_SHARING_MODE_EXCLUSIVE);
  const VkImageCreateInfo info = WITH(image_info(), it.mipLevels = 2, it.arrayLayers = 2);
  const VkImage made = new_unbound_image(info);
  HOLDS(layout_of(made, NULL, 1, 1).offset == 4 * (2 * 16 * 8 + 8 * 4) && layout_of(VK_NULL_HANDLE, &info, 1, 1).rowPitch == 4 * 8);
  REPORTS("vkGetImageSubresourceLayout2-arrayLayer-01717 vkGetImageSubresourceLayout2-mipLevel-01716", layout_of(made, NULL, 2, 2));
  REPORTS("VkDeviceImageSubresourceInfo-arrayLayer-01717 VkDeviceImageSubresourceInfo-mipLevel-01716", layout_of(VK_NULL_HANDLE, &info, 2, 2));
}
