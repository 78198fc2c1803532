#pragma once

#include <cstdint>
#include <span>
#include <string_view>

#include "formats/engine/output.h"
#include "formats/netcdf/header.h"

namespace rf::netcdf {

// Writes the parts of a header in turn. With an output that discards, it only counts their bytes.
class HeaderWriter {
 public:
  HeaderWriter(Output& output, Version version) : output_(output), version_(version) {}

  [[nodiscard]] std::uint64_t bytes() const { return bytes_; }

  // The file has no records.
  void begin();
  void list(List list, std::uint64_t entries);
  void dimension(std::string_view name, std::uint64_t length);
  void text_attribute(std::string_view name, std::string_view value);
  // For one value of four bytes.
  void attribute(std::string_view name, Type type, Word bits);
  // The list of its attributes comes between these two.
  void begin_variable(std::string_view name, Words dimensions);
  void end_variable(Type type, std::uint64_t data_bytes, std::uint64_t begin);

 private:
  void number(std::uint64_t value, std::size_t bytes);
  void count(std::uint64_t value) { number(value, count_bytes(version_)); }
  void counted_text(std::string_view text);

  Output& output_;
  Version version_;
  std::uint64_t bytes_ = 0;
};

// A fixed variable of one dimension and 32-bit integers that a file is to gain. Its entry goes last in the
// header, and its data after that of the other fixed variables.
struct AddedVariable {
  std::string_view name;
  Word dimension = 0;
};

// The null bytes that go before the data of an added variable, and after it. Together they keep what follows
// aligned as it was.
std::string_view padding_before_added(const Header& header);
std::string_view padding_after_added(const Header& header);

// Each copies the header from the start of `input`. The first makes room for `added`.
void copy_header_adding(Workspace& workspace, Input& input, Output& output, const Header& header,
                        const AddedVariable& added);
// The second leaves out where the data lies, and all of `omitted` unless that is null.
void copy_header_to_compare(Workspace& workspace, Input& input, Output& output, const Header& header,
                            const Variable* omitted);

}  // namespace rf::netcdf
