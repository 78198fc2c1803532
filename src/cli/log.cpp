#include "cli/log.h"

#include <spdlog/logger.h>
#include <spdlog/pattern_formatter.h>
#include <spdlog/sinks/stdout_sinks.h>

#include <memory>

namespace rf::cli {
namespace {

spdlog::level::level_enum level_of(Severity severity) {
  if (severity == Severity::detail) return spdlog::level::info;
  return severity == Severity::warning ? spdlog::level::warn : spdlog::level::err;
}

spdlog::logger& logger() {
  static spdlog::logger instance = [] {
    spdlog::logger made("refront", std::make_shared<spdlog::sinks::stderr_sink_st>());
    made.set_formatter(
        std::make_unique<spdlog::pattern_formatter>("%n: %l: %v", spdlog::pattern_time_type::local, "\n"));
    made.set_level(spdlog::level::warn);
    return made;
  }();
  return instance;
}

}  // namespace

void set_least_severity(Severity severity) { logger().set_level(level_of(severity)); }

void log(Severity severity, std::string_view text) {
  logger().log(level_of(severity), spdlog::string_view_t(text.data(), text.size()));
}

}  // namespace rf::cli
