// The cells that one thread works on: one on the GPU, one for each lane on the CPU.
#pragma once

#include "kernels/launch.hpp"
#include "kernels/number/scalar.hpp"

namespace bifscan::kernel {

template <class Real> struct Group {
  static constexpr int lanes = lane_count<Real>;

  const Launch& launch;
  u32 first; // a place in launch.cells

  BIFSCAN_INLINE int size() const {
    const u32 left = launch.count - first;
    return left < lanes ? static_cast<int>(left) : lanes;
  }

  BIFSCAN_INLINE u32 cell(int lane) const { return launch.cells[first + lane]; }

  /// Spare lanes repeat the first cell, so they hold nothing that would slow the others down.
  template <class Narrow, class Wide> BIFSCAN_INLINE void gather(Array array, Wide& wide) const {
    for (int lane = 0; lane < lanes; ++lane) {
      put_lane(wide, lane, *launch.of<Narrow>(array, cell(lane < size() ? lane : 0)));
    }
  }

  template <class Narrow, class Wide>
  BIFSCAN_INLINE void scatter(Array array, const Wide& wide) const {
    for (int lane = 0; lane < size(); ++lane) {
      get_lane(wide, lane, *launch.of<Narrow>(array, cell(lane)));
    }
  }
};

BIFSCAN_INLINE u8& busy(const Launch& launch, u32 cell) {
  return *launch.of<u8>(Array::busy, cell);
}

/// The steps from `step` to the end of its stretch. Launches begin where stretches begin.
BIFSCAN_INLINE int stretch_length(const Launch& launch, i64 step) {
  const i64 left = launch.to - step;
  return left < method::stretch ? static_cast<int>(left) : method::stretch;
}

} // namespace bifscan::kernel
