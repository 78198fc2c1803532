#pragma once

#include <cstddef>
#include <cstdint>
#include <string_view>

#include "formats/nastran/cards.h"
#include "formats/nastran/lines.h"
#include "formats/nastran/points.h"

namespace rf::nastran {

// Reads cards a field at a time, so that their length costs no memory, and reports their ids.
class BulkReader {
 public:
  BulkReader(Walk& walk, Points& points, IdRules& rules)
      : workspace_(walk.workspace), ids_(walk.ids), points_(points), rules_(rules) {}

  // Ends the card before.
  void begin_card(const CardType& type);
  void read_line(CardLine& line);
  // Call while the card's file is still open.
  void end_card();

  // Role::unknown between cards.
  [[nodiscard]] Role role() const { return card_.type.role; }

 private:
  struct Card {
    CardType type;
    Place place;
    std::size_t next_field = 0;
    std::size_t node_count = 0;
    std::uint64_t id = 0;
    std::uint64_t property = 0;
    Point point{};
    // Bit i says that the element's grid i is given.
    std::uint32_t given = 0;
    // A point that waits for the next field: its component, its sequence number, or the end of its range.
    std::uint64_t pending = 0;
    bool in_range = false;
    bool component_follows = false;
    bool list_ended = false;
  };

  void read_field(std::size_t at, std::string_view text);
  void read_grid(std::size_t at, std::string_view text);
  void read_scalar_points(std::string_view text);
  void read_sequence(std::size_t at, std::string_view text);
  void read_element(std::size_t at, std::string_view text);
  void read_coupling(std::size_t at, std::string_view text);
  void read_rbe3(std::size_t at, std::string_view text);
  void end_element();

  // Blank is 0.
  std::uint64_t integer(std::string_view text, std::string_view what);
  void reject_field(std::string_view text, std::string_view what);
  // Adds the point to the card's nodes unless it is blank or 0, and returns it.
  std::uint64_t add_node(std::string_view text);

  Workspace& workspace_;
  IdMap& ids_;
  Points& points_;
  IdRules& rules_;
  Card card_;
  Buffer<NodeId> nodes_;
  std::uint64_t points_in_ranges_ = 0;
};

}  // namespace rf::nastran
