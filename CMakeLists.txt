cmake_minimum_required(VERSION 3.25)
project(refront VERSION 0.1.0 DESCRIPTION "Finite element renumbering under a hard memory cap" LANGUAGES CXX)

set(CMAKE_CXX_STANDARD 20)
set(CMAKE_CXX_STANDARD_REQUIRED ON)
set(CMAKE_CXX_EXTENSIONS OFF)
if(PROJECT_IS_TOP_LEVEL AND NOT CMAKE_BUILD_TYPE AND NOT CMAKE_CONFIGURATION_TYPES)
  set(CMAKE_BUILD_TYPE Release CACHE STRING "Build type" FORCE)
endif()

option(REFRONT_TESTS "Build the tests" OFF)
add_compile_options(-Wall -Wextra -Wconversion -Wshadow)

file(GLOB_RECURSE core_sources CONFIGURE_DEPENDS
  src/base/*.cpp src/stream/*.cpp src/mesh/*.cpp src/order/*.cpp src/formats/*.cpp src/pipeline/*.cpp)
add_library(refront_core STATIC ${core_sources})
target_include_directories(refront_core PUBLIC src)

if(REFRONT_TESTS)
  enable_testing()
  find_package(GTest REQUIRED)
  include(GoogleTest)
  file(GLOB_RECURSE test_sources CONFIGURE_DEPENDS tests/*.cpp)
  add_executable(refront_tests ${test_sources})
  target_include_directories(refront_tests PRIVATE tests)
  target_compile_definitions(refront_tests PRIVATE REFRONT_FIXTURES="${PROJECT_SOURCE_DIR}/fixtures")
  target_link_libraries(refront_tests PRIVATE refront_core GTest::gmock_main)
  gtest_discover_tests(refront_tests DISCOVERY_MODE PRE_TEST)
endif()
