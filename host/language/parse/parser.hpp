// The recursive-descent parser. A function that has the name of a rule in grammar.md parses that
// rule.
#pragma once

#include "host/language/parse/tree.hpp"

namespace bifscan::language::parse {

class Parser : Reporter {
public:
  Parser(Tokens tokens, const Reporter& reporter);

  Syntax model();
  Expression option_value();

private:
  const Token& token_at(std::size_t i) const { return tokens_[std::min(i, tokens_.size() - 1)]; }
  const Token& peek(std::size_t ahead = 0) const { return token_at(at_ + ahead); }
  const Token& take() { return token_at(at_++); }
  bool accept(std::string_view texts) { return peek().is(texts) && ++at_ > 0; }
  /// The position after token `i`, or after the closing bracket if that token opens one.
  std::size_t after(std::size_t i) const { return i + token_at(i).span + 1; }
  /// Refuses the next token, with advice if possible.
  [[noreturn]] void refuse_next(const std::string& expected) const;

  // statements.cpp
  void statement();
  void equation(Statement head);
  Expression side(bool is_list);
  bool separator();
  /// The number of tokens in the equals sign at position `i`, or 0 if there is none.
  std::size_t length_of_sign(std::size_t i) const;
  bool begins_equation(std::size_t i) const;

  // labels.cpp
  /// The position after the label that is set off at `start`, or `start` if there is none.
  std::size_t end_of_label(std::size_t start) const;
  std::size_t end_of_range(std::size_t i) const;
  bool is_equation_number(std::size_t open) const;
  bool label();
  void label_within_equation();
  bool may_be_label(std::size_t open, const Expression& bracket) const;

  // expressions.cpp
  Expression value();
  Expression conditional();
  Expression chain(Level level);
  Expression juxtaposition();
  void signed_operand(Expressions& items);
  Expression operand();
  Expression bracket();
  Expression cases();
  bool begins_operand(std::size_t i) const;
  bool continues_juxtaposition(const Expression& before);
  bool is_trailing_mod(std::size_t i) const;
  bool is_python_if() const;
  bool is_logical_or(const Expression& before) const;
  /// The number of tokens in the raised plus of x^+ at position `i`, or 0 if there is none.
  std::size_t length_of_raised_plus(std::size_t i) const;

  Tokens tokens_;
  std::size_t at_ = 0;
  std::size_t end_of_last_label_ = 0;
  Syntax syntax_;
  int depth_ = 0;
  bool has_raised_plus_ = false; // Whether the text has a ^+ without an exponent, as in x^+ = ….
  /// What encloses the next token, out to the innermost bracket.
  struct Context {
    bool is_in_bracket = false;
    bool is_in_cases = false;
    bool is_left_side = false;
    bool awaits_else = false;
    int open_bars = 0;
  } context_;
};

} // namespace bifscan::language::parse
