#pragma once

#include <cstdint>
#include <optional>
#include <string_view>

#include "formats/conversion/extras.h"
#include "formats/engine/scan.h"

// The first of the three stages that every job composes: open a mesh, number it, and write it.
namespace rf {

// What a solver must deal with, though the ordering and the figures leave it out.
struct Omissions {
  bool ties_or_contact = false;
  Word dense_rows = 0;
};

// A mesh that has been read, with all that its output will need.
struct OpenMesh {
  // A mesh that came from a caller's arrays has no format.
  ScannedFile scanned;
  // Its path is empty if no mesh is to be written.
  NamedFile output;
  // The output is written afresh by its format, and not by a second walk over the input.
  bool converts = false;
  std::optional<Extras> extras;
  // What Problem::points takes. Empty unless they were asked for and the file has coordinates.
  Spool points;
  Omissions omissions;

  [[nodiscard]] bool is_matrix() const { return scanned.rules.is_matrix; }
  [[nodiscard]] bool rewrites() const { return !output.path.empty() && !converts; }
  // How the output will be numbered.
  [[nodiscard]] IdRules output_rules() const { return converts ? IdRules() : scanned.rules; }
  // Why the output cannot have its nodes in another order. Empty if it can.
  [[nodiscard]] std::string_view bar_to_node_order() const {
    return rewrites() ? scanned.rules.bar_to_node_order : "";
  }
};

// Sees a mesh as soon as it has been read, and may stop the job before the long work starts.
class MeshCheck {
 public:
  virtual Status after_reading(const OpenMesh& mesh) = 0;

 protected:
  ~MeshCheck() = default;
};

enum class ElementChange : std::uint8_t {
  none,
  renumbered,
  // They move within a deck, and their labels go with them.
  moved_with_labels,
};

// What a job is going to do with a mesh, which decides how much of it is read and what may be refused.
struct OpenRequest {
  NamedFile input;
  // An empty path means that no mesh is to be written.
  NamedFile output = {};
  bool moves_nodes = false;
  ElementChange elements = ElementChange::none;
  // A matrix is read with its columns as elements, if its format allows that and NamedFile::matrix does not
  // ask for the rows.
  bool moves_columns = false;
  bool wants_points = false;
  MeshCheck* check = nullptr;
};

// For a file whose format is known: chooses the walk that NamedFile::matrix and OpenRequest::moves_columns
// call for.
Status choose_matrix_walk(Workspace& workspace, NamedFile& file, bool moves_columns);

// Settles the formats and scans the input.
Status open_mesh(Workspace& workspace, Files& files, OpenRequest request, OpenMesh& mesh);

}  // namespace rf
