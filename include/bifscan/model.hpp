// The model: the equations of a map, with its parameters and initial state.
#pragma once

#include <filesystem>
#include <memory>
#include <string>
#include <string_view>
#include <vector>

namespace bifscan {

struct Definition;

struct NamedValue {
  std::string name;
  double value = 0;
};

/// A discrete map, written in the language of docs/language.md. A Model is immutable and cheap to
/// copy.
class Model {
public:
  /// If the text is not a valid model, throws InputError with `name`, the line and the column.
  static Model parse(std::string_view text, std::string name = "model");
  static Model load(const std::filesystem::path& file);
  static Model builtin(std::string_view name);
  /// The built-in model with this name, or else the model in the file with this path. A relative
  /// path starts from `folder`.
  static Model find(const std::string& name_or_path, const std::filesystem::path& folder = {});
  static std::vector<std::string> builtin_names();

  const std::string& name() const;
  /// The whole text, as UTF-8.
  const std::string& text() const;
  /// The first line of the text, if that line is a comment.
  std::string title() const;
  std::vector<NamedValue> parameters() const;
  /// The state variables, with their starting values at the default parameters.
  std::vector<NamedValue> variables() const;
  std::vector<std::string> point_names() const;
  /// Warnings about text that its author probably meant otherwise. A run passes each warning to
  /// Execution::on_warning.
  const std::vector<std::string>& warnings() const;
  /// The equations in plain notation, one to a line, if the text uses a pasted notation such as
  /// LaTeX. Empty otherwise.
  const std::vector<std::string>& equations_as_understood() const;

  /// For bifscan's own use.
  const Definition& definition() const { return *definition_; }

private:
  explicit Model(std::shared_ptr<const Definition> definition);

  std::shared_ptr<const Definition> definition_;
};

} // namespace bifscan
