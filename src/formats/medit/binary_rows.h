#pragma once

#include <cstddef>
#include <cstdint>
#include <optional>
#include <string_view>

#include "formats/engine/input.h"
#include "formats/engine/output.h"
#include "formats/medit/binary_form.h"
#include "formats/medit/rows.h"

namespace rf::medit {

// Reads a .meshb or a .solb. A row keeps its length whatever is replaced, so the offsets are copied as they
// are. Each must agree with the length of its section, since some readers follow the one and some the other.
class BinaryRows final : public Rows {
 public:
  // `path` must outlive the object.
  BinaryRows(Workspace& workspace, Files& files, std::string_view path, Output& output);

  [[nodiscard]] const BinaryForm& form() const { return form_; }

  bool next_keyword() override;
  void begin_rows(std::uint64_t count, Layout layout) override;
  bool next_row() override;
  bool pass_rows() override;
  std::uint64_t unsigned_number(std::size_t column, std::string_view what) override;
  std::int64_t signed_number(std::size_t column, std::string_view what) override;
  double real_number(std::size_t column, std::string_view what) override;
  void replace(std::size_t column, std::uint64_t number) override;
  void copy() override;
  Values pass_values() override;
  void copy_lines(std::uint64_t /*count*/) override { pass_values(); }
  void copy_remainder() override;

 private:
  std::uint64_t copy_integer(std::size_t width, std::string_view what);
  void follow_precision();
  [[nodiscard]] std::size_t reals_before(std::size_t column) const;
  [[nodiscard]] std::size_t start_of(std::size_t column) const;
  [[nodiscard]] std::uint64_t bits_at(std::size_t column, std::size_t width) const;

  Workspace& workspace_;
  Output& output_;
  Input input_;
  BinaryForm form_{1, false};
  // Where the next keyword starts. A writer that never came back to fill that in leaves it unknown.
  std::optional<std::uint64_t> section_end_ = kHeaderBytes;
  Layout layout_;
  std::uint64_t row_count_ = 0;
  std::size_t row_bytes_ = 0;
  std::size_t integer_bytes_ = 0;
  std::string_view row_;
  std::size_t copied_ = 0;
};

}  // namespace rf::medit
