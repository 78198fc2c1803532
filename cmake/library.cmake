# librefront.a and librefront.so, from the objects that the command also uses.

include(CheckLinkerFlag)

# Links the dependency's archive into the shared library if its code allows that, and else its shared library.
# The test pulls in only the functions that follow `name`: other members of Debian's libzstd.a would fail it.
function(refront_link_dependency prefix name)
  set(library ${${prefix}_LIBRARY})
  if(library MATCHES "\\.a$" AND NOT WIN32 AND NOT APPLE)
    list(JOIN ARGN ",-u," wanted)
    check_linker_flag(CXX "-shared;LINKER:-z,text,--exclude-libs,ALL,-u,${wanted},${library}" ${prefix}_EMBEDS)
    if(NOT ${prefix}_EMBEDS)
      find_library(${prefix}_SHARED_LIBRARY lib${name}.so REQUIRED)
      set(library ${${prefix}_SHARED_LIBRARY})
      if(name STREQUAL "zstd")
        refront_warn_of_shared_zstd(librefront.so)
      endif()
    endif()
  endif()
  target_link_libraries(refront_shared PRIVATE ${library})
endfunction()

file(GLOB api_sources CONFIGURE_DEPENDS src/api/*.cpp src/api/hosted/*.cpp)
add_library(refront_api OBJECT ${api_sources})
target_include_directories(refront_api PUBLIC include)
target_link_libraries(refront_api PUBLIC refront_host)
refront_precompile(refront_api ${host_headers} src/jobs/renumber/renumber.h)
target_compile_definitions(refront_api PRIVATE REFRONT_VERSION="${PROJECT_VERSION}")
# exports.map chooses among these symbols.
set_target_properties(refront_api PROPERTIES CXX_VISIBILITY_PRESET default)

set(library_objects
  $<TARGET_OBJECTS:refront_api> $<TARGET_OBJECTS:refront_host> $<TARGET_OBJECTS:refront_core>)
add_library(refront_static STATIC ${library_objects})
target_link_libraries(refront_static INTERFACE "$<BUILD_INTERFACE:${compressor_libraries};Threads::Threads>")

add_library(refront_shared SHARED ${library_objects})
target_link_libraries(refront_shared PRIVATE Threads::Threads)
refront_link_dependency(REFRONT_ZSTD zstd ZSTD_initStaticCCtx ZSTD_initStaticDCtx)
refront_link_dependency(REFRONT_ZLIB z deflate inflate)
refront_link_dependency(REFRONT_LZ4 lz4 LZ4_compress_fast_extState LZ4_decompress_safe)
refront_link_dependency(REFRONT_LZMA lzma lzma_stream_encoder lzma_block_decoder lzma_index_hash_decode)
target_link_options(refront_shared PRIVATE ${drop_unused_code} ${export_interface_alone})
# Before 1.0, a minor version may change the interface.
set_target_properties(refront_shared PROPERTIES
  VERSION ${PROJECT_VERSION} SOVERSION ${PROJECT_VERSION_MAJOR}.${PROJECT_VERSION_MINOR}
  LINK_DEPENDS ${CMAKE_CURRENT_LIST_DIR}/exports.map)

foreach(kind static shared)
  set_target_properties(refront_${kind} PROPERTIES OUTPUT_NAME refront EXPORT_NAME ${kind} LINKER_LANGUAGE CXX)
  target_include_directories(refront_${kind} INTERFACE $<BUILD_INTERFACE:${PROJECT_SOURCE_DIR}/include>)
  target_compile_features(refront_${kind} INTERFACE cxx_std_20)
  add_library(refront::${kind} ALIAS refront_${kind})
endforeach()
if(NOT PROJECT_IS_TOP_LEVEL AND NOT REFRONT_INSTALL)
  # A parent project builds only what it links.
  set_target_properties(refront_core refront_host refront_api refront_static refront_shared PROPERTIES
    EXCLUDE_FROM_ALL ON)
endif()
set(refront_FORTRAN_SOURCE ${PROJECT_SOURCE_DIR}/include/refront/refront.f90 CACHE INTERNAL "")
if(BUILD_SHARED_LIBS)
  add_library(refront::refront ALIAS refront_shared)
else()
  add_library(refront::refront ALIAS refront_static)
endif()
