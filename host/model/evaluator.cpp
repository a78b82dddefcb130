#include "host/model/evaluator.hpp"

#include "kernels/math/piecewise.hpp"

#include <algorithm>
#include <cmath>

namespace bifscan {

Evaluator::Evaluator(const System& system)
    : system_(&system), step_(system.step), step_with_jacobian_(system.step_with_jacobian),
      step_with_change_(system.step_with_change), reduce_(system.reduce) {}

void Evaluator::set_parameters(std::span<const double> parameters) {
  parameters_.assign(parameters.begin(), parameters.end());
  coefficients_ = Interpreter(system_->prepare).run({parameters_});
  circles_ = Interpreter(system_->circles).run({coefficients_});
}

StateVector Evaluator::point() const {
  StateVector x = Interpreter(system_->point.value()).run({parameters_});
  reduce_angles(x);
  return x;
}

void Evaluator::step(StateVector& x) { x = step_.run({coefficients_, x}); }

void Evaluator::step(StateVector& x, DenseMatrix& jacobian) {
  const std::vector<double>& outputs = step_with_jacobian_.run({coefficients_, x});
  x.assign(outputs.begin(), outputs.begin() + dimension());
  jacobian.assign(outputs.begin() + dimension(), outputs.end());
  for (std::size_t i = 0; shaker_ != 0 && i < jacobian.size(); ++i) {
    shaker_ = shaker_ * 6364136223846793005 + 2; // stays odd
    jacobian[i] *= 1 + 0x1p-52 * (static_cast<int>(shaker_ >> 62) * 2 - 3);
  }
}

StateVector Evaluator::step_and_change(StateVector& x) {
  const std::vector<double>& outputs = step_with_change_.run({coefficients_, x});
  x.assign(outputs.begin(), outputs.begin() + dimension());
  return {outputs.begin() + dimension(), outputs.end()};
}

void Evaluator::reduce_angles(StateVector& x) const {
  if (system_->angles != 0) x = reduce_.run({coefficients_, x});
}

void Evaluator::reduce_start(StateVector& x) const {
  for (int i = 0; i < dimension(); ++i) {
    if (system_->is_wrapped(i)) x[i] = kernel::mod(x[i], circles_[i]);
  }
}

double Evaluator::difference(int variable, double a, double b) const {
  const double gap = a - b;
  const bool goes_round = system_->is_angle(variable) && std::abs(gap) > circles_[variable] / 2;
  return goes_round ? gap - std::copysign(circles_[variable], gap) : gap;
}

StateVector Evaluator::difference(const StateVector& a, const StateVector& b) const {
  StateVector result(a.size());
  for (int i = 0; i < dimension(); ++i) result[i] = difference(i, a[i], b[i]);
  return result;
}

double Metric::weight(int variable, double at) const {
  return 1 /
         (map.system().is_angle(variable) ? map.circle(variable) : units[variable] + std::abs(at));
}

double Metric::size(const StateVector& offset, const StateVector& at) const {
  double sum = 0;
  for (int i = 0; i < map.dimension(); ++i)
    sum = std::fma(std::abs(offset[i]), weight(i, at[i]), sum);
  return sum;
}

double Metric::distance(const StateVector& from, const StateVector& to) const {
  double sum = 0;
  for (int i = 0; i < map.dimension(); ++i)
    sum = std::fma(std::abs(map.difference(i, to[i], from[i])), weight(i, from[i]), sum);
  return sum;
}

bool is_explained(std::span<const double> miss, std::span<const double> x,
                  std::span<const double> jacobian, std::span<const double> units,
                  double tolerance) {
  for (std::size_t i = 0; i < x.size(); ++i) {
    double allowed = units[i] + std::abs(x[i]);
    for (std::size_t j = 0; j < x.size(); ++j)
      allowed += x[j] == 0 ? 0 : std::abs(jacobian[i * x.size() + j] * x[j]);
    if (!(std::abs(miss[i]) <= tolerance * allowed && std::isfinite(miss[i]))) return false;
  }
  return true;
}

double max_norm(const std::vector<double>& values) {
  double norm = 0;
  for (const double value : values) {
    if (std::isnan(value)) return value;
    norm = std::max(norm, std::abs(value));
  }
  return norm;
}

} // namespace bifscan
