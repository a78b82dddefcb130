#pragma once

#include "bifscan/execution.hpp"
#include "bifscan/request.hpp"
#include "bifscan/result.hpp"

#include <complex>

namespace bifscan {

/// A fixed point, or a cycle.
struct Equilibrium {
  /// Of a cycle, the point with the least first coordinate.
  std::vector<double> state;
  int period = 1;
  /// By falling modulus.
  std::vector<std::complex<double>> multipliers;
  Stability type = Stability::non_hyperbolic;
  /// False if it stands for a whole line or region of such points.
  bool is_isolated = true;
  /// All `period` points, from `state` on.
  std::vector<std::vector<double>> points;
};

struct Equilibria {
  std::vector<Equilibrium> found;
  /// Where Newton's method was started.
  std::vector<NamedRange> region;
  int starts = 0;
  std::vector<std::string> notes;
};

Equilibria find_equilibria(const Request& request, const Execution& execution = {});

enum class BifurcationType : std::uint8_t { fold, branch, flip, neimark_sacker };
/// `none` for a fold or a transcritical point; `degenerate` where the coefficient cannot decide.
enum class Criticality : std::uint8_t { none, supercritical, subcritical, degenerate };

struct Bifurcation {
  BifurcationType type = BifurcationType::fold;
  double value = 0;
  int period = 1;
  std::vector<double> state;
  std::vector<std::complex<double>> multipliers;
  /// Of the normal form, as docs/analysis.md defines it.
  double coefficient = 0;
  Criticality criticality = Criticality::none;
  /// "transcritical", "pitchfork", "1:4 resonance", "vanishing coefficient" and the like.
  std::vector<std::string> flags;
  /// In a cascade, the gap between the two flips before this one over the gap that ends here.
  std::optional<double> feigenbaum_ratio;
};

struct BranchNode {
  double value = 0;
  std::vector<double> state;
  Stability type = Stability::non_hyperbolic;
  double spectral_radius = 0;
};

struct Branch {
  int period = 1;
  std::vector<BranchNode> nodes;
};

struct Location {
  std::string parameter;
  /// By rising value of the parameter.
  std::vector<Bifurcation> bifurcations;
  std::vector<Branch> branches;
  std::vector<NamedRange> region;
  std::vector<std::string> notes;
};

Location locate(const Request& request, const Execution& execution = {});

/// As JSON and the tables spell them: "sink", "neimark-sacker", "supercritical".
std::string name_of(Stability type);
std::string name_of(BifurcationType type);
std::string name_of(Criticality criticality);

} // namespace bifscan
