# Fails if a function of refront.h lacks a wrapper in C++ or Fortran, or a test in any of the three languages.
#
#   cmake -P tests/api/wrappers.cmake

set(include ${CMAKE_CURRENT_LIST_DIR}/../../include/refront)

# `comment` is a regular expression, so that a mention in a comment does not count.
function(read_code variable comment)
  set(code "")
  foreach(path IN LISTS ARGN)
    file(READ ${path} text)
    string(APPEND code "${text}")
  endforeach()
  string(REGEX REPLACE "${comment}" "" code "${code}")
  set(${variable} "${code}" PARENT_SCOPE)
endfunction()

function(require code pattern fault)
  if(NOT "${${code}}" MATCHES "${pattern}")
    message(SEND_ERROR "${fault}")
  endif()
endfunction()

set(c_comment "/\\*[^*]*\\*+([^/*][^*]*\\*+)*/")
file(GLOB cpp_test_files ${CMAKE_CURRENT_LIST_DIR}/*.cpp)
read_code(header "${c_comment}" ${include}/refront.h)
read_code(cpp "//[^\n]*" ${include}/refront.hpp)
read_code(fortran "![^\n]*" ${include}/refront.f90)
read_code(c_tests "${c_comment}" ${CMAKE_CURRENT_LIST_DIR}/c_test.c)
read_code(cpp_tests "//[^\n]*" ${cpp_test_files})
read_code(fortran_tests "![^\n]*" ${CMAKE_CURRENT_LIST_DIR}/fortran_test.f90)

# In C++ these are the constructor, the destructor, the text of an Error, and an overload of add_elements.
set(without_cpp_name create destroy message add_elements_from)

string(REGEX MATCHALL "\nREFRONT_API [^(]*" declarations "${header}")
require(declarations "refront_order" "no functions were found in refront.h")
foreach(declaration IN LISTS declarations)
  string(REGEX MATCH "refront_([a-z0-9_]+)$" function "${declaration}")
  set(name ${CMAKE_MATCH_1})
  require(cpp "${function}[(,]" "${function} has no wrapper in refront.hpp")
  require(fortran "name='${function}'" "${function} has no binding in refront.f90")
  require(fortran "(subroutine|function) ${function}\\(" "${function} has no wrapper in refront.f90")
  require(c_tests "${function}\\(" "no test calls ${function} from C")
  require(fortran_tests "${function}\\(" "no test calls ${function} from Fortran")
  list(FIND without_cpp_name ${name} place)
  if(place EQUAL -1)
    require(cpp_tests "(\\.|::)${name}[()]" "no test calls ${name} from C++")
  endif()
endforeach()
