// Reads LaTeX's braces and environments, which lay a formula out. The environment decides what a
// line break, a & and a \\ stand for.
#include "host/language/lex/lexer.hpp"

#include <algorithm>

namespace bifscan::language::lex {

void Lexer::open_brace(const char* opener, Enclosed kind) {
  braces_.push_back({kind, tokens_.size()});
  emit(opener);
}

// Whether a pair of braces that ends here holds something other than an operand. Publishers put
// braces round nearly anything: a whole equation, a cell of a table, a word, a sign, or nothing.
bool Lexer::is_redundant(const Brace& brace) const {
  const std::size_t count = tokens_.size() - brace.token - 1;
  if (count == 0 && last().is("_{")) return true;
  if (brace.kind != Enclosed::group || last(count + 1).is("^")) return false;
  if (count == 0 || !next_.is_in_latex) return count == 0;
  const bool is_cell =
      last(count + 1).is("\\begin & \\\\") &&
      (in_.peek_past_spaces() == '&' || last().is(", .") || last(count - 1).is(condition_words));
  const bool is_word =
      last().is(condition_words) || (is_function_name(last().text) && !last().is("Γ gamma"));
  const bool is_letter_of_word =
      last().typed.starts_with("\\rm") && !is_function_name(last(2).text);
  return brace.holds_equation || is_cell ||
         (count == 1 && (is_word || is_letter_of_word || last().level()));
}

// Some publishers spell a function letter by letter: {\rm{m}}{\rm{o}}{\rm{d}}.
void Lexer::join_spelled_function() {
  std::string word = last().text;
  const auto is_upright = [](const Token& letter) {
    return letter.is_name() && letter.typed.ends_with('}') && letter.text.size() <= 3;
  };
  for (std::size_t back = 1;
       back < 4 && is_upright(last(back - 1)) && is_upright(last(back)) && last(back - 1).touches();
       ++back) {
    if (!is_function_name(word.insert(0, last(back).text))) continue;
    tokens_.resize(tokens_.size() - back);
    tokens_.back().text = word;
    return;
  }
}

void Lexer::close_brace() {
  if (braces_.empty()) return emit("}");
  const Brace brace = braces_.back();
  braces_.pop_back();
  font_.clear();
  if (brace.kind == Enclosed::font) return;
  const auto opener = tokens_.begin() + static_cast<std::ptrdiff_t>(brace.token);
  const std::size_t count = tokens_.size() - brace.token - 1;
  if (last(count + 1).is("^") && (count == 0 || (count == 1 && last().is("'")))) {
    tokens_.erase(opener - 1, opener + 1); // x^{} is x, and x^{\prime} is x'.
  } else if (is_redundant(brace)) {
    if (brace.holds_equation && !braces_.empty()) braces_.back().holds_equation = true;
    (count == 0 ? next_ : opener[1]).gap = opener->gap;
    if (count > 1) opener->text.clear(); // Erasing it now would move many tokens.
    else tokens_.erase(opener);
  } else {
    // A star in a subscript is a mark, as in Caputo's \Delta_*, and not a product.
    if (count > 0 && opener->is("_{") && opener[1].is("*")) opener[1].kind = TokenKind::name;
    emit("}");
    if (brace.kind == Enclosed::numerator) read_argument("{", Enclosed::argument);
  }
}

void Lexer::read_ampersand() {
  const bool is_logic = in_.accept(U"&") || brackets_ > 0 ||
                        (last().is(")") && is_among(in_.peek_past_spaces(), U"(~"));
  if (rows_.back() == Rows::components) refuse(next_, "a matrix is not read; write out its rows");
  if (rows_.back() == Rows::cases) emit("&");
  else if (rows_.back() == Rows::none && is_logic) emit("&&");
  else widen_gap(Gap::wide);
}

// Rows in brackets are the components of a vector. Rows after an equals sign are the cases of one
// value. Any other rows are equations.
void Lexer::begin_environment() {
  const std::string kind = take_braced();
  if (in_.peek() == '[' && is_among(in_.peek(1), U"tbc") && in_.peek(2) == ']') in_.take(3);
  const bool has_columns = kind == "array" || kind.starts_with("aligna") || kind == "alignedat";
  const auto columns = std::ranges::count_if(has_columns ? take_braced() : "c",
                                             [](char c) { return is_among(c, U"lcr"); });
  std::size_t back = 0;
  while (last(back).kind == TokenKind::end_of_line && back < 4) ++back;
  if (last(back).opens())
    tokens_.resize(tokens_.size() - back); // Those line breaks are only layout.
  back = 0;
  while (back < 4 && last(back).is("{") && last(back).origin == Origin::plain) ++back;
  if (last(back).is("{") && is_listed(last(back).typed, "\\{ \\lbrace")) {
    tokens_[tokens_.size() - 1 - back].text.clear(); // This brace only marks a system or its cases.
    --printed_braces_;
  }
  const bool is_table = is_listed(kind, "array matrix");
  const bool is_list = is_table || kind.ends_with("cases") || kind == "aligned";
  if (is_listed(kind, "pmatrix bmatrix") || (is_table && columns == 1 && last(back).is("( [")))
    rows_.push_back(Rows::components);
  else
    rows_.push_back(is_list && (is_after_equals_ || rows_.back() == Rows::cases) ? Rows::cases
                                                                                 : Rows::equations);
  if (rows_.back() == Rows::equations) end_statement();
  else emit(rows_.back() == Rows::cases ? "\\begin" : "(");
}

void Lexer::end_row(const char* of_cases, const char* of_components) {
  // The space between two rows may follow, as in \\[2mm].
  const std::size_t unit = in_.peek() == '[' ? in_.rest().find_first_not_of(U"0123456789.-", 1) : 0;
  if (unit > 1 && is_letter(in_.peek(unit)) && is_letter(in_.peek(unit + 1)) &&
      in_.peek(unit + 2) == ']')
    in_.take(unit + 3);
  if (rows_.back() == Rows::cases) emit(of_cases);
  else if (rows_.back() == Rows::components) emit(of_components);
  else end_statement();
}

void Lexer::end_statement() {
  next_.origin = Origin::plain;
  emit("", TokenKind::end_of_line);
  is_after_equals_ = false;
}

} // namespace bifscan::language::lex
