// Tests maps written with tuples or arrows, or with the labels that papers print around them.
#include "tests/language/orbits.hpp"

namespace bifscan::test {
namespace {

TEST(WholeMaps, ArrowsTuplesAndOtherLeftSidesGiveTheBitsOfOurs) {
  for (const char* pasted :
       {R"(T: (x, y) \mapsto (1 - \alpha x^2 + y, b x))",
        R"(F(x, y) = \left(1 - \alpha x^2 + y,\; b x\right).)",
        R"((x, y) \to F(x, y) = (1 - \alpha x^2 + y, b x))",
        R"((x_{n+1}, y_{n+1}) = (1 - \alpha x_n^2 + y_n, b x_n))",
        R"(\begin{pmatrix} x \\ y \end{pmatrix} \longmapsto
              \begin{pmatrix} 1 - \alpha x^2 + y \\ b x \\ \end{pmatrix})",
        R"(\left[\begin{array}{c} x' \\ y' \end{array}\right] =
              \left[\begin{array}{c} 1 - \alpha x^2 + y \\ b x \end{array}\right])",
        R"(\begin{cases} x \to 1 - \alpha x^2 + y, \\ y \to b x. \end{cases})",
        R"(\bar{x} = 1 - \alpha x^2 + y, \quad \overline y = b x)",
        R"(x^{(k+1)} = 1 - \alpha (x^{(k)})^2 + y^{(k)}; y^{k+1} = b x^k)",
        R"(x_{n+1} = f(x_n, y_n) = 1 - \alpha x_n^2 + y_n \\ y_{n+1} = b x_n \equiv g(x_n))",
        "x^+ = 1 - alpha x^2 + y; y^{+} = b x", "x, y = 1 - alpha*x**2 + y, b*x % both at once",
        "x_new, ynew = (\n  1 - alpha*x**2 + y,\n  b*x,\n)",
        "x[1 + n] == 1 - alpha x[n]^2 + y[n]; y[1 + n] == b x[n]",
        "x[n_] := 1 - alpha x[-1 + n]^2 + y[-1 + n]; y[n_] := b x[n - 1]"})
    expect_same_bits(pasted, "x' = 1 - alpha*x^2 + y; y' = b*x");
}

TEST(WholeMaps, ANextValueMayBeUsedOnTheRight) {
  for (const char* pasted :
       {R"((x, y) \mapsto (x', y') = (x + y', y + r \sin x) \pmod{2\pi})",
        R"(y^+ = y + r \sin x \bmod 2\pi; x^+ = x + y^+ \bmod 2\pi)",
        R"(\tilde y = y + r \sin x \bmod 2\pi; \tilde x = x + \tilde y \bmod 2\pi)"})
    expect_same_bits(pasted, "y' = mod(y + r*sin(x), 2*pi); x' = mod(x + y', 2*pi)");
}

TEST(WholeMaps, DifferencesAreSolvedForTheNextValue) {
  for (
      const char* pasted : {
          R"(\frac{x_{n+1} - x_n}{b} = r x_n (1 - x_n)
              - y_n, \\ \Delta y_n = \gamma (x_n - y_n).)",
          R"(\frac{\Delta x(t)}{b} = r x(t) (1 - x(t)) - y(t); y(t+1) - y(t) = \gamma (x(t) - y(t)))",
          "(x' - x)/b = r x (1 - x) % prey\n - y\nΔy = γ(x - y)"})
    expect_same_bits(pasted, "x' = x + b*(r*x*(1 - x) - y); y' = y + (gamma*(x - y))");
  // The second differences of this sequence are 2, so its values are the square numbers.
  EXPECT_EQ(state_after("init x = 0, x(-1) = 1\nx_{n+1} - 2x_n + x_{n-1} = 2", 9)[0], 81);
}

TEST(WholeMaps, CaputosDifferenceIsReadWithItsMarksAndItsShift) {
  for (
      const char* pasted :
      {R"({}^C\Delta_a^\gamma x(t) = b x(t+\gamma-1) (1 - x(t+\gamma-1)), \quad t \in \mathbb{N}_{a+1-\gamma})",
       R"(^{C}\Delta^{\gamma}_{a} x(t) = b x(t-1+\gamma) (1 - x(t-1+\gamma)))",
       R"({}^{C}_{0}\Delta^\gamma x(t) = b x(t) (1 - x(t)))",
       R"(\Delta_*^\gamma x(t) = b x(t + \gamma - 1) (1 - x(t + \gamma - 1)))"})
    expect_same_bits(pasted + std::string("\nD^b y(t) = -y(t)"),
                     "D^gamma x = b*x*(1 - x); D^b y = -y");
}

TEST(WholeMaps, ADelayMayHaveAName) {
  expect_same_bits(R"(tau = 2; x_{n+1} = 1 - x_n x_{n-\tau}; y_{n+1} = x_{n - 2\tau})",
                   "x(n+1) = 1 - x(n)*x(n-2); y(n+1) = x(n-4)");
}

TEST(WholeMaps, NumbersAndRangesThatAreSetOffAreDropped) {
  for (const std::string aside :
       {", (2.1)", R"(\qquad (3))", R"(. \eqno (3a))", R"(\quad \text{(b)})", "& (2-1)", "\n(A.2)",
        R"(, \quad n = 0, 1, 2, \ldots, \qquad (7))", ", n = 0, 1, ...", R"(\quad (n \ge 0))",
        R"(, \; n = 1,2,\dots,N)", R"(\quad \text{for all } n \in \mathbb{N}_0.)", ", n ∈ ℕ"})
    expect_same_bits(
        ("x_{n+1} = r x_n (1 - x_n - y_n) b" + aside).append("\ny_{n+1} = b x_n" + aside),
        "x' = r*x*(1 - x - y)*b; y' = b*x");
  expect_same_bits(R"(\begin{align} x' &= 1 - y^2 & y' &= b x && (a) \end{align})",
                   "x' = 1 - y^2; y' = b*x");
}

TEST(WholeMaps, ListsOfNamesTakeListsOfValues) {
  EXPECT_EQ(state_after("param a, b = 2, 3\ninit x, y = 5, 7\nx, y = a*y, b*x", 1),
            (model::StateVector{14, 15}));
}

TEST(WholeMaps, ABarGetsAWarningSinceItMayMarkAMean) {
  EXPECT_THAT(Model::parse("init x = 1\n\\bar x = x/2").warnings(),
              testing::ElementsAre(HasSubstr("'x_bar' is read as its next value")));
  EXPECT_THAT(Model::parse("init x = 1, y = 1\nx^+ = y; y^+ = x^+ - y").warnings(),
              testing::IsEmpty());
  EXPECT_EQ(state_after("init x = 1\nx_new = 5; Δx = 3; x' = x + x_new*Δx", 1),
            model::StateVector{16});
}

TEST(WholeMaps, WhatCannotBeSolvedIsRefusedWithItsCause) {
  const std::vector<std::pair<std::string, std::string>> cases{
      {"x, y = 1, 2, 3", "the left side has 2 components, and the right 3"},
      {R"((x', y') = \begin{pmatrix} 2 & 1 \\ 1 & 1 \end{pmatrix} (x, y))", "a matrix is not read"},
      {"xn+1 = rxn(1 − xn)", "subscripts seem lost; write x(n+1) and x(n)"},
      {"x_n+1 = r x (1 − x)", "subscripts seem lost"},
      {"x_{n+1} x_{n-1} = r + x_n", "solve the equation for the next value"},
      {R"(x_{n+1} - x_n = r \pmod 1)", "mod(x + a, b) or x' = x + mod(a, b)"},
      {R"(\dot{x} = r x)", "a differential equation"},
      {R"(\Delta_a^b x(t) = x(t+b-1))", "only Caputo's difference"},
      {R"({}^{CF}\Delta^b x(t) = x(t+b-1))", "only Caputo's difference"},
      {R"({}^C\Delta_h^b x(t) = x(t))", "only Caputo's difference"},
      {R"({}^C\Delta^b x(t) = x(t+b-1) + \sin t)", "this t is not shifted"},
      {"x(n+1) = x(n - b); y(n+1) = y", "a delay sets the number of variables"},
      {"k = 1e300; x(n+1) = x(n - k); y(n+1) = y", "limit of 64"},
      {"x(n+1) = x(2n); y(n+1) = y", "'x' is not a function"},
      {"time n; x' = x[-1 + n]; y' = y", "'x' is not a function"},
      {"x' = x(1 + c); y' = y", "unknown name 'c'"},
      {R"(x' = r x, \quad x > 0)", "write # before a remark"},
      {"x_new = 1; x_next = 2; y' = y", "'x' has no equation"}};
  for (const auto& [lines, message] : cases) {
    const std::string text = pasted_declarations + lines;
    EXPECT_THAT(refusal_of([&] { Model::parse(text); }), HasSubstr(message)) << lines;
  }
}

} // namespace
} // namespace bifscan::test
