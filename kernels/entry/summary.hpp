// The kernels for each variable's minimum, maximum, mean and rotation number.
//
// An angle's rotation number is its mean advance in turns. For any other variable it is the share
// of steps at which the variable peaks: on an invariant circle, one peak is one turn.
#pragma once

#include "kernels/entry/entry.hpp"
#include "kernels/orbit/trace.hpp"

namespace bifscan::kernel {

/// The fields are in the order of `Statistic`. Mean and rotation hold sums until `finish`.
template <class Map, class Real = double> struct Summary {
  State<Map, Real> min;
  State<Map, Real> max;
  State<Map, Real> mean;
  State<Map, Real> rotation;
  State<Map, Real> trend; // the last change that was more than rounding

  static BIFSCAN_INLINE Summary filled(double low, double high, double sum) {
    Summary summary;
    for (int i = 0; i < Map::dimension; ++i) {
      summary.min[i] = low;
      summary.max[i] = high;
      summary.mean[i] = summary.rotation[i] = summary.trend[i] = sum;
    }
    return summary;
  }

  BIFSCAN_INLINE void step(const Coefficients<Map, Real>& c, State<Map, Real>& x) {
    const State<Map, Real> before = x;
    const State<Map, Real> change = Map::step_and_change(c, x);
    BIFSCAN_UNROLL
    for (int i = 0; i < Map::dimension; ++i) {
      min[i] = smaller(x[i], min[i]);
      max[i] = larger(x[i], max[i]);
      mean[i] = mean[i] + x[i];
      if (is_angle<Map>(i)) {
        rotation[i] = rotation[i] + change[i];
      } else {
        const auto has_moved = abs(change[i]) > method::rounding * abs(before[i]);
        const auto has_peaked = has_moved && change[i] < 0.0 && trend[i] > 0.0;
        rotation[i] = rotation[i] + select(has_peaked, Real(1.0), 0.0);
        trend[i] = select(has_moved, change[i], trend[i]);
      }
    }
  }

  BIFSCAN_INLINE void finish(const Coefficients<Map, Real>& c, double steps, bool is_cycle) {
    for (int i = 0; i < Map::dimension; ++i) {
      if (is_angle<Map>(i)) rotation[i] = rotation[i] / Map::circles(c)[i];
      if (is_cycle) rotation[i] = floor(rotation[i] + 0.5);
      rotation[i] = rotation[i] / steps;
      mean[i] = mean[i] / steps;
    }
  }
};

template <class Map> BIFSCAN_FN Summary<Map> summarise_cycle(Orbit<Map> cycle, int period) {
  Summary<Map> summary = Summary<Map>::filled(infinity(), -infinity(), 0);
  for (int lap = 0; lap < 2; ++lap) { // the first only learns which way each variable is heading
    const State<Map> trend = summary.trend;
    summary = Summary<Map>::filled(infinity(), -infinity(), 0);
    summary.trend = trend;
    State<Map> x = cycle.state;
    for (int step = 0; step < period; ++step) summary.step(cycle.coefficients, x);
  }
  summary.finish(cycle.coefficients, period, true);
  return summary;
}

template <class Map, class Real> BIFSCAN_INLINE void begin_summary(Group<Real> group) {
  const Launch& launch = group.launch;
  for (int lane = 0; lane < group.size(); ++lane) {
    const u32 cell = group.cell(lane);
    Summary<Map>& summary = *launch.of<Summary<Map>>(Array::summary, cell);
    switch (choose_route<Map>(launch, cell)) {
    case Route::none:
      summary = Summary<Map>::filled(not_a_number(), not_a_number(), not_a_number());
      break;
    case Route::cycle:
      summary = summarise_cycle(cycle_of<Map>(launch, cell), *launch.of<int>(Array::period, cell));
      break;
    case Route::orbit: summary = Summary<Map>::filled(infinity(), -infinity(), 0); break;
    }
  }
}

template <class Map, class Real>
BIFSCAN_HOT_LOOP void summarise_stretch(Orbit<Map, Real>& orbit, Summary<Map, Real>& summary,
                                        int steps) {
  State<Map, Real> x = orbit.state;
  for (int step = 0; step < steps; ++step) summary.step(orbit.coefficients, x);
  drop_extinct(x);
  orbit.state = x;
}

template <class Map, class Real> BIFSCAN_INLINE void trace_summary(Group<Real> group) {
  const Launch& launch = group.launch;
  Orbit<Map, Real> orbit;
  Summary<Map, Real> summary;
  group.template gather<Orbit<Map>>(Array::orbit, orbit);
  group.template gather<Summary<Map>>(Array::summary, summary);
  for (i64 step = launch.from; step < launch.to; step += method::stretch) {
    summarise_stretch(orbit, summary, stretch_length(launch, step));
  }
  if (launch.to == launch.limits.transient + launch.limits.iterations) {
    summary.finish(orbit.coefficients, static_cast<double>(launch.limits.iterations), false);
  }
  group.template scatter<Orbit<Map>>(Array::orbit, orbit);
  group.template scatter<Summary<Map>>(Array::summary, summary);
}

} // namespace bifscan::kernel
