# HDF5, for Exodus files in netCDF-4. It is taken only as static archives, which cost a program no memory until
# it calls them, and leave it with no dependency. `refront_use_hdf5` gives it to a program, if it was found.
# The libraries go without: those archives cannot be part of a shared one, and callers should not need them.

function(refront_use_hdf5 target)
  if(TARGET refront_hdf5)
    target_link_libraries(${target} PRIVATE refront_hdf5)
  endif()
endfunction()

if(NOT REFRONT_HDF5)
  return()
endif()

find_path(REFRONT_HDF5_INCLUDE_DIR hdf5_hl.h PATH_SUFFIXES hdf5/serial)
find_library(REFRONT_HDF5_HL_LIBRARY libhdf5_hl.a PATH_SUFFIXES hdf5/serial)
find_library(REFRONT_HDF5_LIBRARY libhdf5.a PATH_SUFFIXES hdf5/serial)
# An HDF5 that was built with the filter szip needs these two.
find_library(REFRONT_SZ_LIBRARY libsz.a)
find_library(REFRONT_AEC_LIBRARY libaec.a)
set(hdf5_libraries ${REFRONT_HDF5_HL_LIBRARY} ${REFRONT_HDF5_LIBRARY} ${REFRONT_SZ_LIBRARY} ${REFRONT_AEC_LIBRARY})
list(FILTER hdf5_libraries EXCLUDE REGEX "-NOTFOUND$")
list(APPEND hdf5_libraries ${REFRONT_ZLIB_LIBRARY} ${CMAKE_DL_LIBS} m Threads::Threads)

if(REFRONT_HDF5_INCLUDE_DIR AND REFRONT_HDF5_LIBRARY AND REFRONT_HDF5_HL_LIBRARY)
  include(CheckCXXSourceCompiles)
  set(CMAKE_REQUIRED_INCLUDES ${REFRONT_HDF5_INCLUDE_DIR})
  set(CMAKE_REQUIRED_LIBRARIES ${hdf5_libraries})
  check_cxx_source_compiles("#include <hdf5.h>\n#include <hdf5_hl.h>\nstatic_assert(H5_VERSION_GE(1, 10, 2));
    int main() { return H5DSattach_scale(H5Fopen(\"\", 0, 0), 0, 0); }" REFRONT_HDF5_LINKS)
  unset(CMAKE_REQUIRED_INCLUDES)
  unset(CMAKE_REQUIRED_LIBRARIES)
endif()
if(NOT REFRONT_HDF5_LINKS)
  # The missing package may be installed next.
  unset(REFRONT_HDF5_LINKS CACHE)
  message(STATUS "No static HDF5 that links: refront will refuse Exodus files in netCDF-4")
  return()
endif()

# Objects and not an archive, since one of them replaces a member of refront_host.
add_library(refront_hdf5 OBJECT ${hdf5_sources})
target_include_directories(refront_hdf5 PRIVATE src)
target_include_directories(refront_hdf5 SYSTEM PRIVATE ${REFRONT_HDF5_INCLUDE_DIR})
target_link_libraries(refront_hdf5 INTERFACE ${hdf5_libraries})
set_target_properties(refront_hdf5 PROPERTIES EXCLUDE_FROM_ALL ON)
