// Translates a right side of an XPPAUT file.
#include "host/language/xppaut/reader.hpp"
#include "host/support/fail.hpp"
#include "host/support/limits.hpp"
#include "host/support/text.hpp"
#include "host/support/unicode.hpp"

#include <utility>

namespace bifscan::language::xppaut {
namespace {

/// Parses a formula with XPPAUT's precedence, and writes it with explicit brackets. XPPAUT gives
/// comparisons the precedence of ^ and groups both to the left, so x + y < 1 means x + (y < 1).
class FormulaReader {
public:
  FormulaReader(const Source& formula, Scope& scope) : in_(formula), scope_(scope) {}

  std::string read() {
    std::string result = sum();
    if (!in_.rest().empty()) refuse("unexpected '{}'", in_.take(12));
    return result;
  }

private:
  /// Consumes and returns the first of `symbols` that comes next, or nothing.
  std::string accept(std::initializer_list<std::u32string_view> symbols) {
    for (const std::u32string_view symbol : symbols) {
      if (in_.looks_at(symbol)) return in_.take(symbol.size());
    }
    return "";
  }

  void expect(std::u32string_view symbol) {
    if (!in_.accept(symbol)) refuse("expected '{}' before '{}'", to_utf8(symbol), in_.take(12));
  }

  /// Joins `right` to `result`. Arithmetic is appended in place, so a long sum takes linear time.
  static void append(std::string& result, const std::string& sign, const std::string& right,
                     int& conditions) {
    if (sign != "|" && sign != "&") {
      result += sign == "*" || sign == "/" ? sign + right : " " + sign + " " + right;
      return;
    }
    if (++conditions > limits::nesting)
      refuse("the nesting passes the limit of {} levels", limits::nesting);
    result = fmt::format("if({} != 0 {} {} != 0, 1, 0)", result, sign == "|" ? "or" : "and", right);
  }

  std::string sum() {
    std::string result = product();
    int conditions = 0;
    for (std::string sign; !(sign = accept({U"+", U"-", U"|"})).empty();)
      append(result, sign, product(), conditions);
    return result;
  }

  std::string product() {
    std::string result = in_.accept(U"-") ? "-" + power() : (in_.accept(U"+"), power());
    int conditions = 0;
    for (std::string sign; !(sign = accept({U"*", U"/", U"&"})).empty();)
      append(result, sign, in_.accept(U"-") ? "-" + power() : power(), conditions);
    return result;
  }

  std::string power() {
    std::string result = atom();
    for (int count = 0; count < limits::nesting; ++count) {
      const std::string sign = accept({U"**", U"^", U"<=", U">=", U"==", U"!=", U"<", U">"});
      if (sign.empty()) break;
      if (in_.peek() == '-')
        refuse("XPPAUT misreads a minus after '{}'; put that operand in brackets", sign);
      const std::string left = count > 0 ? "(" + result + ")" : result;
      result = sign == "^" || sign == "**" ? left + "^" + atom()
                                           : fmt::format("if({} {} {}, 1, 0)", left, sign, atom());
    }
    return result;
  }

  std::string bracket() {
    expect(U"(");
    if (++depth_ > limits::nesting)
      refuse("the nesting passes the limit of {} levels", limits::nesting);
    std::string inside = sum();
    while (in_.accept(U",")) inside += ", " + sum();
    expect(U")");
    --depth_;
    return inside;
  }

  std::string number() {
    std::string number = in_.take_while([](char32_t c) { return is_digit(c) || c == '.'; });
    if (number.empty()) refuse("expected a number, a name or '(' before '{}'", in_.take(12));
    number += accept({U"e+", U"e-", U"e"});
    return number + in_.take_while(is_digit);
  }

  std::string atom() {
    if (in_.peek() == '(') return "(" + bracket() + ")";
    if (!is_letter(in_.peek())) return number();
    const std::string name = in_.take_while(is_alphanumeric);
    // XPPAUT evaluates fixed quantities in the order of the file, so a quantity defined later would
    // have its value from the previous step.
    if ((scope_.form == Form::fixed || scope_.form == Form::constant) &&
        scope_.later.contains(name))
      refuse("unknown name '{}'; XPPAUT needs it defined before this line", name);
    for (const auto* names : {&scope_.arguments, &scope_.names}) {
      if (names->contains(name))
        return names->at(name) + (in_.peek() == '(' ? "(" + bracket() + ")" : "");
    }
    if (name == "pi") return "pi";
    if (name == "t") return time();
    if (in_.peek() == '{' || in_.peek() == '[') refuse("'{}{}' is not supported", name, in_.take());
    if (in_.peek() != '(')
      refuse("unknown name '{}'{}", name,
             scope_.names.empty() ? "; XPPAUT needs a number here" : "");
    return call(name);
  }

  std::string time() {
    if (scope_.form == Form::constant)
      refuse("the time 't' cannot be used in a value that is computed only once");
    if (!std::exchange(scope_.is_time_declared, true)) scope_.declarations += "time t; ";
    return scope_.first_time == "0" ? "t" : "(t + " + scope_.first_time + ")";
  }

  /// Every ran() and normal() draws a number of its own, so each gets a name and a noise line.
  std::string noise(const std::string& function) {
    if (scope_.form > Form::fixed)
      refuse("'{0}' is read only in an equation or a fixed quantity; write a line such as w={0}(…)",
             function);
    const std::string inside = bracket();
    std::string name;
    do name = fmt::format("{}_{}", function, ++scope_.noise_count);
    while (scope_.names.contains(name));
    const char* const start = function == "ran" ? "uniform(0, " : "normal(";
    scope_.declarations += fmt::format("noise {} = {}{}); ", name, start, inside);
    return name;
  }

  std::string call(const std::string& name) {
    if (name == "ran" || name == "normal") return noise(name);
    if (!is_listed(name, "sin cos tan asin acos atan atan2 sinh cosh tanh exp ln log log10 sqrt "
                         "abs sign min max mod ceil if heav flr not"))
      refuse("the function '{}' is not supported", name);
    const std::string inside = bracket();
    if (name == "heav") return "heaviside(" + inside + ", 1)";
    if (name == "not") return "if(" + inside + " == 0, 1, 0)";
    if (name != "if") return (name == "flr" ? "floor" : name) + "(" + inside + ")";
    expect(U"then");
    const std::string then = bracket();
    expect(U"else");
    return fmt::format("if({} != 0, {}, {})", inside, then, bracket());
  }

  Characters in_;
  Scope& scope_;
  int depth_ = 0;
};

} // namespace

std::string translate_formula(std::string_view formula, Scope& scope) {
  Source source{"", lower_case(formula)};
  std::erase(source.text, ' ');
  return FormulaReader(source, scope).read();
}

} // namespace bifscan::language::xppaut
