# SPDX-License-Identifier: GPL-2.0-only

# It reads the heap through glibc.
if(CMAKE_SYSTEM_NAME STREQUAL Linux)
  add_executable(tcp-rfc5681-bench tcp-rfc5681-bench.cc)
  target_link_libraries(tcp-rfc5681-bench PRIVATE ${simulation_libraries})
endif()
