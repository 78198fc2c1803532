#include "formats/boeing/header.h"

#include <algorithm>
#include <numeric>

#include "formats/text/text_parts.h"

namespace rf::boeing {
namespace {

enum HeaderLine : std::uint8_t { kTitleLine, kCountLine, kTypeLine, kFormatLine, kSideLine };

constexpr std::size_t kCountColumns = 14;
constexpr std::array<std::size_t, kPartCount> kFormatColumns{16, 16, 20, 20};
constexpr std::array<std::string_view, kPartCount> kPartNames{"pointers", "indices", "values",
                                                              "right-hand sides"};

bool is_one_of(char letter, std::string_view letters) {
  return letters.find(to_upper(letter)) != std::string_view::npos;
}

bool is_type(std::string_view type) {
  return type.size() == 3 && is_one_of(type[0], "RCIPQ") && is_one_of(type[1], "SUHZR") &&
         is_one_of(type[2], "AE");
}

// Removes the first text in balanced brackets from `line` and returns it; empty if there is none.
std::string_view take_format(std::string_view& line) {
  line.remove_prefix(std::min(line.find('('), line.size()));
  std::size_t end = 0;
  for (int depth = 0; end < line.size() && (end == 0 || depth != 0); ++end) {
    if (line[end] == '(') ++depth;
    if (line[end] == ')') --depth;
  }
  const std::string_view format = line.substr(0, end);
  line.remove_prefix(end);
  return format;
}

// A pattern may leave the place of its value format blank.
std::array<std::string_view, kPartCount> format_texts(const Header& header) {
  std::string_view line = header.lines[kFormatLine].view();
  std::array<std::string_view, kPartCount> texts;
  for (std::string_view& text : texts) text = take_format(line);
  if (!header.has_values && header.line_counts[kSides] != 0 && texts[kSides].empty()) {
    std::swap(texts[kValues], texts[kSides]);
  }
  return texts;
}

void read_counts(Context& context, std::string_view line, Header& header) {
  Fields fields(context, line);
  fields.unsigned_number("the number of lines");
  for (const Part part : {kPointers, kIndices, kValues, kSides}) {
    if (part < kValues || !fields.done())
      header.line_counts[part] = fields.unsigned_number("a number of lines");
  }
  fields.expect_end("the numbers of lines");
}

Status read_type(Context& context, std::string_view line, Header& header) {
  Fields fields(context, line);
  const std::string_view type = fields.word();
  if (!is_type(type))
    return context.reject("expected a matrix type such as RSA, found ", excerpt(type).view());
  header.complex = is_one_of(type[0], "C");
  header.has_values = !is_one_of(type[0], "P") && header.line_counts[kValues] != 0;
  header.elemental = is_one_of(type[2], "E");
  if (is_one_of(type[1], "S")) header.symmetry = Symmetry::symmetric;
  if (is_one_of(type[1], "Z")) header.symmetry = Symmetry::skew;
  if (is_one_of(type[1], "H")) header.symmetry = Symmetry::hermitian;
  header.rows = fields.unsigned_number("the number of rows");
  header.columns = fields.unsigned_number("the number of columns or elements");
  header.entries = fields.unsigned_number("the number of indices");
  if (!fields.done()) header.element_values = fields.unsigned_number("the number of element values");

  if (is_one_of(type[0], "Q")) {
    return context.reject("type ", type,
                          " keeps its values in another file, which would be left out of step");
  }
  if (header.elemental && is_one_of(type[1], "R")) {
    return context.reject("type ", type, " has rectangular elements, and only square ones can be renumbered");
  }
  if (header.by_rows && (header.elemental || header.symmetry != Symmetry::none)) {
    return context.reject("--matrix rows needs an assembled matrix with all its entries, and type ", type,
                          header.elemental
                              ? " has elements of its own"
                              : " stores one triangle; save it as Matrix Market or as unsymmetric");
  }
  if (!header.elemental && !header.by_rows && header.rows != header.columns) {
    return context.reject("the matrix is not square (", header.rows, " by ", header.columns,
                          "), so its rows and columns cannot share one numbering; --matrix rows orders them "
                          "separately");
  }
  if (std::max({header.rows, header.columns, header.entries}) > kMaxCount) {
    return context.reject("more rows, elements or indices than the limit of ", kMaxCount);
  }
  return context.status();
}

Status read_formats(Context& context, Header& header) {
  const auto texts = format_texts(header);
  for (const Part part : {kPointers, kIndices, kValues, kSides}) {
    if ((part == kValues && !header.has_values) || (part == kSides && header.line_counts[kSides] == 0))
      continue;
    const std::optional<FieldFormat> format = FieldFormat::parse(texts[part]);
    if (!format) {
      return context.reject("the format of the ", kPartNames[part],
                            " must be one evenly repeated field of up to ", kWidestField,
                            " columns, such as (16I5) or (1P,4E20.12), not ", excerpt(texts[part]).view());
    }
    header.formats[part] = *format;
  }
  return context.status();
}

Status read_sides(Context& context, std::string_view line, Header& header) {
  const std::string_view type = line.substr(0, 3);
  if (type.size() != 3 || !is_one_of(type[0], "FM") || !is_one_of(type[1], "GN ") ||
      !is_one_of(type[2], "XN ")) {
    return context.reject("expected a right-hand side type such as F, M or FGX, found ",
                          excerpt(type).view());
  }
  header.sides = is_one_of(type[0], "F") ? Sides::full : Sides::like_matrix;
  header.has_guesses = is_one_of(type[1], "G");
  header.has_solutions = is_one_of(type[2], "X");
  Fields fields(context, line.substr(type.size()));
  header.side_count = fields.unsigned_number("the number of right-hand sides");
  if (!fields.done()) header.side_entries = fields.unsigned_number("the number of right-hand side indices");
  if (std::max(header.side_count, header.side_entries) > kMaxCount) {
    return context.reject("more right-hand sides or indices than the limit of ", kMaxCount);
  }
  if (header.elemental && header.sides == Sides::like_matrix && header.side_count > 1) {
    return context.reject(
        "the file does not say whether its ", header.side_count,
        " elemental right-hand sides are grouped by element or by side; only one can be placed");
  }
  return context.status();
}

void write_counts(Output& output, const Header& header, const LineCounts& counts) {
  const std::string_view line = header.lines[kCountLine].view();
  if (counts == header.line_counts) return output.write(line);
  output.write_number(std::accumulate(counts.begin(), counts.end(), std::uint64_t{0}), kCountColumns);
  // Rutherford-Boeing has no count for right-hand sides.
  const std::size_t parts = count_fields(line) > kPartCount ? kPartCount : kSides;
  for (std::size_t part = 0; part < parts; ++part) output.write_number(counts[part], kCountColumns);
}

void write_formats(Output& output, const Header& header) {
  if (std::ranges::none_of(header.formats, &FieldFormat::widened)) {
    return output.write(header.lines[kFormatLine].view());
  }
  const auto texts = format_texts(header);
  for (std::size_t part = 0; part < kPartCount; ++part) {
    const FieldText wider = header.formats[part].text();
    const std::string_view text = header.formats[part].widened ? wider.view() : texts[part];
    output.write(text);
    output.write(padding(text, kFormatColumns[part]));
  }
}

}  // namespace

Match recognise(std::string_view head) {
  std::array<std::string_view, kSideLine> lines;
  for (std::string_view& line : lines) line = take_until(head, '\n');
  const bool fits = count_fields(lines[kCountLine]) >= 3 && only_whole_numbers(lines[kCountLine]) &&
                    is_type(trimmed(lines[kTypeLine]).substr(0, 3)) &&
                    trimmed(lines[kFormatLine]).starts_with('(');
  return fits ? Match::certain : Match::no;
}

Status read_header(Context& context, Input& input, Header& header) {
  const auto next = [&](HeaderLine which) {
    Line line;
    if (!input.next_line(line)) (void)context.reject("the file ends within its header");
    if (header.lines[which].append(line.text).full())
      (void)context.reject("a header line has over 254 columns");
    header.ending = line.ending == "\n" ? "\n" : "\r\n";
    return header.lines[which].view();
  };
  next(kTitleLine);
  read_counts(context, next(kCountLine), header);
  RF_TRY(read_type(context, next(kTypeLine), header));
  next(kFormatLine);
  RF_TRY(read_formats(context, header));
  return header.line_counts[kSides] == 0 ? context.status() : read_sides(context, next(kSideLine), header);
}

void write_header(Output& output, const Header& header, const LineCounts& line_counts) {
  output.write_line({header.lines[kTitleLine].view(), header.ending});
  write_counts(output, header, line_counts);
  output.write(header.ending);
  output.write_line({header.lines[kTypeLine].view(), header.ending});
  write_formats(output, header);
  output.write(header.ending);
  if (header.sides != Sides::none) output.write_line({header.lines[kSideLine].view(), header.ending});
}

void write_header_to_compare(Output& output, const Header& header) {
  output.write_line({header.lines[kTitleLine].view(), "\n\n"});
  output.write_line({header.lines[kTypeLine].view(), "\n\n"});
  output.write(header.lines[kSideLine].view());
}

}  // namespace rf::boeing
