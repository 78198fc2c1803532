# The prefix keeps these cache entries from steering a parent project's own search for the same libraries.

# zstd should be linked statically: its calls for contexts in the caller's memory are not a stable interface.
function(refront_warn_of_shared_zstd user)
  message(WARNING "${user} will load zstd as a shared library, but uses calls that zstd may change from one "
    "version to the next. Rebuild after every update of zstd, or set REFRONT_ZSTD_LIBRARY to a libzstd.a "
    "compiled with -fPIC.")
endfunction()

find_path(REFRONT_ZSTD_INCLUDE_DIR zstd.h REQUIRED)
find_library(REFRONT_ZSTD_LIBRARY NAMES libzstd.a zstd REQUIRED)
# On Windows, the very DLL that was linked goes with the program.
if(NOT REFRONT_ZSTD_LIBRARY MATCHES "\\.a$" AND NOT WIN32)
  refront_warn_of_shared_zstd(refront)
endif()
file(STRINGS ${REFRONT_ZSTD_INCLUDE_DIR}/zstd.h zstd_version REGEX "^#define ZSTD_VERSION_(MAJOR|MINOR|RELEASE) ")
string(REGEX MATCHALL "[0-9]+" zstd_version "${zstd_version}")
list(JOIN zstd_version . zstd_version)
# The first version with ZSTD_isSkippableFrame.
if(zstd_version VERSION_LESS 1.5.1)
  message(FATAL_ERROR "refront needs zstd 1.5.1 or later, but ${REFRONT_ZSTD_INCLUDE_DIR} has ${zstd_version}")
endif()
add_library(refront_zstd INTERFACE)
target_include_directories(refront_zstd SYSTEM INTERFACE ${REFRONT_ZSTD_INCLUDE_DIR})
target_link_libraries(refront_zstd INTERFACE ${REFRONT_ZSTD_LIBRARY})

# Defines refront_<name>, from the library's archive if there is one.
function(refront_find_compressor name header library)
  string(TOUPPER REFRONT_${name} prefix)
  find_path(${prefix}_INCLUDE_DIR ${header} REQUIRED)
  find_library(${prefix}_LIBRARY NAMES lib${library}.a ${library} REQUIRED)
  add_library(refront_${name} INTERFACE)
  target_include_directories(refront_${name} SYSTEM INTERFACE ${${prefix}_INCLUDE_DIR})
  target_link_libraries(refront_${name} INTERFACE ${${prefix}_LIBRARY})
endfunction()

refront_find_compressor(zlib zlib.h z)
refront_find_compressor(lz4 lz4.h lz4)
refront_find_compressor(lzma lzma.h lzma)
set(compressor_libraries
  ${REFRONT_ZSTD_LIBRARY} ${REFRONT_ZLIB_LIBRARY} ${REFRONT_LZ4_LIBRARY} ${REFRONT_LZMA_LIBRARY})

# The DLLs that a program for Windows needs beside it are those that tools/packages has put beside their library.
if(WIN32)
  cmake_path(GET REFRONT_ZSTD_LIBRARY PARENT_PATH zstd_directory)
  cmake_path(GET zstd_directory PARENT_PATH packages_directory)
  file(GLOB runtime_dlls ${packages_directory}/bin/*.dll)
  file(COPY ${runtime_dlls} DESTINATION ${PROJECT_BINARY_DIR})
endif()

# libc++ before version 20 has no from_chars for a double. fast_float is what libstdc++ uses for it.
include(CheckCXXSourceCompiles)
check_cxx_source_compiles("#include <charconv>
  int main(int, char** words) { double value; std::from_chars(words[0], words[0], value); }" REFRONT_PARSES_REALS)
add_library(refront_real_parser INTERFACE)
if(NOT REFRONT_PARSES_REALS)
  find_path(REFRONT_FAST_FLOAT_INCLUDE_DIR fast_float/fast_float.h REQUIRED)
  target_include_directories(refront_real_parser SYSTEM INTERFACE ${REFRONT_FAST_FLOAT_INCLUDE_DIR})
  target_compile_definitions(refront_real_parser INTERFACE REFRONT_FAST_FLOAT)
endif()

# Eigen is headers only, and one file sees them.
find_path(REFRONT_EIGEN_INCLUDE_DIR Eigen/Eigenvalues PATH_SUFFIXES eigen3 REQUIRED)
set_source_files_properties(src/order/published/kaveh/small_eigenproblem.cpp PROPERTIES COMPILE_OPTIONS
  "-isystem;${REFRONT_EIGEN_INCLUDE_DIR}")

find_package(Threads REQUIRED)
