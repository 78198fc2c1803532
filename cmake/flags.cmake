add_compile_options(-Wall -Wextra -Wconversion -Wshadow -ffunction-sections -fdata-sections)
# The same objects go into the command and both libraries, which export only the public interface.
set(CMAKE_POSITION_INDEPENDENT_CODE ON)
set(CMAKE_CXX_VISIBILITY_PRESET hidden)
set(CMAKE_VISIBILITY_INLINES_HIDDEN ON)
# -O3 makes more code, which counts against the cap, and is no faster.
string(REPLACE -O3 -O2 CMAKE_CXX_FLAGS_RELEASE "${CMAKE_CXX_FLAGS_RELEASE}")
if(REFRONT_WERROR)
  add_compile_options(-Werror)
endif()

if(REFRONT_SANITIZE)
  # These follow the build type's flags and so override them.
  add_compile_options(-O1 -g1 -UNDEBUG -DREFRONT_ASSERTIONS -D_GLIBCXX_ASSERTIONS -fno-omit-frame-pointer
    -fsanitize=address,undefined -fno-sanitize-recover=all)
  # These two are slow to compile, and find little that ASan does not.
  add_compile_options(-fno-sanitize=vptr,object-size)
  add_link_options(-fsanitize=address,undefined)
endif()

if(REFRONT_TSAN)
  add_compile_options(-fsanitize=thread)
  add_link_options(-fsanitize=thread)
  # The sanitizer's runtime cannot be linked statically.
  set(REFRONT_STATIC OFF)
endif()

# Parsing headers is most of the time that a file takes to compile, so a target parses the common ones once.
# That would defeat a compiler cache.
function(refront_precompile target)
  if(NOT CMAKE_CXX_COMPILER_LAUNCHER)
    target_precompile_headers(${target} PRIVATE ${ARGN})
  endif()
endfunction()

# For a target that is compiled with the same flags as `owner`.
function(refront_share_precompiled target owner)
  if(NOT CMAKE_CXX_COMPILER_LAUNCHER)
    target_precompile_headers(${target} REUSE_FROM ${owner})
  endif()
endfunction()

set(core_headers <algorithm> <array> <bit> <charconv> <cmath> <cstring> <limits> <numeric> <optional>
  src/base/hash.h src/stream/permutation.h src/stream/sorter.h src/mesh/element.h src/mesh/mesh.h
  src/mesh/shapes.h src/order/order.h src/formats/format.h src/formats/text/text.h src/formats/text/text_parts.h)
set(host_headers <algorithm> <array> <chrono> <cmath> <functional> <map> <memory> <optional> <string> <vector>
  src/stream/sorter.h src/formats/format.h)
