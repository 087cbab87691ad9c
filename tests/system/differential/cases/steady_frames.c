// FRAMES frames of 3840 by 2160 pixels, on the core alone, whose cost the test reads from its statistics.
#include <stdlib.h>

#include "../harness/renderer.h"

CASE(steady_frames, RENDERER) {
  const VkExtent2D size = {3840, 2160};
  replace_swapchain(WITH(swapchain_info(), it.imageExtent = size));
  const Texture scene = new_color_texture(1920, 1080, 1);
  const Buffer probe = new_buffer(buffer_info(8));
  const VkRenderPass pass = new_pass(WITH(color_pass(), it.attachments[0].finalLayout = COLOR_LAYOUT));
  const VkFramebuffer framebuffer = new_framebuffer(WITH(framebuffer_info(pass, 1, &scene.view), it.width = 1920, it.height = 1080));
  const VkFence ready = new_fence(0);
  for (int frame = 0; frame < atoi(getenv("FRAMES")); frame++) {
    MUST(vkAcquireNextImageKHR(device, swapchain, FOREVER, VK_NULL_HANDLE, ready, &image_index));
    MUST(vkWaitForFences(device, 1, &ready, VK_TRUE, FOREVER));
    MUST(vkResetFences(device, 1, &ready));
    image = images[image_index];
    begin_pass(WITH(pass_begin_info(pass, framebuffer), it.renderArea.extent = (VkExtent2D){1920, 1080}), VK_SUBPASS_CONTENTS_INLINE);
    clear_part((VkRect2D){.extent = {960, 1080}}, green);
    end_pass();
    move(scene.handle, COLOR_LAYOUT, SOURCE_LAYOUT);
    move(image, UNDEFINED, TARGET_LAYOUT);
    blit(WITH(whole_transfer(scene.handle, image), it.from[1] = (VkOffset3D){1920, 1080, 1}, it.to[1] = (VkOffset3D){size.width, size.height, 1}));
    move(image, TARGET_LAYOUT, SOURCE_LAYOUT);
    download(image, SOURCE_LAYOUT, probe.handle, WITH(corner_region(2, 1), it.imageOffset = (VkOffset3D){1919, 2159}));
    move(image, SOURCE_LAYOUT, PRESENT_LAYOUT);
    run_commands();
    MUST(present(VK_NULL_HANDLE));
  }
  BYTES("00ff00ff 0000ffff", probe.bytes);
  end_case();
}
