// Rewrites an equation for a difference, such as Δx = ..., as an equation for the next value.
#include "host/language/rewrite/rewrite.hpp"
#include "host/support/text.hpp"

#include <algorithm>

namespace bifscan::language::rewrite {
namespace {

/// Whether a term is a name with nothing but indices after it: x', x(n+1) or x_{1}(n).
bool is_indexed_name(const Expression& term) {
  const Expressions items = unbraced_items(term);
  return items[0].is(Kind::name) &&
         std::all_of(items.begin() + 1, items.end(), [](const Expression& item) {
           return item.is(Kind::prime, Kind::subscript) ||
                  (item.is(Kind::bracket) && item.token.touches());
         });
}

Expression in_brackets(Expression inside) {
  const Token opener = symbol_at(inside, "(");
  return node_of(Kind::bracket, opener, std::move(inside));
}

/// The terms of a sum whose first term was removed. Its first operator becomes a sign.
Expression with_leading_sign(Expression sum) {
  Expression& first =
      sum.operands[0].is(Kind::chain) ? sum.operands[0].operands[0] : sum.operands[0];
  Expressions items = take_items(std::move(first));
  if (sum.operators[0].is("-")) items.insert(items.begin(), {Kind::sign, sum.operators[0]});
  first = juxtaposed(std::move(items));
  sum.operators.erase(sum.operators.begin());
  return in_brackets(sum.operators.empty() ? std::move(sum.operands[0]) : std::move(sum));
}

struct DifferenceSolver : Reporter {
  const Names& variables;
  Names assigned = {}; // The variables that stand first on a left side.

  /// The folded spelling of the variable that `name` refers to: x for both x and x_n.
  std::string variable_of(const std::string& name) const {
    const auto [stem, suffix] = stem_and_suffix(name);
    const bool has_index =
        suffix.size() == 1 && !is_digit(suffix[0]) && !variables.contains(folded_spelling(name));
    return folded_spelling(has_index ? stem : name);
  }

  /// Expands Δx(n) to x(n+1) - x(n). Δx without a space is one name, and stays so if x has an
  /// equation of its own.
  Expression expanded(const Expression& left) const {
    Expressions now = unbraced_items(left);
    const std::string delta = "Δ";
    std::string& first = now[0].token.text;
    const std::string joined =
        first.starts_with(delta) ? variable_of(first.substr(delta.size())) : "";
    if (now[0].is(Kind::name) && variables.contains(joined) && !assigned.contains(joined))
      first.erase(0, delta.size());
    else if (now.size() > 1 && greek_spelling(first) == delta && is_indexed_name(now[1]))
      now.erase(now.begin());
    else return left;
    now = unbraced_items(juxtaposed(std::move(now)));
    Expressions next = now;
    const Token& name = now[0].token;
    if (now.size() == 1 && variable_of(name.text) != folded_spelling(name.text)) {
      next[0].token.text = stem_and_suffix(name.text).first;
      next.push_back(in_brackets(expression_of({stem_and_suffix(name.text).second}, name)));
    }
    Expressions& last = next.back().operands;
    const TimeIndex index =
        last.empty() ? TimeIndex() : time_index_of(last.back()).value_or(TimeIndex());
    if (index.letter.empty() || index.has_delay)
      next.push_back({Kind::prime, symbol_at(name, "'")});
    else last.back() = expression_of({index.letter, index.offset + 1}, name);
    return chain_of(juxtaposed(std::move(next)), "-", juxtaposed(std::move(now)));
  }

  void solve(Statement& statement) const {
    const Expression& left = unbracketed(statement.left);
    const bool is_pair = left.is(Kind::chain) && left.operands.size() == 2;
    // Copying x_{n+1} from a PDF gives xn+1.
    const std::string stem = left.token.text.substr(0, left.token.text.size() - 1);
    if (is_pair && left.operands[0].is(Kind::name) && left.operands[1].is(Kind::number) &&
        variables.contains(folded_spelling(stem)))
      refuse(left, "the subscripts seem lost; write {0}({1}+1) and {0}({1})",
             stem_and_suffix(stem).first, left.token.text.back());

    const bool is_quotient = left.is(Kind::fraction) || (is_pair && left.operators[0].is("/") &&
                                                         left.operands[0].is(Kind::bracket));
    Expression sum = expanded(unbracketed(is_quotient ? left.operands[0] : left));
    if (sum.level() != Level::sum || !is_indexed_name(sum.operands[0])) return;
    Expression next = juxtaposed(unbraced_items(std::move(sum.operands[0])));
    sum.operands.erase(sum.operands.begin());
    bool has_variable_again = false;
    for_each_part(sum, [&](const Expression& part) {
      has_variable_again |=
          part.is(Kind::name) && variable_of(part.token.text) == variable_of(next.token.text);
    });
    if (!has_variable_again) return;
    if (statement.right.is(Kind::modulo) && statement.right.token.is("mod"))
      refuse_readings(statement.right, "x' = mod(x + a, b) or x' = x + mod(a, b)");

    Expression change = in_brackets(std::move(statement.right));
    if (is_quotient) change = chain_of(in_brackets(left.operands[1]), "*", std::move(change));
    // The plain case becomes x + h*(g), so that it is rounded as if it had been typed so.
    const bool is_plain =
        sum.operands.size() == 1 && sum.operators[0].is("-") && is_indexed_name(sum.operands[0]);
    statement.right = is_plain
                          ? chain_of(std::move(sum.operands[0]), "+", std::move(change))
                          : chain_of(std::move(change), "-", with_leading_sign(std::move(sum)));
    statement.left = std::move(next);
  }
};

} // namespace

void solve_differences(Statements& statements, const Names& variables, const Reporter& reporter) {
  DifferenceSolver solver{reporter, variables};
  for (const Statement& statement : statements) {
    if (statement.keyword.empty())
      solver.assigned.insert(solver.variable_of(statement.left.token.text));
  }
  for (Statement& statement : statements) {
    if (statement.keyword.empty() && !statement.order) solver.solve(statement);
  }
}

} // namespace bifscan::language::rewrite
