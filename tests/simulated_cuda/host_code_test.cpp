// The CUDA backend's tiling, slicing and errors. CTest runs each test in a process of its own.
#include "tests/simulated_cuda/simulation.hpp"
#include "tests/support/helpers.hpp"

#ifdef __SANITIZE_ADDRESS__
#include <sanitizer/lsan_interface.h>
#endif

namespace bifscan::test {
namespace {

Request plane() {
  return request_of(Command::scan, "euler-lv",
                    "--vary h=1:2.4:101 --vary beta=1.7:3:31 --iterations 600");
}

auto fails_with(const std::string& words) {
  return testing::ThrowsMessage<Error>(HasSubstr(words));
}

TEST(HostCode, TilesFollowTheFreeMemory) {
  const Result expected = compute(plane(), {Backend::cpu});
  for (const auto& [memory, threads] :
       {std::pair(2000, 128U), std::pair(250'000, 256U), std::pair(1 << 30, 1280U)}) {
    simulation().free_memory = memory;
    simulation().most_threads = 0;
    const Result result = compute(plane(), {Backend::cuda, 1});
    EXPECT_TRUE(same_datasets(result.datasets, expected.datasets));
    EXPECT_EQ(result.report.steps, expected.report.steps);
    EXPECT_EQ(simulation().most_threads, threads) << memory;
  }
  EXPECT_EQ(simulation().open_handles, 0);
}

TEST(HostCode, RetiredCellsTakeNoMoreLaunches) {
  compute(request_of(Command::scan, "euler-lv", "--vary h=0.9:1:100 --iterations 1e9"),
          {Backend::cuda});
  EXPECT_LT(simulation().launches, 12);
}

TEST(HostCode, ALongOrbitIsCutIntoSlices) {
  const Request request =
      request_of(Command::scan, "euler-lv", "--vary h=2.1 --transient 0 --iterations 4e7");
  EXPECT_TRUE(same_datasets(compute(request, {Backend::cuda}).datasets,
                            compute(request, {Backend::cpu}).datasets));
  EXPECT_GT(simulation().launches, 1 + 2 * 19); // the start, and two launches for each inspection
}

TEST(HostCode, TwoGpusShareTheTiles) {
  const Result result = compute(plane(), {Backend::cuda, 0, {0, 1}});
  EXPECT_TRUE(same_datasets(result.datasets, compute(plane(), {Backend::cpu}).datasets));
  EXPECT_GT(simulation().launches_by_gpu[0], 0);
  EXPECT_GT(simulation().launches_by_gpu[1], 0);
  EXPECT_THAT(refusal_of([] {
                compute(plane(), {Backend::cuda, 0, {2}});
              }),
              HasSubstr("numbered 0 to 1"));
}

TEST(HostCode, AFailedKernelIsExplained) {
#ifdef __SANITIZE_ADDRESS__
  const __lsan::ScopedDisabler expecting_leaks; // a failed GPU cannot free its buffers
#endif
  simulation().failing_launch = 5;
  EXPECT_THAT([] { compute(plane(), {Backend::cuda}); }, fails_with("watchdog"));
  EXPECT_EQ(simulation().open_handles, 0);
}

TEST(HostCode, EachMissingPieceIsNamed) {
  const auto on_cuda = [] { compute(plane(), {Backend::cuda}); };
  simulation().free_memory = 100;
  EXPECT_THAT(on_cuda, fails_with("too little for a single cell"));
  std::string warning;
  EXPECT_EQ(compute(plane(), {.on_warning = [&](const std::string& text) { warning = text; }})
                .report.backend,
            "cpu");
  EXPECT_THAT(warning, HasSubstr("not using the GPU"));
  simulation().gpus = 0;
  EXPECT_THAT(on_cuda, fails_with("sees no GPU"));
  simulation().driver_version = 11040;
  EXPECT_THAT(on_cuda, fails_with("supports CUDA 11.4"));
  simulation().driver_version = 0;
  EXPECT_THAT(on_cuda, fails_with("no NVIDIA driver"));
}

} // namespace
} // namespace bifscan::test
