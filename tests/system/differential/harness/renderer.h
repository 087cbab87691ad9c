// What the cases on images, passes and hazards start from, and the commands that they record.
//
// RENDERER: Vulkan 1.3 with dynamic rendering, synchronization2, imageless framebuffers and timeline semaphores, a
//           16x8 swapchain, and a command buffer that has begun.
// FRAME:    an image is acquired with the semaphore `acquired`, for which nothing has waited yet.
//
// Both sides carry on after a report here. The layer finds a wrong layout or a hazard while recording where it can, and
// the core at submission, so one step spans the recording and the submission.
#pragma once
#include "fixture.h"

#define WIDTH 16
#define HEIGHT 8
#define COLOR_FORMAT VK_FORMAT_B8G8R8A8_UNORM
#define DEPTH_FORMAT VK_FORMAT_D32_SFLOAT

#define LAYOUT(name) VK_IMAGE_LAYOUT_##name
#define STAGE(name) VK_PIPELINE_STAGE_2_##name##_BIT
#define ACCESS(name) VK_ACCESS_2_##name##_BIT
#define USAGE(name) VK_IMAGE_USAGE_##name##_BIT
#define COLOR_STAGE STAGE(COLOR_ATTACHMENT_OUTPUT)
#define UNDEFINED LAYOUT(UNDEFINED)
#define GENERAL LAYOUT(GENERAL)
#define COLOR_LAYOUT LAYOUT(COLOR_ATTACHMENT_OPTIMAL)
#define DEPTH_LAYOUT LAYOUT(DEPTH_STENCIL_ATTACHMENT_OPTIMAL)
#define SOURCE_LAYOUT LAYOUT(TRANSFER_SRC_OPTIMAL)
#define TARGET_LAYOUT LAYOUT(TRANSFER_DST_OPTIMAL)
#define PRESENT_LAYOUT LAYOUT(PRESENT_SRC_KHR)

#define WRITE_AFTER_READ "HAZARD-WRITE-AFTER-READ"
#define WRITE_AFTER_WRITE "HAZARD-WRITE-AFTER-WRITE"
#define READ_AFTER_WRITE "HAZARD-READ-AFTER-WRITE"
#define PRESENT_AFTER_WRITE "HAZARD-PRESENT-AFTER-WRITE"
// The layer's rule for any wrong layout that shows only at submission.
#define LAYOUT_AT_SUBMISSION "vkCmdDraw-None-09600"

// Defines a case twice. In the one whose name ends in _2, the helpers use the commands whose names end in 2.
#define TWIN_CASES(name, fixture) \
  static void twin_##name(void); \
  CASE(name, fixture) { twin_##name(); } \
  CASE(name##_2, fixture) { uses_2 = true, twin_##name(); } \
  static void twin_##name(void)
// A step that a driver might not survive, so the layer is asked to skip the calls that it reports.
#define STOPPED(rules, ...) (carries_on = false, REPORTS(rules, __VA_ARGS__), carries_on = true)
// A copy of the struct `value` with some members changed: WITH(info, it.width = 0).
#define WITH(value, ...) ({ __auto_type it = value; __VA_ARGS__; it; })
// The identifier of a rule that the first form of a command has under `first`, and the second under `second`.
#define RULE(first, second, end) EITHER(first "-" end, second "-" end)
#define EITHER(first, second) (uses_2 ? (second) : (first))
extern bool uses_2;

extern VkImageView views[MAX_IMAGES];
// That of `image`.
extern VkImageView view;
extern VkSemaphore acquired;

void open_renderer(void);
void open_renderer_with(uint32_t version, uint32_t family_count, const VkDeviceQueueCreateInfo *families);
// Replaces the swapchain and its views, and destroys nothing.
void replace_swapchain(VkSwapchainCreateInfoKHR info);
void start_frame(void);
// Begins another command buffer, as is needed after a command that only one side carried out.
void start_over(void);
// Submits `commands` and begins another. Either semaphore may be null; only vkQueueSubmit2 has a `signal_stage`.
void submit(VkSemaphore wait, VkPipelineStageFlags2 wait_stage, VkSemaphore signal, VkPipelineStageFlags2 signal_stage);
// Submits `commands` after the acquire, and waits for the queue.
void run_frame(void);
// Submits `commands`, which wait for the acquire at `wait_stage`, and presents after them.
void finish_frame(VkPipelineStageFlags2 wait_stage);

// Ordinary images. The create-info is of the swapchain's size.
typedef struct {
  VkImage handle;
  VkImageView view;
  VkDeviceMemory memory;
} Texture;
VkImageCreateInfo texture_info(VkFormat format, VkImageUsageFlags usage);
VkImage new_unbound_image(VkImageCreateInfo info);
VkDeviceMemory new_image_memory(VkImage target, VkMemoryPropertyFlags wanted);
// It has a view if its usage allows one.
Texture new_texture(VkImageCreateInfo info);
// For attachments and transfers.
Texture new_color_texture(uint32_t width, uint32_t height, VkSampleCountFlagBits samples);
Texture new_depth_texture(uint32_t width, uint32_t height);
VkImageViewCreateInfo whole_view_info(VkImage target, VkFormat format);
VkImageView new_view(VkImageViewCreateInfo info);

// One side of a dependency.
typedef struct {
  VkPipelineStageFlags2 stages;
  VkAccessFlags2 access;
} Scope;
#define AT(stages) ((Scope){stages, 0})
#define NO_SCOPE AT(EITHER(STAGE(TOP_OF_PIPE), 0))
#define COLOR_WRITES ((Scope){COLOR_STAGE, ACCESS(COLOR_ATTACHMENT_WRITE)})
#define TRANSFER_WRITES ((Scope){STAGE(TRANSFER), ACCESS(TRANSFER_WRITE)})
#define TRANSFER_READS ((Scope){STAGE(TRANSFER), ACCESS(TRANSFER_READ)})
#define EVERYTHING ((Scope){STAGE(ALL_COMMANDS), ACCESS(MEMORY_READ) | ACCESS(MEMORY_WRITE)})

VkImageMemoryBarrier2 image_barrier(VkImage target, VkImageLayout from, VkImageLayout to, Scope source, Scope destination);
// With an event, this waits for it.
void record_image_barrier(VkImageMemoryBarrier2 barrier, VkEvent event);
// A barrier on `image`.
void barrier(VkImageLayout from, VkImageLayout to, Scope source, Scope destination);
void memory_barrier(Scope source, Scope destination);
// A transition that waits for everything.
void move(VkImage target, VkImageLayout from, VkImageLayout to);
void move_depth(VkImage target, VkImageLayout from, VkImageLayout to);
VkEvent new_event(void);
void set_event(VkEvent event, VkImageMemoryBarrier2 barrier);

extern const VkClearColorValue red, green;
extern const VkRect2D whole_area;
void clear(VkImage target, VkImageLayout layout, VkClearColorValue color);
void upload(VkBuffer source, VkImage target, VkImageLayout layout, VkBufferImageCopy region);
void download(VkImage source, VkImageLayout layout, VkBuffer target, VkBufferImageCopy region);

// One region of a blit, a copy or a resolve. The last two take their size from `from`.
typedef struct {
  VkImage source, target;
  VkImageLayout source_layout, target_layout;
  VkImageSubresourceLayers source_layers, target_layers;
  VkOffset3D from[2], to[2];
} Transfer;
Transfer whole_transfer(VkImage source, VkImage target);
void blit(Transfer transfer);
void copy(Transfer transfer);
void resolve(Transfer transfer);
// Runs the frame, and returns all the pixels of `image`, which it must leave in `layout`.
const uint8_t *frame_pixels(VkImageLayout layout);
#define PIXEL(pixels, x, y) ((pixels) + 4 * ((y) * WIDTH + (x)))

// A render pass, in a form from which both versions can be made. A reference in the undefined layout is absent.
typedef struct {
  VkAttachmentReference color, resolve, depth, input;
} Subpass;
typedef struct {
  uint32_t attachment_count, subpass_count, dependency_count;
  VkAttachmentDescription attachments[3];
  Subpass subpasses[2];
  VkSubpassDependency dependencies[4];
} Pass;
// Clears one attachment and leaves it ready to present, with the dependency that an acquire at COLOR_STAGE needs.
Pass color_pass(void);
// Adds a depth attachment that is cleared.
Pass with_depth(Pass pass);
VkSubpassDependency dependency(uint32_t from, uint32_t to, Scope source, Scope destination);
VkResult create_pass(Pass pass, VkRenderPass *made);
VkRenderPass new_pass(Pass pass);
VkFramebufferCreateInfo framebuffer_info(VkRenderPass pass, uint32_t count, const VkImageView *attachments);
VkFramebuffer new_framebuffer(VkFramebufferCreateInfo info);
// The whole area, cleared to red.
VkRenderPassBeginInfo pass_begin_info(VkRenderPass pass, VkFramebuffer framebuffer);
void begin_pass(VkRenderPassBeginInfo info, VkSubpassContents contents);
void next_subpass(void);
void end_pass(void);
void run_pass(VkRenderPassBeginInfo info);
// Makes the pass and a framebuffer of `view` and then `second`, and records every subpass.
void draw(Pass pass, VkImageView second);

// Dynamic rendering. The attachment is cleared to red.
VkRenderingAttachmentInfo attachment_info(VkImageView target);
VkRenderingInfo rendering_info(const VkRenderingAttachmentInfo *color);
void render(VkRenderingInfo info);
// Clears a part of the first colour attachment.
void clear_part(VkRect2D part, VkClearColorValue color);
