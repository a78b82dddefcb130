// Tests starts that are formulas of the parameters.
#include "tests/common/helpers.hpp"

namespace bifscan::test {
namespace {

// Each state stays where it starts, so a result shows the starts.
constexpr const char* still_map = "param K = 4, a = 1; init x = K/2, y = a + 1/K; x' = x; y' = y";

TEST(StartFormulas, AreEvaluatedForEachCellOnEveryBackend) {
  for (const Backend backend : {Backend::cpu, Backend::reference}) {
    const Result result =
        scan(still_map, "--vary K=2,8 --vary a=0,10 --iterations 10 --measure range", backend);
    EXPECT_THAT(doubles(result["x_max"]), testing::ElementsAre(1, 4, 1, 4));
    EXPECT_THAT(doubles(result["y_max"]), testing::ElementsAre(0.5, 0.125, 10.5, 10.125));
  }
  EXPECT_THAT(doubles(run(Command::orbit, still_map, "--vary K=2,8 --steps 1")["x"]),
              testing::ElementsAre(1, 1, 4, 4));
}

TEST(StartFormulas, FollowSetAndGiveWayToInitAndToAnAxis) {
  EXPECT_EQ(doubles(run(Command::orbit, still_map, "--set K=10 --steps 1")["x"])[0], 5);
  EXPECT_THAT(
      doubles(scan(still_map, "--vary K=2,8 --init x=7 --iterations 10 --measure range")["x_max"]),
      testing::ElementsAre(7, 7));
  EXPECT_THAT(
      doubles(scan(still_map, "--vary K=2,8 --vary x=3 --iterations 10 --measure range")["x_max"]),
      testing::ElementsAre(3, 3));
}

TEST(StartFormulas, ALagFollowsItsVariable) {
  const char* const swap = "param K = 4; init x = K/2; x(n+1) = x(n-1)";
  EXPECT_THAT(doubles(run(Command::orbit, swap, "--vary K=2,8 --steps 1")["x"]),
              testing::ElementsAre(1, 1, 4, 4));
  EXPECT_THAT(doubles(run(Command::orbit, swap, "--vary K=2,8 --init x=9 --steps 1")["x"]),
              testing::Each(9));
}

TEST(StartFormulas, AFollowedDiagramBeginsWithTheStartOfItsFirstColumn) {
  EXPECT_EQ(doubles(run(Command::diagram, still_map,
                        "--vary K=2:8:3 --follow down --iterations 10")["x_start"])[2],
            4);
}

TEST(StartFormulas, ALargeStartDoesNotCountAsEscaped) {
  EXPECT_EQ(status_of(scan("param a = 1; init x = 10^a; x' = x", "--vary a=1,20"), 1),
            Status::periodic);
}

TEST(StartFormulas, AStartThatIsNotFiniteIsRefusedOrEscapes) {
  EXPECT_THAT(refusal_of([] { scan(still_map, "--set K=0"); }),
              HasSubstr("the start of 'y' is not finite"));
  const Result result = scan(still_map, "--vary K=0,1");
  EXPECT_EQ(status_of(result, 0), Status::escaped);
  EXPECT_EQ(status_of(result, 1), Status::periodic);
}

} // namespace
} // namespace bifscan::test
