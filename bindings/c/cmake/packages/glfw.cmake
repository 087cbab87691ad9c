_swapchain_core_add_targets(glfw)
_swapchain_core_set_results("GLFW;GLFW3" glfw glfw "")
