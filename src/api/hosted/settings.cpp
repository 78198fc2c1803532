#include "api/hosted/settings.h"

#include "host/files/file_facts.h"
#include "host/memory_cap.h"
#include "host/options/given_value.h"

namespace rf::api {

void Settings::set(std::string_view option, std::string_view value, Failure& /*refusal*/) {
  const auto is_on = [&] { return !value.empty() && GivenValue(option, value).yes(); };
  if (option == "strict") {
    is_strict_ = is_on();
    return;
  }
  if (option == "prefront-couplings") {
    prefront_couplings = is_on() ? PrefrontCouplings::included : PrefrontCouplings::left_out;
    return;
  }
  options_.set(option, value);
  key_origins_.erase(std::string(option));
  if (option == "weights") output_unlike_weights_.clear();
}

std::uint64_t Settings::arena_bytes() const {
  if (arena.data() != nullptr) return arena.size();
  const std::string_view memory = options_.text_of("--memory");
  return memory.empty() ? arena_under(default_cap())
                        : std::min(GivenValue("--memory", memory).bytes(), kLargestArena);
}

Options Settings::begin_run(Option::Commands command, const Options::Arguments& arguments) {
  Options taken = options_.for_command(command, arguments);
  for (const auto& [option, text] : options_.given) {
    if (is_strict_ && !taken.has(option->name())) refuse(option->name(), " does not apply to this function");
  }
  const Request request = taken.request();
  check_keys(command, request);
  if (command == Option::kStats && !output_unlike_weights_.empty() &&
      os::same_path(os::resolve_path(std::string(request.input.path)), output_unlike_weights_)) {
    refuse(request.input.path, " has been renumbered, but ", request.weights.path,
           " lists the old ids; apply the node key to that file, and set --weights again");
  }
  return taken;
}

void Settings::check_keys(Option::Commands command, const Request& request) {
  for (const auto& [name, path] :
       {std::pair("node-key", request.node_key_path), std::pair("element-key", request.element_key_path)}) {
    if (path.empty() || !identity_of_input(std::string(path))) continue;
    if (command != Option::kRenumber && command != Option::kSplit) {
      key_origins_.try_emplace(name, KeyOrigin::given_to_read);
    } else if (key_origins_.contains(name) && key_origins_[name] == KeyOrigin::given_to_read) {
      refuse(path, " was given as a key to read, and this run would replace it; set --", name,
             " again if it may");
    }
  }
  if (command == Option::kApply && !request.node_key_path.empty() && options_.text_of("--nodes") == "keep")
    refuse("--nodes keep leaves the ids as they are, but apply would replace them by --node-key; unset one");
}

void Settings::note_renumbering(const Request& request) {
  if (!request.node_key_path.empty()) key_origins_["node-key"] = KeyOrigin::written_by_job;
  if (!request.element_key_path.empty()) key_origins_["element-key"] = KeyOrigin::written_by_job;
  // A split passes over the weights, but changes the ids that they list all the same.
  if (options_.has("--weights") && !request.output.path.empty() && request.nodes != NodeNumbering::keep)
    output_unlike_weights_ = os::resolve_path(std::string(request.output.path));
}

}  // namespace rf::api
