# The part of the core that orders a record file, from the command's own sources: no dependency, heap,
# exceptions or RTTI. docs/porting.md describes it.
set(CMAKE_POSITION_INDEPENDENT_CODE OFF)

file(GLOB core_sources CONFIGURE_DEPENDS src/base/*.cpp src/stream/*.cpp src/formats/engine/*.cpp
  src/formats/record/*.cpp)
file(GLOB coarse src/order/auto/coarse/*.cpp)
add_library(refront_core STATIC ${core_sources}
  src/mesh/figures.cpp src/mesh/id_set.cpp src/mesh/lifetimes.cpp src/mesh/mesh.cpp src/mesh/sequence.cpp
  src/mesh/boundary.cpp src/mesh/cells.cpp src/mesh/shapes.cpp
  src/order/aggregates/aggregate_graph.cpp src/order/aggregates/aggregates.cpp src/order/aggregates/contraction.cpp
  src/order/auda/auda.cpp src/order/auda/block_mask.cpp src/order/auda/block_numbers.cpp
  src/order/auda/block_store.cpp src/order/auda/iteration.cpp src/order/auto/sloan/sloan_pass.cpp
  src/order/node_key.cpp src/order/auto/lean_auto.cpp src/order/auda/far_side.cpp src/order/auto/sloan/candidate.cpp ${coarse}
  src/formats/side_files/id_list.cpp src/formats/text/text.cpp src/jobs/convert/scanned_source.cpp)
target_include_directories(refront_core PUBLIC src)
target_compile_features(refront_core PUBLIC cxx_std_20)
# -Wno-psabi: GCC for ARM notes every call whose convention changed in GCC 7.
target_compile_options(refront_core PUBLIC -fno-exceptions -fno-rtti -Wno-psabi)
target_precompile_headers(refront_core PRIVATE src/stream/sorter.h)

add_executable(refront-records tools/firmware/card.cpp tools/firmware/job.cpp)
target_precompile_headers(refront-records REUSE_FROM refront_core)
target_link_libraries(refront-records PRIVATE refront_core)
target_link_options(refront-records PRIVATE -static -Wl,--gc-sections)

if(CMAKE_SYSTEM_NAME STREQUAL "Generic")
  set(linker_script ${PROJECT_SOURCE_DIR}/tools/firmware/cortex_m.ld)
  target_compile_definitions(refront_core PUBLIC REFRONT_BARE_METAL)
  target_sources(refront-records PRIVATE tools/firmware/cortex_m.cpp tools/firmware/semihosting.cpp)
  # No system calls are supplied, so any use of the heap fails to link, for want of _sbrk.
  target_link_options(refront-records PRIVATE -nostartfiles --specs=nano.specs -T${linker_script})
  set_target_properties(refront-records PROPERTIES LINK_DEPENDS ${linker_script})
else()
  target_compile_definitions(refront_core PUBLIC _FILE_OFFSET_BITS=64)
  target_sources(refront-records PRIVATE tools/firmware/posix.cpp)
endif()
