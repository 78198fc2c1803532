#include "formats/nastran/bulk.h"

#include <algorithm>
#include <cmath>
#include <utility>

#include "formats/text.h"
#include "formats/text_parts.h"
#include "mesh/sequence.h"
#include "mesh/shapes.h"

namespace rf::nastran {
namespace {

// For all ranges together, or a page of them would stand for billions of points.
constexpr std::uint64_t kMostInRanges = 10'000'000;

bool is_integer(std::string_view text) {
  std::int64_t value = 0;
  return parse_signed(text, value) || std::ranges::all_of(text, is_digit);
}

// A sequence number is an integer, a real, or has the older form 12.1.3, which sorts as 12.13 does.
bool parse_place(std::string_view text, std::uint64_t& place) {
  FixedText<32> real;
  bool has_point = false;
  for (const char letter : text) {
    if (letter != '.' || !std::exchange(has_point, true)) real.append(letter);
  }
  double value = 0;
  if (!parse_real(real.view(), value) || !(value > 0 && value < kLargestId + 1)) return false;
  place = static_cast<std::uint64_t>(std::llround(value * kSequenceSteps));
  return true;
}

}  // namespace

void BulkReader::reject_field(std::string_view text, std::string_view what) {
  if (text.starts_with('=') || text.starts_with('*')) {
    (void)workspace_.reject(card_.type.name, " uses replication (", excerpt(text).view(),
                            "); write the cards out in full");
  } else {
    (void)workspace_.reject("expected ", what, " on ", card_.type.name, ", found '", excerpt(text).view(),
                            "'");
  }
}

std::uint64_t BulkReader::integer(std::string_view text, std::string_view what) {
  std::uint64_t value = 0;
  if (!text.empty() && !parse_unsigned(text, value)) reject_field(text, what);
  if (value > kLargestId)
    (void)workspace_.reject(value, " is past Nastran's limit of ", kLargestId, " for an id");
  return workspace_.ok() ? value : 0;
}

std::uint64_t BulkReader::add_node(std::string_view text) {
  const std::uint64_t id = integer(text, "a grid id");
  if (id == 0) return 0;
  if (card_.node_count == kMaxElementNodes) {
    (void)workspace_.reject(card_.type.name, " joins more grids than the limit of ", kMaxElementNodes);
  } else if (nodes_.grow(workspace_, std::max<std::size_t>(card_.node_count + 1, 32),
                         "the grids of a card")) {
    nodes_[card_.node_count++] = NodeId{id};
  }
  return id;
}

void BulkReader::begin_card(const CardType& type) {
  end_card();
  card_.type = type;
  card_.place = *workspace_.place();
}

void BulkReader::read_line(CardLine& line) {
  if (!is_read(role())) return;
  const std::size_t width = line.field_count();
  const std::size_t start = (card_.next_field + width - 1) / width * width;
  std::size_t at = start;
  for (std::string_view text; workspace_.ok() && line.next_field(text);) read_field(at++, text);
  for (; at == start || at % width != 0; ++at) read_field(at, {});
  card_.next_field = at;
}

void BulkReader::read_field(std::size_t at, std::string_view text) {
  switch (role()) {
    case Role::grid:
    case Role::grid_defaults:
      return read_grid(at, text);
    case Role::scalar_points:
      return read_scalar_points(text);
    case Role::sequence:
      return read_sequence(at, text);
    case Role::element:
    case Role::spring:
    case Role::scalar_spring:
      return read_element(at, text);
    case Role::rbe3:
      return read_rbe3(at, text);
    default:
      return read_coupling(at, text);
  }
}

void BulkReader::read_grid(std::size_t at, std::string_view text) {
  if (text.empty()) return;
  if (at == 0) {
    card_.id = integer(text, "a grid id");
  } else if (at == 1) {
    if (integer(text, "a coordinate system") != 0) rules_.local_coordinates = true;
  } else if (at <= 4) {
    if (!parse_real(text, card_.point[at - 2])) reject_field(text, "a coordinate");
  } else if (at == 7 && integer(text, "a superelement id") != 0) {
    (void)workspace_.reject(card_.type.name, " names superelement ", text,
                            "; superelements are not supported");
  }
}

void BulkReader::read_scalar_points(std::string_view text) {
  if (text.empty()) return;
  if (card_.pending != 0 && same_letters(text, "THRU")) {
    card_.in_range = true;
    return;
  }
  const std::uint64_t last = integer(text, "a scalar point id");
  const std::uint64_t first = std::exchange(card_.in_range, false) ? card_.pending : last;
  if (last > first) points_in_ranges_ += last - first + 1;
  if (last < first || points_in_ranges_ > kMostInRanges) {
    (void)workspace_.reject("the range ", first, " THRU ", last, " must ascend, and the limit is ",
                            kMostInRanges, " points in all ranges");
  }
  for (std::uint64_t id = first; id != 0 && id <= last && workspace_.ok(); ++id) points_.add_scalar(id, true);
  card_.pending = last;
}

void BulkReader::read_sequence(std::size_t at, std::string_view text) {
  if (at % 2 == 0) {
    card_.pending = integer(text, "a grid id");
    return;
  }
  if (card_.pending == 0) return;
  std::uint64_t place = 0;
  if (!parse_place(text, place)) return reject_field(text, "a sequence number");
  ids_.sequence_node(NodeId{card_.pending}, place);
}

void BulkReader::read_element(std::size_t at, std::string_view text) {
  const CardType& type = card_.type;
  if (at == 0) {
    card_.id = integer(text, "an element id");
  } else if (at < type.first) {
    // Some cards have a value or a label here.
    if (!parse_unsigned(text, card_.property) || card_.property > kLargestId)
      card_.property = text.empty() ? card_.id : 0;
  } else if (const std::size_t slot = at - type.first; slot >= type.count) {
    return;
  } else if (role() == Role::spring && slot % 2 == 1) {
    if (integer(text, "a component") == 0 && card_.pending != 0) points_.add_scalar(card_.pending, false);
  } else {
    card_.pending = add_node(text);
    if (card_.pending == 0) return;
    card_.given |= 1U << slot;
    if (role() == Role::scalar_spring) points_.add_scalar(card_.pending, false);
  }
}

void BulkReader::read_coupling(std::size_t at, std::string_view text) {
  const std::size_t column = at % 8;
  bool is_grid = false;
  if (role() == Role::rigid) is_grid = at >= card_.type.first && at - card_.type.first < card_.type.count;
  if (role() == Role::rbe1) is_grid = column == 1 || column == 3 || column == 5;
  if (role() == Role::rbe2) is_grid = at == 1 || at >= 3;
  if (role() == Role::rspline) is_grid = at == 2 || (at >= 3 && at % 2 == 1);
  if (role() == Role::mpc) is_grid = column == 1 || column == 4;
  // These two end with an optional coefficient of expansion.
  double real = 0;
  if ((role() == Role::rbe1 || role() == Role::rbe2) && !is_integer(text) && parse_real(text, real)) {
    card_.list_ended = true;
  }
  if (is_grid && !card_.list_ended) add_node(text);
}

// After the reference grid come groups of a real weight, components and grids. The lists that a word such
// as UM opens add no other grid.
void BulkReader::read_rbe3(std::size_t at, std::string_view text) {
  if (at == 2) add_node(text);
  if (at < 4 || text.empty() || card_.list_ended) return;
  double weight = 0;
  if (at != 4 && is_integer(text)) {
    if (!std::exchange(card_.component_follows, false)) add_node(text);
  } else if (parse_real(text, weight)) {
    card_.component_follows = true;
  } else if (is_letter(text[0])) {
    card_.list_ended = true;
  } else {
    reject_field(text, "a weight or a grid id");
  }
}

void BulkReader::end_element() {
  const CardType& type = card_.type;
  const std::uint32_t required = (1U << type.required) - 1;
  if ((card_.given & required) != required || card_.node_count == 0) {
    (void)workspace_.reject(type.name, " ", card_.id,
                            " lacks a grid; is a continuation missing or misplaced?");
    return;
  }
  ElementTraits traits{Shape::other, static_cast<std::int32_t>(card_.property)};
  for (const Shape shape : {type.plain, type.full}) {
    if (shape_node_count(shape) == card_.node_count) traits.shape = shape;
  }
  if (type.full == Shape::quadrilateral9 && card_.given == 0xFF) traits.shape = Shape::quadrilateral8;
  ids_.define_element(ElementId{card_.id}, traits, nodes_.first(card_.node_count),
                      to_gmsh_order(traits.shape));
}

void BulkReader::end_card() {
  if (is_read(role()) && workspace_.ok()) {
    // The input has moved on to the next card.
    const Place* current = workspace_.place();
    workspace_.set_place(&card_.place);
    const bool is_element =
        role() == Role::element || role() == Role::spring || role() == Role::scalar_spring;
    if ((is_element || role() == Role::grid) && card_.id == 0) {
      (void)workspace_.reject(card_.type.name, " has no id");
    } else if (card_.in_range) {
      (void)workspace_.reject("no id follows THRU");
    } else if (role() == Role::grid) {
      points_.add_grid(card_.id, card_.point);
    } else if (is_element) {
      end_element();
    } else if (card_.node_count > 1) {
      ids_.couple(nodes_.first(card_.node_count));
    }
    workspace_.set_place(current);
  }
  card_ = {};
}

}  // namespace rf::nastran
