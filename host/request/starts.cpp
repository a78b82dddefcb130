#include "host/request/starts.hpp"

#include "host/support/fail.hpp"

#include <algorithm>
#include <cmath>

namespace bifscan::request {
namespace {

bool depends_on_an_axis(const Setup& setup, model::NodeId formula) {
  const model::Program program = model::extract_program(setup.model.graph, {formula});
  return std::ranges::any_of(program.code, [&](const model::Node& node) {
    return node.op == model::Op::parameter &&
           std::ranges::any_of(
               setup.axes, [&](const VariedAxis& axis) { return axis.inputs[0] == node.index; });
  });
}

} // namespace

void derive_starts(Setup& setup, const std::set<int>& given) {
  const auto first_start = static_cast<int>(setup.model.parameters.size());
  std::vector<model::NodeId> varying_formulas;
  for (int i = 0; i < setup.model.dimension(); ++i) {
    const model::Variable& variable = setup.model.variables[i];
    const int input = first_start + i;
    if (given.contains(input)) continue;
    const int leader = first_start + variable.starts_like.value_or(i);
    if (given.contains(leader)) {
      setup.inputs[input] = setup.inputs[leader];
      for (VariedAxis& axis : setup.axes) {
        if (axis.inputs[0] == leader) axis.inputs.push_back(input);
      }
    } else if (variable.start_formula != model::no_node) {
      setup.inputs[input] = setup.model.value_of(variable.start_formula, setup.inputs);
      if (depends_on_an_axis(setup, variable.start_formula)) {
        setup.cell_starts.inputs.push_back(input);
        varying_formulas.push_back(variable.start_formula);
      } else if (!std::isfinite(setup.inputs[input])) {
        refuse("the start of '{}' is not finite at these parameters; give it with --init",
               variable.name);
      }
    }
  }
  if (varying_formulas.empty()) return;
  setup.cell_starts.program = model::extract_program(setup.model.graph, varying_formulas);
  // Searches take their scale from the start of the first cell, so that must be a number.
  for (const int input : setup.cell_starts.inputs) {
    if (!std::isfinite(setup.inputs[input]))
      setup.inputs[input] = setup.model.variables[input - first_start].start;
  }
}

} // namespace bifscan::request
