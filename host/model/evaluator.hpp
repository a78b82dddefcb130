// A map with its parameters set, run by the interpreter. It gives the same bits as the kernels.
#pragma once

#include "host/model/system.hpp"

namespace bifscan {

using StateVector = std::vector<double>;
/// Square, row by row.
using DenseMatrix = std::vector<double>;

class Evaluator {
public:
  /// `system` must outlive the evaluator.
  explicit Evaluator(const System& system);

  const System& system() const { return *system_; }
  int dimension() const { return system_->dimension; }
  /// The length of a variable's circle, or 0 if it is not an angle.
  double circle(int variable) const { return circles_[variable]; }

  double origin(int variable) const { return circles_[dimension() + variable]; }

  /// Takes them as they are; see aim_and_set_parameters for a controller that seeks its target.
  void set_parameters(std::span<const double> parameters);
  /// The system's closed-form point, for these parameters.
  StateVector point() const;

  /// From now on each Jacobian is wrong in its last bits, to show how much a result hangs on them.
  void shake_jacobians() { shaker_ = 1; }

  void step(StateVector& x);
  /// The states lie end to end.
  void step_each(std::span<double> states) const {
    run_on_each(system_->step, coefficients_, states, dimension());
  }
  void step(StateVector& x, DenseMatrix& jacobian);
  /// Returns next - x, before angles are reduced.
  StateVector step_and_change(StateVector& x);

  void reduce_angles(StateVector& x) const;
  /// Leaves alone the angles that reduce themselves: their first step must see the start as given.
  void reduce_start(StateVector& x) const;
  /// a - b, with angles going the short way round.
  StateVector difference(const StateVector& a, const StateVector& b) const;
  double difference(int variable, double a, double b) const;

private:
  const System* system_;
  std::vector<double> parameters_;
  std::vector<double> coefficients_;
  std::vector<double> circles_;
  std::uint64_t shaker_ = 0;
  Interpreter step_;
  Interpreter step_with_jacobian_;
  Interpreter step_with_change_;
  mutable Interpreter reduce_;
};

/// Distances in which each variable is measured against its unit plus its size, or its circle.
struct Metric {
  const Evaluator& map;
  StateVector units;

  double size(const StateVector& offset, const StateVector& at) const;
  double distance(const StateVector& from, const StateVector& to) const;
  double weight(int variable, double at) const;
};

/// Whether `miss`, which is f(x) - x, is within what an error of `tolerance` in the digits of `x`
/// explains. Each variable answers for itself: a steep slope across an axis excuses nothing on it.
bool is_explained(std::span<const double> miss, std::span<const double> x,
                  std::span<const double> jacobian, std::span<const double> units,
                  double tolerance);

/// The largest magnitude; NaN if any entry is NaN.
double max_norm(const std::vector<double>& values);

} // namespace bifscan
