// Stage 6: checks that make a misreading visible. Each warns of something in the text that has no
// effect on the model, or an effect that its author may not expect.
#pragma once

#include "host/language/bind/symbol_table.hpp"
#include "host/model/definition.hpp"

namespace bifscan::language::check {

using namespace bind;

struct Checks : Reporter {
  const Assignments& lines;
  const SymbolTable& names;
  Definition& model;

  // These two need the lines before they are resolved, and no model yet.
  /// Refuses or warns of a comment that could be part of the formula before it.
  void check_remarks(const std::vector<Remark>& remarks) const;
  /// Warns of a "mod 1" that ends a line of several equations.
  void check_trailing_mods() const;

  /// Warns of an equation's number or an index range that says more than a label does.
  void check_labels(const std::vector<Tokens>& labels) const;
  /// Warns of each parameter, definition and function that nothing uses.
  void check_unused_names() const;
  /// Warns of the time index where it is used as a parameter would be, and of a power of a declared
  /// e.
  void check_letters() const;
  /// Gives the model its text in plain notation, if it uses a pasted one. That is so if printing
  /// its lines gives other tokens than its own text has.
  void print_as_understood(const LexedText& lexed) const;
};

} // namespace bifscan::language::check
