// Reads a fractional difference. Its left side is "D^nu x", or Caputo's operator as papers print
// it, with further scripts and a shifted time: {}^C\Delta_a^\nu x(t) = … x(t + \nu - 1).
#include "host/language/rewrite/rewrite.hpp"
#include "host/support/text.hpp"

#include <algorithm>
#include <functional>

namespace bifscan::language::rewrite {
namespace {

/// The text of an expression without its layout, for comparing two of them.
std::string compact_text(const Expression& expression) {
  std::string text = text_of(expression);
  std::erase_if(text, [](char c) { return is_among(c, U" (){}^_"); });
  return text;
}

bool is_delta(const Expression& item) {
  return item.is(Kind::name) && greek_spelling(stem_and_suffix(item.token.text).first) == "Δ";
}

/// Takes the operator off the left side, if that side is a fractional difference.
void read_order(Statement& statement, const Reporter& reporter) {
  const std::span items = items_of(statement.left);
  const auto symbol = std::ranges::find_if(
      items, [](const Expression& item) { return is_delta(item) || item.token.is("D"); });
  const auto caret = std::find_if(symbol, items.end(), std::mem_fn(&Expression::is_caret));
  if (items.end() - caret < 3) return;
  Expressions order{caret[1]};
  auto variable = caret + 2;
  if (order[0].is(Kind::name) && variable->is(Kind::subscript) &&
      !is_listed(compact_text(*variable), "a *"))
    order.push_back(*variable++);
  std::string marks = stem_and_suffix(symbol->token.text).second;
  if (std::string& name = order[0].token.text; name.ends_with("_a")) name.resize(name.size() - 2);
  for (auto item = items.begin(); item != caret; ++item)
    marks += item == symbol ? "" : compact_text(*item);
  while (variable != items.end() && variable->is(Kind::subscript))
    marks += compact_text(*variable++);
  if (variable == items.end()) return;
  const bool is_caputo = is_delta(*symbol) && marks.find_first_not_of("Cc*a0") == marks.npos &&
                         marks.find_first_of("Cc*") != marks.npos;
  if (!marks.empty() && !is_caputo)
    reporter.refuse(*symbol, "of the fractional operators, only Caputo's difference is read; write "
                             "D^nu x = ... if that is meant");
  statement.order = juxtaposed(std::move(order));
  statement.left = juxtaposed(Expressions(variable, items.end()));
}

/// Replaces each index t + nu - 1 on the right side by t. The state that papers call x(t + nu - 1)
/// is x(t) in bifscan. `shifts` holds "+nu-1" and "-1+nu" for each order nu.
void drop_shifts(Statement& statement, const Names& shifts, const Reporter& reporter) {
  const std::span left = items_of(statement.left);
  const std::string time = time_index_of(left.back()).value_or(TimeIndex()).letter;
  if (left.size() < 2 || time.empty()) return;
  bool has_shift = false;
  std::optional<Position> unshifted;
  for_each_part(statement.right, [&](Expression& part) {
    if (part.is(Kind::name) && part.token.text == time) unshifted = part;
    if (!part.is(Kind::bracket, Kind::subscript) || part.operands.size() != 1) return;
    const std::string text = compact_text(part);
    if (!text.starts_with(time) || !shifts.contains(text.substr(time.size()))) return;
    part.operands[0] = expression_of({time}, part);
    has_shift = true;
  });
  if (has_shift && unshifted)
    reporter.refuse(*unshifted,
                    "this {0} is not shifted by the order as the others are; write all as {0}",
                    time);
}

} // namespace

void read_caputo_differences(Statements& statements, const Reporter& reporter) {
  Names shifts;
  for (Statement& statement : statements) {
    if (statement.keyword.empty()) read_order(statement, reporter);
    if (statement.order)
      shifts.insert(
          {"+" + compact_text(*statement.order) + "-1", "-1+" + compact_text(*statement.order)});
  }
  for (Statement& statement : statements) {
    if (statement.order) drop_shifts(statement, shifts, reporter);
  }
}

} // namespace bifscan::language::rewrite
