// Resolves what the parser left undecided. With the names known, each juxtaposition becomes
// products, powers, calls and time indices. Notation that people read in two ways is refused or
// warned of. words.cpp looks the names up, products.cpp joins the items, values.cpp reads what
// follows a declared name, and calls.cpp what follows a function.
#pragma once

#include "host/language/bind/symbol_table.hpp"

namespace bifscan::language::bind {

class Resolver : Reporter {
public:
  Resolver(SymbolTable& names, const Reporter& reporter) : Reporter(reporter), names_(names) {}

  void resolve_lines(Assignments& lines);
  /// The result has the kind `name` only where a name is unknown.
  Expression resolve(Expression expression);

private:
  /// The items of one juxtaposition, as they are consumed from left to right.
  struct Items {
    Expressions all;
    /// The * or / after the last item, and the operand after that operator. Null if there is none.
    const Token* next_operator = nullptr;
    const Expression* next_operand = nullptr;
    std::size_t at = 0;

    bool is_done() const { return at >= all.size(); }
    /// An item that has not been consumed. Past the end, it is an empty juxtaposition.
    const Expression& peek(std::size_t ahead = 0) const;
    template <class... Kinds> bool is_at(Kinds... kinds) const { return peek().is(kinds...); }
    Expression take() { return std::move(all[at++]); }
    bool is_at_factor() const {
      return !is_done() && !is_at(Kind::number, Kind::prime, Kind::sign);
    }
  };

  Expressions with_names_bound(Items items);
  void join_subscript(Token& name, Expression& subscript) const;
  void add_words(Expressions& bound, Expression word, const Expression& next);
  void add_name(Expressions& bound, Expression name, const Expression& next);
  bool means_function(const Token& name, const Expression& next) const;

  Expression product(Expression parsed);
  void check_unwritten_factor(const Expression& before, const Expression& item) const;
  void add_unwritten_factor(Items& items, Expression& product);
  Expression factor(Items& items, const Token* outer_caret = nullptr);
  Expression power(Items& items, Expression base, const Token* outer_caret);
  Expression primary(Items& items);
  Expression only_operand(Expression bracket);
  Expressions operands_of(Expression list);
  /// base^exponent, or exp(exponent) if the base is an undeclared e.
  static Expression raised(Expression base, Expression exponent);

  Expression value(Items& items, Expression name);
  void put_index_first(Items& items, const Assignment& equation) const;
  void check_bracket_after(const Expression& name, const Items& items) const;

  Expression call(Items& items, Expression function);
  Expression unbracketed_argument(Items& items, const Token& function);
  void warn_of_longer_argument(const Items& items, const Expression& call) const;
  Expression piecewise(const Token& name, Expression bracket);
  Expression in_own_spelling(Expression call) const;

  SymbolTable& names_;
  int depth_ = 0;
  Names split_runs_; // The runs of letters that have had their warning.
};

} // namespace bifscan::language::bind
