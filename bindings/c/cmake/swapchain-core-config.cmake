# The CMake package. `swapchain-core flags --cmake` has every project() include it, and find_package(swapchain-core)
# finds it too. A native build gets only swapchain_core_add_tests().
include_guard(GLOBAL)
if(CMAKE_VERSION VERSION_LESS 3.24)
  message(FATAL_ERROR "swapchain-core needs CMake 3.24 or later, and this is ${CMAKE_VERSION}.")
endif()
cmake_policy(PUSH)
cmake_policy(VERSION 3.24)

include("${CMAKE_CURRENT_LIST_DIR}/command.cmake")
include("${CMAKE_CURRENT_LIST_DIR}/tests.cmake")
if(CMAKE_SYSTEM_NAME MATCHES "^(Emscripten|WASI)$")
  include("${CMAKE_CURRENT_LIST_DIR}/libraries.cmake")
  include("${CMAKE_CURRENT_LIST_DIR}/flags.cmake")
endif()

cmake_policy(POP)
