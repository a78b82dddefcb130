#include "host/reference/classify.hpp"

#include "host/backend/job.hpp"
#include "host/reference/exponents.hpp"

#include <algorithm>
#include <cmath>

namespace bifscan::reference {
namespace {

using kernel::Status;

Status status_by_exponent(double exponent, const StateVector& first, const StateVector& last,
                          const Inspection& inspection, double steps) {
  const double resolution = (std::log(steps) + kernel::method::resolution_offset) / steps;
  const double swelling = std::log((1 + max_norm(last)) / (1 + max_norm(first))) / steps;
  if (inspection.is_lingering || exponent < -resolution) return Status::unsettled;
  if (exponent > resolution) return swelling < exponent / 2 ? Status::chaotic : Status::unsettled;
  return inspection.is_approaching ? Status::unsettled : Status::quasiperiodic;
}

} // namespace

Status fate_of(const StateVector& x, double escape) {
  if (std::ranges::any_of(x, [&](double value) { return std::abs(value) > escape; }))
    return Status::escaped;
  return std::isnan(max_norm(x)) ? Status::undefined : Status::pending;
}

bool ends_stretch(std::int64_t step, const kernel::Limits& limits) {
  const bool is_transient = step <= limits.transient;
  const std::int64_t done = is_transient ? step : step - limits.transient;
  return done % kernel::method::stretch == 0 ||
         done == (is_transient ? limits.transient : limits.iterations);
}

void drop_extinct(StateVector& x) {
  for (double& value : x) {
    if (std::abs(value) < kernel::method::extinct) value = 0;
  }
}

Verdict classify(Evaluator& map, StateVector x, const kernel::Limits& limits, int exponent_count,
                 StateVector& measured_from, const Context& context) {
  ExponentAverage average(map.dimension(), exponent_count);
  DenseMatrix jacobian;
  Inspection inspection;
  std::int64_t step = 0;
  for (const std::int64_t next_inspection : inspection_steps(limits)) {
    while (step < next_inspection) {
      if (step == limits.transient) measured_from = x;
      bool is_smooth = true;
      if (++step <= limits.transient) {
        map.step(x);
      } else {
        map.step(x, jacobian);
        is_smooth = average.push(jacobian);
      }
      const Status fate = fate_of(x, limits.escape);
      if (fate != Status::pending) return {.status = fate, .step = step};
      if (!is_smooth) return {.status = Status::undefined, .step = step};
      if (ends_stretch(step, limits)) {
        drop_extinct(x);
        average.drop_extinct();
        context.check_stop();
      }
    }
    inspection = inspect(map, x, step, limits);
    if (inspection.cycle) {
      inspection.cycle->step = step;
      return *inspection.cycle;
    }
  }
  std::vector<double> exponents = average.exponents(limits.iterations);
  if (exponent_count > 1) mark_singular(map, x, 1, exponents);
  const auto steps = static_cast<double>(limits.iterations);
  return {status_by_exponent(exponents[0], measured_from, x, inspection, steps), 0, x, exponents,
          step};
}

} // namespace bifscan::reference
