#pragma once

#include "formats/exodus/outline.h"
#include "stream/spool.h"

namespace rf::exodus {

// A block of polyhedra lists only their faces, and the face blocks list the nodes of those.
class Faces {
 public:
  Faces(Walk& walk, const Outline& outline);

  // `faces` are the numbers, from 1, of all the faces of a block's elements in turn. Returns the number of
  // nodes of each, and then the nodes.
  Spool nodes_of(const Spool& faces);

 private:
  Workspace& workspace_;
  // For each face, where its nodes start among `nodes_`, and how many they are.
  Spool starts_;
  Spool sizes_;
  Spool nodes_;
};

}  // namespace rf::exodus
