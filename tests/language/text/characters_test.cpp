// Tests the first stage: characters with their positions, and the reports that point to them.
#include "host/language/text/characters.hpp"
#include "tests/common/helpers.hpp"

namespace bifscan::test {
namespace {

using language::text::Characters;
using language::text::Reporter;
using language::text::Source;

TEST(Characters, AreReadInPlainFormAndKeepTheirPositions) {
  Characters in(Source{"m", "𝑥\u200b − 1\n\t×"});
  EXPECT_EQ(in.take(3), "x -");
  EXPECT_EQ(in.typed_since(0), "𝑥 −");
  EXPECT_EQ(in.where().column, 5); // The invisible character has a column too.
  EXPECT_EQ(in.rest_of_line(), U" 1");
  EXPECT_TRUE(in.accept(U" 1\n"));
  EXPECT_EQ(in.peek_past_spaces(), U'*');
  EXPECT_EQ(in.where().line, 2);
  EXPECT_EQ(in.take(100), " *");
  EXPECT_EQ(in.peek(), U'\0');
}

TEST(Reporter, GivesWarningsOnceAndInTheOrderOfTheText) {
  const Source source{"m", "a\nb"};
  const Reporter reporter(source);
  reporter.warn({2, 1}, "second {}", 2);
  Reporter(reporter).warn({1, 1}, "first");
  reporter.warn({2, 1}, "second {}", 2);
  EXPECT_THAT(reporter.warnings(), testing::ElementsAre("m:1:1: first", "m:2:1: second 2"));
  for (int i = 0; i < 1000; ++i) reporter.warn({2, 1}, "{}", i);
  EXPECT_EQ(reporter.warnings().size(), 41);
  EXPECT_THAT(reporter.warnings().back(), HasSubstr("more warnings"));
}

TEST(Reporter, MarksThePlaceOfAnError) {
  const Source source{"m", "first\nβ = ?"};
  EXPECT_EQ(refusal_of([&] {
              Reporter(source).refuse({2, 5}, "no {}", "good");
            }),
            "m:2:5: no good\n    β = ?\n        ^");
}

} // namespace
} // namespace bifscan::test
