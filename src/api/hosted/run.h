#pragma once

#include <map>
#include <span>
#include <string>

#include "api/hooks.h"
#include "api/hosted/pushed_mesh.h"
#include "base/failure.h"
#include "host/job.h"
#include "host/memory_cap.h"
#include "host/options/options.h"

namespace rf::api {

// All that the caller has set on a job.
struct Settings {
  Options options;
  Hooks hooks;
  // A null one means the library's own.
  std::span<std::byte> arena;

  // Throws `refusal` instead of setting it.
  void set(const char* option, const char* value, Failure& /*refusal*/) { options.set(option, value); }
};

using NamedFigures = std::map<std::string, double, std::less<>>;

// One renumbering, with its own copy of the settings. Its functions throw Failure.
class Run {
 public:
  // An empty path means no such file.
  explicit Run(Settings settings, std::string input = {}, std::string output = {});

  Workspace& workspace() { return job_.workspace(); }
  Files& files() { return job_.files(); }
  [[nodiscard]] const RenumberRequest& request() const { return checked_request_; }

  // Says why the workspace has failed.
  void explain(Failure& failure);
  PushedOrder order(PushedMesh& mesh, NamedFigures& figures);
  NamedFigures stats(bool fill);
  // Puts the created files in place, and names the figures.
  NamedFigures finish(const RenumberReport& report);

 private:
  void check();
  [[nodiscard]] Request make_request() const;
  std::span<std::byte> arena();

  Settings settings_;
  std::string input_;
  std::string output_;
  Request request_;
  std::optional<ArenaMemory> own_arena_;
  Job job_;
  RenumberRequest checked_request_;
};

}  // namespace rf::api
