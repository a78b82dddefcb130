// Tests the third stage: the tree that each rule of host/language/parse/grammar.md gives.
#include "tests/common/helpers.hpp"
#include "tests/language/stages.hpp"

namespace bifscan::test {
namespace {

language::parse::Syntax parsed(const std::string& text) {
  const language::text::Source source{"m", text};
  return syntax_of(language::text::Reporter(source));
}

TEST(Parser, LeavesJuxtapositionUndecided) {
  const std::vector<std::pair<std::string, std::string>> cases{
      {"f(1 - x)^2 y", "<f [( [1 - x]] ^ 2 y>"},
      {"-a b/c + d", "[[<- a b> / c] + d]"},
      {"x_{1}' sin^-2 x", "<x [_{ 1] ' sin ^ - 2 x>"},
      {"a < b and c or d", "[[[a < b] and c] or d]"},
      {"|a||b - |c||", "<[abs a] [abs [b - [abs c]]]>"},
      {"(a < b) | (c < d)", "[[( [a < b]] or [( [c < d]]]"},
      {"a if b else if(c, d)", "[if b a <if [( c d]>]"},
      {"a + mod(b, c) mod 2 d", "[mod [a + <mod [( b c]>] <2 d>]"},
      {"a*b % math.tau - c", "[[% [a * b] tau] - c]"},
      {R"(\frac{a}{b} \sqrt[3]{c})", R"(<[\frac [{ a] [{ b]] [\sqrt [[ 3] [{ c]]>)"}};
  for (const auto& [text, structure] : cases)
    EXPECT_EQ(structure_of(parsed("s = " + text).statements.at(0).right), structure) << text;
}

TEST(Parser, SplitsStatementsOnce) {
  const language::parse::Syntax syntax =
      parsed("param a = 1,\n b <- 2; time n\nT: x, y -> y, x\nu = f(v) = w \\qquad z == 3, \\quad "
             "n \\ge 0 \\quad (2.1)");
  std::vector<std::string> shown;
  shown.reserve(syntax.statements.size());
  for (const language::parse::Statement& statement : syntax.statements)
    shown.push_back(statement.keyword + ":" + structure_of(statement.left) + statement.sign.text +
                    (statement.further ? "=" : ""));
  EXPECT_THAT(shown,
              testing::ElementsAre("param:a=", "param:b<-", "time:n", ":[ x y]↦", ":u==", ":z="));
  ASSERT_EQ(syntax.labels.size(), 2);
  EXPECT_EQ(syntax.labels[0][0].text, "n");
  EXPECT_EQ(syntax.labels[1][0].text, "2.1");
}

TEST(Parser, AKeywordIsOneOnlyBeforeAName) {
  EXPECT_EQ(parsed("param = 1").statements.at(0).keyword, "");
  EXPECT_EQ(parsed("param param = 1").statements.at(0).keyword, "param");
}

} // namespace
} // namespace bifscan::test
