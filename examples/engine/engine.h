/* A small software-rendering engine that survives whatever a window system does to its swapchain. */
#ifndef ENGINE_H
#define ENGINE_H

#include <stdbool.h>
#include <vulkan/vulkan_core.h>

#define FRAMES_IN_FLIGHT 2
#define QUARTER_TURNS (VK_SURFACE_TRANSFORM_ROTATE_90_BIT_KHR | VK_SURFACE_TRANSFORM_ROTATE_270_BIT_KHR)

/* Leaves the function with the result of `call`, unless that is VK_SUCCESS. */
#define TRY(call)                            \
  do {                                       \
    VkResult tried = (call);                 \
    if (tried != VK_SUCCESS) return tried;   \
  } while (0)

/* TRY for a call that creates `handle`. A failed call leaves its output undefined, and clean-up must see null. */
#define TRY_CREATE(handle, call)             \
  do {                                       \
    VkResult tried = (call);                 \
    if (tried != VK_SUCCESS) {               \
      (handle) = VK_NULL_HANDLE;             \
      return tried;                          \
    }                                        \
  } while (0)

/* How a format stores a pixel. Channels are in the order red, green, blue, alpha. */
typedef struct PixelLayout {
  VkFormat format;
  uint32_t bytes;
  uint8_t bits[4];
  uint8_t shifts[4];
} PixelLayout;

/* What the window asks of a swapchain. When it changes, the swapchain is made again. */
typedef struct Shape {
  VkExtent2D extent; /* Of the images: the window's sides are swapped for a quarter turn. */
  VkSurfaceTransformFlagBitsKHR transform;
} Shape;

typedef struct Device {
  VkPhysicalDevice physical;
  VkDevice handle;
  VkQueue queue;
  uint32_t queueFamily;
} Device;

/* Pixels, and what has been drawn in them. */
typedef struct Picture {
  void *pixels;
  bool isDrawn;
  uint32_t barLeft;
} Picture;

/* What one frame in flight owns. */
typedef struct Frame {
  VkCommandBuffer commands;
  VkFence finished;
  VkSemaphore imageAvailable;
  VkBuffer buffer;
  VkDeviceMemory memory;
  Picture picture;
} Frame;

typedef struct Image {
  VkImage handle;
  /* One for each image: only acquiring the image again proves that its present has finished with the semaphore. */
  VkSemaphore renderFinished;
} Image;

typedef struct Swapchain {
  VkSwapchainKHR handle;
  Shape shape;
  const PixelLayout *layout;
  uint32_t imageCount;
  Image *images;
  VkCommandPool pool;
  Frame frames[FRAMES_IN_FLIGHT];
} Swapchain;

typedef struct Engine {
  VkInstance instance;
  VkSurfaceKHR surface;
  Device device;
  Swapchain swapchain;
  bool isStale;
  uint32_t frameCount;
  uint32_t failuresInARow;
} Engine;

typedef enum EngineStatus {
  ENGINE_PRESENTED,
  ENGINE_IDLE, /* No frame this time: call again a little later. */
  ENGINE_FAILED,
} EngineStatus;

/* engine.c */
void engine_init(Engine *engine);
/* Draws one frame, waiting at most `timeoutNs` for its resources and as long again for an image. */
EngineStatus engine_frame(Engine *engine, uint64_t timeoutNs);
void engine_shutdown(Engine *engine);

/* device.c */
VkResult instance_create(VkInstance *instance);
VkResult device_create(Device *device, VkInstance instance, VkSurfaceKHR surface);

/* swapchain.c */
Shape shape_for(const VkSurfaceCapabilitiesKHR *capabilities);
/* Replaces what `swapchain` holds. After a failure it still has to be destroyed. */
VkResult swapchain_create(Swapchain *swapchain, const Device *device, VkSurfaceKHR surface,
                          const VkSurfaceCapabilitiesKHR *capabilities, Shape shape);
void swapchain_destroy(Swapchain *swapchain, const Device *device);

/* picture.c */
/* Returns NULL for a format that the renderer cannot write. */
const PixelLayout *picture_layout(VkFormat format);
void picture_draw(Picture *picture, const PixelLayout *layout, Shape shape, uint32_t frameNumber);

/* window.c */
VkResult window_create_surface(VkInstance instance, VkSurfaceKHR *surface);
VkExtent2D window_size(void);
bool window_is_visible(void);

#endif
