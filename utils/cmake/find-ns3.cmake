# SPDX-License-Identifier: GPL-2.0-only

# Finds an installed ns-3, and sets
#   TCP_RFC5681_NS3_VERSION  its release, or nothing if there is none
#   ns3_include_dir          the folder that holds ns3/
#   ns3_modules              the names of its modules
#   ns3_library_MODULE       the file of each
#
# ns-3's own CMake package only shows where it is. Loading Debian's fails unless programs and
# headers that nothing here uses are installed too.

find_path(ns3_DIR ns3Config.cmake NO_CMAKE_ENVIRONMENT_PATH NO_SYSTEM_ENVIRONMENT_PATH
          HINTS ENV CMAKE_PREFIX_PATH
          PATH_SUFFIXES lib/cmake/ns3 lib64/cmake/ns3 lib/${CMAKE_LIBRARY_ARCHITECTURE}/cmake/ns3
          DOC "The folder that holds ns3Config.cmake")
if(NOT EXISTS "${ns3_DIR}/ns3ConfigVersion.cmake")
  string(CONCAT advice "No installed ns-3 was found. On Debian, install libns3-dev. Elsewhere, put "
                       "its prefix in CMAKE_PREFIX_PATH, or clone this project into an ns-3 tree as "
                       "contrib/tcp-rfc5681.")
  if(SKBUILD OR NOT top_level)
    message(FATAL_ERROR "${advice}")
  endif()
  message(WARNING "${advice} Without it, only the command tcp-rfc5681-audit is built.")
  return()
endif()

file(STRINGS ${ns3_DIR}/ns3ConfigVersion.cmake line REGEX "^set\\(PACKAGE_VERSION \"")
string(REGEX REPLACE ".*\"(.*)\".*" "\\1" TCP_RFC5681_NS3_VERSION "${line}")

get_filename_component(ns3_library_dir ${ns3_DIR}/../.. REALPATH)
find_path(ns3_include_dir ns3/tcp-socket-base.h NO_DEFAULT_PATH
          PATHS ${ns3_library_dir}/../include ${ns3_library_dir}/../../include)

# Debian's name is libns3-internet.so, and ns-3's own is like libns3.42-internet-default.so.
file(GLOB internet ${ns3_library_dir}/libns3*-internet*${CMAKE_SHARED_LIBRARY_SUFFIX})
list(FILTER internet EXCLUDE REGEX "-internet-(apps|test)[^/]*$")
list(LENGTH internet count)
if(NOT ns3_include_dir OR NOT count EQUAL 1)
  message(FATAL_ERROR "The ns-3 in ${ns3_library_dir} must have its headers, and exactly one shared "
                      "library of the internet module. Found: ${internet}")
endif()

file(GLOB headers RELATIVE ${ns3_include_dir}/ns3 ${ns3_include_dir}/ns3/*-module.h)
list(REMOVE_ITEM headers tcp-rfc5681-module.h)
set(ns3_modules)
foreach(header ${headers})
  string(REPLACE "-module.h" "" module ${header})
  string(REGEX REPLACE "-internet([^/]*)$" "-${module}\\1" ns3_library_${module} ${internet})
  if(EXISTS ${ns3_library_${module}})
    list(APPEND ns3_modules ${module})
  endif()
endforeach()
