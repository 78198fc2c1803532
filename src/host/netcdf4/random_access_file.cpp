#include "host/netcdf4/random_access_file.h"

#include <algorithm>
#include <utility>

namespace rf::netcdf4 {

RandomAccessFile::RandomAccessFile(Context& context, os::File file, std::string name)
    : context_(&context), file_(std::move(file)), name_(std::move(name)) {
  if (file_.valid()) size_ = stored_bytes_ = file_.facts().value_or(os::FileFacts()).bytes;
}

RandomAccessFile RandomAccessFile::open_to_read(Context& context, const std::string& path) {
  os::File file = os::File::open_to_read(path, context);
  if (!file.valid()) (void)context.fail(Code::bad_input, path, ": cannot open: ", os::last_error());
  return {context, std::move(file), path};
}

RandomAccessFile RandomAccessFile::create_in(Context& context, const std::string& directory) {
  os::File file = os::File::create_nameless(directory);
  if (!file.valid()) {
    (void)context.fail(Code::io_fault, "cannot create scratch in ", directory, ": ", os::last_error(),
                       "; name another directory with --scratch");
  }
  return {context, std::move(file), "the scratch in " + directory};
}

void RandomAccessFile::read(std::uint64_t offset, std::span<char> into) const {
  const std::uint64_t stored = stored_bytes_ - std::min(stored_bytes_, offset);
  auto count = static_cast<std::size_t>(std::min<std::uint64_t>(into.size(), stored));
  if (const IoFault fault = file_.read_at(offset, std::as_writable_bytes(into.first(count)))) {
    (void)context_->fail(Code::io_fault, name_, ": cannot read: ", fault);
    count = 0;
  }
  std::ranges::fill(into.subspan(count), '\0');
}

void RandomAccessFile::write(std::uint64_t offset, std::span<const char> bytes) {
  if (const IoFault fault = file_.write_at(offset, std::as_bytes(bytes))) {
    (void)context_->fail(Code::io_fault, name_, ": cannot write: ", fault,
                         "; make room, or name another directory with --scratch");
    return;
  }
  size_ = std::max(size_, offset + bytes.size());
  stored_bytes_ = std::max(stored_bytes_, offset + bytes.size());
}

std::size_t RandomAccessFile::read_next(std::uint64_t& position, std::span<char> into) const {
  if (position >= size_ || !context_->poll()) return 0;
  const auto count = static_cast<std::size_t>(std::min<std::uint64_t>(into.size(), size_ - position));
  read(position, into.first(count));
  position += count;
  return context_->ok() ? count : 0;
}

bool RandomAccessFile::starts_with(std::string_view signature) const {
  std::string head(signature.size(), '\0');
  read(0, head);
  return head == signature;
}

}  // namespace rf::netcdf4
