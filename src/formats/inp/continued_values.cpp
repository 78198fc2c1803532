#include "formats/inp/continued_values.h"

#include <algorithm>
#include <utility>

namespace rf::inp {
namespace {

constexpr std::uint64_t kFieldsPerLine = 8;
constexpr std::uint64_t kMostValues = 1'000'000'000;

std::uint64_t bit_of(std::uint64_t fields) { return std::uint64_t{1} << (fields / kFieldsPerLine % 64); }

std::uint64_t count_comma_fields(std::string_view line) {
  std::uint64_t count = 0;
  CommaFields fields(line);
  for (std::string_view field; fields.next(field);) ++count;
  return count;
}

// kMostValues for what cannot be read, such as a <parameter>.
std::uint64_t count_in(std::string_view field) {
  std::uint64_t count = 0;
  return parse_unsigned(field, count) ? std::min(count, kMostValues) : kMostValues;
}

}  // namespace

void RecordLengths::allow(std::uint64_t values) {
  if (values >= kMostValues) return allow_any();
  longest_ = std::max(longest_, values + 1);
  if ((values + 1) % kFieldsPerLine == 0) can_end_after_ |= bit_of(values + 1);
}

void RecordLengths::allow_any() {
  longest_ = kMostValues;
  can_end_after_ = ~std::uint64_t{0};
}

std::optional<bool> RecordLengths::goes_on(std::uint64_t fields, std::uint64_t more, bool may_guess) {
  // CalculiX's records have one more field, the integration point.
  const bool fits = fields + more <= longest_ + 1;
  if (longest_ > fields && (!fits || (can_end_after_ & bit_of(fields)) != 0)) return std::nullopt;
  if (longest_ > fields || (longest_ == 0 && may_guess && more < kFieldsPerLine)) {
    went_on_after_ |= bit_of(fields);
    longest_assumed_ = std::max(longest_assumed_, fields + more);
    return true;
  }
  ended_after_ |= bit_of(fields);
  shortest_ended_ = std::min(shortest_ended_, fields);
  return false;
}

bool RecordLengths::bears_out_assumptions(bool exactly) const {
  return (went_on_after_ & can_end_after_) == 0 && longest_assumed_ <= longest_ + 1 &&
         longest_ <= shortest_ended_ && (!exactly || (ended_after_ & ~can_end_after_) == 0);
}

void ContinuedValues::begin_keyword(const Keyword& keyword) {
  end_keyword();
  const std::string_view name = keyword.name();
  in_distribution_ = name == "DISTRIBUTION";
  if (name == "DEPVAR") source_ = Source::variable_count;
  if (name == "DISTRIBUTIONTABLE") source_ = Source::distribution_table;
  if (name == "USERELEMENT" && keyword.has("VARIABLES"))
    lengths_[state_variables].allow(count_in(keyword.value("VARIABLES")));
  if (!keyword.has("TEMPERATURE")) return;
  if (name == "SHELLSECTION") {
    points_per_layer_ = count_in(keyword.value("TEMPERATURE"));
    if (keyword.has("COMPOSITE")) source_ = Source::layers;
    if (!keyword.has("COMPOSITE")) lengths_[temperatures].allow(points_per_layer_);
  } else if (name == "BEAMSECTION" && name_starts_with(keyword.value("TEMPERATURE"), "V") &&
             name_starts_with(keyword.value("SECTION"), "A")) {
    // Values at the points of an arbitrary section. The other sections have few enough for one line.
    lengths_[temperatures].allow_any();
  }
}

void ContinuedValues::note_line(std::string_view line) {
  if (source_ == Source::variable_count) {
    lengths_[state_variables].allow(count_in(field_at(line, 0)));
    source_ = Source::none;
  } else if (source_ == Source::layers) {
    values_ = std::min(values_ + points_per_layer_, kMostValues);
  } else if (source_ == Source::distribution_table) {
    CommaFields fields(line);
    for (std::string_view field; fields.next(field);) values_ += same_name(field, "COORD3D") ? 3U : 1U;
  }
}

void ContinuedValues::end_keyword() {
  if (source_ == Source::layers) lengths_[temperatures].allow(values_);
  if (source_ == Source::distribution_table) lengths_[distribution].allow(values_);
  source_ = Source::none;
  values_ = record_ = longest_record_ = 0;
  last_line_full_ = false;
}

ContinuedValues::Verdict ContinuedValues::judge(std::string_view line, std::string_view kind,
                                                bool after_blank_line, std::uint64_t line_number) {
  const std::string_view first = field_at(line, 0);
  const std::uint64_t fields = count_comma_fields(line);
  const bool after_full_line = std::exchange(last_line_full_, fields == kFieldsPerLine);
  std::uint64_t whole = 0;
  double real = 0;
  Verdict verdict = Verdict::new_record;
  if (record_ == 0) {
    // The first line starts a record, whatever it holds.
  } else if (first.starts_with('<') || (parse_unsigned(first, whole) && whole != 0)) {
    if (after_full_line) verdict = judge_whole_number(fields, kind, line_number);
    // For Abaqus, the blank line may have been the continuation.
    if (after_blank_line && verdict == Verdict::continuation) verdict = Verdict::unclear;
  } else if (first.empty() || (parse_real(first, real) && (after_full_line || !may_be_label(first)))) {
    verdict = Verdict::continuation;
  }
  record_ = verdict == Verdict::continuation ? record_ + fields : fields;
  if (verdict == Verdict::continuation) longest_record_ = std::max(longest_record_, record_);
  return verdict;
}

ContinuedValues::Verdict ContinuedValues::judge_whole_number(std::uint64_t fields, std::string_view kind,
                                                             std::uint64_t line_number) {
  // A label without any value would say nothing.
  if (fields == 1) return Verdict::continuation;
  Kind known = kind == "+T" ? temperatures : state_variables;
  if (kind == "+") {
    // The records of one block are alike.
    if (longest_record_ > record_) return Verdict::continuation;
    if (longest_record_ == record_) return Verdict::new_record;
    if (!in_distribution_) return Verdict::unclear;
    known = distribution;
  }
  const std::optional<bool> goes_on = lengths_[known].goes_on(record_, fields, known != temperatures);
  if (!goes_on) return Verdict::unclear;
  if (first_assumption_[known] == 0) first_assumption_[known] = line_number;
  return *goes_on ? Verdict::continuation : Verdict::new_record;
}

std::optional<std::uint64_t> ContinuedValues::misjudged_line() {
  end_keyword();
  for (std::size_t kind = 0; kind < kKindCount; ++kind) {
    // A word of a distribution table may stand for more values than were counted.
    if (!lengths_[kind].bears_out_assumptions(kind == distribution)) return first_assumption_[kind];
  }
  return std::nullopt;
}

}  // namespace rf::inp
