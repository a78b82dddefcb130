// Seeds curves of fixed points all along a range, follows each, and collects their bifurcations.
#include "bifscan/analysis.hpp"
#include "host/analysis/crossings.hpp"
#include "host/analysis/doubling.hpp"
#include "host/analysis/normal_form.hpp"
#include "host/reference/linearise.hpp"
#include "host/support/fail.hpp"

#include <algorithm>

namespace bifscan {
namespace {

constexpr int seed_values = 64;
constexpr int starts_per_value = 60;
constexpr std::size_t most_branches = 200;
/// Past this a long cycle is too unstable to be computed from one of its points.
constexpr double most_radius = 1e7;
/// The doubled cycles of a cascade are dropped sooner, once they are well past their own flip.
constexpr double most_doubled_radius = 100;

class Locator {
public:
  Locator(const Setup& setup, Context& context)
      : setup_(setup), context_(context), family_(setup), forms_(setup.model),
        low_(std::ranges::min(setup.axes[0].values)),
        high_(std::ranges::max(setup.axes[0].values)) {
    family_.move_to((low_ + high_) / 2);
    region_ = Region::around(family_);
    result_.parameter = setup.axes[0].name;
    result_.region = region_.named(setup);
  }

  Location run() {
    // From the middle outwards: the ends of a range are often degenerate, as a step size of 0 is.
    for (int k = 0; k <= seed_values + 1; ++k) {
      const double golden = std::fmod(0.4817 + 0.6180339887 * k, 1.0);
      seed_at(k < seed_values    ? low_ + (high_ - low_) * golden
              : k == seed_values ? low_
                                 : high_,
              k);
    }
    if (result_.branches.empty() && met_continuum_) {
      note("the fixed points are not isolated, so there is no branch to follow");
    }
    for (const Bifurcation& first : std::vector(result_.bifurcations)) {
      if (first.type == BifurcationType::flip) follow_cascade(first);
    }
    std::ranges::stable_sort(result_.bifurcations, {}, &Bifurcation::value);
    return std::move(result_);
  }

private:
  void note(const std::string& text) {
    if (std::ranges::count(result_.notes, text) == 0) result_.notes.push_back(text);
  }

  void seed_at(double value, int round) {
    const Request& request = setup_.request;
    family_.move_to(value);
    Search search(family_, region_, request.period);
    const bool is_one_point =
        request.control.empty() && (setup_.system.point || !setup_.guess.empty());
    if (is_one_point && request.period == 1) {
      if (!setup_.system.point && !result_.branches.empty()) return;
      search.try_start(to_eigen(setup_.system.point ? family_.map().point() : setup_.guess));
    } else {
      search.try_given_starts();
      search.try_spread_starts(round * starts_per_value, starts_per_value);
    }
    const auto is_stray = [&](const Root& root) { return !region_.contains(root.x, false); };
    const bool has_lattice = std::ranges::count_if(search.roots(), is_stray) > 2;
    has_lattice_ = has_lattice_ || has_lattice;
    for (const Root& root : search.roots()) {
      context_.check_stop();
      met_continuum_ = met_continuum_ || !root.is_isolated;
      if (root.is_singular || (has_lattice_ && is_stray(root)) || is_followed(root.x, value))
        continue;
      if (result_.branches.size() >= most_branches) {
        return note(fmt::format("only {} branches were followed; --range narrows the search",
                                most_branches));
      }
      follow_both_ways(join_state(root.x, value));
    }
  }

  bool is_followed(const Vector& x, double value) {
    const int period = setup_.request.period;
    for (const Branch& branch : result_.branches) {
      for (std::size_t i = 0; i + 1 < branch.nodes.size(); ++i) {
        const BranchNode& a = branch.nodes[i];
        const BranchNode& b = branch.nodes[i + 1];
        const double share = (value - a.value) / (b.value - a.value);
        if (!(share >= -1e-6 && share <= 1 + 1e-6)) continue;
        family_.move_to(value);
        const Vector guess =
            to_eigen(a.state) + share * family_.difference(to_eigen(b.state), to_eigen(a.state));
        const std::optional<Vector> there = newton_cycle(family_, guess, period, 0.01);
        if (there && family_.distance_to_cycle(x, *there, period) < 1e-7) return true;
      }
    }
    return false;
  }

  bool goes_on(Curve& curve, const CurvePoint& before, const CurvePoint& now) {
    context_.check_stop();
    const double slack = 1e-7 * (high_ - low_); // so that a bifurcation at the very end is seen
    const double reach =
        1e4 * std::max(region_.high.cwiseAbs().maxCoeff(), region_.low.cwiseAbs().maxCoeff());
    const bool is_cycle = curve.period() > 1;
    return now.value() >= low_ - slack && now.value() <= high_ + slack &&
           now.state().norm() < reach &&
           region_.contains(family_.reduced(now.state()), !has_lattice_) &&
           !(is_cycle &&
             (touches_another_curve(before, now) || std::abs(now.multipliers[0]) > most_radius));
  }

  void follow_both_ways(const Vector& seed) {
    Curve curve(family_, setup_.request.period, high_ - low_);
    std::optional<CurvePoint> start =
        curve.correct(seed, Vector::Unit(seed.size(), seed.size() - 1));
    if (!start) return;
    bool is_closed = false;
    const auto until_closed = [&](const CurvePoint& before, const CurvePoint& now) {
      const bool passes_seed =
          (before.value() - start->value()) * (now.value() - start->value()) < 0;
      const double step = curve.length(now.u - before.u, now.u);
      is_closed = passes_seed && now.tangent.dot(start->tangent) > 0 &&
                  family_.distance(family_.reduced(now.state()), start->state()) <= step;
      return !is_closed && goes_on(curve, before, now);
    };
    const std::vector<CurvePoint> forward = curve.follow(*start, 1e-3, until_closed);
    start->tangent *= -1;
    std::vector<CurvePoint> points =
        is_closed ? std::vector{*start} : curve.follow(*start, 1e-3, until_closed);
    for (CurvePoint& point : points) point.tangent *= -1;
    std::ranges::reverse(points);
    points.insert(points.end(), forward.begin() + 1, forward.end());
    record(curve, points);
  }

  void follow_cascade(Bifurcation flip) {
    double gap = 0; // between the last two flips
    double state_scale = 1;
    for (int level = 0; level < setup_.request.cascade; ++level) {
      // Each doubling takes about a fifth of the room in the parameter, and 0.4 in the state.
      Curve curve(family_, 2 * flip.period, gap == 0 ? high_ - low_ : 4 * std::abs(gap),
                  state_scale);
      const std::optional<DoubledStart> start = leave_flip(curve, flip);
      const auto in_bounds = [&](const CurvePoint& a, const CurvePoint& b) {
        return goes_on(curve, a, b) && std::abs(b.multipliers[0]) < most_doubled_radius;
      };
      const std::vector<std::size_t> found =
          start ? record(curve, curve.follow(start->point, start->offset, in_bounds))
                : std::vector<std::size_t>();
      const auto next = std::ranges::find(found, BifurcationType::flip, [&](std::size_t i) {
        return result_.bifurcations[i].type;
      });
      if (next == found.end()) {
        return note(fmt::format(
            "the cycle of period {} born at {} = {:.8g} {}", curve.period(), result_.parameter,
            flip.value, start ? "has no further flip in the range" : "could not be followed"));
      }
      Bifurcation& later = result_.bifurcations[*next];
      if (gap != 0) later.feigenbaum_ratio = gap / (later.value - flip.value);
      gap = later.value - flip.value;
      state_scale *= 0.4;
      flip = later;
    }
  }

  /// Stores the branch, and returns the places of its new bifurcations in the order met.
  std::vector<std::size_t> record(Curve& curve, const std::vector<CurvePoint>& points) {
    Branch branch{curve.period(), {}};
    std::vector<std::size_t> found;
    for (std::size_t i = 0; i < points.size(); ++i) {
      if (i > 0) {
        for (const Crossing& crossing : crossings_between(curve, points[i - 1], points[i])) {
          add_node(branch, crossing.point);
          if (add_bifurcation(crossing, curve.period()))
            found.push_back(result_.bifurcations.size() - 1);
        }
      }
      const double inside = std::clamp(points[i].value(), low_, high_);
      const Vector along_parameter = Vector::Unit(points[i].u.size(), points[i].u.size() - 1);
      const std::optional<CurvePoint> node =
          inside == points[i].value()
              ? points[i]
              : curve.correct(join_state(points[i].state(), inside), along_parameter);
      if (node && curve.length(node->u - points[i].u, node->u) < 0.02) add_node(branch, *node);
    }
    if (branch.nodes.size() > 1) result_.branches.push_back(std::move(branch));
    return found;
  }

  bool is_in_range(double value) const {
    const double slack = 1e-12 * std::max({high_ - low_, std::abs(low_), std::abs(high_)});
    return value >= low_ - slack && value <= high_ + slack;
  }

  void add_node(Branch& branch, const CurvePoint& point) {
    if (!is_in_range(point.value())) return;
    family_.move_to(point.value());
    branch.nodes.push_back({point.value(), to_state(family_.reduced(point.state())),
                            static_cast<Stability>(reference::stability_of(point.multipliers)),
                            std::abs(point.multipliers[0])});
  }

  bool add_bifurcation(const Crossing& crossing, int period) {
    const double value =
        std::abs(crossing.point.value()) < 1e-15 * (high_ - low_) ? 0 : crossing.point.value();
    family_.move_to(value);
    Vector x = family_.reduced(crossing.point.state());
    if (!is_in_range(value) || !region_.contains(x, true)) return false;
    if (!crossing.type) {
      note(fmt::format(
          "at {} = {:.6g} the multipliers jump across the unit circle, where the map is not smooth",
          result_.parameter, value));
      return false;
    }
    for (double& coordinate : x)
      coordinate = std::abs(coordinate) < 1e-13 * std::min(1.0, high_ - low_) ? 0 : coordinate;
    const auto is_same = [&](const Bifurcation& known) {
      return known.period == period && std::abs(known.value - value) <= 1e-8 * (high_ - low_) &&
             std::max(known.type, BifurcationType::branch) ==
                 std::max(*crossing.type, BifurcationType::branch) &&
             family_.distance_to_cycle(to_eigen(known.state), x, period) < 1e-5;
    };
    if (std::ranges::any_of(result_.bifurcations, is_same)) return false;
    result_.bifurcations.push_back(
        describe_bifurcation(family_, forms_, *crossing.type, value, x, period));
    return true;
  }

  const Setup& setup_;
  Context& context_;
  Family family_;
  Forms forms_;
  double low_;
  double high_;
  Region region_;
  bool has_lattice_ = false;
  bool met_continuum_ = false;
  Location result_;
};

} // namespace

Location locate(const Request& request, const Execution& execution) {
  if (request.command != Command::locate) refuse("locate needs a request for locate");
  Context context(execution);
  const Setup setup = make_setup(request, context);
  return Locator(setup, context).run();
}

} // namespace bifscan
