#include "host/backend/reference/classify.hpp"

#include "host/backend/job.hpp"
#include "host/backend/reference/circle_trial.hpp"
#include "host/backend/reference/exponents.hpp"

#include <algorithm>
#include <cmath>

namespace bifscan::reference {
namespace {

using kernel::Status;

Status status_without_cycle(const Rules& rules, const Record& record,
                            const Inspection& inspection) {
  const Status status = rules.status_of(record);
  const bool is_near_cycle =
      inspection.is_lingering || (inspection.is_approaching && status != Status::chaotic);
  return is_near_cycle ? Status::unsettled : status;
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

Verdict classify(Evaluator& map, const Rules& rules, const Units& units, StateVector x,
                 const kernel::Limits& limits, int exponent_count, StateVector& measured_from,
                 const Context& context) {
  ExponentAverage average(map.dimension(), exponent_count);
  Record record{.sizes = units.first_sizes(), .angles = map.system().angles};
  const std::vector<std::int64_t> part_ends = ends_of_parts(limits.iterations);
  CircleTrials trials(map, units.first_sizes(), limits);
  StateVector balance;
  DenseMatrix jacobian;
  Inspection inspection;
  bool is_smooth = true;
  std::int64_t step = 0;
  for (const std::int64_t next_inspection : inspection_steps(limits)) {
    while (step < next_inspection) {
      if (step == limits.transient) balance = balance_of(units.with_state(measured_from = x));
      if (++step <= limits.transient) {
        map.step(x);
      } else {
        map.step(x, jacobian);
        is_smooth = average.push(in_units(jacobian, balance)) && is_smooth;
        trials.observe(step - limits.transient, x, average.stretching());
      }
      const Status fate = fate_of(x, limits.escape);
      if (fate != Status::pending) return {.status = fate, .step = step};
      if (!is_smooth && !rules.looks_beside_cycles)
        return {.status = Status::undefined, .step = step};
      if (!ends_stretch(step, limits)) continue;
      drop_extinct(x);
      average.drop_extinct();
      context.check_stop();
      if (auto circle = trials.review(step - limits.transient, x, average.stretching());
          circle && is_smooth) {
        circle->step = step;
        return *circle;
      }
      if (std::ranges::count(part_ends, step - limits.transient) == 0) continue;
      record.steps.push_back(static_cast<double>(step - limits.transient));
      record.stretching.push_back(average.stretching());
    }
    inspection = inspect(map, rules, units, x, step, limits);
    if (inspection.cycle) {
      inspection.cycle->step = step;
      return *inspection.cycle;
    }
    if (!is_smooth) return {.status = Status::undefined, .step = step};
  }
  std::vector<double> exponents = average.exponents(limits.iterations);
  if (exponent_count > 1) mark_singular(map, x, 1, exponents);
  record.first = measured_from;
  record.last = x;
  record.exponent = exponents[0];
  return {status_without_cycle(rules, record, inspection), 0, x, exponents, step, error_of(record)};
}

} // namespace bifscan::reference
