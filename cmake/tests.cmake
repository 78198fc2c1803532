if(CMAKE_CROSSCOMPILING)
  # The installed library is for this machine.
  set(REFRONT_GOOGLETEST_SOURCE /usr/src/googletest CACHE PATH "GoogleTest's sources, for a cross build")
  add_library(refront_googletest STATIC ${REFRONT_GOOGLETEST_SOURCE}/googletest/src/gtest-all.cc
    ${REFRONT_GOOGLETEST_SOURCE}/googlemock/src/gmock-all.cc ${REFRONT_GOOGLETEST_SOURCE}/googlemock/src/gmock_main.cc)
  foreach(part googletest googlemock)
    target_include_directories(refront_googletest SYSTEM PUBLIC ${REFRONT_GOOGLETEST_SOURCE}/${part}/include
      PRIVATE ${REFRONT_GOOGLETEST_SOURCE}/${part})
  endforeach()
  target_compile_options(refront_googletest PRIVATE -O0 -w)
  target_link_libraries(refront_googletest PUBLIC Threads::Threads)
  add_library(GTest::gmock_main ALIAS refront_googletest)
else()
  find_package(GTest REQUIRED)
endif()
include(GoogleTest)

function(refront_add_tests name)
  add_executable(${name} ${ARGN})
  target_include_directories(${name} PRIVATE tests)
  target_compile_definitions(${name} PRIVATE REFRONT_FIXTURES="${PROJECT_SOURCE_DIR}/fixtures")
  # Compiling a test costs far more than running it.
  if(REFRONT_SANITIZE)
    # The checks of pointers would go mostly into GoogleTest's templates. The product's own files keep them.
    target_compile_options(${name} PRIVATE -O0 -fno-sanitize=null,alignment,pointer-overflow)
  else()
    target_compile_options(${name} PRIVATE -Og)
  endif()
  if(WIN32)
    target_compile_options(${name} PRIVATE -Wa,-mbig-obj)
  elseif(CMAKE_CROSSCOMPILING)
    target_link_options(${name} PRIVATE -static)
  endif()
  target_link_libraries(${name} PRIVATE GTest::gmock_main)
  gtest_discover_tests(${name} DISCOVERY_MODE PRE_TEST DISCOVERY_TIMEOUT 60 PROPERTIES TIMEOUT 300)
endfunction()

refront_sources_for_system(library_tests tests host/os)
refront_sources_for_system(host_tests tests/host os)
file(GLOB_RECURSE command_tests CONFIGURE_DEPENDS tests/cli/*.cpp)
file(GLOB_RECURSE api_tests CONFIGURE_DEPENDS tests/api/*.cpp)
file(GLOB firmware_tests CONFIGURE_DEPENDS tests/firmware/*.cpp)
set(system_fault_tests ${host_tests})
list(FILTER system_fault_tests INCLUDE REGEX "_fault_test\\.cpp$")
set(thread_tests ${PROJECT_SOURCE_DIR}/tests/host/threads_test.cpp)
list(APPEND host_tests ${PROJECT_SOURCE_DIR}/tests/jobs/fault_test.cpp)
list(REMOVE_ITEM library_tests ${host_tests} ${command_tests} ${api_tests} ${firmware_tests})
list(REMOVE_ITEM host_tests ${system_fault_tests} ${thread_tests})

# The tests of files and faults. A program of its own, so that another machine needs no other test compiled.
refront_add_tests(refront_host_tests ${host_tests})
target_link_libraries(refront_host_tests PRIVATE refront_host)
refront_use_hdf5(refront_host_tests)
refront_precompile(refront_host_tests <gmock/gmock.h> <filesystem> <fstream> <random> ${host_headers}
  src/jobs/renumber/renumber.h)

# A program of its own, since its system calls are diverted.
refront_add_tests(refront_system_fault_tests ${system_fault_tests})
target_link_libraries(refront_system_fault_tests PRIVATE refront_host)
refront_share_precompiled(refront_system_fault_tests refront_host_tests)
if(WIN32)
  set(diverted CreateFileW ReadFile WriteFile FlushFileBuffers CloseHandle MoveFileExW)
  list(TRANSFORM diverted PREPEND __imp_)
else()
  set(diverted open open64 mkostemp mkostemp64 read write fsync close rename pread pread64 preadv2 preadv64v2 pwrite
    pwrite64)
endif()
list(TRANSFORM diverted PREPEND LINKER:--wrap=)
target_link_options(refront_system_fault_tests PRIVATE ${diverted})

# A program of its own, so that ThreadSanitizer needs no other test compiled.
refront_add_tests(refront_thread_tests ${thread_tests})
target_link_libraries(refront_thread_tests PRIVATE refront_host)
if(REFRONT_TSAN)
  # One thing less for the kernel to place where the sanitizer does not expect it; see .ci/run.
  target_link_options(refront_thread_tests PRIVATE -no-pie)
endif()

# The rest run programs, or see the build machine's libraries.
if(CMAKE_CROSSCOMPILING)
  return()
endif()

refront_add_tests(refront_tests ${library_tests})
target_link_libraries(refront_tests PRIVATE refront_host)
refront_use_hdf5(refront_tests)
refront_share_precompiled(refront_tests refront_host_tests)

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
