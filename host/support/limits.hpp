// The largest sizes that bifscan accepts. docs/limits.md lists them for users.
#pragma once

#include <cstddef>
#include <cstdint>

namespace bifscan {
inline namespace support {
namespace limits {

constexpr std::size_t text_bytes = 1 << 20;
constexpr int nesting = 200;
/// The depth to which definitions may use definitions that stand further down the file. Nested
/// brackets count towards the depth.
constexpr int reference_depth = 1000;
constexpr int dimension = 64;
constexpr int parameters = 256;
constexpr int points = 1000;
/// The operations in one step of the map together with its Jacobian.
constexpr std::size_t operations = 20'000;
/// The nodes of the whole expression graph, third derivatives included.
constexpr std::size_t graph_nodes = 1'000'000;

constexpr std::int64_t axis_values = 1 << 24;
constexpr std::int64_t cells = 1LL << 36;
constexpr std::int64_t output_bytes = 1LL << 42; // before compression
constexpr std::int64_t memory_bytes = 1LL << 34; // the size of a result that is returned in memory
constexpr std::int64_t steps = 1LL << 40;
constexpr std::int64_t diagram_iterations = (1LL << 32) - 1;
constexpr std::int64_t seed = 1LL << 53;
constexpr int refine = 9;
constexpr int max_period = 10'000;
constexpr int keep = 100'000;
constexpr int bins = 65'536;
constexpr std::int64_t orbit_values = 1 << 25;
constexpr int cycle_period = 64; // for equilibria and locate
constexpr int cascade = 10;
constexpr int least_figure_side = 100;
constexpr int figure_side = 8192;
constexpr int threads = 1024;

// The limits on one request from the page of `explore`.
constexpr std::size_t page_head_bytes = 1 << 15; // the request line and the headers
constexpr std::size_t page_head_lines = 100;
constexpr std::size_t page_request_bytes = 1 << 21; // the body
constexpr int page_request_seconds = 5;             // for the whole request to arrive
constexpr std::int64_t page_axis_values = 8192;
constexpr std::int64_t page_cells = 1 << 24;
constexpr std::int64_t page_steps = 20'000'000;
constexpr std::int64_t page_values = 1 << 26;

// The limits on all requests of the page together.
constexpr std::size_t page_connections = 128;
constexpr std::size_t page_tasks = 16;
constexpr std::size_t page_cache_bytes = 1 << 27;

} // namespace limits
} // namespace support
} // namespace bifscan
