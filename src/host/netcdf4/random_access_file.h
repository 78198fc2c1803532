#pragma once

#include <cstdint>
#include <span>
#include <string>

#include "base/context.h"
#include "host/os/os.h"

namespace rf::netcdf4 {

// A file that is read and written at any offset. Faults go to the context, and what was never written reads
// as zeros.
class RandomAccessFile {
 public:
  static RandomAccessFile open_to_read(Context& context, const std::string& path);
  // A file without a name, of which nothing remains however the process ends.
  static RandomAccessFile create_in(Context& context, const std::string& directory);

  void read(std::uint64_t offset, std::span<char> into) const;
  void write(std::uint64_t offset, std::span<const char> bytes);
  void append(std::span<const char> bytes) { write(size_, bytes); }
  // As `Files::read`, from `position` on, which it advances.
  std::size_t read_next(std::uint64_t& position, std::span<char> into) const;
  [[nodiscard]] bool starts_with(std::string_view signature) const;

  [[nodiscard]] std::uint64_t size() const { return size_; }
  void resize(std::uint64_t bytes) { size_ = bytes; }

 private:
  RandomAccessFile(Context& context, os::File file, std::string name);

  Context* context_;
  os::File file_;
  // What messages call it.
  std::string name_;
  std::uint64_t size_ = 0;
  // The size on the disk, which `resize` leaves as it is.
  std::uint64_t stored_bytes_ = 0;
};

}  // namespace rf::netcdf4
