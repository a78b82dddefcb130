#include "host/language/bind/symbol_table.hpp"

#include "host/support/text.hpp"

#include <algorithm>

namespace bifscan::language::bind {

const Symbol* SymbolTable::Scope::find_folded(const std::string& name) const {
  const auto alike = by_folded.find(folded_spelling(name));
  return alike != by_folded.end() && alike->second.size() == 1 ? &exact.at(alike->second[0])
                                                               : nullptr;
}

bool SymbolTable::is_variable(const std::string& name) const {
  return symbols().contains(name) && symbols().at(name).kind == Kind::variable;
}

// A name with a meaning of its own must not match a declared name with a similar spelling. For
// example, sin must not match s_in, and x_n must not match a parameter xn. "gamma" may match γ.
bool SymbolTable::has_own_meaning(const std::string& name) const {
  const auto [stem, suffix] = stem_and_suffix(name);
  return is_listed(name, condition_words) || is_listed(name, forcing_functions) || is_time(name) ||
         (is_function_name(name) && !is_listed(name, "Γ gamma Gamma")) ||
         (is_time(suffix) && is_variable(stem));
}

const Symbol* SymbolTable::find(const std::string& name) const {
  if (arguments_.exact.contains(name)) return &arguments_.exact.at(name);
  if (symbols().contains(name)) return &symbols().at(name);
  const Symbol* alike = arguments_.find_folded(name);
  if (alike == nullptr) alike = globals_.find_folded(name);
  return alike == nullptr || has_own_meaning(name) ? nullptr : alike;
}

const Symbol* SymbolTable::use(const Token& name) {
  const std::string style = style_of(name);
  const Symbol* found = style.empty() ? nullptr : find(styled_name(name));
  // Unicode and LaTeX disagree on which form of phi and of epsilon is the variant.
  if (found != nullptr && !name.spelling().starts_with('\\'))
    warn(found->name, "{} is read as '{}', which is its name in options too", name.spelling(),
         found->name);
  if (found == nullptr) found = find(name.text);
  if (found == nullptr) return nullptr;
  Symbol& symbol =
      (found->kind == Kind::argument ? arguments_ : globals_).exact.at(found->name.text);
  symbol.is_used = true;
  // A Greek letter that is spelled out, such as "phi", stands for either style.
  if (folded_spelling(name.text)[0] != name.text[0]) return found;
  if (!symbol.styled_use) symbol.styled_use = name;
  if (const Token& first = *symbol.styled_use; style_of(first) != style)
    warn(name, "{} and {} are both read as '{}'; write them alike, or declare '{}' too",
         first.spelling(), name.spelling(), symbol.name, styled_name(style.empty() ? first : name));
  return found;
}

const Symbol& SymbolTable::variable_named(const Token& name) const {
  const Symbol* symbol = find(name.text);
  if (symbol != nullptr && symbol->kind == Kind::variable) return *symbol;
  for (const auto& [text, other] : symbols()) {
    if (is_variable(text) && lower_case(text) == lower_case(name.text))
      refuse(name, "'{}' is not a state variable; did you mean '{}'?", name, text);
  }
  if (symbol != nullptr) refuse(name, "'{}' is not a state variable", name);
  refuse(name, "'{0}' is not a state variable; give it a start with 'init {0} = ...'", name);
}

bool SymbolTable::has_time_suffix(const std::string& name) const {
  const auto [stem, suffix] = stem_and_suffix(name);
  return is_time(suffix) && !has(name) && has(stem);
}

bool SymbolTable::is_known(const std::string& name) const {
  return has(name) || has_time_suffix(name) || has_own_meaning(name) || is_function_name(name) ||
         is_listed(name, "pi π Pi");
}

std::vector<Words> SymbolTable::splittings_of(const std::string& run, const Token& next) const {
  constexpr std::size_t longest_run = 48;
  // A piece may be longer than its declared name, as "epsilon_1_n" is than "ε1".
  const std::size_t longest_piece = longest_name_ + 14;
  if (run.size() > longest_run) return {};
  const auto is_piece = [&](std::size_t first, std::size_t end) {
    const std::string piece = run.substr(first, end - first);
    if (end == run.size() &&
        (next.opens() ? is_function_name(piece) : next.is("^") && piece == "e"))
      return true;
    if (piece.starts_with('_') || piece.ends_with('_')) return false;
    if (has(piece) || has_time_suffix(piece) || is_listed(piece, "pi π")) return true;
    // The time may be a factor, but not right after a variable: "xn" more likely means x_n than
    // x*n.
    for (std::size_t start = 0; names_time(piece) && start < first; ++start) {
      if (is_variable(run.substr(start, first - start))) return false;
    }
    return first > 0 && names_time(piece);
  };
  std::vector<std::vector<Words>> from(run.size() + 1); // The splittings of each tail of the run.
  from.back().emplace_back();
  for (std::size_t first = run.size(); first-- > 0;) {
    for (std::size_t end = first + 1; end <= std::min(run.size(), first + longest_piece); ++end) {
      if (from[end].empty() || !is_piece(first, end)) continue;
      for (std::size_t k = 0; k < from[end].size() && from[first].size() < 2; ++k) {
        Words& words = from[first].emplace_back(from[end][k]);
        words.insert(words.begin(), run.substr(first, end - first));
      }
    }
  }
  return from[0];
}

bool SymbolTable::is_time(const std::string& letter) const {
  return time_letters_.empty() ? is_listed(letter, "n t k") : names_time(letter);
}

std::optional<TimeIndex> SymbolTable::index_in(const Expression& bracket) const {
  std::optional<TimeIndex> index = time_index_of(bracket);
  if (!index || index->letter.empty()) return std::nullopt;
  const std::string& letter = index->letter;
  if (!left_index_.letter.empty()) return letter == left_index_.letter ? index : std::nullopt;
  // Where the equations have primes, any letter without another meaning can be the index.
  const bool is_free = is_time(letter) ? bracket.is(Kind::subscript) || !has(letter)
                                       : !is_known(letter) && splittings_of(letter).empty();
  return is_free && !index->is_reversed && (!index->has_delay || names_time(letter)) ? index
                                                                                     : std::nullopt;
}

} // namespace bifscan::language::bind
