// The walk over a mesh and its solutions. Sections come in any order, so each walk begins with a survey.

#include "formats/medit/medit.h"

#include <algorithm>
#include <optional>

#include "formats/engine/beside.h"
#include "formats/run_names.h"
#include "formats/text/text.h"
#include "formats/text/text_parts.h"
#include "stream/permutation.h"
#include "stream/sorter.h"

namespace rf::medit {
namespace {

bool is_mixed(const Outline& outline) {
  return std::ranges::count_if(outline.sections, [](const Section& one) { return one.count != 0; }) > 1;
}

// Asks for the new id of every element, since an element's new position is its rank in its own section. If
// `wanted`, returns those positions by index.
Spool rank_in_sections(Walk& walk, const Outline& outline, bool wanted) {
  Workspace& workspace = walk.workspace;
  Writer indices(workspace);
  Writer ranks(workspace);
  for (const Section& section : outline.sections) {
    std::optional<Sorter> by_new_id;
    if (wanted && section.count != 0) by_new_id.emplace(workspace, workspace.spare());
    for (std::uint64_t index = section.offset; index < section.offset + section.count && workspace.ok();
         ++index) {
      const ElementId id = walk.ids.element(ElementId{index + 1});
      if (by_new_id) by_new_id->put(low_word(raw(id)), low_word(index));
    }
    if (!by_new_id) continue;
    by_new_id->sort();
    Word rank = 0;
    for (Record record; by_new_id->next(record);) {
      indices.push(record[1]);
      ranks.push(++rank);
    }
  }
  const Spool ranked = ranks.finish();
  return look_up(workspace, inverse(workspace, Permutation(indices.finish())), ranked);
}

Spool referenced_indices(Workspace& workspace, const Outline& outline) {
  Writer indices(workspace);
  for (Reader reader(workspace, outline.references); !reader.done();) {
    const Section& section = outline.sections[reader.pop()];
    // The walk rejects a position that is out of range when it gets to its line.
    const Word position = reader.pop();
    indices.push(position < section.count ? low_word(section.offset + position) : 0);
  }
  return indices.finish();
}

constexpr std::array kEncodings{Encoding::text, Encoding::binary};
constexpr std::array<std::string_view, 2> kNumberedFiles{"$.sol", "$.solb"};
constexpr RunNames kRunNames{.numbered = kNumberedFiles};

// A solution in the other encoding belongs to the mesh in that encoding, if there is one.
std::optional<Path> find_solution(Walk& walk, Encoding of_mesh, Encoding encoding) {
  if (encoding != of_mesh) {
    const std::string_view extension = kMeshExtensions[raw(encoding)];
    if (!same_letters(extension, extension_of(walk.path)) && find_beside(walk.files, walk.path, extension))
      return std::nullopt;
  }
  return find_beside(walk.files, walk.path, kSolutionExtensions[raw(encoding)]);
}

// For IdRules::version.
std::uint8_t version_of(const Outline& outline) {
  const std::optional<BinaryForm>& form = outline.binary_form;
  return static_cast<std::uint8_t>(form ? 2 * form->version + (form->big_endian ? 1 : 0) : 0);
}

Status walk_files(Walk& walk, Encoding of_mesh) {
  Workspace& workspace = walk.workspace;
  const File mesh{walk.path, of_mesh};
  Outline outline;
  Writer references(workspace);
  survey_file(walk, mesh, outline, references);
  RF_TRY(workspace.status());
  if (!outline.has_vertices) {
    return workspace.fail(Code::bad_input, walk.path, ": there is no Vertices section; to renumber a ",
                          kSolutionExtensions[raw(of_mesh)], ", name the ", kMeshExtensions[raw(of_mesh)],
                          " beside it");
  }
  for (const Encoding encoding : kEncodings) {
    if (const std::optional<Path> solution = find_solution(walk, of_mesh, encoding))
      survey_file(walk, {solution->view(), encoding}, outline, references);
  }
  outline.references = references.finish();

  const bool mixed = is_mixed(outline);
  walk.ids.set_rules({.holds_element_order = !mixed, .separate_lists = true, .version = version_of(outline)});
  std::optional<Reader> new_positions;
  if (mixed && !outline.references.empty()) {
    const bool rewrites = walk.purpose == Purpose::rewrite;
    const Spool ranks = rank_in_sections(walk, outline, rewrites);
    if (rewrites)
      new_positions.emplace(workspace, look_up(workspace, referenced_indices(workspace, outline), ranks));
  }
  Reader* const positions = new_positions ? &*new_positions : nullptr;
  walk_file(walk, mesh, outline, positions);
  for (const Encoding encoding : kEncodings) {
    const std::string_view extension = kSolutionExtensions[raw(encoding)];
    if (const std::optional<Path> solution = find_solution(walk, of_mesh, encoding)) {
      walk.output.begin_file(extension);
      walk_file(walk, {solution->view(), encoding}, outline, positions);
    } else if (!find_beside(walk.files, walk.path, extension)) {
      walk.output.omit_file(extension);
    }
  }
  return workspace.status();
}

Status walk_text(Walk& walk) { return walk_files(walk, Encoding::text); }
Status walk_binary(Walk& walk) { return walk_files(walk, Encoding::binary); }

Match recognise_binary(std::string_view head) { return binary_form_of(head) ? Match::certain : Match::no; }

// MFEM meshes are claimed so that they can be refused by name.
Match recognise_text(std::string_view head) {
  if (head.starts_with("MFEM ")) return Match::certain;
  constexpr std::string_view kSignature = "MeshVersionFormatted";
  const std::string_view line = trimmed(take_data_line(head, '#'));
  if (starts_with_letters(line, kSignature)) return Match::certain;
  return starts_with_letters(line, "Dimension") ? Match::possible : Match::no;
}

}  // namespace
}  // namespace rf::medit

namespace rf {

extern const Format kMeditFormat{
    .name = "medit",
    .title = "Medit",
    .extensions = {".mesh"},
    .recognise = medit::recognise_text,
    .walk = medit::walk_text,
    .write = medit::write_text,
    .keeps = Keeps::all_but_points,
    .files = {.optional = medit::kSolutionExtensions, .run_names = &medit::kRunNames}};

extern const Format kMeshbFormat{
    .name = "meshb",
    .title = "binary Medit",
    .extensions = {".meshb"},
    .recognise = medit::recognise_binary,
    .walk = medit::walk_binary,
    .write = medit::write_binary,
    .keeps = Keeps::all_but_points,
    .files = {.optional = medit::kSolutionExtensions, .run_names = &medit::kRunNames}};

}  // namespace rf
