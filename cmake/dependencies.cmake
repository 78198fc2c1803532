# The prefix keeps these cache entries from steering a parent project's own search for zlib or zstd.

# zstd is linked statically: its calls for contexts in the caller's memory are not a stable interface.
find_path(REFRONT_ZSTD_INCLUDE_DIR zstd.h REQUIRED)
find_library(REFRONT_ZSTD_LIBRARY NAMES libzstd.a zstd REQUIRED)
add_library(refront_zstd INTERFACE)
target_include_directories(refront_zstd SYSTEM INTERFACE ${REFRONT_ZSTD_INCLUDE_DIR})
target_link_libraries(refront_zstd INTERFACE ${REFRONT_ZSTD_LIBRARY})

find_path(REFRONT_ZLIB_INCLUDE_DIR zlib.h REQUIRED)
find_library(REFRONT_ZLIB_LIBRARY NAMES libz.a z REQUIRED)
add_library(refront_zlib INTERFACE)
target_include_directories(refront_zlib SYSTEM INTERFACE ${REFRONT_ZLIB_INCLUDE_DIR})
target_link_libraries(refront_zlib INTERFACE ${REFRONT_ZLIB_LIBRARY})

# Eigen is headers only, and one file sees them.
find_path(REFRONT_EIGEN_INCLUDE_DIR Eigen/Eigenvalues PATH_SUFFIXES eigen3 REQUIRED)
set_source_files_properties(src/resident/small_eigenproblem.cpp PROPERTIES COMPILE_OPTIONS
  "-isystem;${REFRONT_EIGEN_INCLUDE_DIR}")

find_package(Threads REQUIRED)
