#pragma once

#include "order/auda/mask.h"

namespace rf::auda {

// One iteration: it builds a rooted level structure for one component after another, and writes them to F
// (4.1.I). It takes all the spare memory.
class Iteration {
 public:
  // `mask` has begun the iteration.
  Iteration(Workspace& workspace, const Problem& problem, Mask& mask, LevelCounts& counts);

  FileE& e() { return active_.e(); }
  FileF& f() { return f_; }

  // Places the component whose first level is the entry of E with the number `root`.
  // `unplaced` is how many elements the first pass would read without a mask, the root included.
  RootedLevels build_levels(Word root, Word unplaced);

 private:
  Word place_level(RootedLevels& levels);
  void find_next_level(Word unplaced);

  Workspace& workspace_;
  Mask& mask_;
  LevelCounts& counts_;
  FileF f_;
  ActiveSet active_;
};

}  // namespace rf::auda
