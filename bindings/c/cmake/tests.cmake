# swapchain_core_add_tests(<target> [NAME <prefix>] [PLATFORMS <name|file>...] [SCENARIOS <name|file>...]
#                          [DIR <folder>] [OPTIONS <flag of run>...] [ARGS <argument>...])
#
# Adds a CTest test for each scenario, named <prefix>.<scenario>, that runs the target on the platforms.
function(swapchain_core_add_tests target)
  cmake_parse_arguments(PARSE_ARGV 1 given "" "NAME;DIR" "PLATFORMS;SCENARIOS;OPTIONS;ARGS")
  if(DEFINED given_UNPARSED_ARGUMENTS)
    message(FATAL_ERROR "swapchain_core_add_tests: \"${given_UNPARSED_ARGUMENTS}\" must follow NAME, PLATFORMS, "
      "SCENARIOS, DIR, OPTIONS or ARGS.")
  endif()
  set(type "")
  if(TARGET "${target}")
    get_target_property(type "${target}" TYPE)
  endif()
  if(NOT type STREQUAL "EXECUTABLE")
    message(FATAL_ERROR "swapchain_core_add_tests: \"${target}\" is not an executable target of this project.")
  endif()

  if(NOT DEFINED given_NAME)
    set(given_NAME "${target}")
  endif()
  set(folder "${given_DIR}")
  if(NOT DEFINED given_DIR)
    set(given_DIR "$<TARGET_FILE_DIR:${target}>")
    get_target_property(folder "${target}" RUNTIME_OUTPUT_DIRECTORY)
    if(NOT IS_ABSOLUTE "${folder}")
      get_target_property(folder "${target}" BINARY_DIR)
    endif()
  endif()
  if(NOT DEFINED given_PLATFORMS)
    set(given_PLATFORMS all)
  endif()
  if(NOT DEFINED given_SCENARIOS)
    set(given_SCENARIOS all)
  endif()
  # Programs reach the project's files by ".." and by absolute paths.
  file(REAL_PATH "${CMAKE_SOURCE_DIR}" project)
  file(REAL_PATH "${folder}" folder)
  cmake_path(IS_PREFIX project "${folder}" is_in_project)
  if(is_in_project AND NOT folder MATCHES "\\$<" AND NOT given_OPTIONS MATCHES "--dir|--root")
    list(APPEND given_OPTIONS "--root=${project}")
  endif()
  list(TRANSFORM given_PLATFORMS PREPEND "--platform=")
  list(TRANSFORM given_SCENARIOS REPLACE "^all$" "${_swapchain_core_scenarios}")
  set(scenarios ${given_SCENARIOS})
  list(REMOVE_DUPLICATES scenarios)

  foreach(scenario IN LISTS scenarios)
    get_filename_component(name "${scenario}" NAME_WLE)
    add_test(NAME "${given_NAME}.${name}"
      COMMAND ${_swapchain_core_command} run "$<TARGET_FILE:${target}>" ${given_PLATFORMS} "--scenario=${scenario}"
        "--dir=${given_DIR}" ${given_OPTIONS} -- ${given_ARGS}
      WORKING_DIRECTORY "${CMAKE_CURRENT_SOURCE_DIR}")
    set_tests_properties("${given_NAME}.${name}" PROPERTIES LABELS swapchain-core)
  endforeach()
endfunction()

set(SWAPCHAIN_CORE_TESTS "" CACHE STRING "Executable targets to run through swapchain-core's matrix under CTest")

function(_swapchain_core_add_listed_tests)
  foreach(target IN LISTS SWAPCHAIN_CORE_TESTS)
    swapchain_core_add_tests("${target}")
  endforeach()
endfunction()

if(SWAPCHAIN_CORE_TESTS)
  enable_testing()
  cmake_language(DEFER DIRECTORY "${CMAKE_SOURCE_DIR}" CALL _swapchain_core_add_listed_tests)
endif()
