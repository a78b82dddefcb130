// Tests that ambiguous input keeps its meaning, and gets a warning.
#include "host/request/value_warnings.hpp"
#include "host/run/run_file.hpp"
#include "tests/common/helpers.hpp"

namespace bifscan::test {
namespace {

auto one_with(const std::string& first, const std::string& second) {
  return testing::ElementsAre(testing::AllOf(HasSubstr(first), HasSubstr(second)));
}

Model with_equation(const std::string& right) {
  return Model::parse("param gamma = 3, e = 4, sign = 2\ninit x = 2\nx' = " + right +
                      "\ninit y = 0; y' = gamma + e + sign");
}

TEST(AmbiguityWarnings, AModelGivesTheReadingTakenAndEachSpelling) {
  const std::vector<std::tuple<std::string, double, std::string, std::string>> cases{
      {"gamma(7 - e)", 2, "gamma*(7 - e)", "Γ(7 - e)"},
      {"sign(x)", 1, "sign*(x)", "rename 'sign'"},
      {"e^(1 - x)", 0.25, "exp(1 - x)", "pow(e, 1 - x)"},
      {"3·7", 21, "3.7", "3*7"},
      {"x²^3", 256, "x^(2^3)", "(x^2)^3"},
      {"x^1/2", 1, "x/2", "x^(1/2)"},
      {"5 - # and so on\n - x", 7, "model:3:8:", "read as a plus"},
      {"2.5–4", -1.5, "-1.5", "2.5:4:N"}};
  for (const auto& [right, value, one, other] : cases) {
    Request request(Command::orbit, with_equation(right));
    request.steps = 1;
    std::vector<std::string> warnings;
    const Result result = compute(
        request, {.on_warning = [&](const std::string& text) { warnings.push_back(text); }});
    EXPECT_EQ(doubles(result["x"])[1], value) << right;
    EXPECT_THAT(warnings, one_with(one, other));
  }
}

TEST(AmbiguityWarnings, AFunctionGetsOneBesideItsGreekTwin) {
  EXPECT_THAT(Model::parse("param γ = 3; init x = 2; x' = gamma(1 + γ)").warnings(),
              one_with("γ*(1 + γ)", "Γ(1 + γ)"));
}

TEST(AmbiguityWarnings, WhatIsPlainGetsNone) {
  for (const char* right :
       {"gamma*(1 - x) + Γ(e)", "e^2 + e² + pow(e, x) + exp(x)", "3*7 + 3·x + 2·10^-3 + 1.5·2",
        "(x²)^3 + x^(1/2) + x^2/2", "5 -\n x\n - 1 +\n - x", "1-1e-9"})
    EXPECT_THAT(with_equation(right).warnings(), testing::IsEmpty()) << right;
  EXPECT_THAT(Model::parse("e = exp(1); init x = 1; x' = e^-x").warnings(), testing::IsEmpty());
  for (const std::string& name : Model::builtin_names())
    EXPECT_THAT(Model::builtin(name).warnings(), testing::IsEmpty());
  for (const char* axis : {"r=2.5:4:1000", "r=4:2.5:10", "r=1:0.1:1000", "r=0:1:100", "r=0:0.3:4",
                           "r=5e-8:7e-7:4", "r=1e-3", "r=-1,3-1e-6", "r=2.5:0.001:4:lin"})
    EXPECT_THAT(request::warnings_on_axis(axis), testing::IsEmpty()) << axis;
  EXPECT_THAT(request::warnings_on_numbers("r=3.000"), testing::IsEmpty());
}

TEST(AmbiguityWarnings, AnOptionHasTheValueThatItsWarningGives) {
  EXPECT_THAT(request::warnings_on_numbers("r=2×10−3"), one_with("read as 2e-3", "subtraction"));
  const Request request =
      request_of(Command::scan, "henon", "--set a=2×10−3 --vary b=1·10−2:5×10−1:3");
  EXPECT_EQ(request.set.at(0).value, 0.002);
  EXPECT_EQ(request.vary.at(0).first, 0.01);
  EXPECT_EQ(request.vary.at(0).last, 0.5);
}

TEST(AmbiguityWarnings, AnOptionGivesTheReadingTakenAndEachSpelling) {
  EXPECT_THAT(request::warnings_on_axis("r=2.5-4"), one_with("r=-1.5", "r=2.5:4:N"));
  EXPECT_THAT(request::warnings_on_axis("r=4–2.5"), one_with("r=1.5", "r=4:2.5:N"));
  EXPECT_THAT(request::warnings_on_axis("r=2.5:0.001:4"),
              one_with("4 values from 2.5 to 0.001", "r=2.5:4:1501"));
  EXPECT_THAT(request::warnings_on_axis("r=-2:0.01:2"), one_with(":lin", "r=-2:2:401"));
  EXPECT_THAT(request::warnings_on_axis("r=3:4:2.000"), one_with("as 2;", "2000"));
  EXPECT_THAT(request::warnings_on_numbers("10.000"), one_with("as 10;", "10000"));
  EXPECT_THAT(request::warnings_on_numbers("a=1,r=3·7"), one_with("3.7", "3*7"));
  EXPECT_THAT(
      run::parse_run("command = 'scan'\nmodel = 'henon'\niterations = 10.000", "run.toml", {})
          .warnings,
      one_with("run.toml:3:14: iterations:", "10000"));
}

} // namespace
} // namespace bifscan::test
