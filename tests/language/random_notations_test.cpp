// A property test: a random expression has the same orbit in every notation.
#include "host/language/xppaut/reader.hpp"
#include "tests/language/orbits.hpp"

#include <array>
#include <cmath>
#include <random>

namespace bifscan::test {
namespace {

// The operations, in the order of Notation::forms. The first six are leaves.
enum class Operation : std::uint8_t {
  x,
  y,
  a,
  beta,
  k1,
  number,
  add,
  subtract,
  multiply,
  divide,
  negate,
  square,
  sin,
  exp,
  abs,
  root,
  choose,
  count
};

struct RandomTree {
  Operation operation;
  std::vector<RandomTree> parts;
  double number = 0;
};

RandomTree random_tree(std::mt19937& random, int depth) {
  constexpr auto leaves = static_cast<unsigned>(Operation::add);
  constexpr auto all = static_cast<unsigned>(Operation::count);
  const bool is_leaf = depth == 0 || random() % 6 == 0;
  RandomTree tree{
      static_cast<Operation>(is_leaf ? random() % leaves : leaves + random() % (all - leaves)),
      {},
      static_cast<double>(1 + random() % 12) / 4};
  const int count = is_leaf                               ? 0
                    : tree.operation == Operation::choose ? 4
                    : tree.operation <= Operation::divide ? 2
                                                          : 1;
  for (int i = 0; i < count; ++i) tree.parts.push_back(random_tree(random, depth - 1));
  return tree;
}

/// The tree's value at the start of the models below, by the C library.
double direct_value(const RandomTree& tree) {
  std::array<double, 4> v{};
  for (std::size_t i = 0; i < tree.parts.size(); ++i) v.at(i) = direct_value(tree.parts[i]);
  const std::array values{0.3,
                          -0.7,
                          1.3,
                          0.45,
                          2.1,
                          tree.number,
                          v[0] + v[1],
                          v[0] - v[1],
                          v[0] * v[1],
                          v[0] / v[1],
                          -v[0],
                          v[0] * v[0],
                          std::sin(v[0]),
                          std::exp(v[0]),
                          std::abs(v[0]),
                          std::sqrt(std::abs(v[0])),
                          v[0] < v[1] ? v[2] : v[3]};
  return values.at(static_cast<std::size_t>(tree.operation));
}

struct Notation {
  const char* name;
  /// The two equations, with {} for the expression.
  const char* equations;
  const char* brackets;
  /// The product of two operands, if the second begins with a digit.
  const char* times;
  std::array<const char*, static_cast<std::size_t>(Operation::count)> forms;
};

// clang-format off
constexpr std::array notations{
    Notation{"plain", "x' = sin({}); y' = x", "({})", "{}*{}",
     {"x", "y", "a", "beta", "K_1", "{}", "{} + {}", "{} - {}", "{}*{}", "{}/{}", "-{}", "{}^2", "sin({})", "exp({})", "abs({})", "sqrt(abs({}))", "if({} < {}, {}, {})"}},
    Notation{"paper", "xₙ₊₁ = sin({}),  yₙ₊₁ = xₙ", "[{}]", "{} × {}",
     {"xₙ", "yₙ", "𝑎", "β", "K₁", "{}", "{} + {}", "{} − {}", "{} {}", "({}/{})", "−{}", "{}²", "sin({})", "e^({})", "(|{}|)", "√(|{}|)", "if({} < {}, {}, {})"}},
    Notation{"LaTeX", R"(\begin{{align}} x_{{n+1}} &= \sin\left({}\right), \\ y_{{n+1}} &= x_n. \end{{align}})", R"(\left({}\right))", R"({} \cdot {})",
     {"x_n", "y_{{n}}", "a", R"(\beta)", "K_{{1}}", "{}", "{} + {}", "{} - {}", R"({}\,{})", R"(\frac{{{}}}{{{}}})", "-{}", "{}^2", R"(\sin({}))", "e^{{{}}}",
      R"(\left|{}\right|)", R"(\sqrt{{\lvert {}\rvert}})", R"(\begin{{cases}} {2} & \text{{if }} {0} < {1} \\ {3} & \text{{otherwise}} \end{{cases}})"}},
    Notation{"publisher", "\\[\n{{x}}_{{n + 1}}\n=\n{{}} {{\\text{{sin}}}}\\left( {{{}}} \\right)\n\\]\n${{y}}_{{n+1}} = {{x}}_{{n}}$.", R"({{\left( {{{}}} \right) }})", R"({} \times {})",
     {"{{x}}_{{n}}", "y _{{n}}", "{{a}}", R"({{\beta }})", "K_{{{{1}}}}", "{}", "{} {{+}} {}", "{} - {}", "{} {}", R"(\frac{{{{{}}}}}{{{}}})", "- {}", "{}^{{2}}",
      R"(\sin {{\left( {} \right) }})", R"({{\mathrm{{e}}}}^{{{}}})", R"(\left| {{{}}} \right|)", R"(\sqrt{{\left| {} \right| }})",
      R"(\left\{{ {{\begin{{array}}{{*{{20}}l}} {{{2},}} & {{{{\text{{if}}}}\;{0} < {1}}} \\ {{{3}}} & {{{{\text{{otherwise}}}}}} \\ \end{{array}} }} \right.)"}},
    Notation{"MATLAB", "x(i+1) = sin({}); % the prey\ny(i+1) = ...\n x(i);", "({})", "{}.*{}",
     {"x(i)", "y(i)", "a", "beta", "K1", "{}", "{} + {}", "{} - {}", "{}.*{}", "{}./{}", "-{}", "{}.^2", "sin({})", "exp({})", "abs({})", "realsqrt(abs({}))", "if({} < {}, {}, {})"}},
    Notation{"NumPy", "x, y = np.sin({}), x", "({})", "{} * {}",
     {"x", "y", "a", "beta", "K_1", "{}", "{} + {}", "{} - {}", "{} * {}", "{} / {}", "-{}", "{}**2", "math.sin({})", "np.exp({})", "np.absolute({})", "np.sqrt(abs({}))", "({2} if {0} < {1} else {3})"}},
    Notation{"Mathematica", "x[1 + n] == Sin[{}]; y[1 + n] == x[n] (* a lag *)", "({})", "{}*{}",
     {"x[n]", "y[n]", "a", R"(\[Beta])", "K1", "{}", "{} + {}", "{} - {}", "{} {}", "({}/{})", "-{}", "{}^2", "Sin[{}]", "E^({})", "Abs[{}]", "Sqrt[Abs[{}]]", "Piecewise[{{{{{2}, {0} < {1}}}}}, {3}]"}},
    Notation{"R", "x[t+1] <- sin({})\ny[t+1] <- x[t]", "({})", "{} * {}",
     {"x[t]", "y[t]", "a", "beta", "K_1", "{}", "{} + {}", "{} - {}", "{} * {}", "{} / {}", "-{}", "{}^2", "sin({})", "exp({})", "abs({})", "sqrt(abs({}))", "if({} < {}, {}, {})"}},
    Notation{"XPPAUT", "par a=1.3, beta=0.45, K_1=2.1\nx(t+1)=sin({})\ny(t+1)=x\ninit x=0.3, y=-0.7", "({})", "{}*{}",
     {"X", "y", "A", "beta", "k_1", "{}", "{}+{}", "{}-{}", "{}*{}", "{}/{}", "-{}", "{}**2", "SIN({})", "exp({})", "abs({})", "sqrt(abs({}))", "if(({})<({}))then({})else({})"}}};
// clang-format on

/// 0 for a sum or a negation, 1 for a product, 2 for a power, and 3 for a leaf or a call.
int tightness_of(const RandomTree& tree) {
  using enum Operation;
  const Operation own = tree.operation;
  return own == add || own == subtract || own == negate ? 0
         : own == multiply || own == divide             ? 1
         : own == square || own == exp                  ? 2
                                                        : 3;
}

std::string printed_in(const Notation& notation, const RandomTree& tree) {
  using enum Operation;
  const Operation own = tree.operation;
  std::array<std::string, 4> parts{fmt::format("{}", tree.number)};
  for (std::size_t i = 0; i < tree.parts.size(); ++i) {
    // An operand gets brackets only where precedence needs them. Operators group to the left.
    const int needed = own == square   ? 3
                       : own == negate ? 2
                       : own <= divide ? tightness_of(tree) + static_cast<int>(i)
                                       : 0;
    parts.at(i) = printed_in(notation, tree.parts[i]);
    if (tightness_of(tree.parts[i]) < needed)
      parts.at(i) = fmt::format(fmt::runtime(notation.brackets), parts.at(i));
  }
  const bool needs_sign =
      own == multiply && std::isdigit(static_cast<unsigned char>(parts[1][0])) != 0;
  return fmt::format(
      fmt::runtime(needs_sign ? notation.times : notation.forms.at(static_cast<std::size_t>(own))),
      parts[0], parts[1], parts[2], parts[3]);
}

Model model_in(const Notation& notation, const RandomTree& tree) {
  const std::string equations =
      fmt::format(fmt::runtime(notation.equations), printed_in(notation, tree));
  if (&notation == &notations.back())
    return Model::parse(language::xppaut::translate({"ode", equations}));
  return Model::parse("param a = 1.3, beta = 0.45, K_1 = 2.1\ninit x = 0.3, y = -0.7\n" +
                      equations);
}

TEST(RandomNotations, AllGiveTheSameOrbit) {
  std::mt19937 random(20261225);
  int compared = 0;
  for (int trial = 0; trial < 400; ++trial) {
    const RandomTree tree = random_tree(random, 2 + trial % 3);
    const model::StateVector expected = state_after(model_in(notations[0], tree), 40);
    if (!std::isfinite(model::max_norm(expected)) || !(std::abs(direct_value(tree)) < 1e3))
      continue;
    ++compared;
    for (const Notation& notation : notations) {
      SCOPED_TRACE(fmt::format("{}: {}", notation.name, printed_in(notation, tree)));
      const Model model = model_in(notation, tree);
      ASSERT_NEAR(state_after(model, 1)[0], std::sin(direct_value(tree)), 1e-9);
      // XPPAUT's conditions are numbers, which makes another graph with other last bits.
      const bool has_other_graph = model.text().find("!= 0") != std::string::npos;
      if (has_other_graph) continue;
      ASSERT_EQ(state_after(model, 40), expected);
      const std::string& understood = model.definition().understood_text;
      ASSERT_EQ(state_after(understood.empty() ? model.text() : understood, 40), expected);
    }
  }
  EXPECT_GT(compared, 300);
}

} // namespace
} // namespace bifscan::test
