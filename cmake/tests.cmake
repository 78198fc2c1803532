find_package(GTest REQUIRED)
include(GoogleTest)

function(refront_add_tests name)
  add_executable(${name} ${ARGN})
  target_include_directories(${name} PRIVATE tests)
  target_compile_definitions(${name} PRIVATE REFRONT_FIXTURES="${PROJECT_SOURCE_DIR}/fixtures")
  # Compiling a test costs far more than running it.
  if(REFRONT_SANITIZE)
    # The checks of pointers would go mostly into GoogleTest's templates. The product's own files keep them.
    target_compile_options(${name} PRIVATE -O0 -fno-sanitize=vptr,null,alignment,pointer-overflow,object-size)
  else()
    target_compile_options(${name} PRIVATE -Og)
  endif()
  target_link_libraries(${name} PRIVATE GTest::gmock_main)
  gtest_discover_tests(${name} DISCOVERY_MODE PRE_TEST DISCOVERY_TIMEOUT 60 PROPERTIES TIMEOUT 300)
endfunction()

file(GLOB_RECURSE library_tests CONFIGURE_DEPENDS tests/*.cpp)
file(GLOB_RECURSE command_tests CONFIGURE_DEPENDS tests/cli/*.cpp)
file(GLOB_RECURSE api_tests CONFIGURE_DEPENDS tests/api/*.cpp)
file(GLOB firmware_tests CONFIGURE_DEPENDS tests/firmware/*.cpp)
set(system_fault_tests ${PROJECT_SOURCE_DIR}/tests/host/system_fault_test.cpp)
set(thread_tests ${PROJECT_SOURCE_DIR}/tests/host/threads_test.cpp)
list(REMOVE_ITEM library_tests ${system_fault_tests} ${thread_tests} ${command_tests} ${api_tests}
  ${firmware_tests})

refront_add_tests(refront_tests ${library_tests})
target_link_libraries(refront_tests PRIVATE refront_host)
refront_use_hdf5(refront_tests)
refront_precompile(refront_tests <gmock/gmock.h> <random> ${host_headers} src/jobs/renumber/renumber.h)

# A program of its own, since its system calls are diverted.
refront_add_tests(refront_system_fault_tests ${system_fault_tests})
target_link_libraries(refront_system_fault_tests PRIVATE refront_host)
foreach(call open open64 read write fsync close rename pread pread64 preadv2 preadv64v2 pwrite pwrite64)
  target_link_options(refront_system_fault_tests PRIVATE LINKER:--wrap=${call})
endforeach()

# A program of its own, so that ThreadSanitizer needs no other test compiled.
refront_add_tests(refront_thread_tests ${thread_tests})
target_link_libraries(refront_thread_tests PRIVATE refront_host)
if(REFRONT_TSAN)
  # One thing less for the kernel to place where the sanitizer does not expect it; see .ci/run.
  target_link_options(refront_thread_tests PRIVATE -no-pie)
endif()

# The fuzzers' targets without libFuzzer. See tools/fuzz/replay.
add_executable(refront_replay EXCLUDE_FROM_ALL tools/fuzz/driver.cpp tools/fuzz/replay.cpp tools/fuzz/seeds.cpp)
target_include_directories(refront_replay PRIVATE tests)
target_compile_options(refront_replay PRIVATE -O0)
target_link_libraries(refront_replay PRIVATE refront_host)

# These see only what the shared library exports.
refront_add_tests(refront_api_tests ${api_tests})
target_link_libraries(refront_api_tests PRIVATE refront_shared Threads::Threads)

# The C functions as bare metal has them, which bear the same names as the host's.
file(GLOB core_api_sources CONFIGURE_DEPENDS src/api/*.cpp src/api/core/*.cpp)
refront_add_tests(refront_firmware_tests ${firmware_tests} ${core_api_sources})
target_include_directories(refront_firmware_tests PRIVATE include)
target_compile_definitions(refront_firmware_tests PRIVATE REFRONT_CORE_ONLY REFRONT_VERSION="${PROJECT_VERSION}")
target_link_libraries(refront_firmware_tests PRIVATE refront_core)
if(REFRONT_SANITIZE)
  # Some of its files are the product's, and no other target compiles them.
  target_compile_options(refront_firmware_tests PRIVATE -fsanitize=undefined)
endif()

if(command_tests)
  refront_add_tests(refront_cli_tests ${command_tests})
  target_link_libraries(refront_cli_tests PRIVATE refront_host refront_shared)
  target_compile_definitions(refront_cli_tests PRIVATE REFRONT_COMMAND="$<TARGET_FILE:refront>")
  refront_precompile(refront_cli_tests <gmock/gmock.h> <filesystem> <fstream> ${host_headers})
  add_dependencies(refront_cli_tests refront)
endif()
