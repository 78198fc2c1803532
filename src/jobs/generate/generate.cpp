#include "jobs/generate/generate.h"

#include <algorithm>

#include "formats/conversion/mesh_source.h"
#include "formats/engine/file_sink.h"
#include "formats/registry.h"
#include "jobs/generate/shuffle.h"

namespace rf {
namespace {

// A position in the grid of cells or of nodes, or the size of that grid.
using Triple = std::array<Word, 3>;

constexpr std::size_t kMostParts = 6;
constexpr std::size_t kMostCorners = 8;
constexpr std::size_t kCellsAround = 27;

// How a square or cube is cut into elements. Bits 0, 1 and 2 of a corner are its x, y and z.
struct Cutting {
  Shape shape;
  unsigned dimension;
  Word parts;
  Word corners_a_part;
  std::array<std::array<std::uint8_t, kMostCorners>, kMostParts> corners;

  [[nodiscard]] std::span<const std::uint8_t> corners_of(Word part) const {
    return {corners[part].data(), corners_a_part};
  }
};

// In the order of GridShape. The tetrahedra are Kuhn's, around one diagonal, so their faces match across
// cubes.
constexpr std::array<Cutting, 4> kCuttings{{
    {Shape::triangle3, 2, 2, 3, {{{0, 1, 3}, {0, 3, 2}}}},
    {Shape::quadrilateral4, 2, 1, 4, {{{0, 1, 3, 2}}}},
    {Shape::tetrahedron4,
     3,
     6,
     4,
     {{{0, 1, 3, 7}, {0, 3, 2, 7}, {0, 2, 6, 7}, {0, 6, 4, 7}, {0, 4, 5, 7}, {0, 5, 1, 7}}}},
    {Shape::hexahedron8, 3, 1, 8, {{{0, 1, 3, 2, 4, 5, 7, 6}}}},
}};

Triple position_of(Word index, const Triple& size) {
  return {index % size[0], index / size[0] % size[1], index / size[0] / size[1]};
}

Word index_of(const Triple& at, const Triple& size) { return (at[2] * size[1] + at[1]) * size[0] + at[0]; }

Triple corner_of(const Triple& cell, Word corner) {
  return {cell[0] + (corner & 1), cell[1] + (corner >> 1 & 1), cell[2] + (corner >> 2)};
}

Word volume_of(const Triple& size) { return size[0] * size[1] * size[2]; }

class GridSource final : public MeshSource {
 public:
  GridSource(Context& context, const Cutting& cutting, const Triple& cells, std::optional<std::uint64_t> seed)
      : context_(context),
        cutting_(cutting),
        cells_(cells),
        nodes_{cells[0] + 1, cells[1] + 1, cutting.dimension == 3 ? cells[2] + 1 : 1},
        node_order_(volume_of(nodes_), seed, 0),
        element_order_(volume_of(cells) * cutting.parts, seed, 1) {}

  void prepare(const SourceNeeds& needs) override {
    with_destinations_ = needs.destinations;
    if (!with_destinations_) return;
    for (Word part = 0; part < cutting_.parts; ++part) list_neighbours(part);
  }
  [[nodiscard]] std::uint64_t node_count() const override { return volume_of(nodes_); }
  [[nodiscard]] std::uint64_t element_count() const override {
    return std::uint64_t{volume_of(cells_)} * cutting_.parts;
  }
  [[nodiscard]] unsigned dimension() const override { return cutting_.dimension; }
  void rewind() override { next_node_ = next_element_ = 0; }

  bool next_node(SourceNode& node) override {
    if (next_node_ == node_count() || !context_.ok()) return false;
    std::ranges::copy(position_of(node_order_.backward(next_node_), nodes_), node.point.begin());
    node.id = NodeId{++next_node_};
    return true;
  }

  bool next_element(SourceElement& element) override {
    if (next_element_ % kPollEvery == 0) report_progress();
    if (next_element_ == element_count() || !context_.ok()) return false;
    const Word unshuffled = element_order_.backward(next_element_);
    const Triple cell = position_of(unshuffled / cutting_.parts, cells_);
    const Word part = unshuffled % cutting_.parts;
    std::ranges::transform(cutting_.corners_of(part), element_nodes_.begin(), [&](Word corner) {
      return NodeId{node_order_.forward(index_of(corner_of(cell, corner), nodes_)) + 1};
    });
    element = {ElementId{++next_element_},
               {cutting_.shape, 0},
               {element_nodes_.data(), cutting_.corners_a_part},
               with_destinations_ ? last_neighbour(cell, part) + 1 : 0};
    return true;
  }

 private:
  static constexpr Word kPollEvery = 1 << 16;

  // An element that shares a node with a given element of a cell. Along each axis, `shift` is 0, 1 or 2 for
  // the cell before, the same cell and the cell after. `part` says which element of that cell it is.
  struct Neighbour {
    std::array<std::uint8_t, 3> shift;
    std::uint8_t part;
  };
  struct Neighbours {
    std::array<Neighbour, kCellsAround * kMostParts> list;
    std::size_t count;
  };

  void report_progress() {
    // A writer may go through the elements more than once; the share shown never falls.
    furthest_ = std::max(furthest_, next_element_);
    context_.progress("generating", furthest_ / static_cast<double>(element_count()));
    context_.poll();
  }

  void list_neighbours(Word part) {
    Neighbours& found = neighbours_[part];
    found.count = 0;
    for (Word around = 0; around < kCellsAround; ++around) {
      const Triple shift = position_of(around, {3, 3, 3});
      const auto coincide = [&](Word own, Word other) {
        return corner_of({1, 1, 1}, own) == corner_of(shift, other);
      };
      for (Word other = 0; other < cutting_.parts; ++other) {
        const auto own = cutting_.corners_of(part);
        if (std::ranges::find_first_of(own, cutting_.corners_of(other), coincide) == own.end()) continue;
        Neighbour& neighbour = found.list[found.count++];
        std::ranges::transform(shift, neighbour.shift.begin(),
                               [](Word step) { return static_cast<std::uint8_t>(step); });
        neighbour.part = static_cast<std::uint8_t>(other);
      }
    }
  }

  [[nodiscard]] Word last_neighbour(const Triple& cell, Word part) const {
    Word last = 0;
    for (const auto& [shift, other] : std::span(neighbours_[part].list).first(neighbours_[part].count)) {
      // A step before the first cell wraps round to a position past the last.
      const Triple at{cell[0] + shift[0] - 1, cell[1] + shift[1] - 1, cell[2] + shift[2] - 1};
      if (at[0] >= cells_[0] || at[1] >= cells_[1] || at[2] >= cells_[2]) continue;
      last = std::max(last, element_order_.forward(index_of(at, cells_) * cutting_.parts + other));
    }
    return last;
  }

  Context& context_;
  const Cutting& cutting_;
  Triple cells_;
  Triple nodes_;
  Shuffle node_order_;
  Shuffle element_order_;
  bool with_destinations_ = false;
  std::array<Neighbours, kMostParts> neighbours_{};
  std::array<NodeId, kMostCorners> element_nodes_{};
  Word next_node_ = 0;
  Word next_element_ = 0;
  Word furthest_ = 0;
};

Status check_size(Context& context, const Cutting& cutting, const GenerateRequest& request, Triple& cells) {
  std::uint64_t nodes = 1;
  std::uint64_t elements = cutting.parts;
  for (unsigned axis = 0; axis < cutting.dimension; ++axis) {
    if (request.cells[axis] == 0) {
      return context.fail(Code::bad_input, "a grid needs at least one cell along each axis");
    }
    cells[axis] = low_word(std::min<std::uint64_t>(request.cells[axis], kMaxCount));
    nodes *= cells[axis] + 1;
    elements *= cells[axis];
    if (std::max(nodes, elements) > kMaxCount) {
      return context.fail(Code::bad_input, "the grid would have more ",
                          nodes > kMaxCount ? "nodes" : "elements", " than the limit of ", kMaxCount);
    }
  }
  return context.status();
}

}  // namespace

Status generate(Workspace& workspace, Files& files, const GenerateRequest& request, GenerateReport& report) {
  const Cutting& cutting = kCuttings[raw(request.shape)];
  Triple cells{1, 1, 1};
  RF_TRY(check_size(workspace, cutting, request, cells));
  NamedFile output = request.output;
  NamedFile no_input;
  RF_TRY(settle_formats(workspace, files, no_input, output));
  if (output.format->write == nullptr) {
    return workspace.fail(Code::bad_input, output.path, ": a grid cannot be written as ",
                          output.format->title);
  }
  GridSource grid(workspace, cutting, cells, request.shuffle_seed);
  report = {grid.node_count(), grid.element_count()};
  return write_file(workspace, files, output.path,
                    [&](Output& bytes) { (void)output.format->write(workspace, grid, bytes); });
}

}  // namespace rf
