#include "host/analysis/search.hpp"

#include <algorithm>
#include <array>
#include <cmath>

namespace bifscan {
namespace {

constexpr double epsilon = 0x1p-52;
constexpr double same_root = 1e-8;
/// Rounding hides a triple root within the cube root of epsilon.
constexpr double same_singular_root = 1e-4;

/// Halton's sequence.
double spread_fraction(int index, int variable) {
  constexpr std::array primes{2, 3, 7, 11, 13, 17, 19, 23, 29, 31, 37, 41, 43, 47, 53, 59};
  const int base = primes.at(variable);
  double fraction = 0;
  double weight = 1;
  for (int rest = index + 1; rest > 0; rest /= base) fraction += (weight /= base) * (rest % base);
  return fraction;
}

/// The first steps from the start, for as long as they stay of moderate size.
std::vector<StateVector> bounded_orbit(Family& family) {
  constexpr int steps = 2000;
  StateVector x = family.setup().start();
  const double bound = 1e6 * (1 + max_norm(x));
  std::vector<StateVector> orbit;
  for (; std::ssize(orbit) < steps && max_norm(x) < bound; family.map().step(x)) orbit.push_back(x);
  if (std::ssize(orbit) < steps)
    orbit.resize(std::max<std::ptrdiff_t>(std::ssize(orbit) - 8, 1), family.setup().start());
  return orbit;
}

bool is_root(Family& family, const Vector& x, int period) {
  // An angle near 0 has the rounding errors of one near a full turn.
  Vector size = x;
  for (int i = 0; i < x.size(); ++i) size[i] = std::max(std::abs(x[i]), family.map().circle(i));
  return family.go_round(x, period).closes_at(size, 64 * epsilon * period * period);
}

/// Puts exact zeros where they do as well, so that points on the axes are reported on them.
Vector with_exact_zeros(Family& family, Vector x, int period, double within) {
  for (int i = 0; i < family.dimension(); ++i) {
    Vector trial = x;
    trial[i] = 0;
    if (x[i] == 0) x[i] = 0; // not -0
    if (x[i] == 0 || family.distance(x, trial) > within) continue;
    const double miss = family.go_round(x, period).miss.norm();
    if (family.go_round(trial, period).miss.norm() <= std::max(miss, epsilon * trial.norm()) * 4)
      x = trial;
  }
  return x;
}

double least_gain(Family& family, const Vector& x, int period) {
  const Return lap = family.go_round(x, period);
  return lap.is_finite() ? weakest_direction(lap.shifted(-1)).gain : INFINITY;
}

/// Newton's method stalls short of a multiple root; the root is where the matrix is most singular.
Vector most_singular_along(Family& family, const Vector& x, const Vector& reach, int period) {
  double low = -1;
  double high = 1;
  for (int step = 0; step < 80; ++step) {
    const double left = (2 * low + high) / 3;
    const double right = (low + 2 * high) / 3;
    const bool is_left_better = least_gain(family, x + left * reach, period) <
                                least_gain(family, x + right * reach, period);
    (is_left_better ? high : low) = is_left_better ? right : left;
  }
  const Vector best = family.reduced(x + (low + high) / 2 * reach);
  const bool is_better = least_gain(family, best, period) < least_gain(family, x, period);
  return is_better && is_root(family, best, period) ? best : x;
}

/// Whether there is a singular root on the plane through `x` that is perpendicular to `normal`.
bool has_root_across(Family& family, Vector x, const Vector& normal, int period) {
  const Vector start = x;
  for (int step = 0; step < 20; ++step) { // Gauss and Newton's method, with steps kept in the plane
    const Return lap = family.go_round(family.reduced(x), period);
    if (!lap.is_finite()) return false;
    const Matrix in_plane = lap.shifted(-1) - lap.shifted(-1) * normal * normal.transpose();
    const double stiffness = std::max(in_plane.squaredNorm(), 1e-200);
    x -= solve_or_fit(in_plane.transpose() * in_plane + stiffness * normal * normal.transpose(),
                      in_plane.transpose() * lap.miss);
  }
  x = family.reduced(x);
  return family.distance(start, x) < 0.02 && is_root(family, x, period) &&
         least_gain(family, x, period) < 1e-9;
}

} // namespace

Region Region::around(Family& family) {
  const Setup& setup = family.setup();
  Vector size = Vector::Ones(family.dimension());
  for (const StateVector& x : bounded_orbit(family)) size = size.cwiseMax(to_eigen(x).cwiseAbs());
  for (const Vector& x : family.known_points()) size = size.cwiseMax(x.cwiseAbs());
  if (!setup.guess.empty()) size = size.cwiseMax(to_eigen(setup.guess).cwiseAbs());

  Region region{size, size, std::vector<bool>(family.dimension())};
  for (int i = 0; i < family.dimension(); ++i) {
    const double circle = family.map().circle(i);
    const double radius = std::pow(10, std::ceil(std::log10(4 * std::min(size[i], 1e100))));
    const NamedRange usual =
        circle > 0 ? NamedRange{"", 0, circle} : NamedRange{"", -radius, radius};
    const NamedRange range = setup.range_of(i).value_or(usual);
    region.low[i] = range.low;
    region.high[i] = range.high;
    region.is_binding[i] = setup.range_of(i).has_value();
  }
  return region;
}

bool Region::contains(const Vector& x, bool binding_only) const {
  for (int i = 0; i < x.size(); ++i) {
    const double slack = 1e-12 * (high[i] - low[i]);
    if ((is_binding[i] || !binding_only) && (x[i] < low[i] - slack || x[i] > high[i] + slack))
      return false;
  }
  return true;
}

std::vector<NamedRange> Region::named(const Setup& setup) const {
  std::vector<NamedRange> ranges(low.size());
  for (int i = 0; i < low.size(); ++i) ranges[i] = {setup.model.variables[i].name, low[i], high[i]};
  return ranges;
}

std::optional<Vector> newton_cycle(Family& family, Vector x, int period, double reach) {
  constexpr int most_steps = 80;
  for (int step = 0; step < most_steps; ++step) {
    x = family.reduced(x);
    const Return lap = family.go_round(x, period);
    if (lap.miss.isZero(0)) return x;
    if (!lap.is_finite()) return std::nullopt;
    const Vector correction = solve_or_fit(lap.shifted(-1), lap.miss);
    const double length = correction.cwiseQuotient(family.scales_at(x)).norm();
    // A short step proves nothing where the matrix is singular, so the miss must be small too.
    const bool is_still = length <= 1e-13 && correction.norm() <= 1e-6 * x.norm();
    if (is_still || step + 1 == most_steps) {
      Vector last = family.reduced(is_still ? Vector(x - correction) : x);
      if (length < same_singular_root && is_root(family, last, period)) return last;
      if (length == 0) break;
    }
    x -= correction * std::min(1.0, reach / length);
  }
  return std::nullopt;
}

bool has_shorter_period(Family& family, const Vector& x, int period, double tolerance) {
  const std::vector<StateVector> points = family.points_of(x, period);
  for (int lag = 1; lag < period; ++lag) {
    bool repeats = period % lag == 0;
    for (int k = 0; repeats && k + lag < period; ++k)
      repeats = family.map().distance(points[k], points[k + lag]) <= tolerance;
    if (repeats) return true;
  }
  return false;
}

Search::Search(Family& family, const Region& region, int period)
    : family_(family), region_(region), period_(period), orbit_(bounded_orbit(family)) {}

void Search::try_given_starts() {
  if (!family_.setup().guess.empty()) try_start(to_eigen(family_.setup().guess));
  for (const Vector& point : family_.known_points()) try_start(point);
  try_start(to_eigen(orbit_.back()));
  try_start(to_eigen(orbit_.front()));
}

void Search::try_spread_starts(int first, int count) {
  for (int index = first; index < first + count; ++index) try_start(spread_start(index));
}

Vector Search::spread_start(int index) {
  // Five kinds take turns: the whole region; boxes that shrink towards the origin, and towards the
  // orbit; the coordinate planes; and the orbit itself, which passes near the cycles in its
  // attractor.
  const int round = index / 5;
  const Vector visited = to_eigen(orbit_[static_cast<std::size_t>(round) * 7919 % orbit_.size()]);
  const double shrink = std::pow(0.25, 1 + round % 3 + (round % 7 == 0 ? round % 13 : 0));
  Vector x(family_.dimension());
  for (int i = 0; i < x.size(); ++i) {
    const double width = region_.high[i] - region_.low[i];
    const double anywhere = region_.low[i] + width * spread_fraction(index, i);
    const double origin = std::clamp(0.0, region_.low[i], region_.high[i]);
    const bool is_on_plane = ((static_cast<unsigned>(round) * 2654435761U) >> (31 - i) & 1U) != 0;
    const std::array choices{anywhere, origin + shrink * (anywhere - origin),
                             visited[i] + shrink * width * (spread_fraction(index, i) - 0.5),
                             is_on_plane ? origin : origin + 4 * shrink * (anywhere - origin),
                             visited[i]};
    x[i] = choices.at(index % 5);
  }
  return x;
}

void Search::try_start(const Vector& start) {
  ++starts_;
  if (roots_.size() >= most_roots) return;
  const std::optional<Vector> found = newton_cycle(family_, start, period_, 1);
  if (!found || !region_.contains(*found, true) || is_known(*found, same_root, false)) return;
  if (is_known(*found, same_singular_root, true) ||
      has_shorter_period(family_, *found, period_, same_root))
    return;

  const Root root = examine(with_exact_zeros(family_, *found, period_, 1e-12));
  if (root.is_singular && has_shorter_period(family_, root.x, period_, same_singular_root)) return;
  if (!root.is_isolated && std::exchange(has_continuum_, true)) return;
  roots_.push_back(root);
  for (StateVector& point : family_.points_of(root.x, period_))
    points_.emplace_back(std::move(point), root.is_singular);
}

Root Search::examine(const Vector& x) {
  const Return lap = family_.go_round(x, period_);
  if (!lap.is_finite()) return {x};
  const Weakest weakest = weakest_direction(lap.shifted(-1));
  const double size = 1 / weakest.direction.cwiseQuotient(family_.scales_at(x)).norm();
  const Vector along = weakest.direction * size;
  // Rounding leaves the root this uncertain. If the matrix changes much over that, it is singular.
  const double doubt = std::min(16 * epsilon / weakest.gain, same_singular_root);
  const double change = std::abs(least_gain(family_, x + doubt * along, period_) - weakest.gain);
  if (weakest.gain > 1e-3 || (weakest.gain > 1e-13 && change < weakest.gain / 2)) return {x};

  for (const double probe : {0.02, -0.02}) {
    if (has_root_across(family_, x + probe * along, weakest.direction, period_))
      return {x, true, false};
  }
  const Vector sharpened = most_singular_along(family_, x, doubt * along, period_);
  return {with_exact_zeros(family_, sharpened, period_, same_singular_root), true};
}

bool Search::is_known(const Vector& x, double tolerance, bool singular_only) const {
  const StateVector state = to_state(x);
  const bool is_plain = family_.setup().system.angles == 0;
  return std::ranges::any_of(points_, [&](const auto& entry) {
    const auto& [point, is_singular] = entry;
    if (is_plain && std::abs(point[0] - state[0]) > tolerance * (1 + std::abs(point[0])))
      return false;
    return (is_singular || !singular_only) && family_.map().distance(point, state) <= tolerance;
  });
}

} // namespace bifscan
