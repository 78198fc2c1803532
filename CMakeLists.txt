cmake_minimum_required(VERSION 3.25)
project(refront VERSION 0.1.0 DESCRIPTION "Finite element renumbering under a hard memory cap" LANGUAGES CXX)

set(CMAKE_CXX_STANDARD 20)
set(CMAKE_CXX_STANDARD_REQUIRED ON)
set(CMAKE_CXX_EXTENSIONS OFF)
set(CMAKE_EXPORT_COMPILE_COMMANDS ON)
if(PROJECT_IS_TOP_LEVEL AND NOT CMAKE_BUILD_TYPE AND NOT CMAKE_CONFIGURATION_TYPES)
  set(CMAKE_BUILD_TYPE Release CACHE STRING "Build type" FORCE)
endif()

option(REFRONT_TESTS "Build the tests" OFF)
option(REFRONT_WERROR "Treat compiler warnings as errors" OFF)
option(REFRONT_SANITIZE "Build with ASan and UBSan, under which --memory bounds only the arena" OFF)
option(REFRONT_STATIC "Link the command statically, which leaves more of --memory for the work" ON)

include(cmake/flags.cmake)
include(cmake/dependencies.cmake)

file(GLOB_RECURSE core_sources CONFIGURE_DEPENDS
  src/base/*.cpp src/stream/*.cpp src/mesh/*.cpp src/order/*.cpp src/resident/*.cpp src/formats/*.cpp src/pipeline/*.cpp)
add_library(refront_core STATIC ${core_sources})
target_include_directories(refront_core PUBLIC src)
target_link_libraries(refront_core PUBLIC refront_zlib)
target_compile_options(refront_core PRIVATE -fno-exceptions)

file(GLOB_RECURSE host_sources CONFIGURE_DEPENDS src/host/*.cpp)
add_library(refront_host STATIC ${host_sources})
target_link_libraries(refront_host PUBLIC refront_core refront_zstd)

include(cmake/command.cmake)
if(REFRONT_TESTS)
  enable_testing()
  include(cmake/tests.cmake)
endif()
