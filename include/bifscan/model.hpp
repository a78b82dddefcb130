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

/// A discrete map, written in the language of docs/language.md. Immutable, and cheap to copy.
class Model {
public:
  /// Throws InputError with `name`, the line and the column if the text is not a model.
  static Model parse(std::string_view text, std::string name = "model");
  static Model load(const std::filesystem::path& file);
  static Model builtin(std::string_view name);
  /// The built-in model of that name, or else that file; a relative path starts from `folder`.
  static Model find(const std::string& name_or_path, const std::filesystem::path& folder = {});
  static std::vector<std::string> builtin_names();

  const std::string& name() const;
  /// The whole text, as UTF-8.
  const std::string& text() const;
  /// The first line of the text, if that is a comment.
  std::string title() const;
  std::vector<NamedValue> parameters() const;
  /// The state variables, with their starting values.
  std::vector<NamedValue> variables() const;
  std::vector<std::string> point_names() const;
  /// Where the text probably means something else than it says. A run passes these to `on_warning`.
  const std::vector<std::string>& warnings() const;

  /// For bifscan's own use.
  const Definition& definition() const { return *definition_; }

private:
  explicit Model(std::shared_ptr<const Definition> definition);

  std::shared_ptr<const Definition> definition_;
};

} // namespace bifscan
