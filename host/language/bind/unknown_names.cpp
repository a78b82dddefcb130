// Explains a name that has no meaning. A wrong hint is worse than none, so a similar name is
// offered only where the difference looks like a slip of the fingers.
#include "host/language/bind/lowering.hpp"
#include "host/model/composites.hpp"
#include "host/model/functions.hpp"
#include "host/support/text.hpp"
#include "host/support/unicode.hpp"

namespace bifscan::language::bind {
namespace {

Words function_names() {
  Words names{"if", "ln", "sequence"};
  for (const model::Composite& composite : model::composites()) names.emplace_back(composite.name);
  for (const model::Function& function : model::functions()) {
    if (function.name.find('_') == std::string::npos) names.emplace_back(function.name);
  }
  return names;
}

std::set<char> letters_of(const std::string& word) {
  const std::string lower = lower_case(word);
  return {lower.begin(), lower.end()};
}

} // namespace

void Lowering::refuse_unknown(const Expression& name) const {
  // What to write for the functions of other languages that bifscan does not read.
  static const std::map<std::string, std::string> replacements{
      {"int integer", "trunc(x) to drop the fraction, or floor(x) to round down"},
      {"frac fract mod1", "mod(x, 1) for the fractional part"},
      {"float double float64", "the argument alone, since every number is a double"},
      {"ifelse iif", "if(condition, a, b)"},
      {"sqr", "x^2 for the square, or sqrt(x) for the root"},
      {"lg log_10 log₁₀ log_2 log₂", "log10(x) or log2(x)"},
      {"pmax pmin fmax fmin", "max(a, b) or min(a, b)"},
      {"rand randn random runif rnorm", "a line such as 'noise g = normal(0, 1)'"}};
  const std::string& text = name.token.text;
  const bool is_call = !name.operands.empty();
  for (const auto& [functions, advice] : replacements) {
    if (is_call && is_listed(lower_case(text), functions))
      refuse(name, "unknown function '{}'; write {}", text, advice);
  }
  // A PDF's x² and xₙ are copied as x2 and xn.
  const std::string head = text.substr(0, text.size() - 1);
  const Symbol* shorter = head.ends_with('_') ? nullptr : names_.find(head);
  if (shorter != nullptr && is_among(text.back(), U"23456789"))
    refuse(name, "unknown name '{}'; write {}^{} if that is a power, or declare it", text, head,
           text.back());
  if (shorter != nullptr && shorter->kind == Kind::variable && names_.is_time({text.back()}))
    refuse(name, "unknown name '{}'; write {}({}) if that is an index", text, head, text.back());
  const auto [stem, suffix] = stem_and_suffix(text);
  if (names_.is_time(is_call ? time_index_of(name.operands[0]).value_or(TimeIndex()).letter
                             : suffix))
    refuse(name, "unknown name '{}'; declare it with 'init {} = ...', or in a 'noise' line", text,
           is_call ? text : stem);

  // Short names are all near to each other, and sinc is near to sin. A slip keeps the same letters.
  Words similar = is_call ? function_names() : Words();
  for (const auto& [declared, symbol] : names_.symbols()) similar.push_back(declared);
  if (is_call || code_points(text).size() <= 3)
    std::erase_if(similar,
                  [&](const std::string& word) { return letters_of(word) != letters_of(text); });
  std::string advice = suggestion(text, similar);
  if (is_call)
    refuse(name, "unknown function '{}'{}", text,
           !advice.empty() ? advice
                           : "; for a product, declare each factor; the functions are " +
                                 join(function_names()));
  if (own_function_name(text) == text || name.token.is("ln sequence"))
    refuse(name, "'{0}' is a function; write {0}(...), or declare it with 'param'", text);

  if (advice.empty() && is_model()) advice = "; declare it with 'param' or 'init'";
  if (text == "e")
    advice =
        "; write exp(1) for Euler's number, exp(…) for a power of it, or declare it with 'param'";
  if (text == "Δ") advice = "; a difference is read only on the left, so write x(n) - x(n-1) here";
  if (name.token.is("n t"))
    advice = "; declare it with 'param', or if it counts the steps, with 'time " + text + "'";
  refuse(name, "unknown name '{}'{}", text, advice);
}

} // namespace bifscan::language::bind
