# librefront.a and librefront.so, from the objects that the command also uses.

file(GLOB api_sources CONFIGURE_DEPENDS src/api/*.cpp)
if(NOT api_sources)
  add_library(refront_api INTERFACE)
  return()
endif()
add_library(refront_api OBJECT ${api_sources})
target_include_directories(refront_api PUBLIC include)
target_link_libraries(refront_api PUBLIC refront_host)
set_source_files_properties(src/api/refront.cpp PROPERTIES COMPILE_DEFINITIONS
  REFRONT_VERSION="${PROJECT_VERSION}")
# exports.map chooses among these symbols.
set_target_properties(refront_api PROPERTIES CXX_VISIBILITY_PRESET default)

add_library(refront_static STATIC
  $<TARGET_OBJECTS:refront_api> $<TARGET_OBJECTS:refront_host> $<TARGET_OBJECTS:refront_core>)
target_link_libraries(refront_static INTERFACE "$<BUILD_INTERFACE:${ZSTD_LIBRARY};${ZLIB_LIBRARY}>")

add_library(refront_shared SHARED $<TARGET_OBJECTS:refront_api>)
target_link_libraries(refront_shared PRIVATE refront_host)
target_link_options(refront_shared PRIVATE
  LINKER:--gc-sections LINKER:--exclude-libs,ALL LINKER:--version-script=${CMAKE_CURRENT_LIST_DIR}/exports.map)
# Before 1.0, a minor version may change the interface.
set_target_properties(refront_shared PROPERTIES
  VERSION ${PROJECT_VERSION} SOVERSION ${PROJECT_VERSION_MAJOR}.${PROJECT_VERSION_MINOR}
  LINK_DEPENDS ${CMAKE_CURRENT_LIST_DIR}/exports.map)

foreach(kind static shared)
  set_target_properties(refront_${kind} PROPERTIES OUTPUT_NAME refront EXPORT_NAME ${kind} LINKER_LANGUAGE CXX)
  target_include_directories(refront_${kind} INTERFACE $<BUILD_INTERFACE:${PROJECT_SOURCE_DIR}/include>)
  add_library(refront::${kind} ALIAS refront_${kind})
endforeach()
if(BUILD_SHARED_LIBS)
  add_library(refront::refront ALIAS refront_shared)
else()
  add_library(refront::refront ALIAS refront_static)
endif()
