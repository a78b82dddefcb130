#include "host/commands/equilibria/equilibria.hpp"

#include "host/commands/listing.hpp"
#include "host/cycles/equilibria.hpp"
#include "host/support/text.hpp"

namespace bifscan::commands::equilibria {
namespace {

std::string json_of(const Equilibria& equilibria) {
  std::vector<OrderedJson> items;
  items.reserve(equilibria.found.size());
  for (const Equilibrium& point : equilibria.found) {
    items.push_back({{"state", point.state},
                     {"period", point.period},
                     {"multipliers", json_of_multipliers(point.multipliers)},
                     {"type", name_of(point.type)},
                     {"isolated", point.is_isolated},
                     {"points", point.points}});
  }
  return json_list(items) + "\n";
}

std::string table_of(const Equilibria& equilibria, const Model& model) {
  if (equilibria.found.empty()) return "";
  std::vector<TableRow> rows(1);
  append_variable_names(rows[0], model);
  rows[0].insert(rows[0].end(), {"type", "multipliers"});
  for (const Equilibrium& point : equilibria.found) {
    TableRow& row = rows.emplace_back();
    append_state(row, point.state, 12);
    row.insert(row.end(), {name_of(point.type), multipliers_text(point.multipliers)});
  }
  return table_text(rows);
}

class EquilibriumSearch : public Search<Equilibria> {
public:
  using Search::Search;

  Listing listing(const store::ResultFile* /*stored*/, bool as_json, Context& context) override {
    const Request& request = setup().request;
    const Equilibria& equilibria = found(context);
    const std::size_t count = equilibria.found.size();
    const std::string things =
        request.period == 1
            ? counted(count, "fixed point")
            : fmt::format("{} of period {}", counted(count, "cycle"), request.period);
    return {as_json ? json_of(equilibria) : table_of(equilibria, request.model),
            remarks_on_search(fmt::format("found {}; searched from {} starts", things,
                                          with_commas(equilibria.starts)),
                              equilibria.region, equilibria.notes)};
  }

private:
  Equilibria search(Context& context) const override {
    return cycles::search_equilibria(setup(), context);
  }
};

} // namespace

const CommandRow& row() {
  using enum request::OptionGroup;
  static const CommandRow row{
      .command = Command::equilibria,
      .summary = "Fixed points or cycles, with their multipliers and type",
      .example = "logistic --set r=3.83 --period 3",
      .spec = {.name = "equilibria",
               .options = {{values, control, execution}, {"range", "period", "json"}},
               .fixed_point = request::FixedPointUse::optional},
      .plan = plan_as<EquilibriumSearch>,
      .printing = always_prints<Printing::from_search>,
  };
  return row;
}

} // namespace bifscan::commands::equilibria
