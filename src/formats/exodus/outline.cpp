#include "formats/exodus/outline.h"

#include <algorithm>

#include "formats/text/text.h"
#include "formats/text/text_parts.h"

namespace rf::exodus {
namespace {

constexpr std::string_view kPurpose = "the variables of an Exodus file";

// The names are those of the Exodus library's exodusII_int.h, without the number at their end.
constexpr std::string_view kNodeLists = "node_ns ebconn fbconn node_mapi node_mapb node_mape n_comm_nids";
constexpr std::string_view kElementLists = "elem_ss elem_els elem_mapi elem_mapb e_comm_eids";
// Integers that are labels, sides, faces, edges, counts or states.
constexpr std::string_view kOtherIntegers =
    "node_num_map elem_num_map edge_num_map face_num_map node_map elem_map edge_map face_map side_ss edge_es "
    "ornt_es face_fs ornt_fs edgconn facconn ebepecnt fbepecnt assembly_entity blob_entity frame_ids "
    "nem_ftype "
    "n_comm_ids e_comm_ids n_comm_proc e_comm_proc e_comm_sids el_blk_ids_global el_blk_cnt_global "
    "ns_ids_global "
    "ns_node_cnt_global ns_df_cnt_global ss_ids_global ss_side_cnt_global ss_df_cnt_global node_mapi_idx "
    "node_mapb_idx node_mape_idx elem_mapi_idx elem_mapb_idx n_comm_info_idx e_comm_info_idx n_comm_data_idx "
    "e_comm_data_idx int_n_stat bor_n_stat ext_n_stat int_e_stat bor_e_stat n_comm_stat e_comm_stat";
// These have the kind of their blocks or sets before them.
constexpr std::array<std::string_view, 3> kOtherIntegerEndings{"_prop", "_status", "_var_tab"};
// How the names of the variables of reals start.
constexpr std::string_view kRealStarts =
    "coord vals_ dist_fact_ time_whole frame_coordinates attrib eattrb fattrb nattrb nsattrb ssattrb esattrb "
    "fsattrb elsattrb";

struct NumberedName {
  std::string_view stem;
  // 0 if it has none.
  std::uint64_t number = 0;
};

NumberedName split_name(std::string_view name) {
  NumberedName split{name.substr(0, name.find_last_not_of("0123456789") + 1)};
  if (!parse_unsigned(name.substr(split.stem.size()), split.number)) split.number = 0;
  return split;
}

template <class Test>
bool any_listed(std::string_view list, char separator, Test test) {
  while (!list.empty()) {
    if (test(take_until(list, separator))) return true;
  }
  return false;
}

bool is_listed(std::string_view list, std::string_view stem) {
  return any_listed(list, ' ', [&](std::string_view listed) { return listed == stem; });
}

bool is_known_without_ids(std::string_view stem, netcdf::Type type) {
  if (netcdf::is_real(type))
    return any_listed(kRealStarts, ' ', [&](std::string_view start) { return stem.starts_with(start); });
  return type == netcdf::Type::text || is_listed(kOtherIntegers, stem) ||
         std::ranges::any_of(kOtherIntegerEndings, [&](std::string_view end) { return stem.ends_with(end); });
}

}  // namespace

Outline::Outline(Walk& walk, const netcdf::Header& header) : walk_(walk), header_(header) {
  Workspace& workspace = walk.workspace;
  read_counts();
  if (workspace.ok()) list_blocks();
  roles_ = Buffer<Role>(workspace, header.variables().size(), kPurpose);
  for (std::size_t at = 0; at < roles_.size() && workspace.ok(); ++at)
    roles_[at] = classify(header.variables()[at]);
  if (workspace.ok()) check_blocks();
}

void Outline::read_counts() {
  const std::span<const netcdf::Dimension> dimensions = header_.dimensions();
  std::uint64_t block_count = 0;
  for (Word at = 0; at < dimensions.size(); ++at) {
    const std::string_view name = header_.text(dimensions[at].name);
    const std::uint64_t length = dimensions[at].length;
    if ((name == "num_nodes" || name == "num_elem") && length > kMaxCount)
      return refuse(name, " is ", length, "; the limit is ", kMaxCount);
    if (name == "num_dim" && length > 3) return refuse("num_dim is ", length, "; the limit is 3");
    if (name == "num_dim") space_ = low_word(length);
    if (name == "num_nodes") node_count_ = low_word(length);
    if (name == "num_el_blk") block_count = length;
    if (name == "num_processors") is_part_ = length > 1;
    if (name != "num_elem") continue;
    element_count_ = low_word(length);
    element_dimension_ = at;
  }
  // Without coordinates, nothing in the file would bound the count of the nodes.
  const Variable* coordinates = header_.find_variable("coordx");
  if (coordinates == nullptr) coordinates = header_.find_variable("coord");
  if (space_ == 0 || node_count_ == 0 || coordinates == nullptr || coordinates->has_records ||
      coordinates->bytes < node_count_)
    return refuse("this netCDF file holds no Exodus mesh, since it has no nodes with coordinates");
  const Variable* ids = header_.find_variable("eb_prop1");
  if (block_count != 0 && (ids == nullptr || ids->has_records || ids->bytes < block_count))
    return refuse("the blocks have no ids in eb_prop1");
  blocks_ = Buffer<Block>(walk_.workspace, block_count, kPurpose);
}

std::optional<Word> Outline::block_numbered(std::uint64_t number) const {
  return number != 0 && number <= blocks_.size() ? std::optional(low_word(number - 1)) : std::nullopt;
}

void Outline::list_blocks() {
  for (const netcdf::Dimension& dimension : header_.dimensions()) {
    const NumberedName name = split_name(header_.text(dimension.name));
    if (name.stem != "num_el_in_blk") continue;
    const std::optional<Word> block = block_numbered(name.number);
    if (!block || blocks_[*block].count != 0 || dimension.length > element_count_)
      return refuse("the dimension num_el_in_blk", name.number, " does not fit num_el_blk and num_elem");
    blocks_[*block].count = low_word(dimension.length);
  }
  std::uint64_t total = 0;
  for (Block& block : blocks_) {
    block.first = low_word(total);
    total += block.count;
    filled_blocks_ += block.count != 0 ? 1 : 0;
  }
  if (total != element_count_)
    refuse("the blocks hold ", total, " elements, but num_elem is ", element_count_);
}

Role Outline::rows_of(const Variable& variable) {
  Role role;
  for (const Word place : header_.dimensions_of(variable)) {
    const netcdf::Dimension& dimension = header_.dimensions()[place];
    const std::string_view whole = header_.text(dimension.name);
    const NumberedName name = split_name(whole);
    Counts counts = whole == "num_nodes"  ? Counts::nodes
                    : whole == "num_elem" ? Counts::elements
                                          : Counts::other;
    if (name.stem == "num_el_in_blk") counts = Counts::block;
    if (counts == Counts::other) {
      role.row_bytes *= dimension.length;
      continue;
    }
    // The second test catches a name that two dimensions share.
    if (role.rows != Counts::other || (counts == Counts::nodes && dimension.length != node_count_) ||
        (counts == Counts::elements && dimension.length != element_count_)) {
      refuse("the variable ", excerpt(header_.text(variable.name)).view(),
             " goes by nodes or elements twice");
    }
    role = {Holds::no_ids, counts, block_numbered(name.number).value_or(0), netcdf::bytes_of(variable.type)};
  }
  return role;
}

Role Outline::classify(const Variable& variable) {
  const std::string_view whole = header_.text(variable.name);
  const NumberedName name = split_name(whole);
  Role role = rows_of(variable);
  const std::optional<Word> block = block_numbered(name.number);
  const bool lists_faces = name.stem == "facconn" && role.rows == Counts::other;
  if (name.stem == "connect" || lists_faces) role.holds = Holds::connectivity;
  if (whole == kOrderMap) role.holds = Holds::order;
  if (is_listed(kNodeLists, name.stem)) role.holds = Holds::nodes;
  if (is_listed(kElementLists, name.stem)) role.holds = Holds::elements;
  const bool gives_sizes = name.stem == "ebepecnt";
  if (role.holds == Holds::no_ids && !is_known_without_ids(name.stem, variable.type))
    check_unknown(variable, role);
  if (role.holds == Holds::no_ids && !gives_sizes) return role;

  const std::size_t width = netcdf::bytes_of(variable.type);
  const bool is_by_own_block = role.rows == Counts::block && block == role.block &&
                               variable.bytes == role.row_bytes * blocks_[role.block].count;
  bool is_sound = netcdf::is_integer(variable.type) && width >= sizeof(Word) && !variable.has_records;
  if (gives_sizes) {
    is_sound = is_sound && is_by_own_block && role.row_bytes == width;
    if (is_sound) blocks_[role.block].sizes = &variable;
  } else if (role.holds == Holds::connectivity) {
    is_sound = is_sound && block && (is_by_own_block || role.rows == Counts::other) &&
               blocks_[*block].connectivity == nullptr;
    if (is_sound) {
      role.block = *block;
      blocks_[*block].connectivity = &variable;
      blocks_[*block].lists_faces = lists_faces;
    }
  } else if (role.holds == Holds::order) {
    is_sound = is_sound && role.rows == Counts::elements && variable.bytes == width * element_count_;
  } else {
    is_sound = is_sound && role.rows == Counts::other;
  }
  if (!is_sound)
    refuse("the variable ", whole, " does not have the type or the dimensions that Exodus gives it");
  return role;
}

void Outline::check_unknown(const Variable& variable, const Role& role) {
  const std::string_view name = header_.text(variable.name);
  if (walk_.kept.unexplained || any_listed(walk_.pass_through, ',', [&](std::string_view given) {
        return same_letters(trimmed(given), name);
      }))
    return;
  const bool may_have_rows =
      role.rows == Counts::other && std::ranges::any_of(header_.dimensions_of(variable), [&](Word place) {
        const std::uint64_t length = header_.dimensions()[place].length;
        return length > 1 && (length == node_count_ || length == element_count_);
      });
  if (!netcdf::is_integer(variable.type) && !may_have_rows) return;
  refuse("the variable ", excerpt(name).view(), " is unknown, and may ",
         netcdf::is_integer(variable.type) ? "hold ids" : "belong to the nodes or the elements",
         "; if it does not, name it with --pass-through");
}

void Outline::check_blocks() {
  for (std::size_t at = 0; at < blocks_.size(); ++at) {
    Block& block = blocks_[at];
    if (block.count == 0 && block.connectivity == nullptr) continue;
    if (block.connectivity == nullptr)
      return refuse("block ", at + 1, " does not list the nodes of its elements");
    const Role& role = role_of(*block.connectivity);
    if ((role.rows == Counts::other) != (block.sizes != nullptr))
      return refuse("connect", at + 1, " does not have the dimensions that Exodus gives it");
    if (role.row_bytes / netcdf::bytes_of(block.connectivity->type) > kMaxElementNodes)
      return refuse("the elements of block ", at + 1, " have more nodes than the limit of ",
                    kMaxElementNodes);
  }
}

}  // namespace rf::exodus
