#include "host/reference/cycles.hpp"

#include "host/reference/exponents.hpp"
#include "host/reference/newton.hpp"

#include <algorithm>
#include <cmath>

namespace bifscan::reference {
namespace {

namespace method = kernel::method;
using kernel::Status;

int least_period(Evaluator& map, StateVector x, int period, double radius) {
  std::vector<StateVector> points(period);
  std::vector<DenseMatrix> jacobians(period);
  for (int k = 0; k < period; ++k) {
    points[k] = x;
    map.step(x, jacobians[k]);
  }
  const double damping = std::abs(1 - radius);
  const double magnification = damping < 1 ? std::min(1 / damping, method::most_magnification) : 1;
  const double tolerance = std::ldexp(method::rounding, std::ilogb(magnification * 1.25) + 1);

  const auto is_same_point = [&](int a, int b) {
    const StateVector gap = map.difference(points[b], points[a]);
    if (!(map.relative_size(gap, points[a]) <= tolerance)) return false;
    for (int i = 0; i < map.dimension(); ++i) {
      if (!map.system().is_angle(i) && std::abs(gap[i]) > tolerance * std::abs(points[a][i])) {
        return same_jacobian(jacobians[a], jacobians[b]);
      }
    }
    return true;
  };
  for (int lag = 1; lag < period; ++lag) {
    bool repeats = period % lag == 0;
    for (int k = 0; repeats && k + lag < period; ++k) repeats = is_same_point(k, k + lag);
    if (repeats) return lag;
  }
  return period;
}

Verdict verdict_on_cycle(Evaluator& map, const StateVector& point, int period, double radius) {
  Verdict verdict{Status::periodic, least_period(map, point, period, radius), point};
  const std::vector<std::complex<double>> logs = log_multipliers(map, point, verdict.period);
  for (const std::complex<double> log : logs)
    verdict.exponents.push_back(log.real() / verdict.period);
  mark_singular(map, point, verdict.period, verdict.exponents);
  if (logs[0].real() > method::neutral) verdict.status = Status::repelling;
  if (std::isnan(logs[0].real())) verdict.status = Status::undefined;
  return verdict;
}

double rounding_at(const Evaluator& map, const StateVector& x) {
  return method::rounding * (map.system().angles != 0 ? 1 : std::min(1.0, max_norm(x))) +
         method::extinct;
}

bool is_held(Evaluator& map, StateVector x, const StateVector& point, int period, double radius,
             Inspection& inspection) {
  double distance = map.distance(point, x);
  for (int laps = 1; laps * period <= method::most_holding_steps; ++laps) {
    for (int step = 0; step < period; ++step) map.step(x);
    const double next = map.distance(point, x);
    if (!(next < distance || next <= rounding_at(map, point))) return false;
    if (laps * std::log(radius) >= method::full_growth) return true;
    distance = next;
  }
  inspection.is_lingering = true;
  return false;
}

void judge_return(Evaluator& map, const StateVector& x, int period, double distance, bool is_last,
                  Inspection& inspection) {
  Lap lap = run_lap(map, x, period);
  const double orbit_radius = spectral_radius(lap.monodromy);
  const bool is_neutral = std::abs(orbit_radius - 1) <= method::neutral;
  if (distance == 0 || (is_neutral && distance <= rounding_at(map, x))) {
    inspection.cycle = verdict_on_cycle(map, x, period, orbit_radius);
    return;
  }

  StateVector point = x;
  if (!refine_cycle(map, point, lap, period,
                    is_last ? method::last_newton_reach : method::newton_reach))
    return;
  const double radius = spectral_radius(lap.monodromy);
  bool is_on_cycle = false;
  if (radius < 1 - method::neutral) {
    is_on_cycle = std::abs(orbit_radius - radius) <= (1 - radius) / 2 &&
                  map.distance(x, point) <= method::newton_reach;
    inspection.is_approaching = true;
  } else if (is_last && radius > 1 + method::neutral) {
    is_on_cycle = is_held(map, x, point, period, radius, inspection);
  }
  if (is_on_cycle) inspection.cycle = verdict_on_cycle(map, point, period, radius);
}

} // namespace

void mark_singular(Evaluator& map, StateVector x, int steps, std::vector<double>& exponents) {
  const int n = map.dimension();
  DenseMatrix jacobian;
  for (int step = 0; step < steps; ++step) {
    map.step(x, jacobian);
    std::vector<int> in_row(n);
    std::vector<int> in_column(n);
    for (int i = 0; i < n * n; ++i) {
      if (jacobian[i] != 0) in_row[i / n] = in_column[i % n] = 1;
    }
    const auto empty = std::max(std::ranges::count(in_row, 0), std::ranges::count(in_column, 0));
    std::fill(exponents.end() - empty, exponents.end(), -INFINITY);
  }
}

Inspection inspect(Evaluator& map, const StateVector& x, std::int64_t step,
                   const kernel::Limits& limits) {
  const bool is_last = step == limits.transient + limits.iterations;
  const std::int64_t horizon =
      is_last ? limits.max_period
              : std::min<std::int64_t>(limits.max_period, step / method::steps_per_period);
  double nearest = is_last ? method::last_near_return : method::near_return;
  int candidates = 0;
  Inspection inspection;
  StateVector ahead = x;
  for (int period = 1; period <= horizon && !inspection.cycle; ++period) {
    map.step(ahead);
    const double distance = map.distance(x, ahead);
    if (!(distance < nearest)) continue;
    if (++candidates > method::most_candidates) break;
    nearest = distance;
    judge_return(map, x, period, distance, is_last, inspection);
  }
  return inspection;
}

} // namespace bifscan::reference
