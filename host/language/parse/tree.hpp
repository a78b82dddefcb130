// Stage 3: the syntax tree. grammar.md gives the grammar.
//
// The parser does not know the model's names, so it cannot tell whether f(1 - x) is a call or a
// product, or whether x(n - 1) is a lag. It leaves such text as a `juxtaposition`: a flat list of
// the items that stand side by side. The binder later replaces each juxtaposition by its meaning.
#pragma once

#include "host/language/lex/token.hpp"

#include <span>

namespace bifscan::language::parse {

using namespace lex;

enum class Kind : std::uint8_t {
  number,
  name,
  chain,         // operands with an operator between each pair, applied from left to right
  choice,        // pairs of a condition and its value, and then the value where none holds
  call,          // of a built-in function
  modulo,        // a mod b
  fraction,      // \frac{a}{b}
  root,          // \sqrt[a]{b}
  bracket,       // a list in any brackets, or without brackets as the side of an equation
  juxtaposition, // operands, and the three kinds of item below
  subscript,     // _{a, b}
  prime,         // ', or a raised plus
  sign,          // -, ~ or ^, which applies to the items that follow
  // The binder removes the kinds from `modulo` to `sign`, and adds these.
  negation,
  power,
  function,   // the name of a built-in function, until it has taken its arguments
  user_call,  // of a function that the model defines
  constant,   // pi, or a library's e or tau
  time,       // the number of the step
  parameter,  // a name from a `param` line
  variable,   // with no operand, a prime or a time index
  definition, // with no operand or a time index
  argument,   // of the function that is being defined
};

struct Expression {
  Kind kind = Kind::number;
  /// The token of a number or a name. For the other kinds, the token at which they begin.
  Token token;
  std::vector<Expression> operands = {};
  /// The operators of a chain, or the commas of a bracket.
  Tokens operators = {};
  /// For a declared name, the index of its symbol.
  int index = 0;
  /// Whether a bracket ends its line, and holds what could be an equation's number or a remark.
  bool may_be_label = false;

  operator Position() const { return token.where; }
  template <class... Kinds> bool is(Kinds... kinds) const { return ((kind == kinds) || ...); }
  bool is_caret() const { return is(Kind::sign) && token.is("^"); }
  /// The precedence of a chain's operators, or nothing for any other expression.
  std::optional<Level> level() const {
    return is(Kind::chain) ? operators[0].level() : std::nullopt;
  }
  bool is_condition() const { return is(Kind::chain) && level() <= Level::comparison; }
};

using Expressions = std::vector<Expression>;

/// One equals sign with its sides. A line such as "param a = 1, b = 2" gives two statements.
struct Statement {
  std::string keyword; // empty if there is none; after "time" there is only a left side
  Token point;         // the name that follows the keyword "point"
  Expression left;
  Token sign; // =, ↦ or <-
  Expression right;
  bool shares_line = false;               // whether it is printed beside the statement before it
  std::optional<Expression> further = {}; // the third side, in "x' = f(x) = r x"
  std::optional<Expression> order = {};   // of a fractional difference
};

struct Syntax {
  std::vector<Statement> statements;
  /// Equation numbers such as "2.1" and ranges such as "n = 0, 1, …", without their brackets.
  std::vector<Tokens> labels;
};

/// The items of a juxtaposition. Any other expression is its own single item.
std::span<const Expression> items_of(const Expression& expression);
Expressions take_items(Expression expression);
/// The juxtaposition of `items`, or the item itself if there is only one.
Expression juxtaposed(Expressions items);
/// The expression without any brackets that enclose all of it.
const Expression& unbracketed(const Expression& expression);
const Expression& unbracketed(Expression&&) = delete;

/// Calls `visit` on the expression and on all its parts, outermost first.
template <class Tree, class Visit> void for_each_part(Tree& expression, const Visit& visit) {
  visit(expression);
  for (auto& operand : expression.operands) for_each_part(operand, visit);
}

// These functions build expressions. A new token gets a position, for error messages.
inline Token symbol_at(Position where, std::string text) {
  return {TokenKind::symbol, std::move(text), where};
}
inline Token name_at(Position where, std::string text) {
  return {TokenKind::name, std::move(text), where};
}
Expression number_at(Position where, int value);
Expression chain_of(Expression left, const std::string& sign, Expression right);
template <class... Operands> Expression node_of(Kind kind, Token token, Operands... operands) {
  Expression node{kind, std::move(token)};
  (node.operands.push_back(std::move(operands)), ...);
  return node;
}

/// The text of an expression, or "…" if that is longer than `longest`. A tree whose names are bound
/// comes out in plain notation.
std::string text_of(const Expression& expression, std::size_t longest = 60);
/// Like text_of(), but in brackets if the expression is a chain, such as a sum.
std::string operand_text(const Expression& expression);

} // namespace bifscan::language::parse

template <> struct fmt::formatter<bifscan::language::parse::Expression> : formatter<std::string> {
  auto format(const bifscan::language::parse::Expression& tree, format_context& context) const {
    return formatter<std::string>::format(text_of(tree), context);
  }
};
