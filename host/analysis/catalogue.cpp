#include "host/analysis/catalogue.hpp"

#include "host/reference/classify.hpp"

#include <algorithm>
#include <cmath>

namespace bifscan {
namespace {

// A conservative map has a different invariant set through nearly every start.
constexpr std::size_t most_attractors = 1000;
constexpr std::size_t most_footprints = 32;
constexpr double same_cycle = 1e-7;

} // namespace

int Catalogue::label(const reference::Verdict& cell) {
  if (cell.status == kernel::Status::escaped) return escaped_label;
  if (cell.period > 0) return label_cycle(cell);
  if (cell.status != kernel::Status::chaotic && cell.status != kernel::Status::quasiperiodic)
    return unresolved_label;
  if (const std::optional<int> known = match_footprint(cell.state)) return *known;

  // Exploring is slow. When it keeps finding nothing new, the strangers are long transients, and
  // ever fewer of them are explored.
  constexpr std::int64_t patience = 32;
  const std::int64_t interval = std::int64_t{1}
                                << std::min<std::int64_t>(vain_explorations_ / patience * 2, 40);
  if (footprints_.size() == most_footprints) is_full_ = true;
  if (footprints_.size() == most_footprints || ++strangers_ % interval != 0)
    return unresolved_label;
  const std::size_t before = attractors_.size();
  const int found = explore(cell.state);
  if (attractors_.size() == before) ++vain_explorations_;
  return found;
}

double Catalogue::key_of(const StateVector& x) const {
  return map_.system().is_angle(0) ? std::abs(std::remainder(x[0], map_.circle(0))) : x[0];
}

int Catalogue::label_cycle(const reference::Verdict& cell) {
  const double key = key_of(cell.state);
  const double reach = same_cycle * (metric_.units[0] + std::abs(key) + map_.circle(0));
  const auto end = cycle_points_.upper_bound(key + reach);
  for (auto entry = cycle_points_.lower_bound(key - reach); entry != end; ++entry) {
    const auto& [point, number] = entry->second;
    const reference::Verdict& known = attractors_[number - 1];
    // Different cycles can pass equally near an axis; their exponents then tell them apart. Those
    // of a nearly superstable cycle are noise, so multipliers are compared.
    const auto multiplier = [](const reference::Verdict& v) {
      return std::exp(std::min(v.exponents[0] * v.period, 0.0));
    };
    if (known.period == cell.period && known.status == cell.status &&
        metric_.distance(point, cell.state) <= same_cycle &&
        std::abs(multiplier(known) - multiplier(cell)) <= 1e-4) {
      return number;
    }
  }
  if (attractors_.size() == most_attractors) {
    is_full_ = true;
    return unresolved_label;
  }
  attractors_.push_back(cell);
  const int number = static_cast<int>(attractors_.size());
  StateVector x = cell.state;
  for (int step = 0; step < cell.period; ++step, map_.step(x))
    cycle_points_.insert({key_of(x), {x, number}});
  return number;
}

std::optional<int> Catalogue::match_footprint(StateVector x) {
  // A run of hits, since two attractors can share boxes where they come close.
  constexpr int run_length = 12;
  constexpr int most_steps = 256;
  std::vector<int> runs(footprints_.size());
  for (int step = 0; step < most_steps && !runs.empty(); ++step, map_.step(x)) {
    for (std::size_t i = 0; i < runs.size(); ++i)
      runs[i] = footprints_[i].first.contains(x) ? runs[i] + 1 : 0;
    const auto longest = std::ranges::max_element(runs);
    const bool is_alone = std::ranges::count(runs, *longest) == 1 || step + 1 == most_steps;
    if (*longest >= run_length && is_alone) return footprints_[longest - runs.begin()].second;
  }
  return std::nullopt;
}

int Catalogue::explore(const StateVector& x) {
  kernel::Limits longer = limits_;
  longer.transient = 200'000;
  longer.iterations = 50'000;
  StateVector unused;
  const reference::Verdict end =
      reference::classify(map_, rules_, units_, x, longer, 1, unused, context_);
  if (end.status != kernel::Status::chaotic && end.status != kernel::Status::quasiperiodic)
    return label(end);
  if (const std::optional<int> known = match_footprint(end.state)) return *known;

  std::optional<Footprint> print = Footprint::of(map_, metric_.units, end.state);
  if (!print || attractors_.size() == most_attractors) return unresolved_label;
  attractors_.push_back(end);
  footprints_.emplace_back(std::move(*print), static_cast<int>(attractors_.size()));
  return footprints_.back().second;
}

} // namespace bifscan
