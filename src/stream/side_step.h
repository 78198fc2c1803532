#pragma once

#include <optional>
#include <utility>

#include "stream/workspace.h"

namespace rf {

// Runs `step(worker)` beside the job, in a workspace and a part of the memory of its own. It may read spools
// that the job leaves unchanged meanwhile, and must not keep any that it writes. It cannot warn or be
// cancelled, so it should be brief.
template <class Step>
class SideStep final : private Task {
 public:
  // `memory` is what the step has beyond the needs of any worker.
  SideStep(Workspace& workspace, std::size_t memory, Step step)
      : workspace_(workspace),
        memory_(workspace, workspace.worker_bytes() + memory, "a step on another thread"),
        step_(std::move(step)) {
    if (!workspace.ok()) return;
    worker_.emplace(workspace, memory_.first(memory_.size()));
    workspace.start(*this);
  }
  // Waits for the step, and takes over its failure if it has one.
  ~SideStep() {
    if (!worker_) return;
    workspace_.finish(*this);
    workspace_.absorb(*worker_);
  }
  SideStep(const SideStep&) = delete;
  SideStep& operator=(const SideStep&) = delete;

 private:
  void run() override { step_(*worker_); }

  Workspace& workspace_;
  Buffer<std::byte> memory_;
  Step step_;
  std::optional<Workspace> worker_;
};

}  // namespace rf
