// Setup: a request that has been checked against its model, with the controller applied and every
// name resolved to an index.
#pragma once

#include "bifscan/request.hpp"
#include "host/backend/job.hpp"
#include "host/orbits/rules.hpp"
#include "host/request/command_spec.hpp"
#include "host/support/context.hpp"

namespace bifscan::request {

struct VariedAxis {
  /// The name of the parameter or variable, as the model spells it.
  std::string name;
  bool is_start = false;
  /// The indices of the inputs that take the axis's values. A parameter is one input. For a start,
  /// the variable's lags are included.
  std::vector<int> inputs;
  /// The values along the axis. For a continuous range, only the two ends.
  std::vector<double> values;
};

/// The starts that differ from cell to cell because they are formulas of a varied parameter.
struct CellStarts {
  /// The indices of those starts among the inputs.
  std::vector<int> inputs;
  /// Computes those starts from the parameters.
  model::Program program;
};

struct Setup {
  const CommandSpec* command;
  /// The request with its defaults filled in.
  Request request;
  /// The request's model with its controller, if it has one.
  Definition model;
  int method = backend::current_method;
  model::System system = {};
  /// The inputs of the map: its parameters, and then its start.
  std::vector<double> inputs = {};
  std::vector<VariedAxis> axes = {};
  CellStarts cell_starts = {};
  /// The guess of a fixed point that --near gives, or empty.
  std::vector<double> guess = {};

  /// The period of the forcing in steps, if the command needs one period for all cells.
  int forcing_period = 1;
  /// The original one-step map, if `model` has been replaced by the map over one period of the
  /// forcing.
  std::optional<Definition> stepwise = {};

  const orbits::Rules& rules() const { return orbits::rules_of(method); }
  std::vector<double> parameters() const {
    return {inputs.begin(), inputs.begin() + system.parameter_count};
  }
  std::vector<double> start() const {
    return {inputs.begin() + system.parameter_count, inputs.end()};
  }
  /// For each input, the value of the largest magnitude that it takes in the grid. For a start that
  /// is a formula, only the corners of the grid count.
  std::vector<double> largest_inputs() const;
  std::int64_t cell_count() const;
  /// The inputs of one cell of the grid. Cells are numbered with the first axis varying fastest.
  std::vector<double> inputs_at(std::int64_t cell) const;

  /// The index of a state variable. Throws InputError, naming `option`, if the model has no such
  /// variable.
  int variable(const std::string& name, std::string_view option) const;
  /// The range that --range gives a variable, if any.
  std::optional<NamedRange> range_of(int which) const;
};

/// Checks a request against its command and its model, and resolves its names. Throws InputError
/// for any fault in the request.
Setup make_setup(const CommandSpec& command, const Request& request, Context& context,
                 int method = backend::current_method);

} // namespace bifscan::request
