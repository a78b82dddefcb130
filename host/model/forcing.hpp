// Finds the period of a map's dependence on time, and builds the map over one such period.
#pragma once

#include "host/model/definition.hpp"

namespace bifscan::model {

/// The value that goes through `values` in turn, one for each step, and then begins again.
NodeId sequence_of(Graph& graph, const std::vector<NodeId>& values);
/// A random number that is drawn anew at every step. `distribution` is "normal", with a mean and a
/// standard deviation as `arguments`, or "uniform", with two ends. Each `source` is independent.
NodeId noise_of(Definition& model, const std::string& distribution,
                const std::vector<NodeId>& arguments, int source);

/// Whether the equations use the time as a forcing usually does: inside a periodic function, or
/// compared with a fixed number, and in neither place multiplied by the state.
bool has_only_usual_forcing(const Definition& model);

/// Sets `forcing_period` if any equation depends on the time. The period is derived from the
/// formulas, because no sample of steps could rule out a late switch or a slow drift.
void find_forcing_period(Definition& model);

/// The autonomous map that takes the state at time 0 to the state at time `steps`.
Definition stroboscopic_map(Definition model, int steps);

} // namespace bifscan::model
