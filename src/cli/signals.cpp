#include "cli/signals.h"

#include <unistd.h>

#include <algorithm>
#include <array>
#include <atomic>
#include <csignal>

#include "host/files/disk_files.h"

namespace rf::cli {
namespace {

// By default these do nothing, or only pause or resume the process.
constexpr std::array kHarmless{SIGCHLD, SIGCONT, SIGTSTP, SIGTTIN, SIGTTOU, SIGURG, SIGWINCH};

std::atomic<int> caught = 0;
std::atomic<const DiskFiles*> watched = nullptr;
// The handler has a stack of its own, since a crash may be an overflow of the ordinary one.
std::array<char, std::size_t{64} << 10> handler_stack;

void end_by(int signal) {
  std::signal(signal, SIG_DFL);
  std::raise(signal);
}

void handle(int signal, siginfo_t* origin, void* /*context*/) {
  const bool sent_by_another = origin->si_code <= 0 && origin->si_pid != ::getpid();
  if (sent_by_another || std::ranges::count(kCrashSignals, signal) == 0) {
    caught = signal;
    return;
  }
  if (const DiskFiles* disk = watched.exchange(nullptr)) disk->remove_unfinished();
  end_by(signal);
}

}  // namespace

void catch_signals() {
  std::signal(SIGPIPE, SIG_IGN);
  std::signal(SIGXFSZ, SIG_IGN);
  if (stack_t stack{}; ::sigaltstack(nullptr, &stack) == 0 && (stack.ss_flags & SS_DISABLE) != 0) {
    stack = {};
    stack.ss_sp = handler_stack.data();
    stack.ss_size = handler_stack.size();
    ::sigaltstack(&stack, nullptr);
  }
  for (int signal = 1; signal <= SIGRTMAX; ++signal) {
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

CrashCleanup::CrashCleanup(const DiskFiles& disk) { watched = &disk; }
CrashCleanup::~CrashCleanup() { watched = nullptr; }

}  // namespace rf::cli
