// The calls of Windows as the plan of system_faults.h has them. A program calls a DLL through a pointer named
// __imp_NAME, so it is the pointers that the linker replaces.

#include <windows.h>

#include "host/system_faults.h"

// NOLINTBEGIN(bugprone-reserved-identifier, readability-identifier-naming)
extern "C" {
extern decltype(&CreateFileW) __real___imp_CreateFileW;
extern decltype(&ReadFile) __real___imp_ReadFile;
extern decltype(&WriteFile) __real___imp_WriteFile;
extern decltype(&FlushFileBuffers) __real___imp_FlushFileBuffers;
extern decltype(&CloseHandle) __real___imp_CloseHandle;
extern decltype(&MoveFileExW) __real___imp_MoveFileExW;
}
// NOLINTEND(bugprone-reserved-identifier, readability-identifier-naming)

namespace rf::test {
namespace {

// How each file that is open was opened.
// It is never destroyed, since the runtime closes handles to the very end.
auto& open_files = *new std::map<HANDLE, Call>;

HANDLE create_file(const wchar_t* path, DWORD access, DWORD sharing, SECURITY_ATTRIBUTES* security,
                   DWORD disposition, DWORD flags, HANDLE model) {
  const Call call = (flags & FILE_FLAG_DELETE_ON_CLOSE) != 0 ? Call::scratch_create
                    : disposition == CREATE_NEW              ? Call::create
                                                             : Call::open;
  if (strikes(call)) return INVALID_HANDLE_VALUE;
  HANDLE file = __real___imp_CreateFileW(path, access, sharing, security, disposition, flags, model);
  if (file != INVALID_HANDLE_VALUE) open_files[file] = call;
  return file;
}

BOOL read_file(HANDLE file, void* into, DWORD size, DWORD* count, OVERLAPPED* place) {
  const Call call = place != nullptr ? Call::scratch_read : Call::read;
  if (strikes(call)) return FALSE;
  return __real___imp_ReadFile(file, into, static_cast<DWORD>(allowed(call, size)), count, place);
}

// Writes are always cut somewhat short, so that a fault also strikes in the middle of a buffer.
BOOL write_file(HANDLE file, const void* bytes, DWORD size, DWORD* count, OVERLAPPED* place) {
  const Call call = place != nullptr ? Call::scratch_write : Call::write;
  if (strikes(call)) return FALSE;
  if (call == Call::write) size = std::min<DWORD>(size, 200);
  return __real___imp_WriteFile(file, bytes, static_cast<DWORD>(allowed(call, size)), count, place);
}

BOOL flush_file(HANDLE file) { return strikes(Call::sync) ? FALSE : __real___imp_FlushFileBuffers(file); }

// Only the closing of an output can lose data.
BOOL close_handle(HANDLE file) {
  const auto opened = open_files.extract(file);
  const BOOL result = __real___imp_CloseHandle(file);
  return !opened.empty() && opened.mapped() == Call::create && strikes(Call::close) ? FALSE : result;
}

BOOL move_file(const wchar_t* from, const wchar_t* to, DWORD flags) {
  return strikes(Call::rename) ? FALSE : __real___imp_MoveFileExW(from, to, flags);
}

class AFileThatIsHeldForAMoment : public SystemFaults {};

TEST_F(AFileThatIsHeldForAMoment, IsRenamedAllTheSame) {
  const Outcome sound = run({});
  const Outcome outcome = run({Call::rename, 1, ERROR_SHARING_VIOLATION});
  EXPECT_TRUE(outcome.struck && outcome.code == Code::ok && outcome.outputs == sound.outputs)
      << outcome.message;
}

}  // namespace

int disk_fault() { return ERROR_CRC; }
void set_last_error(int error) { ::SetLastError(static_cast<DWORD>(error)); }
std::ptrdiff_t open_descriptors() { return std::ssize(open_files); }

}  // namespace rf::test

// NOLINTBEGIN(bugprone-reserved-identifier, readability-identifier-naming)
extern "C" {
decltype(&CreateFileW) __wrap___imp_CreateFileW = rf::test::create_file;
decltype(&ReadFile) __wrap___imp_ReadFile = rf::test::read_file;
decltype(&WriteFile) __wrap___imp_WriteFile = rf::test::write_file;
decltype(&FlushFileBuffers) __wrap___imp_FlushFileBuffers = rf::test::flush_file;
decltype(&CloseHandle) __wrap___imp_CloseHandle = rf::test::close_handle;
decltype(&MoveFileExW) __wrap___imp_MoveFileExW = rf::test::move_file;
}
// NOLINTEND(bugprone-reserved-identifier, readability-identifier-naming)
