#include "mesh/twins.h"

#include <algorithm>
#include <array>
#include <utility>

#include "mesh/lifetimes.h"
#include "mesh/mesh.h"
#include "stream/permutation.h"

namespace rf {
namespace {

// The twins of one node.
struct Run {
  Word first;
  Word count;

  [[nodiscard]] Word end() const { return first + count; }
};

template <class Visit>
void for_each_run(Workspace& workspace, const Spool& shares, Visit visit) {
  Word first = 0;
  for (Reader reader(workspace, shares); !reader.done();) {
    const Run run{first, reader.pop()};
    visit(run);
    first = run.end();
  }
}

class Expansion {
 public:
  Expansion(Workspace& workspace, const Spool& elements, const Spool& shares)
      : workspace_(workspace), shares_(shares) {
    Writer firsts(workspace);
    for_each_run(workspace, shares, [&](Run run) {
      firsts.push(run.first);
      twins_.count = run.end();
    });
    firsts_ = with_nodes_renamed(workspace, elements, firsts.finish());
    counts_ = with_nodes_renamed(workspace, elements, shares);
  }

  Twins as_elements(bool with_blocks) {
    if (!fit_widest(with_blocks).ok()) return {};
    Writer elements(workspace_);
    Writer origins(workspace_);
    Buffer<Word> nodes(workspace_, twins_.widest, "an element");
    std::size_t filled = 0;
    Word index = 0;
    const auto add = [&](Run run) {
      for (Word twin = run.first; twin != run.end(); ++twin) nodes[filled++] = twin;
    };
    for_each_element([&](Word origin, Words firsts, Words counts) {
      for (std::size_t at = 0; at < firsts.size(); ++at) add({firsts[at], counts[at]});
      if (filled == 0) return;
      elements.put(index++, nodes.first(std::exchange(filled, 0)));
      if (!with_blocks) origins.push(origin);
    });
    if (with_blocks) {
      for_each_run(workspace_, shares_, [&](Run run) {
        if (run.count < 2) return;
        add(run);
        elements.put(index++, nodes.first(std::exchange(filled, 0)));
      });
    }
    twins_.elements = elements.finish();
    twins_.origins = origins.finish();
    return std::move(twins_);
  }

  Twins as_entries() {
    if (!check_entry_count().ok()) return {};
    Writer entries(workspace_);
    Word index = 0;
    const auto join = [&](Word row, Run columns) {
      for (Word column = columns.first; column != columns.end(); ++column) entries.put(index++, row, column);
    };
    for_each_element([&](Word /*origin*/, Words firsts, Words counts) {
      for (Word at = 0; at < counts.front(); ++at) join(firsts.front() + at, {firsts.back(), counts.back()});
    });
    for_each_run(workspace_, shares_, [&](Run run) {
      for (Word at = 1; at < run.count; ++at) join(run.first + at, {run.first, at});
    });
    twins_.widest = 2;
    twins_.elements = entries.finish();
    return std::move(twins_);
  }

 private:
  template <class Visit>
  void for_each_element(Visit visit) {
    Reader first_reader(workspace_, std::move(firsts_));
    Reader count_reader(workspace_, std::move(counts_));
    for (Record firsts, counts; workspace_.ok() && first_reader.next(firsts) && count_reader.next(counts);) {
      visit(element_index(firsts), element_nodes(firsts), element_nodes(counts));
    }
  }

  Status fit_widest(bool with_blocks) {
    {
      Reader reader(workspace_, counts_);
      for (Record counts; reader.next(counts);) {
        Word size = 0;
        for (const Word count : element_nodes(counts)) size += count;
        twins_.widest = std::max(twins_.widest, size);
      }
    }
    if (with_blocks)
      for_each_run(workspace_, shares_, [&](Run run) { twins_.widest = std::max(twins_.widest, run.count); });
    if (twins_.widest > kMaxElementNodes) {
      return workspace_.fail(Code::bad_input, "the weights, over their common factor, add up to ",
                             twins_.widest, " in one element; the limit is ", kMaxElementNodes);
    }
    return workspace_.fit_records(working_words(twins_.widest));
  }

  Status check_entry_count() {
    std::uint64_t total = 0;
    for_each_run(workspace_, shares_, [&](Run run) { total += run.count * (run.count - 1) / 2; });
    Reader reader(workspace_, counts_);
    for (Record counts; reader.next(counts);)
      total += std::uint64_t{element_nodes(counts).front()} * counts.back();
    if (total <= kMaxCount) return workspace_.status();
    return workspace_.fail(Code::bad_input, "the weights, over their common factor, give the matrix ", total,
                           " entries; the limit is ", kMaxCount);
  }

  Workspace& workspace_;
  const Spool& shares_;
  // The elements with the first twin of each node in its place, and with its share.
  Spool firsts_;
  Spool counts_;
  Twins twins_;
};

Spool owners_of_twins(Workspace& workspace, const Spool& shares) {
  Writer owners(workspace);
  Word node = 0;
  for_each_run(workspace, shares, [&](Run run) {
    for (Word at = 0; at < run.count; ++at) owners.push(node);
    ++node;
  });
  return owners.finish();
}

}  // namespace

Twins expand_twins(Workspace& workspace, const Spool& elements, const Spool& shares, TwinForm form) {
  Expansion expansion(workspace, elements, shares);
  return form == TwinForm::entries ? expansion.as_entries() : expansion.as_elements(form == TwinForm::blocks);
}

Spool nodes_of_twins(Workspace& workspace, const Spool& twin_key, const Spool& shares) {
  if (twin_key.empty()) return {};
  const Spool owners = look_up(workspace, twin_key, owners_of_twins(workspace, shares));
  const auto for_each_owner = [&](auto visit) {
    for (Reader reader(workspace, owners); !reader.done();) visit(reader.pop());
  };
  Writer key(workspace);
  FirstMeetings meetings(workspace, low_word(shares.words()), workspace.spare(), for_each_owner);
  for_each_owner([&](Word node) {
    if (meetings.is_first(node)) key.push(node);
  });
  return key.finish();
}

Spool points_of_twins(Workspace& workspace, const Spool& points, const Spool& shares) {
  Writer repeated(workspace);
  Reader reader(workspace, points);
  for_each_run(workspace, shares, [&](Run run) {
    const std::array point{reader.pop(), reader.pop(), reader.pop()};
    for (Word at = 0; at < run.count; ++at) {
      for (const Word word : point) repeated.push(word);
    }
  });
  return repeated.finish();
}

}  // namespace rf
