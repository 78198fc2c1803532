#include "formats/inp/syntax.h"

#include <algorithm>

#include "base/hash.h"
#include "formats/text_parts.h"

namespace rf::inp {
namespace {

bool counts_in_name(char letter) { return !is_blank(letter) && letter != '"'; }

}  // namespace

bool CommaFields::next(std::string_view& field) {
  if (rest_.empty()) return false;
  std::size_t length = 0;
  for (bool quoted = false; length < rest_.size() && (quoted || rest_[length] != ','); ++length) {
    if (rest_[length] == '"') quoted = !quoted;
  }
  field = trimmed(rest_.substr(0, length));
  rest_.remove_prefix(std::min(length + 1, rest_.size()));
  return true;
}

Name name_of(std::string_view text) {
  Name name;
  for (const char letter : text) {
    if (counts_in_name(letter)) name.append(to_upper(letter));
  }
  return name;
}

std::uint64_t hash_of_name(std::string_view text) {
  std::uint64_t hash = 0;
  for (const char letter : text) {
    if (counts_in_name(letter)) hash = chain_hash(hash, static_cast<unsigned char>(to_upper(letter)));
  }
  return hash;
}

Parameter::Parameter(std::string_view field) : text(field), name(name_of(before(field, '='))) {
  if (const std::size_t sign = field.find('='); sign != std::string_view::npos) {
    value = trimmed(field.substr(sign + 1));
  }
}

std::optional<Parameter> find_parameter(std::string_view list, std::string_view name) {
  CommaFields fields(list);
  for (std::string_view field; fields.next(field);) {
    if (const Parameter parameter(field); parameter.name.view() == name) return parameter;
  }
  return std::nullopt;
}

Keyword::Keyword(std::string_view text) {
  const std::size_t comma = std::min(text.find(','), text.size());
  as_written_ = trimmed(text.substr(0, comma));
  name_ = name_of(as_written_.substr(1));
  parameters_ = text.substr(std::min(comma + 1, text.size()));
}

std::string_view Keyword::value(std::string_view name) const {
  const std::optional<Parameter> parameter = find_parameter(parameters_, name);
  return parameter ? parameter->value : std::string_view();
}

LineKind kind_of(std::string_view line) {
  const std::string_view text = trimmed(line);
  if (text.empty()) return LineKind::blank;
  if (text[0] != '*') return LineKind::data;
  return text.starts_with("**") ? LineKind::comment : LineKind::keyword;
}

bool is_generate(const Parameter& parameter) {
  return parameter.name.view().starts_with("GEN") && parameter.value.empty();
}

}  // namespace rf::inp
