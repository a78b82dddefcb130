// Tests the fourth stage: each form of a left side becomes an assignment.
#include "host/language/rewrite/rewrite.hpp"
#include "tests/common/helpers.hpp"
#include "tests/language/stages.hpp"

namespace bifscan::test {
namespace {

/// The last assignment of a model with the variables x and x_1, as "name index order = value".
std::string last_assignment_of(const std::string& text) {
  using language::rewrite::Role;
  const language::text::Source source{"m", "init x = 1, x_{1} = 2\n" + text};
  const language::text::Reporter reporter(source);
  const language::rewrite::Assignment line =
      language::rewrite::assignments_of(syntax_of(reporter).statements, reporter).back();
  const char* const role = line.role == Role::equation   ? "next"
                           : line.role == Role::function ? "function"
                                                         : "definition";
  return fmt::format("{} {}{}{} = {}", role, line.name,
                     line.index ? fmt::format(" at {}{:+}", line.index->letter, line.index->offset)
                                : "",
                     line.order ? " of order " + text_of(*line.order) : "", line.value);
}

TEST(Rewrites, BringEachLeftSideToOneForm) {
  const std::vector<std::pair<std::string, std::string>> cases{
      {"{x}_{n+1} = {x}^2_{n}", "next x at n+1 = x_{n}^2"},
      {"x_{1,k+1} = 2", "next x_1 at k+1 = 2"},
      {"x_{n} = 2", "next x at n+0 = 2"},
      {"x[1 + t] == 2", "next x at t+1 = 2"},
      {"x^{(n+1)} = 2", "next x at n+1 = 2"},
      {"x <- 2", "next x = 2"},
      {"x_{new} = 2", "next x = x_new"},
      {"a_{{1}} = 2", "definition a_1 = 2"},
      {"f[u_] := u", "function f = u"},
      {"(x_1, x) -> (2, 3) mod 1", "next x = mod(3, 1)"},
      {R"(\Delta x_n = g)", "next x at n+1 = x_n + (g)"},
      {"(x' - x)/h = g", "next x = x + (h)*(g)"},
      {R"({}^C\Delta_a^\nu x(t) = x(t+\nu-1))", "next x at t+0 of order ν = x(t)"}};
  for (const auto& [text, assignment] : cases) EXPECT_EQ(last_assignment_of(text), assignment);
}

TEST(Rewrites, OneFunctionKnowsTheFormsOfATimeIndex) {
  const std::vector<std::pair<std::string, std::string>> cases{{"n", "n+0"},
                                                               {"((n) - {2})", "n-2"},
                                                               {"-1 + k", "k-1"},
                                                               {"-3", "-3"},
                                                               {"n - k", "n+0 delayed"},
                                                               {"n + k", ""},
                                                               {"2n", ""},
                                                               {"1 - n", ""},
                                                               {"n - 1 - 1", ""},
                                                               {"np.e", ""}};
  for (const auto& [text, expected] : cases) {
    const language::text::Source source{"m", "s = " + text};
    const auto index = language::rewrite::time_index_of(
        syntax_of(language::text::Reporter(source)).statements.at(0).right);
    EXPECT_EQ(index ? fmt::format("{}{:+}{}", index->letter, index->offset,
                                  index->has_delay ? " delayed" : "")
                    : "",
              expected)
        << text;
  }
}

} // namespace
} // namespace bifscan::test
