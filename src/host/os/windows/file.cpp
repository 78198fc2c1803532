// An open file on Windows.

#include <algorithm>
#include <array>
#include <atomic>

#include "host/os/windows/win32.h"

namespace rf::os {
namespace {

// A larger request may fail on a share or a console.
constexpr std::size_t kMostRequestBytes = std::size_t{16} << 20;

HANDLE native(int handle) { return ::LongToHandle(handle); }
File owning(HANDLE handle) { return File(::HandleToLong(handle)); }
DWORD request_of(std::size_t bytes) { return static_cast<DWORD>(std::min(bytes, kMostRequestBytes)); }
bool is_on_disk(HANDLE file) { return ::GetFileType(file) == FILE_TYPE_DISK; }

File open_existing(const std::string& path, DWORD access, DWORD flags) {
  const std::wstring name = system_path(path);
  const auto attempt = [&] {
    return owning(::CreateFileW(name.c_str(), access, kShareAll, nullptr, OPEN_EXISTING, flags, nullptr));
  };
  File file = attempt();
  while (!file.valid() && ::GetLastError() == ERROR_PIPE_BUSY) {
    if (const StreamWait wait; ::WaitNamedPipeW(name.c_str(), NMPWAIT_WAIT_FOREVER) == 0) break;
    file = attempt();
  }
  return file;
}

// Calls ReadFile or WriteFile at the file's position.
template <class Transfer, class Byte>
std::optional<std::size_t> transfer_next(Transfer transfer, HANDLE file, Byte* bytes, std::size_t size) {
  std::optional<StreamWait> wait;
  if (!is_on_disk(file)) wait.emplace();
  DWORD count = 0;
  if (transfer(file, bytes, request_of(size), &count, nullptr) != 0) return count;
  // A pipe of messages gives the rest of a long one to the next read.
  return ::GetLastError() == ERROR_MORE_DATA ? std::optional<std::size_t>(count) : std::nullopt;
}

// Repeats either at an offset until all the bytes have moved.
template <class Transfer, class Byte>
IoFault transfer_all(Transfer transfer, HANDLE file, std::uint64_t offset, std::span<Byte> bytes,
                     IoFault if_none_move) {
  while (!bytes.empty()) {
    OVERLAPPED place{};
    place.Offset = static_cast<DWORD>(offset);
    place.OffsetHigh = static_cast<DWORD>(offset >> 32);
    DWORD count = 0;
    if (transfer(file, bytes.data(), request_of(bytes.size()), &count, &place) == 0)
      return ::GetLastError() == ERROR_HANDLE_EOF ? if_none_move : last_error();
    if (count == 0) return if_none_move;
    offset += count;
    bytes = bytes.subspan(count);
  }
  return nullptr;
}

// Who may use a file. Empty if there is no such file, or its file system keeps no such list.
std::vector<std::byte> access_list_of(const std::string& path) {
  const std::wstring name = system_path(path);
  DWORD size = 0;
  ::GetFileSecurityW(name.c_str(), DACL_SECURITY_INFORMATION, nullptr, 0, &size);
  std::vector<std::byte> list(size);
  if (::GetFileSecurityW(name.c_str(), DACL_SECURITY_INFORMATION, list.data(), size, &size) == 0)
    list.clear();
  return list;
}

}  // namespace

File File::copy_of(StandardStream stream) {
  constexpr std::array kOfStream{STD_INPUT_HANDLE, STD_OUTPUT_HANDLE, STD_ERROR_HANDLE};
  HANDLE own = ::GetStdHandle(kOfStream[raw(stream)]);
  // The invalid handle would be taken for the process itself.
  if (own == INVALID_HANDLE_VALUE) own = nullptr;
  HANDLE copy = nullptr;
  HANDLE process = ::GetCurrentProcess();
  const bool is_copied =
      ::DuplicateHandle(process, own, process, &copy, 0, FALSE, DUPLICATE_SAME_ACCESS) != 0;
  return is_copied ? owning(copy) : File();
}

// A directory opens too, so that the caller can say what it is.
File File::open_to_read(const std::string& path, Context& /*job*/) {
  return open_existing(path, GENERIC_READ, FILE_FLAG_BACKUP_SEMANTICS | FILE_FLAG_SEQUENTIAL_SCAN);
}

File File::open_to_write(const std::string& path, Context& /*job*/) {
  File file =
      is_standard_output(path) ? copy_of(StandardStream::output) : open_existing(path, GENERIC_WRITE, 0);
  if (file.valid() && is_on_disk(native(file.handle_)))
    ::SetFilePointerEx(native(file.handle_), {}, nullptr, FILE_END);
  return file;
}

File File::create_like(const std::string& path, const std::string& model) {
  std::vector<std::byte> list = access_list_of(model);
  SECURITY_ATTRIBUTES security{sizeof(SECURITY_ATTRIBUTES), list.empty() ? nullptr : list.data(), FALSE};
  return owning(::CreateFileW(system_path(path).c_str(), GENERIC_WRITE | FILE_READ_ATTRIBUTES, kShareAll,
                              &security, CREATE_NEW, FILE_ATTRIBUTE_NORMAL, nullptr));
}

// The system removes the file as its handle closes, which it does however the process ends.
File File::create_nameless(const std::string& directory) {
  static std::atomic<std::uint64_t> count = 0;
  for (;;) {
    const std::string path = directory + '/' + std::string(kScratchPrefix) + std::to_string(process_id()) +
                             '-' + std::to_string(count++);
    File file = owning(::CreateFileW(system_path(path).c_str(), GENERIC_READ | GENERIC_WRITE, 0, nullptr,
                                     CREATE_NEW, FILE_ATTRIBUTE_HIDDEN | FILE_FLAG_DELETE_ON_CLOSE, nullptr));
    if (file.valid() || !name_was_taken()) return file;
  }
}

std::optional<FileFacts> File::facts() const {
  return valid() ? facts_of_handle(native(handle_)) : std::nullopt;
}

bool File::is_terminal() const {
  DWORD mode = 0;
  return valid() && ::GetConsoleMode(native(handle_), &mode) != 0;
}

bool File::is_held_in_ram() const { return false; }

std::optional<std::size_t> File::read(std::span<char> into, Context& /*job*/) const {
  const std::optional<std::size_t> count =
      transfer_next(::ReadFile, native(handle_), into.data(), into.size());
  // That is how a pipe ends.
  return !count && ::GetLastError() == ERROR_BROKEN_PIPE ? 0 : count;
}

std::optional<std::size_t> File::write(std::string_view bytes, Context& /*job*/) const {
  return transfer_next(::WriteFile, native(handle_), bytes.data(), bytes.size());
}

bool File::seek(std::uint64_t offset) const {
  LARGE_INTEGER place{};
  place.QuadPart = static_cast<LONGLONG>(offset);
  return is_on_disk(native(handle_)) && ::SetFilePointerEx(native(handle_), place, nullptr, FILE_BEGIN) != 0;
}

IoFault File::read_at(std::uint64_t offset, std::span<std::byte> into) const {
  return transfer_all(::ReadFile, native(handle_), offset, into, "the file ends early");
}

IoFault File::write_at(std::uint64_t offset, std::span<const std::byte> bytes) const {
  return transfer_all(::WriteFile, native(handle_), offset, bytes, "nothing was written");
}

// Some file systems cannot sync.
bool File::sync() const {
  return ::FlushFileBuffers(native(handle_)) != 0 || ::GetLastError() == ERROR_INVALID_FUNCTION;
}

bool File::close() { return !valid() || ::CloseHandle(native(std::exchange(handle_, -1))) != 0; }

// Windows manages its cache without advice.
std::optional<std::size_t> File::read_cached(std::uint64_t /*offset*/, std::span<std::byte> /*into*/) const {
  return std::nullopt;
}
void File::advise(Advice /*advice*/, std::uint64_t /*begin*/, std::uint64_t /*end*/) const {}
void File::start_writeback(std::uint64_t /*begin*/, std::uint64_t /*end*/) const {}

}  // namespace rf::os
