// Tests the second stage: every notation gives the same few kinds of token.
#include "host/language/lex/token.hpp"
#include "host/support/text.hpp"
#include "tests/common/helpers.hpp"

namespace bifscan::test {
namespace {

/// The tokens of a text, separated by spaces, with ¶ for each end of a statement.
std::string tokens_of(const std::string& text) {
  const language::text::Source source{"m", text};
  std::vector<std::string> texts;
  for (const language::lex::Token& token :
       language::lex::tokenise(language::text::Reporter(source)).tokens)
    texts.push_back(token.text.empty() ? "¶" : token.text);
  while (!texts.empty() && texts.back() == "¶") texts.pop_back();
  return join(texts, " ");
}

void expect_tokens(const std::vector<std::pair<std::string, std::string>>& cases) {
  for (const auto& [text, tokens] : cases) EXPECT_EQ(tokens_of(text), tokens) << text;
}

TEST(Lexer, ANumberKeepsItsPointBeforeAnOperator) {
  expect_tokens({{"2.**x", "2. ^ x"},
                 {"2.*x.^3", "2. * x ^ 3"},
                 {"1.5*^-3 2e5 2ex", "1.5e-3 2e5 2 ex"},
                 {"2 × 10−3", "2e-3"},
                 {"x^2 × 10−3", "x ^ 2 * 1e-3"}});
}

TEST(Lexer, ScriptsBecomeBrackets) {
  expect_tokens({{"xₙ₊₁ x²", "x [ n + 1 ] x ^ ( 2 )"},
                 {"x_n x_{n} K₁", "x_n x _{ n } K₁"},
                 {R"(\rho _1x)", "ρ _{ 1 } x"},
                 {"x^2_ny_n", "x ^ 2 _{ n } y_n"},
                 {R"(x_\mathrm{max})", "x _{ max }"},
                 {"a*(_b)", "a * ( _b )"}});
}

TEST(Lexer, LatexCommandsBecomePlainTokens) {
  expect_tokens({{R"(\frac12 \cdot \left|x\right|)", R"(\frac { 1 } { 2 } * abs ( x ))"},
                 {R"(\hat{{r}} \sqrt xy)", "r_hat sqrt { x } y"},
                 {R"(x^{\prime } = {} & {\text{exp}} {-} y^{})", "x ' = exp - y"},
                 {R"(\[Alpha]1 np.round)", "α1 rint"}});
}

TEST(Lexer, AnEnvironmentDecidesWhatItsRowsAre) {
  expect_tokens({{R"(\begin{cases} x = 1 \\ y = 2 \end{cases})", "x = 1 ¶ y = 2"},
                 {R"(x = \begin{cases} 1 & a \\ 2 \end{cases})", R"(x = \begin 1 & a \\ 2 \end)"},
                 {R"(\begin{pmatrix} x \\ y \end{pmatrix})", "( x , y )"}});
}

TEST(Lexer, ALineBreakEndsAStatementUnlessTheFormulaGoesOn) {
  expect_tokens({{"a = 1\nb = 2", "a = 1 ¶ b = 2"},
                 {"a = 1 +\n2\n\n* 3", "a = 1 + 2 * 3"},
                 {"a = 1 +\nb = 2", "a = 1 + ¶ b = 2"},
                 {"a = f(1,\n2\n)", "a = f ( 1 , 2 )"},
                 {"f(a,\nb) = c", "f ( a , b ) = c"},
                 {"a = log^2_{3}\nx_{}", "a = log ^ 2 _{ 3 } x"},
                 {"a = b\nc", "a = b ¶ c"},
                 {"\\[a\n= b\nc\nd = e\\]", "a = b c ¶ d = e"},
                 {"a = b ... more words\nc # note", "a = b c"}});
}

} // namespace
} // namespace bifscan::test
