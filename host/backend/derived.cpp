#include "host/backend/derived.hpp"

#include <algorithm>
#include <cmath>

namespace bifscan::backend {
namespace {

double kaplan_yorke(std::span<const double> exponents) {
  double dimension = 0;
  double sum = 0;
  for (const double exponent : exponents) {
    if (sum + exponent < 0) return dimension - sum / exponent;
    sum += exponent;
    ++dimension;
  }
  return dimension;
}

/// The derived measures of a cell, from its status and its Lyapunov spectrum. The Kaplan–Yorke
/// formula jumps by 1 as the largest exponent passes 0, so it is used only for chaotic orbits.
Derived from_spectrum(kernel::Status status, int period, std::span<const double> exponents,
                      double error, double steps) {
  const auto count_above = [&](double level) {
    return static_cast<std::int32_t>(
        std::ranges::count_if(exponents, [&](double x) { return x > level; }));
  };
  // A tangent vector that stays bounded still gives a finite-time exponent of about this size.
  const double blur = 3 / steps;
  switch (status) {
  case kernel::Status::entrained:
  case kernel::Status::periodic: return {0, NAN, 0};
  case kernel::Status::repelling:
    if (period > 0) return {0, NAN, count_above(kernel::method::neutral)};
    // The Kaplan–Yorke dimension is defined only for attractors.
    return {NAN, NAN, std::max(1, count_above(blur + error))};
  case kernel::Status::quasiperiodic:
    return {std::max(1.0, 1.0 * count_above(-blur - 2 * std::abs(exponents[0]))), NAN, 0};
  case kernel::Status::chaotic:
    return {kaplan_yorke(exponents), NAN, std::max(1, count_above(blur + error))};
  default: return {NAN, NAN, 0};
  }
}

} // namespace

void derive_measures(const Job& job, Batch& batch) {
  if (!job.has_derived_measures) return;
  const auto steps =
      static_cast<double>(job.limits_for(compile::Module::classify, batch.attempt).iterations);
  for (std::size_t cell = 0; cell < batch.size(); ++cell) {
    const kernel::Status status = *batch.of<kernel::Status>(Array::status, cell);
    const std::span exponents(batch.of<double>(Array::exponents, cell), job.exponent_count);
    Derived& derived = *batch.of<Derived>(Array::derived, cell);
    derived = from_spectrum(status, *batch.of<int>(Array::period, cell), exponents,
                            *batch.of<double>(Array::error, cell), steps);
    if (status == kernel::Status::escaped)
      derived.escape = static_cast<double>(*batch.of<kernel::i64>(Array::steps, cell));
  }
}

} // namespace bifscan::backend
