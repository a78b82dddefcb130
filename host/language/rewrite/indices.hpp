// What can follow a name: a time index, or a subscript that is part of the name.
#pragma once

#include "host/language/parse/tree.hpp"

namespace bifscan::language::rewrite {

using namespace parse;

/// A time index. For x(n - 1), the letter is n and the offset is -1.
struct TimeIndex {
  std::string letter; // empty in x(0) and x(-1)
  int offset = 0;
  bool has_delay = false;   // whether a formula is subtracted, as in x(n - k); the offset is then 0
  bool is_reversed = false; // whether the number comes first, as Mathematica prints it: x[-1 + n]
};

/// The time index that an expression has the form of, with or without brackets round it. No other
/// function knows those forms. Whether the letter is the time is for SymbolTable::index_in().
std::optional<TimeIndex> time_index_of(const Expression& expression);
/// An index without a delay as an expression, in its usual order.
Expression expression_of(const TimeIndex& index, Position where);

/// `name` joined to the first `count` items of a subscript: x_1 for x and _{1, n}. Empty if one of
/// those items is more than letters and digits.
std::string joined_name(const std::string& name, const Expression& subscript, std::size_t count);
/// The name before its last underscore, and the text after it: x and n for x_n.
std::pair<std::string, std::string> stem_and_suffix(const std::string& name);
/// The canonical ("folded") spelling of a name, which is the same for alpha_1, alpha1 and α₁.
std::string folded_spelling(const std::string& name);

/// Puts each script right after its name: {x}_n and x^2_n become x_n and x_n^2. If `letter` is
/// the time, {x}(n) becomes x(n) too.
void attach_scripts(Expression& expression, const std::string& letter);
/// The items of a juxtaposition, without any braces round its first name.
Expressions unbraced_items(Expression expression);

} // namespace bifscan::language::rewrite
