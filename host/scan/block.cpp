#include "host/scan/block.hpp"

#include "host/store/chunk_codec.hpp"
#include "host/store/digest.hpp"
#include "host/store/wire.hpp"

#include <cstring>
#include <limits>
#include <numeric>

namespace bifscan {
namespace {

/// Where a block's cells are: in the batch, in the grid, and in the chunk, which is padded to full
/// size at the edges of the grid.
struct Placement {
  std::size_t first;
  std::span<const std::int64_t> cells;
  std::vector<std::int64_t> places;
};

/// Most bins of a density are empty, and are passed over this many bytes at a time.
constexpr std::size_t zero_run_bytes = 64;

bool is_all_zero(const std::byte* bytes) {
  std::array<std::uint64_t, zero_run_bytes / sizeof(std::uint64_t)> words{};
  std::memcpy(words.data(), bytes, sizeof words);
  return std::reduce(words.begin(), words.end(), std::uint64_t{0}, std::bit_or()) == 0;
}

/// Packs the column's chunk, and its terms of the checksum.
template <class Value>
void pack_chunk(Packer& packer, const Plan& plan, const Column& column, const Batch& batch,
                const Placement& block) {
  const std::size_t chunk_cells = volume_of(plan.grid.block_shape());
  const std::size_t width = column.values_per_cell();
  const bool is_inner_first = column.inner == Column::Inner::first;
  const std::size_t cell_stride = is_inner_first ? 1 : width;
  const std::size_t inner_stride = is_inner_first ? chunk_cells : 1;
  const std::size_t stride_in_dataset = is_inner_first ? volume_of(plan.grid.shape()) : 1;
  thread_local std::vector<Value> chunk;
  chunk.assign(chunk_cells * width, Value{});
  Value* const destination = chunk.data();
  const std::byte* source = batch.of<std::byte>(column.source, block.first) + column.offset;
  const std::size_t source_stride =
      batch.of<std::byte>(column.source, 1) - batch.of<std::byte>(column.source, 0);
  constexpr std::size_t run = zero_run_bytes / sizeof(Value);
  std::uint64_t terms = 0;
  for (std::size_t k = 0; k < block.places.size(); ++k) {
    const std::size_t in_chunk = block.places[k] * cell_stride;
    const std::size_t in_dataset = block.cells[k] * cell_stride;
    for (std::size_t i = 0; i < width; ++i) {
      while (is_inner_first && i % run == 0 && i + run < width &&
             is_all_zero(source + i * sizeof(Value)))
        i += run;
      Value value;
      std::memcpy(&value, source + i * sizeof(Value), sizeof(Value));
      // Processors differ in the sign that they give a NaN.
      if constexpr (std::is_floating_point_v<Value>)
        value = value == value ? value : std::numeric_limits<Value>::quiet_NaN();
      if (is_inner_first && value == 0) continue;
      destination[in_chunk + i * inner_stride] = value;
      terms += digest_term(value, in_dataset + i * stride_in_dataset);
    }
    source += source_stride;
  }
  packer.text(encode_chunk(std::as_bytes(std::span(chunk)), sizeof(Value))).number(terms);
}

Tally tally_of(const Plan& plan, const Batch& batch, std::size_t first, std::size_t count) {
  Tally tally;
  const Column& codes = plan.layout.columns.front();
  const int bins = plan.job.limits.bins;
  for (std::size_t cell = first; cell < first + count; ++cell) {
    ++tally.cells.at(batch.of<std::uint8_t>(codes.source, cell)[codes.offset]);
    for (int i = 0; i < plan.job.system.dimension && bins > 0; ++i) {
      tally.outside += batch.of<std::uint32_t>(Array::density, cell)[i * (bins + 1) + bins];
    }
  }
  return tally;
}

} // namespace

Tally& Tally::operator+=(const Tally& other) {
  for (std::size_t i = 0; i < cells.size(); ++i) cells[i] += other.cells[i];
  steps += other.steps;
  outside += other.outside;
  return *this;
}

std::int64_t Tally::total_cells() const {
  return std::accumulate(cells.begin(), cells.end(), std::int64_t{0});
}

std::vector<std::string> compute_tile(const Plan& plan, Solver& solver, const Tile& tile) {
  std::vector<std::int64_t> cells;
  for (const std::size_t block : tile) {
    const std::vector<std::int64_t> more = plan.grid.cells(block);
    cells.insert(cells.end(), more.begin(), more.end());
  }
  Batch batch = plan.batch_of(cells);
  solve_and_refine(plan.job, solver, batch);

  std::vector<std::string> results;
  std::size_t first = 0;
  const Shape& chunk = plan.grid.block_shape();
  for (const std::size_t block : tile) {
    const Shape extent = plan.grid.box(block).extent;
    const Placement placement{first, std::span(cells).subspan(first, volume_of(extent)),
                              places_of({Shape(chunk.size()), extent}, chunk)};
    const Tally tally = tally_of(plan, batch, first, placement.cells.size());
    Packer packer;
    packer.number(block).number(first == 0 ? batch.steps : 0).number(tally.outside);
    for (const std::int64_t count : tally.cells) packer.number(count);
    for (const Column& column : plan.layout.columns) {
      const auto encode = [&]<class Value>(const std::vector<Value>& /*type*/) {
        pack_chunk<Value>(packer, plan, column, batch, placement);
      };
      std::visit(encode, column.header.values);
    }
    results.push_back(packer.take());
    first += placement.cells.size();
  }
  return results;
}

BlockView unpack_block(std::string_view packed) {
  Unpacker unpacker(packed);
  BlockView view{unpacker.number()};
  view.tally.steps = static_cast<std::int64_t>(unpacker.number());
  view.tally.outside = static_cast<std::int64_t>(unpacker.number());
  for (std::int64_t& count : view.tally.cells) count = static_cast<std::int64_t>(unpacker.number());
  while (!unpacker.is_done()) {
    view.chunks.push_back(unpacker.text());
    view.checksum_terms.push_back(unpacker.number());
  }
  return view;
}

std::size_t blocks_per_tile(const Plan& plan, const Solver& solver) {
  const std::size_t wanted = solver.preferred_cells() / volume_of(plan.grid.block_shape());
  const std::size_t fair_share = plan.grid.block_count() / solver.preferred_threads() + 1;
  return std::max<std::size_t>(std::min(wanted, fair_share), 1);
}

} // namespace bifscan
