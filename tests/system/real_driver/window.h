// The one window of the probe. Each change returns once the window system has made it, however long that takes.
#include <stdbool.h>
#include <vulkan/vulkan_core.h>

// A compositor chooses sizes itself, so the window has just two. The larger is that of the test's screen.
static const VkExtent2D SMALL = {160, 120};
static const VkExtent2D LARGE = {400, 300};

extern const char *const SURFACE_EXTENSION;

// Opens the window at the small size.
VkSurfaceKHR openWindow(VkInstance instance);
void setLarge(bool isLarge);
// These two are for X11: a Wayland client can neither restore its window nor lose it.
void setMinimized(bool isMinimized);
void destroyWindow(void);
// These two are for Wayland, where the compositor says when it has taken a frame.
void beforePresent(void);
unsigned countQueuedFrames(void);
