# SPDX-License-Identifier: GPL-2.0-only

# Serves two builds: as contrib/tcp-rfc5681 in an ns-3 tree, and alone against an installed ns-3.

cmake_minimum_required(VERSION 3.16...3.25)

# The wscript and the manual read the version from this line.
set(TCP_RFC5681_VERSION 1.2.0)

option(TCP_RFC5681_WERROR "Treat compiler warnings in tcp-rfc5681 as errors" OFF)

set(TCP_RFC5681_SOURCE_DIR ${CMAKE_CURRENT_SOURCE_DIR})

# ns-3 wants paths relative to the module.
set(glob_options RELATIVE ${TCP_RFC5681_SOURCE_DIR} CONFIGURE_DEPENDS)
file(GLOB_RECURSE sources ${glob_options} model/*.cc helper/*.cc)
file(GLOB_RECURSE test_sources ${glob_options} test/harness/*.cc test/*-test.cc)
list(FILTER test_sources EXCLUDE REGEX "^test/programs/")
file(STRINGS utils/cmake/public-headers.txt public_headers REGEX "^[^#]")
set_property(DIRECTORY APPEND PROPERTY CMAKE_CONFIGURE_DEPENDS utils/cmake/public-headers.txt)

set_property(SOURCE ${test_sources} APPEND PROPERTY COMPILE_DEFINITIONS
             TCP_RFC5681_TEST_DIR="${TCP_RFC5681_SOURCE_DIR}/test")

if(COMMAND build_lib)
  # ns-3 reads this file as text to learn which modules to enable, so their names stand here. The
  # library needs the first; examples, suites and the lab need the others too.
  set(model_libraries ${libinternet})
  set(scenario_libraries ${libapplications} ${libpoint-to-point} ${libcsma} ${libflow-monitor})
  include(utils/cmake/in-tree.cmake)
else()
  project(tcp-rfc5681 VERSION ${TCP_RFC5681_VERSION} LANGUAGES C CXX
          DESCRIPTION "TCP that keeps RFC 5681 to the letter, for the ns-3 network simulator")
  include(utils/cmake/standalone.cmake)
endif()

set(version_definitions TCP_RFC5681_VERSION="${TCP_RFC5681_VERSION}"
                        TCP_RFC5681_NS3_VERSION="${TCP_RFC5681_NS3_VERSION}")
set_property(SOURCE ${sources} ${test_sources} APPEND PROPERTY COMPILE_DEFINITIONS
             ${version_definitions})

foreach(folder ${program_folders})
  if(EXISTS ${TCP_RFC5681_SOURCE_DIR}/${folder}/CMakeLists.txt)
    add_subdirectory(${folder})
  endif()
endforeach()

if(CMAKE_SOURCE_DIR STREQUAL TCP_RFC5681_SOURCE_DIR)
  include(utils/cmake/package.cmake)
endif()
