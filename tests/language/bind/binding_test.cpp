// Tests the fifth stage: the declared names decide what a juxtaposition means.
#include "tests/language/orbits.hpp"

#include <fmt/core.h>

#include <cmath>
#include <numbers>

namespace bifscan::test {
namespace {

TEST(Binding, OneTextMeansWhatItsNamesMakeIt) {
  const std::vector<std::pair<std::string, double>> cases{{"param f = 2; x' = f(x - 1)^2", 2 * 4},
                                                          {"f(u) = 3*u; x' = f(x - 1)^2", 36},
                                                          {"param k = 2; x(n+1) = x(k - 1)", 3},
                                                          {"init x(-1) = 7; x(k+1) = x(k - 1)", 7}};
  for (const auto& [text, expected] : cases)
    EXPECT_EQ(state_after("init x = 3; " + text, 1)[0], expected) << text;
}

TEST(Binding, AnIndexBelongsToItsVariableInARunOfLettersAndAfterAPower) {
  for (const char* text :
       {"x^{k+1} = bx^k", "x(n+1) = bx^1(n)", "k = 0; x(n+1) = b x^1(n - k)", "x_{n+1} = b{x}(n)"})
    EXPECT_EQ(state_after(fmt::format("param b = 2; init x = 3; {}", text), 3)[0], 24) << text;
}

TEST(Binding, ALetterInTwoStylesIsTwoNamesIfBothAreDeclared) {
  for (const char* text : {R"(param phi = 2, varphi = 3; x' = \phi x + \varphi)",
                           R"(param \varphi = 3, \phi = 2; x' = \phi x + \varphi)",
                           R"(param theta_1 = 2, vartheta_1 = 3; x' = \theta_1 x + \vartheta_{1})",
                           R"(param K = 2, K_cal = 3; x' = K x + \mathcal{K})",
                           R"(param K = 2; \mathbf{K} = 3; x' = K x + \mathbf K)"}) {
    const Model model = Model::parse(fmt::format("init x = 10; {}", text));
    EXPECT_EQ(state_after(model, 1)[0], 23) << text;
    EXPECT_THAT(model.warnings(), testing::IsEmpty()) << text;
  }
}

TEST(Binding, UnicodesVariantOfALetterIsTheOneThatIsRenamed) {
  const Model model = Model::parse("param ϕ = 2, φ = 3; init x = 10; x' = ϕ x + φ");
  EXPECT_EQ(state_after(model, 1)[0], 23);
  EXPECT_EQ(model.parameters()[1].name, "φ");
  EXPECT_THAT(model.warnings(), testing::ElementsAre(HasSubstr("ϕ is read as 'varphi'")));
}

TEST(Binding, ACoefficientInBracesStaysOutOfThePowerOfAnIndexedName) {
  for (const char* right : {"{a x}_{n}^{2}", "{ax}^{2}_{n}", "{a x}^{2}(n)", R"({a}{x}_{n}^{2})"})
    EXPECT_EQ(state_after(fmt::format("param a = 2; init x = 3; x_{{n+1}} = {}", right), 1)[0], 18)
        << right;
  EXPECT_EQ(
      state_after(R"(init y = 0, x = 3; x^{\prime } = x + 1; y^{\prime } = x^{\prime 2})", 1)[0],
      16);
}

TEST(Binding, WhatHasOneSensibleMeaningGetsIt) {
  const std::vector<std::pair<std::string, double>> cases{
      {"2.**x**2", 512},
      {"(4*x + 0.1) % math.tau", 12.1 - 2 * std::numbers::pi},
      {"(x + 4) % (2*np.pi) - 1", 6 - 2 * std::numbers::pi},
      {"log[10](x)", std::log10(3.0)},
      {"log[3](x)", 1},
      {R"(\log_10 x)", std::log10(3.0)},
      {"2 × 10−3", 0.002},
      {"x·10−2", 0.03}};
  for (const auto& [right, expected] : cases)
    EXPECT_NEAR(state_after("init x = 3; x' = " + right, 1)[0], expected, 1e-14) << right;
}

TEST(Binding, AHintIsRightOrAbsent) {
  const std::vector<std::tuple<std::string, std::string, std::string>> cases{
      {"x(n)2", "x(n)^2 for a power", "did you mean"},
      {"x2", "x^2", "did you mean"},
      {"int(x)", "trunc(x)", "rint"},
      {"x // 0.25", "floor(a/b)", "comments begin"},
      {"sinc(x)", "unknown function 'sinc'", "did you mean"},
      {"acot(x)", "unknown function 'acot'", "did you mean"},
      {"sqr(x)", "x^2 for the square", "did you mean"},
      {"cx", "unknown name 'cx'", "did you mean"},
      {"x + 1d-3", "the type of a number", "did you mean"},
      {"x(t)", "count the steps with n, not t", "time t"},
      {"r(n) x; param r = 2", "write r alone", "did you mean"},
      {"x % 2 - 1", "remainder by 2,", "2 - 1,"},
      {R"(\Delta x)", "only on the left", "declare it"},
      {"y(n)", "'init y = ...'", "unknown function"},
      {"log(x, 2)", "log(x)/log(b)", "decimal"},
      {R"(\varpi x)", "unknown name 'varpi'", "did you mean"}};
  for (const auto& [right, wanted, wrong] : cases) {
    const std::string text = "init x = 3; x(n+1) = " + right;
    EXPECT_THAT(refusal_of([&] { Model::parse(text); }),
                testing::AllOf(HasSubstr(wanted), testing::Not(HasSubstr(wrong))));
  }
}

// With the middle operand lowered twice, this model would take 2^100 steps.
TEST(Binding, NestedChainsOfComparisonsAreLoweredOnce) {
  std::string nested = "x";
  for (int depth = 0; depth < 100; ++depth) nested = fmt::format("if(0 < {} < 1, 1, x)", nested);
  // The levels give 1 and 0.5 in turn.
  EXPECT_EQ(state_after("init x = 0.5; x' = " + nested, 1)[0], 0.5);
}

TEST(Binding, AStartMayBeAFormulaOfTheParameters) {
  const Model model = Model::parse("param K = 6; h = K/2; init x = h + 1; x(n+1) = x(n-1)");
  EXPECT_EQ(state_after(model, 0), (model::StateVector{4, 4}));
  EXPECT_THAT(model.warnings(), testing::IsEmpty());
  EXPECT_THAT(refusal_of([] { Model::parse("init x = 1, y = x; x' = y; y' = x"); }),
              HasSubstr("a start may depend on parameters only"));
}

} // namespace
} // namespace bifscan::test
