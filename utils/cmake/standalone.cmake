# SPDX-License-Identifier: GPL-2.0-only

# The build against an installed ns-3, as the top project or fetched into another.

string(COMPARE EQUAL ${CMAKE_SOURCE_DIR} ${PROJECT_SOURCE_DIR} top_level)
option(TCP_RFC5681_TESTS "Build the tests, examples and benchmark of tcp-rfc5681" ${top_level})

if(top_level)
  if(NOT CMAKE_BUILD_TYPE AND NOT CMAKE_CONFIGURATION_TYPES)
    set(CMAKE_BUILD_TYPE Release CACHE STRING "Build type" FORCE)
  endif()
  set(CMAKE_EXPORT_COMPILE_COMMANDS ON)
  set(CMAKE_INSTALL_LIBDIR lib CACHE STRING "Folder of libraries, under the prefix")
endif()
include(GNUInstallDirs)

include(${CMAKE_CURRENT_LIST_DIR}/find-ns3.cmake)
if(NOT TCP_RFC5681_NS3_VERSION)
  # Only the auditor's command does without ns-3.
  set(CMAKE_CXX_STANDARD 17)
  set(CMAKE_RUNTIME_OUTPUT_DIRECTORY ${PROJECT_BINARY_DIR}/bin)
  set(program_folders utils/audit)
  return()
endif()

# ns-3's headers need the standard that ns-3 was built with.
if(TCP_RFC5681_NS3_VERSION VERSION_GREATER_EQUAL 3.46 OR TCP_RFC5681_NS3_VERSION MATCHES "dev")
  set(standard 23)
elseif(TCP_RFC5681_NS3_VERSION VERSION_GREATER_EQUAL 3.41)
  set(standard 20)
else()
  set(standard 17)
endif()
set(CMAKE_CXX_STANDARD ${standard})
set(CMAKE_CXX_EXTENSIONS OFF)

add_compile_options(-Wall -Wextra $<$<BOOL:${TCP_RFC5681_WERROR}>:-Werror>)
set(CMAKE_RUNTIME_OUTPUT_DIRECTORY ${PROJECT_BINARY_DIR}/bin)

# Installed programs, in bin/ or in a folder under libexec/ or lib/, find the library beside them.
if(APPLE)
  set(origin @loader_path)
else()
  set(origin $ORIGIN)
endif()
set(CMAKE_INSTALL_RPATH ${origin}/../${CMAKE_INSTALL_LIBDIR} ${origin}/../../${CMAKE_INSTALL_LIBDIR})
set(CMAKE_INSTALL_RPATH_USE_LINK_PATH ON)

foreach(header ${public_headers})
  get_filename_component(name ${header} NAME)
  file(GENERATE OUTPUT ${PROJECT_BINARY_DIR}/include/ns3/${name}
       CONTENT "#include \"${PROJECT_SOURCE_DIR}/${header}\"\n")
  string(APPEND module_header "#include \"ns3/${name}\"\n")
endforeach()
file(GENERATE OUTPUT ${PROJECT_BINARY_DIR}/include/ns3/tcp-rfc5681-module.h
     CONTENT "${module_header}")

add_library(tcp-rfc5681 SHARED ${sources})
add_library(tcp-rfc5681::tcp-rfc5681 ALIAS tcp-rfc5681)
# A minor release keeps users' source working, but may add members to the public classes.
set_target_properties(tcp-rfc5681 PROPERTIES OUTPUT_NAME ns3-tcp-rfc5681 VERSION ${PROJECT_VERSION}
                      SOVERSION ${PROJECT_VERSION_MAJOR}.${PROJECT_VERSION_MINOR})
target_include_directories(tcp-rfc5681 PUBLIC $<BUILD_INTERFACE:${PROJECT_BINARY_DIR}/include>
                                              $<INSTALL_INTERFACE:${CMAKE_INSTALL_INCLUDEDIR}>)
target_compile_features(tcp-rfc5681 PUBLIC cxx_std_${standard})
target_compile_definitions(tcp-rfc5681 PUBLIC NS3_LOG_ENABLE)
# As in ns-3's own build: calls inside the library may be inlined.
target_compile_options(tcp-rfc5681 PRIVATE $<$<CXX_COMPILER_ID:GNU>:-fno-semantic-interposition>)
target_include_directories(tcp-rfc5681 SYSTEM PUBLIC ${ns3_include_dir})
foreach(module internet traffic-control network core)
  target_link_libraries(tcp-rfc5681 PUBLIC ${ns3_library_${module}})
  list(REMOVE_ITEM ns3_modules ${module})
endforeach()

# A script may name this TCP only in a string, and the linker would then drop the library.
target_link_options(tcp-rfc5681 INTERFACE $<$<PLATFORM_ID:Linux>:LINKER:--no-as-needed>)

# A script needs links and applications too, so the target hands on every other module of ns-3. A
# program loads only those that it uses.
set(other_libraries)
foreach(module ${ns3_modules})
  list(APPEND other_libraries ${ns3_library_${module}})
endforeach()
if(CMAKE_SYSTEM_NAME STREQUAL "Linux")
  set(other_libraries -Wl,--push-state,--as-needed ${other_libraries} -Wl,--pop-state)
endif()
target_link_libraries(tcp-rfc5681 INTERFACE ${other_libraries})

set(simulation_libraries tcp-rfc5681)
set(program_folders utils/audit utils/lab utils/run)

if(TCP_RFC5681_TESTS)
  list(APPEND program_folders examples utils/bench)
  add_executable(tcp-rfc5681-test test/programs/tcp-rfc5681-test.cc ${test_sources})
  # The suites take far longer to optimise than to run.
  target_compile_options(tcp-rfc5681-test PRIVATE -O0)
  target_link_libraries(tcp-rfc5681-test ${simulation_libraries})
  add_executable(tcp-rfc5681-transfer test/programs/tcp-rfc5681-transfer.cc)
  target_link_libraries(tcp-rfc5681-transfer ${simulation_libraries})
  foreach(program tcp-rfc5681-audit-survey tcp-rfc5681-audit-closed tcp-rfc5681-attributes)
    add_executable(${program} test/programs/${program}.cc)
    target_link_libraries(${program} ${simulation_libraries})
  endforeach()
  # Like the scripts of ns-3's own, these are not linked with the module.
  foreach(program tcp-rfc5681-unedited tcp-rfc5681-habits)
    add_executable(${program} test/programs/${program}.cc)
    target_include_directories(${program} SYSTEM PRIVATE ${ns3_include_dir})
    foreach(module applications point-to-point internet network core)
      target_link_libraries(${program} ${ns3_library_${module}})
    endforeach()
    target_compile_options(${program} PRIVATE -O0)
  endforeach()
  enable_testing()
  add_test(NAME tcp-rfc5681-test COMMAND tcp-rfc5681-test)
endif()

include(${CMAKE_CURRENT_LIST_DIR}/install.cmake)
