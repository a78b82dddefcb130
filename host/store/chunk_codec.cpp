#include "host/store/chunk_codec.hpp"

#include <libdeflate.h>

#include <memory>
#include <new>
#include <vector>

namespace bifscan {
namespace {

/// All first bytes, then all second bytes, and so on. A fixed size lets the compiler vectorise it.
template <std::size_t size>
void shuffle(const std::byte* __restrict values, std::byte* __restrict planes, std::size_t count) {
  for (std::size_t plane = 0; plane < size; ++plane) {
    for (std::size_t i = 0; i < count; ++i) planes[plane * count + i] = values[i * size + plane];
  }
}

} // namespace

std::string encode_chunk(std::span<const std::byte> values, std::size_t value_size) {
  // The fastest level: the mantissas of computed numbers do not compress at any level.
  thread_local const std::unique_ptr<libdeflate_compressor, decltype(&libdeflate_free_compressor)>
      compressor(libdeflate_alloc_compressor(1), &libdeflate_free_compressor);
  thread_local std::vector<std::byte> planes;
  thread_local std::vector<char> encoded;
  if (!compressor) throw std::bad_alloc();

  if (value_size > 1) {
    planes.resize(values.size());
    (value_size == 4 ? shuffle<4> : shuffle<8>)(values.data(), planes.data(),
                                                values.size() / value_size);
    values = planes;
  }
  encoded.resize(libdeflate_zlib_compress_bound(compressor.get(), values.size()));
  return {encoded.data(), libdeflate_zlib_compress(compressor.get(), values.data(), values.size(),
                                                   encoded.data(), encoded.size())};
}

} // namespace bifscan
