// The request, which says what to compute: a command, a model, axes and options.
#pragma once

#include "bifscan/model.hpp"

#include <cstdint>
#include <optional>
#include <string>
#include <string_view>
#include <utility>
#include <vector>

namespace bifscan {

enum class Command : std::uint8_t {
  diagram,
  scan,
  stability,
  basins,
  orbit,
  equilibria,
  locate,
  curves
};

/// One axis of a grid: the name of a parameter or of a variable's initial value, and its values.
struct Axis {
  enum class Spacing : std::uint8_t { linear, logarithmic, listed };

  std::string name;
  double first = 0;
  double last = 0;
  /// The number of values. 0 means a continuous range, which `locate` and `curves` take.
  std::int64_t count = 0;
  Spacing spacing = Spacing::linear;
  std::vector<double> listed = {};

  /// Reads NAME=LO:HI:N, NAME=LO:HI:N:log, NAME=LO:HI[:log] or NAME=v1,v2,... Throws InputError.
  static Axis parse(std::string_view text);
  /// The axis as text, which `parse` reads back exactly.
  std::string text() const;
  /// The axis's values, which include `first` and `last` exactly.
  std::vector<double> values() const;
};

struct NamedRange {
  std::string name;
  double low = 0;
  double high = 0;
};

/// What a scan stores besides each cell's status.
struct Measures {
  bool lyapunov = true;
  bool period = true;
  bool spectrum = false;
  bool rotation = false;
  bool range = false;
  bool dimension = false;
  bool escape = false;
  bool sali = false;
  /// Measures that have no member above, by the names that --measure takes.
  std::vector<std::string> others = {};

  /// Whether a chosen measure needs every Lyapunov exponent, and not only the largest.
  bool needs_spectrum() const;
};

enum class Follow : std::uint8_t { no, up, down };

/// What to compute. The members are the options of docs/commands.md. A command ignores the members
/// for options that it does not take.
struct Request {
  Request(Command what, Model map) : command(what), model(std::move(map)) {}

  Command command;
  Model model;
  std::vector<Axis> vary;
  std::vector<NamedValue> set;
  std::vector<NamedValue> init;

  std::string control;
  std::string point;
  std::vector<NamedValue> near;

  /// The steps discarded before measuring. The default is 1000, or 0 for `orbit`.
  std::optional<std::int64_t> transient;
  std::int64_t iterations = 10'000;
  int max_period = 64;
  /// The size at which an orbit has escaped. If left at 1e12, the radius is raised for a model
  /// whose initial values or parameters are large.
  double escape = 1e12;
  Measures measure;

  /// The samples that a diagram stores for each column. The default is 200, or 0 if the diagram has
  /// more than 65,536 columns.
  std::optional<int> keep;
  int bins = 512;
  /// The ranges of the variables, for a diagram's density or for the search for fixed points.
  std::vector<NamedRange> range;
  Follow follow = Follow::no;

  std::int64_t steps = 500;
  std::vector<NamedValue> perturb;

  int period = 1;
  int cascade = 0;

  /// The number of further rounds for unsettled cells. Each round multiplies the steps by ten.
  int refine = 0;
  /// Whether an `escape` of 1e12 is used as it is, and never raised.
  bool is_escape_fixed = false;
  /// Whether to take all steps even after an orbit is known to lie on an invariant circle.
  bool exhaustive = false;
  /// The seed of the noise. This member sets the model's parameter `seed`.
  std::optional<std::int64_t> seed;
};

} // namespace bifscan
