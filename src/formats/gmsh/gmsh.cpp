// Tells a Gmsh file's version, and sends each of its sections to the code that walks it.

#include <algorithm>
#include <array>
#include <optional>

#include "formats/gmsh/sections.h"
#include "formats/gmsh/write.h"
#include "formats/text/text_parts.h"

namespace rf {
namespace gmsh {
namespace {

using SectionName = FixedText<80>;

struct Section {
  std::string_view name;
  // Null for text that holds no ids.
  void (*walk)(MshFile&);
  Version first = Version::v10;
  Version last = Version::v41;
};

void walk_byte_order(MshFile& file) {
  using namespace std::string_view_literals;
  const std::string_view one = file.cursor.input().take(kInt);
  if (one != "\1\0\0\0"sv && one != "\0\0\0\1"sv) {
    (void)file.workspace.reject("the binary 1 that shows the byte order is missing");
  }
  file.cursor.set_big_endian(one.starts_with('\0'));
  file.output.write(one);
}

Version version_of(MshFile& file, double number) {
  if (number == 1) return Version::v10;
  if (number >= 2 && number < 2.2) return number < 2.1 ? Version::v20 : Version::v21;
  if (number >= 2.2 && number < 3) return Version::v22;
  if (number != 4 && number != 4.1) {
    (void)file.workspace.reject("this version of the Gmsh format is not supported; save it as 2.2 or 4.1");
  }
  return number == 4 ? Version::v40 : Version::v41;
}

void walk_mesh_format(MshFile& file) {
  Cursor& cursor = file.cursor;
  cursor.set_binary(false);
  cursor.begin_row("the version, file type and data size");
  file.version = version_of(file, cursor.real("a version"));
  const std::uint64_t type = cursor.number("a file type", 0);
  const std::uint64_t size = cursor.number("a data size", 0);
  cursor.end_row();
  if (type > 1) (void)file.workspace.reject("the file type is ", type, ", not 0 (text) or 1 (binary)");
  file.binary = type == 1;
  if (!file.binary) return;
  if (file.version == Version::v10) (void)file.workspace.reject("version 1 has no binary form");
  if (size != 8 && (size != 4 || !file.has_blocks())) {
    (void)file.workspace.reject("a binary file of this version cannot have a data size of ", size);
    return;
  }
  file.size_width = static_cast<std::size_t>(size);
  walk_byte_order(file);
}

constexpr std::array kSections{
    Section{"MeshFormat", walk_mesh_format},
    Section{"NOD", walk_nodes, Version::v10, Version::v10},
    // As the earliest files spell it.
    Section{"NOE", walk_nodes, Version::v10, Version::v10},
    Section{"ELM", walk_elements, Version::v10, Version::v10},
    Section{"Nodes", walk_nodes},
    Section{"ParametricNodes", walk_parametric_nodes, Version::v20, Version::v22},
    Section{"Elements", walk_elements},
    Section{"Entities", walk_entities, Version::v40},
    Section{"PartitionedEntities", walk_partitioned_entities, Version::v40},
    Section{"Parametrizations", walk_parametrizations, Version::v40},
    Section{"GhostElements", walk_ghost_elements, Version::v40},
    Section{"Periodic", walk_periodic},
    Section{"NodeData", walk_node_data},
    Section{"ElementData", walk_element_data},
    Section{"ElementNodeData", walk_element_node_data},
    Section{"PhysicalNames", nullptr},
    Section{"InterpolationScheme", nullptr},
    Section{"Comments", nullptr},
    Section{"Comment", nullptr},
};

const Section* find_section(std::string_view name, Version version) {
  const auto* found = std::ranges::find_if(kSections, [&](const Section& section) {
    return same_letters(section.name, name) && section.first <= version && version <= section.last;
  });
  return found != kSections.end() ? found : nullptr;
}

bool closes(std::string_view text, std::string_view name) {
  text = trimmed(text);
  return starts_with_letters(text, "$End") && same_letters(text.substr(4), name);
}

// Whether there are binary bytes, or digits that are not part of a word or a real number.
bool may_hold_ids(std::string_view text) {
  const auto joins = [](char letter) {
    return is_digit(letter) || is_letter(letter) || letter == '.' || letter == '_';
  };
  for (std::size_t at = 0; at < text.size(); ++at) {
    if (static_cast<unsigned char>(text[at]) < '\t') return true;
    if (!joins(text[at])) continue;
    const std::size_t start = at;
    const bool numeric = is_digit(text[at]) || text[at] == '.';
    const auto signs_exponent = [&] {
      return numeric && (text[at] == '-' || text[at] == '+') && to_upper(text[at - 1]) == 'E';
    };
    while (at < text.size() && (joins(text[at]) || signs_exponent())) ++at;
    if (std::ranges::all_of(text.substr(start, at - start), is_digit)) return true;
    --at;
  }
  return false;
}

// Where the text of a section goes in another version. Empty if it stays behind, or this is no conversion.
std::optional<Extras::Side> carry_text(MshFile& file, const Section* section, std::string_view name) {
  Extras* extras = file.ids.extras();
  if (extras == nullptr || (section != nullptr && section->walk != nullptr) ||
      starts_with_letters(name, "Comment")) {
    return std::nullopt;
  }
  const bool has_names = same_letters(name, "PhysicalNames");
  // Up to version 2.0, a name does not say which dimension it belongs to.
  if (extras->carries_model() && !(has_names && file.version <= Version::v20)) {
    const Extras::Side side = has_names ? Extras::Side::before_mesh : Extras::Side::after_mesh;
    extras->add_text(side, FixedText<95>().append("$", name, "\n").view());
    return side;
  }
  if (!has_names) {
    extras->leave("the section $", name);
  } else if (Fields(file.workspace, file.cursor.input().peek(16)).word() != "0") {
    extras->leave("the names of the physical groups");
  }
  return std::nullopt;
}

// Copies what is left of a section, with its closing line. `section` is null if it is unknown.
void finish_section(MshFile& file, const Section* section, std::string_view name) {
  const std::optional<Extras::Side> side = carry_text(file, section, name);
  for (Line line; file.cursor.input().next_line(line);) {
    file.output.write_line(line);
    if (side && has_data(line.text)) {
      for (const std::string_view text : {trimmed(line.text), std::string_view("\n")})
        file.ids.extras()->add_text(*side, text);
    }
    if (closes(line.text, name)) return;
    if (section == nullptr && may_hold_ids(line.text)) {
      (void)file.workspace.reject(
          "the unknown section $", name,
          " holds integers, which may be node or element tags; remove it, or rename it "
          "$Comments to have it copied as it is");
    } else if (section != nullptr && section->walk != nullptr && !trimmed(line.text).empty() &&
               line.complete) {
      (void)file.workspace.reject(
          "expected $End", name, " but found ", excerpt(line.text).view(),
          trimmed(line.text).starts_with('$') ? "" : ": the section holds more than its counts say");
    }
  }
  (void)file.workspace.reject("the file is cut off: $End", name, " is missing");
}

// The sections that have come so far.
struct Seen {
  bool format = false;
  bool nodes = false;
  bool elements = false;
};

Status check_opening(Workspace& workspace, std::string_view text, const Seen& seen) {
  // Other programs use the extension too.
  if (!seen.format && count_fields(text) == 3 && only_whole_numbers(text)) {
    return workspace.reject(
        "this looks like a FreeFEM mesh, which shares only its extension with Gmsh; save it as .mesh, with "
        "savemesh(Th, \"name.mesh\")");
  }
  if (!seen.format && text.starts_with('(')) {
    return workspace.reject(
        "this looks like an Ansys Fluent mesh, which shares only its extension with Gmsh; export it in "
        "another format");
  }
  if (!text.starts_with('$') || starts_with_letters(text, "$End")) {
    return workspace.reject("expected a Gmsh section such as $", seen.format ? "Nodes" : "MeshFormat",
                            " but found ", excerpt(text).view());
  }
  return workspace.status();
}

void walk_section(MshFile& file, std::string_view opening, Seen& seen) {
  if (!check_opening(file.workspace, opening, seen).ok()) return;
  SectionName name;
  name.append(opening.substr(1));
  const Section* section = find_section(name.view(), file.version);
  if (section != nullptr && section->walk != nullptr) {
    seen.format = seen.format || section->walk == walk_mesh_format || section->last == Version::v10;
    seen.nodes = seen.nodes || section->walk == walk_nodes || section->walk == walk_parametric_nodes;
    seen.elements = seen.elements || section->walk == walk_elements;
    if (!seen.format) (void)file.workspace.reject("$MeshFormat must come before $", name.view());
    file.cursor.set_binary(file.binary);
    section->walk(file);
  }
  finish_section(file, section, name.view());
}

Status walk(Walk& walk) {
  MshFile file(walk);
  Seen seen;
  for (Line line; file.cursor.input().next_line(line);) {
    file.output.write_line(line);
    if (const std::string_view text = trimmed(line.text); !text.empty()) walk_section(file, text, seen);
  }
  if (!seen.format) return file.workspace.reject("this is not a Gmsh mesh: it has no $MeshFormat or $NOD");
  if (seen.nodes && !seen.elements)
    return file.workspace.reject("the file is cut off: it has no $",
                                 file.version == Version::v10 ? "ELM" : "Elements");
  file.ids.set_rules({.version = raw(file.version)});
  // This is how Gmsh saves a model that it has not meshed.
  if (!seen.nodes && file.purpose == Purpose::scan) file.workspace.warn(file.path, " has no $Nodes");
  return file.workspace.status();
}

// Comments before $MeshFormat may be of any length.
template <int kTenths>
bool has_version(Input& input) {
  for (Line line; input.next_line(line);) {
    if (!same_letters(trimmed(line.text), "$MeshFormat")) continue;
    std::string_view gap;
    std::string_view token;
    double number = 0;
    return input.next_token(gap, token) && parse_real(token, number) && number == kTenths / 10.0;
  }
  return false;
}

// An input is always read as plain "gmsh".
Match recognise_nothing(std::string_view /*head*/) { return Match::no; }

Match recognise(std::string_view head) {
  head = trimmed(head);
  if (!head.starts_with('$')) return Match::no;
  // Comments may come first.
  Match match = Match::no;
  while (!head.empty()) {
    const std::string_view line = take_until(head, '\n');
    const std::string_view text = trimmed(line);
    if (same_letters(text, "$MeshFormat") || same_letters(text, "$NOD") || same_letters(text, "$NOE"))
      return Match::certain;
    if (same_letters(text, "$Comments")) match = Match::possible;
  }
  return match;
}

}  // namespace
}  // namespace gmsh

extern const Format kGmshFormat{
    .name = "gmsh",
    .title = "Gmsh 1, 2.2, 4.0 and 4.1, text or binary",
    .extensions = {".msh", ".msh2", ".msh4", ".gmsh"},
    .recognise = gmsh::recognise,
    .walk = gmsh::walk,
    .write = gmsh::write_version_22,
    .carries = Carries::model,
    .takes_any_ids = true,
};

extern const Format kGmsh22Format{
    .name = "gmsh22",
    .title = "Gmsh 2.2",
    .extensions = {".msh"},
    .recognise = gmsh::recognise_nothing,
    .walk = gmsh::walk,
    .write = gmsh::write_version_22,
    .carries = Carries::model,
    .version_of = &kGmshFormat,
    .has_version = gmsh::has_version<22>,
};

extern const Format kGmsh41Format{
    .name = "gmsh41",
    .title = "Gmsh 4.1",
    .extensions = {".msh"},
    .recognise = gmsh::recognise_nothing,
    .walk = gmsh::walk,
    .write = gmsh::write_version_41,
    .carries = Carries::model,
    .version_of = &kGmshFormat,
    .has_version = gmsh::has_version<41>,
};

}  // namespace rf
