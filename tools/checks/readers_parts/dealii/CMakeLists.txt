# The program through which tools/checks/readers asks deal.II. It is no part of refront's own build.
cmake_minimum_required(VERSION 3.25)
find_package(deal.II 9.4 REQUIRED)
deal_ii_initialize_cached_variables()
project(dealii_reader CXX)
add_executable(dealii_reader reader.cpp)
deal_ii_setup_target(dealii_reader)
