#include "formats/inp/labels.h"

#include "base/hash.h"

namespace rf::inp {
namespace {

// A part and an instance may share a name.
std::uint64_t part_name(std::string_view text) { return ~hash_of_name(text); }

std::uint64_t set_key(std::uint64_t part, std::string_view name) {
  return chain_hash(part, hash_of_name(name)) | kSetMark | 1;
}

// Also what a solver might read as a label although it is not a clean one, and an Abaqus <parameter>.
bool is_numeric(std::string_view field) {
  double value = 0;
  return field.find_first_not_of("0123456789+-. \t") == std::string_view::npos || field[0] == '<' ||
         (is_digit(field[0]) &&
          (parse_real(field, value) || field.find_first_of(" \t;") != std::string_view::npos));
}

Reference label_in(std::uint64_t part, std::string_view field) {
  std::uint64_t label = 0;
  if (!parse_unsigned(field, label)) {
    return {0, field,
            field[0] == '<' ? "is a parameter, and may stand for a label"
                            : "is neither a label nor the name of a set"};
  }
  static_assert(kIdsPerPart == 10'000'000'000);
  if (label >= kIdsPerPart) return {0, field, "is past the limit of 9999999999 for a label"};
  return {part * kIdsPerPart + label, field};
}

}  // namespace

void Labels::add(std::uint64_t name, std::uint64_t part) {
  if (find(name) != nullptr) (void)context_.reject("this name is already taken");
  if (!entries_.grow(context_, entry_count_ + 1, "the names of parts and instances")) return;
  Entry* end = entries_.begin() + entry_count_++;
  Entry* place = std::ranges::lower_bound(entries_.begin(), end, name, {}, &Entry::name);
  std::move_backward(place, end, end + 1);
  *place = {name, part, part_elements_};
}

const Labels::Entry* Labels::find(std::uint64_t name) const {
  const auto entries = entries_.first(entry_count_);
  const auto found = std::ranges::lower_bound(entries, name, {}, &Entry::name);
  return found != entries.end() && found->name == name ? &*found : nullptr;
}

// The name of the assembly may come first.
std::optional<std::uint64_t> Labels::find_instance(std::string_view name) const {
  const Entry* instance = find(hash_of_name(name));
  if (instance == nullptr) instance = find(hash_of_name(name.substr(name.find('.') + 1)));
  return instance != nullptr ? std::optional(instance->part) : std::nullopt;
}

void Labels::begin_part(const Keyword& keyword) {
  part_ = part_count_++;
  open_part_name_ = part_name(keyword.value("NAME"));
  part_has_mesh_ = false;
  part_elements_ = kNoElements;
}

void Labels::begin_assembly() { part_ = outside_ = part_count_++; }

void Labels::begin_instance(const Keyword& keyword) {
  const Entry* part = find(part_name(keyword.value("PART")));
  part_ = part != nullptr ? part->part : part_count_++;
  part_elements_ = part != nullptr ? part->elements : kNoElements;
  add(hash_of_name(keyword.value("NAME")), part_);
}

void Labels::end_part_or_instance() {
  if (open_part_name_ && part_has_mesh_) add(*open_part_name_, part_);
  open_part_name_.reset();
  part_elements_ = kNoElements;
  part_ = outside_;
}

bool Labels::begin_data(std::string_view instance) {
  const std::optional<std::uint64_t> part = instance.empty() ? part_ : find_instance(instance);
  data_part_ = part.value_or(part_);
  return part.has_value();
}

std::uint64_t Labels::id(std::string_view field, std::string_view what) {
  std::uint64_t label = 0;
  if (!parse_unsigned(field, label)) {
    (void)context_.reject("expected ", what, ", but found ", excerpt(field).view());
  } else if (label >= kIdsPerPart) {
    (void)context_.reject("label ", label, " is past the limit of ", kIdsPerPart - 1);
  }
  return id_of_label(label_of(label));
}

Reference Labels::reference(std::string_view field) const {
  const std::size_t dot = has_parts() ? field.rfind('.') : std::string_view::npos;
  const std::optional<std::uint64_t> part =
      dot != std::string_view::npos ? find_instance(field.substr(0, dot)) : std::nullopt;
  if (!part && is_numeric(field)) return label_in(data_part_, field);
  if (dot == std::string_view::npos) return {set_key(data_part_, field), {}};
  std::string_view last = trimmed(field.substr(dot + 1));
  if (last.ends_with('"') && !last.starts_with('"')) last.remove_suffix(1);
  if (last.empty() || !is_numeric(last))
    return {part ? set_key(*part, last) : set_key(data_part_, field), {}};
  if (!part) return {0, last, "names an instance that is not defined before this line"};
  return label_in(*part, last);
}

std::uint64_t Labels::named_set(std::string_view name) const {
  if (name.empty()) return defined_set(name);
  const Reference named = reference(name);
  return named.is_set() ? named.key : defined_set(name);
}

std::uint64_t Labels::defined_set(std::string_view name) const { return set_key(part_, name); }

}  // namespace rf::inp
