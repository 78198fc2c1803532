# The fuzzers: the readers, `apply`, `verify` and what they stand on, compiled again under libFuzzer, ASan and UBSan.
# See tools/fuzz/run.
if(NOT CMAKE_CXX_COMPILER_ID MATCHES "Clang")
  message(FATAL_ERROR "REFRONT_FUZZ needs Clang, for libFuzzer")
endif()

file(GLOB_RECURSE fuzzed_sources CONFIGURE_DEPENDS src/base/*.cpp src/stream/*.cpp src/mesh/*.cpp src/formats/*.cpp
  src/jobs/apply/*.cpp src/jobs/verify/*.cpp)
add_library(refront_fuzzed STATIC EXCLUDE_FROM_ALL ${fuzzed_sources})
target_include_directories(refront_fuzzed PUBLIC src)
target_link_libraries(refront_fuzzed PUBLIC refront_zlib refront_lz4 refront_lzma refront_zstd)
target_compile_definitions(refront_fuzzed PUBLIC REFRONT_ASSERTIONS)
target_compile_options(refront_fuzzed
  PUBLIC -O1 -gline-tables-only -fsanitize=address,undefined,fuzzer-no-link -fno-sanitize-recover=all -fno-sanitize=vptr
  PRIVATE -fno-exceptions)

set(fuzz_harness tools/fuzz/driver.cpp tools/fuzz/mutator.cpp tools/fuzz/seeds.cpp)
add_executable(refront_fuzz ${fuzz_harness} src/host/codecs/byte_stream.cpp
  src/host/codecs/gzip_coding.cpp src/host/codecs/utf16_coding.cpp src/host/codecs/zstd_coding.cpp)
target_include_directories(refront_fuzz PRIVATE tests)
target_link_libraries(refront_fuzz PRIVATE refront_fuzzed)
target_link_options(refront_fuzz PRIVATE -fsanitize=address,undefined,fuzzer -Wl,--gc-sections)
# The harness's own branches would only distract the search.
set_source_files_properties(${fuzz_harness} PROPERTIES COMPILE_OPTIONS -fno-sanitize=fuzzer-no-link,undefined)
