// Rewrites a map that is written with an arrow, tuples or a name of its own as one statement for
// each variable.
#include "host/language/rewrite/rewrite.hpp"
#include "host/support/limits.hpp"

#include <algorithm>
#include <utility>

namespace bifscan::language::rewrite {
namespace {

/// The components of "a, b" or "(a, b)", and none for any other side. A "mod 1" after the bracket
/// applies to each component.
Expressions components_of(const Expression& side) {
  const Expression& list = unbracketed(side.is(Kind::modulo) ? side.operands[0] : side);
  const auto count = std::ssize(list.operands);
  if (!list.is(Kind::bracket) || (side.is(Kind::modulo) && count > limits::dimension)) return {};
  Expressions components;
  for (const Expression& item : list.operands)
    components.push_back(
        side.is(Kind::modulo) ? node_of(Kind::modulo, side.token, item, side.operands[1]) : item);
  return components;
}

/// Whether a side is a name and a bracket, such as f(x) or F_{a}(x, y).
bool is_bare_call(const Expression& side) {
  const std::span items = items_of(side);
  return items.size() > 1 && items[0].is(Kind::name) && items.back().is(Kind::bracket) &&
         (items.size() == 2 || (items.size() == 3 && items[1].is(Kind::subscript)));
}

/// Leaves two of the three sides of "x' = f(x) = …", "x' = … = f(x)" and "x ↦ x' = …".
void drop_third_side(Statement& statement, Expression last, const Names& defined,
                     const Reporter& reporter) {
  const auto only_names_map = [&](const Expression& side) {
    return is_bare_call(side) && !defined.contains(folded_spelling(side.token.text)) &&
           !is_function_name(side.token.text) &&
           std::ranges::count(side.operands.back().operands, Kind::chain, &Expression::kind) == 0;
  };
  Expression& middle = statement.right;
  if (statement.keyword.empty() && (is_bare_call(middle) || is_bare_call(last))) {
    if (is_bare_call(middle) && (only_names_map(middle) || !only_names_map(last)))
      std::swap(middle, last);
    if (!only_names_map(last))
      reporter.warn(last, "of these three sides, {} is dropped; write only two", last);
  } else if (statement.sign.is("↦")) {
    statement.left = std::exchange(middle, std::move(last));
  } else {
    const Expression* end = &middle;
    while (end->is(Kind::chain)) end = &end->operands.back();
    const Token* name = nullptr;
    for (const Expression& item : items_of(*end).subspan(1))
      name = item.is(Kind::name) ? &item.token : name;
    if (name == nullptr)
      reporter.refuse(last, "this equation has three sides; write one '=' in each");
    reporter.refuse(*name, "a comma or a new line is missing before '{}'", *name);
  }
}

} // namespace

void split_tuples(Statements& statements, const Reporter& reporter) {
  Names defined;
  for (const Statement& statement : statements)
    defined.insert(folded_spelling(statement.left.token.text));
  for (Statement& statement : std::exchange(statements, {})) {
    if (statement.further)
      drop_third_side(statement, std::move(*statement.further), defined, reporter);
    Expressions values = components_of(statement.right);
    const bool is_function = !values.empty() && is_bare_call(statement.left); // F(x, y) = (…, …)
    Expressions targets =
        components_of(is_function ? statement.left.operands.back() : statement.left);
    if (targets.empty()) {
      statements.push_back(std::move(statement));
      continue;
    }
    if (targets.size() != values.size())
      reporter.refuse(statement.sign, "the left side has {} components, and the right {}",
                      targets.size(), std::max<std::size_t>(values.size(), 1));
    // The arrow marks a plain variable on the left as its next value.
    for (std::size_t i = 0; i < targets.size(); ++i)
      statements.push_back({statement.keyword, statement.point, std::move(targets[i]),
                            symbol_at(statement.sign, "↦"), std::move(values[i]), i > 0});
  }
}

} // namespace bifscan::language::rewrite
