// Reads what follows the name of a value: a prime, a time index, or a bracket that is a factor.
#include "host/language/bind/resolver.hpp"

#include <algorithm>

namespace bifscan::language::bind {

Expression Resolver::value(Items& items, Expression name) {
  const Assignment* equation =
      name.is(Kind::variable) ? names_.find(name.token.text)->equation : nullptr;
  if (items.is_at(Kind::prime)) {
    if (items.peek().token.is("^+") && (equation == nullptr || !equation->is_raised))
      refuse_readings(name, "{0}' for a next value, or max({0}, 0) for a positive part", name);
    if (equation == nullptr)
      refuse(name, "'{}' is not a state variable, so it has no next value", name);
    name.operands.push_back(items.take());
    return name;
  }
  if (equation != nullptr && items.peek().is_caret()) put_index_first(items, *equation);
  if (!items.is_at(Kind::bracket, Kind::subscript)) return name;
  const std::optional<TimeIndex> index = names_.index_in(items.peek());
  const bool is_power_of_e =
      index && index->letter == "e" && items.peek(1).is_caret() && !names_.names_time("e");
  if (!index || is_power_of_e ||
      !(equation != nullptr || (name.is(Kind::definition) && !index->has_delay))) {
    check_bracket_after(name, items);
    return name;
  }
  const Expression bracket = items.take();
  if (!names_.is_time(index->letter) && !is_listed(index->letter, "i j m"))
    warn(bracket, "'{0}' is read as the time; write 'time {0}' for that, or 'param {0} = …'",
         index->letter);
  Expression& time = name.operands.emplace_back(expression_of(*index, bracket));
  if (index->has_delay)
    time = chain_of(time, "-", resolve(unbracketed(bracket.operands[0]).operands[1]));
  return name;
}

// Papers put a power before the index, as in x^2(n). Some raise the index itself: x^{(n)}.
void Resolver::put_index_first(Items& items, const Assignment& equation) const {
  const auto caret = items.all.begin() + static_cast<std::ptrdiff_t>(items.at);
  if (equation.is_raised && equation.index && names_.index_in(caret[1])) {
    caret[1] = node_of(Kind::subscript, symbol_at(items.take(), "_{"), caret[1]);
    return;
  }
  const Expression& bracket = items.peek(2);
  const bool owns_bracket =
      caret[1].is(Kind::variable, Kind::user_call, Kind::function, Kind::name, Kind::sign);
  // Where the equations have indices, a variable needs one, even if a space comes before it.
  const bool is_near = bracket.token.touches() || equation.index;
  if (owns_bracket || !bracket.is(Kind::bracket, Kind::subscript) || !is_near) return;
  const std::optional<TimeIndex> index = names_.index_in(bracket);
  if (!index || !names_.is_time(index->letter)) return;
  // In x^2(n - a), the bracket is a factor if a is a parameter, since that cannot be a delay.
  const Symbol* delay = index->has_delay
                            ? names_.find(unbracketed(bracket.operands[0]).operands[1].token.text)
                            : nullptr;
  if (!index->has_delay || bracket.is(Kind::subscript) ||
      (delay != nullptr && delay->kind == Kind::definition))
    std::rotate(caret, caret + 2, caret + 3);
}

// The bracket after a value is a factor. But x(2n), x(1) and b(n - 1) are meant as indices, so they
// are refused and not read as products.
void Resolver::check_bracket_after(const Expression& name, const Items& items) const {
  const Expression& bracket = items.peek();
  const Expression& inside = unbracketed(bracket.operands[0]);
  const auto is_letter = [&](const Expression& item) {
    const std::string& text = item.token.text;
    return item.operands.empty() &&
           (names_.names_time(text) || (names_.is_time(text) && !names_.has(text)));
  };
  const Expression& term = inside.level() == Level::sum ? inside.operands[0] : inside;
  std::vector<const Expression*> factors; // The items of the first term, without their signs.
  for (const Expression& part :
       term.level() == Level::product ? term.operands : std::span(&term, 1)) {
    for (const Expression& item : items_of(part)) {
      if (!item.is(Kind::sign) || item.is_caret()) factors.push_back(&item);
    }
  }
  const bool is_variable = name.is(Kind::variable);
  const bool touches = bracket.token.touches();
  const bool is_single = factors.size() == 1;
  const bool has_number = factors[0]->is(Kind::number);
  const Expression& second = !is_single                    ? *factors[1]
                             : inside.operands.size() == 2 ? inside.operands[1]
                                                           : bracket;
  const bool is_shifted = is_single && is_letter(*factors[0]);                        // b(n - 1)
  const bool is_scaled = is_variable && is_letter(has_number ? second : *factors[0]); // x(2n)
  const bool is_fixed = has_number && is_single && &term == &inside &&                // x(1)
                        (is_variable || !items.peek(1).is_caret());
  const bool is_index =
      bracket.is(Kind::subscript) || is_shifted || (touches && (is_scaled || is_fixed));
  const std::string& time = names_.left_index().letter;
  if (is_index && is_variable)
    refuse(name, "'{0}' is not a function, nor {1} an index; write {0}({2} - 1) or {0}*(…)", name,
           bracket, time.empty() ? "n" : time);
  if (bracket.is(Kind::subscript) || is_letter(inside))
    refuse(name, "'{0}' is not a state variable, so it takes no {1}; write {0} alone", name,
           bracket);
  if (is_index) refuse(name, "'{0}' is not a function; did you mean '{0}*('?", name);
  if (!is_variable || !touches || !is_single || !term.token.is("n t k")) return;
  if (!names_.is_known(term.token.text) && !time.empty())
    refuse(name, "the equations count the steps with {}, not {}", time, term);
  if (&term == &inside)
    warn(name, "{0}({1}) is read as {0}*{1}; write that, or {0} alone for the present value", name,
         term);
}

} // namespace bifscan::language::bind
