# SPDX-License-Identifier: GPL-2.0-only

file(GLOB scenario_sources CONFIGURE_DEPENDS scenario/*.cc)
add_executable(tcp-rfc5681-scenario ${scenario_sources})
target_link_libraries(tcp-rfc5681-scenario ${simulation_libraries} ${CMAKE_DL_LIBS})
target_compile_definitions(tcp-rfc5681-scenario PRIVATE ${version_definitions})
set_target_properties(tcp-rfc5681-scenario PROPERTIES RUNTIME_OUTPUT_DIRECTORY
                                                      ${CMAKE_CURRENT_BINARY_DIR})
# A packet passes through a few lines of each of many files. In an ns-3 tree the choice is ns-3's.
if(NOT COMMAND build_lib)
  include(CheckIPOSupported)
  check_ipo_supported(RESULT can_inline LANGUAGES CXX)
  set_target_properties(tcp-rfc5681-scenario PROPERTIES INTERPROCEDURAL_OPTIMIZATION ${can_inline})
endif()
add_custom_target(tcp-rfc5681-lab ALL DEPENDS tcp-rfc5681-scenario)

# What `script` preloads into a user's program. It lies beside the simulator.
if(CMAKE_SYSTEM_NAME STREQUAL Linux AND NOT NS3_STATIC)
  file(GLOB script_sources CONFIGURE_DEPENDS script/*.cc)
  add_library(tcp-rfc5681-script MODULE ${script_sources} scenario/defaults.cc scenario/meter.cc
                                        scenario/records.cc scenario/tcp-choice.cc
                                        scenario/watch.cc)
  target_link_libraries(tcp-rfc5681-script ${simulation_libraries} ${CMAKE_DL_LIBS})
  target_compile_definitions(tcp-rfc5681-script PRIVATE ${version_definitions})
  set_target_properties(tcp-rfc5681-script PROPERTIES LIBRARY_OUTPUT_DIRECTORY
                                                      ${CMAKE_CURRENT_BINARY_DIR})
  add_dependencies(tcp-rfc5681-lab tcp-rfc5681-script)
endif()

if(TCP_RFC5681_TESTS)
  add_executable(tcp-rfc5681-oracle ${TCP_RFC5681_SOURCE_DIR}/test/lab/oracle.cc)
  target_link_libraries(tcp-rfc5681-oracle ${simulation_libraries})
  target_compile_options(tcp-rfc5681-oracle PRIVATE -O0)
  set_target_properties(tcp-rfc5681-oracle PROPERTIES RUNTIME_OUTPUT_DIRECTORY
                                                      ${CMAKE_CURRENT_BINARY_DIR})
endif()

# What `--load` compiles with, a word to a line: the compiler, and the flags of the simulator.
function(write_compiler output)
  set(words ${CMAKE_CXX_COMPILER} -std=c++$<TARGET_PROPERTY:tcp-rfc5681-scenario,CXX_STANDARD> -O2
            -shared -fPIC -includetcp-rfc5681-readable-source.h -I.
            "$<$<PLATFORM_ID:Darwin>:-Wl,-undefined,dynamic_lookup>")
  configure_file(scenario/readable-source.h ${output}/tcp-rfc5681-readable-source.h COPYONLY)
  list(JOIN words "\n" text)
  set(definitions "$<TARGET_PROPERTY:tcp-rfc5681-scenario,COMPILE_DEFINITIONS>")
  file(GENERATE OUTPUT ${output}/compiler.txt
       CONTENT "${text}\n-D$<JOIN:${definitions},\n-D>\n-I$<JOIN:${ARGN},\n-I>\n")
endfunction()

# The package and the launcher name the other parts relative to themselves, so that an installed tree
# can move.
function(write_programs home bin simulator_folder output)
  file(RELATIVE_PATH bin ${home} ${bin})
  file(RELATIVE_PATH simulator ${home} ${simulator_folder}/tcp-rfc5681-scenario)
  file(GENERATE OUTPUT ${output}/lab-programs.json
       CONTENT "{\"bin\": \"${bin}\", \"simulator\": \"${simulator}\"}\n")
endfunction()

function(write_launcher bin package_parent output)
  file(RELATIVE_PATH package_parent ${bin} ${package_parent})
  configure_file(launcher.in ${output}/tcp-rfc5681-lab @ONLY)
endfunction()

# The launcher resolves links in its own path, so the paths that it starts from must have none.
set(bin ${CMAKE_RUNTIME_OUTPUT_DIRECTORY})
file(MAKE_DIRECTORY ${bin})
get_filename_component(bin ${bin} REALPATH)
get_filename_component(top ${bin} DIRECTORY)
get_filename_component(source ${CMAKE_CURRENT_SOURCE_DIR} REALPATH)
get_filename_component(binary ${CMAKE_CURRENT_BINARY_DIR} REALPATH)
write_launcher(${bin} ${source} ${bin})
write_programs(${top} ${bin} ${binary} ${top})
write_compiler(${binary} "$<TARGET_PROPERTY:tcp-rfc5681-scenario,INCLUDE_DIRECTORIES>")

set(home libexec/tcp-rfc5681)
# A relative folder starts from the simulator's.
write_compiler(${binary}/installed ../../${CMAKE_INSTALL_INCLUDEDIR} ${ns3_include_dir})
install(FILES ${binary}/installed/compiler.txt ${binary}/installed/tcp-rfc5681-readable-source.h
        DESTINATION ${home})
install(TARGETS tcp-rfc5681-scenario RUNTIME DESTINATION ${home})
if(TARGET tcp-rfc5681-script)
  install(TARGETS tcp-rfc5681-script LIBRARY DESTINATION ${home})
endif()

if(SKBUILD)
  # In a wheel the prefix lies inside the package, and pip makes the commands.
  write_programs(/package /package/prefix/bin /package/prefix/${home} ${binary}/installed)
  install(FILES ${binary}/installed/lab-programs.json
          DESTINATION ${SKBUILD_PLATLIB_DIR}/tcp_rfc5681_lab)
  return()
endif()

# Under /usr, this is where Debian's Python looks.
set(packages lib/python3/dist-packages)
write_launcher(/bin /${packages} ${binary}/installed)
write_programs(/${packages}/tcp_rfc5681_lab /bin /${home} ${binary}/installed)
install(PROGRAMS ${binary}/installed/tcp-rfc5681-lab DESTINATION bin)
install(DIRECTORY tcp_rfc5681_lab DESTINATION ${packages} PATTERN __pycache__ EXCLUDE)
install(FILES ${binary}/installed/lab-programs.json DESTINATION ${packages}/tcp_rfc5681_lab)

# Under /usr/local it looks in a folder that is named after its version.
file(WRITE ${binary}/installed/tcp_rfc5681_lab.pth "/usr/local/${packages}\n")
install(CODE "set(pth [[${binary}/installed/tcp_rfc5681_lab.pth]])")
install(CODE [[
  if(CMAKE_INSTALL_PREFIX STREQUAL "/usr/local" AND "$ENV{DESTDIR}" STREQUAL "")
    file(GLOB folders /usr/local/lib/python3.*/dist-packages)
    foreach(folder ${folders})
      file(INSTALL "${pth}" DESTINATION "${folder}")
    endforeach()
  endif()]])
