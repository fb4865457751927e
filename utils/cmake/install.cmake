# SPDX-License-Identifier: GPL-2.0-only

# Installs the library, its headers and what find_package(tcp-rfc5681) reads.

include(CMakePackageConfigHelpers)

set(package_folder ${CMAKE_INSTALL_LIBDIR}/cmake/tcp-rfc5681)

install(TARGETS tcp-rfc5681 EXPORT tcp-rfc5681-targets LIBRARY DESTINATION ${CMAKE_INSTALL_LIBDIR})
install(FILES ${public_headers} ${PROJECT_BINARY_DIR}/include/ns3/tcp-rfc5681-module.h
        DESTINATION ${CMAKE_INSTALL_INCLUDEDIR}/ns3)
install(FILES LICENSE RENAME copyright DESTINATION ${CMAKE_INSTALL_DATADIR}/doc/tcp-rfc5681)

# The target names the very ns-3 libraries that it was built with, since no other release would do.
install(EXPORT tcp-rfc5681-targets NAMESPACE tcp-rfc5681:: FILE tcp-rfc5681Config.cmake
        DESTINATION ${package_folder})
set(version_file ${PROJECT_BINARY_DIR}/package/tcp-rfc5681ConfigVersion.cmake)
write_basic_package_version_file(${version_file} COMPATIBILITY SameMajorVersion)
install(FILES ${version_file} DESTINATION ${package_folder})

# The loader sees /usr/local/lib only through its cache, and a script linked by hand has no RPATH.
if(top_level AND CMAKE_SYSTEM_NAME STREQUAL "Linux")
  install(CODE [[
    if(CMAKE_INSTALL_PREFIX STREQUAL "/usr/local" AND "$ENV{DESTDIR}" STREQUAL "")
      execute_process(COMMAND /sbin/ldconfig ERROR_QUIET)
    endif()]])
endif()
