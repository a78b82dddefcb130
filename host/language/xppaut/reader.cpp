#include "host/language/xppaut/reader.hpp"

#include "host/support/fail.hpp"
#include "host/support/text.hpp"

#include <algorithm>
#include <utility>

namespace bifscan::language::xppaut {
namespace {

using Settings = std::vector<std::pair<std::string, std::string>>;

/// Parses a list such as "a=1, b = 2 c". Commas or spaces separate the items, and a name without a
/// value gets 0.
Settings settings_in(std::string list) {
  std::ranges::replace(list, ',', ' ');
  Settings settings;
  bool wants_value = false;
  std::string spaced;
  for (const char c : list) spaced += c == '=' ? " = " : std::string(1, c);
  for (const std::string& word : split(spaced, ' ')) {
    if (word.empty()) continue;
    if (word != "=" && (!wants_value || settings.empty())) settings.emplace_back(word, "0");
    else if (word != "=") settings.back().second = word;
    wants_value = word == "=";
  }
  return settings;
}

bool is_plain_name(const std::string& name) {
  return !name.empty() && !is_digit(name[0]) &&
         std::ranges::all_of(name, [](unsigned char c) { return c < 0x80 && is_alphanumeric(c); });
}

std::string skipped(const std::string& line) { return std::string(skipped_mark) + line; }

std::string translate_number(const std::string& text) {
  Scope empty;
  return translate_formula(text, empty);
}

class OdeReader {
public:
  explicit OdeReader(const Source& source) : source_(source) {}

  std::string run() {
    const std::vector<std::string> lines = split(source_.text, '\n');
    output_.resize(lines.size());
    std::size_t next = 0;
    while (next < lines.size() && !is_done_) {
      line_ = next;
      std::string text = lines[next++];
      while (text.ends_with('\\') && next < lines.size())
        text.replace(text.size() - 1, 1, lines[next++]);
      std::ranges::replace(text, '\t', ' ');
      blaming_line([&] { read_line(text); });
    }
    for (; next < lines.size(); ++next) {
      if (!lines[next].empty())
        output_[next] = lines[next].starts_with('#') ? lines[next] : skipped(lines[next]);
    }
    for (const Formula& formula : formulas_) {
      line_ = formula.line;
      blaming_line([&] { write(formula); });
    }
    for (const auto& [name, start] : starts_) {
      line_ = start.second;
      blaming_line([&, unknown = name] { refuse("'{}' has a start, but no equation", unknown); });
    }
    return join(output_, "\n");
  }

private:
  struct Formula {
    Form form;
    std::size_t line;
    std::string name;
    std::string text;
    std::vector<std::string> arguments = {};
  };

  template <class Action> void blaming_line(const Action& action) const {
    try {
      action();
    } catch (const InputError& error) {
      source_.refuse_at({static_cast<int>(line_) + 1, 1}, error.what());
    }
  }

  void declare(const std::string& name) {
    if (!is_plain_name(name))
      refuse("'{}' is not a name{}", name,
             name.find('[') == std::string::npos ? "" : "; arrays are not supported");
    if (!scope_.names.try_emplace(lower_case(name), name).second)
      refuse("'{}' is already defined; XPPAUT ignores case", name);
  }

  void read_line(const std::string& text) {
    if (lower_case(text).starts_with("#include")) refuse("'#include' is not supported");
    if (text.starts_with('#') || text.starts_with('"')) output_[line_] = "#" + text.substr(1);
    if (text.empty() || !output_[line_].empty()) return;
    if (text.starts_with('%')) refuse("arrays are not supported");
    const std::string code(trim(text.substr(0, text.find(" #"))));
    if (code.starts_with('@')) return read_options(code.substr(1));
    const std::size_t end = std::min(code.find_first_of(" =('/"), code.size());
    const std::string rest(trim(code.substr(end)));
    if (rest.empty() || std::string_view("=('/").find(rest[0]) == std::string_view::npos)
      return read_directive(lower_case(code.substr(0, end)), rest);
    const std::size_t equals = code.find('=');
    if (equals == std::string::npos) refuse("expected '='");
    std::string left = code.substr(0, equals);
    std::erase(left, ' ');
    read_formula(left, code.substr(equals + 1));
  }

  /// Reads a directive such as `param` or `init`. XPPAUT recognises a directive by its first one or
  /// two letters.
  void read_directive(const std::string& word, const std::string& rest) {
    const auto is = [&](const char* first) { return word.starts_with(first); };
    if (is("d")) {
      is_done_ = true;
      if (!rest.empty()) output_[line_] = skipped(word + " " + rest);
    } else if (is("i")) {
      for (const auto& [name, value] : settings_in(rest))
        starts_[lower_case(name)] = {value, line_};
    } else if (is("p") || is("n") || is("w")) {
      std::vector<std::string> items;
      for (const auto& [name, value] : settings_in(rest)) {
        declare(name);
        // A map's step is 1, so a Wiener increment is a standard normal number.
        items.push_back(name + " = " + (is("w") ? "normal(0, 1)" : translate_number(value)));
      }
      output_[line_] = (is("n") || items.empty() ? ""
                        : is("p")                ? "param "
                                                 : "noise ") +
                       join(items);
    } else if (is("a") || is("b") || is("se") || is("on")) { // These do not change the orbit.
      output_[line_] = skipped(word + " " + rest);
    } else {
      refuse("'{}' is not supported", word);
    }
  }

  void read_options(const std::string& list) {
    std::vector<std::string> others;
    for (const auto& [name, value] : settings_in(lower_case(list))) {
      if (name == "fold")
        refuse("the option 'fold' is not supported; write mod(…) in the equation");
      if (name.starts_with("meth")) is_discrete_ = value.starts_with('d');
      else if (name == "t0") scope_.first_time = translate_number(value);
      else others.push_back(fmt::format("{}={}", name, value));
    }
    if (!others.empty()) output_[line_] = skipped("@ " + join(others));
  }

  void read_formula(const std::string& left, const std::string& text) {
    const std::string stem = left.substr(0, left.find_first_of("('/"));
    const std::string ending = lower_case(left.substr(stem.size()));
    const bool is_derived = stem.starts_with('!');
    Formula formula{is_derived ? Form::constant : Form::fixed, line_,
                    stem.substr(is_derived ? 1 : 0), text};
    if (left == "0") refuse("algebraic equations are not supported");
    if (ending == "(t)") refuse("integral equations are not supported");
    if (ending == "(0)") {
      starts_[lower_case(stem)] = {text, line_};
      return;
    }
    if (ending == "(t+1)") {
      formula.form = Form::map;
      is_discrete_ = is_discrete_.value_or(true);
    } else if (ending == "'" || (lower_case(stem).starts_with('d') && ending == "/dt")) {
      formula.form = Form::derivative;
      if (ending == "/dt") formula.name.erase(0, 1);
    } else if (ending.starts_with('(') && ending.ends_with(')')) {
      formula.form = Form::function;
      formula.arguments = split(left.substr(stem.size() + 1, ending.size() - 2), ',');
    } else if (!ending.empty()) {
      refuse("'{}' is not the left side of a map", left);
    }
    declare(formula.name);
    if (formula.form == Form::fixed) scope_.later.insert(lower_case(formula.name));
    formulas_.push_back(std::move(formula));
  }

  void write(const Formula& formula) {
    scope_.arguments.clear();
    for (const std::string& argument : formula.arguments) {
      if (!is_plain_name(argument)) refuse("'{}' is not the name of an argument", argument);
      scope_.arguments[lower_case(argument)] = argument;
    }
    scope_.form = formula.form;
    const std::string value = translate_formula(formula.text, scope_);
    scope_.later.erase(lower_case(formula.name));
    std::string& line = output_[formula.line] = std::exchange(scope_.declarations, "");
    if (formula.form >= Form::fixed) {
      line += formula.name +
              (formula.form == Form::function ? "(" + join(formula.arguments) + ")" : "") + " = " +
              value;
      return;
    }
    if (!is_discrete_.value_or(false)) {
      refuse("this is a differential equation, and bifscan takes maps; write {}(t+1)=, or give @ "
             "meth=discrete",
             formula.name);
    }
    const auto start = starts_.extract(lower_case(formula.name));
    line += fmt::format("init {0} = {1}; {0}' = {2}", formula.name,
                        start ? translate_number(start.mapped().first) : "0", value);
  }

  const Source& source_;
  std::size_t line_ = 0;
  bool is_done_ = false;
  std::optional<bool> is_discrete_;
  Scope scope_;
  // The text and the line number of each variable's initial value.
  std::map<std::string, std::pair<std::string, std::size_t>> starts_;
  std::vector<Formula> formulas_;
  std::vector<std::string> output_;
};

} // namespace

std::string translate(const Source& source) { return OdeReader(source).run(); }

} // namespace bifscan::language::xppaut
