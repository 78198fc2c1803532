#pragma once

#include "formats/format.h"

namespace rf {

// Matrix Market files whose rows and columns move separately. It is never detected, only chosen.
extern const Format kRectangularFormat;

}  // namespace rf
