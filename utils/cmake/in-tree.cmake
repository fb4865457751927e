# SPDX-License-Identifier: GPL-2.0-only

# The build as contrib/tcp-rfc5681 in an ns-3 tree.

get_filename_component(folder_name ${TCP_RFC5681_SOURCE_DIR} NAME)
if(NOT folder_name STREQUAL "tcp-rfc5681")
  message(FATAL_ERROR "ns-3 names a module after its folder: rename ${TCP_RFC5681_SOURCE_DIR} to "
                      "tcp-rfc5681.")
endif()

set(TCP_RFC5681_NS3_VERSION ${NS3_VER})
set(simulation_libraries ${libtcp-rfc5681} ${model_libraries} ${scenario_libraries})

# Some of ns-3's profiles make warnings errors, and a newer compiler may warn of something new.
if(TCP_RFC5681_WERROR)
  add_compile_options(-Werror)
else()
  add_compile_options(-Wno-error)
endif()

# This also enters examples/.
build_lib(
  LIBNAME tcp-rfc5681
  SOURCE_FILES ${sources}
  HEADER_FILES ${public_headers}
  LIBRARIES_TO_LINK ${model_libraries}
  TEST_SOURCES ${test_sources})

# Older releases have no TEST_LIBRARIES_TO_LINK, and put "lib" before the names of targets.
foreach(suites libtcp-rfc5681-test tcp-rfc5681-test)
  if(TARGET ${suites})
    target_link_libraries(${suites} ${simulation_libraries})
  endif()
endforeach()

set(CMAKE_RUNTIME_OUTPUT_DIRECTORY ${CMAKE_OUTPUT_DIRECTORY}/bin)
set(program_folders utils/audit utils/lab utils/run)
