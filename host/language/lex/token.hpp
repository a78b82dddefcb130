// Stage 2: tokens. The lexer reads all notations into the same few kinds of token, so that
// \cdot, × and .* are all the symbol *. It knows nothing of the names that a model declares.
#pragma once

#include "host/language/lex/vocabulary.hpp"
#include "host/language/text/characters.hpp"

#include <cstdint>
#include <optional>

namespace bifscan::language::lex {

using namespace text;

/// The notation that a token comes from. A `library` name, such as np.e, is never a model's name.
enum class Origin : std::uint8_t { plain, superscript, latex, matlab, library };
/// The space before a token. LaTeX's \, is thin, and its \quad and & are wide.
enum class Gap : std::uint8_t { none, space, thin, wide };
/// The precedence of a binary operator, from the loosest to the tightest.
enum class Level : std::uint8_t { either, both, comparison, sum, product };
enum class TokenKind : std::uint8_t { name, number, symbol, end_of_line, end_of_text };

struct Token {
  TokenKind kind = TokenKind::end_of_text;
  /// Besides operators and brackets, the symbols are: _{ which opens a subscript; \frac, \sqrt (a
  /// root with a degree) and \over; and \begin, &, \\ and \end, which lay out a list of cases.
  std::string text;
  Position where;
  double value = 0;
  /// The token as it was typed, if that differs from `text`.
  std::string typed = {};
  Origin origin = Origin::plain;
  Gap gap = Gap::none;
  /// Whether the token stands in a LaTeX formula, or in a line with a LaTeX command.
  bool is_in_latex = false;
  /// Whether the token begins a line that continues a statement.
  bool starts_line = false;
  /// For an opening bracket, the number of tokens up to its closing bracket, or 0 if it has none.
  std::size_t span = 0;

  operator Position() const { return where; }
  /// Whether the token is one of `texts`, which are separated by spaces.
  bool is(std::string_view texts) const { return is_listed(text, texts); }
  bool is_name() const { return kind == TokenKind::name; }
  bool is_number() const { return kind == TokenKind::number; }
  bool is_whole_number() const { return is_number() && text.find_first_of(".eE") == text.npos; }
  bool opens() const { return is("( [ { _{"); }
  bool closes() const { return is(") ] }"); }
  bool touches() const { return gap == Gap::none; }
  bool ends_statement() const { return kind >= TokenKind::end_of_line || is(";"); }
  bool ends_operand() const { return kind <= TokenKind::number || is(") ] } ' | \\end"); }
  const std::string& spelling() const { return typed.empty() ? text : typed; }
  /// The level of a binary operator, or nothing if the token is not one.
  std::optional<Level> level() const;
};

using Tokens = std::vector<Token>;

/// Text at the end of a formula that was skipped as MATLAB's comment, but may be more of the
/// formula. Whether it is can be judged only when the model's names are known.
struct Remark {
  Token before;
  Token mark; // % or ..., or … for the three dots that end a list
  std::string text;
};

struct LexedText {
  /// The last token is `end_of_text`. Line breaks within a statement give no token.
  Tokens tokens;
  std::vector<Remark> remarks;
};

LexedText tokenise(const Reporter& reporter);

} // namespace bifscan::language::lex

template <> struct fmt::formatter<bifscan::language::lex::Token> : formatter<std::string> {
  auto format(const bifscan::language::lex::Token& token, format_context& context) const {
    return formatter<std::string>::format(token.text, context);
  }
};
