// A model made ready to run: differentiated, fused, and split into what is done once for each cell
// and what is done at each step. Every backend computes exactly these operations.
#pragma once

#include "host/model/definition.hpp"
#include "host/model/program.hpp"

namespace bifscan {

struct System {
  int dimension = 0;
  int parameter_count = 0;
  /// Bit i is set if variable i is an angle.
  unsigned angles = 0;
  /// The angles that were declared with `wrap`. Only their starts are reduced.
  unsigned wrapped = 0;
  bool is_polynomial = false;
  bool seeks_target = false;

  // From the parameters:
  Program prepare; // the coefficients; never empty
  std::optional<Program> point;

  // From the coefficients and the state. The first outputs of each step are the next state.
  Program circles; // their lengths, then their lower ends
  Program reduce;  // the state, with its angles reduced
  Program step;
  Program step_with_tangent;
  Program step_with_jacobian;
  /// See kernels/orbit/tangent_volumes.hpp.
  std::optional<Program> step_with_volumes;
  Program step_with_change; // next - state, before an angle is reduced

  bool is_angle(int variable) const { return (angles >> variable & 1U) != 0; }
  bool is_wrapped(int variable) const { return (wrapped >> variable & 1U) != 0; }
  int coefficient_count() const { return static_cast<int>(prepare.outputs.size()); }
};

System make_system(const Definition& model, const Point* point = nullptr,
                   bool is_for_spectrum = false);

} // namespace bifscan
