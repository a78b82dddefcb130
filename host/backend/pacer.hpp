// Sizes launches so that each takes about a twentieth of a second: far below the watchdog of a GPU
// that drives a display, and soon enough to answer Ctrl-C.
#pragma once

#include <algorithm>

namespace bifscan {

class Pacer {
public:
  static constexpr double target_seconds = 0.05;

  explicit Pacer(double first_budget = 1) : budget_(first_budget) {}

  /// The work that the next launch may do, in cells times steps.
  double budget() const { return budget_; }

  void record(double work, double seconds) {
    constexpr double most_growth = 4;
    const double affordable = work * target_seconds / std::max(seconds, 1e-9);
    // A short launch is mostly overhead, and says nothing against the budget.
    if (seconds > target_seconds) budget_ = affordable;
    else budget_ = std::clamp(affordable, budget_, std::max(budget_, most_growth * work));
  }

private:
  double budget_;
};

} // namespace bifscan
