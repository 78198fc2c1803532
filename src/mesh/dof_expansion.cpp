#include "mesh/dof_expansion.h"

#include <algorithm>
#include <array>
#include <utility>

#include "mesh/lifetimes.h"
#include "mesh/mesh.h"
#include "stream/permutation.h"

namespace rf {
namespace {

// The DOFs of one node.
struct Run {
  Word first;
  Word count;

  [[nodiscard]] Word end() const { return first + count; }
};

template <class Visit>
void for_each_run(Workspace& workspace, const Spool& dof_counts, Visit visit) {
  Word first = 0;
  for (Reader reader(workspace, dof_counts); !reader.done();) {
    const Run run{first, reader.pop()};
    visit(run);
    first = run.end();
  }
}

class Expansion {
 public:
  Expansion(Workspace& workspace, const ElementFile& elements, const Spool& dof_counts)
      : workspace_(workspace), dof_counts_(dof_counts) {
    Writer firsts(workspace);
    for_each_run(workspace, dof_counts, [&](Run run) {
      firsts.push(run.first);
      dofs_.count = run.end();
    });
    firsts_ = with_nodes_renamed(workspace, elements, firsts.finish());
    counts_ = with_nodes_renamed(workspace, elements, dof_counts);
  }

  DofMesh as_elements(bool with_blocks) {
    if (!fit_widest(with_blocks).ok()) return {};
    Writer elements(workspace_);
    Writer origins(workspace_);
    Buffer<Word> nodes(workspace_, dofs_.widest, "an element");
    std::size_t filled = 0;
    Word index = 0;
    const auto add = [&](Run run) {
      for (Word dof = run.first; dof != run.end(); ++dof) nodes[filled++] = dof;
    };
    for_each_element([&](Word origin, Words firsts, Words counts) {
      for (std::size_t at = 0; at < firsts.size(); ++at) add({firsts[at], counts[at]});
      if (filled == 0) return;
      elements.put(index++, nodes.first(std::exchange(filled, 0)));
      if (!with_blocks) origins.push(origin);
    });
    if (with_blocks) {
      for_each_run(workspace_, dof_counts_, [&](Run run) {
        if (run.count < 2) return;
        add(run);
        elements.put(index++, nodes.first(std::exchange(filled, 0)));
      });
    }
    dofs_.elements = elements.finish();
    dofs_.origins = origins.finish();
    return std::move(dofs_);
  }

  DofMesh as_entries() {
    if (!check_entry_count().ok()) return {};
    Writer entries(workspace_);
    Word index = 0;
    const auto join = [&](Word row, Run columns) {
      for (Word column = columns.first; column != columns.end(); ++column) entries.put(index++, row, column);
    };
    for_each_element([&](Word /*origin*/, Words firsts, Words counts) {
      for (Word at = 0; at < counts.front(); ++at) join(firsts.front() + at, {firsts.back(), counts.back()});
    });
    for_each_run(workspace_, dof_counts_, [&](Run run) {
      for (Word at = 1; at < run.count; ++at) join(run.first + at, {run.first, at});
    });
    dofs_.widest = 2;
    dofs_.elements = entries.finish();
    return std::move(dofs_);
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
        dofs_.widest = std::max(dofs_.widest, size);
      }
    }
    if (with_blocks)
      for_each_run(workspace_, dof_counts_,
                   [&](Run run) { dofs_.widest = std::max(dofs_.widest, run.count); });
    if (dofs_.widest > kMaxElementNodes) {
      return workspace_.fail(Code::bad_input, "the weights, over their common factor, add up to ",
                             dofs_.widest, " in one element; the limit is ", kMaxElementNodes);
    }
    return workspace_.fit_records(working_words(dofs_.widest));
  }

  Status check_entry_count() {
    std::uint64_t total = 0;
    for_each_run(workspace_, dof_counts_, [&](Run run) { total += run.count * (run.count - 1) / 2; });
    Reader reader(workspace_, counts_);
    for (Record counts; reader.next(counts);)
      total += std::uint64_t{element_nodes(counts).front()} * counts.back();
    if (total <= kMaxCount) return workspace_.status();
    return workspace_.fail(Code::bad_input, "the weights, over their common factor, give the matrix ", total,
                           " entries; the limit is ", kMaxCount);
  }

  Workspace& workspace_;
  const Spool& dof_counts_;
  // Two copies of the elements. Each node is replaced by its first DOF in one, and by its DOF count in the
  // other.
  Spool firsts_;
  Spool counts_;
  DofMesh dofs_;
};

Spool owners_of_dofs(Workspace& workspace, const Spool& dof_counts) {
  Writer owners(workspace);
  Word node = 0;
  for_each_run(workspace, dof_counts, [&](Run run) {
    for (Word at = 0; at < run.count; ++at) owners.push(node);
    ++node;
  });
  return owners.finish();
}

}  // namespace

DofMesh expand_dofs(Workspace& workspace, const ElementFile& elements, const Spool& dof_counts,
                    DofForm form) {
  Expansion expansion(workspace, elements, dof_counts);
  return form == DofForm::entries ? expansion.as_entries() : expansion.as_elements(form == DofForm::blocks);
}

Permutation nodes_of_dofs(Workspace& workspace, const Permutation& dof_key, const Spool& dof_counts) {
  if (dof_key.empty()) return {};
  const Spool owners = look_up(workspace, dof_key, owners_of_dofs(workspace, dof_counts));
  const auto for_each_owner = [&](auto visit) {
    for (Reader reader(workspace, owners); !reader.done();) visit(reader.pop());
  };
  Writer key(workspace);
  FirstMeetings meetings(workspace, low_word(dof_counts.words()), workspace.spare(), for_each_owner);
  for_each_owner([&](Word node) {
    if (meetings.is_first(node)) key.push(node);
  });
  return key.finish();
}

Spool points_of_dofs(Workspace& workspace, const Spool& points, const Spool& dof_counts) {
  Writer repeated(workspace);
  Reader reader(workspace, points);
  for_each_run(workspace, dof_counts, [&](Run run) {
    const std::array point{reader.pop(), reader.pop(), reader.pop()};
    for (Word at = 0; at < run.count; ++at) {
      for (const Word word : point) repeated.push(word);
    }
  });
  return repeated.finish();
}

}  // namespace rf
