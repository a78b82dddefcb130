#include "host/analysis/basins.hpp"

#include "host/analysis/catalogue.hpp"
#include "host/reference/newton.hpp"
#include "host/store/chunk_codec.hpp"
#include "host/store/digest.hpp"
#include "host/support/text.hpp"

#include <fmt/core.h>

namespace bifscan {
namespace {

std::vector<Dataset> attractor_table(const Plan& plan,
                                     const std::vector<reference::Verdict>& attractors,
                                     const std::map<int, std::int64_t>& counts) {
  std::vector<std::uint8_t> statuses;
  std::vector<std::int32_t> periods;
  std::vector<double> exponents;
  std::vector<double> shares;
  std::vector<std::vector<double>> coordinates(plan.setup.model.variables.size());
  for (const reference::Verdict& attractor : attractors) {
    statuses.push_back(static_cast<std::uint8_t>(attractor.status));
    periods.push_back(attractor.period);
    exponents.push_back(attractor.exponents[0]);
    shares.push_back(static_cast<double>(counts.at(static_cast<int>(periods.size()))) /
                     static_cast<double>(plan.setup.cell_count()));
    for (std::size_t i = 0; i < coordinates.size(); ++i)
      coordinates[i].push_back(attractor.state[i]);
  }
  const Dataset scale = counting_scale("attractor", "label of the attractor", attractors.size(), 1);
  std::vector<Dataset> table{
      scale, table_column(scale, "attractor_status", "status", statuses, status_flags()),
      table_column(scale, "attractor_period", "period", periods),
      table_column(scale, "attractor_lyapunov", "largest exponent", exponents),
      table_column(scale, "attractor_share", "share of the grid", shares)};
  const Names names(plan.setup);
  for (int i = 0; i < std::ssize(coordinates); ++i) {
    table.push_back(table_column(scale, names.of_variable(i, "attractor_{}"),
                                 plan.setup.model.variables[i].name, coordinates[i]));
  }
  return table;
}

} // namespace

BasinTable
label_basins(const Plan& plan, const ResultFile& file, const Context& context,
             const std::function<void(const Box&, const std::vector<std::int32_t>&)>& deliver) {
  const Names names(plan.setup);
  Evaluator map(plan.setup.system);
  std::vector<double> parameters = plan.setup.parameters();
  reference::aim_and_set_parameters(map, plan.setup.rules(), parameters);
  const std::vector<double> largest = plan.setup.largest_inputs();
  const reference::Units units(map, plan.setup.rules(),
                               {largest.end() - map.dimension(), largest.end()},
                               StateVector(map.dimension()));
  Catalogue catalogue(map, plan.setup.rules(), units, plan.job.limits, context);
  std::map<int, std::int64_t> counts;

  reference::Verdict cell{.state = StateVector(map.dimension()), .exponents = {0}};
  for (std::size_t block = 0; block < plan.grid.block_count(); ++block) {
    context.check_stop();
    const Box box = plan.grid.box(block);
    const std::vector<double> statuses = file.read("status", box);
    const std::vector<double> periods = file.read("period", box);
    const std::vector<double> exponents = file.read("lyapunov", box);
    std::vector<std::vector<double>> finals(map.dimension());
    for (int i = 0; i < map.dimension(); ++i)
      finals[i] = file.read(names.of_variable(i, "{}_final"), box);

    std::vector<std::int32_t> labels(statuses.size());
    for (std::size_t place = 0; place < labels.size(); ++place) {
      cell.status = static_cast<kernel::Status>(statuses[place]);
      cell.period = static_cast<int>(std::min<double>(periods[place], plan.job.limits.max_period));
      cell.exponents[0] = exponents[place];
      for (int i = 0; i < map.dimension(); ++i) cell.state[i] = finals[i][place];
      ++counts[labels[place] = catalogue.label(cell)];
    }
    deliver(box, labels);
  }
  return {attractor_table(plan, catalogue.attractors(), counts), counts[unresolved_label],
          catalogue.is_full()};
}

void add_basins(const Plan& plan, ResultFile& file, Report& report, const Context& context) {
  const Shape& chunk = plan.grid.block_shape();
  const Dataset& like = plan.layout.columns.front().header;
  file.add_empty({"basin",
                  "the attractor reached",
                  like.dimensions,
                  like.shape,
                  std::vector<std::int32_t>(),
                  {{unresolved_label, "unresolved"}, {escaped_label, "escaped"}}},
                 chunk);
  const BasinTable table = label_basins(
      plan, file, context, [&](const Box& box, const std::vector<std::int32_t>& labels) {
        std::vector<std::int32_t> padded(volume_of(chunk));
        auto label = labels.begin();
        for (const std::int64_t place : places_of({Shape(chunk.size()), box.extent}, chunk))
          padded[place] = *label++;
        label = labels.begin();
        std::uint64_t terms = 0;
        for (const std::int64_t cell : places_of(box, like.shape))
          terms += digest_term(*label++, cell);
        file.add_to_checksum("basin", terms);
        file.write_chunk("basin", box.offset,
                         encode_chunk(std::as_bytes(std::span(padded)), sizeof(std::int32_t)));
      });
  for (const Dataset& dataset : table.datasets) file.add(dataset);

  if (table.is_full) {
    report.advice.emplace_back("there are too many invariant sets to list, as in a conservative "
                               "map; the rest count as unresolved");
  } else if (table.unresolved * 100 > report.cells) {
    report.advice.push_back(fmt::format("{} starts are unresolved: undefined, or not yet on an "
                                        "attractor; try --refine 1, or a longer --transient",
                                        with_commas(table.unresolved)));
  }
}

} // namespace bifscan
