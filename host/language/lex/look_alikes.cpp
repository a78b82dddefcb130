// Warns of short runs of tokens that have a meaning, but look like something else. No check needs
// the model's names, so they serve the values of options too.
#include "host/language/lex/lexer.hpp"

namespace bifscan::language::lex {
namespace {

/// Each check looks at the tokens around one token, at(0).
struct LookAlikes : Reporter {
  const Tokens& tokens;
  std::ptrdiff_t place = 0;

  void check_number() const {
    const Token& number = at(0);
    const bool is_pair = at(1).touches() && at(2).touches() && at(2).is_whole_number();
    if (number.is_whole_number() && is_pair && is_listed(at(1).typed, "· ⋅ ∙ •") &&
        !(at(2).is("10") && at(3).is("^")))
      warn(
          number,
          "{0}·{1} is read as a product; write {0}*{1} for that, or {0}.{1} for the decimal number",
          number, at(2));
    // A PDF's raised exponent is copied as plain digits.
    if (number.is("10") && is_pair && at(1).is("-"))
      warn(number,
           "10-{0} is read as a subtraction; write 10 - {0} for that, or 1e-{0} for a power",
           at(2));
    const bool may_be_power =
        (number.value > 100 && number.value < 110) || (number.value > 1009 && number.value < 1100);
    if (may_be_power && number.is_whole_number() && at(-2).is_number() &&
        is_listed(at(-1).typed, "× · ⋅ ∙"))
      warn(number, "this is read as {1}*{0}; write that, or {1}e{2} for a power of ten", number,
           at(-2), number.text.substr(2));
  }

  // C, Fortran, Julia and R put a letter after a number to give its type.
  void check_type_letter() const {
    const Token& letter = at(1);
    const bool is_last = !at(2).is_name() && !at(2).opens() && !at(2).is("'");
    const bool is_whole = at(0).is_whole_number();
    if (letter.is("d D f") && at(2).is("+ -") && at(2).touches() && at(3).touches() &&
        at(3).is_whole_number())
      warn(at(0), "this is read as {0}*{1} {2} {3}; write that, or {0}e{2}{3} for the number",
           at(0), letter, at(2), at(3));
    else if (is_last && letter.is(is_whole ? "f F L l u U" : "f F L l d D d0 D0 f0"))
      warn(at(0), "{0}{1} is read as {0}*{1}; write that, or {0} for the number alone", at(0),
           letter);
  }

  // Where other signs have spaces round them, a tight one may be what is left of a script.
  void check_tight_sign() const {
    const std::string& name = at(-1).text;
    const bool has_index =
        at(-1).is_name() && name.size() > 2 && is_listed(name.substr(name.size() - 2), "_n _t _k");
    if (has_index && at(1).is("1 2") && !(at(-2).opens() && at(2).closes()))
      warn(at(0), "{0}{1}{2} is read as {0} {1} {2}; write that, or {3}({4}{1}{2}) for the index",
           name, at(0), at(1), name.substr(0, name.size() - 2), name.back());
    if (at(-1).is(")") && at(0).typed == "−" && at(1).kind <= TokenKind::number)
      warn(at(0), "this is read as a subtraction; write ' - ' for that, or ^(-{}) for a power",
           at(1));
  }

  void check_power() const {
    if (at(0).origin == Origin::superscript && at(1 + length_of_operand(1)).typed == "√")
      warn(at(0), "this is read as a power; write ^{0} for that, or (…)^(1/{0}) for the root",
           at(2));
    const std::string base = at(-1).kind <= TokenKind::number ? at(-1).text : "(…)";
    const int next = 1 + length_of_operand(1);
    const bool may_be_matlab = at(-1).is_number() && base.ends_with('.') && at(0).typed.empty();
    if (at(next).is("^") && (may_be_matlab || at(0).origin == Origin::superscript))
      warn(at(0), "the two powers are read as {0}^({1}^{2}); write that, or ({0}^{1})^{2}", base,
           next == 4 ? at(2).text : operand_from(1), operand_from(next + 1));
    if (at(1).is("1 1.") && at(2).is("/") && !at(3).ends_statement())
      warn(at(0), "{0}^1/{1} is read as {0}/{1}; write that, or {0}^(1/{1}) for the root", base,
           operand_from(3));
  }

  // Older papers write [a] for the integer part of a, and {a} for its fractional part.
  void check_bracket() const {
    const auto span = static_cast<int>(at(0).span);
    bool is_repeated = at(-1).is("-") && span > 1;
    for (int i = 1; is_repeated && i < span; ++i) is_repeated = at(i).text == at(i - span - 1).text;
    // Printed braces group nothing if they are a whole term.
    const bool is_whole_term = is_listed(at(0).typed, "\\{ \\lbrace") && at(-1).is("= +") &&
                               (at(span + 1).ends_statement() || at(span + 1).is(", . + -"));
    if (is_repeated || is_whole_term)
      warn(at(0),
           "{} is read as a plain bracket; write (a) for that, floor(a) for the whole part, or "
           "mod(a, 1) for the fractional part",
           operand_from(0));
  }

  // A table gives a range as r = 2.5–4.
  void check_range() const {
    const int low = at(1).is("-") ? 2 : 1;
    if (!at(low).is_number() || !at(low + 1).is("-") || !at(low + 2).is_number()) return;
    const double first = low == 2 ? -at(low).value : at(low).value;
    const bool ends = at(low + 3).ends_statement() || at(low + 3).is(",");
    if (ends && at(low + 1).touches() && first < at(low + 2).value)
      warn(at(0),
           "{0}-{1} is read as a subtraction, which gives {2:.10g}; write {2:.10g} for that, or "
           "--vary {3}={0}:{1}:N for a range",
           first, at(low + 2), first - at(low + 2).value, at(-1));
  }

  const Token& at(int offset) const {
    return place + offset >= 0 && place + offset < std::ssize(tokens) ? tokens[place + offset]
                                                                      : tokens.back();
  }

  /// The number of tokens in an optional minus sign, and a name, a number, a call or a bracket.
  int length_of_operand(int first) const {
    int last = first + (at(first).is("-") ? 1 : 0);
    if (at(last).is_name() && at(last + 1).opens()) ++last;
    return last + static_cast<int>(at(last).span) + 1 - first;
  }

  std::string operand_from(int first) const {
    const int end = first + length_of_operand(first);
    if (end > first + 30) return "(…)";
    std::string text;
    for (int i = first; i < end; ++i)
      text += (i == first || at(i).touches() ? "" : " ") + at(i).text;
    return text;
  }
};

} // namespace

void warn_of_look_alikes(const Tokens& tokens, const Reporter& reporter) {
  int line_with_spaced_sign = 0;
  for (LookAlikes around{reporter, tokens}; around.place < std::ssize(tokens); ++around.place) {
    const Token& token = around.at(0);
    const Token& next = around.at(1);
    if (token.is_number()) around.check_number();
    if (token.is_number() && next.touches() && !token.is_in_latex && !around.at(-1).is("^"))
      around.check_type_letter();
    if (token.is("+ -") && token.touches() && next.touches() &&
        token.where.line == line_with_spaced_sign)
      around.check_tight_sign();
    if (token.is("+ -") && !token.touches() && !next.touches())
      line_with_spaced_sign = token.where.line;
    if (token.is("*") && token.touches() && around.at(-1).is_name() && next.is("+ -") &&
        !next.touches() && !around.at(2).touches())
      reporter.warn(
          token, "this star is read as a product; write *({}…) for that, or a name such as {}_star",
          next, around.at(-1));
    if (token.is("^")) around.check_power();
    if (token.is("[ {")) around.check_bracket();
    if (token.is("=")) around.check_range();
    if (token.is("-") && next.is("-") && next.starts_line)
      reporter.warn(token, "the minus sign is repeated at the start of the next line, and the two "
                           "are read as a plus; write one minus to subtract, or + to add");
  }
}

} // namespace bifscan::language::lex
