#include "host/helper_threads.h"

#include <sched.h>

#include <algorithm>
#include <csignal>

#include "host/os/cgroup.h"
#include "host/os/os.h"

namespace rf {
namespace {

// Tasks keep their data in the arena. The default of 8 MiB would count against `ulimit -v`.
constexpr std::size_t kStackBytes = std::size_t{512} << 10;

}  // namespace

HelperThreads::~HelperThreads() {
  {
    const std::lock_guard held(mutex_);
    closing_ = true;
  }
  task_added_.notify_all();
  for (const pthread_t helper : helpers_) ::pthread_join(helper, nullptr);
}

void HelperThreads::spawn() {
  helpers_.reserve(helpers_.size() + 1);
  pthread_attr_t attributes;
  ::pthread_attr_init(&attributes);
  ::pthread_attr_setstacksize(&attributes, kStackBytes);
  // A helper inherits this mask, so that a signal always interrupts the job's own thread.
  sigset_t all;
  sigset_t before;
  ::sigfillset(&all);
  for (const int signal : kCrashSignals) ::sigdelset(&all, signal);
  ::pthread_sigmask(SIG_SETMASK, &all, &before);
  const auto body = [](void* thread_pool) -> void* {
    static_cast<HelperThreads*>(thread_pool)->serve();
    return nullptr;
  };
  if (pthread_t helper{}; ::pthread_create(&helper, &attributes, body, this) == 0) {
    helpers_.push_back(helper);
  } else {
    most_helpers_ = helpers_.size();
  }
  ::pthread_sigmask(SIG_SETMASK, &before, nullptr);
  ::pthread_attr_destroy(&attributes);
}

void HelperThreads::start(Task& task) {
  {
    const std::lock_guard held(mutex_);
    unfinished_.push_back(&task);
    waiting_.push_back(&task);
    if (helpers_.size() < std::min(unfinished_.size(), most_helpers_)) spawn();
  }
  task_added_.notify_one();
}

void HelperThreads::run_next(std::unique_lock<std::mutex>& held) {
  Task* task = waiting_.front();
  waiting_.erase(waiting_.begin());
  held.unlock();
  task->run();
  held.lock();
  std::erase(unfinished_, task);
  task_done_.notify_one();
}

void HelperThreads::serve() {
  for (std::unique_lock held(mutex_); !closing_;) {
    if (waiting_.empty()) {
      task_added_.wait(held);
    } else {
      run_next(held);
    }
  }
}

void HelperThreads::finish(Task& task) {
  for (std::unique_lock held(mutex_); std::ranges::count(unfinished_, &task) != 0;) {
    if (waiting_.empty()) {
      task_done_.wait(held);
    } else {
      run_next(held);
    }
  }
}

std::size_t usable_processors() {
  cpu_set_t allowed;
  if (::sched_getaffinity(0, sizeof(allowed), &allowed) != 0) return 1;
  return static_cast<std::size_t>(
      std::min(static_cast<std::uint64_t>(CPU_COUNT(&allowed)), Cgroups().processor_limit()));
}

}  // namespace rf
