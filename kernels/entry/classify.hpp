// The kernels that find each cell's status, period and exponents. The host calls `start`, then
// `settle` through the transient and `measure` after it. At set steps between, `screen` picks the
// candidates for a cycle, and `inspect` runs on those alone, packed together. `conclude` judges the
// cells that are left.
#pragma once

#include "kernels/entry/entry.hpp"
#include "kernels/orbit/advance.hpp"
#include "kernels/orbit/cycle.hpp"
#include "kernels/orbit/evidence.hpp"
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
  State<Map> least_sizes;
  for (int i = 0; i < Map::dimension; ++i) least_sizes[i] = launch.inputs[Map::parameter_count + i];
  GammaMemory memory;
  for (int lane = 0; lane < group.size(); ++lane) {
    const u32 cell = group.cell(lane);
    const Orbit<Map> orbit = first_state<Map>(inputs_of<Map>(launch, cell, memory), memory);
    *launch.of<Orbit<Map>>(Array::orbit, cell) = orbit;
    *launch.of<State<Map>>(Array::sizes, cell) = first_sizes(orbit, least_sizes);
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
  int alive = group.size();
  advance(group, orbit, tangent, group.launch.from, group.launch.to, alive);
  store_states(group, orbit);
}

template <class Map, class Real> BIFSCAN_INLINE void measure(Group<Real> group) {
  const Launch& launch = group.launch;
  Orbit<Map, Real> orbit;
  Tangent<Map, Real> tangent;
  group.template gather<Orbit<Map>>(Array::orbit, orbit);
  group.template gather<Tangent<Map>>(Array::tangent, tangent);
  if (launch.from == launch.limits.transient) {
    State<Map, Real> sizes;
    group.template gather<State<Map>>(Array::sizes, sizes);
    const State<Map, Real> balance = balance_of(sizes_with<Map>(sizes, orbit.state));
    tangent.begin(balance);
    group.template scatter<State<Map>>(Array::measured_from, orbit.state);
    group.template scatter<State<Map>>(Array::balance, balance);
  }

  int alive = group.size();
  for (int part = 0; part < Parts::of(launch.limits).count; ++part) {
    const i64 begin = launch.limits.transient + Parts::of(launch.limits).end_of(part - 1);
    const i64 end = launch.limits.transient + Parts::of(launch.limits).end_of(part);
    if (end <= launch.from) continue;
    advance(group, orbit, tangent, begin > launch.from ? begin : launch.from,
            end < launch.to ? end : launch.to, alive);
    if (end > launch.to) break;
    State<Map, Real> balance; // fetched each time, to leave the registers to the loop
    group.template gather<State<Map>>(Array::balance, balance);
    const Real stretching = tangent.stretching(balance);
    for (int lane = 0; lane < group.size(); ++lane)
      get_lane(stretching, lane,
               launch.of<double>(Array::stretching, group.cell(lane), method::parts)[part]);
  }
  store_states(group, orbit);
  group.template scatter<Tangent<Map>>(Array::tangent, tangent);
}

/// The status of an orbit that has run to the end without a cycle.
template <class Map>
BIFSCAN_FN Verdict<Map> judge_by_exponent(const Launch& launch, u32 cell, const Orbit<Map>& orbit,
                                          Finding finding) {
  const auto exponents =
      launch.of<Tangent<Map>>(Array::tangent, cell)
          ->exponents(*launch.of<State<Map>>(Array::balance, cell), launch.limits.iterations);
  Verdict<Map> verdict{Status::unsettled, 0, orbit.state};
  for (int i = 0; i < Map::exponent_count; ++i) verdict.exponents[i] = exponents[i];
  if constexpr (Map::exponent_count > 1)
    mark_singular<Map>(orbit.coefficients, orbit.state, 1, verdict.exponents);
  const Evidence evidence =
      weigh(verdict.exponents[0],
            {Parts::of(launch.limits), launch.of<double>(Array::stretching, cell, method::parts)},
            swelling_between<Map>(*launch.of<State<Map>>(Array::measured_from, cell), orbit.state,
                                  *launch.of<State<Map>>(Array::sizes, cell)));
  verdict.error = evidence.error;
  // Beside a cycle that draws it in, an orbit is not on a circle; a chaotic one may pass by.
  if (finding == Finding::nothing ||
      (finding == Finding::approaching && evidence.status == Status::chaotic))
    verdict.status = evidence.status;
  return verdict;
}

/// See careful_stretch.
BIFSCAN_INLINE bool has_lost_its_tangent(const Launch& launch, u32 cell) {
  return *launch.of<Status>(Array::status, cell) == Status::undefined;
}

template <class Map, class Real> BIFSCAN_INLINE void screen(Group<Real> group) {
  const Launch& launch = group.launch;
  Orbit<Map, Real> orbits;
  State<Map, Real> sizes;
  group.template gather<Orbit<Map>>(Array::orbit, orbits);
  group.template gather<State<Map>>(Array::sizes, sizes);
  const auto is_near = returns_near(orbits, sizes, Search::at(launch.from, launch.limits));
  for (int lane = 0; lane < group.size(); ++lane) {
    const u32 cell = group.cell(lane);
    if (holds(is_near, lane) || has_lost_its_tangent(launch, cell))
      *launch.of<u8>(Array::candidate, cell) = 1;
  }
}

template <class Map, class Real> BIFSCAN_INLINE void inspect(Group<Real> group) {
  const Launch& launch = group.launch;
  const Search search = Search::at(launch.from, launch.limits);
  for (int lane = 0; lane < group.size(); ++lane) {
    const u32 cell = group.cell(lane);
    const Orbit<Map> orbit = *launch.of<Orbit<Map>>(Array::orbit, cell);
    Verdict<Map> verdict;
    const Finding finding =
        find_cycle(orbit, *launch.of<State<Map>>(Array::sizes, cell), search, verdict);
    *launch.of<u8>(Array::candidate, cell) = 0;
    if (search.is_last) *launch.of<Finding>(Array::finding, cell) = finding;
    if (finding != Finding::cycle) verdict.status = Status::undefined;
    if (finding == Finding::cycle || has_lost_its_tangent(launch, cell))
      retire(launch, cell, launch.from, verdict);
  }
}

template <class Map, class Real> BIFSCAN_INLINE void conclude(Group<Real> group) {
  const Launch& launch = group.launch;
  for (int lane = 0; lane < group.size(); ++lane) {
    const u32 cell = group.cell(lane);
    const Orbit<Map> orbit = *launch.of<Orbit<Map>>(Array::orbit, cell);
    retire(launch, cell, launch.from,
           judge_by_exponent<Map>(launch, cell, orbit, *launch.of<Finding>(Array::finding, cell)));
  }
}

} // namespace bifscan::kernel
