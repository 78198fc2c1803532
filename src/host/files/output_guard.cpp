#include "host/files/output_guard.h"

#include <algorithm>
#include <utility>

namespace rf {

bool OutputGuard::Output::collides_with(const Output& other) const {
  const bool are_files = !destination.empty() && !other.destination.empty();
  if (are_files && os::same_path(destination, other.destination))
    return !expected.source || expected.source != other.expected.source;
  // Replacing them parts two files of a mesh that were hard links, or links to one file elsewhere.
  if (are_files && expected.role != OutputRole::side_file && other.expected.role != OutputRole::side_file)
    return false;
  if (identity && identity == other.identity) return true;
  return destination.empty() && other.destination.empty() && os::is_standard_output(expected.path) &&
         os::is_standard_output(other.expected.path);
}

Status OutputGuard::add(ExpectedOutput output, std::string destination) {
  const std::optional<os::FileIdentity> identity = identity_of_output(output.path);
  Output added{std::move(output), std::move(destination), identity};
  if (std::ranges::any_of(outputs_, [&](const Output& other) { return added.collides_with(other); }))
    return named_twice(added.expected.path);
  outputs_.push_back(std::move(added));
  return context_.status();
}

Status OutputGuard::check_input(std::string_view path, const std::optional<os::FileIdentity>& identity,
                                bool of_mesh) {
  const auto output = std::ranges::find(outputs_, identity, &Output::identity);
  if (!identity || output == outputs_.end()) return context_.status();
  const auto is_its_counterpart = [&](const Output& one) {
    return one.identity == identity && one.expected.counterpart == path;
  };
  if (of_mesh && std::ranges::any_of(outputs_, is_its_counterpart)) return context_.status();
  return context_.fail(Code::bad_input, output->expected.path, ": this output is the input ", path,
                       ", which it would replace; give it another path");
}

Status OutputGuard::named_twice(std::string_view path) {
  return context_.fail(Code::bad_input, path, ": two outputs are this file; give each its own");
}

const ExpectedOutput* OutputGuard::find(const std::string& destination) const {
  const auto found = std::ranges::find_if(
      outputs_, [&](const Output& one) { return os::same_path(one.destination, destination); });
  return found != outputs_.end() ? &found->expected : nullptr;
}

const ExpectedOutput* OutputGuard::find_named(const std::string& path) const {
  const auto found =
      std::ranges::find_if(outputs_, [&](const Output& one) { return one.expected.path == path; });
  return found != outputs_.end() ? &found->expected : nullptr;
}

const std::string* OutputGuard::stream_beside(const std::string& path) const {
  for (const Output& output : outputs_) {
    const std::string& stream = output.expected.path;
    if (output.destination.empty() && path.starts_with(stream + '.') &&
        (stream == "-" || os::is_among_devices(stream))) {
      return &stream;
    }
  }
  return nullptr;
}

}  // namespace rf
