#include "host/analysis/crossings.hpp"

#include "kernels/method.hpp"

#include <algorithm>
#include <array>
#include <cmath>

namespace bifscan {
namespace {

/// It changes only when a multiplier crosses the circle, not when two meet and become a pair.
struct Signature {
  bool is_odd_above = false; // the number of real multipliers above 1
  bool is_odd_below = false; // below -1
  std::ptrdiff_t outside = 0;

  bool operator==(const Signature&) const = default;
};

double at_plus_one(const CurvePoint& point) { return determinant_of(-point.lap.shifted(-1)); }
double at_minus_one(const CurvePoint& point) { return determinant_of(point.lap.shifted(1)); }

/// |z| - 1 for the complex multiplier nearest to the circle.
double pair_excess(const CurvePoint& point) {
  double nearest = INFINITY;
  for (const std::complex<double> z : point.multipliers) {
    if (z.imag() != 0 && std::abs(std::abs(z) - 1) < std::abs(nearest)) nearest = std::abs(z) - 1;
  }
  return nearest;
}

double gap_to(const CurvePoint& point, double target) {
  double nearest = INFINITY;
  for (const std::complex<double> z : point.multipliers)
    nearest = std::min(nearest, std::abs(z - target));
  return nearest;
}

/// The signed distance from `target` of the multipliers nearest to it, for two that cross at once.
template <int target> double excess_over(const CurvePoint& point) {
  return std::ranges::min(point.multipliers, {},
                          [](auto z) { return std::abs(z - double{target}); })
             .real() -
         target;
}

Signature signature_of(const CurvePoint& point) {
  // The margin keeps rounding from counting the multipliers of an area-preserving map.
  const auto is_outside = [](std::complex<double> z) {
    return std::abs(z) > 1 + kernel::method::neutral;
  };
  return {at_plus_one(point) < 0, at_minus_one(point) < 0,
          std::ranges::count_if(point.multipliers, is_outside)};
}

bool turns_between(const CurvePoint& a, const CurvePoint& b) {
  const Eigen::Index last = a.u.size() - 1;
  return a.tangent[last] * b.tangent[last] < 0;
}

using TestFunction = double (*)(const CurvePoint&);

/// The zero of `test` near `near`, by interpolating through points `spacing` apart on both sides.
/// Keeping away from the zero matters at a branch point, where Newton's method loses half its
/// digits.
std::optional<Vector> interpolate_zero(Curve& curve, const Vector& near, const Vector& direction,
                                       TestFunction test, double spacing) {
  constexpr std::array offsets{-2.5, -1.5, -0.5, 0.5, 1.5, 2.5};
  std::array<Vector, offsets.size()> samples; // the offset from `near`, then the test function
  for (std::size_t i = 0; i < offsets.size(); ++i) {
    const Vector guess = near + offsets[i] * spacing * direction;
    const std::optional<CurvePoint> point = curve.correct(guess, direction);
    if (!point || !std::isfinite(test(*point)) ||
        curve.length(point->u - guess, guess) > spacing / 4)
      return std::nullopt;
    samples[i] = join_state(point->u - near, test(*point));
  }
  const auto fit = [&](double t, std::size_t count) {
    Vector sum = Vector::Zero(near.size() + 1);
    for (std::size_t i = 0; i < count; ++i) {
      double weight = 1;
      for (std::size_t j = 0; j < count; ++j)
        weight *= i == j ? 1 : (t - offsets[j]) / (offsets[i] - offsets[j]);
      sum += weight * samples[i];
    }
    return sum;
  };
  const auto test_at = [&](double t, std::size_t count = 6) { return fit(t, count)[near.size()]; };

  double low = -0.5;
  double high = 0.5;
  const bool is_rising = test_at(low) < 0;
  if (is_rising == (test_at(high) < 0)) return std::nullopt;
  for (int step = 0; step < 60; ++step)
    ((test_at((low + high) / 2) < 0) == is_rising ? low : high) = (low + high) / 2;
  // Leaving a point out shows whether the spacing is fine enough.
  const double error = spacing * std::abs(test_at(low, 5) / (test_at(0.5) - test_at(-0.5)));
  if (error > 1e-12 && error > 1e-8 * spacing) return std::nullopt;
  return near + fit(low, offsets.size()).head(near.size());
}

/// Narrows a and b down to the first change of signature between them.
void narrow(Curve& curve, CurvePoint& a, CurvePoint& b, const Vector& direction, double width) {
  const Signature before = signature_of(a);
  for (int step = 0; step < 60 && curve.length(b.u - a.u, a.u) > width; ++step) {
    // Off centre, so as not to land exactly on a branch point at a round number.
    const std::optional<CurvePoint> middle = curve.correct(a.u + 0.4812 * (b.u - a.u), direction);
    if (!middle) return;
    (signature_of(*middle) == before ? a : b) = *middle;
  }
}

Crossing pin_down(Curve& curve, CurvePoint a, CurvePoint b, const Vector& direction, bool turns) {
  const Signature before = signature_of(a);
  const Signature after = signature_of(b);
  BifurcationType type = BifurcationType::neimark_sacker;
  TestFunction test = pair_excess;
  const double pair_gap = std::abs(pair_excess(a));
  if (before.is_odd_above != after.is_odd_above ||
      gap_to(a, 1) < std::min(pair_gap, gap_to(a, -1))) {
    type = turns ? BifurcationType::fold : BifurcationType::branch;
    test = before.is_odd_above != after.is_odd_above ? at_plus_one : excess_over<1>;
  }
  if (before.is_odd_below != after.is_odd_below ||
      gap_to(a, -1) < std::min(pair_gap, gap_to(a, 1))) {
    type = BifurcationType::flip;
    test = before.is_odd_below != after.is_odd_below ? at_minus_one : excess_over<-1>;
  }

  std::optional<Vector> zero;
  for (const double spacing : {2e-3, 2e-4, 2e-5, 2e-6}) {
    if (!zero) zero = interpolate_zero(curve, (a.u + b.u) / 2, direction, test, spacing);
  }
  if (!zero) narrow(curve, a, b, direction, 1e-15);
  CurvePoint point = curve.point_at(zero.value_or(a.u));
  const double gap = type == BifurcationType::neimark_sacker
                         ? std::abs(pair_excess(point))
                         : gap_to(point, type == BifurcationType::flip ? -1 : 1);
  if (gap > 1e-4) return {std::nullopt, std::move(point)};
  return {type, std::move(point)};
}

} // namespace

std::vector<Crossing> crossings_between(Curve& curve, const CurvePoint& a, const CurvePoint& b) {
  constexpr std::size_t most_in_one_step = 8;
  constexpr double width = 1e-6;
  std::vector<Crossing> crossings;
  const Vector direction = (b.u - a.u) / curve.length(b.u - a.u, a.u);
  for (CurvePoint from = a;
       signature_of(from) != signature_of(b) && crossings.size() < most_in_one_step;) {
    CurvePoint to = b;
    narrow(curve, from, to, direction, width);
    crossings.push_back(pin_down(curve, from, to, direction, turns_between(a, b)));
    from = to;
  }
  return crossings;
}

bool touches_another_curve(const CurvePoint& a, const CurvePoint& b) {
  return turns_between(a, b) && signature_of(a).is_odd_above == signature_of(b).is_odd_above;
}

} // namespace bifscan
