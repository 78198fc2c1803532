include(CheckCXXSourceCompiles)

# Only the headers of these are used, since distributions ship no static spdlog or fmt.
find_path(CLI11_INCLUDE_DIR CLI/CLI.hpp REQUIRED)
find_path(SPDLOG_INCLUDE_DIR spdlog/logger.h REQUIRED)

file(GLOB command_sources CONFIGURE_DEPENDS src/cli/*.cpp)
add_executable(refront ${command_sources})
target_include_directories(refront SYSTEM PRIVATE ${CLI11_INCLUDE_DIR} ${SPDLOG_INCLUDE_DIR})
target_compile_definitions(refront PRIVATE FMT_HEADER_ONLY)
set_source_files_properties(src/cli/parser.cpp PROPERTIES COMPILE_DEFINITIONS
  REFRONT_VERSION="${PROJECT_VERSION}")
# Nothing here is hot, and its code counts against the cap.
target_compile_options(refront PRIVATE $<$<CONFIG:Release>:-Os>)
target_link_libraries(refront PRIVATE refront_host)
refront_use_hdf5(refront)
target_link_options(refront PRIVATE ${drop_unused_code})
refront_precompile(refront ${host_headers} src/jobs/renumber/renumber.h)
# These two hold CLI11 and spdlog, and may get flags of their own.
set(third_party_users src/cli/parser.cpp src/cli/log.cpp)
set_source_files_properties(${third_party_users} PROPERTIES SKIP_PRECOMPILE_HEADERS ON)

if(WIN32)
  # cmake/system.cmake has settled how it is linked.
  return()
endif()

if(REFRONT_SANITIZE)
  # Instrumenting CLI11 and spdlog would take a minute and test nothing of ours.
  set_source_files_properties(${third_party_users} PROPERTIES COMPILE_OPTIONS "-O0;-fno-sanitize=all")
  return()
endif()

set(shared_compressors ${compressor_libraries})
list(FILTER shared_compressors EXCLUDE REGEX "\\.a$")
if(REFRONT_STATIC AND NOT shared_compressors)
  set(CMAKE_REQUIRED_LINK_OPTIONS -static)
  check_cxx_source_compiles("#include <string>\nint main() { return std::stoi(\"0\"); }" REFRONT_CAN_LINK_STATIC)
  unset(CMAKE_REQUIRED_LINK_OPTIONS)
endif()
if(REFRONT_STATIC AND REFRONT_CAN_LINK_STATIC)
  # HDF5 would load plugins, which a static program cannot.
  target_link_options(refront PRIVATE -static $<$<TARGET_EXISTS:refront_hdf5>:LINKER:--wrap=dlopen>)
else()
  message(STATUS "Linking refront dynamically: the smallest --memory is larger by 3M")
  target_compile_definitions(refront_host PUBLIC REFRONT_SHARED_RUNTIME)
endif()
