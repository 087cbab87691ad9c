_swapchain_core_add_targets(glm::glm glm::glm-header-only)
set(GLM_FOUND TRUE)
set(GLM_INCLUDE_DIR "${_swapchain_core_prefix}/include")
set(GLM_INCLUDE_DIRS "${_swapchain_core_prefix}/include")
