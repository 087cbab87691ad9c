# CMake's own module does the rest, and finds the machine's shader compilers.
set(Vulkan_INCLUDE_DIR "${_swapchain_core_prefix}/include" CACHE PATH "Vulkan's headers" FORCE)
set(Vulkan_LIBRARY "${_swapchain_core_prefix}/lib/libvulkan.a" CACHE FILEPATH "An empty library" FORCE)
# That module checks which package was asked for, which may be VulkanHeaders or VulkanLoader.
set(FPHSA_NAME_MISMATCHED TRUE)
include("${CMAKE_ROOT}/Modules/FindVulkan.cmake")
unset(FPHSA_NAME_MISMATCHED)
if(Vulkan_FOUND)
  _swapchain_core_add_targets(Vulkan::Loader)
  _swapchain_core_set_results(VULKAN "${Vulkan_LIBRARY}" vulkan "")
endif()
