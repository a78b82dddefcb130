// Lowers the names that a model declares: its definitions, its functions, and its variables at the
// present step or at another.
#include "host/language/bind/lowering.hpp"
#include "host/model/forcing.hpp"
#include "host/model/functions.hpp"
#include "host/support/limits.hpp"
#include "host/support/text.hpp"

#include <cmath>
#include <utility>

namespace bifscan::language::bind {

NodeId Lowering::value_of(const Assignment& line) {
  const auto [place, is_new] = values_.emplace(&line, model::no_node);
  NodeId& value = place->second;
  if (!is_new && value == model::no_node)
    refuse(line.name, "'{}' is defined in terms of itself", line.name);
  if (!is_new) return value;
  const Expression& formula = line.value;
  if (line.role != Role::noise) return value = lower(formula);
  if (!formula.is(Kind::call) || !formula.token.is("normal uniform") ||
      formula.operands.size() != 2)
    refuse(formula, "noise is either normal(mean, sd) or uniform(lo, hi)");
  return value = model::noise_of(model_, formula.token.text, lower_operands(formula),
                                 noise_numbers_.at(&line));
}

NodeId Lowering::lower_in(Frame* frame, const Expression& expression) {
  Frame* const before = std::exchange(frame_, frame);
  const NodeId result = lower(expression);
  frame_ = before;
  return result;
}

NodeId Lowering::expand(const Expression& call) {
  const Assignment& function = lines_[call.index];
  const auto arity = static_cast<int>(function.arguments.size());
  check_count(call, arity, arity);
  for (const Frame* frame = frame_; frame != nullptr; frame = frame->caller) {
    if (frame->call->index == call.index)
      refuse(call,
             "'{0}' calls itself; if it is a state variable, give it a start with 'init {0} = ...'",
             call.token);
  }
  for_each_part(function.value, [&](const Expression& /*part*/) { ++expanded_size_; });
  if (expanded_size_ > limits::graph_nodes)
    refuse(call, "the helpers expand past the limit of {} expressions",
           with_commas(limits::graph_nodes));
  Frame frame{&call, frame_, std::vector(arity, model::no_node)};
  const NodeId result = values_[&function] = lower_in(&frame, function.value);
  for (int i = 0; i < arity; ++i) {
    if (frame.arguments[i] != model::no_node) continue;
    lower(call.operands[i]); // An unused argument may have errors too.
    // In y(n) = 2*x(n), the n of x(n) is an index and not the argument, so y(n - 1) is no lag.
    if (names_.names_time(function.arguments[i].text) && call.operands[i].is(Kind::chain))
      warn(call, "{} is read as {}({}); for another time, write the formula out", call, call.token,
           function.arguments[i]);
  }
  return result;
}

int Lowering::steps_of(const Expression& name) {
  if (name.operands.empty() || name.operands[0].is(Kind::prime))
    return name.operands.empty() ? 0 : 1;
  TimeIndex index = time_index_of(name.operands[0]).value();
  if (index.has_delay) {
    const Expression& delay = name.operands[0].operands[1];
    const model::Node node = graph_[lower(delay)];
    if (node.op != model::Op::constant || node.value != std::floor(node.value) || node.value < 0)
      refuse(delay, "a delay sets the number of variables, so it must be a fixed whole number; "
                    "define it without 'param', as in k = 3");
    index.offset = -static_cast<int>(std::min<double>(node.value, 2 * limits::dimension));
  }
  return index.offset + 1 - names_.left_index().offset;
}

NodeId Lowering::definition(const Expression& name) {
  const NodeId value = value_of(lines_[name.index]);
  if (name.operands.empty()) return value;
  if (!graph_[value].varies)
    refuse(name, "'{0}' is not a function; did you mean '{0}*('?", name.token);
  // In x(n) = ... + g(n), the noise of the present step has the same index as the left side.
  if (const int steps = steps_of(name);
      steps != 0 && (steps != 1 || names_.left_index().offset != 0))
    refuse(name, "only state variables have values at other times; write plain '{}'", name.token);
  return value;
}

// An equation's own mod by the length of its circle would hide whole turns from the rotation
// number.
NodeId Lowering::unreduced_next(const Symbol& variable) {
  const NodeId id = value_of(*variable.equation);
  const model::Node node = graph_[id];
  const bool reduces = node.op == model::Op::call && model::function_at(node.index).name == "mod" &&
                       node.operands[1] == model_.variables[variable.index].circle;
  return reduces ? node.operands[0] : id;
}

NodeId Lowering::variable(const Expression& name) {
  const int steps = steps_of(name);
  // Inside a named point, a variable means that point's coordinate, so one may use another.
  if (!point_.empty()) return value_of(*point_.at(name.index));
  if (steps > 1) refuse(name, "this lies beyond the step that the equations define");
  const NodeId circle = model_.variables[name.index].circle;
  if (steps == 1) {
    const Symbol& symbol = *variables_.at(name.token.text);
    if (symbol.equation->order)
      refuse(name, "'{}' has memory, so no equation can use its next value", name.token);
    const NodeId next = unreduced_next(symbol);
    return circle == model::no_node ? next : graph_.call("mod", {next, circle});
  }
  // Each earlier value is held by a lag variable, which is added when an equation first needs it.
  int holder = name.index;
  for (int lag = 1; lag <= -steps; holder = lags_.at({name.index, lag++})) {
    if (!lags_.emplace(std::pair(name.index, lag), model_.dimension()).second) continue;
    const std::string lag_name = fmt::format("{}_lag{}", name.token, lag);
    if (names_.symbols().contains(lag_name))
      refuse(name, "this lag needs the name '{}', which is taken", lag_name);
    if (model_.dimension() == limits::dimension)
      refuse(name, "this passes the limit of {} state variables", limits::dimension);
    model_.variables.push_back(
        {lag_name, 0, graph_.leaf(model::Op::state, holder), circle, name.index});
  }
  return graph_.leaf(model::Op::state, holder);
}

} // namespace bifscan::language::bind
