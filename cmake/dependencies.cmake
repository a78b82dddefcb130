# Nothing is downloaded: scripts/packages lists the Debian packages that hold these.
find_package(Threads REQUIRED)
find_package(PkgConfig REQUIRED)
find_package(fmt REQUIRED)
find_package(CLI11 REQUIRED)
find_package(Eigen3 3.4 REQUIRED NO_MODULE)
find_package(nlohmann_json REQUIRED)
find_package(tomlplusplus REQUIRED)
find_package(HDF5 REQUIRED COMPONENTS C HL)
pkg_check_modules(cairo REQUIRED IMPORTED_TARGET cairo)
pkg_check_modules(deflate REQUIRED IMPORTED_TARGET libdeflate)
pkg_check_modules(isal IMPORTED_TARGET libisal) # faster still, where there is one

set(bifscan_has_mpi OFF)
if(BIFSCAN_MPI)
  find_package(MPI COMPONENTS C)
  set(bifscan_has_mpi ${MPI_C_FOUND})
endif()

include(cmake/nvcc.cmake)
message(STATUS "bifscan: nvcc ${bifscan_nvcc}, MPI ${bifscan_has_mpi}")
