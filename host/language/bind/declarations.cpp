// Fills the symbol table from the left sides of a model's lines.
#include "host/language/bind/symbol_table.hpp"
#include "host/support/limits.hpp"
#include "host/support/text.hpp"
#include "host/support/unicode.hpp"

#include <algorithm>
#include <array>

namespace bifscan::language::bind {
namespace {

bool declares_name(const Assignment& line) {
  if (line.role == Role::start) return !line.index || line.index->offset == 0;
  return line.role == Role::parameter ||
         (line.role >= Role::noise && line.role <= Role::definition);
}

/// If a model declares one letter in two styles, such as K and \mathcal{K}, the styled letter gets
/// a name of its own. A name in LaTeX counts as the same letter as any other spelling of it.
void separate_styles(Assignments& lines) {
  std::map<std::string, Names> by_text;
  std::map<std::string, Names> by_folded;
  for (const Assignment& line : lines) {
    if (!declares_name(line)) continue;
    by_text[line.name.text].insert(style_of(line.name));
    by_folded[folded_spelling(line.name.text)].insert(style_of(line.name));
  }
  for (Assignment& line : lines) {
    Token& name = line.name;
    const Names& styles =
        name.origin == Origin::latex ? by_folded[folded_spelling(name.text)] : by_text[name.text];
    if (!declares_name(line) || styles.size() < 2) continue;
    name.typed = name.spelling();
    name.text = styled_name(name);
  }
}

} // namespace

std::string style_of(const Token& name) {
  static const std::map<std::string, std::string> beginnings{
      {"var", "\\var \\[Curly ϕ ϵ ϑ ϱ 𝜙 𝜖 𝜗 𝜚"},
      {"cal", "\\mathcal \\cal"},
      {"scr", "\\mathscr"},
      {"frak", "\\mathfrak"},
      {"bb", "\\mathbb"},
      {"sf", "\\mathsf"},
      {"bf", "\\mathbf \\boldsymbol \\bm \\bf"},
      {"rm", "\\mathrm \\rm"}};
  const char32_t first = code_points(name.spelling() + " ")[0];
  if (first < 0x80 && first != '\\') return "";
  for (const auto& [style, list] : beginnings) {
    for (const std::string& beginning : split(list, ' ')) {
      if (name.spelling().starts_with(beginning)) return style;
    }
  }
  // Unicode repeats the Latin alphabet in these fonts. Italic is the usual font of a name.
  constexpr std::array fonts{"bf", "",     "bf", "cal", "cal", "frak",
                             "bb", "frak", "sf", "sf",  "sf",  "sf"};
  const std::size_t font = (first - 0x1d400) / 52;
  return first >= 0x1d400 && font < fonts.size() ? fonts.at(font) : "";
}

std::string styled_name(const Token& name) {
  const std::string style = style_of(name);
  for (const std::string word : {"phi", "epsilon", "theta", "rho", "sigma", "kappa", "pi"}) {
    const std::string letter = style == "var" ? greek_spelling(word) : " ";
    if (name.text.starts_with(letter)) return "var" + word + name.text.substr(letter.size());
  }
  return style.empty() ? name.text : name.text + "_" + style;
}

SymbolTable::SymbolTable(Assignments& lines, const Reporter& reporter) : Reporter(reporter) {
  separate_styles(lines);
  int dimension = 0;
  int parameters = 0;
  for (const Role role :
       {Role::parameter, Role::start, Role::definition, Role::noise, Role::function}) {
    for (int i = 0; i < std::ssize(lines); ++i) {
      const Token& name = lines[i].name;
      if (lines[i].role != role || !declares_name(lines[i])) continue;
      if (role == Role::parameter) declare(globals_, Kind::parameter, name, parameters++);
      else if (role == Role::start) declare(globals_, Kind::variable, name, dimension++);
      else declare(globals_, role == Role::function ? Kind::user_call : Kind::definition, name, i);
      if (parameters > limits::parameters)
        refuse(name, "this passes the limit of {} parameters", limits::parameters);
      if (dimension > limits::dimension)
        refuse(name, "this passes the limit of {} state variables", limits::dimension);
    }
  }
  for (const Assignment& line : lines) {
    if (line.role != Role::time) continue;
    if (!time_letters_.empty()) refuse(line.name, "the time already has a name");
    if (symbols().contains(line.name.text))
      declare(globals_, Kind::time, line.name, 0); // This refuses.
    time_letters_.insert(line.name.text);
  }
  for (const Assignment& line : lines) {
    if (line.index && !line.index->letter.empty()) time_letters_.insert(line.index->letter);
  }
  for (Assignment& line : lines) {
    if (line.role == Role::equation) attach_equation(line);
  }
  for (const auto& [name, symbol] : symbols()) {
    if (symbol.kind == Kind::variable && symbol.equation == nullptr)
      refuse(symbol.name, "'{0}' has no equation; add a line {0}' = ...", name);
  }
  if (dimension == 0 && is_model())
    refuse({}, "the model has no state: it needs a start such as 'init x = 0.5', and an equation "
               "such as x' = 4*x*(1 - x)");
}

void SymbolTable::declare(Scope& scope, Kind kind, const Token& name, int index) {
  const Symbol* earlier = name.origin == Origin::latex ? scope.find_folded(name.text) : nullptr;
  if (scope.exact.contains(name.text)) earlier = &scope.exact.at(name.text);
  if (earlier != nullptr && kind == Kind::argument)
    refuse(name, "there is already an argument '{}'", name);
  if (earlier != nullptr && earlier->kind == Kind::variable && kind == Kind::definition)
    refuse(name, "'{0}' is a state variable; did you mean {0}' = ...?", name);
  if (earlier != nullptr)
    refuse(name, "'{}' is already defined on line {}", name, earlier->name.where.line);
  scope.exact.emplace(name.text, Symbol{kind, name, index});
  scope.by_folded[folded_spelling(name.text)].push_back(name.text);
  longest_name_ = std::max(longest_name_, name.text.size());
}

void SymbolTable::attach_equation(Assignment& line) {
  if (const Symbol* symbol = use(line.name)) line.name.text = symbol->name.text;
  Symbol& variable = globals_.exact.at(variable_named(line.name).name.text);
  if (variable.equation != nullptr)
    refuse(line.name, "'{}' already has an equation on line {}", line.name,
           variable.equation->name.where.line);
  variable.equation = &line;
  if (!line.index) return;
  // The fractional difference at time n gives the state at time n + 1.
  const TimeIndex index{line.index->letter, line.order ? 1 : line.index->offset};
  if (!left_index_.letter.empty() &&
      (left_index_.letter != index.letter || left_index_.offset != index.offset))
    refuse(line.name, "all equations must have the same time index on the left");
  left_index_ = index;
}

void SymbolTable::enter(const Assignment& line) {
  arguments_ = {};
  for (int i = 0; i < std::ssize(line.arguments); ++i)
    declare(arguments_, Kind::argument, line.arguments[i], i);
}

} // namespace bifscan::language::bind
