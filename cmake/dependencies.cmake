# zstd is linked statically: its calls for contexts in the caller's memory are not a stable interface.
find_path(ZSTD_INCLUDE_DIR zstd.h REQUIRED)
find_library(ZSTD_LIBRARY NAMES libzstd.a zstd REQUIRED)
add_library(refront_zstd INTERFACE)
target_include_directories(refront_zstd SYSTEM INTERFACE ${ZSTD_INCLUDE_DIR})
target_link_libraries(refront_zstd INTERFACE ${ZSTD_LIBRARY})

find_path(ZLIB_INCLUDE_DIR zlib.h REQUIRED)
find_library(ZLIB_LIBRARY NAMES libz.a z REQUIRED)
add_library(refront_zlib INTERFACE)
target_include_directories(refront_zlib SYSTEM INTERFACE ${ZLIB_INCLUDE_DIR})
target_link_libraries(refront_zlib INTERFACE ${ZLIB_LIBRARY})

# Eigen is headers only, and one file sees them.
find_path(EIGEN_INCLUDE_DIR Eigen/Eigenvalues PATH_SUFFIXES eigen3 REQUIRED)
set_source_files_properties(src/resident/small_eigenproblem.cpp PROPERTIES COMPILE_OPTIONS
  "-isystem;${EIGEN_INCLUDE_DIR}")
