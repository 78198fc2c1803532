#pragma once

#include <bit>
#include <optional>

#include "formats/binary/arrays.h"
#include "formats/format.h"
#include "formats/netcdf/header.h"
#include "formats/text/byte_order.h"

namespace rf::netcdf {

// Reads the values of variables in any order. Cursors must end in the opposite order of their starts, and
// only the newest may go back.
class DataCursor {
 public:
  DataCursor(Walk& walk, const Header& header) : walk_(walk), header_(header) {}

  // The values that follow are those of `variable`, from `skipped_bytes` into its data.
  void go_to(const Variable& variable, std::uint64_t skipped_bytes = 0) {
    const std::uint64_t offset = variable.begin + skipped_bytes;
    if (!input_ || offset < input_->offset()) input_.emplace(walk_.workspace, walk_.files, walk_.path);
    input_->skip_known_text(offset - input_->offset(), 0);
    name_ = header_.text(variable.name);
    width_ = bytes_of(variable.type);
  }
  // A negative one comes back as a very large number.
  std::uint64_t next_integer() { return static_cast<std::uint64_t>(signed_from(next_bits(), width_)); }
  double next_real() { return real_from(next_bits(), width_); }

 private:
  std::uint64_t next_bits() {
    return input_ ? integer_in(binary::take_whole(walk_.workspace, *input_, width_, name_), true) : 0;
  }

  Walk& walk_;
  const Header& header_;
  std::optional<Input> input_;
  std::string_view name_;
  std::size_t width_ = 1;
};

}  // namespace rf::netcdf
