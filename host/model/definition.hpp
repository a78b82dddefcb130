// A model as the parser returns it: names, default values, and the equations in an expression
// graph.
#pragma once

#include "host/model/derivative.hpp"
#include "host/model/program.hpp"

#include <optional>
#include <string>

namespace bifscan::model {

struct Parameter {
  std::string name;
  double value = 0;
  /// Whether the equations and the start are the same for every value.
  bool is_unused = false;
};

struct Variable {
  std::string name;
  double start = 0;
  /// The variable's next value. For an angle declared with `wrap`, this is the value before
  /// reduction.
  NodeId next = no_node;
  /// For an angle, the length of its circle, such as 2 pi.
  NodeId circle = no_node;
  /// A lagged variable that has no initial value of its own takes that of the variable with this
  /// index.
  std::optional<int> starts_like = {};
  /// For an angle whose own equation reduces it, the lower end of the interval that it lies in.
  NodeId origin = no_node;
  /// How far an angle moves in one step, whole turns included. It is set only where the difference
  /// between `next` and the variable does not give this distance.
  NodeId advance = no_node;

  /// The order of the variable's Caputo difference, if it has one. `next` is then the value that
  /// order 1 would give.
  NodeId order = no_node;
  /// The start as a formula of the parameters, if it depends on any. `start` is then its value at
  /// their defaults.
  NodeId start_formula = no_node;

  /// Whether the variable is an angle that bifscan must reduce, because its equation does not.
  bool is_wrapped() const { return circle != no_node && origin == no_node; }
};

/// A fixed point that the model gives in closed form, as expressions of the parameters.
struct Point {
  std::string name;
  std::vector<NodeId> coordinates;
};

} // namespace bifscan::model

namespace bifscan {

/// A parsed model. It is in `bifscan` itself, because the public class Model holds it.
struct Definition {
  std::string name;
  std::string text;
  model::Graph graph;
  std::vector<model::Parameter> parameters;
  std::vector<model::Variable> variables;
  std::vector<model::Point> points;
  /// Whether a feedback controller must find its target by Newton's method. The parameters then end
  /// with the controller's gains, followed by a guess of the target.
  bool seeks_target = false;
  std::vector<std::string> warnings;
  /// If the text uses a pasted notation: the whole model in plain notation, and the lines of it
  /// that hold functions, definitions and equations. Otherwise both are empty.
  std::string understood_text;
  std::vector<std::string> understood_equations;
  /// For equations that depend on the time: the number of steps after which they repeat. The
  /// expression is 0 for parameters at which they never repeat.
  model::NodeId forcing_period = model::no_node;
  /// For equations with noise, the index of the parameter that is the seed.
  std::optional<int> seed;
  /// How the Jacobian treats max(0, g) where g is exactly 0.
  model::AtClamp at_clamp = model::AtClamp::from_above;

  bool is_forced() const { return forcing_period != model::no_node; }
  bool has_memory() const;
  /// The value of an expression that depends on the parameters only.
  double value_of(model::NodeId node, const std::vector<double>& values) const;

  int dimension() const { return static_cast<int>(variables.size()); }
  /// The parameters that a user can set, which are all except the guess of a controller's target.
  std::vector<std::string> parameter_names() const;
  std::vector<std::string> variable_names() const;
  std::vector<double> default_parameters() const;
  /// Throws an InputError that names --point if the model has no point of this name.
  const model::Point& point(const std::string& point_name) const;
};

} // namespace bifscan

namespace bifscan::model {

/// The index of `name` in `names`. If there is no exact match, "beta" matches "β" and vice versa.
std::optional<int> find_name(const std::vector<std::string>& names, const std::string& name);

/// Sets `is_unused` on each parameter that no equation, circle, order or start depends on.
void mark_unused_parameters(Definition& model);
/// The warning that a model has for an unused parameter, without its position.
std::string unused_parameter_warning(const std::string& name);

/// Tests whether named points are fixed points of a model.
class FixedPointCheck {
public:
  explicit FixedPointCheck(const Definition& model);

  /// Returns a message that says how the map moves `point`, or nothing if the point is fixed or
  /// cannot be evaluated.
  std::optional<std::string> why_not_fixed(const Point& point,
                                           const std::vector<double>& parameters,
                                           const std::vector<double>& units) const;

private:
  const Definition& model_;
  Program step_; // Gives the next state, the lengths of the circles, and the Jacobian.
};

} // namespace bifscan::model
