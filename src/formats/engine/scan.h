#pragma once

#include "formats/engine/element_rows.h"
#include "formats/format.h"
#include "mesh/mesh.h"

namespace rf {

struct ScannedFile {
  NamedFile file;
  Mesh mesh;
  IdRules rules;
  // Of the definitions of elements, and of all other calls to the IdMap, so that a later walk can tell if the
  // file has changed.
  std::uint64_t element_digest = 0;
  std::uint64_t id_digest = 0;
  ElementRows element_rows;
  // The positions, among the mentions of their kind, of optional ones that name nothing. The mesh omits them.
  Spool absent_nodes;
  Spool absent_elements;
  // With Detail::everything, the positions of the elements that repeat the one before, as an IdLog.
  Spool repeats;
  // The positions, as an IdLog, of the definitions of nodes that a later one replaces. The mesh has them as
  // its first mentions of nodes.
  Spool replaced_nodes;
  // With NamedFile::wants_diagonal, the index of each row of a matrix that has a diagonal. They may repeat.
  Spool diagonal;

  // Whether a rewrite can list the elements from an Assembly.
  [[nodiscard]] bool takes_assembly() const {
    return !element_rows.patterns.empty() && mesh.element_ids.ascending;
  }
};

// Reads `file`, whose format must be known, and indexes it. A repeated or dangling id is rejected with
// its line. With Detail::everything, elements' nodes are put in Gmsh's order, so the result is fit for
// converting and comparing but not for `rewrite`. `extras`, if given, receives the rest of the file.
Status scan(Workspace& workspace, Files& files, const NamedFile& file, Detail detail, ScannedFile& scanned,
            Extras* extras = nullptr);

// Folds one id into an id digest.
constexpr std::uint64_t digest_id(std::uint64_t digest, std::uint64_t id) { return digest * 33 + id + 1; }

}  // namespace rf
