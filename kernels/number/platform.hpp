// The only differences between compiling the kernels for a GPU and for a CPU.
#pragma once

#ifdef __CUDACC__
#define BIFSCAN_FN __device__ inline
#define BIFSCAN_INLINE __device__ __forceinline__
#define BIFSCAN_COLD __device__ __noinline__ inline
#define BIFSCAN_HOT_LOOP __device__ __forceinline__
#define BIFSCAN_UNROLL _Pragma("unroll")
#else
#define BIFSCAN_FN inline
#define BIFSCAN_INLINE __attribute__((always_inline)) inline
#define BIFSCAN_COLD __attribute__((cold, noinline)) inline
// A function of its own with everything inlined, so that the loop has all the registers.
#define BIFSCAN_HOT_LOOP __attribute__((flatten, noinline)) inline
#define BIFSCAN_UNROLL _Pragma("GCC unroll 16")
#endif

namespace bifscan::kernel {

// NVRTC has no <cstdint>.
using u8 = unsigned char;
using u32 = unsigned int;
using i64 = long long;
using u64 = unsigned long long;

} // namespace bifscan::kernel
