#include "host/helper_threads.h"

#include <algorithm>

namespace rf {

HelperThreads::~HelperThreads() {
  {
    const std::lock_guard held(mutex_);
    closing_ = true;
  }
  task_added_.notify_all();
  for (const os::Thread helper : helpers_) os::join_thread(helper);
}

void HelperThreads::spawn() {
  helpers_.reserve(helpers_.size() + 1);
  if (const std::optional<os::Thread> helper = os::start_thread(*this)) {
    helpers_.push_back(*helper);
  } else {
    most_helpers_ = helpers_.size();
  }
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

void HelperThreads::run() {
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

}  // namespace rf
