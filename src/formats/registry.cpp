#include "formats/registry.h"

#include <algorithm>
#include <array>

#include "formats/calculix/results.h"
#include "formats/engine/input.h"
#include "formats/engine/paths.h"
#include "formats/exodus/exodus.h"
#include "formats/foreign.h"
#include "formats/table/table.h"
#include "formats/text/heads.h"
#include "formats/text/text.h"

namespace rf {

// Each is defined in its own folder.
extern const Format kGmshFormat;
extern const Format kGmsh22Format;
extern const Format kGmsh41Format;
extern const Format kVtuFormat;
extern const Format kInpFormat;
extern const Format kTriangleFormat;
extern const Format kMetisMeshFormat;
extern const Format kMetisGraphFormat;
extern const Format kMatrixMarketFormat;
extern const Format kBoeingFormat;
extern const Format kVtkFormat;
extern const Format kNastranFormat;
extern const Format kMeditFormat;
extern const Format kMeshbFormat;
extern const Format kSms2dmFormat;
extern const Format kGr3Format;
extern const Format kSelafinFormat;
extern const Format kRecordFormat;

namespace {

constexpr std::array kFormats{&kGmshFormat,      &kVtuFormat,        &kInpFormat,          &kTriangleFormat,
                              &kMetisMeshFormat, &kMetisGraphFormat, &kMatrixMarketFormat, &kBoeingFormat,
                              &kVtkFormat,       &kNastranFormat,    &kMeditFormat,        &kMeshbFormat,
                              &kSms2dmFormat,    &kGr3Format,        &kSelafinFormat,      &kRecordFormat,
                              &kExodusFormat,    &kGmsh22Format,     &kGmsh41Format};

// No file of these is text, so a text with one of their extensions is judged by its content alone.
constexpr std::array kBinaryFormats{&kExodusFormat, &kSelafinFormat, &kMeshbFormat};

bool has_extension(const Format& format, std::string_view path) {
  const std::string_view extension = extension_of(path);
  return !extension.empty() && std::ranges::any_of(format.extensions, [&](std::string_view own) {
    return same_letters(own, extension);
  });
}

FixedText<255> format_names() {
  FixedText<255> names;
  for (const Format* format : kFormats) names.append(names.view().empty() ? "" : ", ", format->name);
  return names;
}

// A signature outranks an extension, which outranks mere likeness: a broken file is then explained by the
// reader of the format it claims to be.
class Scores {
 public:
  static constexpr int kLikeness = 1;
  static constexpr int kExtension = 2;
  static constexpr int kSignature = 4;

  Scores(std::string_view path, bool is_text) : path_(path), is_text_(is_text) {}

  // Each format keeps the best score that any head has given it.
  void judge(std::string_view head) {
    for (std::size_t at = 0; at < kFormats.size(); ++at) {
      if (is_text_ && std::ranges::count(kBinaryFormats, kFormats[at]) != 0) continue;
      const Match match = kFormats[at]->recognise(head);
      const int score = (match == Match::certain ? kSignature : 0) +
                        (has_extension(*kFormats[at], path_) ? kExtension : 0) +
                        (match == Match::possible ? kLikeness : 0);
      scores_[at] = std::max(scores_[at], score);
    }
  }
  [[nodiscard]] int best() const { return std::ranges::max(scores_); }
  // Null if no format stands out.
  [[nodiscard]] const Format* winner() const {
    if (best() <= kLikeness && std::ranges::count(scores_, best()) > 1) return nullptr;
    return kFormats[static_cast<std::size_t>(std::ranges::max_element(scores_) - scores_.begin())];
  }

 private:
  std::string_view path_;
  bool is_text_;
  std::array<int, kFormats.size()> scores_{};
};

bool shares_extension(const NamedFile& input, const NamedFile& output) {
  return input.format != nullptr && same_letters(extension_of(input.path), extension_of(output.path));
}

// The version of Gmsh's format that one of Gmsh's own extensions asks for, or null.
const Format* gmsh_version_named(std::string_view path) {
  const std::string_view extension = extension_of(path);
  if (same_letters(extension, ".msh2") || same_letters(extension, ".msh22")) return &kGmsh22Format;
  return same_letters(extension, ".msh4") || same_letters(extension, ".msh41") ? &kGmsh41Format : nullptr;
}

// Fails if the output's extension is that of a format which refront lacks, unless the input has it too.
Status check_output_name(Workspace& workspace, const NamedFile& output, const NamedFile& input,
                         CommonExtensions common) {
  const ForeignFormat* foreign = foreign_format_named(output.path, common);
  const bool is_true_xml = input.format == &kVtuFormat && same_letters(extension_of(output.path), ".xml");
  const bool is_own = input.format != nullptr && has_extension(*input.format, output.path);
  if (foreign == nullptr || shares_extension(input, output) || is_true_xml || is_own)
    return workspace.status();
  return workspace.fail(Code::bad_input, output.path, ": the extension names the ", foreign->title,
                        " format, which refront does not write; choose another name",
                        input.format == &table::kFormat ? "" : ", or keep it and give --output-format");
}

Status check_signature(Workspace& workspace, Files& files, std::string_view path) {
  Input file(workspace, files, path);
  return check_binary_signature(workspace, path, file.peek(kBinarySignatureBytes));
}

// The foreign format that outranks `guess`, if any. `by_text` is the one whose signature the file has.
const ForeignFormat* foreign_rival(const Guess& guess, std::string_view path, const ForeignFormat* by_text) {
  if (guess.by_extension && guess.by_content != Match::no) return nullptr;
  if (by_text != nullptr) return by_text;
  // A name alone outranks nothing, since a file of a known format may have been given any.
  return guess.format == nullptr ? foreign_format_named(path, CommonExtensions::included) : nullptr;
}

// Fills in a null format from the extension. That of `input`, which may be null, serves when the extension is
// the input's own, one of its format's, or nobody's.
Status detect_output(Workspace& workspace, NamedFile& output, const NamedFile& input) {
  if (output.format == &table::kFormat)
    return check_output_name(workspace, output, input, CommonExtensions::ignored);
  if (output.format == nullptr && !shares_extension(input, output))
    output.format = gmsh_version_named(output.path);
  if (output.format != nullptr) return workspace.status();
  RF_TRY(check_output_name(workspace, output, input, CommonExtensions::included));
  // Where two formats share an extension, it goes to the one that lists it first.
  const auto* found = std::ranges::find_if(kFormats, [&](const Format* format) {
    return same_letters(format->extensions[0], extension_of(output.path));
  });
  if (found == kFormats.end()) {
    found = std::ranges::find_if(kFormats,
                                 [&](const Format* format) { return has_extension(*format, output.path); });
  }
  const bool keeps_format = shares_extension(input, output) ||
                            (input.format != nullptr && has_extension(*input.format, output.path));
  output.format = keeps_format || found == kFormats.end() ? input.format : *found;
  if (output.format != nullptr) return workspace.status();
  return workspace.fail(Code::bad_input, output.path,
                        ": the extension names no format; give one with --output-format (",
                        format_names().view(), ")");
}

}  // namespace

std::span<const Format* const> all_formats() { return kFormats; }

const Format* find_format(std::string_view name) {
  const auto* found =
      std::ranges::find_if(kFormats, [&](const Format* format) { return same_letters(format->name, name); });
  return found != kFormats.end() ? *found : nullptr;
}

Guess guess_format(Workspace& workspace, Input& file) {
  const std::string_view path = file.place().file;
  std::string_view head = file.peek(Heads::kWindowBytes);
  Scores scores(path, false);
  scores.judge(head);
  if (scores.best() < Scores::kSignature && head.find('\0') == std::string_view::npos) {
    // The first bytes may end within a line, and so suggest a false likeness.
    scores = Scores(path, true);
    scores.judge("");
    for (Heads heads(workspace, file); scores.best() <= Scores::kExtension && heads.next(head);)
      scores.judge(head);
  }
  const int best = scores.best();
  const Match likeness = (best & Scores::kLikeness) != 0 ? Match::possible : Match::no;
  return {scores.winner(), (best & Scores::kExtension) != 0,
          best >= Scores::kSignature ? Match::certain : likeness};
}

Status detect_input(Workspace& workspace, Files& files, NamedFile& input) {
  if (input.format != nullptr && input.format->version_of != nullptr) input.format = input.format->version_of;
  RF_TRY(check_signature(workspace, files, input.path));
  if (input.format != nullptr) return workspace.status();
  Input file(workspace, files, input.path);
  if (file.at_end()) return workspace.reject("the file is empty");
  const Place start = file.place();
  const ForeignFormat* by_text = foreign_format_of_text(file.peek(Heads::kWindowBytes));
  const Guess guess = guess_format(workspace, file);
  if (const ForeignFormat* foreign = foreign_rival(guess, input.path, by_text))
    return refuse_foreign_input(workspace, input.path, foreign->title);
  input.format = guess.format;
  if (input.format != nullptr) return workspace.status();
  workspace.set_place(&start);
  return workspace.reject("cannot tell what format this is; name it with --format (", format_names().view(),
                          ")");
}

Status settle_formats(Workspace& workspace, Files& files, NamedFile& input, NamedFile& output,
                      Tables tables) {
  if (tables == Tables::taken) {
    RF_TRY(calculix::detect_results(workspace, files, input));
    RF_TRY(table::detect(workspace, files, input, output));
  }
  if (!input.path.empty()) RF_TRY(detect_input(workspace, files, input));
  if (output.path.empty()) return workspace.status();
  RF_TRY(detect_output(workspace, output, input));
  // An output that names the version which the input has already is no conversion.
  if (input.format != nullptr && output.format->version_of == input.format) {
    Input file(workspace, files, input.path);
    if (output.format->has_version(file)) output.format = input.format;
  }
  return workspace.status();
}

}  // namespace rf
