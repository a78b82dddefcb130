#include "host/language/lex/lexer.hpp"

#include "host/support/unicode.hpp"

#include <array>
#include <charconv>
#include <map>

namespace bifscan::language::lex {
namespace {

constexpr std::u32string_view superscripts = U"⁰¹²³⁴⁵⁶⁷⁸⁹⁺⁻";
constexpr std::u32string_view subscripts = U"₀₁₂₃₄₅₆₇₈₉₊₋ₙₜₖ";
constexpr std::string_view plain_scripts = "0123456789+-ntk";

} // namespace

std::optional<Level> Token::level() const {
  constexpr std::array operators{"|| or", "&& and", "< <= > >= == !=", "+ -", "* / %"};
  for (std::size_t level = 0; level < operators.size() && !is_number(); ++level) {
    if (is(operators.at(level))) return static_cast<Level>(level);
  }
  return std::nullopt;
}

LexedText tokenise(const Reporter& reporter) { return Lexer(reporter).run(); }

LexedText Lexer::run() {
  begin_line();
  for (begin_token(); !in_.rest().empty(); begin_token()) read_token();
  emit("", TokenKind::end_of_text);
  Tokens tokens = with_lines_joined(std::move(tokens_));
  warn_of_look_alikes(tokens, *this);
  return {std::move(tokens), std::move(remarks_)};
}

void Lexer::begin_line() {
  std::u32string_view line = in_.rest_of_line();
  line = line.substr(0, line.find_first_of(U"#%"));
  if (line.ends_with('\\')) line.remove_suffix(1); // That is Python's mark of continuation.
  line_has_latex_ = line.find_first_of(U"\\$") != line.npos;
  widen_gap(Gap::space);
}

void Lexer::begin_token() {
  start_ = in_.offset();
  next_.where = in_.where();
  next_.origin = Origin::plain;
  next_.is_in_latex = line_has_latex_ || is_in_formula_ || rows_.size() > 1;
}

void Lexer::emit(std::string text, TokenKind kind) {
  Token& token = tokens_.emplace_back(next_);
  token.kind = kind;
  token.text = std::move(text);
  token.typed = in_.typed_since(start_);
  if (!font_.empty()) token.typed = fmt::format("\\{}{{{}}}", font_, token.typed);
  if (token.typed == token.text) token.typed.clear();
  font_ = braces_.empty() ? "" : braces_.back().font;
  next_.gap = Gap::none;

  const char* const digits = token.text.data();
  if (token.is_number() &&
      std::from_chars(digits, digits + token.text.size(), token.value).ec != std::errc())
    refuse(token, "{} is out of the range of double precision", token);
  brackets_ += token.is("( [") ? 1 : token.is(") ]") ? -1 : 0;
  if (token.is("; = == ↦") && rows_.back() != Rows::cases) is_after_equals_ = !token.is(";");
  if (token.is("= ↦") && !braces_.empty()) braces_.back().holds_equation = true;
}

const Token& Lexer::last(std::size_t back) const {
  static const Token before_text;
  return back < tokens_.size() ? tokens_[tokens_.size() - 1 - back] : before_text;
}

void Lexer::read_token() {
  const char32_t c = in_.peek();
  if (in_.accept(U"\n")) {
    // Inside an environment a line break is only layout, and inside $ $ or \[ \] it may be.
    if (rows_.size() == 1 && (last().ends_operand() || last().is(","))) is_after_equals_ = false;
    next_.origin = is_in_formula_ ? Origin::latex : Origin::plain;
    if (rows_.size() == 1) emit("", TokenKind::end_of_line);
    return begin_line();
  }
  if (in_.accept(U" ")) return widen_gap(Gap::space);
  if (c == '#') return static_cast<void>(in_.take(in_.rest_of_line().size()));
  if (is_model() && (read_subscript() || read_matlab() || read_library_name() ||
                     read_mathematica() || read_latex()))
    return;
  if (is_digit(c) || (c == '.' && is_digit(in_.peek(1)))) return read_number();
  if (is_letter(c)) return read_name();
  if (is_among(c, subscripts)) return read_script(subscripts, "[", "]");
  if (!is_among(c, superscripts)) return read_symbol();
  next_.origin = Origin::superscript;
  emit("^");
  read_script(superscripts, "(", ")");
}

void Lexer::read_number() {
  std::string number = in_.take_while(is_digit);
  if (!in_.looks_at(U"..") && in_.accept(U".")) number += "." + in_.take_while(is_digit);
  // Mathematica writes 1.5e-3 as 1.5*^-3.
  const std::size_t mark = is_among(in_.peek(), U"eE") ? 1 : in_.looks_at(U"*^") ? 2 : 0;
  const std::size_t sign = is_among(in_.peek(mark), U"+-") ? 1 : 0;
  if (mark > 0 && is_digit(in_.peek(mark + sign))) {
    number += (in_.accept(U"*^") ? "e" : "");
    number += in_.take(mark % 2 + sign);
    number += in_.take_while(is_digit);
  }
  if (in_.peek() == '.' && is_digit(in_.peek(1)))
    refuse(in_.where(), "the number {} has a second point", number);
  emit(number, TokenKind::number);
  restore_power_of_ten();
}

// A PDF's 2 × 10⁻³ is copied as 2 × 10−3. Nobody means 17 by that, so the exponent is raised again.
void Lexer::restore_power_of_ten() {
  const Token power = last();
  if (!power.is_whole_number() || power.value > 300 || !power.touches() || !last(1).is("-") ||
      !last(1).touches() || !last(2).is("10") || !is_listed(last(3).typed, "× · ⋅ ∙"))
    return;
  const bool has_mantissa = last(4).is_number() && !last(5).is("^ /") && !last(6).is("^") &&
                            last(4).text.find_first_of("eE") == std::string::npos;
  const std::string number = (has_mantissa ? last(4).text : "1") + "e-" + power.text;
  next_ = last(has_mantissa ? 4 : 2);
  tokens_.resize(tokens_.size() - (has_mantissa ? 5 : 3));
  emit(number, TokenKind::number);
  warn(next_, "this is read as {1}; write that, or 10 - {0} for a subtraction", power, number);
}

void Lexer::read_name() {
  std::string name;
  for (char32_t c = in_.peek(); is_alphanumeric(c) || is_among(c, subscripts.substr(0, 10));
       c = in_.peek()) {
    const char32_t after = c == '_' && !name.empty() ? in_.peek_past_spaces(1) : 0;
    if (is_among(after, U"{\\") ||
        (next_.is_in_latex && in_.peek(1) == ' ' && is_alphanumeric(after)))
      break; // This underscore begins LaTeX's subscript.
    const std::string letter = in_.take();
    name += c == U'ﬁ' ? "fi" : c == U'ﬂ' ? "fl" : letter;
  }
  emit(name, TokenKind::name);
}

// Reads Unicode's raised or lowered characters: x² becomes x^(2), and xₙ₊₁ becomes x[n+1].
void Lexer::read_script(std::u32string_view script, const char* open, const char* close) {
  emit(open);
  for (; is_among(in_.peek(), script); start_ = in_.offset()) {
    std::string plain;
    do plain += plain_scripts[script.find(code_points(in_.take())[0])];
    while (is_digit(plain[0]) && is_among(in_.peek(), script.substr(0, 10)));
    emit(plain, is_digit(plain[0])    ? TokenKind::number
                : is_letter(plain[0]) ? TokenKind::name
                                      : TokenKind::symbol);
  }
  emit(close);
}

void Lexer::read_symbol() {
  // clang-format off
  static constexpr std::array<std::pair<std::u32string_view, const char*>, 14> spellings{{
      {U"**", "^"}, {U"<=", "<="}, {U">=", ">="}, {U"==", "=="}, {U"!=", "!="}, {U"&&", "&&"},
      {U":=", "="}, {U"≤", "<="}, {U"≥", ">="}, {U"≠", "!="}, {U"⩽", "<="}, {U"⩾", ">="},
      {U"->", "↦"}, {U"→", "↦"}}};
  // clang-format on
  static const std::map<char32_t, std::string> advice{
      {'%', "; write mod(a, b) for a remainder"},
      {'!', "; write gamma(n + 1) for a factorial, or ~(a < b) for a logical not"},
      {'?', "; write if(condition, a, b) for a choice"},
      {'@', "; a matrix is not read, so write out its rows"},
      {U'∑', "; a sum over an index is not read, so write out its terms"},
      {U'←', "; write x' = … for the next value of x"}};
  for (const auto& [typed, symbol] : spellings) {
    if (in_.accept(typed)) return emit(symbol);
  }
  if (in_.looks_at(U"//")) refuse_readings(next_, "floor(a/b) for Python's //, or # for a comment");
  if (in_.looks_at(U"/*")) refuse(next_, "comments begin with #");
  const char32_t c = in_.peek();
  const std::string symbol = in_.take();
  if (is_among(c, U"√ℕℤ")) return emit(c == U'√' ? "sqrt" : c == U'ℕ' ? "N" : "Z", TokenKind::name);
  if (is_among(c, U"+-*/^()[]{}<>=,:;'|~.↦…∈∀")) return emit(symbol);
  if (c == replacement_character)
    refuse(next_, "this character is not UTF-8; save the file as UTF-8");
  const bool is_printable = c > ' ' && (c < 0x7f || c > 0xa0);
  const std::string shown = is_printable ? "'" + symbol + "'" : fmt::format("U+{:04X}", +c);
  refuse(next_, "unexpected character {}{}", shown, advice.contains(c) ? advice.at(c) : "");
}

} // namespace bifscan::language::lex
