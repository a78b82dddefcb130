#include "host/language/bind/lowering.hpp"

#include "host/model/composites.hpp"
#include "host/model/forcing.hpp"
#include "host/model/functions.hpp"
#include "host/support/limits.hpp"

#include <numbers>

namespace bifscan::language::bind {

NodeId Lowering::lower(const Expression& expression) {
  if (++depth_ > limits::reference_depth)
    refuse(expression, "this passes the limit of {} levels; define each name before it is used",
           limits::reference_depth);
  const NodeId result = lower_unchecked(expression);
  --depth_;
  return result;
}

std::vector<NodeId> Lowering::lower_operands(const Expression& expression) {
  std::vector<NodeId> nodes;
  nodes.reserve(expression.operands.size());
  for (const Expression& operand : expression.operands) nodes.push_back(lower(operand));
  return nodes;
}

NodeId Lowering::lower_unchecked(const Expression& expression) {
  const Expressions& operands = expression.operands;
  const Token& token = expression.token;
  switch (expression.kind) {
  case Kind::number: return graph_.constant(token.value);
  case Kind::constant:
    return graph_.constant(token.is("e") ? std::numbers::e
                                         : (token.is("tau") ? 2 : 1) * std::numbers::pi);
  case Kind::negation: return graph_.negate(lower(operands[0]));
  case Kind::chain: return chain(expression);
  case Kind::call: return call(expression);
  case Kind::parameter: return graph_.leaf(model::Op::parameter, expression.index);
  case Kind::variable: return variable(expression);
  case Kind::definition: return definition(expression);
  case Kind::user_call: return expand(expression);
  case Kind::power: {
    const std::vector<NodeId> parts = lower_operands(expression);
    return graph_.power(parts[0], parts[1]);
  }
  case Kind::argument: {
    NodeId& node = frame_->arguments[expression.index];
    if (node == model::no_node)
      node = lower_in(frame_->caller, frame_->call->operands[expression.index]);
    return node;
  }
  case Kind::time: { // The initial state is x(0), so an equation x(n) = ... is first applied with n
                     // = 1.
    const NodeId now = graph_.leaf(model::Op::time, 0);
    const int first = token.is(names_.left_index().letter) ? 1 - names_.left_index().offset : 0;
    return first == 0 ? now : graph_.add(now, graph_.constant(first));
  }
  case Kind::choice: {
    std::vector<NodeId> values;
    for (std::size_t i = 1; i < operands.size(); i += 2) values.push_back(lower(operands[i]));
    NodeId result = lower(operands.back());
    for (std::size_t i = values.size(); i-- > 0;)
      result = choice(operands[2 * i], values[i], result);
    return result;
  }
  default: refuse_unknown(expression);
  }
}

NodeId Lowering::chain(const Expression& chain) {
  if (chain.is_condition())
    refuse(chain.operators[0], "a comparison can stand only as the condition of if(condition, a, "
                               "b), or in brackets as a factor");
  // In a sum or a product, a comparison counts as 1 if it holds, and 0 if not.
  const auto number = [&](const Expression& operand) {
    if (!operand.is_condition()) return lower(operand);
    const NodeId one = graph_.constant(1);
    return choice(operand, one, graph_.constant(0));
  };
  NodeId result = number(chain.operands[0]);
  for (std::size_t i = 0; i < chain.operators.size(); ++i) {
    const Token& sign = chain.operators[i];
    const NodeId next = number(chain.operands[i + 1]);
    result = sign.is("+")   ? graph_.add(result, next)
             : sign.is("-") ? graph_.subtract(result, next)
             : sign.is("*") ? graph_.multiply(result, next)
                            : graph_.divide(result, next);
  }
  return result;
}

void Lowering::check_count(const Expression& call, int fewest, int most) const {
  const auto given = std::ssize(call.operands);
  if (given < fewest || given > most)
    refuse(call, "{} takes {}{} argument{}, but has {}{}", call.token,
           fewest < most ? fmt::format("{} or ", fewest) : "", most, most == 1 ? "" : "s", given,
           call.token.is("log") ? "; write log(x)/log(b) for the base b" : "");
}

NodeId Lowering::call(const Expression& call) {
  const Token& token = call.token;
  const Expressions& operands = call.operands;
  if (token.is("sequence")) return model::sequence_of(graph_, lower_operands(call));
  if (token.is(forcing_functions))
    refuse(token, "noise needs a line and a name of its own, as in 'noise g = {}(0, 1)'", token);
  const std::string name = own_function_name(token.text);
  if (const model::Composite* composite = model::find_composite(name)) {
    check_count(call, composite->fewest, composite->most);
    std::vector<model::Term> terms;
    for (const NodeId node : lower_operands(call)) terms.push_back({&graph_, node});
    return composite->formula(terms).id;
  }
  const model::Function& function = model::function_at(model::function_index(name).value());
  const bool takes_more = token.is("min max") && operands.size() > 2;
  if (!takes_more) check_count(call, function.arity, function.arity);
  const std::vector<NodeId> nodes = lower_operands(call);
  if (function.derivative == nullptr && graph_[nodes[0]].varies) {
    if (const Symbol* symbol = names_.find(token.spelling()))
      refuse(token, "an operator is missing; did you mean '{}*('?", symbol->name);
    refuse(token, "{} takes parameters only, not state variables or the time", token);
  }
  if (!takes_more)
    return name == "pow" ? graph_.power(nodes[0], nodes[1]) : graph_.call(name, nodes);
  NodeId result = nodes[0];
  for (std::size_t i = 1; i < nodes.size(); ++i) {
    if (operands[i].token.is_number() && operands[i].token.touches() &&
        operands[i - 1].is(Kind::number))
      refuse(operands[i],
             "this could be a decimal comma; write a point, or a space after the comma");
    result = graph_.call(name, {result, nodes[i]});
  }
  return result;
}

NodeId Lowering::choice(const Expression& condition, NodeId then, NodeId otherwise) {
  if (!condition.is_condition())
    refuse(condition, "the condition of if() must be a comparison, such as x < 1");
  const Expressions& operands = condition.operands;
  const bool is_either = condition.level() == Level::either;
  NodeId result = is_either ? otherwise : then;
  if (condition.level() != Level::comparison) {
    for (std::size_t i = operands.size(); i-- > 0;)
      result =
          is_either ? choice(operands[i], then, result) : choice(operands[i], result, otherwise);
    return result;
  }
  // a < b < c means a < b and b < c. Each operand is lowered once, or nesting would double the
  // time.
  NodeId right = model::no_node;
  for (std::size_t i = condition.operators.size(); i-- > 0;) {
    const Token& sign = condition.operators[i];
    NodeId a = lower(operands[i]);
    NodeId b = right == model::no_node ? lower(operands[i + 1]) : right;
    right = a;
    if (sign.is("> <=")) std::swap(a, b);
    const bool is_negated = sign.is(">= <= !=");
    result = graph_.call(sign.is("== !=") ? "if_equal" : "if_less",
                         {a, b, is_negated ? otherwise : result, is_negated ? result : otherwise});
  }
  return result;
}

} // namespace bifscan::language::bind
