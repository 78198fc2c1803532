#include "formats/foreign.h"

#include <algorithm>
#include <array>

#include "formats/engine/paths.h"
#include "formats/exodus/exodus.h"
#include "formats/text/text.h"
#include "formats/text/text_parts.h"

namespace rf {
namespace {

using namespace std::string_view_literals;

// The mesh formats are chiefly those of meshio and Gmsh. Containers of arrays come last.
constexpr auto kForeignFormats = std::to_array<ForeignFormat>({
    {"ANSYS CDB", ".cdb"},
    {"AVS-UCD", ".avs .ucd"},
    {"CalculiX result", "", ".frd"},
    {"CEA triangulation", "", ".mail"},
    {"Celum", ".celum"},
    {"CGNS", ".cgns"},
    {"Diffpack", "", ".diff", "Finite element mesh (GridFE)"},
    {"DOLFIN XML", "", ".xml", "<", "<dolfin"},
    {"FLAC3D", ".f3grid", "", "*", "* GRIDPOINTS"},
    {"Gambit neutral", ".neu", "", "CONTROL INFO", "GAMBIT NEUTRAL FILE"},
    {"Gmsh geometry", "", ".geo"},
    {"Gmsh view", "", ".pos"},
    {"HMF", ".hmf"},
    {"I-deas universal", ".unv", "", "-1", " 2411"},
    {"IGES", ".iges .igs"},
    {"Iridium", ".ir3"},
    {"Kratos", ".mdpa", "", "Begin ", "End Properties"},
    {"LS-DYNA", ".dyn", ".k .key", "*KEYWORD"},
    {"MATLAB", "", ".m .mat"},
    {"MED", ".med .rmed .mmed"},
    {"MFEM", "", "", "MFEM mesh v"},
    {"MOAB", ".h5m"},
    {"Netgen", "", ".vol", "mesh3d", "dimension"},
    {"OFF", "", ".off"},
    {"Open CASCADE", ".brep", "", "DBRep_DrawableShape"},
    {"PERMAS", ".dato", ".post", "", "$ENTER COMPONENT"},
    {"Plot3D", ".p3d"},
    {"PLY", ".ply", "", "ply", "\nelement vertex "},
    {"PLY2", ".ply2"},
    {"Radioss", "", ".rad"},
    {"STEP", ".stp", ".step", "ISO-10303-21;"},
    {"STL", ".stl", "", "solid", "facet normal"},
    {"SU2", ".su2", "", "NDIME="},
    {"SVG", ".svg"},
    {"Tecplot", "", ".tec .plt", "TITLE", "\nZONE"},
    {"Tecplot", "", "", "VARIABLES", "\nZONE"},
    {"UGRID", ".ugrid"},
    {"VRML", ".wrl .vrml", "", "", "#VRML V"},
    {"VTK XML collection", ".pvtu .pvtp .pvd .vtm"},
    {"VTK XML polygonal", ".vtp"},
    {"VTK XML structured", ".vti .vtr .vts"},
    {"VTKHDF", ".vtkhdf"},
    {"Wavefront OBJ", "", ".obj"},
    {"WKT", ".wkt", "", "TIN ((("},
    {"X3D", ".x3d", "", "<", "<X3D"},
    {"XDMF", ".xdmf .xmf", "", "<", "<Xdmf"},
    {"Excel", ".xlsx .xls"},
    {"HDF5", ".h5 .hdf5 .hdf"},
    {"netCDF", ".nc"},
    {"NumPy", ".npy .npz"},
});

struct BinaryKind {
  std::string_view title;
  std::string_view signature;
  std::size_t offset = 0;
};

constexpr auto kContainers = std::to_array<BinaryKind>({
    {"HDF5", "\x89HDF\r\n\x1a\n"},
    {"netCDF", "CDF\x01"},
    {"netCDF", "CDF\x02"},
    {"netCDF", "CDF\x05"},
    {"NumPy", "\x93NUMPY"},
    {"MATLAB", "MATLAB 5.0 MAT-file"},
    {"CGNS", "ADF Database Version", 4},
});

// An archive or a compression.
struct Packing {
  BinaryKind kind;
  std::string_view suffixes;
};

// Those without a signature are known only by name. That includes other spellings of .gz and .zst, under
// which an output would not be compressed.
constexpr auto kPackings = std::to_array<Packing>({
    {{"xz", "\xfd\x37zXZ\0"sv}, ".xz .txz"},
    {{"LZMA", "]\0\0"sv}, ".lzma"},
    {{"bzip2", "1AY&SY", 4}, ".bz2 .bz .bzip2 .tbz .tbz2"},
    {{"LZ4", "\x04\"M\x18"}, ".lz4"},
    {{"lzip", "LZIP\x01"}, ".lz"},
    {{"lzop", "\x89LZO\0"sv}, ".lzo"},
    {{"compress", "\x1f\x9d"}, ""},
    {{"zip", "PK\x03\x04"}, ".zip"},
    {{"7-Zip", "7z\xbc\xaf\x27\x1c"}, ".7z"},
    {{"RAR", "Rar!\x1a\x07"}, ".rar"},
    {{"tar", "ustar\0"sv, 257}, ".tar .tgz .tzst"},
    {{"tar", "ustar  \0"sv, 257}, ""},
    {{"Brotli", ""}, ".br"},
    {{"gzip", ""}, ".gzip"},
    {{"zstd", ""}, ".zstd"},
});

bool lists(std::string_view extensions, std::string_view extension) {
  while (!extensions.empty()) {
    if (same_letters(take_until(extensions, ' '), extension)) return true;
  }
  return false;
}

bool has_signature(std::string_view head, const BinaryKind& kind) {
  return !kind.signature.empty() && head.size() > kind.offset &&
         head.substr(kind.offset).starts_with(kind.signature);
}

// The first line that is neither blank nor a comment in any of these formats.
std::string_view first_statement(std::string_view head) {
  while (!head.empty()) {
    const std::string_view line = trimmed(take_until(head, '\n'));
    if (!line.empty() && "#%$!"sv.find(line.front()) == std::string_view::npos) return line;
  }
  return {};
}

}  // namespace

const ForeignFormat* foreign_format_named(std::string_view path, CommonExtensions common) {
  const std::string_view extension = extension_of(path);
  const auto* found = std::ranges::find_if(kForeignFormats, [&](const ForeignFormat& format) {
    return lists(format.extensions, extension) ||
           (common == CommonExtensions::included && lists(format.common_extensions, extension));
  });
  return found != kForeignFormats.end() ? found : nullptr;
}

const ForeignFormat* foreign_format_of_text(std::string_view head) {
  const std::string_view statement = first_statement(head);
  const auto* found = std::ranges::find_if(kForeignFormats, [&](const ForeignFormat& format) {
    // A number opens files of every kind, so it counts only on a line of its own.
    const bool opens =
        format.opening.starts_with('-') ? statement == format.opening : statement.starts_with(format.opening);
    return (!format.opening.empty() || !format.marker.empty()) && opens &&
           head.find(format.marker) != std::string_view::npos;
  });
  return found != kForeignFormats.end() ? found : nullptr;
}

Status refuse_foreign_input(Context& context, std::string_view path, std::string_view title) {
  return context.fail(Code::bad_input, path, ": this looks like the ", title,
                      " format, which refront does not read; convert it with another program first");
}

Status check_binary_signature(Context& context, std::string_view path, std::string_view head) {
  if (kExodusFormat.recognise(head) == Match::certain) return context.status();
  // Several formats are built on one container, and only the extension tells which.
  const ForeignFormat* named = foreign_format_named(path, CommonExtensions::included);
  for (const BinaryKind& kind : kContainers) {
    if (has_signature(head, kind))
      return refuse_foreign_input(context, path, named != nullptr ? named->title : kind.title);
  }
  for (const Packing& packing : kPackings) {
    if (!has_signature(head, packing.kind)) continue;
    if (named != nullptr) return refuse_foreign_input(context, path, named->title);
    return context.fail(Code::bad_input, path, ": it is packed with ", packing.kind.title,
                        ", and refront unpacks only gzip and zstd; unpack it first, or into a pipe",
                        packing.kind.title == "zip" ? ", or save a spreadsheet as CSV" : "");
  }
  return context.status();
}

Status check_compression_suffix(Context& context, std::string_view path) {
  const std::string_view suffix = extension_of(path);
  const auto* found = std::ranges::find_if(
      kPackings, [&](const Packing& packing) { return lists(packing.suffixes, suffix); });
  // The letter case counts here, since a file of heights may well end in ".z".
  const bool is_compress = suffix == ".Z";
  if (found == kPackings.end() && !is_compress) return context.status();
  return context.fail(
      Code::bad_input, path, ": the name promises ", is_compress ? "compress" : found->kind.title,
      ", but refront packs only files named .gz or .zst; use one of those, or write to a pipe");
}

}  // namespace rf
