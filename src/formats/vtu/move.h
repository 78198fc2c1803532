#pragma once

#include "formats/vtu/document.h"

// Both put an array's rows in ascending order of `keys`, which holds a word for each. For a comparison they
// write the rows as records instead.
namespace rf::vtu {

// A row is a tuple.
void move_tuples(Walk& walk, const Spool& keys, Array& array);
// `ends` tells where each row of `array` ends, and is rebuilt.
void move_rows(Walk& walk, const Spool& keys, Array& array, Array& ends);

// Reads an array of row ends as the lengths of the rows, rejecting ends that do not fit `array`.
Spool row_lengths(Workspace& workspace, const Array& array, const Array& ends);

}  // namespace rf::vtu
