// Orders a shuffled grid of triangles through the C interface, with no input file, and checks the outcome.
// It prints its stages to standard error, and its figures as JSON. `tools/bench --billion` runs it.

#include <refront/refront.h>

#include <chrono>
#include <cstdio>
#include <filesystem>
#include <memory>
#include <string>

#include "order_check.h"

namespace billion {
namespace {

using Job = std::unique_ptr<refront_job, decltype(&refront_destroy)>;

void require(const Job& job, int status) {
  if (status != REFRONT_OK) throw std::runtime_error(refront_message(job.get()));
}

double figure(const Job& job, const char* name) {
  double value = 0;
  require(job, refront_figure(job.get(), name, &value));
  return value;
}

// Prints the stages as they pass, and stops the run before it fills the disk.
class Watch {
 public:
  Watch(std::string directory, std::uint64_t reserve) : directory_(std::move(directory)), reserve_(reserve) {}

  void follow(const Job& job) {
    refront_set_progress(
        job.get(), [](void* self, const char* stage, double) { static_cast<Watch*>(self)->begin(stage); },
        this);
    refront_set_warning(
        job.get(), [](void*, const char* text) { std::fprintf(stderr, "warning: %s\n", text); }, nullptr);
    refront_set_cancel(
        job.get(), [](void* self) { return static_cast<Watch*>(self)->disk_is_low() ? 1 : 0; }, this);
  }

  // Returns the seconds so far.
  double begin(const char* stage) {
    const double now = seconds();
    std::fprintf(stderr, "%8.1f s, %6.1f GB of disk free: %s\n", now, static_cast<double>(free_bytes()) / 1e9,
                 stage);
    return now;
  }

 private:
  [[nodiscard]] double seconds() const {
    return std::chrono::duration<double>(std::chrono::steady_clock::now() - start_).count();
  }
  [[nodiscard]] std::uint64_t free_bytes() const { return std::filesystem::space(directory_).available; }

  bool disk_is_low() {
    constexpr std::uint64_t kPollsBetweenLooks = 256;
    if (polls_++ % kPollsBetweenLooks != 0 || free_bytes() >= reserve_) return false;
    begin("stopping, to leave that much");
    return true;
  }

  std::chrono::steady_clock::time_point start_ = std::chrono::steady_clock::now();
  std::string directory_;
  std::uint64_t reserve_;
  std::uint64_t polls_ = 0;
};

void feed(const Job& job, const ShuffledGrid& grid) {
  struct Source {
    const ShuffledGrid& grid;
    std::uint32_t next = 0;
    std::array<std::int32_t, 3> nodes{};
  } source{grid};
  const auto give = [](void* user, const std::int32_t** nodes) -> std::int32_t {
    Source& from = *static_cast<Source*>(user);
    if (from.next == from.grid.element_count()) return 0;
    std::ranges::transform(from.grid.corners(from.next++), from.nodes.begin(), [&](const Corner& corner) {
      return static_cast<std::int32_t>(from.grid.node_at(corner.point));
    });
    *nodes = from.nodes.data();
    return 3;
  };
  require(job, refront_begin(job.get(), static_cast<std::int32_t>(grid.node_count()), 0));
  require(job, refront_add_elements_from(job.get(), give, &source));
}

// One of the job's two orders, a number at a time.
class Order {
 public:
  Order(const Job& job, decltype(&refront_read_node_order) read) : job_(job), read_(read) {}

  bool done() {
    if (taken_ != count_) return false;
    require(job_, read_(job_.get(), kCapacity, numbers_.data(), &count_));
    taken_ = 0;
    return count_ == 0;
  }
  std::uint32_t pop() {
    if (done()) throw std::runtime_error("wrong order: it ends too soon");
    return static_cast<std::uint32_t>(numbers_[static_cast<std::size_t>(taken_++)]);
  }

 private:
  static constexpr std::int32_t kCapacity = 4096;

  const Job& job_;
  decltype(&refront_read_node_order) read_;
  std::array<std::int32_t, kCapacity> numbers_{};
  std::int32_t count_ = 0;
  std::int32_t taken_ = 0;
};

Fronts check(const Job& job, const ShuffledGrid& grid) {
  OrderCheck order_check(grid);
  Order elements(job, refront_read_element_order);
  Order nodes(job, refront_read_node_order);
  while (!elements.done()) order_check.assemble(elements.pop(), [&] { return nodes.pop(); });
  if (!nodes.done()) throw std::runtime_error("wrong order: there are too many nodes");
  return order_check.finish(
      {static_cast<std::uint32_t>(figure(job, "after.front_max")), figure(job, "after.front_rms")});
}

void run(std::uint64_t side, const char* arena, const char* directory, std::uint64_t reserve) {
  if (side == 0 || side > ShuffledGrid::kLongestSide)
    throw std::runtime_error("the side must be from 1 to " + std::to_string(ShuffledGrid::kLongestSide));
  const ShuffledGrid grid(static_cast<std::uint32_t>(side));
  Watch watch(directory, reserve);
  const Job job(refront_create(), refront_destroy);
  require(job, refront_set(job.get(), "memory", arena));
  require(job, refront_set(job.get(), "scratch", directory));
  require(job, refront_set(job.get(), "threads", "2"));
  // The check relies on it.
  require(job, refront_set(job.get(), "nodes", "last-use"));
  watch.follow(job);

  watch.begin("feeding");
  feed(job, grid);
  const double fed = watch.begin("fed");
  require(job, refront_order(job.get()));
  const double ordered = watch.begin("checking");
  const Fronts fronts = check(job, grid);
  const double checked = watch.begin("checked");

  std::printf(R"({"elements": %u, "nodes": %u, "front_max": %u, "front_rms": %.3f)", grid.element_count(),
              grid.node_count(), fronts.largest, fronts.rms);
  std::printf(R"(, "feed_seconds": %.3f, "order_seconds": %.3f, "check_seconds": %.3f)", fed, ordered - fed,
              checked - ordered);
  for (const char* name : {"scratch_peak_bytes", "scratch_read_bytes", "scratch_written_bytes"})
    std::printf(R"(, "%s": %.0f)", name, figure(job, name));
  std::puts("}");
}

}  // namespace
}  // namespace billion

int main(int count, char** arguments) {
  if (count != 5) {
    std::fputs("usage: refront_billion CELLS_ALONG_A_SIDE ARENA SCRATCH_DIRECTORY BYTES_TO_LEAVE_FREE\n",
               stderr);
    return 2;
  }
  try {
    billion::run(std::stoull(arguments[1]), arguments[2], arguments[3], std::stoull(arguments[4]));
  } catch (const std::exception& fault) {
    std::fprintf(stderr, "refront_billion: %s\n", fault.what());
    return 1;
  }
  return 0;
}
