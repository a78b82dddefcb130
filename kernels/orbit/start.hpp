// From a cell's inputs to the start of its orbit.
#pragma once

#include "kernels/math/gamma.hpp"
#include "kernels/orbit/fixed_point.hpp"
#include "kernels/orbit/group.hpp"

namespace bifscan::kernel {

/// The parameters, then the start.
template <class Map> using Inputs = Vector<double, Map::parameter_count + Map::dimension>;

/// A feedback controller that was given only a guess of its target finds it here, on the map with
/// its gains at zero. The last parameters are the gains, then the target.
template <class Map> BIFSCAN_FN void aim_controller(Inputs<Map>& inputs, GammaMemory& memory) {
  constexpr int first_target = Map::parameter_count - Map::dimension;
  Inputs<Map> uncontrolled = inputs;
  State<Map> target;
  for (int i = 0; i < Map::dimension; ++i) {
    uncontrolled[first_target - Map::dimension + i] = 0;
    target[i] = inputs[first_target + i];
  }
  const Orbit<Map> guess{Map::prepare(uncontrolled.at, memory), target};
  const bool is_found = find_fixed_point<Map>(guess.coefficients, units_of_guess(guess), target);
  for (int i = 0; i < Map::dimension; ++i) {
    inputs[first_target + i] = is_found ? target[i] : not_a_number();
  }
}

template <class Map>
BIFSCAN_FN Inputs<Map> inputs_of(const Launch& launch, u32 cell, GammaMemory& memory) {
  Inputs<Map> inputs;
  for (int i = 0; i < Map::parameter_count + Map::dimension; ++i) inputs[i] = launch.inputs[i];
  const double* varied = launch.of<double>(Array::varied, cell, launch.varied_count);
  for (int i = 0; i < launch.varied_count; ++i) inputs[launch.varied_input[i]] = varied[i];
  if constexpr (Map::seeks_target) aim_controller<Map>(inputs, memory);
  return inputs;
}

template <class Map>
BIFSCAN_FN Orbit<Map> first_state(const Inputs<Map>& inputs, GammaMemory& memory) {
  Orbit<Map> orbit{Map::prepare(inputs.at, memory), {}};
  for (int i = 0; i < Map::dimension; ++i) {
    const double x = inputs[Map::parameter_count + i];
    orbit.state[i] = (Map::wrapped >> i & 1) != 0 ? mod(x, Map::circles(orbit.coefficients)[i]) : x;
  }
  return orbit;
}

} // namespace bifscan::kernel
