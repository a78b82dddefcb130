// The boxes of state space that a long orbit visits: the signature of an attractor that is not a
// cycle.
#pragma once

#include "host/model/evaluator.hpp"

#include <unordered_set>

namespace bifscan {

class Footprint {
public:
  /// `x` must be on the attractor. Nothing if the orbit is lost after all.
  static std::optional<Footprint> of(Evaluator& map, const StateVector& units, StateVector x);

  bool contains(const StateVector& x) const { return boxes_.contains(box_of(x)); }

private:
  std::uint64_t box_of(std::span<const double> x) const;

  StateVector corner_;
  StateVector side_;
  std::unordered_set<std::uint64_t> boxes_;
};

} // namespace bifscan
