// Decides which line breaks end a statement, so that the parser sees no others.
#include "host/language/lex/lexer.hpp"

#include <span>

namespace bifscan::language::lex {
namespace {

using Line = std::span<const Token>;

bool begins_statement(Line line) {
  if (line[0].kind == TokenKind::end_of_text || (line[0].is(keywords) && line[1].is_name()))
    return true;
  int depth = 0;
  for (const Token& token : line) {
    if (token.is("= ↦")) return depth >= 0;
    const bool begins_another = token.is(",") || (token.gap == Gap::wide && &token != line.data());
    if (token.ends_statement() || token.is("\\begin") || depth < 0 ||
        (depth == 0 && begins_another))
      break;
    depth += token.opens() ? 1 : token.closes() ? -1 : 0;
  }
  return false;
}

/// Whether the tokens end in something that needs an operand after it, such as +, "or" or \log_2.
bool awaits_operand(Line tokens, bool is_in_bracket) {
  const Token& last = tokens.back();
  if (last.is("and or if else mod") || (is_in_bracket && last.is(", |"))) return true;
  tokens = tokens.last(std::min<std::size_t>(tokens.size(), 9));
  for (std::size_t i = 0; i + 2 < tokens.size(); ++i) {
    std::size_t end = i + 1; // The position after the scripts of token i.
    while (end + 1 < tokens.size() && tokens[end].is("^ _{"))
      end += tokens[end].is("^") ? tokens[end + 1].span + 2 : tokens[end].span + 1;
    if (end == tokens.size() && is_function_name(tokens[i].text)) return true;
  }
  return !last.ends_operand() && !last.is(", . : …");
}

/// Whether a statement goes on with `line`. A soft line break is one inside a LaTeX formula.
bool continues(Line so_far, Line line, bool is_in_bracket, bool is_soft) {
  const Token& next = line[0];
  // A semicolon in brackets separates the components of MATLAB's column vector.
  if (so_far.back().ends_statement()) return is_in_bracket;
  if ((next.level() && !next.is_name()) || next.is("=") || (is_in_bracket && next.is(", | ) ] }")))
    return true;
  return (is_soft || awaits_operand(so_far, is_in_bracket)) && !begins_statement(line);
}

} // namespace

Tokens with_lines_joined(Tokens tokens) {
  std::erase_if(tokens, [](const Token& token) {
    return token.kind == TokenKind::symbol && token.text.empty();
  });
  Tokens joined;
  std::vector<std::size_t> open;
  bool is_between_bars = false;
  for (std::size_t i = 0; i < tokens.size(); ++i) {
    const std::size_t first = i;
    bool is_soft = true;
    for (; tokens[i].kind == TokenKind::end_of_line; ++i)
      is_soft &= tokens[i].origin == Origin::latex;
    if (i > first && !joined.empty()) {
      const bool is_enclosed = !open.empty() || is_between_bars;
      tokens[i].starts_line = continues(joined, Line(tokens).subspan(i), is_enclosed, is_soft);
      if (!tokens[i].starts_line) joined.push_back(tokens[first]);
      if (!tokens[i].starts_line) open.clear();
      is_between_bars &= tokens[i].starts_line;
    }
    is_between_bars ^= tokens[i].is("|") && open.empty();
    if (tokens[i].opens() || tokens[i].is("\\begin")) open.push_back(joined.size());
    if (tokens[i].is(") ] } \\end") && !open.empty()) {
      joined[open.back()].span = joined.size() - open.back();
      open.pop_back();
    }
    joined.push_back(std::move(tokens[i]));
  }
  return joined;
}

} // namespace bifscan::language::lex
