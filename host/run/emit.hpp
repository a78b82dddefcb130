// The generated kernels, for people to read.
#pragma once

#include "host/compile/codegen.hpp"
#include "host/request/setup.hpp"

namespace bifscan {

enum class Target : std::uint8_t { cpu, cuda, ptx };

/// `architecture`, such as "sm_89", matters for PTX only.
std::string emit_kernel(const Request& request, Module module, Target target,
                        const std::string& architecture);

} // namespace bifscan
