// The cores and the cards on one run.
#include "bifscan/file.hpp"
#include "host/scan/gpu_scout.hpp"
#include "tests/on_stand_in/fixture.hpp"

#include <thread>

namespace bifscan::test {
namespace {

class Together : public InFolder {
protected:
  /// Holds the cores back until `card` has begun, so that it gets a share on any machine.
  Execution waiting_for(int card) {
    return {.threads = 1,
            .on_progress =
                [card](std::int64_t /*done*/, std::int64_t /*total*/) {
                  for (bool is_first = stand_in().state.at(card).launches == 0;
                       is_first || GpuScout::is_any_left(); is_first = false)
                    std::this_thread::sleep_for(std::chrono::milliseconds(50));
                },
            .on_warning = [this](const std::string& text) { warnings_.push_back(text); }};
  }

  Request request_ =
      request_of(Command::scan, "henon",
                 "--vary a=0:1.4:200 --vary b=0:0.3:200 --transient 10 --iterations 30");
  std::vector<std::string> warnings_;
};

TEST_F(Together, TheSummaryAndTheFileSayWhoDidWhat) {
  stand_in().cards = {89, 89};
  const Report report = compute_to_file(request_, {at("both.h5")}, waiting_for(1));
  compute_to_file(request_, {at("cpu.h5")}, {Backend::cpu});
  EXPECT_TRUE(same_datasets(datasets_in(at("both.h5")), datasets_in(at("cpu.h5"))));
  EXPECT_THAT(warnings_, testing::IsEmpty());

  const std::vector<Contribution> stored = read_info(at("both.h5")).provenance.contributions;
  ASSERT_EQ(stored.size(), 3U);
  EXPECT_EQ(stored[0].backend, "cpu");
  EXPECT_EQ(stored[2].device, "Stand-in 1, on the CPU");
  EXPECT_EQ(stored[0].cells + stored[1].cells + stored[2].cells, 200 * 200);
  EXPECT_EQ(stored[1].cells, report.contributions.at(1).cells);
}

TEST_F(Together, TheOthersTakeOverFromACardThatFails) {
  stand_in().failing_launch = 4;
  EXPECT_TRUE(same_datasets(compute(request_, waiting_for(0)).datasets,
                            compute(request_, {Backend::cpu}).datasets));
  EXPECT_THAT(warnings_,
              testing::ElementsAre(testing::ContainsRegex("Stand-in 0.* has failed.*watchdog")));
  EXPECT_EQ(stand_in().open_handles, 0);
}

TEST_F(Together, ACardThatCannotBeUsedLeavesTheOthersAtWork) {
  stand_in().cards = {70, 89};
  EXPECT_EQ(compute(request_, waiting_for(1)).report.contributions.size(), 2U);
  EXPECT_THAT(warnings_, testing::ElementsAre(testing::ContainsRegex("not using GPU 0.*CUDA 12")));
}

TEST_F(Together, BackendCpuTouchesNoCard) {
  stand_in().init = -1;
  EXPECT_EQ(compute(request_, {Backend::cpu}).report.backend, "cpu");
  EXPECT_FALSE(GpuScout::is_any_left());
}

} // namespace
} // namespace bifscan::test
