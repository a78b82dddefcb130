// A map whose parameters can be moved, with the linear algebra that the analysis needs.
#pragma once

#include "bifscan/analysis.hpp"
#include "host/model/evaluator.hpp"
#include "host/request/setup.hpp"

#include <Eigen/Core>

namespace bifscan {

using Vector = Eigen::VectorXd;
using Matrix = Eigen::MatrixXd;
using Multipliers = std::vector<std::complex<double>>;

inline Vector to_eigen(const StateVector& x) { return Vector::Map(x.data(), std::ssize(x)); }
inline StateVector to_state(const Vector& x) { return {x.begin(), x.end()}; }

/// f^period(x) - x, and the Jacobian of f^period.
struct Return {
  Vector miss;
  Matrix monodromy;

  Matrix shifted(double by) const {
    return monodromy + by * Matrix::Identity(miss.size(), miss.size());
  }
  /// See is_explained.
  bool closes_at(const Vector& x, double tolerance) const;
  bool is_finite() const { return miss.allFinite() && monodromy.allFinite(); }
};

class Family {
public:
  /// `setup` must outlive the family.
  explicit Family(const Setup& setup);

  const Setup& setup() const { return *setup_; }
  int dimension() const { return map_.dimension(); }
  Evaluator& map() { return map_; }
  const std::vector<double>& parameters() const { return parameters_; }

  /// Sets the parameter of the first axis.
  void move_to(double value);

  Return go_round(const Vector& x, int period);
  std::vector<StateVector> points_of(const Vector& x, int period);
  /// By falling modulus, and accurate however small.
  Multipliers multipliers(const Vector& x, int period);
  /// Those of the model's closed-form points that exist at these parameters.
  std::vector<Vector> known_points() const;

  /// For each variable, the size that distances near `x` are measured against.
  Vector scales_at(const Vector& x) const;
  Vector reduced(const Vector& x) const;
  Vector difference(const Vector& a, const Vector& b) const;
  double distance(const Vector& from, const Vector& to) const;
  /// From `x` to the nearest point of the cycle through `on_cycle`.
  double distance_to_cycle(const Vector& x, const Vector& on_cycle, int period);

private:
  const Setup* setup_;
  Evaluator map_;
  std::vector<double> parameters_;
  std::vector<Program> points_;
};

Multipliers eigenvalues_of(const Matrix& matrix);

/// Solves a x = b; for a singular `a`, the shortest x that comes nearest.
Vector solve_or_fit(const Matrix& a, const Vector& b);
double determinant_of(const Matrix& matrix);

/// The direction that a matrix shrinks most, and by how much.
struct Weakest {
  Vector direction;
  double gain = 0;
};
Weakest weakest_direction(const Matrix& matrix);

} // namespace bifscan
