// Reads LaTeX's commands and subscripts.
#include "host/language/lex/lexer.hpp"
#include "host/support/text.hpp"

#include <algorithm>
#include <map>

namespace bifscan::language::lex {
namespace {

constexpr std::string_view fonts =
    "mathrm mathit mathbb mathcal mathscr mathfrak boldsymbol bm mathbf mathsf text textrm textit "
    "textnormal mbox hbox operatorname mathop rm it bf cal";

/// The Greek letter of a command such as \alpha, \varphi or \upmu. Empty for any other command.
std::string greek_letter_of(const std::string& command) {
  const std::string stem = command.substr(command.starts_with("var")                          ? 3
                                          : command.starts_with("up") && command != "upsilon" ? 2
                                                                                              : 0);
  return greek_spelling(stem) == stem ? "" : greek_spelling(stem);
}

} // namespace

bool Lexer::read_latex() {
  const char32_t c = in_.peek();
  // A ~ is MATLAB's logical not where an operand begins, and otherwise LaTeX's space.
  const bool is_space = c == '~' && (next_.is_in_latex || last().ends_statement() ||
                                     (last().ends_operand() && !last().is("|")) ||
                                     (brackets_ == 0 && last().is(",")));
  if (!is_space && !is_among(c, U"\\&${}⌊⌋⌈⌉½⅓⅔¼¾")) return false;
  const std::string character = in_.take();
  if (c == '\\') read_command();
  else if (c == '&') read_ampersand();
  else if (c == '{') open_brace("{", Enclosed::group);
  else if (c == '}') close_brace();
  else if (is_space || (c == '$' && rows_.size() > 1)) widen_gap(Gap::space);
  else if (c != '$') read_sign_or_name(character);
  else {
    in_.accept(U"$");
    is_in_formula_ = !is_in_formula_;
    end_statement();
  }
  if (c == '}') join_spelled_function();
  return true;
}

std::string Lexer::take_word() {
  return in_.take_while([](char32_t c) { return c < 0x80 && c != '_' && is_letter(c); });
}

std::string Lexer::take_braced() {
  in_.skip_any_of(U" ");
  int depth = in_.accept(U"{") ? 1 : 0;
  if (depth == 0) return "";
  std::string inside = in_.take_while([&](char32_t c) {
    return (depth += c == '{' ? 1 : c == '}' ? -1 : 0) > 0;
  });
  in_.take();
  return inside;
}

void Lexer::read_command() {
  next_.origin = Origin::latex;
  std::string word = take_word();
  if (word.empty()) word = in_.take();
  if (read_spacing(word)) return;
  if (word == "begin") return begin_environment();
  if (is_listed(word, "bar overline hat widehat tilde widetilde")) return read_accent(word);
  if (is_listed(word, "\\ cr newline")) return end_row("\\\\", ",");
  if (word == "end") {
    take_braced();
    end_row("\\end", ")");
    if (rows_.size() > 1) rows_.pop_back();
  } else if (is_listed(word, "[ ( ] )")) {
    is_in_formula_ = is_listed(word, "[ (");
    end_statement();
  } else if (is_listed(word, "left right") || lower_case(word).starts_with("big")) {
    // The command tells whether a bar opens or closes an absolute value, so the parser need not
    // guess.
    const bool opens = word == "left" || word.ends_with('l');
    const bool has_side = opens || word == "right" || word.ends_with('r');
    in_.skip_any_of(U" ");
    if (!in_.accept(U".") && has_side && (in_.accept(U"|") || in_.accept(U"\\vert")))
      read_sign_or_name(opens ? "lvert" : "rvert");
  } else if (is_listed(word, "{ lbrace")) {
    emit("{");
    ++printed_braces_;
  } else if (is_listed(word, "} rbrace")) {
    // A brace after the last row of a system of equations only marks the system.
    if (printed_braces_ > 0 || !(last().ends_statement() || last().is("\\end"))) emit("}");
    printed_braces_ = std::max(printed_braces_ - 1, 0);
  } else if (is_listed(word, fonts)) {
    font_ = word;
    in_.skip_any_of(U" ");
    // \rm takes no argument, but publishers write \rm{e} as if it did.
    if (is_listed(word, "rm it bf cal") && in_.peek(2) != '}') widen_gap(Gap::space);
    else if (in_.accept(U"{")) braces_.push_back({Enclosed::font, 0, word});
  } else if (is_listed(word, "frac dfrac tfrac cfrac")) {
    emit("\\frac");
    read_argument("{", Enclosed::numerator);
  } else if (word == "sqrt" && in_.peek_past_spaces() == '[') {
    emit("\\sqrt");
  } else {
    read_sign_or_name(word);
    if (word == "sqrt" && is_alphanumeric(in_.peek_past_spaces()))
      read_argument("{", Enclosed::argument);
  }
}

// Reads a command that prints nothing but space. Returns false for any other command.
bool Lexer::read_spacing(const std::string& command) {
  const std::string length =
      is_listed(command, "hspace label tag vspace mspace phantom") ? take_braced() : "";
  const bool is_thin =
      command == "hspace" && length.ends_with("em") && length > "0.0" && length < "0.3";
  if (is_listed(command, "kern mkern")) {
    in_.skip_any_of(U" -.0123456789");
    take_word(); // The unit of the length.
  }
  const bool is_space =
      command == " " || command == "\n" ||
      (rows_.back() == Rows::cases && is_listed(command, "( )")) ||
      is_listed(command, "! displaystyle textstyle limits nolimits nonumber notag fl");
  if (is_space) widen_gap(Gap::space);
  else if (is_thin || is_listed(command, ", ; : > enspace thinspace medspace"))
    widen_gap(Gap::thin);
  else if (is_listed(command, "quad qquad hfill eqno hspace")) widen_gap(Gap::wide);
  else return is_listed(command, "label tag vspace mspace phantom kern mkern");
  return true;
}

void Lexer::read_sign_or_name(const std::string& command) {
  // The tokens of each command without arguments, and of each character that stands for one. The
  // ceiling has square brackets and the floor round ones, so that a mixed pair is refused.
  // clang-format off
  static const std::map<std::string, std::string> signs{
      {"cdot", "*"}, {"times", "*"}, {"ast", "*"}, {"div", "/"}, {"over", "\\over"}, {"prime", "'"},
      {"mod", "mod"}, {"bmod", "mod"}, {"pmod", "mod"}, {"land", "&&"}, {"wedge", "&&"},
      {"lor", "or"}, {"vee", "or"}, {"le", "<="}, {"leq", "<="}, {"leqslant", "<="}, {"ge", ">="},
      {"geq", ">="}, {"geqslant", ">="}, {"ne", "!="}, {"neq", "!="}, {"lt", "<"}, {"gt", ">"},
      {"coloneqq", "="}, {"equiv", "="}, {"colon", ":"}, {"in", "∈"}, {"forall", "∀"}, {"to", "↦"},
      {"mapsto", "↦"}, {"longmapsto", "↦"}, {"rightarrow", "↦"}, {"longrightarrow", "↦"},
      {"dots", "…"}, {"ldots", "…"}, {"cdots", "…"}, {"lbrack", "["}, {"rbrack", "]"}, {"|", "|"},
      {"vert", "|"}, {"lvert", "abs ("}, {"rvert", ")"}, {"lfloor", "floor ("}, {"rfloor", ")"},
      {"lceil", "ceil ["}, {"rceil", "]"}, {"⌊", "floor ("}, {"⌋", ")"}, {"⌈", "ceil ["},
      {"⌉", "]"}, {"½", "\\frac 1 2"}, {"⅓", "\\frac 1 3"}, {"⅔", "\\frac 2 3"},
      {"¼", "\\frac 1 4"}, {"¾", "\\frac 3 4"}, {"mid", "|"}, {"rme", "e"}};
  // clang-format on
  next_.origin = Origin::latex;
  if (command == "prime" && last().is("^")) tokens_.pop_back();
  if (command == "prime" && last(1).is("^") && !braces_.empty() &&
      braces_.back().token + 1 == tokens_.size()) {
    emit("'"); // x^{\prime 2} is x'^{2}.
    std::rotate(tokens_.end() - 3, tokens_.end() - 1, tokens_.end());
    return static_cast<void>(++braces_.back().token);
  }
  if (const std::string letter = greek_letter_of(command); !letter.empty())
    return emit(letter, TokenKind::name);
  if (is_function_name(command)) return emit(command, TokenKind::name);
  if (is_listed(command, "dot ddot")) refuse(next_, "this is a differential equation, not a map");
  if (is_listed(command, "sum prod"))
    refuse(next_, "\\{} is not read; write out its terms", command);
  if (!signs.contains(command))
    refuse(next_, "\\{} is not among the LaTeX commands that bifscan reads", command);
  for (const std::string& piece : split(signs.at(command), ' ')) {
    next_.origin = is_listed(piece, "abs floor ceil") ? Origin::library : Origin::latex;
    const bool is_name = is_listed(piece, "abs floor ceil mod or e");
    emit(piece, is_name              ? TokenKind::name
                : is_digit(piece[0]) ? TokenKind::number
                                     : TokenKind::symbol);
  }
}

// Reads an accented letter as a name: \bar{x} becomes x_bar.
void Lexer::read_accent(const std::string& accent) {
  const std::size_t outer_braces = braces_.size();
  for (in_.skip_any_of(U" \n"); in_.accept(U"{"); in_.skip_any_of(U" "))
    braces_.push_back({Enclosed::font});
  const std::string letter =
      in_.accept(U"\\") ? greek_letter_of(take_word()) : in_.take(is_letter(in_.peek()) ? 1 : 0);
  if (letter.empty() || (braces_.size() > outer_braces && !is_among(in_.peek_past_spaces(), U"}_")))
    refuse(next_, "\\{} is read only over one letter", accent);
  const char* ending = accent.ends_with("hat")     ? "_hat"
                       : accent.ends_with("tilde") ? "_tilde"
                                                   : "_bar";
  emit(letter + ending, TokenKind::name);
}

// An underscore begins a subscript wherever it cannot begin a name.
bool Lexer::read_subscript() {
  if (in_.peek() != '_' || last().is(keywords)) return false;
  const bool follows_power =
      next_.touches() && (last().closes() || (last().is_number() && last(1).is("^")));
  const bool follows_name =
      last().is("}") || (next_.is_in_latex && (last().is_name() || last().is("'")));
  if (!follows_power && !follows_name && !is_among(in_.peek_past_spaces(1), U"{\\")) return false;
  in_.take();
  next_.gap = Gap::none;
  read_argument("_{", Enclosed::argument);
  return true;
}

// Without braces, an argument is one character or one command, as in \frac12. A subscript that does
// not follow a command may also be a whole word or number, as in x^2_max.
void Lexer::read_argument(const char* opener, Enclosed kind) {
  const bool may_be_word = *opener == '_' && last().origin != Origin::latex;
  in_.skip_any_of(U" \n");
  const bool is_braced = in_.accept(U"{");
  next_.origin = is_braced && *opener == '_' ? Origin::plain : Origin::latex;
  open_brace(opener, kind);
  if (is_braced) return;
  begin_token();
  if (in_.accept(U"\\")) {
    const std::string word = take_word();
    if (is_listed(word, fonts) && in_.accept(U"{")) return; // The font's braces serve the argument.
    read_sign_or_name(word);
  } else if (const bool is_number = is_digit(in_.peek()); is_number || is_letter(in_.peek())) {
    std::size_t length = in_.looks_at(U"10") && kind != Enclosed::numerator ? 2 : 1;
    while (may_be_word && in_.peek(length) != '_' &&
           (is_number ? is_digit : is_letter)(in_.peek(length)))
      ++length;
    if (!is_number && in_.peek(length) == '_')
      length = 1; // x^2_ny_n has the factors x_n^2 and y_n.
    emit(in_.take(length), is_number ? TokenKind::number : TokenKind::name);
  } else if (!in_.rest().empty()) {
    read_symbol();
  }
  next_.origin = Origin::latex;
  close_brace();
}

} // namespace bifscan::language::lex
