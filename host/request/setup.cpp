#include "host/request/setup.hpp"

#include "host/model/control.hpp"
#include "host/request/inference.hpp"
#include "host/request/model_warnings.hpp"
#include "host/request/starts.hpp"
#include "host/request/time_and_memory.hpp"
#include "host/support/fail.hpp"
#include "host/support/limits.hpp"
#include "host/support/text.hpp"

#include <algorithm>
#include <cmath>
#include <set>

namespace bifscan::request {
namespace {

void check_refinement(const Request& request) {
  const double longest =
      static_cast<double>(std::max(request.transient.value_or(1000), request.iterations));
  if (longest * std::pow(10, request.refine) > limits::steps)
    refuse("--refine: its last round passes the limit of {} steps", with_commas(limits::steps));
}

void check_axes(const CommandSpec& command, const Request& request) {
  if (request.vary.size() < command.axes.least || request.vary.size() > command.axes.most) {
    refuse("--vary: {} takes {}, but has {}", command.name, command.axes.in_words,
           request.vary.size());
  }
  double cells = 1;
  for (const Axis& axis : request.vary)
    cells *= static_cast<double>(std::max(axis.count, std::ssize(axis.listed)));
  if (cells > static_cast<double>(limits::cells))
    refuse("--vary: {:.3g} cells pass the limit of {}", cells, with_commas(limits::cells));
}

void apply_control(Setup& setup) {
  const Request& request = setup.request;
  if (!request.point.empty() && !request.near.empty()) refuse("give --point or --near, not both");
  const bool has_target = !request.point.empty() || !request.near.empty();
  const std::size_t colon = request.control.find(':');
  const std::string kind = lower_case(trim(request.control.substr(0, colon)));
  if (has_target && kind != "feedback" && !setup.command->studies_fixed_points()) {
    refuse(
        "--{}: {} uses it only as the target of --control feedback; to set the start, give --init",
        request.near.empty() ? "point" : "near", setup.command->name);
  }
  const bool needs_point = setup.command->fixed_point == FixedPointUse::required;
  if (!has_target && (kind == "feedback" || needs_point)) {
    const std::vector<std::string> points = request.model.point_names();
    refuse("{} needs a fixed point: give {}--near with a guess of it",
           kind == "feedback" ? "--control feedback" : setup.command->name,
           points.empty() ? "" : fmt::format("--point with one of {}; or ", join(points)));
  }

  if (kind == "hybrid" && colon == std::string::npos) {
    setup.model = model::with_hybrid_control(setup.model);
  } else if (kind == "feedback" && colon != std::string::npos) {
    std::set<int> acted_on;
    for (const std::string& name : split(request.control.substr(colon + 1), ',')) {
      acted_on.insert(setup.variable(name, "control"));
    }
    const model::Point* target =
        request.point.empty() ? nullptr : &request.model.definition().point(request.point);
    setup.model = model::with_feedback_control(setup.model, {acted_on.begin(), acted_on.end()},
                                               target, setup.guess);
  } else if (!request.control.empty()) {
    refuse(
        "--control: expected hybrid, or feedback and the variables it acts on as in feedback:{}; "
        "but found '{}'",
        setup.model.variables[0].name, request.control);
  }
}

[[noreturn]] void refuse_parameter(const Setup& setup, const std::string& name,
                                   std::string_view option) {
  std::vector<std::string> names = setup.model.parameter_names();
  const std::vector<std::string> variables = setup.model.variable_names();
  if (model::find_name(variables, name))
    refuse("--{}: '{}' is a state variable; give its start with --init", option, name);
  if (option == "vary") names.insert(names.end(), variables.begin(), variables.end());
  const bool is_of_controller =
      setup.request.control.empty() && (name == "mix" || name.starts_with("k_"));
  refuse("--{}: {} has no parameter '{}'{}", option, setup.model.name, name,
         is_of_controller ? "; it comes with --control" : suggestion_or_list(name, names, "names"));
}

VariedAxis resolve_axis(const Setup& setup, const Axis& axis) {
  const CommandSpec& command = *setup.command;
  const std::vector<std::string> parameters = setup.model.parameter_names();
  const std::vector<std::string> variables = setup.model.variable_names();
  const bool is_exactly_variable = std::ranges::count(variables, axis.name) > 0;
  VariedAxis varied;
  if (const std::optional<int> index = model::find_name(parameters, axis.name);
      index && !is_exactly_variable) {
    varied = {parameters[*index], false, {*index}, {}};
  } else if (const std::optional<int> variable = model::find_name(variables, axis.name)) {
    varied = {variables[*variable],
              true,
              {static_cast<int>(setup.model.parameters.size()) + *variable},
              {}};
  } else {
    refuse_parameter(setup, axis.name, "vary");
  }

  if (command.axes.varies == AxisRule::Varies::starts && !varied.is_start) {
    refuse("--vary: {} varies starts, and '{}' is a parameter; the state variables are {}",
           command.name, axis.name, join(variables));
  }
  if (command.axes.varies == AxisRule::Varies::parameters && varied.is_start)
    refuse("--vary: {} varies parameters, and '{}' is a state variable", command.name, axis.name);
  if (command.axes.are_ranges && (axis.spacing == Axis::Spacing::listed || axis.first == axis.last))
    refuse("--vary: {} needs a range, {}=LO:HI", command.name, axis.name);
  varied.values = command.axes.are_ranges ? std::vector{axis.first, axis.last} : axis.values();
  if (varied.values.empty() ||
      !std::ranges::all_of(varied.values, [](double v) { return std::isfinite(v); })) {
    refuse("--vary {}: the values must be finite numbers", axis.name);
  }
  return varied;
}

/// Fills in `setup.inputs` and `setup.axes`, and returns the indices of the inputs that the request
/// sets or varies.
std::set<int> assign_inputs(Setup& setup) {
  const int first_start = static_cast<int>(setup.model.parameters.size());
  setup.inputs = setup.model.default_parameters();
  for (const model::Variable& variable : setup.model.variables)
    setup.inputs.push_back(variable.start);

  std::set<int> given;
  const auto give = [&](int input, double value) {
    setup.inputs[input] = value;
    given.insert(input);
  };
  for (const auto& [name, value] : setup.request.set) {
    const std::optional<int> index = model::find_name(setup.model.parameter_names(), name);
    if (!index) refuse_parameter(setup, name, "set");
    give(*index, value);
  }
  if (setup.request.seed && setup.model.seed)
    give(*setup.model.seed, static_cast<double>(*setup.request.seed));
  for (const auto& [name, value] : setup.request.init)
    give(first_start + setup.variable(name, "init"), value);
  for (const Axis& axis : setup.request.vary) {
    const VariedAxis& varied = setup.axes.emplace_back(resolve_axis(setup, axis));
    if (given.contains(varied.inputs[0]))
      refuse("--vary: '{}' is already set or varied", axis.name);
    give(varied.inputs[0], varied.values[0]);
  }
  derive_starts(setup, given);
  return given;
}

std::vector<double> guess_of(const Setup& setup) {
  std::vector<double> guess;
  if (setup.request.near.empty()) return guess;
  for (const model::Variable& variable : setup.model.variables) guess.push_back(variable.start);
  for (const auto& [name, value] : setup.request.near) {
    const int named = setup.variable(name, "near");
    for (int i = 0; i < std::ssize(guess); ++i) {
      if (i == named || setup.model.variables[i].starts_like == named) guess[i] = value;
    }
  }
  return guess;
}

/// Checks across the grid that --point names a fixed point. The parser has checked that only at the
/// model's own values.
void check_point(const Setup& setup) {
  constexpr std::int64_t probes = 12;
  const model::Point& point = setup.model.point(setup.request.point);
  std::vector<double> units = setup.start();
  for (double& unit : units) {
    const bool is_small = unit != 0 && std::abs(unit) * kernel::method::ordinary_units < 1;
    unit = setup.rules().finds_units && is_small ? std::abs(unit) : 1;
  }
  const model::FixedPointCheck check(setup.request.model.definition());
  for (std::int64_t probe = 0; probe <= probes; ++probe) {
    std::vector<double> inputs = setup.inputs_at((setup.cell_count() - 1) * probe / probes);
    const std::optional<std::string> reason = check.why_not_fixed(point, inputs, units);
    if (!reason) continue;
    std::vector<std::string> values;
    for (const std::string& name : setup.model.parameter_names()) {
      values.push_back(fmt::format("{} = {:.6g}", name, inputs[values.size()]));
    }
    refuse("--point: '{}' is not a fixed point at {}: {}", point.name, join(values), *reason);
  }
}

} // namespace

std::int64_t Setup::cell_count() const {
  std::int64_t count = 1;
  for (const VariedAxis& axis : axes) count *= std::ssize(axis.values);
  return count;
}

std::vector<double> Setup::inputs_at(std::int64_t cell) const {
  std::vector<double> result = inputs;
  for (const VariedAxis& axis : axes) {
    for (const int input : axis.inputs) result[input] = axis.values[cell % std::ssize(axis.values)];
    cell /= std::ssize(axis.values);
  }
  if (cell_starts.inputs.empty()) return result;
  const std::vector<double> starts = model::Interpreter(cell_starts.program).run({result});
  for (std::size_t i = 0; i < starts.size(); ++i) result[cell_starts.inputs[i]] = starts[i];
  return result;
}

std::vector<double> Setup::largest_inputs() const {
  std::vector<double> result = inputs;
  for (const VariedAxis& axis : axes) {
    const double largest =
        std::ranges::max(axis.values, {}, [](double value) { return std::abs(value); });
    for (const int input : axis.inputs) result[input] = largest;
  }
  for (unsigned corner = 0; !cell_starts.inputs.empty() && corner < 1U << axes.size(); ++corner) {
    std::int64_t cell = 0;
    for (std::size_t i = axes.size(); i-- > 0;)
      cell =
          cell * std::ssize(axes[i].values) + (corner >> i & 1U) * (std::ssize(axes[i].values) - 1);
    const std::vector<double> values = inputs_at(cell);
    for (const int input : cell_starts.inputs) {
      if (std::isfinite(values[input]) && !(std::abs(result[input]) >= std::abs(values[input])))
        result[input] = values[input];
    }
  }
  return result;
}

int Setup::variable(const std::string& name, std::string_view option) const {
  const std::vector<std::string> names = model.variable_names();
  if (const std::optional<int> index = model::find_name(names, name)) return *index;
  refuse("--{}: {} has no state variable '{}'{}", option, model.name, name,
         model::find_name(model.parameter_names(), name)
             ? "; it is a parameter, which --set gives a value"
             : suggestion_or_list(name, names, "state variables"));
}

std::optional<NamedRange> Setup::range_of(int which) const {
  std::optional<NamedRange> found;
  for (const NamedRange& range : request.range) {
    if (variable(range.name, "range") == which) found = range;
  }
  return found;
}

Setup make_setup(const CommandSpec& command, const Request& request, Context& context, int method) {
  pass_on_model_warnings(request, context);
  check_option_values(request);
  check_refinement(request);
  check_axes(command, request);

  Setup setup{&command, request, request.model.definition(), method};
  setup.request.transient = request.transient.value_or(command.default_transient);
  if (!setup.rules().has_slope_at_clamps) setup.model.at_clamp = model::AtClamp::flat;
  setup.guess = guess_of(setup);
  apply_control(setup);
  const std::set<int> given = assign_inputs(setup);
  fit_to_time_and_memory(setup, context);
  infer_angles(setup, context);
  infer_escape(setup);
  setup.system = model::make_system(
      setup.model, request.point.empty() ? nullptr : &setup.model.point(request.point),
      request.measure.needs_spectrum());
  for (const NamedRange& range : request.range) {
    setup.variable(range.name, "range");
    if (!(range.low < range.high && std::isfinite(range.high - range.low))) {
      refuse("--range: the range of '{}' must be finite, with LO less than HI", range.name);
    }
  }
  if (!request.point.empty()) check_point(setup);

  const auto own = static_cast<int>(request.model.parameters().size());
  const auto added = given.lower_bound(own);
  if (!request.control.empty() &&
      (added == given.end() || *added >= setup.system.parameter_count)) {
    const std::vector<std::string> names = setup.model.parameter_names();
    context.warn(fmt::format("the controller does nothing until --set or --vary gives {}",
                             join({names.begin() + own, names.end()}, " or ")));
  }
  return setup;
}

} // namespace bifscan::request
