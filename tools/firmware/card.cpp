#include "card.h"

#include "device.h"

namespace rf {
namespace {

Path part_of(std::string_view path) { return Path().append(path, ".part"); }

}  // namespace

CardStorage::CardStorage(const char* path, std::uint64_t start, Word sector_bytes)
    : file_(device::open(path, device::Mode::create)), start_(start), sector_bytes_(sector_bytes) {}

CardStorage::~CardStorage() {
  if (file_ != FileHandle::none) device::close(file_);
}

IoFault CardStorage::seek(std::uint64_t offset) {
  if (file_ == FileHandle::none) return "its file cannot be created";
  return device::seek(file_, start_ + offset) ? nullptr : "it outgrows the largest file";
}

IoFault CardStorage::write(std::uint64_t offset, std::span<const std::byte> bytes) {
  if (const IoFault fault = seek(offset)) return fault;
  return device::write(file_, bytes) ? nullptr : "the device is full or faulty";
}

IoFault CardStorage::read(std::uint64_t offset, std::span<std::byte> into) {
  if (const IoFault fault = seek(offset)) return fault;
  while (!into.empty()) {
    const std::size_t count = device::read(file_, into).value_or(0);
    if (count == 0) return "the device gave too few bytes";
    into = into.subspan(count);
  }
  return nullptr;
}

CardFiles::~CardFiles() {
  for (const Path& path : std::span(created_).first(created_count_))
    device::remove(part_of(path.view()).c_str());
}

bool CardFiles::exists(std::string_view path) {
  const FileHandle file = device::open(Path().append(path).c_str(), device::Mode::read);
  return file != FileHandle::none && device::close(file);
}

Status CardFiles::open(std::string_view path, FileHandle& file) {
  const Path name = Path().append(path);
  if (name.full()) return context_.fail(Code::bad_input, "a path is too long: ", path);
  file = device::open(name.c_str(), device::Mode::read);
  return file != FileHandle::none ? Status() : context_.fail(Code::bad_input, "cannot open ", path);
}

Status CardFiles::read(FileHandle file, std::span<char> into, std::size_t& count) {
  const std::optional<std::size_t> got = device::read(file, std::as_writable_bytes(into));
  count = got.value_or(0);
  return got ? Status() : context_.fail(Code::io_fault, "cannot read the input");
}

Status CardFiles::create(std::string_view path, FileHandle& file) {
  const Path part = part_of(path);
  if (part.full()) return context_.fail(Code::bad_input, "a path is too long: ", path);
  if (created_count_ == created_.size()) return context_.fail(Code::bad_input, path, ": too many outputs");
  file = device::open(part.c_str(), device::Mode::create);
  if (file == FileHandle::none) return context_.fail(Code::io_fault, "cannot create ", part.view());
  created_[created_count_++] = Path().append(path);
  return {};
}

// Outputs are written one after another, so the newest is the one at fault.
Status CardFiles::write(FileHandle file, std::string_view bytes) {
  if (device::write(file, std::as_bytes(std::span(bytes)))) return {};
  return context_.fail(Code::io_fault, "cannot write ", created_[created_count_ - 1].view());
}

Status CardFiles::close(FileHandle file) {
  return device::close(file) ? Status() : context_.fail(Code::io_fault, "cannot close a file");
}

Status CardFiles::commit() {
  RF_TRY(context_.status());
  for (; created_count_ != 0; --created_count_) {
    const Path& path = created_[created_count_ - 1];
    if (!device::rename(part_of(path.view()).c_str(), path.c_str())) {
      return context_.fail(Code::io_fault, "cannot replace ", path.view());
    }
  }
  return {};
}

}  // namespace rf
