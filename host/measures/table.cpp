// The table of measures, with one row for each measure.
#include "host/backend/derived.hpp"
#include "host/measures/alignment.hpp"
#include "host/measures/measure.hpp"

namespace bifscan::measures {
namespace {

MeasureDataset statistic(const char* name, const char* description, kernel::Statistic which) {
  return {name, description, kernel::Array::summary, static_cast<std::size_t>(which)};
}

// clang-format off
std::vector<Measure> make_measure_table() { using kernel::Statistic; return {
  // Classifying an orbit already gives the largest exponent and the period. host/grid/layout.cpp
  // stores both with the status.
  {.name = "lyapunov", .member = &Measures::lyapunov},
  {.name = "period", .member = &Measures::period},

  {.name = "spectrum", .member = &Measures::spectrum, .needs_spectrum = true,
   .datasets = {{.name = "spectrum", .description = "Lyapunov spectrum", .source = kernel::Array::exponents,
                 .is_inexact = true, .is_for_each_exponent = true}}},

  {.name = "rotation", .member = &Measures::rotation, .switch_in_job = &backend::Job::has_rotation,
   .datasets = {statistic("{}_rotation", "rotation number of {}", Statistic::rotation)}},

  {.name = "range", .member = &Measures::range, .switch_in_job = &backend::Job::has_range,
   .datasets = {statistic("{}_min", "minimum of {}", Statistic::min),
                statistic("{}_max", "maximum of {}", Statistic::max),
                statistic("{}_mean", "mean of {}", Statistic::mean)}},

  {.name = "dimension", .member = &Measures::dimension, .switch_in_job = &backend::Job::has_derived_measures, .needs_spectrum = true,
   .datasets = {{.name = "dimension", .description = "Kaplan–Yorke dimension",
                 .source = kernel::Array::derived, .offset = offsetof(backend::Derived, dimension), .is_inexact = true},
                {.name = "positive_exponents", .description = "number of positive exponents",
                 .source = kernel::Array::derived, .offset = offsetof(backend::Derived, positive_exponents), .type = std::vector<std::int32_t>()}}},

  {.name = "escape", .member = &Measures::escape, .switch_in_job = &backend::Job::has_derived_measures,
   .datasets = {{.name = "escape", .description = "step of escape",
                 .source = kernel::Array::derived, .offset = offsetof(backend::Derived, escape), .is_logarithmic = true}}},

  {.name = "sali", .member = &Measures::sali, .needs_two_directions = true,
   .kernel = {{.name = "alignment", .state_size = [](const model::System& system) { return 2 * system.dimension; },
               .run_reference = alignment::run_reference}},
   .datasets = {{.name = "sali", .description = "steps until SALI falls", .is_logarithmic = true}}},
}; }
// clang-format on

} // namespace

std::span<const Measure> all_measures() {
  static const std::vector<Measure> table = make_measure_table();
  return table;
}

} // namespace bifscan::measures
