// Makes a Model from text, from a file or from the name of a built-in model.
#include "bifscan/model.hpp"

#include "host/language/pipeline.hpp"
#include "host/language/xppaut/reader.hpp"
#include "host/support/control_characters.hpp"
#include "host/support/embedded.hpp"
#include "host/support/fail.hpp"
#include "host/support/files.hpp"
#include "host/support/limits.hpp"
#include "host/support/text.hpp"
#include "host/support/unicode.hpp"

#include <algorithm>

namespace bifscan::language {
namespace {

constexpr std::string_view builtin_folder = "configs/models/";

const EmbeddedFile* builtin_file(std::string_view name) {
  const std::string path = fmt::format("{}{}.map", builtin_folder, name);
  const auto files = embedded_files();
  const auto place = std::ranges::find(files, path, &EmbeddedFile::path);
  return place == files.end() ? nullptr : &*place;
}

bool is_xppaut_file(const std::string& name) { return lower_case(name).ends_with(".ode"); }

/// The text of an XPPAUT file's model is already a translation, so that text shows how the file was
/// understood, and what was skipped.
void show_translation(Definition& model) {
  model.understood_equations.clear();
  for (const std::string& line : split(model.text, '\n')) {
    const bool is_comment = line.starts_with('#') && !line.starts_with(xppaut::skipped_mark);
    if (!line.empty() && !is_comment && !line.starts_with("param "))
      model.understood_equations.push_back(line);
  }
}

} // namespace
} // namespace bifscan::language

namespace bifscan {

Model Model::parse(std::string_view text, std::string name) {
  if (name.empty()) name = "model";
  if (text.size() > limits::text_bytes) {
    refuse("{} is larger than the limit of {} for a model", name, bytes_text(limits::text_bytes));
  }
  const auto definition =
      std::make_shared<Definition>(language::read_definition({std::move(name), decode_text(text)}));
  if (language::is_xppaut_file(definition->name)) language::show_translation(*definition);
  // Remove control characters, because the text and the warnings are printed and stored, and the
  // text is also exported as part of a shell command.
  definition->text = without_controls(definition->text);
  definition->understood_text = without_controls(definition->understood_text);
  for (std::string& line : definition->understood_equations) line = without_controls(line);
  for (std::string& warning : definition->warnings) warning = escaped_text(warning);
  return Model(definition);
}

Model Model::load(const std::filesystem::path& file) {
  const language::text::Source source{to_utf8(code_points(file.string())), read_text_file(file)};
  return parse(language::is_xppaut_file(source.name) ? language::xppaut::translate(source)
                                                     : source.text,
               source.name);
}

Model Model::builtin(std::string_view name) {
  if (const EmbeddedFile* file = language::builtin_file(name))
    return parse(file->text, std::string(name));
  refuse("there is no built-in model '{}'{}", name,
         suggestion_or_list(name, builtin_names(), "built-in models"));
}

Model Model::find(const std::string& name_or_path, const std::filesystem::path& folder) {
  if (language::builtin_file(name_or_path) != nullptr) return builtin(name_or_path);
  const std::filesystem::path file = folder / name_or_path;
  std::error_code ignored;
  if (name_or_path.find_first_of("./") != std::string::npos || exists(file, ignored))
    return load(file);
  refuse("'{}' is neither a built-in model nor a file{}", name_or_path,
         suggestion_or_list(name_or_path, builtin_names(), "built-in models"));
}

std::vector<std::string> Model::builtin_names() {
  std::vector<std::string> names;
  for (const EmbeddedFile& file : embedded_files()) {
    if (file.path.starts_with(language::builtin_folder))
      names.push_back(std::filesystem::path(file.path).stem());
  }
  return names;
}

} // namespace bifscan
