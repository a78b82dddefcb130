# find_package(bifscan) gives the target bifscan::bifscan. It is a shared library that keeps its
# dependencies to itself, so there is nothing else to find.
include(${CMAKE_CURRENT_LIST_DIR}/bifscanTargets.cmake)
