// VTK XML files. Expected outputs are worked out from the format, and binary arrays are encoded here.

#include <zlib.h>

#include <sstream>

#include "support/texts.h"

namespace rf::test {
namespace {

using testing::HasSubstr;

std::string reversed_text(const std::string& text) { return with_reversed({{"a", text}}, "a", "b")["b"]; }

std::string replaced(std::string text, const std::string& from, const std::string& to) {
  return text.replace(text.find(from), from.size(), to);
}

Code verdict(const std::string& before, const std::string& after) {
  Rig rig;
  rig.files.content = {{"a", before}, {"b", after}};
  VerifyReport report;
  return verify(rig.workspace, rig.files, {{"a"}, {"b"}, {}, {}}, report).code();
}

std::string base64(const std::string& bytes) {
  std::string text;
  for (std::size_t bit = 0; bit < bytes.size() * 8; bit += 6) {
    const int pair =
        static_cast<unsigned char>(bytes[bit / 8]) << 8 | static_cast<unsigned char>(bytes[bit / 8 + 1]);
    text += "ABCDEFGHIJKLMNOPQRSTUVWXYZabcdefghijklmnopqrstuvwxyz0123456789+/"[pair >> (10 - bit % 8) & 63];
  }
  return text + std::string((4 - text.size() % 4) % 4, '=');
}

enum class Mode : std::uint8_t { ascii, inline_base64, appended_base64, appended_raw };

// Writes files in which every array is of Int16.
struct Encoder {
  [[nodiscard]] std::string bytes_of(std::uint64_t value, int width) const {
    std::string bytes;
    for (; width != 0; --width, value >>= 8) bytes += static_cast<char>(value);
    return big_endian ? std::string(bytes.rbegin(), bytes.rend()) : bytes;
  }
  [[nodiscard]] std::string binary(const std::string& values) const {
    const auto encoded = [&](const std::string& bytes) {
      return mode == Mode::appended_raw ? bytes : base64(bytes);
    };
    const auto field = [&](std::uint64_t value) { return bytes_of(value, header_width); };
    std::string data;
    std::istringstream stream(values);
    for (std::int64_t value = 0; stream >> value;) data += bytes_of(static_cast<std::uint64_t>(value), 2);
    if (!zlib) return encoded(field(data.size()) + data);
    constexpr std::size_t kBlock = 16;
    std::string header =
        field((data.size() + kBlock - 1) / kBlock) + field(kBlock) + field((data.size() - 1) % kBlock + 1);
    std::string blocks;
    for (std::size_t at = 0; at < data.size(); at += kBlock) {
      std::array<Bytef, 100> block{};
      uLongf size = block.size();
      compress2(block.data(), &size, reinterpret_cast<const Bytef*>(&data[at]),
                std::min(kBlock, data.size() - at), 4);
      header += field(size);
      blocks.append(block.begin(), block.begin() + size);
    }
    return encoded(header) + encoded(blocks);
  }
  std::string array(const std::string& name, const std::string& values, int components = 1) {
    const std::string tag = "<DataArray type='Int16' Name='" + name + "' NumberOfComponents='" +
                            std::to_string(components) + "' format=";
    if (mode == Mode::ascii) return tag + "'ascii'> " + values + " </DataArray>\n";
    if (mode == Mode::inline_base64) return tag + "'binary'> " + binary(values) + " </DataArray>\n";
    const std::size_t offset = appended.size();
    appended += binary(values);
    return tag + "'appended' offset='" + std::to_string(offset) + "'/>\n";
  }
  // A triangle, and a polyhedron of which two faces are given.
  std::string file(bool reversed, bool listed_faces = false) {
    const auto pick = [&](const char* before, const char* after) { return reversed ? after : before; };
    appended.clear();
    std::string text = std::string("<VTKFile type='UnstructuredGrid' byte_order='") +
                       (big_endian ? "Big" : "Little") + "Endian' header_type='UInt" +
                       std::to_string(8 * header_width) +
                       (zlib ? "' compressor='vtkZLibDataCompressor" : "") +
                       "'>\n<UnstructuredGrid><!-- <a> --><FieldData>\n";
    text += array("time", "7 8");
    text += "</FieldData><Piece NumberOfPoints='5' NumberOfCells='2'><PointData>\n";
    text += array("load", pick("10 32 -3 9 500", "500 9 -3 32 10"));
    text += "</PointData><CellData>\n";
    text += array("stress", pick("1 2 3 4", "3 4 1 2"), 2);
    text += "</CellData><Points>\n";
    text += array("xyz", pick("0 0 0 1 0 0 0 1 0 0 0 1 2 2 2", "2 2 2 0 0 1 0 1 0 1 0 0 0 0 0"), 3);
    text += "</Points><Cells>\n";
    text += array("connectivity", pick("1 2 4 0 1 2 3", "4 3 2 1 3 2 0"));
    text += array("offsets", pick("3 7", "4 7"));
    text += array("types", pick("5 42", "42 5"));
    if (listed_faces) {
      text += array("face_connectivity", pick("0 1 2 1 2 3", "4 3 2 3 2 1"));
      text += array("face_offsets", "3 6");
      text += array("polyhedron_to_faces", "1 0");
      text += array("polyhedron_offsets", pick("0 2", "2 2"));
    } else {
      text += array("faces", pick("2 3 0 1 2 3 1 2 3", "2 3 4 3 2 3 3 2 1"));
      text += array("faceoffsets", pick("-1 9", "9 -1"));
    }
    text += "</Cells></Piece></UnstructuredGrid>\n";
    if (!appended.empty()) {
      text += std::string("<AppendedData encoding='") + (mode == Mode::appended_raw ? "raw" : "base64") +
              "'>\n _" + appended + "\n</AppendedData>";
    }
    return text + "</VTKFile>";
  }

  Mode mode = Mode::ascii;
  bool zlib = false;
  bool big_endian = false;
  int header_width = 4;
  std::string appended{};
};

TEST(Vtu, RenumbersInEveryEncoding) {
  for (int kind = 0; kind < 64; ++kind) {
    Encoder encoder{static_cast<Mode>(kind % 4), (kind & 4) != 0, (kind & 8) != 0, (kind & 16) != 0 ? 8 : 4};
    const bool listed_faces = kind >= 32;
    EXPECT_EQ(reversed_text(encoder.file(false, listed_faces)), encoder.file(true, listed_faces)) << kind;
  }
}

TEST(Vtu, MovesStringsAndKeepsLayoutAndRanges) {
  const auto dressed = [](bool reversed, const std::string& strings, const std::string& least) {
    return replaced(
        replaced(Encoder().file(reversed), "Name='offsets'", "Name='offsets' RangeMin='" + least + "'"),
        "<CellData>", "<CellData><Array type='String' format='ascii'>\r\n\t" + strings + "\r\n</Array>");
  };
  EXPECT_EQ(reversed_text(dressed(false, "65 66\r\n\t0 67\r\n\t0", "3")),
            dressed(true, "67 0\r\n\t65 66\r\n\t0", "4"));
}

TEST(Vtu, VerifyCatchesChanges) {
  const std::string text = Encoder().file(false);
  for (const auto& [from, to] : Texts{{"10 32", "32 10"},
                                      {"1 2 3 4 <", "3 4 1 2 <"},
                                      {"1 2 4 0", "2 1 4 0"},
                                      {"2 2 2", "2 2 3"},
                                      {"2 3 0 1", "2 3 1 0"},
                                      {"7 8", "7 9"},
                                      {"load", "heat"}}) {
    EXPECT_EQ(verdict(text, replaced(text, from, to)), Code::differs) << from;
  }
  // In binary, 10 and 32 look like blanks.
  Encoder raw{Mode::appended_raw};
  const std::string binary = raw.file(false);
  EXPECT_EQ(verdict(binary, replaced(binary, raw.binary("10 32 -3 9 500"), raw.binary("32 10 -3 9 500"))),
            Code::differs);
  EXPECT_EQ(verdict(binary, replaced(binary, raw.binary("7 8"), raw.binary("7 9"))), Code::differs);
}

TEST(Vtu, RefusesWithTheCause) {
  const auto refusal = [](Encoder encoder, const std::string& from, const std::string& to) {
    return refusal_of({{"a", replaced(encoder.file(false), from, to)}}, "a");
  };
  EXPECT_THAT(refusal({}, "Points='5'", "Points='1000000000000000000'"), HasSubstr("a:4: NumberOfPoints"));
  EXPECT_THAT(refusal({}, "Points='5'", "Points='2000000000'"),
              HasSubstr("a:5: array \"load\" has 5 values"));
  EXPECT_THAT(refusal({}, "</Piece>", "</Piece><Piece>"), HasSubstr("second <Piece>"));
  EXPECT_THAT(refusal({}, "1 2 4 0", "1 2 5 0"), HasSubstr("names point 5"));
  EXPECT_THAT(refusal({}, "3 7", "8 7"), HasSubstr("goes from 8 to 7"));
  EXPECT_THAT(refusal({}, "2 3 0 1", "2 4 0 1"), HasSubstr("does not match its offsets"));
  EXPECT_THAT(refusal({}, "'faces'", "'edges'"), HasSubstr("may hold ids"));
  EXPECT_THAT(refusal({}, "'UnstructuredGrid'", "'PolyData'"), HasSubstr("PolyData"));
  EXPECT_THAT(refusal({Mode::inline_base64, true}, "ZLib", "LZ4"), HasSubstr("LZ4"));
  EXPECT_THAT(refusal({Mode::appended_raw}, "offset='8'", "offset='9'"), HasSubstr("has offset 9"));
  EXPECT_THAT(refusal({Mode::appended_raw, true}, "x^", "xx"), HasSubstr("zlib block 1"));
}

TEST(Vtu, RefusesEveryTruncation) {
  for (const Mode mode : {Mode::ascii, Mode::inline_base64, Mode::appended_raw}) {
    const std::string text = Encoder{mode, true}.file(false);
    for (std::size_t size = 1; size < text.size(); size += 7) {
      EXPECT_THAT(refusal_of({{"a.vtu", text.substr(0, size)}}, "a.vtu"), HasSubstr("a.vtu"));
    }
  }
}

}  // namespace
}  // namespace rf::test
