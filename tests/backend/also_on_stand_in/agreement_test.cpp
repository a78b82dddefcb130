// Compares every backend with the widest CPU backend, on grids of awkward sizes.
//
// This file is compiled into two programs. In bifscan_tests, `cuda` is a real GPU, and is skipped
// if there is none. In bifscan_stand_in_tests, `cuda` is the stand-in driver, which runs the PTX on
// the CPU.
#include "host/compile/cpu_compiler.hpp"
#include "tests/common/helpers.hpp"
#include "tests/common/maps.hpp"

namespace bifscan::test {
namespace {

struct Case {
  const char* name;
  Command command;
  const char* model;
  const char* options;
};

// clang-format off
constexpr std::array agreement_cases{
    Case{"polynomial", Command::scan, "euler-lv", "--vary h=1:2.4:37 --vary beta=1.7:3:7 --transient 333 --iterations 2777"},
    Case{"one_cell", Command::scan, "euler-lv", "--vary h=2.1 --transient 0 --iterations 129"},
    Case{"three_axes", Command::scan, "euler-lv", "--vary h=1:2.4:43 --vary x=0:1:13 --vary y=0:0.5:3 --transient 7 --iterations 300"},
    Case{"exponentials", Command::scan, "conformable", "--vary b=2:8:33 --vary r=0.2:7:5 --iterations 1500 --measure lyapunov,period,spectrum,range,rotation"},
    Case{"angles", Command::scan, "circle", "--vary w=0:1:43 --vary k=0:3:3 --iterations 1111 --measure lyapunov,period,rotation"},
    Case{"three_dimensions", Command::scan, "henon3d", "--vary a=0:1.9:43 --vary b=0,0.1,-0.4 --iterations 999 --measure period,spectrum"},
    Case{"range_in_one_pass", Command::scan, "euler-lv", "--vary h=1.3:2.3:43 --transient 200 --iterations 4100 --measure lyapunov,range"},
    Case{"singular_spectrum", Command::scan, "henon", "--vary a=1.3:1.9:11 --vary b=0,1e-20,0.3 --init x=0 --transient 0 --iterations 999 --measure spectrum"},
    Case{"alignment", Command::scan, "standard", "--vary x=0.1:3.1:13 --vary k=0.5,1.5,4 --transient 3 --iterations 999 --measure sali"},
    Case{"derived", Command::scan, maps::uneven_henon, "--vary a=0:2.4:43 --iterations 999 --measure dimension,escape,sali"},
    Case{"diagram", Command::diagram, "harvesting", "--vary rho=0.75:1.35:257 --iterations 1300 --keep 131 --bins 67"},
    Case{"refined", Command::diagram, "euler-lv", "--vary h=1.42:1.43:37 --transient 30 --iterations 600 --refine 2 --bins 31"},
    Case{"uneven_units", Command::scan, maps::uneven_henon, "--vary a=0:1.9:43 --iterations 999 --measure lyapunov,period,spectrum"},
    Case{"infinite_slopes", Command::scan, maps::duopoly, "--vary b=1:8:43 --transient 3 --iterations 999"},
    Case{"angle_by_mod", Command::scan, maps::circle_by_mod, "--vary w=0:1:43 --iterations 999 --measure period,rotation"},
    Case{"seasons", Command::scan, maps::seasons, "--vary r=1:3.3:11 --vary T=3,2.5,7.1234567 --transient 101 --iterations 999 --measure lyapunov,period,range,rotation"},
    Case{"noise", Command::scan, maps::noisy_henon, "--vary a=0.1:1.5:11 --vary seed=0,1,123456789012 --transient 7 --iterations 700 --measure lyapunov,spectrum"},
    Case{"memory", Command::diagram, "fractional-logistic", "--vary mu=1:3.1:19 --set nu=0.7 --transient 130 --iterations 900 --keep 31 --bins 17"},
    Case{"mixed_orders", Command::scan, maps::mixed_orders, "--vary k=0.5:3.5:5 --vary p=0.5,1 --transient 30 --iterations 600 --measure lyapunov,period,rotation"},
    Case{"fractional_region", Command::stability, maps::mixed_orders, "--near x=0,y=0 --vary k=-0.5:2.5:13 --vary p=0.3,0.6,1"},
    Case{"start_formula", Command::scan, "param r = 2, K = 1; init x = K/r; x(n+1) = r*x(n)*(1 - x(n-1)/K)", "--vary r=1.1:2.3:13 --vary K=1,50,1e6 --transient 5 --iterations 300 --measure lyapunov,range"},
    Case{"long_delay", Command::scan, maps::long_delay, "--vary r=0.04:0.3:5 --transient 300 --iterations 1500"},
    Case{"stability", Command::stability, "overcrowding", "--point interior --vary h=0.1:4:131 --vary alpha=0.1:1:11"},
    Case{"newton", Command::stability, "henon3d", "--control feedback:x --near x=0.8,y=0.8,z=0.8 --vary a=-0.6:2:29 --vary k_y=-3:1:9"},
    Case{"basins", Command::basins, "henon", "--set a=1.08 --vary x=-2:2:23 --vary y=-1:1:11 --iterations 1000"}};
// clang-format on

class Agreement : public testing::TestWithParam<Case> {
protected:
  static std::vector<Dataset> on(const Execution& execution) {
    return compute(request_of(GetParam().command, GetParam().model, GetParam().options), execution)
        .datasets;
  }
};

TEST_P(Agreement, CudaGivesEveryBitOfTheCpu) {
  const Device gpu = list_devices().front();
#ifdef BIFSCAN_ON_STAND_IN
  ASSERT_TRUE(gpu.is_usable) << gpu.description;
#endif
  if (!gpu.is_usable) GTEST_SKIP() << gpu.description;
  EXPECT_TRUE(same_datasets(on({Backend::cuda}), on({Backend::cpu})));
}

#ifndef BIFSCAN_ON_STAND_IN

TEST_P(Agreement, EveryVectorWidthAndThreadCountGivesTheSameBits) {
  const std::vector<Dataset> widest = on({Backend::cpu, 1});
  for (const compile::InstructionSet& set : compile::supported_instruction_sets()) {
    const ScopedVariable width("BIFSCAN_SIMD", set.name);
    EXPECT_TRUE(same_datasets(on({Backend::cpu, 3}), widest)) << set.name;
  }
}

TEST_P(Agreement, TheReferenceGivesTheSameOrbitsAndCloseExponents) {
  EXPECT_TRUE(same_datasets(on({Backend::reference}), on({Backend::cpu}), 1e-9));
}

#endif

INSTANTIATE_TEST_SUITE_P(Backends, Agreement, testing::ValuesIn(agreement_cases),
                         [](const auto& row) { return row.param.name; });

} // namespace
} // namespace bifscan::test
