// HDF5's shuffle and deflate filters, done outside the library so that every thread can do them.
#pragma once

#include <cstddef>
#include <span>
#include <string>

namespace bifscan {

std::string encode_chunk(std::span<const std::byte> values, std::size_t value_size);

} // namespace bifscan
