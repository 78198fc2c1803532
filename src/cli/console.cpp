#include "cli/console.h"

#include <algorithm>
#include <cstdio>

#include "cli/log.h"
#include "cli/report.h"
#include "host/memory_cap.h"
#include "host/netcdf4/translator.h"
#include "order/objective.h"

namespace rf::cli {
namespace {

constexpr double kSecondsBetweenDraws = 0.1;
constexpr std::size_t kBarWidth = 20;
// The progress bar is redrawn in place, which fails if its line wraps on a terminal of 80 columns.
constexpr std::size_t kLineWidth = 79;
// Warnings lie outside the arena, so the report keeps only this many. All of them are logged.
constexpr std::size_t kMostWarningsKept = 32;

bool on_terminal() {
  return os::File::copy_of(os::StandardStream::error).is_terminal() &&
         os::environment_variable("TERM") != "dumb";
}

// Whether the pace so far predicts the time left. It does not if the job has a search in memory, whose time
// bears no relation to that of the passes before it.
bool keeps_pace(const Request& request) {
  return request.options.effort != Effort::best &&
         (!request.objective || row_of(*request.objective).keeps_pace) &&
         (request.method == nullptr || request.method->streams) && request.split.goal.parts == 0 &&
         !request.fill;
}

}  // namespace

Console::Console(const Request& request, std::uint64_t cap, std::vector<std::string>& warnings)
    : shows_bar_(!request.quiet && on_terminal()),
      shows_time_left_(keeps_pace(request)),
      cap_(cap),
      warnings_(warnings) {}

void Console::progress(std::string_view stage, double fraction) {
  fraction_ = std::clamp(fraction, fraction_, 1.0);
  time_left_.reach(seconds(), fraction_);
  if (stage != stage_) {
    // No cap allows for the code of HDF5 beside a full arena.
    if (stage_ == netcdf4::kTranslatingStage) os::evict_code_pages();
    stage_ = stage;
    detail(stage);
    evict_code_pages(cap_);
  }
  draw_bar();
}

void Console::warn(std::string_view text) {
  erase_bar();
  log(Severity::warning, text);
  if (warnings_.size() < kMostWarningsKept) warnings_.emplace_back(text);
}

void Console::detail(std::string_view text) {
  erase_bar();
  log(Severity::detail, decimal(seconds(), 2).append(" s: ").append(text));
}

bool Console::cancelled() {
  draw_bar();
  return os::stop_requested();
}

double Console::seconds() const {
  return std::chrono::duration<double>(std::chrono::steady_clock::now() - start_).count();
}

void Console::draw_bar() {
  if (!shows_bar_ || seconds() < drawn_at_ + kSecondsBetweenDraws) return;
  drawn_at_ = seconds();
  std::string bar(static_cast<std::size_t>(fraction_ * kBarWidth), '#');
  bar.resize(kBarWidth, '.');
  std::string line = '[' + bar + "] " + std::to_string(static_cast<int>(fraction_ * 100)) + "%  " +
                     std::to_string(static_cast<int>(drawn_at_)) + " s";
  if (const std::optional<double> left = time_left_.at(drawn_at_); left && shows_time_left_)
    line.append(", about ").append(rough_duration(*left)).append(" left");
  overwrite_line(line.append("  ").append(stage_).substr(0, kLineWidth));
}

void Console::erase_bar() {
  if (drawn_width_ != 0) overwrite_line("");
}

// It takes no escape sequence, since a console of Windows may show those as text.
void Console::overwrite_line(const std::string& line) {
  const std::size_t rest = drawn_width_ - std::min(drawn_width_, line.size());
  std::fputs(('\r' + line + std::string(rest, ' ') + (line.empty() ? "\r" : "")).c_str(), stderr);
  std::fflush(stderr);
  drawn_width_ = line.size();
}

}  // namespace rf::cli
