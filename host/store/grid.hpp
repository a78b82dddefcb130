// A grid of cells cut into blocks. A block is one HDF5 chunk, and the unit of work that is handed
// out, checkpointed and resumed.
#pragma once

#include "host/store/result_file.hpp"

#include <functional>

namespace bifscan {

/// Shapes are in HDF5's order: the last dimension varies fastest.
class Grid {
public:
  Grid() = default;
  Grid(Shape shape, Shape block) : shape_(std::move(shape)), block_(std::move(block)) {}
  /// With nearly square blocks of at most `block_cells`.
  static Grid with_blocks_of(const Shape& shape, std::size_t block_cells);

  const Shape& shape() const { return shape_; }
  const Shape& block_shape() const { return block_; }
  std::size_t block_count() const;
  /// Cut short at the far edges.
  Box box(std::size_t block) const;
  /// The places in the whole grid of a block's cells.
  std::vector<std::int64_t> cells(std::size_t block) const;

private:
  std::size_t blocks_along(std::size_t dimension) const {
    return (shape_[dimension] + block_[dimension] - 1) / block_[dimension];
  }

  Shape shape_;
  Shape block_;
};

/// For each entry of `box` in order, its place in an array of `shape`.
std::vector<std::int64_t> places_of(const Box& box, const Shape& shape);

/// Calls `visit(part, values)` for each piece of `box`.
void for_each_part(const ResultFile& file, const std::string& name, const Box& box,
                   const std::function<void(const Box&, const std::vector<double>&)>& visit);

} // namespace bifscan
