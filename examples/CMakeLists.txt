# SPDX-License-Identifier: GPL-2.0-only

if(COMMAND build_lib_example)
  build_lib_example(NAME tcp-rfc5681-minimal SOURCE_FILES tcp-rfc5681-minimal.cc
                    LIBRARIES_TO_LINK ${simulation_libraries})
  if(ENABLE_MPI)
    build_lib_example(NAME tcp-rfc5681-mpi SOURCE_FILES tcp-rfc5681-mpi.cc
                      LIBRARIES_TO_LINK ${simulation_libraries} ${libmpi})
  endif()
else()
  set(examples tcp-rfc5681-minimal)
  if(mpi IN_LIST ns3_modules)
    list(APPEND examples tcp-rfc5681-mpi)
  endif()
  foreach(example ${examples})
    add_executable(${example} ${example}.cc)
    target_link_libraries(${example} ${simulation_libraries})
  endforeach()
endif()
