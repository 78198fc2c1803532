#pragma once

#include "stream/spool.h"

namespace rf {

// One pass of BandRelaxation along a band, through windows as large as the spare memory.
struct BandPass {
  Word node_count = 0;
  // In nodes, diagonal included.
  Word bandwidth = 0;
  // Windows no wider than this, in weights, are left alone.
  Word tolerated = 0;
  Word steps = 0;
  // Nodes at a seam between two windows cannot move. A pass that mends seams puts its own seams midway
  // between those of an ordinary pass.
  bool mends_seams = false;
};

struct RelaxedBand {
  // The old places in their new order.
  Permutation places;
  bool has_seams = false;
};

// The nodes of the element records `banded` are named by their places. `weights` has that of each place, or
// is empty if all are 1.
RelaxedBand relax_band(Workspace& workspace, const ElementFile& banded, const Spool& weights,
                       const BandPass& pass);

}  // namespace rf
