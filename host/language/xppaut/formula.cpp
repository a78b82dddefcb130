// Translates a right side of an XPPAUT file.
#include "host/language/xppaut/reader.hpp"
#include "host/support/fail.hpp"
#include "host/support/limits.hpp"
#include "host/support/text.hpp"

#include <algorithm>
#include <utility>

namespace bifscan::language::xppaut {
namespace {

/// Parses a formula with XPPAUT's precedence, and writes it with explicit brackets. XPPAUT gives
/// comparisons the precedence of ^ and groups both to the left, so x + y < 1 means x + (y < 1).
class FormulaReader {
public:
  FormulaReader(std::string_view formula, Scope& scope) : scope_(scope) {
    std::ranges::remove_copy(lower_case(formula), std::back_inserter(text_), ' ');
  }

  std::string read() {
    std::string result = sum();
    if (at_ < text_.size()) refuse("unexpected '{}'", text_.substr(at_, 12));
    return result;
  }

private:
  char32_t peek() const { return at_ < text_.size() ? static_cast<unsigned char>(text_[at_]) : 0; }

  bool accept(std::string_view symbol) {
    if (!std::string_view(text_).substr(at_).starts_with(symbol)) return false;
    at_ += symbol.size();
    return true;
  }

  std::string accept_any(std::initializer_list<const char*> symbols) {
    const auto* const found =
        std::ranges::find_if(symbols, [&](const char* symbol) { return accept(symbol); });
    return found == symbols.end() ? "" : *found;
  }

  void expect(std::string_view symbol) {
    if (!accept(symbol)) refuse("expected '{}' before '{}'", symbol, text_.substr(at_, 12));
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
    for (std::string sign; !(sign = accept_any({"+", "-", "|"})).empty();)
      append(result, sign, product(), conditions);
    return result;
  }

  std::string product() {
    std::string result = accept("-") ? "-" + power() : (accept("+"), power());
    int conditions = 0;
    for (std::string sign; !(sign = accept_any({"*", "/", "&"})).empty();)
      append(result, sign, accept("-") ? "-" + power() : power(), conditions);
    return result;
  }

  std::string power() {
    std::string result = atom();
    for (int count = 0; count < limits::nesting; ++count) {
      const std::string sign = accept_any({"**", "^", "<=", ">=", "==", "!=", "<", ">"});
      if (sign.empty()) break;
      if (peek() == '-')
        refuse("XPPAUT misreads a minus after '{}'; put that operand in brackets", sign);
      const std::string left = count > 0 ? "(" + result + ")" : result;
      result = sign == "^" || sign == "**" ? left + "^" + atom()
                                           : fmt::format("if({} {} {}, 1, 0)", left, sign, atom());
    }
    return result;
  }

  std::string bracket() {
    expect("(");
    if (++depth_ > limits::nesting)
      refuse("the nesting passes the limit of {} levels", limits::nesting);
    std::string inside = sum();
    while (accept(",")) inside += ", " + sum();
    expect(")");
    --depth_;
    return inside;
  }

  std::string number() {
    const std::size_t first = at_;
    while (is_digit(peek()) || peek() == '.') ++at_;
    if (at_ == first) refuse("expected a number, a name or '(' before '{}'", text_.substr(at_, 12));
    if (accept("e")) accept_any({"+", "-"});
    while (is_digit(peek())) ++at_;
    return text_.substr(first, at_ - first);
  }

  std::string atom() {
    if (peek() == '(') return "(" + bracket() + ")";
    if (!is_letter(peek())) return number();
    const std::size_t first = at_;
    while (is_alphanumeric(peek())) ++at_;
    const std::string name = text_.substr(first, at_ - first);
    // XPPAUT evaluates fixed quantities in the order of the file, so a quantity defined later would
    // have its value from the previous step.
    if ((scope_.form == Form::fixed || scope_.form == Form::constant) &&
        scope_.later.contains(name))
      refuse("unknown name '{}'; XPPAUT needs it defined before this line", name);
    for (const auto* names : {&scope_.arguments, &scope_.names}) {
      if (names->contains(name))
        return names->at(name) + (peek() == '(' ? "(" + bracket() + ")" : "");
    }
    if (name == "pi") return "pi";
    if (name == "t") return time();
    if (peek() == '{' || peek() == '[') refuse("'{}{}' is not supported", name, text_[at_]);
    if (peek() != '(')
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
    expect("then");
    const std::string then = bracket();
    expect("else");
    return fmt::format("if({} != 0, {}, {})", inside, then, bracket());
  }

  Scope& scope_;
  std::string text_;
  std::size_t at_ = 0;
  int depth_ = 0;
};

} // namespace

std::string translate_formula(std::string_view formula, Scope& scope) {
  return FormulaReader(formula, scope).read();
}

} // namespace bifscan::language::xppaut
