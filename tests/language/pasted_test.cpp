// Tests equations as papers and other programs write them, and user-defined functions.
#include "tests/language/orbits.hpp"

#include <fmt/core.h>

namespace bifscan::test {
namespace {

TEST(Pasted, WholeSystemsGiveTheBitsOfOurs) {
  for (
      const char* pasted : {
          R"(\begin{align*} x_{n+1} &= x_n \exp\left( r \left(1 - \frac{x_n}{K_{1}}\right) - \alpha y_n \right), \label{eq:1} \\[2mm]
       y_{n+1} &= \gamma y_n + b x_n \bigl(1 - \mathrm{e}^{-\alpha y_n}\bigr). \end{align*})",
          R"(\begin{equation}
       \begin{cases} x_{t+1} = x_t e^{r(1 - \dfrac{x_{t}}{K_1}) - \alpha\,y_t} \\ % prey
       y_{t+1} = \gamma y_t \\ \quad + bx_t
       (1-e^{-\alpha y_t}) \end{cases}
       \end{equation})",
          R"($$\left\{ \begin{array}{lcl} x_n & = & x_{n-1} e^{r\left[1 - x_{n-1}/K_1\right] - \alpha y_{n-1}}, \\
       y_n & = & \gamma \cdot y_{n-1} + b \times x_{n-1} \left\{1 - e^{-\alpha y_{n-1}}\right\} \end{array} \right.$$)",
          R"(\[ x' = x \exp(r(1-x/K_1)-\alpha y), \qquad y^{\prime} = \gamma y + b x (1 - \exp(-\alpha y)) \])",
          "% Ricker's host\nx(n+1) = x(n).*exp(r.*(1 - x(n)./K_1) ... more\n - alpha*y(n)); % 1\n"
          "y(n+1) = gamma*y(n) + b*x(n).*(1 - exp(-alpha*y(n))) % the parasitoid",
          "x[i+1] = x[i] * np.exp(r * (1 - x[i] / K_1) - alpha * y[i])\ny[i+1] = gamma * y[i] + b "
          "* x[i] * \\\n (1 - math.exp(-alpha * y[i]))",
          R"(x[n + 1] == x[n] Exp[r (1 - x[n]/K1) - \[Alpha] y[n]] (* host *)
       y[n + 1] == \[Gamma] y[n] + b x[n] (1 - E^(-\[Alpha] y[n])))",
          "x' = x e^(r(1 − x/K₁) − αy)\ny' = γy + bx(1 − e^(−αy))",
          "grow(u, v) = exp(r*(1 - u/K_1) - alpha*v); miss[x_] := exp(-alpha x)\nx' = x grow(x, "
          "y); y' = gamma y + b x (1 - miss(y))"})
    expect_same_bits(pasted,
                     "x' = x*exp(r*(1 - x/K_1) - alpha*y); y' = gamma*y + b*x*(1 - exp(-alpha*y))");
}

TEST(Pasted, LatexAsPublishersGiveIt) {
  for (
      const char* pasted :
      {R"({x}_{n+1} = r{x}_{n}(1 - {y}_{n}) + K_{{1}}\sqrt x_n; {y}_{n+1} = {\alpha }{{x}_{n}}^{2})",
       R"($$\begin{aligned} x_{n+1}= {} & r x_n \left( 1-y_n\right) + K _{1} \sqrt{x}_n, \\ y_{n+1}={}& \alpha {x}^{2}_{n} \end{aligned}$$)",
       R"(\[
          x^{\prime }
          =
          r x
          (1 - y) + K_1 \sqrt x
          \]
          \[ y^{\prime } = \alpha x^{2} \])",
       R"($x' = r x (1 - y) + K_1 \sqrt{x}$, $y' = \alpha x^2$.)",
       R"(\(x' = r x (1 - y) + K_1 \sqrt{x}\) and \(y' = \alpha x^2\))",
       R"($$\left\{ {\begin{array}{*{20}l} {x\left( {n + 1} \right) = r{x}\left( n \right)\left( {1 - y(n)} \right) + K_{1} \sqrt {x(n)} ,} \hfill \\
              {y(n + 1) = \alpha {\kern 1pt} {x}^{2} (n)} \hfill \\ \end{array} } \right.$$)",
       R"(\left. \begin{array}{@{}l@{}} x' = r x (1 - y) + K_1 \sqrt{x} \\ y' = \alpha x^2 \end{array} \right\})"}) {
    const std::string declarations =
        "param r = 1.2, K_1 = 0.1, alpha = 1.1; init x = 0.3, y = 0.2\n";
    EXPECT_EQ(state_after(declarations + pasted, 60),
              state_after(declarations + "x' = r*x*(1 - y) + K_1*sqrt(x); y' = alpha*x^2", 60))
        << pasted;
  }
}

TEST(Pasted, PublishersHabitsWithinAFormula) {
  const std::vector<std::pair<std::string, std::string>> cases{
      {R"(\text{mod}\left( {rx_{n} ,1} \right))", "mod(r*x, 1)"},
      {R"(r x_n\,{\rm{m}}{\rm{o}}{\rm{d}}\,1)", "mod(r*x, 1)"},
      {R"(r\text{s}\text{i}\text{n}(x_n), \quad n\in {\mathbb {N}}_0)", "r*sin(x)"},
      {R"(\upalpha \hspace{0.17em} \mid x_n - 1\mid \rme^{-x_n})", "alpha*abs(x - 1)*exp(-x)"},
      {R"(\begin{cases} r x_n & \text{if $x_n<1$} \\ b & \text{otherwise} \end{cases})",
       "if(x < 1, r*x, b)"}};
  for (const auto& [pasted, ours] : cases) {
    expect_same_bits("y_{n+1} = x_n\nx_{n+1} = " + pasted, "y' = x; x' = " + ours);
    EXPECT_THAT(warnings_on_notation(
                    Model::parse(pasted_declarations + ("y_{n+1} = x_n\nx_{n+1} = " + pasted))),
                testing::IsEmpty());
  }
}

TEST(Pasted, RsArrowAssigns) {
  for (const char* pasted :
       {"x[t+1] <- r*x[t]*(1 - x[t])\ny[t+1] <- if(x[t]<-1, 0, x[t])",
        "x_new <- r*x*(1 - x); y_new <- x", "old <- x\nx <- r*x*(1 - x)\ny <- old"})
    expect_same_bits(pasted, "x' = r*x*(1 - x); y' = x");
  EXPECT_THAT(refusal_of([] { Model::parse("init x = 1, y = 1\nx <- y\ny <- x"); }),
              HasSubstr("x' for the new value as in R"));
}

TEST(Pasted, EachNotationMeansWhatItsAuthorsMean) {
  const std::vector<std::pair<std::string, std::string>> cases{
      {"2x^2y + b(1 - x)^2", "2*x^2*y + b*(1 - x)^2"},
      {"x(b - 1) + rxy/2", "x*(b - 1) + r*x*y/2"},
      {R"(\gamma(1 - x) + \Gamma(1 + \alpha))", "gamma*(1 - x) + Γ(1 + alpha)"},
      {R"(x^2_n + y^{3}_{n} + x_ny_n)", "x^2 + y^3 + x*y"},
      {R"(\frac12 x + \frac\alpha b y + \sqrt{x} + \sqrt[3]{-y} + \sqrt[4]{x} + √y)",
       "(1/2)*x + (alpha/b)*y + sqrt(x) + cbrt(-y) + x^(1/4) + sqrt(y)"},
      {R"(b|x - 1| + |x||y - 1| + |1 - |y|| + \left|1 - 2\lvert x\rvert\right|)",
       "b*abs(x - 1) + abs(x)*abs(y - 1) + abs(1 - abs(y)) + abs(1 - 2*abs(x))"},
      {R"(sin^2(x) + \cos^{3} y + tanh²(x) + \sin 2\pi x + \ln x \cos y + bsin(x))",
       "sin(x)^2 + cos(y)^3 + tanh(x)^2 + sin(2*pi*x) + log(x)*cos(y) + b*sin(x)"},
      {R"(\log_{10}(x) + \log_2 y + \lfloor 9x \rfloor + \max\{x, y\} + \operatorname{sgn}(x))",
       "log10(x) + log2(y) + floor(9*x) + max(x, y) + sign(x)"},
      {R"(\log_{3} x + \log_r y + \log^2_{b}(x) + \log_e y + \ln 2x)",
       "log(x)/log(3) + log(y)/log(r) + (log(x)/log(b))^2 + log(y) + log(2*x)"},
      {R"(\sqrt 2x + \sqrt xy + ½x + {x + 1 \over y + 2} + \|x - y\| + b⌈9x⌉)",
       "sqrt(2)*x + sqrt(x)*y + (1/2)*x + (x + 1)/(y + 2) + abs(x - y) + b*ceil(9*x)"},
      {R"(\hat{r} x + \mathbf{1}_{x > y} + 2\frac{x}{3}; r_hat = 2)", "2*x + 1*(x > y) + 2*(x/3)"},
      {R"(\begin{cases} r x \quad (x < y) \\ b \quad x \ge y \end{cases})", "if(x < y, r*x, b)"},
      {"np.where((x < 0.2) | (x > 0.7) | (y > 0.8), x, b) + (x > y)|y| + "
       "np.where(np.logical_and(x > b, y > b), 1, 0)",
       "if(x < 0.2 or x > 0.7 or y > 0.8, x, b) + (x > y)*abs(y) + if(x > b and y > b, 1, 0)"},
      {"Log[2, y] + Log[10, x]", "log2(y) + log10(x)"},
      {"Boole[x > y] + FractionalPart[-9 x] + Ramp[x - y]",
       "if(x > y, 1, 0) + rem(-9*x, 1) + max(x - y, 0)"},
      {R"(r x + y \pmod{1})", "mod(r*x + y, 1)"},
      {R"(r x + y, \quad (\text{mod } 2\pi))", "mod(r*x + y, 2*pi)"},
      {"b mod(r x, 1) + y mod 1", "mod(b*mod(r*x, 1) + y, 1)"},
      {R"(\begin{cases} r x, & \text{if } x < \tfrac{1}{2}, \\ b, & x = 0.5 \\ r(1 - x) & \text{otherwise}. \end{cases})",
       "if(x < 1/2, r*x, if(x == 0.5, b, r*(1 - x)))"},
      {R"(b \left\{ \begin{array}{ll} x & 0 \le x \leq y \\ y & \mbox{for $x > y$} \end{array} \right.)",
       "b*if(x <= y, x, y)"},
      {"np.where((x > 0.2) & (y < 1), np.arctan2(y, x), np.pi) + np.round(2.5) + np.square(x)*np.e",
       "if(x > 0.2 and y < 1, atan2(y, x), pi) + 2 + x^2*2.718281828459045"},
      {"ArcTan[x, y] + Log[3, y] + UnitStep[0] + If[x > y, Pi, 1.5*^-1] + Round[2.5]",
       "atan2(y, x) + log(y)/log(3) + 1 + if(x > y, pi, 0.15) + 2"},
      {"r*x if x < 0.5 else b if (x == y) else r*(1 - x)",
       "if(x < 0.5, r*x, if(x == y, b, r*(1 - x)))"},
      {"2 if(x < y, x, y) + (x if x == y else y)", "2*if(x < y, x, y) + if(x == y, x, y)"},
      {"Piecewise[{{r x, x < 0.3},\n {b, x < 0.6}}, y] + Piecewise[{{x, x > y}}] + Piecewise[{{x, "
       "x < y}, {b, True}}]",
       "if(x < 0.3, r*x, if(x < 0.6, b, y)) + if(x > y, x, 0) + if(x < y, x, b)"},
      {"(x < y).*b + (~(x < y)).*y + ~(x > 0.6).*r", "if(x < y, b, y) + if(x > 0.6, 0, 1)*r"},
      {"np.where(~(x < y) & ~(y < 0.3), x, b) + (x < 0.2 | y > 0.8 | x > 0.7).*y + ((x < y) | ~(x "
       "< 0.8)).*r",
       "if(x >= y and y >= 0.3, x, b) + (x < 0.2 or y > 0.8 or x > 0.7)*y + (x < y or x >= 0.8)*r"},
      {R"(r~x~(1 - y) +~\alpha~y)", "r*x*(1 - y) + alpha*y"},
      {R"(\operatorname{arsinh}(r x))", "asinh(r*x)"},
      {"(x > 0.4).*y + (x ~= y) + heaviside(0) + round(2.5)",
       "if(x > 0.4, 1, 0)*y + if(x != y, 1, 0) + 0.5 + 3"}};
  for (const auto& [pasted, ours] : cases) {
    const std::string rest = "\nx' = 0.5 + 0.4*sin(7*s); y' = x";
    expect_same_bits(("s = " + pasted).append(rest), ("s = " + ours).append(rest));
  }
}

TEST(Pasted, APowerMayStandBeforeTheIndex) {
  for (const char* pasted : {"1 - 1.1x^2(k) + b x^{alpha}(k-1)", "1 - 1.1x²[k] + b x^alpha[k-1]",
                             R"(1 - 1.1x^{2}(k) + b x^\alpha(k - 1))"})
    expect_same_bits(fmt::format("x(k+1) = |{}|; y(k+1) = y", pasted),
                     "x(k+1) = abs(1 - 1.1*x^2 + b*x(k-1)^alpha); y(k+1) = y");
  for (const char* square : {"x_{1}^{2}(n)", "x^{2}_{1}(n)", "x_1^2(n)", "x^2_1(n)", "x_{1,n}^2"}) {
    const std::string text = fmt::format("init x1 = 0.5\nx_{{1}}(n+1) = 1 + {}", square);
    EXPECT_EQ(state_after(text, 2), model::StateVector{1 + 1.25 * 1.25}) << square;
  }
}

TEST(Pasted, WhatHasTwoReadingsIsRefusedWithBoth) {
  const std::vector<std::pair<std::string, std::string>> cases{
      {"r/b x", "4:10: this has two readings; write r/(b*x) or (r/b)*x"},
      {"1/2x", "1/(2*x) or (1/2)*x"},
      {"r/b(1 - x)", "r/(b*(1 - x)) or (r/b)*(1 - x)"},
      {"r/bx", "r/(b*x) or (r/b)*x"},
      {"e^-rx", "e^(-r*x) or e^(-r)*x"},
      {"e^2x", "e^(2*x) or e^(2)*x"},
      {"sin x y", "sin(x*y) or sin(x)*y"},
      {R"(\sin x/2)", "sin(x/2) or sin(x)/2"},
      {"tan^-1(x)", "1/tan(…)"},
      {"x.^2.^3", "(a^b)^c or a^(b^c)"},
      {"(x + y)(n); time n", "index right after its variable"},
      {"x % 2", "mod(a, b) for the remainder by 2, or # for a comment"},
      {"x % 1 + 1.5e-7*y", "the remainder by 1, or"},
      {"x % 1 if x > y else numpy.sin(y)", "the remainder by 1"},
      {"x + b % n\ntime n", "the remainder by n"},
      {"x % math.exp(y)", "the remainder by math.exp(y)"},
      {"c x; c = 3%", "3/100 for a percentage"},
      {"x + x^2 + ... + x^5\n - b", "write out the terms"},
      {"math.remainder(x, 1)", "a - b*rint(a/b)"},
      {"x + ~y", "(y == 0) for a logical not, or a space"},
      {"(x % (2*pi)) + y", "two readings"},
      {"yb + 1; yb = 2; ybx = 3; z = rybx", "'rybx' has two readings"},
      {"r x (1 - x) (2.1)", "*(2.1) for a factor, or # before it for an equation's number"},
      {"r x (1 - x)(2)", "an equation's number"},
      {"r x (3b).", "an equation's number"},
      {"r x [12]", "an equation's number"},
      {"r x (b)", "an equation's number"},
      {"r x (0 < r < 4)", "*(0 < r < 4) for a factor, or # before it for a remark"},
      {R"(r x \qquad b)", "* before a factor, or # before a remark"},
      {R"(2\frac{1}{2} x)", "(2 + 1/2) or 2*(1/2)"},
      {"√2x", "sqrt(2*x) or sqrt(2)*x"},
      {R"(\ln 2\, x)", "ln(2*x) or ln(2)*x"},
      {R"(\sin 2 x \, y)", "sin(2*x*y) or sin(2*x)*y"},
      {R"(\exp_{b}(x))", "exp takes no subscript"},
      {"f_{b}(x); f(u) = u", "f takes no subscript"},
      {"(x + y)_{2}", "only a name can have a subscript"},
      {R"(\lfloor x \rceil)", "expected ')'"},
      {R"(\overline{x + y})", "only over one letter"},
      {R"(x + \vec{y})", R"(4:10: \vec is not among the LaTeX commands)"},
      {"|x + y", "never closed"},
      {R"(x \\ \pmod 1)", "this mod stands apart"},
      {"Gamma x", "unknown name 'Gamma'"}};
  for (const auto& [right, message] : cases) {
    const std::string text = pasted_declarations + ("y' = x\nx' = " + right);
    EXPECT_THAT(refusal_of([&] { Model::parse(text); }), HasSubstr(message));
  }
}

TEST(Pasted, ARunOfLettersGetsAWarning) {
  EXPECT_THAT(
      warnings_on_notation(Model::parse(pasted_declarations + std::string("x' = bxy; y' = bxy"))),
      testing::ElementsAre(HasSubstr("3:6: 'bxy' is not declared, and is read as b*x*y")));
}

TEST(Pasted, PositiveWholeAndFractionalPartsGetAWarning) {
  const std::vector<std::pair<std::string, std::string>> cases{
      {"(x - b)^+ + y", "max(a, 0) for a positive part"},
      {"r*x - [r*x]", "floor(a) for the whole part"},
      {R"(\{r x\})", "mod(a, 1) for the fractional part"}};
  for (const auto& [right, message] : cases)
    EXPECT_THAT(warnings_on_notation(
                    Model::parse(pasted_declarations + ("y' = x^+2 - [y]\nx' = " + right))),
                testing::ElementsAre(HasSubstr(message)));
}

TEST(Pasted, OurOwnNotationIsPrintedAsItStands) {
  for (const std::string& name : Model::builtin_names()) {
    const Model model = Model::builtin(name);
    EXPECT_EQ(model.definition().understood_text, "");
    EXPECT_THAT(model.equations_as_understood(), testing::IsEmpty());
  }
}

TEST(UserFunctions, NestAndHideOnlyTheirOwnArguments) {
  expect_same_bits(
      "f(x) = r*x*(1 - x); g(r, u) = f(f(u))*r + s; s = 0.01*x\nx' = g(0.9, y); y' = x",
      "u = r*y*(1 - y); x' = r*u*(1 - u)*0.9 + 0.01*x; y' = x");
}

TEST(UserFunctions, FaultsAreRefusedEvenInOneThatIsNotUsed) {
  std::string doubling = "f0(u) = u + u\n";
  for (int i = 1; i < 60; ++i) doubling += fmt::format("f{0}(u) = f{1}(u) + f{1}(u)\n", i, i - 1);
  const std::vector<std::pair<std::string, std::string>> cases{
      {"f(u) = g(u); g(u) = f(u) + 1; x' = f(x)", "'f' calls itself"},
      {"f(u) = f(u - 1); x' = x", "'f' calls itself"},
      {"f(u) = u + w; x' = x", "unknown name 'w'"},
      {"f(u, v) = u; x' = f(x)", "f takes 2 arguments, but has 1"},
      {"f(u, u) = u; x' = x", "already an argument 'u'"},
      {"f(u) = u; f(v) = 2*v; x' = x", "'f' is already defined"},
      {"f(u) = s; s = u; x' = f(x)", "unknown name 'u'"},
      {doubling + "x' = f59(x)", "expand past the limit"}};
  for (const auto& [lines, message] : cases) {
    const std::string text = "init x = 1\n" + lines;
    EXPECT_THAT(refusal_of([&] { Model::parse(text); }), HasSubstr(message));
  }
}

} // namespace
} // namespace bifscan::test
