#include "host/analysis/family.hpp"

#include "host/reference/exponents.hpp"
#include "host/reference/newton.hpp"

#include <Eigen/LU>
#include <Eigen/SVD>

#include <algorithm>
#include <limits>
#include <numbers>

namespace bifscan {
namespace {

using SquareSvd = Eigen::JacobiSVD<Matrix, Eigen::NoQRPreconditioner>;

/// Of a conjugate pair, the one above the real axis first.
Multipliers with_pairs_in_order(Multipliers values) {
  for (std::size_t i = 0; i + 1 < values.size(); ++i) {
    if (values[i].imag() < 0 && values[i + 1] == std::conj(values[i]))
      std::swap(values[i], values[i + 1]);
    if (values[i].imag() != 0) ++i;
  }
  return values;
}

} // namespace

bool Return::closes_at(const Vector& x, double tolerance) const {
  const Matrix by_rows = monodromy.transpose();
  return is_explained(to_state(miss), to_state(x), std::span(by_rows.data(), by_rows.size()),
                      tolerance);
}

Family::Family(const Setup& setup)
    : setup_(&setup), map_(setup.system), parameters_(setup.parameters()) {
  for (const Point& point : setup.model.points)
    points_.push_back(extract_program(setup.model.graph, point.coordinates));
  reference::aim_and_set_parameters(map_, parameters_);
}

void Family::move_to(double value) {
  const int index = setup_->axes.at(0).inputs[0];
  if (parameters_[index] == value) return;
  parameters_ = setup_->parameters();
  parameters_[index] = value;
  reference::aim_and_set_parameters(map_, parameters_);
}

Return Family::go_round(const Vector& x, int period) {
  const reference::Lap lap = reference::run_lap(map_, to_state(x), period);
  return {to_eigen(lap.miss),
          Matrix::Map(lap.monodromy.data(), dimension(), dimension()).transpose()};
}

std::vector<StateVector> Family::points_of(const Vector& x, int period) {
  std::vector<StateVector> points(period, to_state(x));
  for (int k = 1; k < period; ++k) map_.step(points[k] = points[k - 1]);
  return points;
}

Multipliers Family::multipliers(const Vector& x, int period) {
  if (period == 1) return eigenvalues_of(go_round(x, 1).monodromy);
  Multipliers values = reference::log_multipliers(map_, to_state(x), period);
  for (std::complex<double>& value : values) {
    const bool is_negative = std::abs(value.imag()) == std::numbers::pi;
    value = is_negative         ? -std::exp(value.real())
            : value.imag() == 0 ? std::exp(value.real())
                                : std::exp(value);
  }
  return with_pairs_in_order(values);
}

std::vector<Vector> Family::known_points() const {
  std::vector<Vector> points;
  for (const Program& program : points_) {
    const Vector point = reduced(to_eigen(Interpreter(program).run({parameters_})));
    if (point.allFinite()) points.push_back(point);
  }
  return points;
}

Vector Family::scales_at(const Vector& x) const {
  Vector scales(dimension());
  for (int i = 0; i < dimension(); ++i)
    scales[i] = map_.circle(i) > 0 ? map_.circle(i) : 1 + std::abs(x[i]);
  return scales;
}

Vector Family::reduced(const Vector& x) const {
  if (setup_->system.angles == 0) return x;
  StateVector state = to_state(x);
  map_.reduce_angles(state);
  return to_eigen(state);
}

Vector Family::difference(const Vector& a, const Vector& b) const {
  if (setup_->system.angles == 0) return a - b;
  return to_eigen(map_.difference(to_state(reduced(a)), to_state(reduced(b))));
}

double Family::distance(const Vector& from, const Vector& to) const {
  return difference(to, from).cwiseQuotient(scales_at(from)).norm();
}

double Family::distance_to_cycle(const Vector& x, const Vector& on_cycle, int period) {
  double nearest = std::numeric_limits<double>::infinity();
  for (const StateVector& point : points_of(on_cycle, period))
    nearest = std::min(nearest, distance(x, to_eigen(point)));
  return nearest;
}

Multipliers eigenvalues_of(const Matrix& matrix) {
  const Matrix by_rows = matrix.transpose();
  return with_pairs_in_order(
      reference::eigenvalues({by_rows.data(), by_rows.data() + by_rows.size()}));
}

Vector solve_or_fit(const Matrix& a, const Vector& b) {
  // Without this, one row of 1e100 would make all the others count as zero.
  const Vector sizes = a.cwiseAbs().rowwise().maxCoeff().cwiseMax(1.0);
  const Matrix level = a.array().colwise() / sizes.array();
  const Eigen::FullPivLU<Matrix> lu(level);
  if (lu.isInvertible()) return lu.solve(b.cwiseQuotient(sizes));
  return SquareSvd(level, Eigen::ComputeFullU | Eigen::ComputeFullV).solve(b.cwiseQuotient(sizes));
}

double determinant_of(const Matrix& matrix) {
  return Eigen::FullPivLU<Matrix>(matrix).determinant();
}

Weakest weakest_direction(const Matrix& matrix) {
  const SquareSvd svd(matrix, Eigen::ComputeFullV);
  const Eigen::Index last = matrix.cols() - 1;
  return {svd.matrixV().col(last), svd.singularValues()[last]};
}

} // namespace bifscan
