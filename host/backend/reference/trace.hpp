// The summary and the picture of an orbit whose verdict is known, and that is not lost.
#pragma once

#include "host/backend/job.hpp"
#include "host/backend/reference/classify.hpp"

namespace bifscan::reference {

struct Traced {
  Evaluator& map;
  const Job& job;
  kernel::Limits limits;
  const Verdict& verdict;
  const StateVector& measured_from;
  const Context& context;

  bool is_on_cycle() const {
    const bool is_diagram = job.has(Module::picture) || limits.bins > 0; // or the survey for one
    const bool is_too_late =
        !rules_of(job.method).draws_every_cycle && is_diagram && verdict.step > limits.transient;
    return verdict.period > 0 && !is_too_late;
  }
};

/// Each writes one cell's part of the array of the same name.
void write_summary(const Traced& orbit, double* summary);
void write_picture(const Traced& orbit, double* samples, kernel::u32* density);

} // namespace bifscan::reference
