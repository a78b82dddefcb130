#include "host/backend/reference/reference_backend.hpp"

#include "host/backend/reference/second_pass.hpp"
#include "host/orbits/linearise.hpp"
#include "host/orbits/newton.hpp"

#include <algorithm>
#include <limits>

namespace bifscan::backend::reference {
namespace {

class ReferenceSolver : public Solver {
public:
  ReferenceSolver(const Job& job, const Context& context, bool perturbs_jacobians)
      : job_(job), rules_(orbits::rules_of(job.method)), context_(context),
        perturbs_jacobians_(perturbs_jacobians) {}

  std::string device() const override { return "interpreter"; }
  int preferred_threads() const override { return context_.threads(); }

  void solve(Batch& batch) override {
    model::Evaluator map(job_.system);
    if (perturbs_jacobians_) map.perturb_jacobians();
    for (std::size_t cell = 0; cell < batch.size(); ++cell) {
      context_.check_stop();
      const double* varied = batch.of<double>(Array::varied, cell);
      const orbits::PathOrigin from = path_origin_of(varied);
      auto [parameters, x] = inputs_of(varied);
      orbits::find_target_and_set_parameters(map, rules_, parameters, from);
      map.reduce_start(x);
      if (job_.has(compile::Module::stability)) {
        *batch.of<kernel::Linearisation>(Array::linearisation, cell) =
            orbits::linearise(map, rules_, parameters, from, x);
        std::ranges::copy(x, batch.of<double>(Array::state, cell));
      } else {
        x.resize(job_.system.extended_state_size());
        follow_orbit(map, x, batch, cell);
      }
    }
  }

private:
  orbits::PathOrigin path_origin_of(const double* varied) const {
    if (!job_.follows_point) return {};
    return orbits::read_path_origin(job_.system, job_.varied_inputs,
                                    varied + job_.varied_inputs.size());
  }

  /// Returns the cell's parameters and its initial state.
  std::pair<std::vector<double>, model::StateVector> inputs_of(const double* varied) const {
    std::vector<double> inputs = job_.inputs;
    for (std::size_t i = 0; i < job_.varied_inputs.size(); ++i)
      inputs[job_.varied_inputs[i]] = varied[i];
    const auto first_start = inputs.begin() + job_.system.parameter_count;
    return {{inputs.begin(), first_start}, {first_start, first_start + job_.system.dimension}};
  }

  void follow_orbit(model::Evaluator& map, const model::StateVector& x, Batch& batch,
                    std::size_t cell) const {
    const auto least = job_.inputs.begin() + job_.system.parameter_count;
    const orbits::Units units(map, rules_, x, {least, least + map.dimension()});
    model::StateVector measured_from;
    const orbits::Classification classification =
        classify(map, rules_, units, x, job_.limits_for(compile::Module::classify, batch.attempt),
                 job_.exponent_count, measured_from, context_);
    batch.steps += classification.step;
    if (job_.has_derived_measures) *batch.of<kernel::i64>(Array::steps, cell) = classification.step;
    *batch.of<kernel::Status>(Array::status, cell) = classification.status;
    if (classification.status == kernel::Status::escaped ||
        classification.status == kernel::Status::undefined) {
      for (const Array array : {Array::exponents, Array::error, Array::state, Array::summary,
                                Array::samples, Array::measure_values}) {
        std::fill_n(batch.of<double>(array, cell), job_.bytes_per_cell(array) / sizeof(double),
                    std::numeric_limits<double>::quiet_NaN());
      }
      return;
    }

    *batch.of<int>(Array::period, cell) = classification.period;
    *batch.of<double>(Array::error, cell) = classification.error;
    std::copy_n(classification.exponents.begin(), job_.exponent_count,
                batch.of<double>(Array::exponents, cell));
    std::ranges::copy(map.state_of(classification.state), batch.of<double>(Array::state, cell));
    const ClassifiedOrbit orbit{map,
                                job_,
                                job_.limits_for(job_.modules.back(), batch.attempt),
                                classification,
                                measured_from,
                                units,
                                context_};
    if (job_.has(compile::Module::summary))
      write_summary(orbit, batch.of<double>(Array::summary, cell));
    if (job_.has(compile::Module::diagram)) {
      write_diagram(orbit, batch.of<double>(Array::samples, cell),
                    batch.of<kernel::u32>(Array::density, cell));
    }
    if ((job_.has(compile::Module::summary) || job_.has(compile::Module::diagram)) &&
        !orbit.is_on_cycle())
      batch.steps += orbit.limits.iterations;
    double* values = batch.of<double>(Array::measure_values, cell);
    for (const MeasureKernel& measure : job_.measures) {
      std::fill_n(values, measure.value_count, std::numeric_limits<double>::quiet_NaN());
      batch.steps += measure.run_reference(orbit, std::span(values, measure.value_count));
      values += measure.value_count;
    }
  }

  const Job& job_;
  const orbits::Rules& rules_;
  const Context& context_;
  bool perturbs_jacobians_;
};

} // namespace

std::unique_ptr<Solver> make_reference_solver(const Job& job, const Context& context,
                                              bool perturbs_jacobians) {
  return std::make_unique<ReferenceSolver>(job, context, perturbs_jacobians);
}

} // namespace bifscan::backend::reference
