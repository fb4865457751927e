# SPDX-License-Identifier: GPL-2.0-only

# Older releases of ns-3 put "lib" before the names of targets.
set(library tcp-rfc5681)
if(TARGET libtcp-rfc5681)
  set(library libtcp-rfc5681)
endif()
get_target_property(kind ${library} TYPE)
if(NOT CMAKE_SYSTEM_NAME STREQUAL Linux OR NOT kind STREQUAL SHARED_LIBRARY)
  message(STATUS "tcp-rfc5681: skipping tcp-rfc5681-run, which needs Linux and shared libraries")
  return()
endif()

include(GNUInstallDirs)
file(RELATIVE_PATH bin_to_lib ${CMAKE_INSTALL_FULL_BINDIR} ${CMAKE_INSTALL_FULL_LIBDIR})

add_executable(tcp-rfc5681-run main.cc child.cc)
add_dependencies(tcp-rfc5681-run ${library})
target_compile_definitions(
  tcp-rfc5681-run
  PRIVATE TCP_RFC5681_VERSION="${TCP_RFC5681_VERSION}"
          TCP_RFC5681_BUILT_LIBRARY="$<TARGET_FILE:${library}>"
          TCP_RFC5681_INSTALLED_LIBRARY="${bin_to_lib}/$<TARGET_SONAME_FILE_NAME:${library}>")
install(TARGETS tcp-rfc5681-run RUNTIME DESTINATION ${CMAKE_INSTALL_BINDIR})
