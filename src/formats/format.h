#pragma once

#include <array>
#include <cstdint>
#include <span>
#include <string_view>

#include "formats/engine/output.h"
#include "formats/engine/paths.h"
#include "formats/files.h"
#include "formats/id_map.h"
#include "stream/workspace.h"

namespace rf {

class MeshSource;
struct RunNames;

// Why a file is walked: to log its ids, to find the line of a bad one, to write it, or to digest it for
// `verify`.
enum class Purpose : std::uint8_t { scan, locate, rewrite, compare };

// How a format that divides its records into blocks, as Gmsh 4 does by entity, lays them out. With `run`
// there is a block for each run of equal entity, so that position follows the ids. With `entity` each has
// one.
enum class BlockLayout : std::uint8_t { run, entity };

// How an assembled matrix is taken: as the graph of A + A', whose rows and columns share one order, or as a
// mesh whose elements are its rows and whose nodes are its columns.
enum class MatrixView : std::uint8_t { symmetric, rows };

// The ids that a job leaves as they are. A format that would refuse a file for the sake of its ids need not
// do so for these.
struct KeptIds {
  bool nodes = false;
  // The answers to `define_element` then only give positions. See Format::can_keep_element_ids.
  bool elements = false;
  // Those that may stand in what the format does not understand.
  bool unexplained = false;
};
inline constexpr KeptIds kAllIdsKept{true, true, true};

// One pass of a format over a file and its companions. The format checks the file, reports its ids to
// `ids`, and writes it to `output` with the ids it gets back and everything else as it was.
struct Walk {
  Workspace& workspace;
  Files& files;
  std::string_view path;
  IdMap& ids;
  Output& output;
  // A file is scanned exactly once, so that is the walk in which to warn, and to check what is not an id.
  Purpose purpose;
  // See NamedFile.
  std::string_view pass_through = {};
  BlockLayout blocks = BlockLayout::run;
  KeptIds kept = {};
};

enum class Match : std::uint8_t { no, possible, certain };

// The elements that `Format::write` keeps. It drops the others with a warning.
enum class Keeps : std::uint8_t { all, all_but_points, highest_dimension };

// What `Format::write` takes from MeshSource::extras: nothing, the fields, or also Gmsh's groups and links.
enum class Carries : std::uint8_t { mesh, fields, model };

// The files that make up a mesh, in a format that has several.
struct FileSet {
  // Extensions that go on one stem. If there are none, the mesh is the file that is named.
  std::span<const std::string_view> required = {};
  // Each of these is written if the input has it and the format stays.
  std::span<const std::string_view> optional = {};
  // Null, or a function that steps from an empty `name` through the further files that may belong to the mesh
  // at `path`.
  bool (*next_named)(Files& files, std::string_view path, CompanionName& name) = nullptr;
  CompanionPath* companion_path = with_extension;
  // Null if no other file beside the mesh is of any concern.
  const RunNames* run_names = nullptr;
};

struct Format {
  // What --format takes.
  std::string_view name;
  // For messages.
  std::string_view title;
  // With their dots. An output's extension goes to the format that lists it first.
  std::array<std::string_view, 4> extensions;
  // Judges by the first few KiB alone. `certain` outranks an extension, which outranks `possible`.
  Match (*recognise)(std::string_view head);
  Status (*walk)(Walk& walk);
  // Writes a mesh that came from elsewhere, and warns of what the format cannot hold. May be null.
  Status (*write)(Workspace& workspace, MeshSource& mesh, Output& output);
  // For a format that holds nothing but a MeshSource: it is renumbered through `write`.
  bool written_afresh = false;
  // `write` gives the pattern of the assembled matrix, so it can take a matrix as well as a mesh.
  bool writes_pattern = false;
  Keeps keeps = Keeps::all;
  // Null, or formats that walk the same files under IdRules::is_rectangular. The first takes the columns as
  // elements, and the second the rows.
  const Format* rectangular = nullptr;
  const Format* by_rows = nullptr;
  Carries carries = Carries::mesh;
  // Its readers want the elements in falling order of dimension, so `write` is given them so.
  bool highest_dimension_first = false;
  // For a name that only chooses the version of an output: the format that reads such files, and a test of
  // whether one of that format has this version.
  const Format* version_of = nullptr;
  bool (*has_version)(Input& input) = nullptr;
  // Its walk heeds KeptIds::elements, and moves elements without changing their ids.
  bool can_keep_element_ids = false;
  // False if `write` drops the coordinates.
  bool writes_points = true;
  // Its ids need not be consecutive, since they do not follow from positions.
  bool takes_any_ids = false;
  // It may compress its own arrays, so the size of an input says little of the size of its output.
  bool compresses_arrays = false;
  // Its elements stay in their blocks, which are the runs of Mesh::kind_runs, and a list beside them gives
  // the whole order.
  bool has_order_map = false;
  // Null, or for a format that looks just like a table of whole numbers, a closer look at the whole file.
  bool (*is_no_table)(Workspace& workspace, Input& input) = nullptr;
  FileSet files = {};
};

// A file of the user's. A null format means that it is still to be detected.
struct NamedFile {
  std::string_view path;
  const Format* format = nullptr;
  // Keywords, parted by commas, that the user vouches for where the format would refuse them.
  std::string_view pass_through = {};
  // For writing the file, or for rewriting it if it is an input.
  BlockLayout blocks = BlockLayout::run;
  MatrixView matrix = MatrixView::symmetric;
  // The job sets these for an input.
  KeptIds kept = {};
  bool will_be_rewritten = false;
  bool wants_destinations = false;
  bool wants_diagonal = false;
  bool wants_partition_weights = false;
};

}  // namespace rf
