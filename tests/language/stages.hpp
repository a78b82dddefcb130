// Helpers that run the first stages of the language's pipeline, and show what they give.
#pragma once

#include "host/language/parse/parser.hpp"

namespace bifscan::test {

inline language::parse::Syntax syntax_of(const language::text::Reporter& reporter) {
  return language::parse::Parser(language::lex::tokenise(reporter).tokens, reporter).model();
}

/// The structure of a tree. A juxtaposition is shown as <a b>, and any other node as [token parts].
inline std::string structure_of(const language::parse::Expression& tree) {
  using language::parse::Kind;
  if (tree.operands.empty()) return tree.token.text;
  const bool is_flat = tree.is(Kind::juxtaposition);
  std::string text = is_flat                 ? "<"
                     : tree.is(Kind::chain)  ? "["
                     : tree.is(Kind::choice) ? "[if "
                                             : "[" + tree.token.text + " ";
  for (std::size_t i = 0; i < tree.operands.size(); ++i) {
    if (i > 0) text += tree.is(Kind::chain) ? " " + tree.operators[i - 1].text + " " : " ";
    text += structure_of(tree.operands[i]);
  }
  return text + (is_flat ? ">" : "]");
}

} // namespace bifscan::test
