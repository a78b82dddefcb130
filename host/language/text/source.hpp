// The text being read, and the errors and warnings that point to a position in that text.
#pragma once

#include <fmt/format.h>

#include <compare>
#include <memory>
#include <set>
#include <vector>

namespace bifscan::language::text {

struct Position {
  int line = 1;
  int column = 1; // counted in characters, not in bytes

  auto operator<=>(const Position&) const = default;
};

struct Source {
  /// The name of the model or its file. Empty for the value of an option, whose errors need no
  /// position.
  std::string name;
  std::string text;

  /// Formats a position as "name:line:column".
  std::string position_of(Position where) const;
  /// Throws InputError: "name:line:column: message", and the line with a mark under the column.
  [[noreturn]] void refuse_at(Position where, const std::string& message) const;
};

/// Reports the faults of one source. Every stage has a copy, and all copies share their warnings.
class Reporter {
public:
  explicit Reporter(const Source& source) : source_(&source) {}

  /// Whether the source is a model. The value of an option is not, and has no pasted notation.
  bool is_model() const { return !source_->name.empty(); }
  const Source& source() const { return *source_; }

  template <class... Values>
  [[noreturn]] void refuse(Position where, fmt::format_string<const Values&...> message,
                           const Values&... values) const {
    source_->refuse_at(where, fmt::format(message, values...));
  }
  /// Refuses text that people read in two ways. `spellings` is a plain spelling of each: "a or b".
  template <class... Values>
  [[noreturn]] void refuse_readings(Position where, fmt::format_string<const Values&...> spellings,
                                    const Values&... values) const {
    refuse(where, "this has two readings; write {}", fmt::format(spellings, values...));
  }
  /// Warns of text that may have been meant otherwise, with a plain spelling of each meaning.
  template <class... Values>
  void warn(Position where, fmt::format_string<const Values&...> message,
            const Values&... values) const {
    if (warnings_->size() <= most_warnings)
      warnings_->emplace(where, fmt::format(message, values...));
  }
  void check_nesting(Position where, int depth) const;

  /// The warnings in the order of the text, each with its position.
  std::vector<std::string> warnings() const;

private:
  using Warnings = std::set<std::pair<Position, std::string>>;
  static constexpr std::size_t most_warnings = 40;

  const Source* source_;
  std::shared_ptr<Warnings> warnings_ = std::make_shared<Warnings>();
};

} // namespace bifscan::language::text
