#pragma once

#include <map>
#include <optional>
#include <span>
#include <string>

#include "api/hosted/pushed_assembly.h"
#include "api/hosted/pushed_mesh.h"
#include "api/hosted/settings.h"
#include "api/pushed_order.h"
#include "host/job.h"
#include "host/keyed_figures.h"
#include "host/memory_cap.h"

namespace rf::api {

using NamedFigures = std::map<std::string, double, std::less<>>;

// One run of a command, with its own copy of the options and the hooks. Its functions throw Failure.
class Run {
 public:
  explicit Run(Settings& settings, Option::Commands command = Option::kRenumber,
               const Options::Arguments& arguments = {});

  Workspace& workspace() { return job_.workspace(); }
  Files& files() { return job_.files(); }
  [[nodiscard]] const RenumberRequest& request() const { return checked_request_; }

  // Says why the workspace has failed.
  void explain(Failure& failure);

  // Call one of these, to suit the command. Each puts the created files in place.
  PushedOrder order(PushedMesh& mesh, NamedFigures& figures);
  NamedFigures renumber();
  NamedFigures stats();
  NamedFigures apply();
  NamedFigures verify();

  // After `order`: the records that its prefront is made from.
  const ElementFile& assembly(const PushedOrder& order);

 private:
  std::span<std::byte> arena();
  void check();
  void commit();
  NamedFigures finish(const RenumberReport& report);
  // Those of all the lists, and the run's use of memory and scratch.
  NamedFigures named_figures(std::vector<KeyedFigures> lists);

  Settings& settings_;
  Hooks hooks_;
  PrefrontCouplings prefront_couplings_;
  Options options_;
  Request request_;
  std::optional<ArenaMemory> own_arena_;
  Job job_;
  RenumberRequest checked_request_;
  std::optional<PushedAssembly> assembly_;
};

}  // namespace rf::api
