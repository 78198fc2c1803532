#pragma once

#include "formats/format.h"

namespace rf {

extern const Format kMatrixMarketFormat;
// The same files, for rows and columns that move separately. Rows are nodes, columns are elements without
// nodes, and each entry mentions one of each. It is never detected, only chosen.
extern const Format kRectangularFormat;

}  // namespace rf
