/* A plain GLFW frame loop, which draws until its window is closed. */
#include "../fixtures/native/frames.h"

#include <GLFW/glfw3.h>

int main(void) {
  glfwInit();
  glfwWindowHint(GLFW_CLIENT_API, GLFW_NO_API);
  GLFWwindow *window = glfwCreateWindow(800, 600, "frames", NULL, NULL);
  uint32_t count;
  create_instance(glfwGetRequiredInstanceExtensions(&count)[1]);
  CHECK(glfwCreateWindowSurface(instance, window, NULL, &surface));
  create_device();
  while (!glfwWindowShouldClose(window)) {
    glfwPollEvents();
    int width, height;
    glfwGetFramebufferSize(window, &width, &height);
    window_width = width;
    window_height = height;
    if (!draw()) glfwWaitEvents();
  }
  destroy_vulkan();
  glfwTerminate();
}
