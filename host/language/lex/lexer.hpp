// The lexer. lexer.cpp reads numbers, names and symbols, programs.cpp the punctuation of other
// programming languages, latex.cpp LaTeX's commands, and latex_layout.cpp its braces and
// environments.
#pragma once

#include "host/language/lex/token.hpp"

namespace bifscan::language::lex {

class Lexer : Reporter {
public:
  explicit Lexer(const Reporter& reporter) : Reporter(reporter), in_(reporter.source()) {}

  LexedText run();

private:
  /// What the rows of a LaTeX environment stand for.
  enum class Rows : std::uint8_t { none, equations, cases, components };
  /// The braces of a `font` give no tokens. A `numerator` is followed by another argument.
  enum class Enclosed : std::uint8_t { group, argument, numerator, font };
  struct Brace {
    Enclosed kind;
    std::size_t token = 0; // The position of the opening brace among the tokens.
    std::string font = {};
    bool holds_equation = false;
  };

  void begin_line();
  void begin_token();
  void emit(std::string text, TokenKind kind = TokenKind::symbol);
  void widen_gap(Gap gap) { next_.gap = std::max(next_.gap, gap); }
  /// The token that was emitted `back` tokens before the latest one.
  const Token& last(std::size_t back = 0) const;
  void read_token();
  void read_number();
  void restore_power_of_ten();
  void read_name();
  void read_script(std::u32string_view script, const char* open, const char* close);
  void read_symbol();

  // Each of these five returns false, and consumes nothing, if its notation does not begin here.
  bool read_matlab();
  bool read_library_name();
  bool read_mathematica();
  bool read_latex();
  bool read_subscript();
  void read_three_dots();
  void skip_remark(const char* mark);

  std::string take_word();
  std::string take_braced();
  void read_command();
  bool read_spacing(const std::string& command);
  void read_sign_or_name(const std::string& command);
  void read_accent(const std::string& accent);
  void read_argument(const char* opener, Enclosed kind);

  void open_brace(const char* opener, Enclosed kind);
  void close_brace();
  void join_spelled_function();
  bool is_redundant(const Brace& brace) const;
  void read_ampersand();
  void begin_environment();
  void end_row(const char* of_cases, const char* of_components);
  void end_statement();

  Characters in_;
  Tokens tokens_;
  std::vector<Remark> remarks_;
  Token next_;             // The position, origin and gap of the token that is being read.
  std::size_t start_ = 0;  // The offset of that token's first character.
  std::string font_;       // The font command that applies to that token.
  int brackets_ = 0;       // The number of open round and square brackets.
  int printed_braces_ = 0; // The number of open \{, which unlike { is printed.
  bool is_after_equals_ = false;
  bool line_has_latex_ = false;
  bool is_in_formula_ = false; // Whether the lexer is between $ and $, or between \[ and \].
  std::vector<Brace> braces_;
  std::vector<Rows> rows_{Rows::none}; // One for each open environment, innermost last.
};

/// Removes the line breaks within statements and the symbols without text, and pairs the brackets.
Tokens with_lines_joined(Tokens tokens);
/// Warns of a few short runs of tokens that have a meaning, but look like something else.
void warn_of_look_alikes(const Tokens& tokens, const Reporter& reporter);

} // namespace bifscan::language::lex
