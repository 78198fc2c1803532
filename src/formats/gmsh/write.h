#pragma once

#include "formats/gmsh/listing.h"

namespace rf::gmsh {

// Both write text.
Status write_version_22(Workspace& workspace, MeshSource& mesh, Output& output);
Status write_version_41(Workspace& workspace, MeshSource& mesh, Output& output);

// The sections before the nodes, but for $Entities.
void write_preamble(const MeshSource& mesh, std::string_view version, Output& output);
void write_periodic(Workspace& workspace, const Listing& listing, Version version, Output& output);
// Also the sections of text that fields may refer to. With `by_block`, the rows are sorted by the blocks of
// their slots, as the nodes and elements were.
void write_fields(Workspace& workspace, const Extras* extras, const Slots& slots, bool by_block,
                  Output& output);

// What the nodes or elements of a version 4 block share.
struct BlockKind {
  static BlockKind unpack(std::uint64_t block) {
    return {{static_cast<std::int32_t>(block >> 40), static_cast<std::int32_t>(block >> 8)},
            low_word(block) & 0xFF};
  }
  // As Slot::block. It ascends by dimension, entity and type, and needs 42 bits.
  [[nodiscard]] std::uint64_t pack() const {
    return join_words(static_cast<Word>(entity.dimension), static_cast<Word>(entity.tag)) << 8 | type;
  }

  Entity entity;
  // 0 for nodes.
  Word type = 0;
};

// Puts every node and element on an entity, as version 4 demands, and writes $Entities.
Slots write_entities(Workspace& workspace, const Listing& listing, Output& output);

}  // namespace rf::gmsh
