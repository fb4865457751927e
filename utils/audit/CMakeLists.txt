# SPDX-License-Identifier: GPL-2.0-only

# The command compiles the auditor's sources for itself, so that it needs no ns-3 at run time.

find_library(TCP_RFC5681_PCAP_LIBRARY pcap)
find_path(TCP_RFC5681_PCAP_INCLUDE pcap/pcap.h)
find_package(ZLIB QUIET)
find_package(CLI11 2 QUIET)
find_package(nlohmann_json 3.4 QUIET)

set(missing)
if(NOT TCP_RFC5681_PCAP_LIBRARY OR NOT TCP_RFC5681_PCAP_INCLUDE)
  list(APPEND missing libpcap)
endif()
foreach(package ZLIB CLI11 nlohmann_json)
  if(NOT ${package}_FOUND)
    list(APPEND missing ${package})
  endif()
endforeach()
if(missing)
  string(REPLACE ";" ", " missing "${missing}")
  if(NOT TCP_RFC5681_NS3_VERSION)
    message(FATAL_ERROR "tcp-rfc5681: the command tcp-rfc5681-audit needs ${missing}")
  endif()
  message(STATUS "tcp-rfc5681: skipping the command tcp-rfc5681-audit, which needs ${missing}")
  return()
endif()

file(GLOB_RECURSE core CONFIGURE_DEPENDS ${TCP_RFC5681_SOURCE_DIR}/model/audit/*.cc)
file(GLOB command CONFIGURE_DEPENDS *.cc)
add_executable(tcp-rfc5681-audit ${command} ${core})

foreach(table tcp-rfc5681-clauses.h tcp-rfc5681-requirement.h)
  file(GENERATE OUTPUT ${CMAKE_CURRENT_BINARY_DIR}/include/ns3/${table}
       CONTENT "#include \"${TCP_RFC5681_SOURCE_DIR}/model/${table}\"\n")
endforeach()
target_include_directories(tcp-rfc5681-audit BEFORE PRIVATE ${CMAKE_CURRENT_BINARY_DIR}/include)
target_include_directories(tcp-rfc5681-audit SYSTEM PRIVATE ${TCP_RFC5681_PCAP_INCLUDE})
target_compile_definitions(tcp-rfc5681-audit PRIVATE TCP_RFC5681_VERSION="${TCP_RFC5681_VERSION}")
target_link_libraries(tcp-rfc5681-audit PRIVATE ${TCP_RFC5681_PCAP_LIBRARY} ZLIB::ZLIB CLI11::CLI11
                                                nlohmann_json::nlohmann_json)
# Its loops are short, and -O3 only makes them slower.
target_compile_options(tcp-rfc5681-audit PRIVATE $<$<CONFIG:Release>:-O2>)
# The parser of options runs once, and takes far longer to optimise than the rest together.
set_source_files_properties(main.cc PROPERTIES COMPILE_OPTIONS -O0)

# Each packet passes through many small files. Inlining across them saves much of the time.
# An ns-3 tree may pick a linker that cannot do that with GCC, so there the choice is ns-3's.
if(NOT COMMAND build_lib)
  include(CheckIPOSupported)
  check_ipo_supported(RESULT can_inline LANGUAGES CXX)
  set_target_properties(tcp-rfc5681-audit PROPERTIES INTERPROCEDURAL_OPTIMIZATION ${can_inline})
endif()

include(GNUInstallDirs)
install(TARGETS tcp-rfc5681-audit RUNTIME DESTINATION ${CMAKE_INSTALL_BINDIR})
