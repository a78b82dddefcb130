// Chooses a backend.
#pragma once

#include "host/backend/job.hpp"
#include "host/support/context.hpp"

#include <memory>

namespace bifscan {

struct ChosenSolver {
  Backend backend = Backend::reference;
  std::unique_ptr<Solver> solver;
};

/// Backend::automatic takes the first of cuda, cpu and reference that works, and warns if that is
/// slower than the machine could be. `job` and `context` must outlive the solver.
ChosenSolver choose_solver(const Job& job, Backend wanted, Context& context);

/// For work too small or too serial for a GPU: the CPU if it can compile, else the reference.
std::unique_ptr<Solver> host_solver(const Job& job, Context& context);

} // namespace bifscan
