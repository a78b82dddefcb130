#include "host/compile/nvrtc.hpp"

#include "host/compile/kernel_cache.hpp"
#include "host/compile/nvrtc_search.hpp"
#include "host/support/fail.hpp"
#include "host/support/text.hpp"

#include <dlfcn.h>

#include <algorithm>
#include <memory>

namespace bifscan {
namespace {

constexpr const char* how_to_install = "run scripts/cuda in bifscan's sources, or ";

int major_of(int version) { return version / 1000; }

/// The prototypes are spelled out by the arguments, so that this builds without the toolkit.
template <class Result = int, class... Arguments>
Result call_nvrtc(const Nvrtc& nvrtc, const char* name, Arguments... arguments) {
  void* address = dlsym(nvrtc.library, name);
  if (address == nullptr) fail("{} lacks {}", nvrtc.path, name);
  return reinterpret_cast<Result (*)(Arguments...)>(address)(arguments...);
}

template <class... Arguments>
void checked_nvrtc(const Nvrtc& nvrtc, const char* name, Arguments... arguments) {
  if (const int code = call_nvrtc(nvrtc, name, arguments...); code != 0)
    fail("{} failed: {}", name, call_nvrtc<const char*>(nvrtc, "nvrtcGetErrorString", code));
}

std::optional<Nvrtc> load_nvrtc(const std::filesystem::path& file) {
  Nvrtc nvrtc{0, {}, file, dlopen(file.c_str(), RTLD_NOW | RTLD_LOCAL)};
  Dl_info info{};
  if (nvrtc.library == nullptr || dladdr(dlsym(nvrtc.library, "nvrtcVersion"), &info) == 0)
    return std::nullopt;
  nvrtc.path = info.dli_fname;
  int major = 0;
  int minor = 0;
  int count = 0;
  checked_nvrtc(nvrtc, "nvrtcVersion", &major, &minor);
  checked_nvrtc(nvrtc, "nvrtcGetNumSupportedArchs", &count);
  nvrtc.version = 1000 * major + 10 * minor;
  nvrtc.capabilities.resize(count);
  checked_nvrtc(nvrtc, "nvrtcGetSupportedArchs", nvrtc.capabilities.data());
  // NVRTC 13.0 looks for this on the loader's path alone, but takes one that is loaded already.
  const auto builtins =
      std::filesystem::path(nvrtc.path)
          .replace_filename("libnvrtc-builtins.so." + cuda_release_text(nvrtc.version));
  dlopen(builtins.c_str(), RTLD_NOW | RTLD_LOCAL);
  return nvrtc;
}

std::string product_of(const Nvrtc& nvrtc, void* program, const std::string& getter) {
  std::size_t size = 0;
  checked_nvrtc(nvrtc, (getter + "Size").c_str(), program, &size);
  std::string bytes(size, '\0');
  if (size > 0) checked_nvrtc(nvrtc, getter.c_str(), program, bytes.data());
  return bytes;
}

std::string without_terminator(const std::string& text) { return text.substr(0, text.find('\0')); }

std::vector<std::string> options_of(const Nvrtc& nvrtc, const std::string& architecture) {
  std::vector<std::string> options{"--gpu-architecture=" + architecture, "--std=c++20",
                                   "--fmad=false", "--ptxas-options=-v", "--disable-warnings"};
  // bifscan has a cache of its own. NVRTC's would wake the driver, and returns no log.
  if (nvrtc.version >= 12090) options.emplace_back("--no-cache");
  return options;
}

bool knows(const Nvrtc& nvrtc, int capability) {
  return std::ranges::count(nvrtc.capabilities, capability) > 0;
}

std::string pip_package_for(int major) {
  return major == 12 ? "nvidia-cuda-nvrtc-cu12" : "nvidia-cuda-nvrtc";
}

} // namespace

std::string cuda_release_text(int version) {
  return fmt::format("{}.{}", major_of(version), version % 1000 / 10);
}

std::span<const Nvrtc> installed_nvrtcs() {
  static const auto& installed = *[] {
    auto* found = new std::vector<Nvrtc>; // never freed, since a compilation may outlive main
    for (const std::filesystem::path& file : nvrtc_candidates()) {
      const std::optional<Nvrtc> nvrtc = load_nvrtc(file);
      if (nvrtc && std::ranges::count(*found, nvrtc->version, &Nvrtc::version) == 0)
        found->push_back(*nvrtc);
    }
    std::ranges::sort(*found, std::greater(), &Nvrtc::version);
    return found;
  }();
  return installed;
}

GpuCode Nvrtc::compile(const std::string& source, const std::string& architecture) const {
  void* program = nullptr;
  const char* const* no_headers = nullptr;
  checked_nvrtc(*this, "nvrtcCreateProgram", &program, source.c_str(), "kernel.cu", 0, no_headers,
                no_headers);
  const auto destroy = [this](void** owned) { call_nvrtc(*this, "nvrtcDestroyProgram", owned); };
  const std::unique_ptr<void*, decltype(destroy)> owner(&program, destroy);

  const std::vector<std::string> options = options_of(*this, architecture);
  std::vector<const char*> pointers(options.size());
  std::ranges::transform(options, pointers.begin(), &std::string::c_str);
  const int code = call_nvrtc(*this, "nvrtcCompileProgram", program,
                              static_cast<int>(pointers.size()), pointers.data());
  const std::string log = without_terminator(product_of(*this, program, "nvrtcGetProgramLog"));
  constexpr int invalid_option = 5;
  if (code == invalid_option)
    refuse("NVRTC {} does not know the architecture {}", cuda_release_text(version), architecture);
  if (code != 0)
    fail("NVRTC could not compile a kernel for {}. It said:\n{}", architecture,
         log.substr(0, 2000));
  return {product_of(*this, program, "nvrtcGetCUBIN"),
          without_terminator(product_of(*this, program, "nvrtcGetPTX")), log};
}

std::string GpuTarget::image_of(const std::string& source, Context& context) const {
  return KernelCache(context).fetch(nvrtc->path + cuda_release_text(nvrtc->version) +
                                        join(options_of(*nvrtc, architecture)) + source,
                                    [&] {
                                      const GpuCode code = nvrtc->compile(source, architecture);
                                      return code.cubin.empty() ? code.ptx : code.cubin;
                                    });
}

void check_nvrtc_for_driver(std::span<const Nvrtc> installed, int driver_version) {
  const std::string driver = "the NVIDIA driver supports CUDA " + cuda_release_text(driver_version);
  if (major_of(driver_version) < 12)
    fail("{}, and bifscan needs 12.0; update the driver to 525 or later", driver);
  if (installed.empty())
    fail("NVRTC, which compiles the kernels, was not found; {}'pip install --user {}'",
         how_to_install, pip_package_for(12));
  if (major_of(installed.back().version) > major_of(driver_version)) {
    fail("{}, and NVRTC {} needs driver 580 or later; update the driver, or get CUDA 12: {}'pip "
         "install --user {}'",
         driver, cuda_release_text(installed.back().version), how_to_install, pip_package_for(12));
  }
}

GpuTarget choose_target(std::span<const Nvrtc> installed, int capability, int driver_version) {
  check_nvrtc_for_driver(installed, driver_version);
  // Machine code runs under any driver of its major release, and on later cards of its family.
  for (const int built_for : {capability, capability / 10 * 10}) {
    for (const Nvrtc& nvrtc : installed) {
      if (major_of(nvrtc.version) <= major_of(driver_version) && knows(nvrtc, built_for))
        return {&nvrtc, fmt::format("sm_{}", built_for)};
    }
  }
  // PTX runs on any later card, but only under a driver that is as new as its compiler.
  for (const Nvrtc& nvrtc : installed) {
    const auto newer = std::ranges::upper_bound(nvrtc.capabilities, capability);
    if (nvrtc.version <= driver_version && newer != nvrtc.capabilities.begin())
      return {&nvrtc, fmt::format("compute_{}", *(newer - 1))};
  }

  const std::string card =
      fmt::format("this GPU has compute capability {}.{}", capability / 10, capability % 10);
  const std::string newest = cuda_release_text(installed.front().version);
  constexpr int oldest_in_cuda_12 = 50;
  if (capability < oldest_in_cuda_12)
    fail("{}, which is too old for CUDA 12; use --backend cpu", card);
  if (capability < installed.back().capabilities.front())
    fail("{}, which NVRTC {} no longer knows; get CUDA 12: {}'pip install --user {}'", card, newest,
         how_to_install, pip_package_for(12));
  fail("{}, which NVRTC {} does not know, and a driver for CUDA {} would refuse its PTX; update "
       "the driver, or {}"
       "'pip install --user --upgrade {}'",
       card, newest, cuda_release_text(driver_version), how_to_install,
       pip_package_for(major_of(driver_version)));
}

GpuCode run_nvrtc(const std::string& source, const std::string& architecture) {
  const std::span<const Nvrtc> installed = installed_nvrtcs();
  check_nvrtc_for_driver(installed, std::numeric_limits<int>::max());
  const auto knows_it = [&](const Nvrtc& nvrtc) {
    return std::ranges::any_of(nvrtc.capabilities, [&](int known) {
      return architecture.ends_with(fmt::format("_{}", known));
    });
  };
  const auto chosen = std::ranges::find_if(installed, knows_it);
  return (chosen == installed.end() ? installed.front() : *chosen).compile(source, architecture);
}

} // namespace bifscan
