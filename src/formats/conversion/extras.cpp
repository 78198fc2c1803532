#include "formats/conversion/extras.h"

#include <algorithm>
#include <bit>
#include <cmath>
#include <tuple>

#include "base/hash.h"
#include "formats/text/print.h"
#include "formats/text/text.h"
#include "stream/permutation.h"
#include "stream/sorter.h"

namespace rf {
namespace {

// The words before the content of a row, as it is collected.
constexpr std::size_t kRowHeader = 4;

struct CollectedRow {
  [[nodiscard]] Word section() const { return record[0]; }
  [[nodiscard]] Word owner() const { return record[1]; }
  [[nodiscard]] std::uint64_t id() const { return join_words(record[2], record[3]); }
  [[nodiscard]] Words content() const { return record.subspan(kRowHeader); }

  Record record;
};

// All of a field but its texts. They stay in scratch, so their bytes can go as they are.
auto numbers_of(auto& field) {
  return std::tie(field.owner, field.type, field.components, field.at_element_nodes, field.time, field.step,
                  field.partition);
}

void put_field(ByteWriter& bytes, const Field& field) {
  for (const std::string_view text : {field.name.view(), field.interpolation_scheme.view()}) {
    bytes.put(static_cast<char>(text.size()));
    bytes.write(text);
  }
  const auto put = [&](const auto& number) {
    bytes.write({reinterpret_cast<const char*>(&number), sizeof number});
  };
  std::apply([&](const auto&... numbers) { (put(numbers), ...); }, numbers_of(field));
}

Field get_field(ByteReader& bytes) {
  Field field;
  for (Field::Name* text : {&field.name, &field.interpolation_scheme}) {
    for (auto left = static_cast<unsigned char>(bytes.get()); left != 0; --left) text->append(bytes.get());
  }
  const auto get = [&](auto& number) { bytes.read({reinterpret_cast<char*>(&number), sizeof number}); };
  std::apply([&](auto&... numbers) { (get(numbers), ...); }, numbers_of(field));
  return field;
}

// The position in the output of each id in `log`.
Spool positions_of(Workspace& workspace, Spool log, const IdSet& ids, const InversePermutation* new_of_old) {
  if (log.empty()) return {};
  Spool indices;
  {
    IndexReader reader(workspace, ids, std::move(log));
    Writer writer(workspace);
    while (!reader.done()) writer.push(reader.pop());
    indices = writer.finish();
  }
  return new_of_old != nullptr ? look_up(workspace, indices, *new_of_old) : std::move(indices);
}

Spool ids_in_rows(Workspace& workspace, const Spool& rows, Owner owner) {
  IdLog ids(workspace);
  Reader reader(workspace, rows);
  for (CollectedRow row; reader.next(row.record);) {
    if (row.owner() == raw(owner)) ids.push(row.id());
  }
  return ids.finish();
}

// Of several rows for one node or element the last counts, as it does in Gmsh.
Spool sorted_rows(Workspace& workspace, Spool rows, Spool of_nodes, Spool of_elements, std::size_t widest) {
  Buffer<Word> held(workspace, widest, "a row of a field");
  Writer sorted(workspace);
  std::array positions{Reader(workspace, std::move(of_nodes)), Reader(workspace, std::move(of_elements))};
  Reader reader(workspace, std::move(rows));
  Sorter sorter(workspace, workspace.spare(), KeyWords::two);
  for (CollectedRow row; reader.next(row.record);)
    sorter.put(row.section(), positions[row.owner()].pop(), row.content());
  sorter.sort();
  std::size_t size = 0;
  for (Record row; workspace.ok() && sorter.next(row);) {
    if (size != 0 && (row[0] != held[0] || row[1] != held[1])) sorted.put(held.first(size));
    size = row.size();
    std::ranges::copy(row, held.begin());
  }
  if (size != 0) sorted.put(held.first(size));
  return sorted.finish();
}

void push_link(Writer& words, const PeriodicLink& link) {
  for (const std::int32_t tag : {link.dimension, link.entity, link.master})
    words.push(static_cast<Word>(tag));
  words.push64(link.pairs);
  words.push(link.affine ? 1 : 0);
  if (!link.affine) return;
  for (const double value : *link.affine) words.push64(raw(real_value(value)));
}

Spool renumbered_links(Workspace& workspace, const Extras& extras, const IdSet& ids,
                       const InversePermutation& new_of_node) {
  const auto each_node = [&](auto on_link, auto on_node) {
    LinkReader links(workspace, &extras);
    for (PeriodicLink link; links.next_link(link);) {
      on_link(link);
      for (std::uint64_t left = link.pairs; left != 0 && workspace.ok(); --left) {
        for (const NodeId node : links.next_pair()) on_node(node);
      }
    }
  };
  IdLog log(workspace);
  each_node([](const PeriodicLink& /*link*/) {}, [&](NodeId node) { log.push(raw(node)); });
  Reader positions(workspace, positions_of(workspace, log.finish(), ids, &new_of_node));
  Writer words(workspace);
  each_node([&](const PeriodicLink& link) { push_link(words, link); },
            [&](NodeId /*node*/) { words.push64(std::uint64_t{positions.pop()} + 1); });
  return words.finish();
}

}  // namespace

template <class Stream>
Stream& Extras::opened(std::optional<Stream>& stream) {
  reported_ = true;
  return stream ? *stream : stream.emplace(workspace_);
}

void Extras::add_loss(std::string_view loss) {
  reported_ = true;
  const auto entry = FixedText<131>().append(" ", loss, ";");
  if (losses_.view().find(entry.view()) != std::string_view::npos) return;
  if (FixedText(losses_).append(entry.view()).full()) warn_of_losses();
  losses_.append(entry.view());
}

void Extras::warn_of_losses() {
  const std::string_view list = losses_.view();
  if (!list.empty())
    workspace_.warn("these parts of ", path_, " do not carry over:", list.substr(0, list.size() - 1));
  losses_ = {};
}

void Extras::leave_field(const Field& field, std::string_view reason) {
  leave(field.owner == Owner::node ? "the node field " : "the element field ",
        excerpt(field.name.view()).view(), reason.empty() ? "" : ", which ", reason);
}

bool Extras::begin_field(const Field& field, bool holds_regions) {
  // Only VTK keeps regions in an array.
  if (holds_regions && carries_ != Carries::fields) return false;
  if (carries_ == Carries::mesh) {
    leave_field(field);
  } else if (field.at_element_nodes && !carries_model()) {
    leave_field(field, "has values at the nodes of each element");
  } else if (field.components == 0 || field.components > kMostValues) {
    leave_field(field, field.components == 0 ? "is empty" : "has too many components");
  } else if (carries_ != Carries::fields && field.name.view() == "gmsh:geometrical") {
    // meshio saves Gmsh's entities under this name, and cannot read a Gmsh file with such a field.
    leave_field(field, "would clash with Gmsh's own entities");
  } else if (field.name.full()) {
    leave_field(field, "has too long a name");
  } else {
    if (!carries_model() && (field.time != 0 || field.step != 0)) leave("the times and steps of the fields");
    put_field(opened(field_writer_), field);
    ++field_count_;
    owner_ = field.owner;
    return true;
  }
  return false;
}

void Extras::push_to_row(Word word) {
  if (row_.grow(workspace_, row_size_ + 1, "a row of a field")) row_[row_size_++] = word;
}

void Extras::begin_row(std::uint64_t id) {
  row_size_ = 0;
  for (const Word word : {field_count_ - 1, Word{raw(owner_)}, high_word(id), low_word(id)})
    push_to_row(word);
}

void Extras::add_value(Value value) {
  if (row_size_ == kRowHeader + 2 * std::size_t{kMostValues}) {
    (void)workspace_.reject("a row has more than the ", kMostValues, " values that can be converted");
    return;
  }
  push_to_row(high_word(raw(value)));
  push_to_row(low_word(raw(value)));
}

void Extras::end_row() {
  if (!workspace_.ok()) return;
  widest_row_ = std::max(widest_row_, row_size_);
  opened(row_writer_).put(row_.first(row_size_));
}

void Extras::add_membership(ElementId element, const Membership& membership) {
  widest_row_ = std::max(widest_row_, kRowHeader + 2 + membership.groups.size());
  opened(membership_writer_)
      .put(Word{0}, Word{raw(Owner::element)}, high_word(raw(element)), low_word(raw(element)),
           static_cast<Word>(membership.dimension), static_cast<Word>(membership.entity), membership.groups);
}

void Extras::add_link(const PeriodicLink& link) {
  ++link_count_;
  push_link(opened(link_writer_), link);
}

void Extras::add_pair(NodeId node, NodeId master) {
  for (const NodeId id : {node, master}) opened(link_writer_).push64(raw(id));
}

void Extras::add_text(Side side, std::string_view text) { opened(text_writers_[raw(side)]).write(text); }

void Extras::finish() {
  if (field_writer_) fields_ = field_writer_->finish();
  for (std::size_t side = 0; side < texts_.size(); ++side) {
    if (text_writers_[side]) texts_[side] = text_writers_[side]->finish();
  }
  if (row_writer_) rows_ = row_writer_->finish();
  if (membership_writer_) memberships_ = membership_writer_->finish();
  if (link_writer_) links_ = link_writer_->finish();
  row_ = {};
}

void Extras::arrange(const Mesh& mesh, const InversePermutation* new_of_node,
                     const InversePermutation* new_of_element) {
  if (!workspace_.fit_records(widest_row_).ok()) return;
  for (Spool* rows : {&rows_, &memberships_}) {
    if (rows->empty()) continue;
    Spool of_nodes =
        positions_of(workspace_, ids_in_rows(workspace_, *rows, Owner::node), mesh.node_ids, new_of_node);
    Spool of_elements = positions_of(workspace_, ids_in_rows(workspace_, *rows, Owner::element),
                                     mesh.element_ids, new_of_element);
    *rows =
        sorted_rows(workspace_, std::move(*rows), std::move(of_nodes), std::move(of_elements), widest_row_);
  }
  if (link_count_ != 0 && new_of_node != nullptr) {
    links_ = renumbered_links(workspace_, *this, mesh.node_ids, *new_of_node);
  }
  if (!carries_model() && field_count_ > 1) make_names_distinct();
}

// Gmsh gives every step of a field the same name, and other formats would keep only one of them.
void Extras::make_names_distinct() {
  Spool ordinals;
  {
    ByteReader fields(workspace_, fields_);
    Sorter by_name(workspace_, workspace_.spare() / 2, KeyWords::two);
    Sorter by_field(workspace_, workspace_.spare());
    for (Word number = 0; !fields.done(); ++number) {
      const Field field = get_field(fields);
      std::uint64_t hash = raw(field.owner);
      for (const char letter : field.name.view()) hash = chain_hash(hash, static_cast<unsigned char>(letter));
      by_name.put(high_word(hash), low_word(hash), number);
    }
    by_name.sort();
    std::uint64_t previous = 0;
    Word ordinal = 0;
    for (Record entry; by_name.next(entry);) {
      const std::uint64_t hash = join_words(entry[0], entry[1]);
      ordinal = std::exchange(previous, hash) == hash ? ordinal + 1 : 1;
      by_field.put(entry[2], ordinal);
    }
    ordinals = by_field.to_spool(1);
  }
  ByteWriter renamed(workspace_);
  {
    ByteReader fields(workspace_, fields_);
    Reader reader(workspace_, std::move(ordinals));
    for (Record ordinal; reader.next(ordinal);) {
      Field field = get_field(fields);
      if (ordinal[0] == 2) {
        workspace_.warn("several fields are named ", excerpt(field.name.view()).view(),
                        ", so the names of the later ones end in _2, _3 and so on");
      }
      if (ordinal[0] > 1) field.name.append("_", ordinal[0]);
      put_field(renamed, field);
    }
  }
  fields_ = renamed.finish();
}

void Extras::write_text(Side side, Output& output) const {
  for (ByteReader text(workspace_, texts_[raw(side)]); !text.done();) print(output, text.get());
}

std::int32_t region_of_real(double value) {
  const bool whole = std::abs(value) <= INT32_MAX && value == std::trunc(value);
  return whole ? static_cast<std::int32_t>(value) : 0;
}

FieldReader::FieldReader(Workspace& workspace, const Extras* extras) {
  if (extras == nullptr || extras->field_count_ == 0) return;
  fields_.emplace(workspace, extras->fields_);
  rows_ = Reader(workspace, extras->rows_);
}

bool FieldReader::next_field(Field& field) {
  if (!fields_ || fields_->done()) return false;
  field = get_field(*fields_);
  ++number_;
  return true;
}

bool FieldReader::next_row(Row& row) {
  while (ahead_.empty() || ahead_[0] < number_) {
    ahead_ = {};
    if (!rows_.next(ahead_)) return false;
  }
  if (ahead_[0] != number_) return false;
  row = {ahead_[1], ahead_.subspan(2)};
  ahead_ = {};
  return true;
}

std::optional<Membership> MembershipReader::next() {
  const Word position = position_++;
  if ((ahead_.empty() && !rows_.next(ahead_)) || ahead_[1] != position) return std::nullopt;
  const Record row = std::exchange(ahead_, {});
  return Membership{static_cast<std::int32_t>(row[2]), static_cast<std::int32_t>(row[3]), row.subspan(4)};
}

LinkReader::LinkReader(Workspace& workspace, const Extras* extras) {
  if (extras != nullptr && extras->link_count_ != 0) words_ = Reader(workspace, extras->links_);
}

bool LinkReader::next_link(PeriodicLink& link) {
  if (words_.done()) return false;
  link = {};
  for (std::int32_t* tag : {&link.dimension, &link.entity, &link.master}) {
    *tag = static_cast<std::int32_t>(words_.pop());
  }
  link.pairs = words_.pop64();
  if (words_.pop() == 0) return true;
  for (double& value : link.affine.emplace()) value = std::bit_cast<double>(words_.pop64());
  return true;
}

std::array<NodeId, 2> LinkReader::next_pair() { return {NodeId{words_.pop64()}, NodeId{words_.pop64()}}; }

}  // namespace rf
