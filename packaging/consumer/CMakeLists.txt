# A project that uses refront, for tools/checks/install. LANGUAGE is C or CXX. With REPOSITORY and COMMIT it
# fetches the sources; otherwise it finds an installation. EIGEN adds a program that uses Eigen's solvers.
cmake_minimum_required(VERSION 3.25)
project(consumer LANGUAGES ${LANGUAGE})

if(REPOSITORY)
  include(FetchContent)
  FetchContent_Declare(refront GIT_REPOSITORY ${REPOSITORY} GIT_TAG ${COMMIT})
  FetchContent_MakeAvailable(refront)
  get_directory_property(options COMPILE_OPTIONS)
  if(TARGET refront OR TARGET refront_tests OR options OR CMAKE_BUILD_TYPE OR CMAKE_CXX_STANDARD)
    message(FATAL_ERROR "refront gave its parent more than the library")
  endif()
  set(kinds refront)
else()
  find_package(refront 0.1 REQUIRED)
  set(kinds refront static)
endif()

foreach(kind ${kinds})
  add_executable(with_${kind} $<IF:$<STREQUAL:${LANGUAGE},C>,main.c,main.cpp>)
  target_link_libraries(with_${kind} PRIVATE refront::${kind})
endforeach()

if(EIGEN)
  find_package(Eigen3 3.4 REQUIRED NO_MODULE)
  add_executable(with_eigen eigen.cpp)
  target_link_libraries(with_eigen PRIVATE refront::refront Eigen3::Eigen)
endif()
