#include "host/language/parse/tree.hpp"

namespace bifscan::language::parse {

std::span<const Expression> items_of(const Expression& expression) {
  return expression.is(Kind::juxtaposition) ? expression.operands : std::span(&expression, 1);
}

Expressions take_items(Expression expression) {
  if (expression.is(Kind::juxtaposition)) return std::move(expression.operands);
  return node_of(Kind::juxtaposition, {}, std::move(expression)).operands;
}

Expression juxtaposed(Expressions items) {
  if (items.size() == 1) return std::move(items[0]);
  return {Kind::juxtaposition, items[0].token, std::move(items)};
}

const Expression& unbracketed(const Expression& expression) {
  const bool is_enclosed = expression.is(Kind::bracket) && expression.operands.size() == 1;
  return is_enclosed ? unbracketed(expression.operands[0]) : expression;
}

Expression number_at(Position where, int value) {
  return {Kind::number, {TokenKind::number, std::to_string(value), where, 1.0 * value}};
}

Expression chain_of(Expression left, const std::string& sign, Expression right) {
  const Token first = left.token;
  Expression chain = node_of(Kind::chain, first, std::move(left), std::move(right));
  chain.operators.push_back(symbol_at(chain.operands[1], sign));
  return chain;
}

} // namespace bifscan::language::parse
