// The process, its threads and its console on Windows.

#include <fcntl.h>
#include <io.h>
#include <process.h>

#include <array>
#include <atomic>
#include <bit>
#include <csignal>
#include <cstdio>
#include <cstdlib>
#include <mutex>

#include "host/os/windows/win32.h"

// The C runtime's own parser of the command line. That of the shell's library would load megabytes.
// NOLINTNEXTLINE(bugprone-reserved-identifier, readability-identifier-naming)
extern "C" __declspec(dllimport) int __wgetmainargs(int* count, wchar_t*** words, wchar_t*** environment,
                                                    int expands_wildcards, int* new_mode);

namespace rf::os {
namespace {

// Tasks keep their data in the arena.
constexpr unsigned kThreadStackBytes = 512 << 10;
constexpr DWORD kMillisecondsBetweenLooks = 50;

std::atomic<bool> caught = false;
std::atomic<const std::function<void()>*> before_crash = nullptr;
// A thread cannot end its StreamWait while the handler of Ctrl-C holds this.
std::mutex wait_mutex;
std::size_t waiting_threads = 0;
// The console outlives the process. 0 if there is nothing to restore.
UINT old_code_page = 0;

void restore_console() {
  if (old_code_page != 0) ::SetConsoleOutputCP(old_code_page);
}

void clean_up_at_once() {
  if (const auto* clean_up = before_crash.exchange(nullptr)) (*clean_up)();
  restore_console();
}

// With the status by which a shell knows Ctrl-C.
void end_as_interrupted() {
  restore_console();
  ::TerminateProcess(::GetCurrentProcess(), STATUS_CONTROL_C_EXIT);
}

// Runs on a thread of its own. It never returns, since a console that is closed ends the process then.
BOOL WINAPI handle_event(DWORD /*event*/) {
  caught = true;
  for (;;) {
    ::Sleep(kMillisecondsBetweenLooks);
    const std::scoped_lock lock(wait_mutex);
    if (waiting_threads == 0) continue;
    clean_up_at_once();
    end_as_interrupted();
  }
}

LONG WINAPI handle_crash(EXCEPTION_POINTERS* /*crash*/) {
  clean_up_at_once();
  return EXCEPTION_CONTINUE_SEARCH;
}

}  // namespace

const char* last_error() {
  const DWORD error = ::GetLastError();
  std::array<wchar_t, 256> text{};
  const DWORD length = ::FormatMessageW(
      FORMAT_MESSAGE_FROM_SYSTEM | FORMAT_MESSAGE_IGNORE_INSERTS | FORMAT_MESSAGE_MAX_WIDTH_MASK, nullptr,
      error, 0, text.data(), text.size(), nullptr);
  const std::string sentence = narrow({text.data(), length});
  thread_local Message cause;
  cause = Message().append(sentence.substr(0, sentence.find_last_not_of(". \r\n") + 1));
  if (sentence.empty()) cause.append("error ", error);
  return cause.c_str();
}

bool name_was_taken() {
  return ::GetLastError() == ERROR_FILE_EXISTS || ::GetLastError() == ERROR_ALREADY_EXISTS;
}

std::uint64_t process_id() { return ::GetCurrentProcessId(); }

std::string environment_variable(const std::string& name) {
  const std::wstring key = wide(name);
  return narrow(
      fetched([&](wchar_t* into, DWORD size) { return ::GetEnvironmentVariableW(key.c_str(), into, size); }));
}

// Those of `main` have lost every letter that the user's code page lacks.
std::vector<std::string> arguments(int count, const char* const* /*words*/) {
  wchar_t** words = nullptr;
  wchar_t** environment = nullptr;
  int new_mode = 0;
  __wgetmainargs(&count, &words, &environment, 0, &new_mode);
  std::vector<std::string> all;
  for (const wchar_t* word : std::span(words, static_cast<std::size_t>(count))) all.push_back(narrow(word));
  return all;
}

void prepare_standard_streams() {
  for (std::FILE* stream : {stdin, stdout, stderr}) ::_setmode(::_fileno(stream), _O_BINARY);
  // Another command of the same pipeline may have changed it, and will restore it.
  if (::GetConsoleOutputCP() == CP_UTF8) return;
  old_code_page = ::GetConsoleOutputCP();
  ::SetConsoleOutputCP(CP_UTF8);
  std::atexit(restore_console);
}

std::optional<Thread> start_thread(Task& task) {
  const auto body = [](void* given) -> unsigned {
    static_cast<Task*>(given)->run();
    return 0;
  };
  const std::uintptr_t thread =
      ::_beginthreadex(nullptr, kThreadStackBytes, body, &task, STACK_SIZE_PARAM_IS_A_RESERVATION, nullptr);
  return thread != 0 ? std::optional(Thread{thread}) : std::nullopt;
}

void join_thread(Thread thread) {
  const Handle owner(std::bit_cast<HANDLE>(thread));
  ::WaitForSingleObject(owner.get(), INFINITE);
}

std::size_t usable_processors() {
  DWORD_PTR allowed = 0;
  DWORD_PTR all = 0;
  ::GetProcessAffinityMask(::GetCurrentProcess(), &allowed, &all);
  // The mask is empty for a process that spans several groups of processors.
  return allowed != 0 ? static_cast<std::size_t>(std::popcount(allowed))
                      : ::GetActiveProcessorCount(ALL_PROCESSOR_GROUPS);
}

void catch_signals() {
  ::SetConsoleCtrlHandler(handle_event, TRUE);
  ::SetUnhandledExceptionFilter(handle_crash);
  std::signal(SIGABRT, [](int /*signal*/) { clean_up_at_once(); });
}

bool stop_requested() { return caught; }

void raise_caught_signal() {
  if (caught) end_as_interrupted();
}

StreamWait::StreamWait() {
  const std::scoped_lock lock(wait_mutex);
  ++waiting_threads;
}

StreamWait::~StreamWait() {
  const DWORD error = ::GetLastError();
  {
    const std::scoped_lock lock(wait_mutex);
    --waiting_threads;
  }
  ::SetLastError(error);
}

CrashCleanup::CrashCleanup(std::function<void()> clean_up) : clean_up_(std::move(clean_up)) {
  before_crash = &clean_up_;
}

CrashCleanup::~CrashCleanup() { before_crash = nullptr; }

}  // namespace rf::os
