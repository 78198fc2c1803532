#include "formats/nastran/bulk.h"

#include <algorithm>
#include <cmath>
#include <utility>

#include "formats/text/place.h"
#include "formats/text/text_parts.h"
#include "mesh/sequence.h"
#include "mesh/shapes.h"

namespace rf::nastran {
namespace {

using enum CardState::Flag;

// For all ranges together, or a page of them would stand for billions of points.
constexpr std::uint64_t kMostInRanges = 10'000'000;
constexpr std::size_t kHalfLine = 4;

bool is_integer(std::string_view text) {
  std::int64_t value = 0;
  return parse_signed(text, value) || std::ranges::all_of(text, is_digit);
}

// For a field that may hold something else, such as a value or a label.
Word id_or_zero(std::string_view text) {
  std::uint64_t value = 0;
  return parse_unsigned(text, value) && value <= kLargestId ? low_word(value) : 0;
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

template <class Text>
Text& append_capitals(Text& capitals, std::string_view text) {
  for (const char letter : text) capitals.append(to_upper(letter));
  return capitals;
}

}  // namespace

void BulkReader::reject_field(std::string_view text, std::string_view what) {
  const bool is_replica = text.find_first_of("=*%") == 0;
  (void)workspace_.reject("expected ", what, " on ", type_->name, ", found ", excerpt(text).view(),
                          is_replica ? ", which the line before gives no value to replicate" : "");
}

Word BulkReader::integer(std::string_view text, std::string_view what) {
  std::uint64_t value = 0;
  if (!parse_unsigned(text, value)) reject_field(text, what);
  if (value > kLargestId)
    (void)workspace_.reject(value, " is past Nastran's limit of ", kLargestId, " for an id");
  return workspace_.ok() ? low_word(value) : 0;
}

Word BulkReader::add_node(Word id) {
  if (id == 0) return 0;
  if (card_.node_count == kMaxElementNodes) {
    (void)workspace_.reject(type_->name, " joins more grids than the limit of ", kMaxElementNodes);
  } else if (nodes_.grow(workspace_, std::max<std::size_t>(card_.node_count + 1, 32),
                         "the grids of a card")) {
    nodes_[card_.node_count++] = id;
  }
  return id;
}

bool BulkReader::admit_range(Word first, Word last) {
  if (last > first) points_in_ranges_ += last - first + 1;
  if (last < first || points_in_ranges_ > kMostInRanges) {
    (void)workspace_.reject("the range ", first, " THRU ", last, " must ascend, and the limit is ",
                            kMostInRanges, " points in all ranges");
  }
  return workspace_.ok();
}

void BulkReader::begin_card(const CardType& type) {
  type_ = &type;
  place_ = *workspace_.place();
  card_ = {.type = number_of(type)};
}

std::span<Word> BulkReader::resume(const CardState& state) {
  begin_card(card_numbered(state.type));
  if (!workspace_.ok() || !nodes_.grow(workspace_, state.node_count, "the grids of a card")) return {};
  card_ = state;
  return nodes_.first(card_.node_count);
}

void BulkReader::read_line(CardLine& line) {
  const std::size_t width = line.field_count();
  const auto whole_lines = [&](std::size_t fields) { return (fields + width - 1) / width * width; };
  const bool runs_on = line.lacks_head() && card_.field_after_comma != 0;
  std::size_t at = runs_on ? card_.field_after_comma : whole_lines(card_.next_field);
  std::size_t end = at + 1;
  for (std::string_view text; workspace_.ok() && line.next_field(text); ++at) {
    if (text.empty()) continue;
    read_field(at, text);
    end = at + 1;
  }
  card_.next_field = low_word(whole_lines(end));
  card_.field_after_comma = line.ends_in_comma() ? low_word(at) : 0;
}

void BulkReader::read_field(std::size_t at, std::string_view text) {
  if (type_->has(CardType::kTwice) && at == kHalfLine && id_or_zero(text) != 0) {
    end_card();
    card_ = {.type = card_.type, .flags = kSecondHalf};
  }
  if (card_.has(kSecondHalf)) at -= std::min(at, kHalfLine);
  if (card_.has(kListEnded)) return;
  switch (type_->role) {
    case Role::scalar_points:
      return read_scalar_points(text);
    case Role::sequence:
      return read_sequence(at, text);
    case Role::rigid_body:
      return read_rigid_body(at, text);
    case Role::rbe3:
      return read_rbe3(at, text);
    case Role::matrix_terms:
      return read_matrix_term(type_->field(at), text);
    default:
      return read_by_layout(at, text);
  }
}

void BulkReader::read_by_layout(std::size_t at, std::string_view text) {
  switch (const Field field = type_->field(at)) {
    case Field::id:
      card_.id = integer(text, type_->role == Role::point ? "a grid id" : "an element id");
      if (type_->field(1) == Field::property) card_.property = card_.id;
      return;
    case Field::property:
      card_.property = id_or_zero(text);
      return;
    case Field::grid:
    case Field::optional_grid:
      return read_grid(at, text);
    case Field::second_grid:
    case Field::extra_point:
      if (add_node(integer(text, "a grid id")) == 0) return;
      card_.flags |= kShapeless;
      if (field == Field::second_grid) card_.lone_grid = 0;
      return;
    case Field::scalar:
      if (const Word id = add_node(integer(text, "a scalar point id"))) points_.add_scalar(id, false);
      return;
    case Field::terminal:
      end_terminal();
      card_.pending = add_node(integer(text, "a grid id"));
      card_.last_grid_field = low_word(at);
      return;
    case Field::component:
      if (integer(text, "a component") != 0 && at == card_.last_grid_field + 1) card_.pending = 0;
      return;
    case Field::general:
      if (!is_letter(text[0])) {
        // A point is listed once for each component.
        if (const Word id = integer(text, "a grid id"); id != std::exchange(card_.pending, id)) add_node(id);
      } else if (!same_letters(text, "UD")) {
        card_.flags |= kListEnded;
      }
      return;
    case Field::variant:
      return read_variant(text);
    case Field::second_host:
    case Field::host:
      if (const Word id = integer(text, "an element id"); id != 0 && card_.host_count < card_.hosts.size()) {
        card_.hosts[card_.host_count++] = id;
        if (field == Field::second_host) card_.lone_grid = 0;
      }
      return;
    case Field::lone_grid:
      card_.lone_grid = id_or_zero(text);
      return;
    case Field::frame:
      if (integer(text, "a coordinate system") != 0) rules_.local_coordinates = true;
      return;
    case Field::x:
    case Field::y:
    case Field::z:
      if (!parse_real(text, card_.point[static_cast<std::size_t>(static_cast<char>(field) - 'x')]))
        reject_field(text, "a coordinate");
      return;
    case Field::superelement:
      if (integer(text, "a superelement id") != 0)
        (void)workspace_.reject(type_->name, " names superelement ", text,
                                "; superelements are not supported");
      return;
    default:
      return;
  }
}

void BulkReader::read_grid(std::size_t at, std::string_view text) {
  if (add_node(integer(text, "a grid id")) == 0) return;
  if (type_->field(at) == Field::grid) ++card_.required_grids;
  if (card_.node_count > 1 && at != card_.last_grid_field + 1) card_.flags |= kHasGap;
  card_.last_grid_field = low_word(at);
}

void BulkReader::end_terminal() {
  if (card_.pending != 0) points_.add_scalar(std::exchange(card_.pending, 0), false);
}

void BulkReader::read_variant(std::string_view text) {
  FixedText<24> name;
  const CardType& variant = card_type(append_capitals(name.append(type_->name, " "), text).view());
  if (!is_read(variant.role)) return;
  type_ = &variant;
  card_.type = number_of(variant);
}

// A DMIG header has 0 for its point. Forms 2 and 9 are rectangular, and hold loads rather than stiffness.
void BulkReader::read_matrix_term(Field field, std::string_view text) {
  if (field == Field::matrix_name) {
    append_capitals(matrix_ = {}, text);
    const auto is_same = [&](const CardName& name) { return name.view() == matrix_.view(); };
    if (std::ranges::any_of(rectangular_matrices_, is_same)) card_.flags |= kListEnded;
  } else if (field == Field::pivot) {
    card_.pending = id_or_zero(text);
  } else if (field == Field::matrix_form && card_.pending == 0 && (text == "2" || text == "9")) {
    rectangular_matrices_[rectangular_count_++ % rectangular_matrices_.size()] = matrix_;
  } else if (field == Field::linked && card_.pending != 0 && id_or_zero(text) != 0) {
    connections_.link(card_.pending, id_or_zero(text));
  }
}

void BulkReader::read_scalar_points(std::string_view text) {
  if (card_.pending != 0 && same_letters(text, "THRU")) {
    card_.flags |= kInRange;
    return;
  }
  const Word last = integer(text, "a scalar point id");
  const Word first = card_.take(kInRange) ? card_.pending : last;
  if (!admit_range(first, last)) return;
  for (Word id = first; id != 0 && id <= last && workspace_.ok(); ++id) points_.add_scalar(id, true);
  card_.pending = last;
}

void BulkReader::read_sequence(std::size_t at, std::string_view text) {
  if (card_.pending != 0 && at != card_.last_grid_field + 1) return reject_field({}, "a sequence number");
  if (at % 2 == 0) {
    card_.pending = integer(text, "a grid id");
    card_.last_grid_field = low_word(at);
  } else if (card_.pending != 0) {
    std::uint64_t place = 0;
    if (!parse_place(text, place)) return reject_field(text, "a sequence number");
    points_.add_place(std::exchange(card_.pending, 0), place);
  }
}

void BulkReader::read_rigid_body(std::size_t at, std::string_view text) {
  double expansion = 0;
  if (!is_integer(text) && parse_real(text, expansion)) card_.flags |= kListEnded;
  if (card_.has(kListEnded) || type_->field(at) == Field::other) return;
  if (card_.pending != 0 && same_letters(text, "THRU")) {
    card_.flags |= kInRange;
    return;
  }
  const Word last = integer(text, "a grid id");
  if (!card_.take(kInRange)) {
    add_node(last);
  } else if (admit_range(card_.pending, last)) {
    for (Word id = card_.pending + 1; id <= last && workspace_.ok(); ++id) add_node(id);
  }
  card_.pending = last;
}

// After the reference grid come groups of a real weight, components and grids. The lists that a word such
// as UM opens add no other grid.
void BulkReader::read_rbe3(std::size_t at, std::string_view text) {
  if (at == 2) add_node(integer(text, "a grid id"));
  if (at < 4) return;
  double weight = 0;
  if (at != 4 && is_integer(text)) {
    if (!card_.take(kComponentFollows)) add_node(integer(text, "a grid id"));
  } else if (parse_real(text, weight)) {
    card_.flags |= kComponentFollows;
  } else if (is_letter(text[0])) {
    card_.flags |= kListEnded;
  } else {
    reject_field(text, "a weight or a grid id");
  }
}

ElementTraits BulkReader::element_traits() const {
  ElementTraits traits{Shape::other, static_cast<std::int32_t>(card_.property)};
  const auto& shapes = type_->shapes;
  const bool is_regular = !card_.has(kShapeless) && !card_.has(kHasGap) && shapes[0] != Shape::other;
  for (const Shape shape : shapes) {
    if (is_regular && shape != Shape::unknown && shape_node_count(shape) == card_.node_count)
      traits.shape = shape;
  }
  if (const Shape named = shapes[shapes[0] == Shape::other ? 1 : 0]; named != Shape::unknown)
    traits.dimension = static_cast<std::uint8_t>(shape_dimension(named));
  return traits;
}

void BulkReader::end_connection() {
  const CardType& type = *type_;
  const auto count_of = [&](Field field) {
    return std::ranges::count(type.layout, static_cast<char>(field));
  };
  const bool searches = type.has(CardType::kSearches);
  if (searches) cautions_.leave_out(type.name);
  if (card_.pending != 0 && count_of(Field::terminal) != 0) end_terminal();
  if (card_.lone_grid != 0 && !searches && count_of(Field::lone_grid) != 0) add_node(card_.lone_grid);

  const Words hosts = Words(card_.hosts).first(card_.host_count);
  const bool is_empty = card_.node_count == 0 && hosts.empty();
  if (type.role == Role::element && !searches &&
      (is_empty || std::cmp_not_equal(card_.required_grids, count_of(Field::grid)))) {
    (void)workspace_.reject(type.name, " ", card_.id, " lacks a grid; is a continuation missing?");
  }
  if (workspace_.ok() && !is_empty) connections_.add(type, card_.id, element_traits(), nodes(), hosts);
}

void BulkReader::end_card() {
  if (!workspace_.ok()) return;
  // The input has moved on to the next card.
  const PlaceOverride at_card(workspace_, place_);
  const Role role = type_->role;
  if ((role == Role::element || role == Role::point) && card_.id == 0) {
    (void)workspace_.reject(type_->name, " has no id");
  } else if (card_.has(kInRange)) {
    (void)workspace_.reject("no id follows THRU");
  } else if (role == Role::sequence && card_.pending != 0) {
    reject_field({}, "a sequence number");
  } else if (role == Role::point) {
    points_.add_grid(card_.id, card_.point);
    if (type_->has(CardType::kLocal)) rules_.local_coordinates = true;
  } else {
    end_connection();
  }
}

}  // namespace rf::nastran
