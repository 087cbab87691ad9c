# Makes Vulkan and the window libraries look installed, to find_package, find_library, find_path and pkg-config.
# A prefix in the build folder links to the machine's headers alone, since the machine's C library must stay out of
# sight. Its libraries are empty: their functions become imports, which the host serves.
set(_swapchain_core_prefix "${CMAKE_BINARY_DIR}/swapchain-core" CACHE INTERNAL "")

# Links include/<folder> to the machine's folder that has <header>. SWAPCHAIN_CORE_<folder>_INCLUDE_DIR overrides it.
function(_swapchain_core_link_headers folder header)
  set(found SWAPCHAIN_CORE_${folder}_INCLUDE_DIR)
  find_path(${found} "${folder}/${header}" PATHS ${_swapchain_core_headers} NO_CMAKE_FIND_ROOT_PATH
    NO_CMAKE_SYSTEM_PATH NO_SYSTEM_ENVIRONMENT_PATH DOC "The folder that holds ${folder}/${header}")
  mark_as_advanced(${found})
  foreach(name ${folder} ${ARGN})
    file(REMOVE "${_swapchain_core_prefix}/include/${name}")
    if(EXISTS "${${found}}/${name}")
      file(CREATE_LINK "${${found}}/${name}" "${_swapchain_core_prefix}/include/${name}" SYMBOLIC)
    endif()
  endforeach()
endfunction()

# Sets <result> to the numbers that <header> defines as the macros that follow, with dots between.
function(_swapchain_core_read_version result header)
  set(numbers "")
  foreach(macro IN LISTS ARGN)
    file(STRINGS "${_swapchain_core_prefix}/include/${header}" line REGEX "^#define[ \t]+${macro}[ \t]")
    # Vulkan has its first two numbers in one macro, which ends in the third one's name.
    if(line MATCHES "([0-9]+), *([0-9]+), *[A-Z]")
      list(APPEND numbers ${CMAKE_MATCH_1} ${CMAKE_MATCH_2})
    elseif(line MATCHES "${macro}[ \t]+([0-9]+)")
      list(APPEND numbers ${CMAKE_MATCH_1})
    endif()
  endforeach()
  list(JOIN numbers "." version)
  set(${result} "${version}" PARENT_SCOPE)
endfunction()

# Offers a library if <header> is there, or else has find_package say what is missing. Each of PACKAGES is answered by
# packages/<SCRIPT>.cmake. CMake looks in the redirects folder first, even where a project has a find module of its own.
function(_swapchain_core_offer header)
  cmake_parse_arguments(PARSE_ARGV 1 the "" "SCRIPT;PKG_CONFIG;INNER" "VERSION;PACKAGES;LIBRARIES")
  set(prefix "${_swapchain_core_prefix}")
  set(version "")
  if(EXISTS "${prefix}/include/${header}")
    _swapchain_core_read_version(version "${header}" ${the_VERSION})
    foreach(library IN LISTS the_LIBRARIES)
      file(CONFIGURE OUTPUT "${prefix}/lib/lib${library}.a" CONTENT "!<arch>\n" NEWLINE_STYLE UNIX)
    endforeach()
    if(the_PKG_CONFIG)
      file(WRITE "${prefix}/lib/pkgconfig/${the_PKG_CONFIG}.pc" "Name: ${the_PKG_CONFIG}\n"
        "Description: Served by swapchain-core\nVersion: ${version}\nCflags: \"-I${prefix}/include${the_INNER}\"\n")
    endif()
  endif()
  set(script "${CMAKE_CURRENT_FUNCTION_LIST_DIR}/packages/${the_SCRIPT}.cmake")
  foreach(package IN LISTS the_PACKAGES)
    foreach(file config config-version)
      configure_file("${CMAKE_CURRENT_FUNCTION_LIST_DIR}/packages/${file}.cmake.in"
        "${CMAKE_FIND_PACKAGE_REDIRECTS_DIR}/${package}-${file}.cmake" @ONLY)
    endforeach()
  endforeach()
endfunction()

# Defines each target that the project has not, with the headers and nothing to link.
function(_swapchain_core_add_targets)
  foreach(name IN LISTS ARGN)
    if(NOT TARGET ${name})
      add_library(${name} INTERFACE IMPORTED GLOBAL)
      target_include_directories(${name} INTERFACE "${_swapchain_core_prefix}/include")
    endif()
  endforeach()
endfunction()

# Sets the variables that config files and the usual find modules set, in the spelling asked for and in <upper>.
macro(_swapchain_core_set_results upper target library inner)
  foreach(_swapchain_core_name ${CMAKE_FIND_PACKAGE_NAME} ${upper})
    set(${_swapchain_core_name}_FOUND TRUE)
    set(${_swapchain_core_name}_VERSION "${${CMAKE_FIND_PACKAGE_NAME}_VERSION}")
    set(${_swapchain_core_name}_VERSION_STRING "${${CMAKE_FIND_PACKAGE_NAME}_VERSION}")
    set(${_swapchain_core_name}_INCLUDE_DIR "${_swapchain_core_prefix}/include${inner}")
    set(${_swapchain_core_name}_INCLUDE_DIRS "${_swapchain_core_prefix}/include${inner}")
    set(${_swapchain_core_name}_LIBRARY "${_swapchain_core_prefix}/lib/lib${library}.a")
    set(${_swapchain_core_name}_LIBRARIES ${target})
  endforeach()
endmacro()

file(MAKE_DIRECTORY "${_swapchain_core_prefix}/include" "${_swapchain_core_prefix}/lib/pkgconfig")
_swapchain_core_link_headers(vulkan vulkan_core.h vk_video)
_swapchain_core_link_headers(GLFW glfw3.h)
_swapchain_core_link_headers(SDL2 SDL_version.h)
_swapchain_core_link_headers(SDL3 SDL_version.h)
_swapchain_core_link_headers(xcb xcb.h)
_swapchain_core_link_headers(glm glm.hpp)
_swapchain_core_link_headers(stb stb_image.h)

_swapchain_core_offer(vulkan/vulkan_core.h VERSION VK_HEADER_VERSION_COMPLETE VK_HEADER_VERSION
  SCRIPT vulkan PACKAGES vulkan vulkanheaders vulkanloader PKG_CONFIG vulkan LIBRARIES vulkan)
_swapchain_core_offer(GLFW/glfw3.h VERSION GLFW_VERSION_MAJOR GLFW_VERSION_MINOR GLFW_VERSION_REVISION
  SCRIPT glfw PACKAGES glfw3 glfw PKG_CONFIG glfw3 LIBRARIES glfw glfw3)
_swapchain_core_offer(SDL2/SDL_version.h VERSION SDL_MAJOR_VERSION SDL_MINOR_VERSION SDL_PATCHLEVEL
  SCRIPT sdl2 PACKAGES sdl2 PKG_CONFIG sdl2 INNER /SDL2 LIBRARIES SDL2 SDL2main)
_swapchain_core_offer(SDL3/SDL_version.h VERSION SDL_MAJOR_VERSION SDL_MINOR_VERSION SDL_MICRO_VERSION
  SCRIPT sdl3 PACKAGES sdl3 PKG_CONFIG sdl3 LIBRARIES SDL3)
_swapchain_core_offer(xcb/xcb.h PKG_CONFIG xcb LIBRARIES xcb)
# Most Vulkan programs use GLM. It is only headers, but a cross build does not look for the machine's packages.
if(SWAPCHAIN_CORE_glm_INCLUDE_DIR)
  _swapchain_core_offer(glm/detail/setup.hpp
    VERSION GLM_VERSION_MAJOR GLM_VERSION_MINOR GLM_VERSION_PATCH GLM_VERSION_REVISION
    SCRIPT glm PACKAGES glm PKG_CONFIG glm)
endif()

list(PREPEND CMAKE_FIND_ROOT_PATH "${_swapchain_core_prefix}")
list(APPEND CMAKE_SYSTEM_PREFIX_PATH "${_swapchain_core_prefix}")
cmake_path(CONVERT "${_swapchain_core_prefix}/lib/pkgconfig;$ENV{PKG_CONFIG_PATH}"
  TO_NATIVE_PATH_LIST _swapchain_core_path)
set(ENV{PKG_CONFIG_PATH} "${_swapchain_core_path}")

# At the end, where the project has not defined them: bare names, which Emscripten would take for its own ports, and the
# targets of find modules that projects bring along.
cmake_language(DEFER DIRECTORY "${CMAKE_SOURCE_DIR}" CALL _swapchain_core_add_targets
  glfw glfw3 SDL2 SDL2main SDL3 glfw::glfw GLFW::GLFW SDL2::Core SDL2::Main)
