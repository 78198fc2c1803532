#include "stream/permutation.h"

#include <array>

#include "stream/keyed_table.h"
#include "stream/sorter.h"

namespace rf {

Spool identity(Workspace& workspace, Word count) {
  Writer result(workspace);
  for (Word value = 0; value < count && workspace.ok(); ++value) result.push(value);
  return result.finish();
}

bool is_identity(Workspace& workspace, const Spool& words) {
  Word index = 0;
  for (Reader reader(workspace, words); !reader.done();) {
    if (reader.pop() != index++) return false;
  }
  return true;
}

Spool places_in(Workspace& workspace, const Spool& listed, Word count) {
  Reader values(workspace, listed);
  Writer result(workspace);
  KeyedTable<KeepLast> places(workspace, count, workspace.spare());
  for (Word place = 0; !values.done(); ++place) places.request(values.pop(), place);
  places.drain([&](Word /*value*/, Word place) { result.push(place); });
  return result.finish();
}

Spool reversed_words(Workspace& workspace, const Spool& words) {
  // Only records can be read backwards.
  Writer writer(workspace, Content::short_lived);
  std::array<Word, 15> batch{};
  for (Reader reader(workspace, words); !reader.done();) {
    std::size_t count = 0;
    while (count < batch.size() && !reader.done()) batch[count++] = reader.pop();
    writer.put(Words(batch).first(count));
  }
  const Spool batches = writer.finish();
  Writer result(workspace);
  BackwardReader reader(workspace, batches);
  for (Record record; reader.next(record);) {
    for (std::size_t at = record.size(); at != 0; --at) result.push(record[at - 1]);
  }
  return result.finish();
}

Spool look_up(Workspace& workspace, const Spool& keys, const Spool& table) {
  if (keys.empty()) return {};
  Writer result(workspace);
  KeyedTable<LookUp> values(workspace, low_word(table.words()), workspace.spare(), &table);
  if (!values.resident()) {
    for (Reader reader(workspace, keys); !reader.done();) values.request(reader.pop());
    values.resolve();
  }
  for (Reader reader(workspace, keys); !reader.done();) result.push(values.reply(reader.pop()));
  return result.finish();
}

Spool sorted_by(Workspace& workspace, Reader& records, Reader& keys) {
  Sorter sorter(workspace, workspace.spare());
  for (Record record; records.next(record);) sorter.put(keys.pop(), record);
  return sorter.to_spool(1);
}

}  // namespace rf
