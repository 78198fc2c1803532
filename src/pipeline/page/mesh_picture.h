#pragma once

#include <array>

#include "pipeline/page/png.h"
#include "stream/spool.h"

namespace rf::page {

// The mesh in Canvas::palette, coloured by the indices in `elements` and then by those in `renumbered`,
// which mirrors it record by record. `points` are Detail::rough_points in order of index. The pictures have
// no pixels if there is nothing to see.
std::array<Image, 2> draw_mesh(Workspace& workspace, const Spool& elements, const Spool& renumbered,
                               const Spool& points);

}  // namespace rf::page
