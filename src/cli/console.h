#pragma once

#include <chrono>
#include <cstdint>
#include <string>
#include <vector>

#include "base/context.h"
#include "cli/time_left.h"
#include "host/options/request.h"

namespace rf::cli {

// Follows a job on standard error: its warnings and details, and on a terminal a progress bar.
class Console final : public Observer {
 public:
  Console(const Request& request, std::uint64_t cap, std::vector<std::string>& warnings);
  Console(const Console&) = delete;
  Console& operator=(const Console&) = delete;
  ~Console() { erase_bar(); }

  void progress(std::string_view stage, double fraction) override;
  void warn(std::string_view text) override;
  void detail(std::string_view text) override;
  bool cancelled() override;

  [[nodiscard]] double seconds() const;

 private:
  void draw_bar();
  void erase_bar();
  void overwrite_line(const std::string& line);

  const std::chrono::steady_clock::time_point start_ = std::chrono::steady_clock::now();
  const bool shows_bar_;
  const bool shows_time_left_;
  const std::uint64_t cap_;
  std::vector<std::string>& warnings_;
  std::string stage_;
  double fraction_ = 0;
  TimeLeft time_left_;
  double drawn_at_ = 0;
  // 0 while no bar is shown.
  std::size_t drawn_width_ = 0;
};

}  // namespace rf::cli
