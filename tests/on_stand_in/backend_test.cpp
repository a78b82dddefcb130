// The CUDA backend's tiling, slicing and errors.
#include "tests/on_stand_in/fixture.hpp"

#include <cuda.h>

namespace bifscan::test {
namespace {

TEST(CudaBackend, TilesFollowTheFreeMemory) {
  const Result expected = compute(small_plane(), {Backend::cpu});
  stand_in().multiprocessors = 16;
  unsigned before = 0;
  for (const std::size_t memory : {300'000, 800'000, 1 << 30}) {
    stand_in().memory = memory;
    const Result result = compute(small_plane(), {Backend::cuda});
    EXPECT_TRUE(same_datasets(result.datasets, expected.datasets));
    EXPECT_EQ(result.report.steps, expected.report.steps);
    const auto [blocks, threads] = stand_in().largest_launch;
    EXPECT_GT(blocks * threads, std::exchange(before, blocks * threads)) << memory;
  }
  EXPECT_EQ(stand_in().open_handles, 0);
}

TEST(CudaBackend, ADiagramsColumnsAreSpreadOverTheMultiprocessors) {
  stand_in().multiprocessors = 128;
  stand_in().memory = 1 << 30;
  compute(request_of(Command::diagram, "logistic",
                     "--vary r=3:4:4000 --transient 0 --iterations 8 --keep 1 --bins 2"),
          {Backend::cuda});
  EXPECT_EQ(stand_in().largest_launch, std::pair(125U, 32U));
}

TEST(CudaBackend, ThreadsThatWaitForACardSleep) {
  scan("logistic", "--vary r=3.2", Backend::cuda);
  EXPECT_EQ(stand_in().state[0].flags, CU_CTX_SCHED_BLOCKING_SYNC);
}

TEST(CudaBackend, RetiredCellsTakeNoMoreLaunches) {
  scan("euler-lv", "--vary h=0.9:1:100 --iterations 1e9", Backend::cuda);
  EXPECT_LT(stand_in().state[0].launches, 16);
}

TEST(CudaBackend, ALongOrbitIsCutIntoSlices) {
  const std::string options = "--vary h=2.1 --transient 0 --iterations 2e6";
  EXPECT_TRUE(same_datasets(scan("euler-lv", options, Backend::cuda).datasets,
                            scan("euler-lv", options).datasets));
  auto& launches = stand_in().launches_by_kernel;
  EXPECT_GT(launches["bifscan_measure"].size(), launches["bifscan_screen"].size());
}

TEST(CudaBackend, TwoGpusShareTheTilesAndDevicePicksAmongThem) {
  stand_in().cards = {89, 75};
  const Result expected = compute(small_plane(), {Backend::cpu});
  EXPECT_TRUE(same_datasets(compute(small_plane(), {.devices = {1}}).datasets, expected.datasets));
  EXPECT_EQ(stand_in().state[0].launches, 0);
  const Result result = compute(small_plane(), {Backend::cuda});
  EXPECT_TRUE(same_datasets(result.datasets, expected.datasets));
  EXPECT_EQ(result.report.contributions.size(), 2U);
  EXPECT_THAT(refusal_of([] {
                compute(small_plane(), {Backend::cuda, 0, {2}});
              }),
              HasSubstr("numbered 0 to 1"));
}

TEST(CudaBackend, TheFailureOfTheOnlyDeviceIsExplained) {
  stand_in().failing_launch = 5;
  EXPECT_THAT([] { compute(small_plane(), {Backend::cuda}); }, fails_with("watchdog"));
  EXPECT_EQ(stand_in().open_handles, 0);
}

TEST(CudaBackend, TheStacksCountAgainstTheFreeMemory) {
  stand_in().stack = 32'000; // for 32 threads
  EXPECT_THAT([] { compute(small_plane(), {Backend::cuda}); },
              fails_with("too little for a single cell"));
}

} // namespace
} // namespace bifscan::test
