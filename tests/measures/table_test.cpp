// Tests the choice of measures by name, which is how C++ callers reach a measure that has no member
// in Measures.
#include "tests/common/helpers.hpp"

namespace bifscan::test {
namespace {

TEST(MeasureByName, GivesTheDatasetsThatItsOptionGives) {
  Request request = request_of(Command::scan, "henon", "--iterations 200");
  request.measure.others = {"dimension", "sali"};
  const Result by_option = scan(
      "henon", "--iterations 200 --measure lyapunov,period,dimension,sali", Backend::reference);
  EXPECT_TRUE(same_datasets(compute(request, {Backend::reference}).datasets, by_option.datasets));
}

TEST(MeasureByName, CountsTowardsTheNeedForASpectrum) {
  EXPECT_TRUE(bifscan::Measures{.others = {"dimension"}}.needs_spectrum());
  EXPECT_FALSE(bifscan::Measures{.others = {"sali"}}.needs_spectrum());
}

TEST(MeasureByName, MustBeInTheTable) {
  Request request = request_of(Command::scan, "henon");
  request.measure.others = {"entropy"};
  EXPECT_THAT(refusal_of([&] { compute(request); }), HasSubstr("no measure 'entropy'"));
}

} // namespace
} // namespace bifscan::test
