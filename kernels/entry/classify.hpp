// The kernels that find each cell's status, period and exponents. The host calls `start`, then
// `settle` through the transient and `measure` after it, with `inspect` at set steps between.
#pragma once

#include "kernels/entry/entry.hpp"
#include "kernels/orbit/advance.hpp"
#include "kernels/orbit/cycle.hpp"
#include "kernels/orbit/start.hpp"

namespace bifscan::kernel {

template <class Map, class Real, bool is_frame = (Map::exponent_count > 1)> struct TangentChoice {
  using Type = LeadingTangent<Map, Real>;
};
template <class Map, class Real> struct TangentChoice<Map, Real, true> {
  using Type = TangentFrame<Map, Real>;
};
template <class Map, class Real = double> using Tangent = typename TangentChoice<Map, Real>::Type;

template <class Map, class Real> BIFSCAN_INLINE void start(Group<Real> group) {
  // The host sizes the arrays by these formulas.
  static_assert(sizeof(Orbit<Map>) == 8 * (Map::coefficient_count + Map::dimension));
  static_assert(sizeof(Tangent<Map>) <= 8 * Map::exponent_count * (Map::dimension + 3));

  const Launch& launch = group.launch;
  const Tangent<Map> tangent = Tangent<Map>::start();
  GammaMemory memory;
  for (int lane = 0; lane < group.size(); ++lane) {
    const u32 cell = group.cell(lane);
    *launch.of<Orbit<Map>>(Array::orbit, cell) =
        first_state<Map>(inputs_of<Map>(launch, cell, memory), memory);
    *launch.of<Tangent<Map>>(Array::tangent, cell) = tangent;
    busy(launch, cell) = 1;
  }
}

template <class Map, class Real>
BIFSCAN_INLINE void store_states(Group<Real> group, const Orbit<Map, Real>& orbit) {
  for (int lane = 0; lane < group.size(); ++lane) {
    get_lane(orbit.state, lane,
             group.launch.template of<Orbit<Map>>(Array::orbit, group.cell(lane))->state);
  }
}

template <class Map, class Real> BIFSCAN_INLINE void settle(Group<Real> group) {
  Orbit<Map, Real> orbit;
  NoTangent<Map, Real> tangent;
  group.template gather<Orbit<Map>>(Array::orbit, orbit);
  advance(group, orbit, tangent);
  store_states(group, orbit);
}

template <class Map, class Real> BIFSCAN_INLINE void measure(Group<Real> group) {
  Orbit<Map, Real> orbit;
  Tangent<Map, Real> tangent;
  group.template gather<Orbit<Map>>(Array::orbit, orbit);
  group.template gather<Tangent<Map>>(Array::tangent, tangent);
  if (group.launch.from == group.launch.limits.transient) {
    group.template scatter<State<Map>>(Array::measured_from, orbit.state);
  }
  advance(group, orbit, tangent);
  store_states(group, orbit);
  group.template scatter<Tangent<Map>>(Array::tangent, tangent);
}

/// The status of an orbit that has run to the end without a cycle.
template <class Map>
BIFSCAN_FN Verdict<Map> judge_by_exponent(const Launch& launch, u32 cell, const Orbit<Map>& orbit,
                                          Finding finding) {
  const i64 iterations = launch.limits.iterations;
  const auto exponents = launch.of<Tangent<Map>>(Array::tangent, cell)->exponents(iterations);
  Verdict<Map> verdict{Status::unsettled, 0, orbit.state};
  for (int i = 0; i < Map::exponent_count; ++i) verdict.exponents[i] = exponents[i];
  if constexpr (Map::exponent_count > 1)
    mark_singular<Map>(orbit.coefficients, orbit.state, 1, verdict.exponents);
  if (finding == Finding::lingering) return verdict;

  const auto steps = static_cast<double>(iterations);
  const double stretching = verdict.exponents[0] * steps;
  const double resolution = log(steps) + method::resolution_offset;
  if (stretching > resolution) {
    // An orbit that is still running away stretches its tangent too, but that is not chaos.
    const State<Map>& first = *launch.of<State<Map>>(Array::measured_from, cell);
    const double swelling = log((1 + max_norm(orbit.state)) / (1 + max_norm(first)));
    if (swelling < stretching / 2) verdict.status = Status::chaotic;
  } else if (stretching >= -resolution && finding == Finding::nothing) {
    verdict.status = Status::quasiperiodic;
  }
  return verdict;
}

template <class Map, class Real> BIFSCAN_INLINE void inspect(Group<Real> group) {
  const Launch& launch = group.launch;
  const Search search = Search::at(launch.from, launch.limits);
  Orbit<Map, Real> orbits;
  group.template gather<Orbit<Map>>(Array::orbit, orbits);
  const auto is_near = returns_near(orbits, search);

  for (int lane = 0; lane < group.size(); ++lane) {
    if (!holds(is_near, lane) && !search.is_last) continue;
    const u32 cell = group.cell(lane);
    const Orbit<Map> orbit = *launch.of<Orbit<Map>>(Array::orbit, cell);
    Verdict<Map> verdict;
    const Finding finding =
        holds(is_near, lane) ? find_cycle(orbit, search, verdict) : Finding::nothing;
    if (finding != Finding::cycle) {
      if (!search.is_last) continue;
      verdict = judge_by_exponent<Map>(launch, cell, orbit, finding);
    }
    retire(launch, cell, launch.from, verdict);
  }
}

} // namespace bifscan::kernel
