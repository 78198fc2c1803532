// Every option and operand, of every command and of the library. conflicts.cpp has those that do not go
// together.

#include "formats/text/text_parts.h"
#include "host/options/given_value.h"
#include "host/options/options.h"
#include "host/options/request.h"
#include "jobs/split/split.h"

namespace rf {
namespace {

using enum Option::Commands;
using enum Option::Trait;

// The commands that measure a mesh, that read one, and that write the mesh which they read.
constexpr unsigned kMeasuring = kRenumber | kStats | kCompare;
constexpr unsigned kReading = kMeasuring | kConvert | kSplit;
constexpr unsigned kRewriting = kRenumber | kConvert | kSplit | kApply;

constexpr unsigned kNoTraits = 0;

bool iterates(const Method& method) { return method.starts == Starts::by_iteration; }
bool finds_start(const Method& method) { return method.starts == Starts::by_finder; }
bool gives_levels(const Method& method) { return method.gives_levels; }
bool takes_seed(const Method& method) { return method.takes_seed; }

// Each stores the value in the field of the request that `kPath` leads to: a member, or a member's member.
template <auto... kPath>
void set_text(Request& request, GivenValue given) {
  (request.*....*kPath) = given.text();
}
template <auto... kPath>
void set_switch(Request& request, GivenValue given) {
  (request.*....*kPath) = given.yes();
}
template <auto... kPath>
void set_format(Request& request, GivenValue given) {
  (request.*....*kPath) = given.format();
}
template <const auto& kChoices, auto... kPath>
void set_choice(Request& request, GivenValue given) {
  (request.*....*kPath) = given.choice(kChoices);
}

void add_methods(Request& request, GivenValue given) {
  for (std::string_view rest = given.text(); !rest.empty();)
    request.methods.push_back(GivenValue("--methods", take_until(rest, ',')).method());
}

constexpr Option kTable[] = {
    // The mesh.
    {"input", "FILE", kReading, "The mesh to read", set_text<&Request::input, &NamedFile::path>,
     kRequired | kInput | kMesh | kNotInLibrary},
    {"input", "FILE", kApply, "The mesh, matrix or table to read",
     [](Request& request, GivenValue given) {
       request.input.path = given.text();
       request.takes_tables = true;
     },
     kRequired | kInput | kMesh},
    {"-o,--output", "FILE", kApply, "The file to write, which may be the input",
     set_text<&Request::output, &NamedFile::path>, kRequired | kOutput | kMesh},
    {"shape", "SHAPE", kGenerate, "triangles (tri), quadrilaterals (quad), tetrahedra (tet) or bricks (hex)",
     set_text<&Request::shape>, kRequired},
    {"-o,--output", "FILE", kRenumber, "The mesh to write, which may be the input (default: only report)",
     set_text<&Request::output, &NamedFile::path>, kOutput | kMesh | kNotInLibrary},
    {"-o,--output", "FILE", kSplit,
     "The mesh to write, numbered part by part (default: write only the parts)",
     set_text<&Request::output, &NamedFile::path>, kOutput | kMesh | kNotInLibrary},
    {"-o,--output", "FILE", kConvert | kGenerate, "The mesh to write",
     set_text<&Request::output, &NamedFile::path>, kRequired | kOutput | kMesh},

    // The options that only verify, stats, apply, compare, split or generate takes.
    {"before", "FILE", kVerify, "The original", set_text<&Request::input, &NamedFile::path>,
     kRequired | kInput | kMesh},
    {"after", "FILE", kVerify, "The renumbered or converted file",
     set_text<&Request::after, &NamedFile::path>, kRequired | kInput},
    {"--node-key", "FILE", kVerify | kApply, "The node key that renumber wrote",
     set_text<&Request::node_key_path>, kInput},
    {"--element-key", "FILE", kVerify | kApply, "The element key that renumber wrote",
     set_text<&Request::element_key_path>, kInput},
    {"--format", "NAME", kVerify, "The format of the first file (default: by content, then extension)",
     set_format<&Request::input, &NamedFile::format>},
    {"--output-format", "NAME", kVerify, "The format of the second file (default: likewise)",
     set_format<&Request::after, &NamedFile::format>},
    {"--fill", nullptr, kStats, "Count the entries of the Cholesky factor too, and the operations to find it",
     set_switch<&Request::fill>, kNotInLibrary},
    {"--fill", nullptr, kCompare, "Show the entries of the Cholesky factor, which auto then minimizes",
     set_switch<&Request::fill>, kNotInLibrary},
    {"--inverse", nullptr, kApply, "Go from the new numbers back to the old", set_switch<&Request::inverse>,
     kNotInLibrary},
    {"--node-column", "COLUMN", kApply,
     "A table's column of node ids, by name or number from 1 (may be repeated)",
     set_text<&Request::table, &table::Description::node_columns>, kRepeatable},
    {"--element-column", "COLUMN", kApply, "The same for element ids",
     set_text<&Request::table, &table::Description::element_columns>, kRepeatable},
    {"--header-lines", "N", kApply,
     "The lines before a table's first row (default: those with words for numbers)",
     [](Request& request, GivenValue given) { request.table.header_lines = given.count(); }},
    {"--first-id", "0|1", kApply,
     "The first new id in a table's columns (default: 0 if the key has a 0, else 1)",
     [](Request& request, GivenValue given) { request.first_id = given.count(0, 1); }},
    {"--format", "NAME", kApply, "The input's format, or table (default: by content, then extension)",
     [](Request& request, GivenValue given) {
       request.input.format =
           same_letters(given.text(), table::kFormat.name) ? &table::kFormat : given.format();
     }},
    {"--methods", "A,B", kCompare, "Which of those that `refront methods` lists (default: all)", add_methods,
     kRepeatable},
    {"--parts", "K", kSplit, "How many parts, up to a million",
     [](Request& request, GivenValue given) {
       request.split.goal.parts = low_word(given.count(1, kMaxParts));
     },
     kRequired},
    {"--imbalance", "SHARE", kSplit, "How far a part may be from the mean, as in 3% (default) or 0.03",
     [](Request& request, GivenValue given) { request.split.goal.imbalance = given.share(); }},
    {"--method", "NAME", kSplit, "multilevel (default), or kaveh, which holds the mesh in memory",
     set_choice<kSplitMethods, &Request::split, &SplitOptions::method>},
    {"--element-weights", "FILE", kSplit,
     "The work in single elements, as lines of \"id weight\" (default: the file's, or 1)",
     set_text<&Request::split, &SplitOptions::weights_path>, kInput},
    {"--epart", "FILE", kSplit,
     "Write each element's part from 0, in the input's order (default without -o: IN.epart.K)",
     set_text<&Request::split, &SplitOptions::epart_path>, kOutput},
    {"--npart", "FILE", kSplit, "The same for each node (default without -o: IN.npart.K)",
     set_text<&Request::split, &SplitOptions::npart_path>, kOutput},
    {"--part-file", "FILE", kSplit,
     "Write each element's part from 1, in the new order (default with -o: OUT.parts)",
     set_text<&Request::split, &SplitOptions::part_path>, kOutput},
    {"--cells", "N|NxM|NxMxK", kGenerate,
     "Squares or cubes on each axis; each makes 2 triangles or 6 tetrahedra", set_text<&Request::cells>},
    {"--elements", "N", kGenerate, "Instead of --cells: the square or cube with about this many elements",
     [](Request& request, GivenValue given) { request.element_count = given.count(1, kMaxCount); }},
    {"--shuffle", "[SEED]", kGenerate, "Number the nodes and elements at random (default seed: 1)",
     [](Request& request, GivenValue given) {
       request.shuffle_seed = given.text().empty() ? 1 : given.count();
     }},

    // The order.
    {"--method", "NAME", kRenumber,
     "One that `refront methods` lists, or none for the input's order (default: auto)",
     [](Request& request, GivenValue given) { request.method = given.method(); }},
    {"--minimize", "FIGURE", kRenumber,
     "rms, front, profile, bandwidth or fill (default: rms; for a matrix, profile)",
     set_choice<kObjectives, &Request::objective>},
    {"--effort", "LEVEL", kRenumber, "How hard auto searches: fast, normal (default) or best",
     set_choice<kEfforts, &Request::options, &OrderOptions::effort>},
    {"--dof", "N", kMeasuring | kApply, "The unknowns at each node (default: 1)",
     [](Request& request, GivenValue given) { request.weights.dof = low_word(given.count(0, kMaxWeight)); }},
    {"--weights", "FILE", kMeasuring | kApply, "The unknowns at single nodes, as lines of \"id count\"",
     set_text<&Request::weights, &WeightRequest::path>, kInput},
    {"--couplings", "RULE", kMeasuring | kSplit,
     "Whether equations and periodic pairs count: use (default) or ignore",
     set_choice<kCouplingRules, &Request::couplings>},
    {"--iterations", "N", kRenumber,
     "auda: the most level structures for a component (default: while they deepen)",
     [](Request& request, GivenValue given) {
       request.options.iterations = low_word(given.count(1, kMaxCount));
     },
     kSelectsAuda, iterates},
    {"--start", "ELEMENT", kRenumber, "auda: the id of the element to start from",
     [](Request& request, GivenValue given) { request.start = ElementId{given.count()}; }, kSelectsAuda,
     iterates},
    {"--start-finder", "A-G", kRenumber, "Kaveh's way to a starting node, a to g, for methods such as rcm",
     set_choice<kStartFinders, &Request::options, &OrderOptions::start_finder>, kNoTraits, finds_start},
    {"--seed", "N", kRenumber, "random: which shuffle (default: 1)",
     [](Request& request, GivenValue given) { request.options.seed = given.count(); }, kNoTraits, takes_seed},
    {"--reverse", nullptr, kRenumber, "Reverse the order", set_switch<&Request::reverse>},
    {"--masking", "KIND", kRenumber, "auda: what a pass may skip: none, element, level or block (default)",
     set_choice<kMaskings, &Request::options, &OrderOptions::masking>, kSelectsAuda, iterates},

    // The numbering.
    {"--nodes", "RULE", kRenumber,
     "Number nodes by last-use or first-use, or keep their ids (default: as suits)",
     set_choice<kNodeNumberings, &Request::nodes>},
    {"--elements", "RULE", kRenumber | kApply,
     "In a deck: renumber the elements (default), or keep their labels as they move",
     set_choice<kElementNumberings, &Request::keeps_element_ids>},
    {"--constraints", "PLACE", kRenumber,
     "Rows without a diagonal go anywhere (default), or after the rows they constrain",
     set_choice<kConstraintPlaces, &Request::constraints>},
    {"--first", "FILE", kRenumber, "The ids of nodes that must be numbered first",
     set_text<&Request::first_nodes_path>, kInput},
    {"--last", "FILE", kRenumber, "The ids of nodes that must be numbered last",
     set_text<&Request::last_nodes_path>, kInput},

    // Side files to write.
    {"--node-key", "FILE", kRenumber | kSplit, "Write the old id of each node, one a line, in the new order",
     set_text<&Request::node_key_path>, kOutput},
    {"--element-key", "FILE", kRenumber | kSplit,
     "Write the old id of each element, one a line, in the new order", set_text<&Request::element_key_path>,
     kOutput},
    {"--levels", "FILE", kRenumber,
     "Write the levels of auda or auda-king as superelements, with their destinations",
     set_text<&Request::levels_path>, kOutput | kSelectsAuda, gives_levels},
    {"--tree", "FILE", kRenumber,
     "Write the separators of --minimize fill, each with its parent, nodes and elements",
     set_text<&Request::tree_path>, kOutput},
    {"--prefront", "FILE", kRenumber, "Write the elements in order, each node negated at its last appearance",
     set_text<&Request::prefront_path>, kOutput},
    {"--slots", nullptr, kRenumber,
     "Add each node's slot in the front and each element's destination to --prefront",
     set_switch<&Request::prefront_slots>},
    {"--report", "FILE.html", kRenumber | kSplit,
     "Write one self-contained page with the figures and pictures of the change",
     set_text<&Request::report_path>, kOutput},

    // The formats.
    {"--format", "NAME", kReading, "The input's format (default: by content, then extension)",
     set_format<&Request::input, &NamedFile::format>},
    {"--output-format", "NAME", kRewriting | kGenerate, "The output's format (default: by extension)",
     set_format<&Request::output, &NamedFile::format>},
    {"--matrix", "VIEW", kMeasuring | kVerify | kApply,
     "symmetric (default), or rows: each row is an element, and its columns are nodes",
     set_choice<kMatrixViews, &Request::input, &NamedFile::matrix>},
    {"--blocks", "LAYOUT", kRewriting,
     "Gmsh 4: a block for each run in the order (default), or for each entity",
     [](Request& request, GivenValue given) {
       request.input.blocks = request.output.blocks = given.choice(kBlockLayouts);
     }},
    {"--pass-through", "KEYWORD", kReading | kVerify | kApply,
     "Leave a refused .inp keyword or 2DM card as it is (may be repeated)",
     [](Request& request, GivenValue given) {
       for (NamedFile* file : {&request.input, &request.output, &request.after})
         file->pass_through = given.text();
     },
     kRepeatable},

    // How a job runs, and what the command prints.
    {"--memory", "SIZE", kEveryCommand,
     "Cap on the peak resident size of the process, as in 8M (default: 256M)",
     [](Request& request, GivenValue given) { request.memory = given.bytes(); }},
    {"--scratch", "DIR", kEveryCommand,
     "Where scratch goes (default: beside the output, else TMPDIR or /var/tmp)",
     set_text<&Request::scratch_directory>, kFolder},
    {"--threads", "N", kEveryCommand,
     "The most threads to use; the output is the same (default: 2, or 1 on one processor)",
     [](Request& request, GivenValue given) { request.threads = given.count(1); }},
    {"--json", nullptr, kEveryCommand, "Print one JSON object in place of the table", nullptr, kNotInLibrary},
    {"-q,--quiet", nullptr, kEveryCommand, "Print no table, warnings or progress",
     set_switch<&Request::quiet>, kNotInLibrary},
    {"-v,--verbose", nullptr, kEveryCommand, "Log each stage", set_switch<&Request::verbose>, kNotInLibrary},
};

}  // namespace

std::span<const Option> all_options() { return kTable; }

}  // namespace rf
