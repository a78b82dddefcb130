# Every folder with a source file is a stage of the library, except the command line.
file(GLOB_RECURSE stages RELATIVE ${CMAKE_CURRENT_SOURCE_DIR} CONFIGURE_DEPENDS *.cpp)
list(TRANSFORM stages REPLACE "/[^/]*$" "")
list(REMOVE_DUPLICATES stages)
list(REMOVE_ITEM stages cli)
# These stages only parse, arrange and print, so their time to compile matters more than their
# speed.
set(cold_stages language compile request self_test commands run explore cli)
if(BIFSCAN_FUZZ) # the fuzzer needs only the parser
  list(FILTER stages INCLUDE REGEX "^(support|model|language)")
endif()

file(GLOB_RECURSE embedded RELATIVE ${PROJECT_SOURCE_DIR} CONFIGURE_DEPENDS
  ${PROJECT_SOURCE_DIR}/kernels/*.hpp ${PROJECT_SOURCE_DIR}/configs/models/*.map
  ${PROJECT_SOURCE_DIR}/web/*.js ${PROJECT_SOURCE_DIR}/web/*.html ${PROJECT_SOURCE_DIR}/web/*.css)
list(TRANSFORM embedded PREPEND ${PROJECT_SOURCE_DIR}/ OUTPUT_VARIABLE embedded_paths)
add_custom_command(OUTPUT embedded_files.cpp
  COMMAND ${CMAKE_COMMAND} -DROOT=${PROJECT_SOURCE_DIR} "-DFILES=${embedded}"
    -DOUTPUT=embedded_files.cpp -P ${PROJECT_SOURCE_DIR}/cmake/embed.cmake
  DEPENDS ${embedded_paths} ${PROJECT_SOURCE_DIR}/cmake/embed.cmake VERBATIM)

# Each folder compiles as one unit, which takes a third of the time of separate files. The folders
# within host/commands and host/language are small and include the same headers, so they join their
# parent's unit.
function(add_stages target)
  set_target_properties(${target} PROPERTIES UNITY_BUILD ${BIFSCAN_UNITY_BUILD} UNITY_BUILD_MODE GROUP)
  foreach(stage IN LISTS ARGN)
    file(GLOB sources CONFIGURE_DEPENDS ${stage}/*.cpp)
    list(FILTER sources EXCLUDE REGEX "/(no_thrust|nvrtc_child_main)\\.cpp$")
    target_sources(${target} PRIVATE ${sources})
    string(REGEX REPLACE "^(commands|language)/.*" "\\1" unit ${stage})
    string(REPLACE / _ unit ${unit})
    set_source_files_properties(${sources} PROPERTIES UNITY_GROUP ${unit})

    # CMake removes a file from its unity unit if the file has options of its own, so the options
    # are set on the unit.
    set(compiled_files ${sources})
    if(BIFSCAN_UNITY_BUILD)
      set(compiled_files ${CMAKE_CURRENT_BINARY_DIR}/CMakeFiles/${target}.dir/Unity/unity_${unit}_cxx.cxx)
    endif()
    string(REGEX MATCH "^[^/]+" top_folder ${stage})
    if(top_folder IN_LIST cold_stages)
      set_source_files_properties(${compiled_files} PROPERTIES COMPILE_OPTIONS $<$<CONFIG:Release>:-O1>)
    endif()
  endforeach()
endfunction()

add_library(bifscan_core OBJECT embedded_files.cpp)
add_stages(bifscan_core ${stages})
target_compile_definitions(bifscan_core PRIVATE BIFSCAN_VERSION="${PROJECT_VERSION}"
  BIFSCAN_CUDA_LIBRARY_DIR="${bifscan_cuda_libraries}")
target_link_libraries(bifscan_core PUBLIC bifscan_settings PRIVATE Eigen3::Eigen
  tomlplusplus::tomlplusplus hdf5::hdf5 hdf5::hdf5_hl PkgConfig::cairo PkgConfig::fontconfig PkgConfig::deflate
  PkgConfig::httplib nlohmann_json::nlohmann_json ${CMAKE_DL_LIBS})
if(isal_FOUND)
  target_link_libraries(bifscan_core PRIVATE PkgConfig::isal)
  target_compile_definitions(bifscan_core PRIVATE BIFSCAN_HAS_ISAL)
endif()
if(NOT BIFSCAN_FUZZ)
  include(${PROJECT_SOURCE_DIR}/cmake/nvrtc_child.cmake)
endif()

# The Thrust code is a separate library, so that the tests can link a copy that runs on the CPU
# instead.
add_library(bifscan_thrust STATIC)
target_link_libraries(bifscan_thrust PUBLIC bifscan_settings)
if(bifscan_nvcc)
  add_cuda_source(bifscan_thrust backend/cuda/thrust_lists.cu)
else()
  target_sources(bifscan_thrust PRIVATE backend/cuda/no_thrust.cpp)
endif()

add_library(bifscan SHARED)
add_library(bifscan::bifscan ALIAS bifscan)
target_link_libraries(bifscan PRIVATE bifscan_core bifscan_thrust)
target_compile_features(bifscan INTERFACE cxx_std_20)
target_include_directories(bifscan INTERFACE
  $<BUILD_INTERFACE:${PROJECT_SOURCE_DIR}/include> $<INSTALL_INTERFACE:${CMAKE_INSTALL_INCLUDEDIR}>)
set_target_properties(bifscan PROPERTIES VERSION ${PROJECT_VERSION}
  SOVERSION ${PROJECT_VERSION_MAJOR}.${PROJECT_VERSION_MINOR})

# The library is linked into the program statically, so the program works wherever it is copied.
add_executable(bifscan_program)
add_stages(bifscan_program cli)
set_target_properties(bifscan_program PROPERTIES OUTPUT_NAME bifscan)
target_link_libraries(bifscan_program PRIVATE bifscan_core bifscan_thrust CLI11::CLI11
  nlohmann_json::nlohmann_json)
if(bifscan_has_mpi)
  target_link_libraries(bifscan_program PRIVATE MPI::MPI_C)
  target_compile_definitions(bifscan_program PRIVATE BIFSCAN_HAS_MPI OMPI_SKIP_MPICXX MPICH_SKIP_MPICXX)
endif()
