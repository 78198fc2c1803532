# The program behind `tools/bench --billion`. It uses only the library's C interface.
add_executable(refront_billion tools/benchmark/billion_caller/main.cpp)
target_link_libraries(refront_billion PRIVATE refront_static)
if(REFRONT_TESTS)
  add_test(NAME Billion.OrdersAndChecksASmallGrid COMMAND refront_billion 150 256K ${PROJECT_BINARY_DIR} 0)
else()
  set_target_properties(refront_billion PROPERTIES EXCLUDE_FROM_ALL ON)
endif()
