#pragma once

#include <array>
#include <cstdint>
#include <optional>
#include <string_view>

#include "formats/format.h"
#include "formats/medit/binary_form.h"
#include "formats/medit/keywords.h"
#include "stream/spool.h"

// Medit's .mesh and .sol, and their binary forms. Each section counts its elements from 1; their ids here run
// on through all the sections in the order of the file.
namespace rf::medit {

enum class Encoding : std::uint8_t { text, binary };

// By Encoding.
inline constexpr std::array<std::string_view, 2> kMeshExtensions{".mesh", ".meshb"};
inline constexpr std::array<std::string_view, 2> kSolutionExtensions{".sol", ".solb"};

// A mesh or a solution.
struct File {
  std::string_view path;
  Encoding encoding;
};

struct Section {
  // The elements in the sections before it.
  std::uint64_t offset = 0;
  std::uint64_t count = 0;
  bool has_unusual_ordering = false;
};

// What a section may need to know of those that come after it.
struct Outline {
  std::uint64_t vertex_count = 0;
  std::uint64_t element_count = 0;
  std::array<Section, kKindCount> sections{};
  bool has_vertices = false;
  bool has_geometry = false;
  // Some row that moves ends before its line does.
  bool rows_share_lines = false;
  // That of the mesh, if it is binary.
  std::optional<BinaryForm> binary_form;
  // Two words for each element that a table names: its kind, and its position there from 0.
  Spool references;
};

// Fills `outline` from a file without reporting or writing anything. It leaves `references` to the caller.
void survey_file(Walk& walk, const File& file, Outline& outline, Writer& references);

// If there are `new_positions`, they are what is written for the elements that tables name, in turn.
void walk_file(Walk& walk, const File& file, Outline& outline, Reader* new_positions);

Status write_text(Workspace& workspace, MeshSource& mesh, Output& output);
Status write_binary(Workspace& workspace, MeshSource& mesh, Output& output);

}  // namespace rf::medit
