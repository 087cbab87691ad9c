# Gives every target the flags. They are options of the folder, which a project that sets CMAKE_C_FLAGS does not undo.
add_compile_options("-isystem${_swapchain_core_prefix}/include" "-isystem${_swapchain_core_prefix}/include/SDL2"
  ${_swapchain_core_cflags})
add_link_options("-L${_swapchain_core_prefix}/lib" ${_swapchain_core_libs})

option(SWAPCHAIN_CORE_TYPED_HANDLES "Let C++ take Vulkan's handles for pointers, as on 64-bit systems")
if(SWAPCHAIN_CORE_TYPED_HANDLES)
  add_compile_options("SHELL:-include swapchain_core_handles.h")
endif()

# The flags search these last. If a project names one, CMake must not put the machine's C library first.
list(APPEND CMAKE_C_IMPLICIT_INCLUDE_DIRECTORIES ${_swapchain_core_headers})
list(APPEND CMAKE_CXX_IMPLICIT_INCLUDE_DIRECTORIES ${_swapchain_core_headers})

# Sets <result> to the targets that are built in <folder> and below.
function(_swapchain_core_list_targets result folder)
  get_directory_property(targets DIRECTORY "${folder}" BUILDSYSTEM_TARGETS)
  get_directory_property(children DIRECTORY "${folder}" SUBDIRECTORIES)
  foreach(child IN LISTS children)
    _swapchain_core_list_targets(inner "${child}")
    list(APPEND targets ${inner})
  endforeach()
  set(${result} ${targets} PARENT_SCOPE)
endfunction()

# A native compiler catches exceptions and starts threads unasked. Emscripten must be told, alike for every file.
function(_swapchain_core_match_native)
  _swapchain_core_list_targets(targets "${CMAKE_SOURCE_DIR}")
  set(asked "")
  foreach(target IN LISTS targets)
    foreach(property COMPILE_OPTIONS COMPILE_FLAGS LINK_OPTIONS LINK_FLAGS LINK_LIBRARIES INTERFACE_COMPILE_OPTIONS
        INTERFACE_LINK_LIBRARIES)
      get_target_property(value ${target} ${property})
      string(APPEND asked ";${value}")
    endforeach()
    get_target_property(folder ${target} SOURCE_DIR)
    foreach(variable CMAKE_C_FLAGS CMAKE_CXX_FLAGS)
      get_directory_property(value DIRECTORY "${folder}" DEFINITION ${variable})
      string(APPEND asked ";${value}")
    endforeach()
  endforeach()

  set(flags "")
  get_property(languages GLOBAL PROPERTY ENABLED_LANGUAGES)
  if(CXX IN_LIST languages AND NOT asked MATCHES "-fwasm-exceptions|-sDISABLE_EXCEPTION_CATCHING")
    list(APPEND flags -fexceptions)
  endif()
  if(SWAPCHAIN_CORE_THREADS STREQUAL "AUTO")
    if(asked MATCHES "Threads::Threads|[; ](-l?)?pthread")
      list(APPEND flags -pthread)
    endif()
  elseif(SWAPCHAIN_CORE_THREADS)
    list(APPEND flags -pthread)
  endif()
  set_target_properties(swapchain-core::native PROPERTIES SWAPCHAIN_CORE_FLAGS "${flags}")
endfunction()

if(EMSCRIPTEN)
  set(SWAPCHAIN_CORE_THREADS AUTO CACHE STRING "Build with -pthread: ON, OFF, or AUTO for a project that links threads")
  # They are known only at the end, and stand first so that a target's own -fno-exceptions wins.
  add_library(swapchain-core::native INTERFACE IMPORTED GLOBAL)
  add_compile_options("$<TARGET_PROPERTY:swapchain-core::native,SWAPCHAIN_CORE_FLAGS>")
  add_link_options("$<TARGET_PROPERTY:swapchain-core::native,SWAPCHAIN_CORE_FLAGS>")
  cmake_language(DEFER DIRECTORY "${CMAKE_SOURCE_DIR}" CALL _swapchain_core_match_native)
else()
  # As Emscripten's toolchain has it. Projects take their Linux branch by UNIX.
  set(UNIX 1)
  set(CMAKE_EXECUTABLE_SUFFIX .wasm)
  set_property(GLOBAL PROPERTY TARGET_SUPPORTS_SHARED_LIBS FALSE)
endif()
