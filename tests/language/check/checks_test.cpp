// Tests the last stage: a possible misreading gets a warning at its place, and plain text gets
// none.
#include "tests/language/orbits.hpp"

namespace bifscan::test {
namespace {

std::vector<std::string> warnings_of(const std::string& lines) {
  return warnings_on_notation(Model::parse(
      "param a = 2, b = 3, d = 4, f = 5, L = 6, phi = 7, K = 8\ninit x = 0.5, y = 0.25\n" + lines));
}

TEST(Checks, ADoubtfulReadingGetsAWarningWithEachSpelling) {
  const std::vector<std::tuple<std::string, std::string, std::string>> cases{
      {"x' = (a*x + 0.1) % TWO_PI", "3:18:", "mod(…, TWO_PI)"},
      {"x' = a*x % self.L # wrap", "read as a comment", "mod(…, self.L)"},
      {"x' = a*x %% period", "read as a comment", "mod(…, period)"},
      {"x' = a*x + ... b*y\n 1", "'b*y' is dropped", "next line"},
      {"x' = a*x % (2*pi) // wrap the phase", "read as a comment", "mod(…, (2*pi))"},
      {"x' = a*x % N if wrap else x", "read as a comment", "mod(…, N)"},
      {"x' = a*x + 5% per year", "read as a comment", "5/100"},
      {"x' = {a x}^2", "write (a*x)", "leave them out"},
      {"x' = a (x* − x)", "read as a product", "x_star"},
      {"x_{n+1} = a (1 - x_n-1)", "x_n - 1", "x(n-1)"},
      {"x' = a x (1 + x)−b", "subtraction", "^(-b)"},
      {"x' = a³√x", "^3", "^(1/3)"},
      {"x(k+1) = x(k) + sin(pi/k)", "'time k'", "'param k = …'"},
      {"x' = asin(x)", "3:6:", "a*sin"},
      {R"(x' = \phi x + \varphi)", R"(\phi and \varphi are both read as 'phi')",
       "declare 'varphi'"},
      {R"(x' = K x + \mathcal{K})", "3:21:", "declare 'K_cal'"},
      {"x' = K x + 𝒦", "both read as 'K'", "declare 'K_cal'"},
      {R"(x' = \cos{2\pi} x)", "cos(2*π)*x", "cos(2*π*x)"},
      {R"(x' = \sin 2\pi \cdot x)", "sin(2*π)*x", "sin(2*π*x)"},
      {R"(x' = \sin{x}^2)", "sin(x)^2", "sin(x^2)"},
      {"x' = x + 1d-3", "1*d - 3", "1e-3"},
      {"x' = x*0.5f", "0.5*f", "0.5 for the number"},
      {"x' = x^2 + 2L", "2*L", "2 for the number"},
      {"x' = log[b](x)", "log(b)*(x)", "log(x)/log(b)"},
      {"x' = 2 × 10−3", "2e-3", "subtraction"},
      {"x' = 2 × 103", "2*103", "2e3"},
      {"x(n+1) = x(n)^n", "3:15: 'n' is read as the time", "'param n = …'"},
      {"x(k+1) = x(k) + k*sin(x(k))", "'time k'", "'param k = …'"},
      {"x' = x(c - 1)", "'time c'", "'param c = …'"},
      {"x' = sin(x) = b x", "sin(x) is dropped", "three sides"},
      {R"(x' = a x \quad (b))", "dropped as the number of the equation", "* for a factor"},
      {R"(x_{n+1} = x_n + \sin n, \quad n = 1, 2, \dots)", "first step has n = 0", "n + 1"},
      {"g(n) = 2*x(n); x(n+1) = g(n-1)", "g(n - 1) is read as g(n)", "write the formula out"}};
  for (const auto& [line, one, other] : cases)
    EXPECT_THAT(warnings_of(line + "\ny' = y"),
                testing::ElementsAre(testing::AllOf(HasSubstr(one), HasSubstr(other))))
        << line;
}

TEST(Checks, PlainTextGetsNone) {
  for (const char* line :
       {"x' = a*x % the prey", "x' = a*x % Eq. 3", "x' = a*x % normal growth",
        "x' = a*x % K: capacity", "x_{n+1} = b + a(x_n-1)", "x' = a*x; % prey",
        "param c = 1 % growth\nx' = c*x", "x' = a*x + ... see below\n b", "x' = a*x + asin(y)",
        R"(x' = \varphi x + \varphi)",
        R"(x' = \sin{x}\cos{y} + \sin{(x)} y + \sin x \cdot y + \sqrt{2} x)",
        R"(x' = \frac{x}{2L})", "x' = 2L x + 2d - 3",
        "x(n+1) = x(n)*(1 + sin(2*pi*n/12)) + (-1)^n + if(n < 9, 0, 1) + cos(x(n) + a*n)",
        "time n; x(n+1) = x(n)^n",
        R"(x_{n+1} = g(x_n) = a x_n, \quad n = 1, 2, \dots \qquad (2.1))"})
    EXPECT_THAT(warnings_of(line + std::string("\ny' = y")), testing::IsEmpty()) << line;
}

TEST(Checks, AModAfterSeveralEquationsOnALineGetsAWarning) {
  for (const char* lines :
       {R"(x' = x + y, \quad y' = y + x \pmod 1)", "x, y = x + y, y + x mod 1",
        "\\begin{equation} x' = x + y, \\quad\n y' = y + x \\pmod 1 \\end{equation}"})
    EXPECT_THAT(warnings_of(lines),
                testing::ElementsAre(HasSubstr("reduces only 'y', and not 'x'")))
        << lines;
  for (const char* lines :
       {"x' = x + y\ny' = y + x mod 1", "x' = x + y mod 1, y' = y + x mod 1",
        "(x, y) -> (x + y, y + x) mod 1", "wrap x = 1; x' = x + y, y' = y + x mod 1"})
    EXPECT_THAT(warnings_of(lines), testing::IsEmpty()) << lines;
}

TEST(Checks, ANameThatNothingUsesGetsAWarning) {
  EXPECT_THAT(
      Model::parse("param a = 1, b = 2, c = 3, L = 4\ninit x = c\nwrap x = L\ns = b\nx' = a*x")
          .warnings(),
      testing::ElementsAre("model:1:14: no equation uses the parameter 'b'",
                           "model:4:1: 's' is defined, but no equation uses it"));
}

TEST(Checks, AnUnusedParameterThatIsSetOrVariedGetsAStrongerWarning) {
  for (const std::string option : {"--set b=3", "--vary b=0:1:3"}) {
    std::vector<std::string> warnings;
    compute(request_of(Command::orbit, "param a = 1, b = 2; init x = 1; x' = a*x",
                       option + " --steps 1"),
            {.on_warning = [&](const std::string& text) { warnings.push_back(text); }});
    EXPECT_THAT(warnings, testing::ElementsAre(testing::StartsWith(
                              option.substr(0, option.find('=')) + " has no effect")));
  }
}

TEST(Checks, OnlyAPastedModelIsPrintedAsUnderstood) {
  const auto equations_of = [](const std::string& lines) {
    return Model::parse("param r = 2; init x = 0.5\n" + lines).equations_as_understood();
  };
  EXPECT_THAT(equations_of(R"(s = \frac{r}{2}; x_{n+1} = s x_n (1 - x_{n-1}))"),
              testing::ElementsAre("s = r/2", "x(n + 1) = s*x(n)*(1 - x(n - 1))"));
  for (const char* pasted :
       {"x' = r x", "x' = r·x", "x' = r.*x", "x' = r*x % the prey", "x <- r*x", "x_new = r*x"})
    EXPECT_THAT(equations_of(pasted), testing::Not(testing::IsEmpty())) << pasted;
  for (const char* plain : {"x' = r*x**2 # a comment", "x[n+1] = r*[1 - x[n-1]]",
                            "f(u) = +u; D^0.5 x = if(x < r and x > 0, f(x), pi)"})
    EXPECT_THAT(equations_of(plain), testing::IsEmpty()) << plain;
}

} // namespace
} // namespace bifscan::test
