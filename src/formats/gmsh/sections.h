#pragma once

#include <cstddef>
#include <cstdint>
#include <optional>

#include "formats/gmsh/cursor.h"
#include "formats/gmsh/grouping.h"
#include "formats/gmsh/regions.h"
#include "stream/spool.h"

namespace rf::gmsh {

enum class Version : std::uint8_t { v10, v20, v21, v22, v40, v41 };

// How a version 4 section divides its records.
struct Blocks {
  std::uint64_t total = 0;
  // While rewriting with a block for each entity: two 64-bit values for each of the input's blocks, its size
  // and what to add to its tags to sort them as its rows were.
  Spool bases;
};

// Notices a file whose cells all belong to one partition.
struct Owners {
  void add(std::int32_t partition) {
    several = several || (first && *first != partition);
    if (!first) first = partition;
  }
  [[nodiscard]] bool lone() const { return first && !several; }

  std::optional<std::int32_t> first;
  bool several = false;
};

// What the sections of one walk share.
struct MshFile : Walk {
  explicit MshFile(Walk& walk) : Walk(walk), cursor(walk), grouping(walk) {}

  [[nodiscard]] bool ok() const { return workspace.ok(); }
  [[nodiscard]] bool has_blocks() const { return version >= Version::v40; }
  // Binary bytes of a node or element tag, except in data sections.
  [[nodiscard]] std::size_t tag_width() const { return version == Version::v41 ? size_width : kInt; }

  // Names what a conversion leaves behind, even into another version.
  void leave(std::string_view what) {
    if (Extras* extras = ids.extras()) extras->leave(what);
  }

  Cursor cursor;
  Grouping grouping;
  // Version 1 is the one that does not state itself.
  Version version = Version::v10;
  bool binary = false;
  // Binary bytes of a version 4 count.
  std::size_t size_width = 8;
  Regions regions;
  Blocks node_blocks;
  Blocks element_blocks;
  // What the scan finds out for IdMap::element_rows.
  std::uint64_t element_sections = 0;
  bool rows_have_patterns = true;
};

// Each walks what lies between a section's opening and closing lines. The cursor starts in the file's mode.
void walk_nodes(MshFile& file);
void walk_parametric_nodes(MshFile& file);
void walk_elements(MshFile& file);
void walk_entities(MshFile& file);
void walk_partitioned_entities(MshFile& file);
void walk_parametrizations(MshFile& file);
void walk_periodic(MshFile& file);
void walk_ghost_elements(MshFile& file);
void walk_node_data(MshFile& file);
void walk_element_data(MshFile& file);
void walk_element_node_data(MshFile& file);

// The count that opens a version 2 section, which is text even in a binary file.
std::uint64_t walk_text_count(MshFile& file, std::string_view what);

void refuse_lone_partition(MshFile& file, std::int32_t partition);

}  // namespace rf::gmsh
