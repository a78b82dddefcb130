// Stage 4: rewrites of the tree. They bring the many forms of a left side to one form, the
// Assignment. assignments_of() in targets.cpp calls them in order.
#pragma once

#include "host/language/rewrite/indices.hpp"

namespace bifscan::language::rewrite {

enum class Role : std::uint8_t {
  parameter,
  start,
  wrap,
  time,
  noise,
  function,
  definition,
  equation,
  coordinate
};

struct Assignment {
  Role role = Role::definition;
  /// The name on the left, with any subscript that is part of it.
  Token name;
  Expression value;
  Token point = {};                     // the name of the point that a coordinate belongs to
  bool shares_line = false;             // whether it is printed beside the assignment before it
  std::optional<Expression> order = {}; // of a fractional difference
  std::optional<TimeIndex> index = {};  // on the left, as in x(n+1) = … and init x(-1) = …
  bool is_raised = false;               // whether the left side is x^{(n+1)} or x^+
  bool is_subscripted = false;          // whether the name ends in a subscript: x_{max}, not x_max
  Tokens arguments = {};                // of a function
};

using Statements = std::vector<Statement>;
using Assignments = std::vector<Assignment>;
using Names = std::set<std::string>;

Assignments assignments_of(Statements statements, const Reporter& reporter);

/// Makes one statement for each component of (x, y) ↦ (y, x), and drops the f(x) of x' = f(x) = ….
void split_tuples(Statements& statements, const Reporter& reporter);
/// Moves the order of a fractional difference from its left side to Statement::order.
void read_caputo_differences(Statements& statements, const Reporter& reporter);
/// Solves Δx = … and (x(n+1) - x(n))/h = … for the next value. `variables` are folded spellings.
void solve_differences(Statements& statements, const Names& variables, const Reporter& reporter);
/// Finds the equation of a variable that has none among the definitions: x_n = …, or x_new = ….
void adopt_next_values(Assignments& lines, const Reporter& reporter);

} // namespace bifscan::language::rewrite
