# A toolchain file for clang and wasm32-wasi that also brings in the package. CC and CXX choose another clang.
set(CMAKE_SYSTEM_NAME WASI)
set(CMAKE_SYSTEM_PROCESSOR wasm32)
list(APPEND CMAKE_MODULE_PATH "${CMAKE_CURRENT_LIST_DIR}/modules")

if(NOT CMAKE_C_COMPILER AND NOT DEFINED ENV{CC})
  set(CMAKE_C_COMPILER clang)
endif()
if(NOT CMAKE_CXX_COMPILER AND NOT DEFINED ENV{CXX})
  set(CMAKE_CXX_COMPILER clang++)
endif()
set(CMAKE_C_COMPILER_TARGET wasm32-wasi)
set(CMAKE_CXX_COMPILER_TARGET wasm32-wasi)

# The machine's own libraries cannot be linked, but its programs, such as glslc, run.
list(APPEND CMAKE_FIND_ROOT_PATH "${CMAKE_BINARY_DIR}/swapchain-core")
set(CMAKE_FIND_ROOT_PATH_MODE_PROGRAM NEVER)
set(CMAKE_FIND_ROOT_PATH_MODE_LIBRARY ONLY)
set(CMAKE_FIND_ROOT_PATH_MODE_INCLUDE ONLY)
set(CMAKE_FIND_ROOT_PATH_MODE_PACKAGE ONLY)
set(ENV{PKG_CONFIG_LIBDIR} "${CMAKE_BINARY_DIR}/swapchain-core/lib/pkgconfig")

# The flags let any function stay undefined, so with them every check for one would succeed.
get_property(_swapchain_core_is_check GLOBAL PROPERTY IN_TRY_COMPILE)
if(NOT _swapchain_core_is_check)
  set(CMAKE_PROJECT_INCLUDE "${CMAKE_CURRENT_LIST_DIR}/swapchain-core-config.cmake")
endif()
