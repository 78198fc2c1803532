#include "host/files/staged_files.h"

#include <gmock/gmock.h>
#include <zlib.h>
#include <zstd.h>

#include <random>

#include "host/directory.h"
#include "support/rig.h"

namespace rf::test {
namespace {

using namespace std::string_literals;
using testing::HasSubstr;

std::string numbers(std::size_t bytes) {
  std::mt19937 random(1);
  std::string text;
  while (text.size() < bytes) (text += std::to_string(random() % 1000)) += '\n';
  return text.substr(0, bytes);
}

// As `zstd` writes from a pipe: with a checksum, and the whole window since the size is unknown.
std::string zstd_of(const std::string& text, int window_log = 10) {
  ZSTD_CCtx* stream = ZSTD_createCCtx();
  ZSTD_CCtx_setParameter(stream, ZSTD_c_windowLog, window_log);
  ZSTD_CCtx_setParameter(stream, ZSTD_c_checksumFlag, 1);
  std::string packed(ZSTD_compressBound(text.size()) + 64, '\0');
  ZSTD_inBuffer in{text.data(), text.size(), 0};
  ZSTD_outBuffer out{packed.data(), packed.size(), 0};
  ZSTD_compressStream2(stream, &out, &in, ZSTD_e_continue);
  EXPECT_EQ(ZSTD_compressStream2(stream, &out, &in, ZSTD_e_end), 0);
  ZSTD_freeCCtx(stream);
  return packed.substr(0, out.pos);
}

std::string gzip_of(const std::string& text) {
  const Directory directory;
  gzFile file = gzopen((directory / "a.gz").c_str(), "wb");
  gzfwrite(text.data(), 1, text.size(), file);
  EXPECT_EQ(gzclose(file), Z_OK);
  return directory.read("a.gz");
}

std::string gunzipped(const std::string& path, std::size_t most_bytes) {
  gzFile file = gzopen(path.c_str(), "rb");
  std::string text(most_bytes, ' ');
  text.resize(gzfread(text.data(), 1, text.size(), file));
  EXPECT_EQ(gzdirect(file), 0);
  EXPECT_EQ(gzclose(file), Z_OK);
  return text;
}

struct Job {
  explicit Job(std::size_t arena_bytes = std::size_t{1} << 20) : rig(arena_bytes) {}

  // Reads in pieces that straddle words.
  std::string load(const std::string& name) {
    FileHandle file = FileHandle::none;
    std::string text;
    std::string piece(1001, ' ');
    if (!files.open(directory / name, file).ok()) return text;
    for (std::size_t count = 0; files.read(file, piece, count).ok() && count != 0;)
      text.append(piece, 0, count);
    (void)files.close(file);
    return text;
  }
  std::string decode(const std::string& bytes) {
    directory.write("input", bytes);
    return load("input");
  }
  void save(const std::string& name, std::string_view text) {
    FileHandle file = FileHandle::none;
    ASSERT_TRUE(files.create(directory / name, file).ok());
    for (std::size_t at = 0; at < text.size(); at += 1001) (void)files.write(file, text.substr(at, 1001));
    (void)files.close(file);
  }

  Directory directory;
  Rig rig;
  DiskFiles disk{rig.workspace};
  StagedFiles files{rig.workspace, disk};
};

std::string refusal_of(const std::string& bytes) {
  Job job;
  job.decode(bytes);
  EXPECT_EQ(job.rig.workspace.status().code(), Code::bad_input);
  return job.rig.message();
}

TEST(StagedFiles, JoinsMembersAndGivesThemAgain) {
  const std::string text = numbers(300001);
  const std::string skippable = "\x50\x2A\x4D\x18\x02\0\0\0hi"s;
  for (const std::string& packed : {gzip_of("a") + gzip_of("") + gzip_of(text) + "\0\0\0"s,
                                    skippable + zstd_of("a") + zstd_of("") + zstd_of(text, 18)}) {
    Job job;
    EXPECT_TRUE(job.decode(packed) == "a" + text) << job.rig.message();
    EXPECT_TRUE(job.load("input") == "a" + text);
  }
}

TEST(StagedFiles, DecodesEachOfManyInputsOnceAndHoldsNoArena) {
  Job job(std::size_t{64} << 10);
  const std::size_t free = job.rig.workspace.available();
  std::mt19937 random(2);
  const std::string text = numbers(40000);
  std::vector<std::string> texts;
  while (texts.size() < 300) {
    const std::string name = std::to_string(texts.size());
    std::string wide = "\xFF\xFE";
    texts.push_back(name + '\n' + text.substr(0, random() % 10 == 0 ? random() % 40000 : random() % 9));
    for (const char letter : texts.back()) (wide += letter) += '\0';
    job.directory.write(name, wide);
    ASSERT_TRUE(job.load(name) == texts.back()) << name << job.rig.message();
    std::filesystem::remove(job.directory / name);
  }
  EXPECT_EQ(job.rig.workspace.available(), free);
  for (std::size_t at = 0; at < texts.size(); ++at)
    ASSERT_TRUE(job.load(std::to_string(at)) == texts[at]) << at << job.rig.message();
}

TEST(StagedFiles, RefusesDamagedData) {
  for (std::string packed : {gzip_of(numbers(60)), zstd_of(numbers(60))}) {
    for (std::size_t size = 4; size < packed.size(); ++size)
      EXPECT_THAT(refusal_of(packed.substr(0, size)), HasSubstr("cut off")) << size;
    EXPECT_THAT(refusal_of(packed + "and more"), HasSubstr("damaged"));
    packed[packed.size() - 2] ^= 1;
    EXPECT_THAT(refusal_of(packed), HasSubstr("damaged"));
  }
}

TEST(StagedFiles, ALargeWindowNamesAnArenaThatWorks) {
  const std::string packed = zstd_of("text", 23);
  Job small;
  small.decode(packed);
  ASSERT_EQ(small.rig.workspace.status().code(), Code::over_budget);
  EXPECT_EQ(Job(static_cast<std::size_t>(small.rig.workspace.needed_arena())).decode(packed), "text");
}

TEST(StagedFiles, WritesWhatOtherDecodersRead) {
  for (const std::string& text : {numbers(0), numbers(700003)}) {
    Job job;
    job.save("a.GZ", text);
    job.save("b.zst", text);
    EXPECT_TRUE(job.directory.names().empty());
    ASSERT_TRUE(job.files.commit().ok()) << job.rig.message();
    EXPECT_TRUE(gunzipped(job.directory / "a.GZ", text.size() + 1) == text);
    const std::string packed = job.directory.read("b.zst");
    std::string plain(text.size(), ' ');
    EXPECT_EQ(ZSTD_decompress(plain.data(), plain.size(), packed.data(), packed.size()), text.size());
    EXPECT_TRUE(plain == text);
  }
}

TEST(StagedFiles, TranscodesUtf16) {
  std::u16string wide;
  std::string narrow;
  for (int line = 0; line < 3000; ++line) {
    wide += u"1 \u00E9\u20AC\U0001F600\n";
    narrow += "1 \xC3\xA9\xE2\x82\xAC\xF0\x9F\x98\x80\n";
  }
  for (const std::u16string& text : {wide, u'\uFEFF' + wide}) {
    for (const int first : {0, 8}) {
      std::string bytes;
      for (const char16_t unit : text)
        (bytes += static_cast<char>(unit >> first)) += static_cast<char>(unit >> (8 - first));
      EXPECT_TRUE(Job().decode(bytes) == narrow);
      EXPECT_TRUE(Job().decode(zstd_of(bytes)) == narrow);
    }
  }
  EXPECT_THAT(refusal_of("1\0\n\0x"s), HasSubstr("input:2: the file begins as UTF-16 text, but ends"));
  EXPECT_THAT(refusal_of("1\0\n\0\0\xD8x\0"s), HasSubstr("something else"));
}

}  // namespace
}  // namespace rf::test
