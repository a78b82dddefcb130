// What each PTX instruction computes, by NVIDIA's "Parallel Thread Execution ISA".
#pragma once

#include <cstdint>
#include <stdexcept>
#include <string>

namespace bifscan::ptx {

using u8 = std::uint8_t;
using u32 = std::uint32_t;
using u64 = std::uint64_t;

/// PTX that has no meaning here, or a thread that does what it must not.
struct Fault : std::runtime_error {
  using std::runtime_error::runtime_error;
};

/// A register, and which of its bits nothing has defined. Poison may be copied and computed with,
/// as compilers do; it is a fault only in a branch, an address, a divisor or a global store.
struct Value {
  u64 bits = 0;
  u64 poison = 0;
};

/// A width in bits, negative if signed; 1 is a predicate.
using Type = int;

constexpr int width_of(Type type) { return type < 0 ? -type : type; }

/// Cuts to the type, and extends by its sign.
constexpr u64 fit(Type type, u64 bits) {
  const int spare = 64 - width_of(type);
  return type < 0 ? static_cast<std::int64_t>(bits << spare) >> spare : bits << spare >> spare;
}

/// A comparison is the set of outcomes for which it holds.
enum Outcome : u8 { less = 1, equal = 2, greater = 4, unordered = 8 };
enum Rounding : u8 { to_nearest, to_zero, down, up };

struct Operands {
  Type type;
  /// A set of outcomes, a rounding, or the type that an integer is converted from.
  int mode;
  const Value& a;
  const Value& b;
  const Value& c;
  const Value& d;
};

using Operation = Value (*)(const Operands&);

/// `name` is an opcode without its type. Null for arithmetic with no rounding mode, which the
/// assembler would be free to fuse, and for all else that bifscan's kernels should not hold.
Operation integer_operation(const std::string& name);
Operation double_operation(const std::string& name);

} // namespace bifscan::ptx
