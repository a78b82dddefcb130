#include "host/model/definition.hpp"

#include "host/model/derivative.hpp"
#include "host/model/evaluator.hpp"
#include "host/support/fail.hpp"
#include "host/support/text.hpp"
#include "kernels/method.hpp"

#include <algorithm>
#include <cmath>

namespace bifscan::model {

std::optional<int> find_name(const std::vector<std::string>& names, const std::string& name) {
  auto place = std::ranges::find(names, name);
  if (place == names.end()) place = std::ranges::find(names, greek_spelling(name), greek_spelling);
  if (place == names.end()) return std::nullopt;
  return static_cast<int>(place - names.begin());
}

void mark_unused_parameters(Definition& model) {
  std::vector<NodeId> roots;
  for (const Variable& variable : model.variables)
    roots.insert(roots.end(),
                 {variable.next, variable.circle, variable.order, variable.start_formula});
  std::erase(roots, no_node);
  for (Parameter& parameter : model.parameters) parameter.is_unused = true;
  for (const Node& node : extract_program(model.graph, roots).code) {
    if (node.op == Op::parameter) model.parameters[node.index].is_unused = false;
  }
}

std::string unused_parameter_warning(const std::string& name) {
  return fmt::format("no equation uses the parameter '{}'", name);
}

FixedPointCheck::FixedPointCheck(const Definition& model) : model_(model) {
  Graph graph = model.graph;
  std::vector<NodeId> outputs(model.variables.size());
  std::ranges::transform(model.variables, outputs.begin(), &Variable::next);
  const std::vector<NodeId> entries = jacobian(graph, outputs);
  for (const Variable& variable : model.variables) {
    outputs.push_back(variable.circle == no_node ? graph.constant(0) : variable.circle);
  }
  outputs.insert(outputs.end(), entries.begin(), entries.end());
  step_ = extract_program(graph, outputs);
}

std::optional<std::string> FixedPointCheck::why_not_fixed(const Point& point,
                                                          const std::vector<double>& parameters,
                                                          const std::vector<double>& units) const {
  const std::size_t size = model_.variables.size();
  const Program locate = extract_program(model_.graph, point.coordinates);
  const std::vector<double> x = Interpreter(locate).run({parameters});
  const std::vector<double> image = Interpreter(step_).run({parameters, x});

  std::vector<double> residual(size);
  for (std::size_t i = 0; i < size; ++i) {
    const double circle = image[size + i];
    residual[i] = circle == 0 ? image[i] - x[i] : std::remainder(image[i] - x[i], circle);
  }
  const std::span slopes = std::span(image).subspan(2 * size);
  if (!std::isnan(max_norm(residual)) &&
      !std::ranges::any_of(slopes, [](double slope) { return std::isnan(slope); }) &&
      !is_residual_small(residual, x, slopes, units, kernel::method::fixed_point_residual)) {
    const auto worst =
        std::ranges::max_element(residual, {}, [](double gap) { return std::abs(gap); }) -
        residual.begin();
    return fmt::format("the map takes {} from {:.10g} to {:.10g}", model_.variables[worst].name,
                       x[worst], image[worst]);
  }
  return std::nullopt;
}

} // namespace bifscan::model

namespace bifscan {

bool Definition::has_memory() const {
  return std::ranges::any_of(
      variables, [](const model::Variable& variable) { return variable.order != model::no_node; });
}

double Definition::value_of(model::NodeId node, const std::vector<double>& values) const {
  const model::Program program = model::extract_program(graph, {node});
  return model::Interpreter(program).run({values})[0];
}

std::vector<std::string> Definition::parameter_names() const {
  std::vector<std::string> names(parameters.size() - (seeks_target ? variables.size() : 0));
  for (std::size_t i = 0; i < names.size(); ++i) names[i] = parameters[i].name;
  return names;
}

std::vector<std::string> Definition::variable_names() const {
  std::vector<std::string> names(variables.size());
  std::ranges::transform(variables, names.begin(), &model::Variable::name);
  return names;
}

std::vector<double> Definition::default_parameters() const {
  std::vector<double> values(parameters.size());
  std::ranges::transform(parameters, values.begin(), &model::Parameter::value);
  return values;
}

const model::Point& Definition::point(const std::string& point_name) const {
  std::vector<std::string> names(points.size());
  std::ranges::transform(points, names.begin(), &model::Point::name);
  if (const std::optional<int> index = model::find_name(names, point_name)) return points[*index];
  refuse("--point: {} has no point '{}'{}", name, point_name,
         names.empty() ? "; add a 'point' line to it, or give a guess with --near"
                       : suggestion_or_list(point_name, names, "points"));
}

} // namespace bifscan
