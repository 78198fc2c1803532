#pragma once

#include <windows.h>

#include <string>
#include <string_view>

#include "host/os/os.h"

// What the files of this folder share.
namespace rf::os {

// Lets others read, write, rename and remove a file that is open, as POSIX does.
inline constexpr DWORD kShareAll = FILE_SHARE_READ | FILE_SHARE_WRITE | FILE_SHARE_DELETE;
// Windows has no file without a name, so listings leave out those that start like this.
inline constexpr std::string_view kScratchPrefix = ".refront-scratch-";

// Empty if the text is not UTF-8.
std::wstring wide(std::string_view text);
std::string narrow(std::wstring_view text);
// `path` as the system's calls take it: absolute, and in the form that may exceed 260 characters.
std::wstring system_path(const std::string& path);
// Whether `path` lies under \\.\pipe. Each opening of such a path takes up one of its server's connections.
bool is_named_pipe(const std::string& path);
// Stands for a file that has no number of its own.
FileIdentity identity_by_name(std::wstring name);

// Calls `fill(buffer, size)` as the system's functions for strings need it: first to learn the size.
template <class Fill>
std::wstring fetched(Fill fill) {
  std::wstring text(fill(nullptr, 0), L'\0');
  const DWORD length = text.empty() ? 0 : fill(text.data(), static_cast<DWORD>(text.size()));
  text.resize(length < text.size() ? length : 0);
  return text;
}

// The path of an open file, with every link followed. Empty if its file system does not tell.
std::wstring final_path(HANDLE file);

// Closes a handle, and leaves the last error as it was.
class Handle {
 public:
  explicit Handle(HANDLE handle) : handle_(handle) {}
  Handle(const Handle&) = delete;
  Handle& operator=(const Handle&) = delete;
  ~Handle() {
    const DWORD error = ::GetLastError();
    if (valid()) ::CloseHandle(handle_);
    ::SetLastError(error);
  }

  // Opens a file or a directory that exists. With no access, it can only be asked about.
  static Handle open(const std::string& path, DWORD access = 0) {
    return Handle(::CreateFileW(system_path(path).c_str(), access, kShareAll, nullptr, OPEN_EXISTING,
                                FILE_FLAG_BACKUP_SEMANTICS, nullptr));
  }

  [[nodiscard]] bool valid() const { return handle_ != INVALID_HANDLE_VALUE; }
  [[nodiscard]] HANDLE get() const { return handle_; }

 private:
  HANDLE handle_;
};

std::optional<FileFacts> facts_of_handle(HANDLE file);

// Lives while a thread waits on a pipe or the console, which Ctrl-C does not interrupt. Its handler then
// cleans up in that thread's stead, and ends the process.
class StreamWait {
 public:
  StreamWait();
  StreamWait(const StreamWait&) = delete;
  StreamWait& operator=(const StreamWait&) = delete;
  ~StreamWait();
};

}  // namespace rf::os
