# SPDX-License-Identifier: GPL-2.0-only

file(GLOB scenario_sources CONFIGURE_DEPENDS scenario/*.cc)
add_executable(tcp-rfc5681-scenario ${scenario_sources})
target_link_libraries(tcp-rfc5681-scenario ${simulation_libraries})
target_compile_definitions(tcp-rfc5681-scenario PRIVATE ${version_definitions})
set_target_properties(tcp-rfc5681-scenario PROPERTIES RUNTIME_OUTPUT_DIRECTORY
                                                      ${CMAKE_CURRENT_BINARY_DIR})
add_custom_target(tcp-rfc5681-lab ALL DEPENDS tcp-rfc5681-scenario)

# The launcher names its parts relative to itself, so that an installed tree can move.
function(write_launcher bin package_parent program_folder output)
  file(RELATIVE_PATH package_parent ${bin} ${package_parent})
  file(RELATIVE_PATH program_folder ${bin} ${program_folder})
  configure_file(launcher.in ${output}/tcp-rfc5681-lab @ONLY)
endfunction()

# The launcher resolves links in its own path, so the paths that it starts from must have none.
set(bin ${CMAKE_RUNTIME_OUTPUT_DIRECTORY})
file(MAKE_DIRECTORY ${bin})
get_filename_component(bin ${bin} REALPATH)
get_filename_component(source ${CMAKE_CURRENT_SOURCE_DIR} REALPATH)
get_filename_component(binary ${CMAKE_CURRENT_BINARY_DIR} REALPATH)
write_launcher(${bin} ${source} ${binary} ${bin})

set(home libexec/tcp-rfc5681)
write_launcher(/bin /${home} /${home} ${binary}/installed)
install(PROGRAMS ${binary}/installed/tcp-rfc5681-lab DESTINATION bin)
install(TARGETS tcp-rfc5681-scenario RUNTIME DESTINATION ${home})
install(DIRECTORY tcp_rfc5681_lab DESTINATION ${home} PATTERN __pycache__ EXCLUDE)
