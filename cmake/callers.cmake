# The short callers in tools/examples, as tests. Each is left out if its language is not installed.

include(CheckLanguage)

function(refront_add_caller language name)
  add_executable(${name} ${ARGN})
  target_link_libraries(${name} PRIVATE refront_shared)
  add_test(NAME Callers.${language} COMMAND ${name})
endfunction()

check_language(C)
if(CMAKE_C_COMPILER)
  enable_language(C)
  refront_add_caller(C caller_c tools/examples/caller.c)
  set_target_properties(caller_c PROPERTIES C_STANDARD 99 C_EXTENSIONS OFF)
endif()

check_language(Fortran)
if(CMAKE_Fortran_COMPILER)
  enable_language(Fortran)
  refront_add_caller(Fortran caller_fortran include/refront/refront.f90 tools/examples/caller.f90)
  # The project's flags are for C and C++.
  set_target_properties(caller_fortran PROPERTIES COMPILE_OPTIONS
    "$<$<Fortran_COMPILER_ID:GNU>:-std=f2008;-Wall;-fcheck=all>")
endif()

# An interpreter that was built without a sanitizer cannot load a library that was built with one.
find_program(REFRONT_PYTHON python3)
if(REFRONT_PYTHON AND NOT REFRONT_SANITIZE AND NOT REFRONT_TSAN)
  add_test(NAME Callers.Python COMMAND ${REFRONT_PYTHON} ${PROJECT_SOURCE_DIR}/tools/examples/caller.py
    $<TARGET_FILE:refront_shared> ${PROJECT_SOURCE_DIR}/fixtures/wrench.msh caller-wrench.msh)
  set_tests_properties(Callers.Python PROPERTIES PASS_REGULAR_EXPRESSION "largest front [0-9]+ -> [0-9]+")
endif()
