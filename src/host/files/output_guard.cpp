#include "host/files/output_guard.h"

#include <algorithm>
#include <utility>

namespace rf {

Status OutputGuard::add(ExpectedOutput output, std::string destination) {
  const std::optional<os::FileIdentity> identity = identity_of_output(output.path);
  for (const Output& other : outputs_) {
    if ((identity && identity == other.identity) ||
        (!destination.empty() && destination == other.destination) ||
        (os::is_standard_output(output.path) && os::is_standard_output(other.expected.path))) {
      return named_twice(output.path);
    }
  }
  outputs_.push_back({std::move(output), std::move(destination), identity});
  return context_.status();
}

Status OutputGuard::check_input(std::string_view path, const std::optional<os::FileIdentity>& identity,
                                bool of_mesh) {
  for (const Output& output : outputs_) {
    if (!identity || identity != output.identity || (of_mesh && path == output.expected.counterpart))
      continue;
    return context_.fail(Code::bad_input, output.expected.path, ": this output is the input ", path,
                         ", which it would replace; give it another path");
  }
  return context_.status();
}

Status OutputGuard::named_twice(std::string_view path) {
  return context_.fail(Code::bad_input, path, ": two outputs are this file; give each its own");
}

const ExpectedOutput* OutputGuard::find(const std::string& destination) const {
  const auto found = std::ranges::find(outputs_, destination, &Output::destination);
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
