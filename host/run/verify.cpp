// Checks a stored file against the reference backend.
#include "bifscan/file.hpp"
#include "host/analysis/basins.hpp"
#include "host/analysis/location_file.hpp"
#include "host/analysis/orbit.hpp"
#include "host/backend/reference/reference_backend.hpp"
#include "host/run/stored_run.hpp"
#include "host/scan/crew.hpp"
#include "host/store/digest.hpp"
#include "host/support/fail.hpp"
#include "host/support/text.hpp"

#include <algorithm>
#include <cmath>
#include <random>

namespace bifscan {
namespace {

constexpr double exponent_tolerance = 1e-9;

bool is_same_number(double a, double b) { return a == b || (std::isnan(a) && std::isnan(b)); }

/// One from each of `count` equal runs of cells, so that they cover the grid.
std::vector<std::int64_t> sampled_cells(std::int64_t total, std::int64_t count,
                                        std::uint64_t seed) {
  count = std::min(count, total);
  std::mt19937_64 random(seed);
  std::vector<std::int64_t> cells(count);
  for (std::int64_t i = 0; i < count; ++i) {
    const std::int64_t first = i * (total / count) + std::min(i, total % count);
    const std::uint64_t length = total / count + (i < total % count ? 1 : 0);
    cells[i] = first + static_cast<std::int64_t>(random() % length);
  }
  return cells;
}

class Verifier {
public:
  Verifier(const ResultFile& file, const Execution& execution) : file_(file), context_(execution) {}

  Verification run(std::int64_t samples, std::uint64_t seed) {
    const int method = file_.provenance().method;
    if (method > current_method)
      refuse("{} was judged by method {}, which is newer than this bifscan's {}; update bifscan",
             file_.name(), method, current_method);
    const Request request = request_of(file_);
    if (request.model.text() != file_.provenance().model)
      mismatch("the model is not the one in the config");
    if (request.command == Command::orbit) {
      const Setup setup = setup_of(file_);
      check_orbit_request(setup);
      for (const Dataset& dataset : compute_orbits(setup, context_).datasets)
        compare_whole(dataset, 0);
      result_.cells_checked = setup.cell_count() * (request.steps + 1);
    } else if (request.command == Command::locate) {
      const Setup setup = setup_of(file_);
      for (const std::string& fault : faults_of(read_location(file_, setup), setup))
        mismatch(fault);
      result_.cells_checked =
          std::ssize(file_.read_doubles("node")) + std::ssize(file_.read_doubles("bifurcation"));
    } else {
      Context quiet({.stop = context_.execution().stop});
      Plan plan = make_plan(request, quiet, method);
      survey(plan, quiet);
      check_grid(plan, sampled_cells(plan.setup.cell_count(), samples, seed));
      result_.is_sample = samples < plan.setup.cell_count();
    }
    check_sums(reference::rules_of(method).stores_errors_and_checksums);
    return result_;
  }

private:
  void mismatch(const std::string& what) {
    constexpr std::int64_t most_listed = 20;
    if (++result_.mismatch_count <= most_listed) result_.mismatches.push_back(what);
  }

  void check_sums(bool are_expected) {
    result_.has_checksums = !file_.checksums().empty();
    std::vector<std::string> faults;
    if (are_expected && !result_.has_checksums) faults.emplace_back("its checksums are missing");
    for (const auto& [name, sum] : file_.checksums()) {
      context_.check_stop();
      if (!file_.has(name)) faults.push_back(fmt::format("the dataset '{}' is missing", name));
      else if (digest_of(file_, name) != sum)
        faults.push_back(
            fmt::format("the dataset '{}' has been altered: its checksum differs", name));
    }
    result_.mismatch_count += std::ssize(faults);
    result_.mismatches.insert(result_.mismatches.begin(), faults.begin(), faults.end());
  }

  void check_shape(const Dataset& expected) const {
    if (file_.header(expected.name).shape != expected.shape) {
      refuse("{} is damaged: '{}' does not have the shape that its config asks for", file_.name(),
             expected.name);
    }
  }

  void compare_whole(const Dataset& expected, double tolerance) {
    check_shape(expected);
    const std::vector<double> stored = file_.read_doubles(expected.name);
    for (std::size_t i = 0; i < stored.size(); ++i) {
      const double value =
          std::visit([&](const auto& typed) -> double { return typed[i]; }, expected.values);
      if (is_same_number(stored[i], value) || std::abs(stored[i] - value) <= tolerance) continue;
      mismatch(fmt::format("{}[{}] is {}, but should be {}", expected.name, i, stored[i], value));
    }
  }

  void check_grid(const Plan& plan, const std::vector<std::int64_t>& cells) {
    for (const Dataset& scale : plan.layout.scales) compare_whole(scale, 0);
    for (const Column& column : plan.layout.columns) check_shape(column.header);
    const std::unique_ptr<Solver> solver = make_reference_solver(plan.job, context_);

    // A block at a time: reading all of the file also lets zlib's checksums find damage.
    std::vector<std::int64_t> waiting;
    std::vector<std::vector<double>> stored; // for each waiting cell, all its values
    for (std::size_t block = 0; block < plan.grid.block_count(); ++block) {
      context_.check_stop();
      const std::vector<std::int64_t> members = plan.grid.cells(block);
      std::vector<std::vector<double>> values;
      values.reserve(plan.layout.columns.size());
      for (const Column& column : plan.layout.columns) {
        values.push_back(file_.read(column.header.name, column.widened(plan.grid.box(block))));
      }
      for (std::size_t place = 0; place < members.size(); ++place) {
        const bool is_odd = plan.job.has(Module::classify) && !is_plausible(plan, values, place);
        if (!is_odd && !std::ranges::binary_search(cells, members[place])) continue;
        if (is_odd && result_.mismatch_count > 0) continue;
        waiting.push_back(members[place]);
        stored.push_back(values_of_cell(plan, values, place, members.size()));
        if (waiting.size() == 256)
          recompute(plan, *solver, std::exchange(waiting, {}), std::exchange(stored, {}));
      }
    }
    recompute(plan, *solver, waiting, stored);
    if (plan.setup.request.command == Command::basins) check_basins(plan);
  }

  /// Whether a cell's status, period and exponent fit together. Those that do not are recomputed
  /// too, sampled or not.
  static bool is_plausible(const Plan& plan, const std::vector<std::vector<double>>& values,
                           std::size_t place) {
    const auto is = [&](Status status) { return values[0][place] == static_cast<double>(status); };
    bool fits = values[0][place] >= 1 && values[0][place] <= static_cast<double>(Status::repelling);
    for (std::size_t i = 1; i < values.size(); ++i) {
      const Column& column = plan.layout.columns[i];
      const double value = values[i][place];
      if (column.source == Array::period)
        fits = fits && (value > 0) == (is(Status::periodic) || is(Status::repelling));
      if (column.source != Array::exponents || column.inner != Column::Inner::none) continue;
      fits = fits && std::isnan(value) == (is(Status::escaped) || is(Status::undefined)) &&
             !(is(Status::chaotic) && value <= 0) &&
             !(is(Status::periodic) && value > kernel::method::neutral);
    }
    return fits;
  }

  static std::vector<double> values_of_cell(const Plan& plan,
                                            const std::vector<std::vector<double>>& values,
                                            std::size_t place, std::size_t cells) {
    std::vector<double> result;
    for (std::size_t i = 0; i < values.size(); ++i) {
      const Column& column = plan.layout.columns[i];
      const std::size_t width = column.values_per_cell();
      for (std::size_t k = 0; k < width; ++k) {
        result.push_back(values[i][column.inner == Column::Inner::first ? k * cells + place
                                                                        : place * width + k]);
      }
    }
    return result;
  }

  void recompute(const Plan& plan, Solver& solver, const std::vector<std::int64_t>& cells,
                 const std::vector<std::vector<double>>& stored) {
    std::vector<Batch> batches;
    batches.reserve(cells.size());
    for (const std::int64_t cell : cells) batches.push_back(plan.batch_of({cell}));
    in_parallel(cells.size(), context_,
                [&](std::size_t i) { solve_and_refine(plan.job, solver, batches[i]); });
    for (std::size_t i = 0; i < cells.size(); ++i)
      compare_cell(plan, cells[i], stored[i], batches[i]);
    result_.cells_checked += std::ssize(cells);
  }

  void compare_cell(const Plan& plan, std::int64_t cell, const std::vector<double>& stored,
                    const Batch& batch) {
    auto next = stored.begin();
    for (const Column& column : plan.layout.columns) {
      for (std::size_t k = 0; k < column.values_per_cell(); ++k) {
        const double value = *next++;
        const double expected = column.value(batch, 0, k);
        if (is_same_number(value, expected) ||
            is_close(column, value, expected, column.value(batch, 0, 0), k))
          continue;
        if (column.is_inexact() && hangs_on_rounding(plan, cell, column, k, value, expected))
          continue;
        std::vector<std::string> where;
        where.reserve(plan.setup.axes.size());
        const std::vector<double> inputs = plan.setup.inputs_at(cell);
        for (const VariedAxis& axis : plan.setup.axes)
          where.push_back(fmt::format("{} = {}", axis.name, inputs[axis.inputs[0]]));
        return mismatch(fmt::format("at {}: {} is {}, but the reference gives {}",
                                    where.empty() ? "the one cell" : join(where),
                                    column.header.name, value, expected));
      }
    }
  }

  bool is_close(const Column& column, double value, double expected, double largest,
                std::size_t rank) {
    if (!column.is_inexact()) return false;
    const bool is_radius = column.source == Array::linearisation;
    const double difference =
        std::abs(value - expected) / (is_radius ? std::max(1.0, expected) : 1);
    if (difference <= exponent_tolerance) {
      result_.largest_difference = std::max(result_.largest_difference, difference);
      return true;
    }
    // A direction that shrinks far faster than the first is lost in the rounding of the first.
    return rank > 0 && std::abs(std::exp(value - largest) - std::exp(expected - largest)) <= 1e-14;
  }

  /// Equal exponents and multiple multipliers magnify rounding errors, in any method. This
  /// measures by how much, and excuses a difference of that order only.
  bool hangs_on_rounding(const Plan& plan, std::int64_t cell, const Column& column,
                         std::size_t rank, double value, double expected) {
    Batch shaken = plan.batch_of({cell});
    solve_and_refine(plan.job, *make_reference_solver(plan.job, context_, true), shaken);
    const bool is_excused =
        std::abs(value - expected) <= 100 * std::abs(column.value(shaken, 0, rank) - expected);
    result_.ill_conditioned += is_excused ? 1 : 0;
    return is_excused;
  }

  void check_basins(const Plan& plan) {
    const BasinTable table =
        label_basins(plan, file_, context_, [&](const Box& box, const Labels& labels) {
          return [this, box, labels] {
            if (!std::ranges::equal(file_.read("basin", box), labels))
              mismatch("a label in 'basin' does not fit its cell's orbit");
          };
        });
    for (const Dataset& dataset : table.datasets) {
      if (result_.mismatch_count == 0)
        compare_whole(dataset, dataset.name == "attractor_lyapunov" ? exponent_tolerance : 0);
    }
  }

  const ResultFile& file_;
  Context context_;
  Verification result_;
};

} // namespace

Verification verify(const std::filesystem::path& file, std::int64_t samples, std::uint64_t seed,
                    const Execution& execution) {
  if (samples < 1) refuse("--samples: at least one cell must be checked");
  const ResultFile input = ResultFile::open(file);
  return Verifier(input, execution).run(samples, seed);
}

} // namespace bifscan
