#pragma once

#include <array>
#include <cstdint>
#include <optional>
#include <string_view>
#include <utility>

#include "formats/conversion/field.h"
#include "formats/format.h"
#include "mesh/mesh.h"
#include "stream/byte_spool.h"

namespace rf {

// The Gmsh entity that an element lies on, and the physical groups that it is in.
struct Membership {
  std::int32_t dimension = 0;
  std::int32_t entity = 0;
  // The bits of signed tags.
  Words groups;
};

// A Gmsh entity that is a copy of another.
struct PeriodicLink {
  static constexpr std::size_t kAffineValues = 16;

  std::int32_t dimension = 0;
  std::int32_t entity = 0;
  std::int32_t master = 0;
  std::optional<std::array<double, kAffineValues>> affine;
  std::uint64_t pairs = 0;
};

// What a file holds besides its mesh, on its way into another format. The scan hands it over through
// IdMap::extras, `arrange` puts it in the order of the output, and the writer reads it from its MeshSource.
// What the output cannot carry is named in a warning instead.
class Extras {
 public:
  // The values in one row of a field.
  static constexpr Word kMostValues = 4096;

  // `path` is the input's, and must outlive this.
  Extras(Workspace& workspace, std::string_view path, Carries carries)
      : workspace_(workspace), path_(path), carries_(carries) {}

  // Names something that stays behind. Naming it again does nothing.
  template <class... Parts>
  void leave(const Parts&... parts) {
    add_loss(FixedText<127>().append(parts...).view());
  }
  void leave_field(const Field& field, std::string_view reason = {});

  // False if the field stays behind, and then it takes no rows. One that `holds_regions` is not missed.
  [[nodiscard]] bool begin_field(const Field& field, bool holds_regions = false);
  // A row is the id of a node or element, and then its values.
  void begin_row(std::uint64_t id);
  void add_value(Value value);
  void end_row();

  // The rest may be called only if this is true.
  [[nodiscard]] bool carries_model() const { return carries_ == Carries::model; }
  // An element for which this is not called repeats another, and is left out of the output.
  void add_membership(ElementId element, const Membership& membership);
  // Its pairs follow.
  void add_link(const PeriodicLink& link);
  void add_pair(NodeId node, NodeId master);
  // Whole sections that read the same in every version.
  enum class Side : std::uint8_t { before_mesh, after_mesh };
  void add_text(Side side, std::string_view text);

  // Gives back the memory that collecting took.
  void finish();
  // Whether `arrange` will look at the new indices of the elements.
  [[nodiscard]] bool has_rows() const { return !rows_.empty() || !memberships_.empty(); }
  // The arguments are as ScannedSource takes them.
  void arrange(const Mesh& mesh, const InversePermutation* new_of_node,
               const InversePermutation* new_of_element);
  void warn_of_losses();
  // False if the walk reported nothing, as that of a format which does not list its extras.
  [[nodiscard]] bool reported() const { return reported_; }

  [[nodiscard]] bool has_memberships() const { return !memberships_.empty(); }
  [[nodiscard]] std::uint64_t link_count() const { return link_count_; }
  void write_text(Side side, Output& output) const;

 private:
  friend class FieldReader;
  friend class MembershipReader;
  friend class LinkReader;

  void add_loss(std::string_view loss);
  void push_to_row(Word word);
  template <class Stream>
  Stream& opened(std::optional<Stream>& stream);
  void make_names_distinct();

  Workspace& workspace_;
  std::string_view path_;
  Carries carries_;
  FixedText<1023> losses_;
  bool reported_ = false;

  std::optional<ByteWriter> field_writer_;
  std::array<std::optional<ByteWriter>, 2> text_writers_;
  std::optional<Writer> row_writer_;
  std::optional<Writer> membership_writer_;
  std::optional<Writer> link_writer_;
  Buffer<Word> row_;
  std::size_t row_size_ = 0;
  Owner owner_ = Owner::node;
  std::size_t widest_row_ = 0;
  Word field_count_ = 0;
  std::uint64_t link_count_ = 0;

  Bytes fields_;
  std::array<Bytes, 2> texts_;
  // A record is the number of a field, an owner and a 64-bit id, and then the content. Once arranged, it has
  // the position in the output in place of owner and id.
  Spool rows_;
  Spool memberships_;
  // Each link, and then its pairs.
  Spool links_;
};

// A region in the 32 bits that conversions have for it. A wider one is refused there, since regions would
// merge.
inline std::int32_t narrow_region(Walk& walk, std::int64_t region) {
  if (std::in_range<std::int32_t>(region)) return static_cast<std::int32_t>(region);
  if (walk.ids.extras() != nullptr) {
    (void)walk.workspace.reject("region ", region, " cannot be converted, since it does not fit in 32 bits");
  }
  return 0;
}

// The region that a real stands for: 0 unless it is a whole number of 32 bits.
std::int32_t region_of_real(double value);

// The readers take extras that are arranged, or null for none.

class FieldReader {
 public:
  struct Row {
    [[nodiscard]] std::size_t size() const { return words.size() / 2; }
    Value operator[](std::size_t at) const { return Value{join_words(words[2 * at], words[2 * at + 1])}; }

    // Of the node or element, from 0.
    Word position = 0;
    Words words;
  };

  FieldReader(Workspace& workspace, const Extras* extras);
  [[nodiscard]] bool next_field(Field& field);
  // In ascending order of position, each once at most. A row is valid until the next call.
  [[nodiscard]] bool next_row(Row& row);

 private:
  std::optional<ByteReader> fields_;
  Reader rows_;
  // Empty if no row has been read ahead.
  Record ahead_;
  Word number_ = kNoWord;
};

class MembershipReader {
 public:
  MembershipReader(Workspace& workspace, const Extras& extras) : rows_(workspace, extras.memberships_) {}
  // For each element in turn. Empty for one that repeats another. Valid until the next call.
  std::optional<Membership> next();

 private:
  Reader rows_;
  Record ahead_;
  Word position_ = 0;
};

class LinkReader {
 public:
  LinkReader(Workspace& workspace, const Extras* extras);
  // All of a link's pairs must be read before the next link.
  [[nodiscard]] bool next_link(PeriodicLink& link);
  // A node and its master.
  std::array<NodeId, 2> next_pair();

 private:
  Reader words_;
};

}  // namespace rf
