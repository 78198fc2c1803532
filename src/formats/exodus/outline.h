#pragma once

#include <array>
#include <cstdint>
#include <optional>

#include "formats/format.h"
#include "formats/netcdf/header.h"

// What the dimensions and the variables of a netCDF file mean in Exodus II.
namespace rf::exodus {

using netcdf::Variable;

// The attributes that tell the type of a block's elements, and the name of a property.
inline constexpr std::array<std::string_view, 2> kLabelNames{"elem_type", "name"};
inline constexpr std::string_view kOrderMap = "elem_map";
// A property of the blocks that gives their regions, where several blocks have the same.
inline constexpr std::string_view kRegionProperty = "REGION";

// What the values of a variable are.
enum class Holds : std::uint8_t { no_ids, nodes, elements, connectivity, order };
// What a dimension counts.
enum class Counts : std::uint8_t { other, nodes, elements, block };

// How a variable changes with the numbering.
struct Role {
  Holds holds = Holds::no_ids;
  // The variable is a number of slabs, each with a row for every one of these.
  Counts rows = Counts::other;
  // For the rows of a block, and for its connectivity.
  Word block = 0;
  std::uint64_t row_bytes = 0;
};

struct Block {
  // The elements before it, and its own.
  Word first = 0;
  Word count = 0;
  const Variable* connectivity = nullptr;
  // Its elements are polyhedra, and the connectivity has their faces.
  bool lists_faces = false;
  // Null unless its elements are polygons or polyhedra, each with a row of its own length.
  const Variable* sizes = nullptr;
};

// It refuses a file that has no mesh, or a variable that may hold ids and is not known.
class Outline {
 public:
  // `header` must outlive this.
  Outline(Walk& walk, const netcdf::Header& header);

  [[nodiscard]] const netcdf::Header& header() const { return header_; }
  [[nodiscard]] const Role& role_of(const Variable& variable) const {
    return roles_[static_cast<std::size_t>(&variable - header_.variables().data())];
  }
  // In the order of their elements. Some may be empty.
  [[nodiscard]] std::span<const Block> blocks() const { return blocks_.first(blocks_.size()); }
  [[nodiscard]] bool has_several_blocks() const { return filled_blocks_ > 1; }
  [[nodiscard]] Word node_count() const { return node_count_; }
  [[nodiscard]] Word element_count() const { return element_count_; }
  // The place of `num_elem` among the dimensions.
  [[nodiscard]] Word element_dimension() const { return element_dimension_; }
  // The number of coordinates.
  [[nodiscard]] unsigned space() const { return space_; }
  // Whether the file is one part of a mesh that was split for several processors.
  [[nodiscard]] bool is_part() const { return is_part_; }

 private:
  void read_counts();
  void list_blocks();
  [[nodiscard]] std::optional<Word> block_numbered(std::uint64_t number) const;
  Role rows_of(const Variable& variable);
  Role classify(const Variable& variable);
  void check_unknown(const Variable& variable, const Role& role);
  void check_blocks();
  template <class... Parts>
  void refuse(const Parts&... parts) {
    (void)walk_.workspace.fail(Code::bad_input, walk_.path, ": ", parts...);
  }

  Walk& walk_;
  const netcdf::Header& header_;
  Buffer<Role> roles_;
  Buffer<Block> blocks_;
  Word filled_blocks_ = 0;
  Word node_count_ = 0;
  Word element_count_ = 0;
  Word element_dimension_ = 0;
  unsigned space_ = 0;
  bool is_part_ = false;
};

}  // namespace rf::exodus
