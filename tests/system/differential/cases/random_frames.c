// Random frames, for which the layer is the only judge. Each is right but for the masks that chance spoils.
// The environment gives the seed of the first in FIRST_FRAME, and their number in RANDOM_FRAMES.
#include <stdio.h>
#include <stdlib.h>

#include "../harness/renderer.h"

static uint32_t state;

static uint32_t below(uint32_t count) {
  state = state * 1664525 + 1013904223;
  return (state >> 12) % count;
}

#define PICK(...) ({ const uint64_t choices[] = {__VA_ARGS__}; choices[below(LENGTH(choices))]; })

// A stage that the commands in use can name, with an access that it can make or with none.
static Scope any_scope(void) {
  const VkPipelineStageFlags2 transfer = uses_2 ? PICK(STAGE(COPY), STAGE(BLIT), STAGE(CLEAR), STAGE(TRANSFER)) : STAGE(TRANSFER);
  const VkPipelineStageFlags2 stage = PICK(STAGE(TOP_OF_PIPE), STAGE(BOTTOM_OF_PIPE), STAGE(FRAGMENT_SHADER), STAGE(COMPUTE_SHADER),
    STAGE(ALL_GRAPHICS), STAGE(ALL_COMMANDS), COLOR_STAGE, COLOR_STAGE, transfer, transfer, NO_SCOPE.stages);
  if (stage == COLOR_STAGE) return (Scope){stage, PICK(0, ACCESS(COLOR_ATTACHMENT_READ), ACCESS(COLOR_ATTACHMENT_WRITE))};
  if (stage == transfer) return (Scope){stage, PICK(0, stage == STAGE(CLEAR) ? 0 : ACCESS(TRANSFER_READ), ACCESS(TRANSFER_WRITE))};
  return (Scope){stage, PICK(0, ACCESS(MEMORY_READ), ACCESS(MEMORY_WRITE), EVERYTHING.access)};
}

static Scope spoiled(Scope right) { return below(7) ? right : any_scope(); }

// A render pass can name only the graphics stages, and only with the first kind of mask.
static Scope spoiled_in_pass(Scope right) {
  const Scope scope = spoiled(right);
  return scope.stages && !(scope.stages & ~(COLOR_STAGE | STAGE(FRAGMENT_SHADER) | STAGE(TOP_OF_PIPE) | STAGE(BOTTOM_OF_PIPE))) ? scope : right;
}

// What the frame has come to: the image's layout, its last access, and what the next submission waits for.
static VkImageLayout layout;
static Scope last;
static VkPipelineStageFlags2 wait_stage;
static VkImage scene;

// Leads to the next access, with a barrier of some kind or now and then with none.
static void lead_to(VkImageLayout wanted, Scope next) {
  if (wanted != PRESENT_LAYOUT && below(2)) wanted = GENERAL;
  const VkImageMemoryBarrier2 change = image_barrier(image, layout, wanted, spoiled(last), spoiled(next));
  const uint32_t way = below(8);
  if (way == 0 && change.srcStageMask) {
    const VkEvent event = new_event();
    set_event(event, change);
    record_image_barrier(change, event);
  } else if (wanted != layout || way > 4) record_image_barrier(change, VK_NULL_HANDLE);
  else if (way > 1) memory_barrier(spoiled(last), spoiled(next));
  layout = wanted;
  last = next;
}

static VkRect2D any_area(void) {
  return below(2) ? whole_area : (VkRect2D){{4 * below(3), 0}, {4 + 4 * below(2), HEIGHT}};
}

static VkBufferImageCopy any_region(void) {
  const VkRect2D area = any_area();
  return WITH(corner_region(area.extent.width, HEIGHT), it.imageOffset.x = area.offset.x);
}

static const Scope color_access = {COLOR_STAGE, ACCESS(COLOR_ATTACHMENT_READ) | ACCESS(COLOR_ATTACHMENT_WRITE)};

static VkAttachmentLoadOp any_load(void) {
  return PICK(VK_ATTACHMENT_LOAD_OP_CLEAR, VK_ATTACHMENT_LOAD_OP_DONT_CARE, layout ? VK_ATTACHMENT_LOAD_OP_LOAD : VK_ATTACHMENT_LOAD_OP_CLEAR);
}

static void add_pass(void) {
  Pass pass = color_pass();
  const Scope before = spoiled(last);
  pass.attachments[0].loadOp = any_load();
  pass.attachments[0].initialLayout = layout;
  pass.attachments[0].finalLayout = layout = PICK(COLOR_LAYOUT, GENERAL, PRESENT_LAYOUT);
  pass.dependencies[0] = dependency(VK_SUBPASS_EXTERNAL, 0, before.stages && !(before.stages >> 32) ? before : last, spoiled_in_pass(color_access));
  pass.dependency_count = below(8) != 0;
  if (below(2)) pass.dependencies[pass.dependency_count++] = dependency(0, VK_SUBPASS_EXTERNAL, spoiled_in_pass(COLOR_WRITES), spoiled_in_pass(color_access));
  draw(pass, VK_NULL_HANDLE);
  last = COLOR_WRITES;
}

static void add_step(void) {
  switch (below(8)) {
    case 0: lead_to(TARGET_LAYOUT, TRANSFER_WRITES), clear(image, layout, red); break;
    case 1: lead_to(TARGET_LAYOUT, TRANSFER_WRITES), upload(new_buffer(buffer_info(512)).handle, image, layout, any_region()); break;
    case 2: lead_to(SOURCE_LAYOUT, TRANSFER_READS), download(image, layout, new_buffer(buffer_info(512)).handle, any_region()); break;
    case 3: lead_to(TARGET_LAYOUT, TRANSFER_WRITES), blit(WITH(whole_transfer(scene, image), it.target_layout = layout)); break;
    case 4: {
      lead_to(COLOR_LAYOUT, color_access);
      const VkRenderingAttachmentInfo color = WITH(attachment_info(view), it.imageLayout = layout, it.loadOp = any_load());
      render(WITH(rendering_info(&color), it.renderArea = any_area()));
      break;
    }
    case 5: {
      const VkSemaphore link = below(2) ? new_semaphore() : VK_NULL_HANDLE;
      submit(acquired, wait_stage, link, spoiled(EVERYTHING).stages);
      acquired = link;
      wait_stage = spoiled(EVERYTHING).stages;
      break;
    }
    default: add_pass();
  }
}

static void add_frame(void) {
  uses_2 = below(2);
  start_frame();
  layout = UNDEFINED;
  last = AT(PICK(COLOR_STAGE, STAGE(TRANSFER), STAGE(ALL_COMMANDS)));
  wait_stage = spoiled(last).stages;
  for (uint32_t steps = 1 + below(4); steps; steps--) add_step();
  if (layout != PRESENT_LAYOUT) lead_to(PRESENT_LAYOUT, AT(STAGE(BOTTOM_OF_PIPE)));
  const VkSemaphore rendered = below(12) ? new_semaphore() : VK_NULL_HANDLE;
  submit(acquired, wait_stage, rendered, spoiled(EVERYTHING).stages);
  present(rendered);
  vkDeviceWaitIdle(device);
}

CASE(random_frames, RENDERER) {
  const uint32_t first = atoi(getenv("FIRST_FRAME"));
  scene = new_texture(image_info()).handle;
  move(scene, UNDEFINED, SOURCE_LAYOUT);
  run_frame();
  for (uint32_t seed = first; seed < first + atoi(getenv("RANDOM_FRAMES")); seed++) {
    char name[32];
    snprintf(name, sizeof name, "%u", seed);
    state = seed * 2654435761u;
    add_frame();
    print_reports(name);
  }
  end_case();
}
