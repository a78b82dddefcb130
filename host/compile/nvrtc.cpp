#include "host/compile/nvrtc.hpp"

#include "host/compile/kernel_cache.hpp"
#include "host/support/fail.hpp"
#include "host/support/files.hpp"
#include "host/support/text.hpp"

#include <dlfcn.h>

#include <algorithm>
#include <memory>

namespace bifscan {
namespace {

void* open_nvrtc() {
  const std::string home = environment("CUDA_HOME");
  for (const std::string& folder : {std::string(BIFSCAN_CUDA_LIBRARY_DIR), std::string(),
                                    home.empty() ? "/usr/local/cuda/lib64" : home + "/lib64"}) {
    for (const char* name : {"libnvrtc.so.13", "libnvrtc.so.12"}) {
      const std::filesystem::path path = std::filesystem::path(folder) / name;
      if (void* library = dlopen(path.c_str(), RTLD_NOW | RTLD_LOCAL)) return library;
    }
  }
  return nullptr;
}

/// The prototypes are spelled out by the arguments, so that this builds without the toolkit.
template <class Result = int, class... Arguments>
Result nvrtc(const char* name, Arguments... arguments) {
  static void* const library = open_nvrtc();
  if (library == nullptr) {
    fail("NVRTC (libnvrtc.so) was not found; install the CUDA Toolkit, or set CUDA_HOME");
  }
  void* address = dlsym(library, name);
  if (address == nullptr) fail("NVRTC lacks {}; install CUDA 12.8 or later", name);
  return reinterpret_cast<Result (*)(Arguments...)>(address)(arguments...);
}

template <class... Arguments> void checked_nvrtc(const char* name, Arguments... arguments) {
  if (const int code = nvrtc(name, arguments...); code != 0) {
    fail("{} failed: {}", name, nvrtc<const char*>("nvrtcGetErrorString", code));
  }
}

std::string product_of(void* program, const std::string& getter) {
  std::size_t size = 0;
  checked_nvrtc((getter + "Size").c_str(), program, &size);
  std::string bytes(size, '\0');
  if (size > 0) checked_nvrtc(getter.c_str(), program, bytes.data());
  return bytes;
}

std::string without_terminator(const std::string& text) { return text.substr(0, text.find('\0')); }

std::vector<std::string> nvrtc_options(const std::string& target) {
  return {"--gpu-architecture=" + target, "--std=c++20", "--fmad=false", "--ptxas-options=-v",
          "--disable-warnings"};
}

/// Machine code if NVRTC knows the GPU, since an older driver refuses newer PTX; else PTX.
std::string target_for(int capability) {
  int count = 0;
  checked_nvrtc("nvrtcGetNumSupportedArchs", &count);
  std::vector<int> known(count);
  checked_nvrtc("nvrtcGetSupportedArchs", known.data());
  const auto newer = std::ranges::upper_bound(known, capability);
  if (newer == known.begin()) {
    fail("this GPU has compute capability {}.{}, and NVRTC {} needs {}.{}; build with an older "
         "CUDA Toolkit",
         capability / 10, capability % 10, nvrtc_version(), known[0] / 10, known[0] % 10);
  }
  const int nearest = *(newer - 1);
  return fmt::format("{}_{}", nearest == capability ? "sm" : "compute", nearest);
}

} // namespace

std::string nvrtc_version() {
  int major = 0;
  int minor = 0;
  checked_nvrtc("nvrtcVersion", &major, &minor);
  return fmt::format("{}.{}", major, minor);
}

GpuCode run_nvrtc(const std::string& source, const std::string& target) {
  void* program = nullptr;
  const char* const* no_headers = nullptr;
  checked_nvrtc("nvrtcCreateProgram", &program, source.c_str(), "kernel.cu", 0, no_headers,
                no_headers);
  const std::unique_ptr<void*, void (*)(void**)> owner(
      &program, [](void** owned) { nvrtc("nvrtcDestroyProgram", owned); });

  const std::vector<std::string> options = nvrtc_options(target);
  std::vector<const char*> pointers(options.size());
  std::ranges::transform(options, pointers.begin(), &std::string::c_str);
  const int code =
      nvrtc("nvrtcCompileProgram", program, static_cast<int>(pointers.size()), pointers.data());
  const std::string log = without_terminator(product_of(program, "nvrtcGetProgramLog"));
  constexpr int invalid_option = 5;
  if (code == invalid_option)
    refuse("NVRTC {} does not know the architecture {}", nvrtc_version(), target);
  if (code != 0)
    fail("NVRTC could not compile a kernel for {}. It said:\n{}", target, log.substr(0, 2000));
  return {product_of(program, "nvrtcGetCUBIN"),
          without_terminator(product_of(program, "nvrtcGetPTX")), log};
}

std::string compile_for_gpu(const std::string& source, int capability, Context& context) {
  const std::string target = target_for(capability);
  return KernelCache(context).fetch(nvrtc_version() + join(nvrtc_options(target)) + source, [&] {
    const GpuCode code = run_nvrtc(source, target);
    return code.cubin.empty() ? code.ptx : code.cubin;
  });
}

} // namespace bifscan
