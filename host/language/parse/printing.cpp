// Prints a syntax tree as text.
#include "host/language/parse/tree.hpp"

namespace bifscan::language::parse {
namespace {

/// The precedence of the expression's outermost operator. A higher value binds more tightly.
int precedence_of(const Expression& expression) {
  const int tighter = expression.is(Kind::chain)      ? 0
                      : expression.is(Kind::negation) ? 1
                      : expression.is(Kind::power)    ? 2
                                                      : 3;
  return static_cast<int>(expression.level().value_or(Level::product)) + tighter;
}

struct Printer {
  std::size_t longest;
  std::string text = {};

  void print(const Expression& whole) {
    const Expressions& operands = whole.operands;
    const Token& token = whole.token;
    if (whole.is(Kind::chain, Kind::juxtaposition, Kind::negation, Kind::power))
      return print_parts(whole);
    if (whole.is(Kind::bracket)) return print_list("(", operands, ")");
    if (whole.is(Kind::subscript)) return print_list("_{", operands, "}");
    if (whole.is(Kind::choice)) {
      for (std::size_t i = 0; i + 1 < operands.size(); i += 2)
        print_list("if(", {&operands[i], 2}, ", ");
      print(operands.back());
      text.append(operands.size() / 2, ')');
      return;
    }
    const bool is_of_library = whole.is(Kind::constant) && token.is("e tau");
    text += !is_of_library ? token.text : token.is("e") ? "exp(1)" : "(2*π)";
    if (operands.size() == 1 && operands[0].is(Kind::prime)) text += '\'';
    else if (!operands.empty()) print_list("(", operands, ")");
  }

  void print_parts(const Expression& whole) {
    for (std::size_t i = 0; i < whole.operands.size() && text.size() <= longest; ++i) {
      const Expression& part = whole.operands[i];
      const char* const space = whole.level() == Level::product ? "" : " ";
      if (whole.is(Kind::negation)) text += '-';
      else if (i > 0 && whole.is(Kind::chain)) text += space + whole.operators[i - 1].text + space;
      else if (i > 0) text += whole.is(Kind::power) ? "^" : part.token.touches() ? "" : " ";
      if (whole.is(Kind::juxtaposition) || precedence_of(part) > precedence_of(whole)) print(part);
      else print_list("(", {&part, 1}, ")");
    }
  }

  void print_list(const char* open, std::span<const Expression> items, const char* close) {
    for (std::size_t i = 0; i < items.size() && text.size() <= longest; ++i) {
      text += i == 0 ? open : ", ";
      print(items[i]);
    }
    text += close;
  }
};

} // namespace

std::string text_of(const Expression& expression, std::size_t longest) {
  Printer printer{longest};
  printer.print(expression);
  return printer.text.size() > longest ? "…" : printer.text;
}

std::string operand_text(const Expression& expression) {
  return expression.is(Kind::chain) ? "(" + text_of(expression) + ")" : text_of(expression);
}

} // namespace bifscan::language::parse
