#include "formats/nastran/connections.h"

#include <algorithm>
#include <utility>

#include "formats/nastran/spooled_text.h"
#include "formats/text/place.h"
#include "stream/sorted_records.h"

namespace rf::nastran {
namespace {

// The words of a connection's record. The first two are its key.
enum Part : std::uint8_t { kId, kType, kShape, kRegion, kDimension, kNodes };

// A host is a shell, a solid or a surface.
constexpr std::size_t kWidestHost = 32;
// Each further type that has an id adds this to it, which keeps the deck's id legible in a key.
constexpr std::uint64_t kSharedIdStep = kLargestId + 1;

// The records of a spool, with a look at the next one.
class Cursor {
 public:
  Cursor(Workspace& workspace, Spool spool) : reader_(workspace, std::move(spool)) { advance(); }

  [[nodiscard]] bool is_at(Word key) const { return more_ && record_[0] == key; }
  [[nodiscard]] bool is_before(Word key) const { return more_ && record_[0] < key; }
  [[nodiscard]] Record record() const { return record_; }
  void advance() { more_ = reader_.next(record_); }

 private:
  Reader reader_;
  Record record_;
  bool more_ = false;
};

// Records of an element's id, type and nodes, in ascending order.
Spool possible_hosts(Workspace& workspace, const Spool& connections) {
  Reader reader(workspace, connections);
  Sorter sorter(workspace, workspace.spare() / 2, KeyWords::two);
  for (Record record; reader.next(record);) {
    const Words nodes = record.subspan(kNodes);
    if (record[kId] != 0 && nodes.size() <= kWidestHost) sorter.put(record[kId], record[kType], nodes);
  }
  return sorter.to_spool();
}

}  // namespace

Connections::Connections(Walk& walk, Points& points, Cautions& cautions)
    : walk_(walk),
      workspace_(walk.workspace),
      points_(points),
      cautions_(cautions),
      connections_(workspace_),
      hosts_(workspace_),
      links_(workspace_),
      places_(walk.purpose == Purpose::locate ? Writer(workspace_, Content::text) : Writer()) {}

void Connections::add(const CardType& type, Word id, const ElementTraits& traits, Words nodes, Words hosts) {
  if (count_ == kMaxCount)
    (void)workspace_.reject("more elements and couplings than the limit of ", kMaxCount);
  connections_.put(id, number_of(type), raw(traits.shape), static_cast<Word>(traits.region),
                   Word{traits.dimension}, nodes);
  for (const Word host : hosts) hosts_.put(host, count_, number_of(type));
  ++count_;
  if (id != 0 && id <= std::exchange(last_id_, id)) ids_ascend_ = false;
  if (walk_.purpose != Purpose::locate) return;
  places_.push64(workspace_.place()->line);
  push_text(places_, workspace_.place()->file);
}

void Connections::link(Word one, Word other) {
  const auto [low, high] = std::minmax(one, other);
  // The components of two grids make up to 36 terms.
  if (low != high && std::exchange(last_link_, join_words(low, high)) != join_words(low, high))
    links_.put(low, high);
}

bool Connections::has_undefined_points(const Spool& connections) {
  Writer uses(workspace_);
  Record record;
  for (Reader reader(workspace_, connections); reader.next(record);) {
    for (const Word node : record.subspan(kNodes)) uses.put(node, Word{0});
  }
  Spool all = uses.finish();
  const std::uint64_t count = all.records();
  return points_.of_defined_points(std::move(all)).records() != count;
}

Spool Connections::nodes_of_hosts(const Spool& connections) {
  Spool wanted = hosts_.finish();
  if (wanted.empty()) return {};
  Writer borrowed(workspace_);
  {
    Reader requests(workspace_, sorted_records(workspace_, std::move(wanted), KeyWords::one, 2));
    Cursor hosts(workspace_, possible_hosts(workspace_, connections));
    for (Record request; requests.next(request);) {
      while (hosts.is_before(request[0])) hosts.advance();
      if (hosts.is_at(request[0])) {
        borrowed.put(request[1], hosts.record().subspan(2));
      } else {
        cautions_.leave_out(card_numbered(request[2]).name);
      }
    }
  }
  return sorted_records(workspace_, borrowed.finish(), KeyWords::one, 2);
}

// Each record also tells how many other types have the id before this one. Two elements of one type keep
// their one id, and so are refused.
Spool Connections::shared_ids(const Spool& connections) {
  if (ids_ascend_) return {};
  Writer shared(workspace_);
  {
    Reader reader(workspace_, connections);
    Sorter sorter(workspace_, workspace_.spare() / 2, KeyWords::two);
    Word position = 0;
    for (Record record; reader.next(record); ++position) {
      if (record[kId] != 0) sorter.put(record[kId], record[kType], position);
    }
    sorter.sort();
    bool warns = walk_.purpose == Purpose::scan;
    Word id = 0;
    Word type = 0;
    Word earlier_types = 0;
    for (Record record; sorter.next(record); id = record[kId], type = record[kType]) {
      earlier_types = record[kId] != id ? 0 : earlier_types + (record[kType] != type ? 1 : 0);
      if (earlier_types == 0) continue;
      shared.put(record[2], earlier_types);
      if (!std::exchange(warns, false)) continue;
      workspace_.warn(walk_.path, ": elements of different types share ids, as ", card_numbered(type).name,
                      " and ", card_numbered(record[kType]).name, " share ", id,
                      "; keys and converted files call the latter ", id + kSharedIdStep);
    }
  }
  return sorted_records(workspace_, shared.finish(), KeyWords::one, 2);
}

std::uint64_t Connections::report(Spool connections, Spool borrowed_nodes, Spool shared_ids) {
  Reader reader(workspace_, std::move(connections));
  Cursor borrowed(workspace_, std::move(borrowed_nodes));
  Cursor shared(workspace_, std::move(shared_ids));
  Reader places(workspace_, places_.finish());
  Buffer<Word> file_name;
  Place place{walk_.path};
  const PlaceOverride at_card(workspace_, place);

  Buffer<NodeId> nodes;
  std::size_t count = 0;
  const auto append = [&](Words more) {
    if (!nodes.grow(workspace_, std::max<std::size_t>(count + more.size(), 64), "the grids of a card"))
      return;
    for (const Word node : more) nodes[count++] = NodeId{node};
  };
  std::uint64_t elements = 0;
  Word position = 0;
  for (Record record; workspace_.ok() && reader.next(record); ++position) {
    if (!places.done()) {
      place.line = places.pop64();
      place.file = pop_text(workspace_, places, file_name);
    }
    count = 0;
    append(record.subspan(kNodes));
    for (; borrowed.is_at(position); borrowed.advance()) append(borrowed.record().subspan(1));
    std::uint64_t id = record[kId];
    for (; shared.is_at(position); shared.advance()) id += shared.record()[1] * kSharedIdStep;

    if (id == 0 && count > 1) walk_.ids.couple(nodes.first(count));
    if (id == 0 || count == 0) continue;
    const ElementTraits traits{Shape{record[kShape]}, static_cast<std::int32_t>(record[kRegion]),
                               static_cast<std::uint8_t>(record[kDimension])};
    walk_.ids.define_element(ElementId{id}, traits, nodes.first(count), to_gmsh_order(traits.shape));
    ++elements;
  }
  return elements;
}

void Connections::report_links() {
  Writer turned(workspace_);
  Record link;
  for (Reader links(workspace_, points_.of_defined_points(links_.finish())); links.next(link);)
    turned.put(link[1], link[0]);
  std::array<NodeId, 2> last{};
  for (Reader links(workspace_, points_.of_defined_points(turned.finish())); links.next(link);) {
    const std::array pair{NodeId{link[1]}, NodeId{link[0]}};
    if (std::exchange(last, pair) != pair) walk_.ids.couple(pair);
  }
}

std::uint64_t Connections::finish() {
  Spool connections = connections_.finish();
  if (cautions_.is_restart() && has_undefined_points(connections)) {
    if (walk_.purpose == Purpose::scan)
      workspace_.warn(walk_.path,
                      ": this restart uses grids of an earlier run, so none of its elements counts");
    return 0;
  }
  Spool borrowed = nodes_of_hosts(connections);
  Spool shared = shared_ids(connections);
  const std::uint64_t elements = report(std::move(connections), std::move(borrowed), std::move(shared));
  report_links();
  return elements;
}

}  // namespace rf::nastran
