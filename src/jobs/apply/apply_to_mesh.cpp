// A mesh or a matrix is scanned, and then written as `renumber` would write it.

#include <utility>

#include "formats/engine/file_sink.h"
#include "jobs/apply/apply.h"
#include "jobs/apply/old_ids.h"
#include "jobs/convert/convert.h"
#include "jobs/convert/dimension_order.h"
#include "jobs/verify/keys.h"
#include "stream/permutation.h"

namespace rf {
namespace {

// All that goes with the nodes, or with the elements.
struct Kind {
  // Its path is empty if the ids stay.
  Key key;
  const IdSet& present;
  // The place in the output of each index.
  InversePermutation places = {};

  [[nodiscard]] bool moves() const { return !key.path.empty(); }
};

bool is_identity(Workspace& workspace, const Spool& places) {
  Word index = 0;
  for (Reader reader(workspace, places); !reader.done();) {
    if (reader.pop() != index++) return false;
  }
  return true;
}

class MeshJob {
 public:
  MeshJob(Workspace& workspace, Files& files, const ApplyRequest& request)
      : workspace_(workspace),
        files_(files),
        request_(request),
        nodes_{{request.node_key_path, "node", {}, {}}, scanned_.mesh.node_ids},
        elements_{{request.element_key_path, "element", {}, {}}, scanned_.mesh.element_ids} {}

  Status run(ApplyReport& report) {
    RF_TRY(check_request());
    RF_TRY(read());
    report.nodes = scanned_.mesh.node_count();
    report.elements = scanned_.mesh.element_count();
    report.is_mesh = !scanned_.rules.is_matrix && !scanned_.rules.is_rectangular;
    workspace_.begin_stage("numbering", 0.4);
    // The elements of these have kept their ids, and go back into the order of those.
    if (request_.inverse && (request_.keeps_element_ids || scanned_.rules.keeps_node_ids))
      elements_.key.path = {};
    RF_TRY(find_places(nodes_));
    RF_TRY(find_places(elements_));
    workspace_.begin_stage("writing", 0.6);
    return converts() ? convert() : rewrite();
  }

 private:
  [[nodiscard]] const Format& format() const { return *request_.input.format; }
  [[nodiscard]] bool converts() const {
    return request_.output.format != &format() || format().written_afresh;
  }
  Status refuse(const auto&... parts) {
    return workspace_.fail(Code::bad_input, request_.input.path, ": ", parts...);
  }

  Status check_request() {
    if (request_.output.format == &format()) return {};
    if (!request_.inverse && !request_.keeps_element_ids) return {};
    return refuse(request_.inverse ? "--inverse" : "--elements keep",
                  " cannot go with a change of format; run `refront convert` afterwards");
  }

  Status read() {
    workspace_.begin_stage("reading", 0);
    NamedFile input = request_.input;
    if (elements_.moves() && input.format->rectangular != nullptr && !converts())
      input.format = input.format->rectangular;
    input.kept =
        converts() ? kAllIdsKept : KeptIds{!nodes_.moves(), !elements_.moves() || request_.keeps_element_ids};
    input.kept.unexplained = input.kept.nodes && input.kept.elements;
    RF_TRY(converts() ? scan_for_conversion(workspace_, files_, input, request_.output, scanned_, extras_)
                      : scan(workspace_, files_, input, Detail::connectivity, scanned_));
    if (scanned_.rules.is_matrix && elements_.moves())
      return refuse("a matrix has no elements, so it takes no element key");
    if (!request_.keeps_element_ids) return {};
    if (!format().can_keep_element_ids && !scanned_.rules.keeps_node_ids)
      return refuse("--elements keep is for Abaqus, CalculiX and Nastran decks, and not for ",
                    format().title);
    scanned_.rules.holds_element_order = false;
    return {};
  }

  Status find_places(Kind& kind) {
    if (!kind.moves()) return {};
    if (!request_.inverse) {
      std::optional<InversePermutation> places =
          read_key_file(workspace_, files_, kind.key.path, request_.input.path, kind.present, kind.key.noun);
      if (places) kind.places = std::move(*places);
      return workspace_.status();
    }
    RF_TRY(read_key(workspace_, files_, kind.key));
    kind.places = old_ranks(workspace_, scanned_, kind.present, kind.key);
    if (!kind.key.old_ids.contiguous() && !format().takes_any_ids && !scanned_.rules.keeps_node_ids) {
      workspace_.warn(request_.output.path, " numbers by position, so its ", kind.key.noun,
                      "s get the old order but not the old ids");
    }
    return workspace_.status();
  }

  Status convert() {
    const NamedFile& output = request_.output;
    if (output.format->highest_dimension_first && !scanned_.rules.is_matrix) {
      DimensionOrder order =
          by_falling_dimension(workspace_, scanned_.mesh, elements_.moves() ? &elements_.places : nullptr);
      if (!order.new_of_element.empty()) {
        workspace_.warn("readers of ", output.format->title,
                        " want the elements in falling order of dimension, ",
                        "so their ids change beyond any key");
        elements_.places = std::move(order.new_of_element);
      }
    }
    const auto places_of = [](const Kind& kind) { return kind.places.empty() ? nullptr : &kind.places; };
    const auto ids_of = [&](Kind& kind) {
      return request_.inverse && kind.moves() ? &kind.key.old_ids : nullptr;
    };
    return write_converted(workspace_, files_, std::move(scanned_), places_of(nodes_), places_of(elements_),
                           output, extras_ ? &*extras_ : nullptr, {ids_of(nodes_), ids_of(elements_)});
  }

  Status heed_bar_to_node_order() {
    const std::string_view cause = scanned_.rules.bar_to_node_order;
    if (cause.empty() || !nodes_.moves()) return {};
    if (!request_.inverse && !is_identity(workspace_, nodes_.places))
      return refuse("the nodes cannot be moved: ", cause);
    nodes_.key.path = {};
    return workspace_.status();
  }

  // What the walk is to answer for each index, counted from `first`.
  Spool values_of(Kind& kind, std::uint64_t& first, std::optional<IdRange>& range) {
    if (!kind.moves()) return identity(workspace_, kind.present.count);
    if (!request_.inverse || !format().takes_any_ids) return std::move(kind.places);
    OldIds old = old_ids(workspace_, scanned_.rules, kind.key, kind.places);
    first = old.range.least;
    range = old.range;
    return std::move(old.values);
  }

  Status rewrite() {
    RF_TRY(heed_bar_to_node_order());
    std::optional<IdRange> node_range;
    std::optional<IdRange> element_range;
    NewIdStreams new_ids;
    {
      const Spool of_node = values_of(nodes_, scanned_.rules.first_node, node_range);
      const Spool of_element = values_of(elements_, scanned_.rules.first_element, element_range);
      new_ids = prepare_new_ids(workspace_, scanned_.mesh, of_node, of_element);
    }
    new_ids.keep_nodes = !nodes_.moves();
    new_ids.keep_elements = !elements_.moves();
    new_ids.node_range = node_range;
    new_ids.element_range = element_range;
    scanned_.mesh.elements = {};
    return write_rewritten(workspace_, files_, scanned_, std::move(new_ids), request_.output.path);
  }

  Workspace& workspace_;
  Files& files_;
  const ApplyRequest& request_;
  ScannedFile scanned_;
  std::optional<Extras> extras_;
  Kind nodes_;
  Kind elements_;
};

}  // namespace

Status apply_to_mesh(Workspace& workspace, Files& files, const ApplyRequest& request, ApplyReport& report) {
  return MeshJob(workspace, files, request).run(report);
}

}  // namespace rf
