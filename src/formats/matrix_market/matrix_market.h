#pragma once

#include "formats/format.h"

namespace rf {

// Matrix Market files whose rows and columns move separately. The elements of the first are the columns, and
// those of the second the rows. They are never detected, only chosen.
extern const Format kRectangularFormat;
extern const Format kMatrixMarketRowsFormat;

}  // namespace rf
