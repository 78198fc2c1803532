// The process, its threads and its signals in POSIX.

#include <pthread.h>
#include <unistd.h>

#include <algorithm>
#include <array>
#include <atomic>
#include <bit>
#include <csignal>
#include <cstdlib>

#include "host/os/posix/posix.h"

namespace rf::os {
namespace {

// Tasks keep their data in the arena. The default of 8 MiB would count against `ulimit -v`.
constexpr std::size_t kThreadStackBytes = std::size_t{512} << 10;
// A thread raises these by its own fault. It cannot go on, and if it blocks the signal no handler runs.
constexpr std::array kCrashSignals{SIGABRT, SIGBUS, SIGFPE, SIGILL, SIGSEGV, SIGSYS, SIGTRAP};
// By default these do nothing, or only pause or resume the process.
constexpr std::array kHarmless{SIGCHLD, SIGCONT, SIGTSTP, SIGTTIN, SIGTTOU, SIGURG, SIGWINCH};

std::atomic<int> caught = 0;
std::atomic<const std::function<void()>*> before_crash = nullptr;
// The handler has a stack of its own, since a crash may be an overflow of the ordinary one.
std::array<char, std::size_t{64} << 10> handler_stack;

void end_by(int signal) {
  std::signal(signal, SIG_DFL);
  std::raise(signal);
}

void handle(int signal, siginfo_t* origin, void* /*context*/) {
  const bool was_sent = origin->si_code <= 0 || origin->si_code == SI_USER || origin->si_code == SI_QUEUE;
  const bool sent_by_another = was_sent && origin->si_pid != ::getpid();
  if (sent_by_another || std::ranges::count(kCrashSignals, signal) == 0) {
    caught = signal;
    return;
  }
  if (const auto* clean_up = before_crash.exchange(nullptr)) (*clean_up)();
  end_by(signal);
}

}  // namespace

std::uint64_t process_id() { return static_cast<std::uint64_t>(::getpid()); }

std::string environment_variable(const std::string& name) {
  const char* value = std::getenv(name.c_str());
  return value != nullptr ? value : "";
}

std::vector<std::string> arguments(int count, const char* const* words) { return {words, words + count}; }

void prepare_standard_streams() {}

std::optional<Thread> start_thread(Task& task) {
  pthread_attr_t attributes;
  ::pthread_attr_init(&attributes);
  ::pthread_attr_setstacksize(&attributes, kThreadStackBytes);
  // The thread inherits this mask, so that a signal always interrupts the job's own thread.
  sigset_t all;
  sigset_t before;
  sigfillset(&all);
  for (const int signal : kCrashSignals) sigdelset(&all, signal);
  ::pthread_sigmask(SIG_SETMASK, &all, &before);
  const auto body = [](void* given) -> void* {
    static_cast<Task*>(given)->run();
    return nullptr;
  };
  pthread_t thread{};
  const bool started = ::pthread_create(&thread, &attributes, body, &task) == 0;
  ::pthread_sigmask(SIG_SETMASK, &before, nullptr);
  ::pthread_attr_destroy(&attributes);
  return started ? std::optional(std::bit_cast<Thread>(thread)) : std::nullopt;
}

void join_thread(Thread thread) { ::pthread_join(std::bit_cast<pthread_t>(thread), nullptr); }

void catch_signals() {
  std::signal(SIGPIPE, SIG_IGN);
  std::signal(SIGXFSZ, SIG_IGN);
  if (stack_t stack{}; ::sigaltstack(nullptr, &stack) == 0 && (stack.ss_flags & SS_DISABLE) != 0) {
    stack = {};
    stack.ss_sp = handler_stack.data();
    stack.ss_size = handler_stack.size();
    ::sigaltstack(&stack, nullptr);
  }
  for (int signal = 1; signal < NSIG; ++signal) {
    struct sigaction action {};
    if (std::ranges::count(kHarmless, signal) != 0 || sigaction(signal, nullptr, &action) != 0 ||
        action.sa_handler != SIG_DFL) {
      continue;
    }
    // Without SA_RESTART, a wait on a pipe is interrupted too. KILL and STOP refuse the handler.
    action = {};
    action.sa_sigaction = handle;
    action.sa_flags = SA_SIGINFO | SA_ONSTACK;
    sigaction(signal, &action, nullptr);
  }
}

bool stop_requested() { return caught != 0; }

void raise_caught_signal() {
  if (caught != 0) end_by(caught);
}

CrashCleanup::CrashCleanup(std::function<void()> clean_up) : clean_up_(std::move(clean_up)) {
  before_crash = &clean_up_;
}

CrashCleanup::~CrashCleanup() { before_crash = nullptr; }

}  // namespace rf::os
