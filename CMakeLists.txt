cmake_minimum_required(VERSION 3.16)
project(tcp-rfc5681 VERSION 1.0.0 LANGUAGES C CXX)
set(CMAKE_CXX_STANDARD 17)
set(CMAKE_EXPORT_COMPILE_COMMANDS ON)
if(NOT CMAKE_BUILD_TYPE)
  set(CMAKE_BUILD_TYPE Release)
endif()
add_compile_options(-Wall -Wextra -Werror)

file(GLOB_RECURSE sources CONFIGURE_DEPENDS model/*.cc helper/*.cc)
file(GLOB test_sources CONFIGURE_DEPENDS test/*.cc)
file(GLOB public_headers CONFIGURE_DEPENDS helper/*-helper.h model/tcp-rfc5681.h
     model/tcp-rfc5681-clauses.h model/tcp-rfc5681-decision.h model/tcp-rfc5681-ack-policy.h
     model/audit/tcp-rfc5681-audit-report.h)
foreach(header ${public_headers})
  get_filename_component(name ${header} NAME)
  file(GENERATE OUTPUT include/ns3/${name} CONTENT "#include \"${header}\"\n")
endforeach()

add_library(tcp-rfc5681 SHARED ${sources})
set_target_properties(tcp-rfc5681 PROPERTIES OUTPUT_NAME ns3-tcp-rfc5681)
target_include_directories(tcp-rfc5681 PUBLIC ${PROJECT_BINARY_DIR}/include)
target_compile_definitions(tcp-rfc5681 PUBLIC NS3_LOG_ENABLE
  PRIVATE TCP_RFC5681_VERSION="${PROJECT_VERSION}" TCP_RFC5681_NS3_VERSION="3.37")
target_link_libraries(tcp-rfc5681 PUBLIC ns3-internet ns3-network ns3-core)
set(simulation_libraries tcp-rfc5681 ns3-applications ns3-point-to-point ns3-traffic-control
    ns3-flow-monitor ns3-csma ns3-stats)

add_executable(tcp-rfc5681-test test/programs/tcp-rfc5681-test.cc ${test_sources})
target_compile_definitions(tcp-rfc5681-test PRIVATE TCP_RFC5681_TEST_DIR="${PROJECT_SOURCE_DIR}/test")
target_compile_options(tcp-rfc5681-test PRIVATE -O0)
target_link_libraries(tcp-rfc5681-test ${simulation_libraries})

foreach(folder examples utils/audit utils/lab utils/bench)
  if(EXISTS ${PROJECT_SOURCE_DIR}/${folder}/CMakeLists.txt)
    add_subdirectory(${folder})
  endif()
endforeach()
