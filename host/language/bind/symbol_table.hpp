// Stage 5: binding. The symbol table is the one place that knows what a name stands for.
// declarations.cpp fills it, and symbol_table.cpp answers questions.
#pragma once

#include "host/language/rewrite/rewrite.hpp"

#include <map>

namespace bifscan::language::bind {

using namespace rewrite;
using Words = std::vector<std::string>;

struct Symbol {
  Kind kind; // parameter, variable, definition, user_call or argument
  Token name;
  /// The position among the parameters, the variables or a function's arguments. For a definition
  /// or a function, the position of its line.
  int index;
  const Assignment* equation = nullptr; // of a variable
  bool is_used = false;
  std::optional<Token> styled_use = {}; // The first use with a definite style, such as \phi.
};

class SymbolTable : Reporter {
public:
  /// Declares the names on the left of `lines`. Refuses a name that is declared twice, and a
  /// variable that does not have one equation.
  SymbolTable(Assignments& lines, const Reporter& reporter);
  /// Makes the arguments of `line` visible, in place of those of the previous line.
  void enter(const Assignment& line);

  const std::map<std::string, Symbol>& symbols() const { return globals_.exact; }
  /// The symbol of a name, which may be another spelling of the declared one: α_1 for alpha1.
  const Symbol* find(const std::string& name) const;
  bool has(const std::string& name) const { return find(name) != nullptr; }
  /// Like find(), but tells \varphi from \phi, and notes the use.
  const Symbol* use(const Token& name);
  /// The variable that a line such as `wrap` is about. Refuses any other name.
  const Symbol& variable_named(const Token& name) const;
  /// Whether a name is a declared name with a time subscript, such as x_n.
  bool has_time_suffix(const std::string& name) const;
  /// Whether a name has any meaning: as a declared name, a function, a word of the grammar, and so
  /// on.
  bool is_known(const std::string& name) const;
  /// The ways to split a run of letters such as "bxy" into known names; at most two are returned.
  /// The last name may be a function or e, if the token `next` suits that.
  std::vector<Words> splittings_of(const std::string& run, const Token& next = {}) const;

  /// The time index on the left of the equations. If they have primes, its letter is empty.
  const TimeIndex& left_index() const { return left_index_; }
  /// Whether the model uses `letter` as the time: in a line "time n", or on a left side.
  bool names_time(const std::string& letter) const { return time_letters_.contains(letter); }
  /// Whether `letter` is the model's time. If the model names no time, n, t and k all count.
  bool is_time(const std::string& letter) const;
  /// The time index in a bracket or a subscript that follows a variable, if it holds one.
  std::optional<TimeIndex> index_in(const Expression& bracket) const;

private:
  struct Scope {
    std::map<std::string, Symbol> exact;
    std::map<std::string, Words> by_folded;

    const Symbol* find_folded(const std::string& name) const;
  };

  void declare(Scope& scope, Kind kind, const Token& name, int index);
  void attach_equation(Assignment& line);
  bool is_variable(const std::string& name) const;
  bool has_own_meaning(const std::string& name) const;

  Scope globals_;
  Scope arguments_;
  Names time_letters_;
  TimeIndex left_index_{"", 1};
  std::size_t longest_name_ = 0;
};

/// The style of a letter: "var" for a variant Greek letter, a font's short name such as "cal", or
/// empty. The lexer reads \mathcal{K} as K and \varphi as φ, which is right unless both styles
/// occur.
std::string style_of(const Token& name);
/// The name that a styled letter has beside the plain one: varphi, or K_cal.
std::string styled_name(const Token& name);

} // namespace bifscan::language::bind
