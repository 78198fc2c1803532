# The short callers in tools/examples, and the tests of the C and Fortran interfaces. Each is left out if its
# language is not installed.

include(CheckLanguage)

# The program runs in a directory of its own.
function(refront_add_caller test name)
  add_executable(${name} ${ARGN})
  target_link_libraries(${name} PRIVATE refront_shared)
  set(directory ${PROJECT_BINARY_DIR}/callers/${name})
  file(MAKE_DIRECTORY ${directory})
  set_target_properties(${name} PROPERTIES C_STANDARD 99 C_EXTENSIONS OFF Fortran_MODULE_DIRECTORY ${directory})
  add_test(NAME ${test} COMMAND ${name} WORKING_DIRECTORY ${directory})
endfunction()

add_test(NAME Api.EveryFunctionIsWrappedAndTested
  COMMAND ${CMAKE_COMMAND} -P ${PROJECT_SOURCE_DIR}/tests/api/wrappers.cmake)

check_language(C)
if(CMAKE_C_COMPILER)
  enable_language(C)
  refront_add_caller(Callers.C caller_c tools/examples/caller.c)
  refront_add_caller(Api.C refront_c_test tests/api/c_test.c)
  target_compile_definitions(refront_c_test PRIVATE REFRONT_VERSION="${PROJECT_VERSION}")
endif()

check_language(Fortran)
if(CMAKE_Fortran_COMPILER)
  enable_language(Fortran)
  refront_add_caller(Callers.Fortran caller_fortran include/refront/refront.f90 tools/examples/caller.f90)
  refront_add_caller(Api.Fortran refront_fortran_test include/refront/refront.f90 tests/api/fortran_test.f90)
  # The project's flags are for C and C++.
  set(fortran_flags -std=f2008 -Wall -fcheck=all)
  if(REFRONT_SANITIZE)
    list(APPEND fortran_flags -fsanitize=address,undefined -fno-sanitize-recover=all)
  endif()
  set_target_properties(caller_fortran refront_fortran_test PROPERTIES COMPILE_OPTIONS
    "$<$<Fortran_COMPILER_ID:GNU>:${fortran_flags}>")
endif()

# An interpreter that was built without a sanitizer cannot load a library that was built with one.
find_program(REFRONT_PYTHON python3)
if(REFRONT_PYTHON AND NOT REFRONT_SANITIZE AND NOT REFRONT_TSAN)
  add_test(NAME Callers.Python COMMAND ${REFRONT_PYTHON} ${PROJECT_SOURCE_DIR}/tools/examples/caller.py
    $<TARGET_FILE:refront_shared> ${PROJECT_SOURCE_DIR}/fixtures/wrench.msh caller-wrench.msh)
  set_tests_properties(Callers.Python PROPERTIES PASS_REGULAR_EXPRESSION "largest front [0-9]+ -> [0-9]+")
endif()
