# What differs between systems in a build of the whole command: the folders of src/host/os, and some flags.

if(WIN32)
  set(system_folders windows)
elseif(CMAKE_SYSTEM_NAME STREQUAL "Linux" AND NOT REFRONT_PLAIN_POSIX)
  set(system_folders posix linux)
else()
  set(system_folders posix plain)
endif()

# Defines `result` as the sources under the folder `root`, without those that `root`/`seam` has for other systems.
function(refront_sources_for_system result root seam)
  file(GLOB_RECURSE sources CONFIGURE_DEPENDS ${root}/*.cpp)
  set(others windows posix linux plain)
  list(REMOVE_ITEM others ${system_folders})
  list(JOIN others | others)
  list(FILTER sources EXCLUDE REGEX "/${root}/${seam}/(${others})/[^/]+$")
  set(${result} ${sources} PARENT_SCOPE)
endfunction()

# Every machine must compute the same bytes. ARM would fuse a product with a sum, and has an unsigned char.
add_compile_options($<$<COMPILE_LANGUAGE:CXX>:-ffp-contract=off$<SEMICOLON>-fsigned-char>)

if(WIN32)
  add_compile_definitions(_WIN32_WINNT=0x0A00 WIN32_LEAN_AND_MEAN)
  # The compiler's runtime goes into each program and the DLL, and the stack is as large as on Linux.
  add_link_options(-static LINKER:--stack,8388608)
  set(CMAKE_POSITION_INDEPENDENT_CODE OFF)
elseif(CMAKE_SIZEOF_VOID_P EQUAL 4)
  # Without these, a file above 2 GiB, or one from after 2037, cannot be opened.
  add_compile_definitions(_FILE_OFFSET_BITS=64 _TIME_BITS=64)
endif()
if(CMAKE_SYSTEM_PROCESSOR MATCHES "^(arm|aarch64)" AND CMAKE_CXX_COMPILER_ID STREQUAL "GNU")
  # GCC notes every call whose convention changed in one of its old versions.
  add_compile_options($<$<COMPILE_LANGUAGE:CXX>:-Wno-psabi>)
endif()

if(APPLE)
  set(drop_unused_code LINKER:-dead_strip)
  set(export_interface_alone LINKER:-exported_symbol,_refront_*)
else()
  set(drop_unused_code LINKER:--gc-sections)
  set(export_interface_alone LINKER:--exclude-libs,ALL LINKER:--version-script=${CMAKE_CURRENT_LIST_DIR}/exports.map)
endif()
if(WIN32)
  list(APPEND export_interface_alone LINKER:--export-all-symbols)
endif()
