// Text and paths on Windows.

#include <algorithm>

#include "host/os/windows/win32.h"

namespace rf::os {
namespace {

constexpr std::wstring_view kLongPrefix = LR"(\\?\)";
constexpr std::wstring_view kLongSharePrefix = LR"(\\?\UNC\)";
constexpr std::wstring_view kDevicePrefix = LR"(\\.\)";
constexpr std::string_view kSeparators = "/\\";

// Absolute, without "." and "..", and without the dots and spaces at its end that Windows ignores. A reserved
// name such as NUL becomes its device.
std::wstring full_path(const std::string& path) {
  const std::wstring given = wide(path);
  std::wstring full = fetched(
      [&](wchar_t* into, DWORD size) { return ::GetFullPathNameW(given.c_str(), size, into, nullptr); });
  if (full.starts_with(kLongSharePrefix)) return full.replace(0, kLongSharePrefix.size(), LR"(\\)");
  const bool is_long_drive = full.starts_with(kLongPrefix) && full.find(L':') == kLongPrefix.size() + 1;
  return is_long_drive ? full.substr(kLongPrefix.size()) : full;
}

std::string with_slashes(std::string path) {
  std::ranges::replace(path, '\\', '/');
  return path;
}

std::string plain_path(const std::string& path) { return with_slashes(narrow(full_path(path))); }

// Empty if nothing is there.
std::string real_path(const std::string& path) {
  const Handle file = Handle::open(path);
  if (!file.valid()) return {};
  // Some virtual drives cannot name an open file.
  const std::wstring found = final_path(file.get());
  return plain_path(found.empty() ? path : narrow(found));
}

std::string joined(const std::string& directory, const std::string& name) {
  return directory + (directory.ends_with('/') ? "" : "/") + name;
}

// The name under which its folder lists a file, which may differ in case, or be the long form of a short
// name.
std::string listed_name(const std::string& path) {
  const std::string name = name_of(path);
  if (name.empty() || name == "." || name == ".." || name.find_first_of("*?<>\"") != std::string::npos)
    return name;
  WIN32_FIND_DATAW entry{};
  HANDLE search = ::FindFirstFileW(system_path(path).c_str(), &entry);
  if (search == INVALID_HANDLE_VALUE) return name_of(plain_path(path));
  ::FindClose(search);
  return narrow(entry.cFileName);
}

}  // namespace

std::wstring wide(std::string_view text) {
  // No text has more units in UTF-16 than in UTF-8.
  std::wstring result(text.size(), L'\0');
  const int size = static_cast<int>(text.size());
  result.resize(static_cast<std::size_t>(
      ::MultiByteToWideChar(CP_UTF8, MB_ERR_INVALID_CHARS, text.data(), size, result.data(), size)));
  return result;
}

std::string narrow(std::wstring_view text) {
  if (text.empty()) return {};
  std::string result(3 * text.size(), '\0');
  result.resize(static_cast<std::size_t>(
      ::WideCharToMultiByte(CP_UTF8, 0, text.data(), static_cast<int>(text.size()), result.data(),
                            static_cast<int>(result.size()), nullptr, nullptr)));
  return result;
}

std::wstring system_path(const std::string& path) {
  std::wstring full = full_path(path);
  if (full.empty() || full.starts_with(kDevicePrefix) || full.starts_with(kLongPrefix)) return full;
  return full.starts_with(LR"(\\)") ? full.replace(0, 2, kLongSharePrefix) : full.insert(0, kLongPrefix);
}

std::wstring final_path(HANDLE file) {
  return fetched([&](wchar_t* into, DWORD size) { return ::GetFinalPathNameByHandleW(file, into, size, 0); });
}

bool is_named_pipe(const std::string& path) {
  constexpr std::string_view kPipes = "//./pipe/";
  return same_path(with_slashes(path.substr(0, kPipes.size())), kPipes);
}

std::string portable_path(std::string_view path) {
  if (path.empty() || path == "-") return std::string(path);
  std::string result(path);
  if (is_among_devices(path)) {
    result = plain_path(result);
    return same_path(result, "//./NUL") ? std::string(kNullDevice) : result;
  }
  result = with_slashes(std::move(result));
  // "C:mesh" is relative to that drive's own current folder.
  const bool is_drive_relative = result.size() >= 2 && result[1] == ':' && result.find('/') != 2;
  if (is_drive_relative || result.starts_with("//?/")) result = plain_path(result);
  return result.substr(0, result.size() - name_of(result).size()) + listed_name(result);
}

bool same_path(std::string_view one, std::string_view other) {
  if (one == other) return true;
  const std::wstring first = wide(one);
  return !first.empty() &&
         ::CompareStringOrdinal(first.c_str(), -1, wide(other).c_str(), -1, TRUE) == CSTR_EQUAL;
}

constexpr std::string_view kNullDevice = "NUL";

bool is_standard_input(std::string_view path) { return path == "-"; }
bool is_standard_output(std::string_view path) { return path == "-"; }
bool names_open_file(const std::string& path) { return path == "-"; }
bool is_among_devices(std::string_view path) {
  return full_path(std::string(path)).starts_with(kDevicePrefix);
}

std::string directory_of(const std::string& path) {
  const std::size_t slash = path.find_last_of(kSeparators);
  if (slash == std::string::npos) return ".";
  const bool is_root = slash == 0 || path[slash - 1] == ':';
  return path.substr(0, is_root ? slash + 1 : slash);
}

std::string name_of(const std::string& path) { return path.substr(path.find_last_of(kSeparators) + 1); }

// The system follows links only to their end, so the chain lacks those between. A link that leads nowhere
// counts as a file.
std::vector<std::string> link_chain(std::string path) {
  path = plain_path(path);
  const std::string directory = path.empty() ? "" : real_path(directory_of(path));
  if (directory.empty()) return {""};
  std::vector<std::string> chain{joined(directory, listed_name(path))};
  const std::string target = real_path(path);
  if (!target.empty() && !same_path(target, chain.front())) chain.push_back(target);
  return chain;
}

std::string resolve_path(std::string path) { return link_chain(std::move(path)).back(); }

std::string temporary_directory() {
  const std::string chosen = environment_variable("TMPDIR");
  if (!chosen.empty()) return portable_path(chosen);
  return with_slashes(narrow(fetched([](wchar_t* into, DWORD size) { return ::GetTempPathW(size, into); })));
}

}  // namespace rf::os
