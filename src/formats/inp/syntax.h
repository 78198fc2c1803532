#pragma once

#include <cstdint>
#include <optional>
#include <string_view>

#include "base/fixed_text.h"
#include "formats/text.h"

namespace rf::inp {

// Splits text at the commas outside double quotes. A trailing comma adds no field.
class CommaFields {
 public:
  explicit CommaFields(std::string_view text) : rest_(trimmed(text)) {}

  // `field` is a view into the text, without the blanks around it. It may be empty.
  [[nodiscard]] bool next(std::string_view& field);

 private:
  std::string_view rest_;
};

// A name as the solvers see it: in capitals, without blanks or quotes.
using Name = FixedText<95>;
Name name_of(std::string_view text);
std::uint64_t hash_of_name(std::string_view text);

// "NAME=value", or a bare "NAME".
struct Parameter {
  explicit Parameter(std::string_view field);

  std::string_view text;
  Name name;
  std::string_view value;
};

std::optional<Parameter> find_parameter(std::string_view list, std::string_view name);

// A keyword line together with the lines that continue it. It views `text`, which starts at the star.
class Keyword {
 public:
  Keyword() = default;
  explicit Keyword(std::string_view text);

  [[nodiscard]] std::string_view name() const { return name_.view(); }
  // With its star and blanks, for messages.
  [[nodiscard]] std::string_view as_written() const { return as_written_; }
  [[nodiscard]] std::string_view parameters() const { return parameters_; }
  [[nodiscard]] bool has(std::string_view name) const {
    return find_parameter(parameters_, name).has_value();
  }
  // Empty if there is no such parameter.
  [[nodiscard]] std::string_view value(std::string_view name) const;

 private:
  Name name_;
  std::string_view as_written_;
  std::string_view parameters_;
};

enum class LineKind : std::uint8_t { blank, comment, keyword, data };
LineKind kind_of(std::string_view line);

// Solvers also take any word that starts with "GEN" for GENERATE.
bool is_generate(const Parameter& parameter);

}  // namespace rf::inp
