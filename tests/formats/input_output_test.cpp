#include <gmock/gmock.h>

#include "base/hash.h"
#include "formats/engine/file_sink.h"
#include "formats/text/text.h"
#include "support/rig.h"

namespace rf::test {
namespace {

using testing::HasSubstr;

std::vector<std::string> random_words(Word count, Word longest) {
  Random random(count);
  std::vector<std::string> words(count);
  for (std::string& word : words) {
    word.resize(1 + random.below(random.below(30) == 0 ? longest : 12));
    for (char& letter : word) letter = static_cast<char>('a' + random.below(26));
  }
  return words;
}

TEST(Input, GivesTheSameLinesAndTokensHoweverTheFileWasSaved) {
  const std::vector<std::string> words = random_words(800, 1500);
  for (const std::string ending : {"\n", "\r\n"}) {
    for (const bool tidy : {true, false}) {
      Rig rig(Workspace::kLeastArena);
      std::string& text = rig.files.content["in"] = tidy ? "" : "\xEF\xBB\xBF";
      for (const std::string& word : words) text += word + ending;
      if (!tidy) text.resize(text.size() - ending.size());
      Input lines(rig.workspace, rig.files, "in");
      Input tokens(rig.workspace, rig.files, "in");
      Line line;
      std::string_view gap;
      std::string_view token;
      for (std::size_t at = 0; at < words.size(); ++at) {
        ASSERT_TRUE(lines.next_line(line) && tokens.next_token(gap, token)) << rig.message();
        ASSERT_EQ(std::tuple(line.text, line.ending, lines.place().line),
                  std::tuple(words[at], ending, at + 1));
        ASSERT_EQ(std::tuple(token, gap, tokens.place().line),
                  std::tuple(words[at], at == 0 ? "" : ending, at + 1));
      }
      EXPECT_EQ(line.complete, tidy);
      EXPECT_FALSE(lines.next_line(line) || tokens.next_token(gap, token));
    }
  }
}

TEST(Input, NamesTheByteOnceBinaryDataIsTaken) {
  Rig rig;
  rig.files.content["in"] = "head\n12345678";
  Input input(rig.workspace, rig.files, "in");
  Line line;
  ASSERT_TRUE(input.next_line(line));
  EXPECT_EQ(input.take(5), "12345");
  EXPECT_EQ(input.take(5), "678");
  (void)rig.workspace.reject("cut short");
  EXPECT_EQ(rig.message(), "in: byte 10: cut short");
}

TEST(Input, RefusesUtf16AndLoneCarriageReturns) {
  for (const auto& [text, cause] : {std::pair("\xFF\xFE$", "UTF-16"), std::pair("1\r2\r3\r", "lone CR")}) {
    Rig rig;
    rig.files.content["in"] = text;
    const Input input(rig.workspace, rig.files, "in");
    EXPECT_THAT(rig.message(), HasSubstr(cause));
  }
}

TEST(Fields, ReadsNumbersToTheirLimits) {
  Rig rig;
  Fields fields(rig.workspace, " 18446744073709551615\t+7 -9223372036854775808 1.5D3 2.5-2 1e-999 ");
  EXPECT_EQ(fields.unsigned_number("a"), ~std::uint64_t{0});
  EXPECT_EQ(fields.unsigned_number("b"), 7U);
  EXPECT_EQ(fields.signed_number("c"), std::numeric_limits<std::int64_t>::min());
  for (const double value : {1500.0, 0.025, 0.0}) EXPECT_EQ(fields.real_number("d"), value);
  EXPECT_TRUE(fields.done());
  EXPECT_EQ(rig.message(), "");
}

TEST(Fields, ReadsBackWhatIsPrintedAtEveryLengthAndPlace) {
  Rig rig;
  Random random(1);
  std::vector<std::uint64_t> numbers;
  for (std::uint64_t power = 1; power < 1'000'000'000'000; power *= 10) {
    numbers.insert(numbers.end(), {power - 1, power, power + 1});
    for (int draw = 0; draw < 300; ++draw) numbers.push_back(random.next() % (10 * power));
  }
  std::string expected;
  const Status written = write_file(rig.workspace, rig.files, "numbers", [&](Output& output) {
    for (const std::uint64_t number : numbers) {
      output.write_number(number);
      expected += std::to_string(number);
    }
  });
  ASSERT_TRUE(written.ok());
  EXPECT_TRUE(rig.files.content["numbers"] == expected);

  for (const std::uint64_t number : numbers) {
    const std::string spelled = std::string(random.below(4) / 3, '0') + std::to_string(number);
    const std::string line = std::string(random.below(9), ' ') + spelled + std::string(random.below(3), '\t');
    // The digits beyond the line must not count.
    const std::string padded = "12345678" + line + "12345678";
    Fields fields(rig.workspace, std::string_view(padded).substr(8, line.size()));
    ASSERT_EQ(fields.unsigned_number("an id"), number) << line;
    ASSERT_EQ(fields.last(), spelled);
    ASSERT_TRUE(fields.done());
  }
}

TEST(Fields, ReadsSeveralNumbersAsItReadsEach) {
  for (const std::string_view line :
       {"0 1 22 333", "0 1234567 12345678 123456789", "0  1\t+2 3 ", "0 1 2 3 4", "0 11111 2222x 3",
        "0 111111 222222", "0 111111 222222 "}) {
    Rig by_one;
    Rig at_once;
    Fields expected(by_one.workspace, line);
    Fields fields(at_once.workspace, line);
    EXPECT_EQ(fields.unsigned_number("a tag"), expected.unsigned_number("a tag"));
    std::size_t count = 0;
    fields.unsigned_numbers(3, "an id", [&](std::size_t at, std::uint64_t value, std::string_view field) {
      EXPECT_EQ(at, count++);
      EXPECT_EQ(value, expected.unsigned_number("an id")) << line;
      EXPECT_EQ(field, expected.last()) << line;
    });
    EXPECT_EQ(count, 3U);
    EXPECT_EQ(fields.rest(), expected.rest());
    EXPECT_EQ(at_once.message(), by_one.message());
  }
}

TEST(Fields, TakesNoOtherByteForADigit) {
  for (int byte = 0; byte < 256; ++byte) {
    const auto letter = static_cast<char>(byte);
    if (is_digit(letter) || is_blank(letter)) continue;
    Rig rig(Workspace::kLeastArena);
    const std::string line = std::string("123") + letter + "5 678 9";
    EXPECT_EQ(Fields(rig.workspace, line).unsigned_number("an id"), 0U) << byte;
    EXPECT_THAT(rig.message(), HasSubstr("expected an id")) << byte;
  }
}

TEST(Fields, PassesJustTheRealsThatItReads) {
  constexpr std::string_view kLetters = "0123456789012345678901234567890123456789..--+eD  x";
  Random random(1);
  for (int trial = 0; trial < 20'000; ++trial) {
    std::string text(1 + random.below(30), ' ');
    for (char& letter : text) letter = kLetters[random.below(kLetters.size())];
    Context reading({}, nullptr);
    Context passing({}, nullptr);
    Fields read(reading, text);
    Fields passed(passing, text);
    read.real_number("a real");
    passed.pass_real("a real");
    ASSERT_EQ(passing.message(), reading.message()) << text;
    ASSERT_EQ(passed.rest(), read.rest()) << text;
  }
}

TEST(Fields, RejectsWhatIsNotWhollyANumber) {
  for (const char* text : {"18446744073709551616", "-1", "12x", "1.0", "+", ""}) {
    Rig rig;
    EXPECT_EQ(Fields(rig.workspace, text).unsigned_number("an id"), 0U);
    EXPECT_THAT(rig.message(), HasSubstr("expected an id")) << text;
  }
  for (const char* text : {"1e", "1.5D", "--1", "1,5", "."}) {
    double value = 0;
    EXPECT_FALSE(parse_real(text, value)) << text;
  }
}

TEST(Output, SortsEachGroupOfRecordsStablyBetweenItsPlainText) {
  for (const std::size_t arena : {Workspace::kLeastArena, std::size_t{1} << 20}) {
    Rig rig(arena);
    Random random(4);
    std::string expected;
    const Status status = write_file(rig.workspace, rig.files, "out", [&](Output& output) {
      for (const Word count : {3000U, 0U, 5U}) {
        output.write("group");
        output.write_number(count, 3);
        expected += count > 999 ? "group3000" : "group  " + std::to_string(count);
        std::multimap<std::uint64_t, std::string> records;
        for (const std::string& word : random_words(count, 2000)) {
          const std::uint64_t key = mix64(random.below(500));
          output.begin_record(key);
          output.write(word);
          output.write_number(key);
          records.emplace(key, word + std::to_string(key));
        }
        output.end_records();
        for (const auto& [key, text] : records) expected += text;
      }
    });
    ASSERT_TRUE(status.ok()) << rig.message();
    EXPECT_TRUE(rig.files.content["out"] == expected);
  }
}

}  // namespace
}  // namespace rf::test
