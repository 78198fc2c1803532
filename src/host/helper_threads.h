#pragma once

#include <condition_variable>
#include <cstddef>
#include <mutex>
#include <vector>

#include "host/os/os.h"
#include "stream/thread_pool.h"

namespace rf {

// Up to `helpers` threads, each created when a task first finds none idle. If the system refuses one, the
// tasks run in `finish`. Only one thread may start and finish tasks, and it must finish every one.
class HelperThreads final : public ThreadPool, private Task {
 public:
  explicit HelperThreads(std::size_t helpers) : most_helpers_(helpers) {}
  ~HelperThreads();
  HelperThreads(const HelperThreads&) = delete;
  HelperThreads& operator=(const HelperThreads&) = delete;

  void start(Task& task) override;
  // Runs waiting tasks in the meantime.
  void finish(Task& task) override;
  void lock() override { shared_.lock(); }
  void unlock() override { shared_.unlock(); }

 private:
  void spawn();
  // What each helper does until the pool closes.
  void run() override;
  void run_next(std::unique_lock<std::mutex>& held);

  std::size_t most_helpers_;
  std::vector<os::Thread> helpers_;
  std::mutex shared_;
  // Guards all below.
  std::mutex mutex_;
  std::condition_variable task_added_;
  std::condition_variable task_done_;
  std::vector<Task*> waiting_;
  std::vector<Task*> unfinished_;
  bool closing_ = false;
};

}  // namespace rf
