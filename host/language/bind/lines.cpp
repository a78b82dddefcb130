// Lowers the lines of a model: its parameters, angles, equations, starts and named points.
#include "host/language/bind/lowering.hpp"
#include "host/model/forcing.hpp"
#include "host/support/limits.hpp"

#include <algorithm>
#include <cmath>

namespace bifscan::language::bind {

std::vector<const Assignment*> Lowering::lines_of(Role role) const {
  std::vector<const Assignment*> found;
  for (const Assignment& line : lines_) {
    if (line.role == role) found.push_back(&line);
  }
  return found;
}

void Lowering::lower_lines() {
  std::map<int, const Symbol*> in_order;
  for (const auto& [name, symbol] : names_.symbols()) {
    if (symbol.kind == Kind::variable) in_order[symbol.index] = variables_[name] = &symbol;
  }
  for (const auto& [index, symbol] : in_order) model_.variables.push_back({symbol->name.text});
  read_parameters();
  for (const Assignment* line : lines_of(Role::wrap)) read_wrap(*line);
  for (const Assignment* line : lines_of(Role::definition)) value_of(*line);
  for (const Assignment* line : lines_of(Role::noise)) value_of(*line);
  for (const auto& [index, symbol] : in_order) read_equation(*symbol);
  model::find_forcing_period(model_);
  read_starts();
  read_points();

  // Unused functions are lowered only to find their errors. The model is restored afterwards, so
  // that they add no lag variables.
  std::optional<Definition> finished;
  for (const Assignment* line : lines_of(Role::function)) {
    if (values_.contains(line)) continue;
    if (!finished) finished = model_;
    const Expressions ones(line->arguments.size(), number_at(line->name, 1));
    expand({Kind::user_call, line->name, ones, {}, static_cast<int>(line - lines_.data())});
  }
  if (finished) model_ = std::move(*finished);
}

void Lowering::read_parameters() {
  const std::vector<const Assignment*> lines = lines_of(Role::parameter);
  for (const Assignment* line : lines) model_.parameters.push_back({line->name.text});
  // Noise adds the parameter `seed`, unless the model already has that parameter.
  for (const Assignment* line : lines_of(Role::noise))
    noise_numbers_.emplace(line, noise_numbers_.size());
  if (!noise_numbers_.empty()) {
    const Symbol* own = names_.symbols().contains("seed") ? names_.find("seed") : nullptr;
    if (own != nullptr && own->kind != Kind::parameter)
      refuse(own->name, "with noise, 'seed' names the parameter that chooses it");
    model_.seed = own != nullptr ? own->index : std::ssize(lines);
    if (own == nullptr) model_.parameters.push_back({"seed"});
  }
  for (std::size_t i = 0; i < lines.size(); ++i) {
    const model::Node node = graph_[lower(lines[i]->value)];
    if (node.op != model::Op::constant)
      refuse(lines[i]->value,
             "'param {}' needs a number, not a formula of other names; leave out 'param' to define "
             "it by one",
             lines[i]->name);
    if (!std::isfinite(node.value))
      refuse(lines[i]->value, "the value of '{}' is not finite", lines[i]->name);
    model_.parameters[i].value = node.value;
  }
}

NodeId Lowering::formula_of_parameters(const Expression& expression, std::string_view what) {
  const NodeId node = lower(expression);
  if (graph_[node].varies) refuse(expression, "{} may depend on parameters only", what);
  return node;
}

void Lowering::read_wrap(const Assignment& line) {
  const int variable = names_.variable_named(line.name).index;
  if (model_.variables[variable].circle != model::no_node)
    refuse(line.name, "'{}' is already wrapped", line.name);
  const NodeId circle = formula_of_parameters(line.value, "the length of a circle");
  if (const double length = default_of(circle); !(length > 0 && std::isfinite(length)))
    refuse(line.value, "the length of a circle must be positive, not {}", length);
  model_.variables[variable].circle = circle;
}

void Lowering::read_equation(const Symbol& variable) {
  // Lowering can add lag variables and so reallocate model_.variables. Lower before indexing.
  NodeId next = unreduced_next(variable);
  if (const std::optional<Expression>& written = variable.equation->order) {
    const NodeId order = formula_of_parameters(*written, "an order");
    if (const double value = default_of(order); !(value > 0 && value <= 1))
      refuse(*written, "an order must be above 0 and at most 1, not {}", value);
    model_.variables[variable.index].order = order;
    next = graph_.add(graph_.leaf(model::Op::state, variable.index), value_of(*variable.equation));
  }
  model_.variables[variable.index].next = next;
}

void Lowering::read_starts() {
  std::map<int, std::pair<const Assignment*, NodeId>> starts;
  for (const Assignment* line : lines_of(Role::start)) {
    const std::pair start{line, formula_of_parameters(line->value, "a start")};
    const std::pair lag{names_.variable_named(line->name).index,
                        line->index ? -line->index->offset : 0};
    if (lag.second != 0 && !lags_.contains(lag))
      refuse(line->name, "no equation looks this far back in '{}'", line->name);
    if (!starts.insert_or_assign(lag.second == 0 ? lag.first : lags_.at(lag), start).second)
      warn(line->name, "this start is given twice, and the earlier value is dropped");
  }
  for (int i = 0; i < model_.dimension(); ++i) {
    model::Variable& variable = model_.variables[i];
    if (starts.contains(i)) variable.starts_like.reset();
    const auto& [line, start] = starts.at(variable.starts_like.value_or(i));
    if (graph_[start].op != model::Op::constant) variable.start_formula = start;
    variable.start = default_of(start);
    if (!std::isfinite(variable.start))
      refuse(line->value, "the value of '{}' is not finite", line->name);
  }
}

void Lowering::read_points() {
  const std::vector<const Assignment*> lines = lines_of(Role::coordinate);
  if (lines.empty()) return;
  const model::FixedPointCheck check(model_);
  for (auto line = lines.begin(); line != lines.end(); point_.clear()) {
    const Token& name = (*line)->point;
    if (std::ranges::count(model_.points, name.text, &model::Point::name) > 0)
      refuse(name, "there is already a point '{}'", name);
    if (std::ssize(model_.points) == limits::points)
      refuse(name, "this passes the limit of {} points", limits::points);
    for (; line != lines.end() && (*line)->point.where == name.where; ++line) {
      if (!point_.emplace(names_.variable_named((*line)->name).index, *line).second)
        refuse((*line)->name, "this coordinate is given twice");
    }
    for (const auto& [text, symbol] : variables_) {
      if (!point_.contains(symbol->index))
        refuse(name, "point '{}' gives no value for '{}'", name, text);
    }
    model::Point point{name.text, std::vector<NodeId>(model_.variables.size())};
    for (const auto& [text, symbol] : variables_)
      point.coordinates[symbol->index] =
          formula_of_parameters(point_[symbol->index]->value, "a point");
    // At a fixed point, each lag equals its variable.
    for (const auto& [lag, holder] : lags_)
      point.coordinates[holder] = point.coordinates[lag.first];
    const std::vector<double> units(model_.variables.size(), 1);
    if (const auto reason = check.why_not_fixed(point, model_.default_parameters(), units))
      refuse(name, "point '{}' is not a fixed point: {}", name, *reason);
    model_.points.push_back(std::move(point));
  }
}

} // namespace bifscan::language::bind
