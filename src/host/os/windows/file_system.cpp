// Files by their names, directories and volumes on Windows.

#include <array>
#include <atomic>
#include <bit>
#include <memory>

#include "base/hash.h"
#include "host/os/windows/win32.h"

namespace rf::os {
namespace {

// The devices of the identities that no volume gives.
constexpr std::uint64_t kByName = ~std::uint64_t{0};
constexpr std::uint64_t kUnique = kByName - 1;

std::uint64_t from_halves(DWORD high, DWORD low) { return std::uint64_t{high} << 32 | low; }

// Windows cannot tell whether two handles lead to one pipe or device, so each counts as different.
FileIdentity unique_identity() {
  static std::atomic<std::uint64_t> count = 0;
  return {kUnique, count++};
}

// A volume of 0 is one that the system does not tell.
FileIdentity numbers_of(HANDLE file) {
  // The numbers of ReFS have 128 bits. FAT knows only the older call.
  if (FILE_ID_INFO longer{}; ::GetFileInformationByHandleEx(file, FileIdInfo, &longer, sizeof(longer)) != 0) {
    const auto [low, high] = std::bit_cast<std::array<std::uint64_t, 2>>(longer.FileId);
    return {static_cast<DWORD>(longer.VolumeSerialNumber), high == 0 ? low : low ^ mix64(high)};
  }
  BY_HANDLE_FILE_INFORMATION facts{};
  ::GetFileInformationByHandle(file, &facts);
  return {facts.dwVolumeSerialNumber, from_halves(facts.nFileIndexHigh, facts.nFileIndexLow)};
}

FileIdentity identity_on_disk(HANDLE file) {
  FileIdentity identity = numbers_of(file);
  // Some shares give every file that number.
  if (identity.inode == 0) return identity_by_name(final_path(file));
  // Wine tells no volume for a file that a Unix shell has opened. That of the current folder is the
  // likeliest.
  if (identity.device == 0 && final_path(file).empty())
    identity.device = numbers_of(Handle::open(".").get()).device;
  return identity;
}

bool fail_with(DWORD error) {
  ::SetLastError(error);
  return false;
}

}  // namespace

FileIdentity identity_by_name(std::wstring name) {
  ::LCMapStringEx(LOCALE_NAME_INVARIANT, LCMAP_UPPERCASE, name.data(), static_cast<int>(name.size()),
                  name.data(), static_cast<int>(name.size()), nullptr, nullptr, 0);
  return {kByName, std::hash<std::wstring>()(name)};
}

std::optional<FileFacts> facts_of_handle(HANDLE file) {
  const DWORD type = ::GetFileType(file);
  if (type == FILE_TYPE_PIPE) return FileFacts{FileKind::pipe, unique_identity()};
  if (type == FILE_TYPE_CHAR) return FileFacts{FileKind::character_device, unique_identity()};
  FILE_STANDARD_INFO facts{};
  if (::GetFileInformationByHandleEx(file, FileStandardInfo, &facts, sizeof(facts)) == 0) return std::nullopt;
  return FileFacts{facts.Directory != 0 ? FileKind::directory : FileKind::regular, identity_on_disk(file),
                   static_cast<std::uint64_t>(facts.EndOfFile.QuadPart), facts.NumberOfLinks};
}

std::optional<FileFacts> facts_of(const std::string& path) {
  if (is_named_pipe(path)) return FileFacts{FileKind::pipe, identity_by_name(system_path(path))};
  if (is_among_devices(path)) return FileFacts{FileKind::character_device, unique_identity()};
  const Handle file = Handle::open(path);
  return file.valid() ? facts_of_handle(file.get()) : std::nullopt;
}

std::optional<FreeSpace> free_space_in(const std::string& directory) {
  const Handle place = Handle::open(directory);
  const std::optional<FileFacts> facts = place.valid() ? facts_of_handle(place.get()) : std::nullopt;
  const std::wstring name = system_path(directory + '/');
  ULARGE_INTEGER available{};
  if (!facts || ::GetDiskFreeSpaceExW(name.c_str(), &available, nullptr, nullptr) == 0) return std::nullopt;
  // NTFS, ReFS and any share may compress. Only FAT has a sure bound.
  FreeSpace space{directory, facts->identity.device, available.QuadPart, kUnlimited};
  std::array<wchar_t, MAX_PATH + 1> system{};
  ::GetVolumeInformationByHandleW(place.get(), nullptr, 0, nullptr, nullptr, nullptr, system.data(),
                                  MAX_PATH);
  if (std::wstring_view(system.data()).starts_with(L"FAT")) {
    space.most_bytes = space.bytes;
    space.largest_file = kLargestFatFile;
  }
  return space;
}

std::uint64_t file_size_limit() { return kUnlimited; }

void for_each_name_in(const std::string& directory, const std::function<void(std::string_view)>& visit) {
  WIN32_FIND_DATAW entry{};
  HANDLE first = ::FindFirstFileW(system_path(directory + "/*").c_str(), &entry);
  if (first == INVALID_HANDLE_VALUE) return;
  const std::unique_ptr<void, decltype(&::FindClose)> search(first, ::FindClose);
  do {
    if (const std::string name = narrow(entry.cFileName); !name.starts_with(kScratchPrefix)) visit(name);
  } while (::FindNextFileW(search.get(), &entry) != 0);
}

bool can_write(const std::string& destination) {
  // A colon would name a hidden stream of another file.
  if (name_of(destination).find_first_of(":*?<>|\"") != std::string::npos)
    return fail_with(ERROR_INVALID_NAME);
  if (!File::create_nameless(directory_of(destination)).valid()) return false;
  const DWORD attributes = ::GetFileAttributesW(system_path(destination).c_str());
  if (attributes == INVALID_FILE_ATTRIBUTES) return ::GetLastError() == ERROR_FILE_NOT_FOUND;
  if ((attributes & (FILE_ATTRIBUTE_DIRECTORY | FILE_ATTRIBUTE_READONLY)) != 0)
    return fail_with(ERROR_ACCESS_DENIED);
  // This fails, as the renaming would, while a program such as a solver holds the file.
  return Handle::open(destination, DELETE).valid() || ::GetLastError() == ERROR_FILE_NOT_FOUND;
}

bool can_write_open_file(const std::string& /*path*/) {
  return File::copy_of(StandardStream::output).valid();
}

// A virus scanner or an indexer may hold a new file for a moment.
bool rename_file(const std::string& from, const std::string& to) {
  constexpr DWORD kLongestPauseMilliseconds = 512;
  const std::wstring source = system_path(from);
  const std::wstring target = system_path(to);
  for (DWORD pause = 1;; pause *= 2) {
    if (::MoveFileExW(source.c_str(), target.c_str(), MOVEFILE_REPLACE_EXISTING | MOVEFILE_WRITE_THROUGH) !=
        0)
      return true;
    const bool is_held =
        ::GetLastError() == ERROR_SHARING_VIOLATION || ::GetLastError() == ERROR_ACCESS_DENIED;
    if (!is_held || pause > kLongestPauseMilliseconds) return false;
    ::Sleep(pause);
  }
}

void remove_file(const std::string& path) { ::DeleteFileW(system_path(path).c_str()); }

// Windows has no such call. `rename_file` asks for its change to be written through.
bool sync_directory(const std::string& /*path*/) { return true; }

}  // namespace rf::os
