// A name that has no effect, or an unusual one, is often the only trace of a misreading.
#include "host/language/check/checks.hpp"
#include "host/model/forcing.hpp"
#include "host/support/text.hpp"

#include <algorithm>
#include <cmath>
#include <numbers>
#include <utility>

namespace bifscan::language::check {

void Checks::check_unused_names() const {
  model::mark_unused_parameters(model);
  Names unused;
  for (const auto& [name, symbol] : names.symbols()) {
    if (symbol.kind != Kind::parameter && !symbol.is_used)
      warn(symbol.name, "'{}' is defined{}, but no equation uses it", name,
           name.ends_with("_0") ? " here, and not as a start by 'init'" : "");
    if (symbol.kind != Kind::parameter || !model.parameters[symbol.index].is_unused) continue;
    warn(symbol.name, "{}", model::unused_parameter_warning(name));
    unused.insert(name);
  }
  // An unused parameter may have been meant as the first letter of a function, as in asin(x).
  Names seen;
  const auto check_word = [&](const Expression& part) {
    const std::string& typed = part.token.spelling();
    if (!part.is(Kind::call, Kind::constant) || !seen.insert(typed).second) return;
    for (const Words& pieces : names.splittings_of(typed, symbol_at({}, "("))) {
      const auto lost = std::ranges::find_first_of(pieces, unused);
      if (pieces.size() > 1 && lost != pieces.end())
        warn(part, "{0} is read as one word; write {2} for a product, or remove the unused '{1}'",
             typed, *lost, join(pieces, "*"));
    }
  };
  for (const Assignment& line : lines) for_each_part(line.value, check_word);
}

void Checks::check_letters() const {
  bool doubts_time = model.is_forced() &&
                     std::ranges::count(lines, Role::time, &Assignment::role) == 0 &&
                     !model::has_only_usual_forcing(model);
  const auto e =
      std::ranges::find(lines, "e", [](const Assignment& line) { return line.name.text; });
  const bool is_eulers =
      e != lines.end() &&
      (text_of(e->value) == "exp(1)" || std::abs(e->value.token.value - std::numbers::e) < 0.02);
  std::set<const Expression*> indices;
  const auto check_part = [&](const Expression& part) {
    if (part.is(Kind::variable, Kind::definition) || indices.contains(&part)) {
      for (const Expression& index : part.operands) indices.insert(&index);
    } else if (part.is(Kind::time) && std::exchange(doubts_time, false)) {
      warn(part, "'{0}' is read as the time; write 'time {0}' for that, or 'param {0} = …'", part);
    } else if (part.is(Kind::power) && !is_eulers &&
               part.operands[0].is(Kind::parameter, Kind::definition) &&
               part.operands[0].token.is("e") && !part.operands[1].is(Kind::number)) {
      warn(part, "{0} is read as a power of your 'e'; write pow(e, {1}) for that, or exp({1})",
           part, part.operands[1]);
    }
  };
  for (const Assignment& line : lines) for_each_part(line.value, check_part);
}

} // namespace bifscan::language::check
