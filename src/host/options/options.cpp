#include "host/options/options.h"

#include <algorithm>
#include <vector>

#include "host/options/conflicts.h"
#include "host/options/given_value.h"
#include "host/options/request.h"
#include "host/os/os.h"
#include "order/registry.h"

namespace rf {
namespace {

std::vector<const Option*> library_entries(std::string_view bare_name) {
  std::map<std::string_view, std::vector<const Option*>> by_name;
  for (const Option& option : all_options()) {
    if (option.in_library()) by_name[option.name().substr(2)].push_back(&option);
  }
  return GivenValue("the option", bare_name).among(by_name, [](const auto& one) { return one.first; }).second;
}

// A value that only some of the entries take is refused later, if another's command runs.
void check_one_takes(const std::vector<const Option*>& entries, std::string_view value) {
  for (const Option* option : entries) {
    try {
      Request trial;
      return option->apply(trial, {option->name(), value});
    } catch (const Failure&) {
      if (option == entries.back()) throw;
    }
  }
}

const Method* default_method(const Options& options) {
  const bool auda =
      std::ranges::any_of(options.given, [](const auto& one) { return one.first->is(Option::kSelectsAuda); });
  return auda ? find_method("auda") : &all_methods().front();
}

void check_suits(const Option& option, const Method& chosen) {
  if (option.suits == nullptr || option.suits(chosen)) return;
  Message suited;
  for (const Method& method : all_methods()) {
    if (option.suits(method)) suited.append(suited.view().empty() ? "" : ", ", method.name);
  }
  refuse(option.name(), " does not apply to ", chosen.name, "; it belongs to --method ", suited.view());
}

}  // namespace

std::string Option::kept_text(std::string_view text) const {
  return is(kInput) || is(kOutput) || is(kFolder) ? os::portable_path(text) : std::string(text);
}

void Options::set(std::string_view bare_name, std::string_view value) {
  const std::vector<const Option*> entries = library_entries(bare_name);
  if (!value.empty()) check_one_takes(entries, value);
  for (const Option* option : entries) given[option] = option->kept_text(value);
  std::erase_if(given, [](const auto& one) { return one.second.empty(); });
}

Options Options::for_command(Option::Commands command, const Arguments& arguments) const {
  Options taken;
  for (const Option& option : all_options()) {
    if ((option.commands & command) == 0) continue;
    if (given.contains(&option)) taken.given[&option] = given.at(&option);
    const auto argument = arguments.find(option.name());
    if (argument != arguments.end() && !argument->second.empty())
      taken.given[&option] = option.kept_text(argument->second);
  }
  return taken;
}

bool Options::has(std::string_view name) const {
  return std::ranges::any_of(given, [&](const auto& one) { return one.first->name() == name; });
}

std::string_view Options::text_of(std::string_view name) const {
  const auto found = std::ranges::find(given, name, [](const auto& one) { return one.first->name(); });
  return found != given.end() ? found->second : std::string_view();
}

Request Options::request() const {
  Request request;
  request.method = default_method(*this);
  for (const auto& [option, text] : given) {
    if (option->apply != nullptr) option->apply(request, {option->name(), text});
    if (option->value != nullptr || text != "no") request.given[option->name()] = text;
    if (option->is(Option::kMesh)) continue;
    if (option->is(Option::kInput)) request.side_inputs.emplace_back(text);
    if (option->is(Option::kOutput)) request.side_outputs.emplace_back(text);
  }
  if (request.input.format == nullptr && (request.table.names_columns() || request.table.header_lines))
    request.input.format = &table::kFormat;
  for (const auto& one : given) check_suits(*one.first, *request.method);
  check_conflicts(request);
  return request;
}

}  // namespace rf
