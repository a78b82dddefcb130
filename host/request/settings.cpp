#include "host/request/settings.hpp"

#include "host/support/control_characters.hpp"
#include "host/support/text.hpp"

#include <toml++/toml.h>

#include <algorithm>
#include <sstream>

namespace bifscan::request {
namespace {

std::string toml_string(const std::string& text) {
  std::ostringstream stream;
  stream << toml::toml_formatter(toml::value<std::string>(text),
                                 toml::format_flags::allow_unicode_strings);
  return escaped_line(stream.str());
}

std::string toml_block(const std::string& text) {
  const bool fits =
      escaped_text(text) == text && text.find("'''") == std::string::npos && text.ends_with('\n');
  return fits ? "'''\n" + text + "'''" : toml_string(text);
}

std::string toml_value(const OptionValue& value, std::vector<std::string> texts) {
  if (value.is_quoted) std::ranges::transform(texts, texts.begin(), toml_string);
  return value.arity == Arity::repeated ? "[" + join(texts) + "]" : texts.at(0);
}

} // namespace

std::vector<std::string> default_texts(const Option& option, const Request& request) {
  return option.value.texts({request.command, request.model});
}

Settings settings_of(const CommandSpec& command, const Request& request) {
  Settings settings{{"command", toml_string(command.name)}};
  for (const Option* option : command.options.list()) {
    if (!option->decides_result()) continue;
    std::vector<std::string> texts = option->value.texts(request);
    if (option->is_always_stored || texts != default_texts(*option, request))
      settings.emplace_back(option->name, toml_value(option->value, std::move(texts)));
  }
  settings.emplace_back("model-text", toml_block(request.model.text()));
  return settings;
}

std::string config_of(const CommandSpec& command, const Request& request) {
  std::string text = fmt::format("model = {}\n", toml_string(request.model.name()));
  for (const auto& [key, value] : settings_of(command, request))
    text += fmt::format("{} = {}\n", key, value);
  return text;
}

} // namespace bifscan::request
