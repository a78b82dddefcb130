// Helpers that compare two spellings of a model by the bits of their orbits.
#pragma once

#include "host/model/evaluator.hpp"
#include "tests/common/helpers.hpp"

namespace bifscan::test {

inline model::StateVector state_after(const Model& model, int steps) {
  const model::System system = model::make_system(model.definition());
  model::Evaluator map(system);
  map.set_parameters(model.definition().default_parameters());
  model::StateVector x;
  for (const NamedValue& variable : model.variables()) x.push_back(variable.value);
  map.begin_orbit(x);
  for (int step = 0; step < steps; ++step) map.step(x);
  return map.state_of(x);
}

inline model::StateVector state_after(const std::string& text, int steps) {
  return state_after(Model::parse(text), steps);
}

/// A model's warnings, without those about names that nothing uses.
inline std::vector<std::string> warnings_on_notation(const Model& model) {
  std::vector<std::string> warnings = model.warnings();
  std::erase_if(warnings, [](const std::string& warning) {
    return warning.find("no equation uses the") != warning.npos || warning.ends_with("uses it");
  });
  return warnings;
}

constexpr const char* pasted_declarations =
    "param r = 2.9, b = 0.3, alpha = 1.1, gamma = 0.2, K_1 = 1.5\ninit x = 0.3, y = 0.2\n";

/// Checks that `pasted` gives the same orbit as `ours`, bit for bit, when both follow
/// pasted_declarations. Also checks the model as `bifscan models` prints it.
inline void expect_same_bits(const std::string& pasted, const std::string& ours) {
  SCOPED_TRACE(pasted);
  const model::StateVector expected = state_after(pasted_declarations + ours, 60);
  ASSERT_TRUE(std::isfinite(model::max_norm(expected)));
  EXPECT_EQ(state_after(pasted_declarations + pasted, 60), expected);
  const std::string understood =
      Model::parse(pasted_declarations + pasted).definition().understood_text;
  if (understood.empty()) return; // The text is already in plain notation.
  EXPECT_EQ(state_after(understood, 60), expected) << understood;
  EXPECT_THAT(understood, testing::Not(testing::ContainsRegex(R"([\\|%]|[^&]&[^&])")));
}

} // namespace bifscan::test
