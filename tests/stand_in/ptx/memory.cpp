#include "tests/stand_in/ptx/memory.hpp"

#include <algorithm>
#include <atomic>
#include <cstring>

namespace bifscan::ptx {
namespace {

std::atomic<u32> threads_so_far = 1;

u64 size_of(const Instruction& instruction) { return width_of(instruction.type) / 8; }
u64 frame_bytes(const Function& function) { return (function.stack_bytes / 64 + 1) * 64; }
u64 offset_in(const u8* bytes, u64 address) { return address - reinterpret_cast<u64>(bytes); }

bool may_reach(const Instruction& instruction, Space space) {
  return instruction.space == space || instruction.space == Space::generic;
}

bool lies_in(std::span<const u8> bytes, u64 address, u64 size) {
  const u64 offset = offset_in(bytes.data(), address);
  return offset < bytes.size() && size <= bytes.size() - offset;
}

u64 address_for(const Instruction& instruction, const Value& base) {
  if (base.poison != 0) throw Fault("an uninitialised address");
  const u64 address = base.bits + instruction.offset - tag_of(instruction.space);
  if ((address & (instruction.alignment - 1)) != 0) throw Fault("a misaligned access");
  return address;
}

} // namespace

Memory::Memory(Allocations allocations, const Program& program, std::span<const u8> argument,
               u32 threads)
    : allocations_(std::move(allocations)), read_only_{{Space::param, argument}},
      first_thread_(threads_so_far.fetch_add(threads)) {
  for (const std::vector<u8>& bytes : program.constants) {
    read_only_.emplace_back(Space::constant, bytes);
    read_only_.emplace_back(Space::global, bytes);
  }
}

void Memory::push_frame(const Function& function, Value* slots) {
  if (stack_used_ + frame_bytes(function) > stack_limit) throw Fault("stack overflow");
  std::fill_n(&stack_->is_declared[stack_used_], frame_bytes(function), false);
  for (const auto& [slot, offset, size] : function.variables) {
    const u64 first = stack_used_ + offset;
    std::fill_n(&stack_->bytes[first], size, 0xff);
    std::fill_n(&stack_->poison[first], size, 0xff);
    std::fill_n(&stack_->is_declared[first], size, true);
    slots[slot] = {reinterpret_cast<u64>(&stack_->bytes[first]) + tag_of(Space::local)};
  }
  stack_used_ += frame_bytes(function);
}

void Memory::pop_frame(const Function& function) { stack_used_ -= frame_bytes(function); }

bool Memory::is_on_stack(const Instruction& instruction, u64 address) const {
  const u64 offset = offset_in(stack_->bytes.data(), address);
  return may_reach(instruction, Space::local) && offset < stack_used_ &&
         stack_->is_declared[offset] && stack_->is_declared[offset + size_of(instruction) - 1];
}

u8* Memory::on_card(const Instruction& instruction, u64 address) {
  const auto next = allocations_.upper_bound(address);
  Allocation* const allocation =
      next == allocations_.begin() ? nullptr : std::prev(next)->second.get();
  if (allocation == nullptr || !may_reach(instruction, Space::global) ||
      !lies_in(allocation->bytes, address, size_of(instruction)))
    throw Fault("an access out of bounds");
  const u64 offset = offset_in(allocation->bytes.data(), address);
  for (u64 i = 0; i < size_of(instruction); ++i)
    note_use(allocation->users[offset + i], instruction);
  return &allocation->bytes[offset];
}

void Memory::note_use(Allocation::Users& users, const Instruction& instruction) const {
  if (users.first_reader < first_thread_) users = {.writer = users.writer};
  const bool was_written = users.writer >= first_thread_;
  const bool others_read =
      users.has_more_readers || (users.first_reader != 0 && users.first_reader != thread_);
  const bool writes = instruction.kind == Instruction::Kind::store;
  if ((was_written && users.writer != thread_) || (writes && others_read))
    throw Fault("a race with another thread");
  if (writes ? users.is_cached : was_written && instruction.is_non_coherent)
    throw Fault("a non-coherent load of what the launch writes");
  if (writes) users.writer = thread_;
  else
    users = {users.writer, users.first_reader != 0 ? users.first_reader : thread_, others_read,
             users.is_cached || instruction.is_non_coherent};
}

Value Memory::load(const Instruction& instruction, const Value& base) {
  const u64 address = address_for(instruction, base);
  const u64 size = size_of(instruction);
  const u8* source = nullptr;
  Value value;
  if (is_on_stack(instruction, address)) {
    const u64 offset = offset_in(stack_->bytes.data(), address);
    source = &stack_->bytes[offset];
    std::memcpy(&value.poison, &stack_->poison[offset], size);
  }
  for (const auto& [space, bytes] : read_only_) {
    if (source != nullptr) break;
    if (may_reach(instruction, space) && lies_in(bytes, address, size))
      source = &bytes[offset_in(bytes.data(), address)];
  }
  std::memcpy(&value.bits, source != nullptr ? source : on_card(instruction, address), size);
  return {fit(instruction.type, value.bits), fit(instruction.type, value.poison)};
}

void Memory::store(const Instruction& instruction, const Value& base, const Value& value) {
  const u64 address = address_for(instruction, base);
  const u64 size = size_of(instruction);
  if (is_on_stack(instruction, address)) {
    const u64 offset = offset_in(stack_->bytes.data(), address);
    std::memcpy(&stack_->bytes[offset], &value.bits, size);
    std::memcpy(&stack_->poison[offset], &value.poison, size);
    return;
  }
  if (fit(instruction.type, value.poison) != 0)
    throw Fault("an uninitialised value stored to global memory");
  std::memcpy(on_card(instruction, address), &value.bits, size);
}

} // namespace bifscan::ptx
