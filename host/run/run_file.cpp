#include "host/run/run_file.hpp"

#include "host/request/values.hpp"
#include "host/run/commands.hpp"
#include "host/run/toml_text.hpp"
#include "host/support/fail.hpp"
#include "host/support/files.hpp"
#include "host/support/text.hpp"
#include "host/support/unicode.hpp"

#include <toml++/toml.h>

#include <algorithm>

namespace bifscan::run {
namespace {

language::text::Position position_of(const toml::source_region& region) {
  return {std::max(1, static_cast<int>(region.begin.line)),
          std::max(1, static_cast<int>(region.begin.column))};
}

std::string scalar_text(const toml::node& node) {
  if (const auto* text = node.as_string()) return text->get();
  if (const auto* whole = node.as_integer()) return std::to_string(whole->get());
  if (const auto* real = node.as_floating_point()) return fmt::format("{}", real->get());
  refuse("expected text or a number");
}

std::string list_text(const toml::node& node, std::string_view separator) {
  if (!node.is_array()) return scalar_text(node);
  std::vector<std::string> items;
  for (const toml::node& item : *node.as_array()) items.push_back(scalar_text(item));
  return join(items, separator);
}

/// The entries of a table in the order of the file, which decides the order of the axes. The TOML
/// library sorts the entries alphabetically.
std::vector<std::pair<const toml::key*, const toml::node*>>
in_written_order(const toml::table& table) {
  std::vector<std::pair<const toml::key*, const toml::node*>> entries;
  for (const auto& [key, node] : table) entries.emplace_back(&key, &node);
  std::ranges::sort(entries, [](const auto& a, const auto& b) {
    return a.first->source().begin < b.first->source().begin;
  });
  return entries;
}

/// The value as it would be typed on the command line, once for each repetition of the option.
std::vector<std::string> typed_values(const request::Option& option, const toml::node& node) {
  if (option.value.arity == request::Arity::flag) {
    if (!node.is_boolean()) refuse("expected true or false");
    return {node.as_boolean()->get() ? "true" : "false"};
  }
  if (option.value.arity == request::Arity::single) return {list_text(node, ",")};
  std::vector<std::string> values;
  if (const toml::table* table = node.as_table()) {
    const std::string separator(1, option.value.list_separator);
    for (const auto& [key, value] : in_written_order(*table)) {
      values.push_back(fmt::format("{}={}", key->str(), list_text(*value, separator)));
    }
  } else if (const toml::array* array = node.as_array()) {
    for (const toml::node& item : *array) values.push_back(scalar_text(item));
  } else {
    values.push_back(scalar_text(node));
  }
  return values;
}

class RunReader {
public:
  RunReader(const std::string& text, const std::string& name)
      : source_{name, normalised_toml({name, text})} {
    try {
      table_ = toml::parse(source_.text);
    } catch (const toml::parse_error& error) {
      source_.refuse_at(position_of(error.source()),
                        fmt::format("{} (in TOML, text goes in quotes, as in vary = \"h=1:4:400\", "
                                    "and numbers have a decimal point)",
                                    error.description()));
    }
  }

  request::Invocation read(const std::filesystem::path& folder) const {
    for (const auto& [key, node] : table_) check_known(key);
    const toml::node* command = table_.get("command");
    const toml::node* model = table_.get("model");
    const toml::node* text =
        table_.contains("model_text") ? table_.get("model_text") : table_.get("model-text");
    if (command == nullptr)
      source_.refuse_at({}, "the run needs a command, such as command = \"scan\"");
    if (model == nullptr && text == nullptr)
      source_.refuse_at({}, "the run needs a model, such as model = \"henon\"");

    const Command which =
        blaming(*command, "command", [&] { return parse_command(scalar_text(*command)); });
    const std::string name = model == nullptr
                                 ? "model-text"
                                 : blaming(*model, "model", [&] { return scalar_text(*model); });
    const Model map = blaming(text != nullptr ? *text : *model, "model", [&] {
      return text != nullptr ? Model::parse(scalar_text(*text), name) : Model::find(name, folder);
    });
    request::Invocation invocation({which, map});
    for (const auto& [key, node] : in_written_order(table_)) apply(*key, *node, invocation);
    for (std::filesystem::path* path : {&invocation.output.file, &invocation.plot}) {
      if (!path->empty()) *path = folder / *path;
    }
    for (std::filesystem::path& path : invocation.over) path = folder / path;
    return invocation;
  }

private:
  static std::string option_name(const toml::key& key) {
    std::string name(key.str());
    std::ranges::replace(name, '_', '-');
    return name == "o" ? "output" : name;
  }

  void check_known(const toml::key& key) const {
    std::vector<std::string> known{"command", "model", "model-text"};
    for (const request::Option& option : request::all_options()) known.push_back(option.name);
    if (std::ranges::count(known, option_name(key)) > 0) return;
    source_.refuse_at(
        position_of(key.source()),
        fmt::format("unknown key '{}'{}", key.str(), suggestion_or_list(key.str(), known, "keys")));
  }

  void apply(const toml::key& key, const toml::node& node, request::Invocation& invocation) const {
    const request::Option* option = request::find_option(option_name(key));
    if (option == nullptr) return;
    blaming(node, key.str(), [&] {
      const request::CommandSpec& command = spec_of(invocation.request);
      if (!command.options.contains(*option))
        refuse("the command '{}' does not take this key", command.name);
      const std::string origin =
          fmt::format("{}: {}", source_.position_of(position_of(node.source())), key.str());
      for (const std::string& value : typed_values(*option, node))
        option->apply(invocation, node.is_floating_point() ? as_written(node, value) : value,
                      origin);
    });
  }

  /// Restores the spelling of a number such as 10.000, so that the option can warn about it. The
  /// TOML parser reads that number as ten and discards the spelling.
  std::string as_written(const toml::node& node, const std::string& value) const {
    const language::text::Position where = position_of(node.source());
    std::size_t line = 0;
    for (int count = 1; count < where.line; ++count) line = source_.text.find('\n', line) + 1;
    const std::string written =
        source_.text.substr(line + where.column - 1, node.source().end.column - where.column);
    return written == value + ".000" ? written : value;
  }

  template <class Action>
  std::invoke_result_t<Action> blaming(const toml::node& node, std::string_view key,
                                       Action action) const {
    try {
      return action();
    } catch (const InputError& error) {
      const std::string_view message = error.what();
      const language::text::Position where = position_of(node.source());
      // An error inside the model already quotes the model's line, so the run file's line is not
      // quoted.
      if (message.ends_with('^'))
        refuse("{}: in the model:\n{}", source_.position_of(where), message);
      source_.refuse_at(where, fmt::format("{}: {}", key, message));
    }
  }

  language::text::Source source_;
  toml::table table_;
};

} // namespace

request::Invocation read_run_file(const std::filesystem::path& file) {
  return parse_run(read_text_file(file), file.string(), file.parent_path());
}

request::Invocation parse_run(const std::string& text, const std::string& name,
                              const std::filesystem::path& folder) {
  return RunReader(text, name).read(folder);
}

} // namespace bifscan::run
