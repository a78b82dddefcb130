// Takes a definition as the equation of a variable that has none. Papers write x_n = … x_{n-1}, or
// put a bar, a tilde or a hat over the next value. Programs call it x_new or x_next.
#include "host/language/rewrite/rewrite.hpp"
#include "host/support/unicode.hpp"

#include <map>

namespace bifscan::language::rewrite {

void adopt_next_values(Assignments& lines, const Reporter& reporter) {
  std::map<std::string, Token> waiting; // The variables without an equation, by folded spelling.
  for (const Assignment& line : lines) {
    if (line.role == Role::start) waiting.emplace(folded_spelling(line.name.text), line.name);
  }
  for (const Assignment& line : lines) {
    if (line.role == Role::equation || line.order) waiting.erase(folded_spelling(line.name.text));
  }
  std::map<std::string, Token> definitions;
  for (Assignment& line : lines) {
    if (line.role != Role::definition) continue;
    const auto [stem, suffix] = stem_and_suffix(line.name.text);
    // A whole word is an index only if it is written as a subscript.
    const bool is_index = !suffix.empty() && !is_digit(suffix[0]) &&
                          (code_points(suffix).size() == 1 ||
                           (line.is_subscripted && !is_listed(suffix, "new next")));
    if (is_index && waiting.erase(folded_spelling(stem)) > 0) {
      line.name.text = stem;
      line.index = TimeIndex{suffix};
    }
    if (line.index || line.order) line.role = Role::equation;
    else definitions.emplace(folded_spelling(line.name.text), line.name);
  }
  for (const auto& [folded, variable] : waiting) {
    Tokens values;
    for (const std::string ending : {"_new", "_next", "_bar", "_tilde", "_hat"}) {
      const auto found = definitions.find(folded_spelling(variable.text + ending));
      if (found != definitions.end()) values.push_back(found->second);
    }
    if (values.size() != 1) continue;
    const Token& value = values[0];
    // An accent gets a warning, because a bar may also mark a mean or an equilibrium.
    if (!value.text.ends_with("new") && !value.text.ends_with("next"))
      reporter.warn(value, "'{}' has no equation, so '{}' is read as its next value", variable,
                    value);
    lines.push_back({Role::equation, name_at(value, variable.text), {Kind::name, value}});
  }
}

} // namespace bifscan::language::rewrite
