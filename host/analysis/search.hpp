// Cycles of one period at fixed parameters, by Newton's method from many starts.
//
// It can miss a cycle whose basin under Newton's method holds none of the starts, which becomes
// likely for long periods. It never reports one that is not there.
#pragma once

#include "host/analysis/family.hpp"

namespace bifscan {

struct Region {
  Vector low;
  Vector high;
  /// For each variable, whether the user set its range, which then also bounds the results.
  std::vector<bool> is_binding;

  /// Covers the start, the closed-form points and the orbit, with room to spare.
  static Region around(Family& family);
  bool contains(const Vector& x, bool binding_only) const;
  std::vector<NamedRange> named(const Setup& setup) const;
};

struct Root {
  Vector x;
  /// Whether 1 is a multiplier, as far as rounding lets one tell.
  bool is_singular = false;
  bool is_isolated = true;
};

/// Newton's method on f^period(x) = x, in steps no longer than `reach`.
std::optional<Vector> newton_cycle(Family& family, Vector x, int period, double reach);
bool has_shorter_period(Family& family, const Vector& x, int period, double tolerance);

class Search {
public:
  static constexpr std::size_t most_roots = 2000;

  Search(Family& family, const Region& region, int period);

  void try_start(const Vector& start);
  /// The guess of --near, the closed-form points and the model's start.
  void try_given_starts();
  /// Starts number `first` to `first + count` of an endless, evenly spread sequence.
  void try_spread_starts(int first, int count);

  const std::vector<Root>& roots() const { return roots_; }
  int starts() const { return starts_; }

private:
  Vector spread_start(int index);
  Root examine(const Vector& x);
  bool is_known(const Vector& x, double tolerance, bool singular_only) const;

  Family& family_;
  const Region& region_;
  int period_;
  int starts_ = 0;
  std::vector<StateVector> orbit_;
  std::vector<Root> roots_;
  std::vector<std::pair<StateVector, bool>> points_; // of all roots, each with is_singular
  bool has_continuum_ = false;
};

} // namespace bifscan
