#include "host/compile/nvrtc_search.hpp"

#include "host/support/files.hpp"

#include <dlfcn.h>
#include <glob.h>

#include <string>

namespace bifscan {
namespace {

/// Of the program, or of the library if bifscan is used as one.
std::string own_folder() {
  Dl_info info{};
  dladdr(reinterpret_cast<void*>(&nvrtc_candidates), &info);
  const bool is_library = info.dli_fname != nullptr &&
                          std::string_view(info.dli_fname).find(".so") != std::string_view::npos;
  std::error_code ignored;
  return std::filesystem::canonical(is_library ? info.dli_fname : "/proc/self/exe", ignored)
      .parent_path();
}

/// Shell patterns: what scripts/cuda and `cmake --install` put beside bifscan, toolkits, and pip's.
std::vector<std::string> folder_patterns() {
  std::vector<std::string> patterns{own_folder() + "/../cuda/nvidia/*/lib",
                                    own_folder() + "/../lib*/bifscan",
                                    own_folder() + "/bifscan",
                                    BIFSCAN_CUDA_LIBRARY_DIR,
                                    "/usr/local/cuda*/lib64",
                                    "/opt/cuda*/lib64"};
  for (const char* variable : {"CUDA_HOME", "CUDA_PATH", "CONDA_PREFIX"}) {
    if (!environment(variable).empty()) patterns.push_back(environment(variable) + "/lib*");
  }
  for (const std::string& prefix :
       {environment("VIRTUAL_ENV"), environment("CONDA_PREFIX"), environment("HOME") + "/.local"}) {
    if (!prefix.empty()) patterns.push_back(prefix + "/lib/python3*/site-packages/nvidia/*/lib");
  }
  return patterns;
}

} // namespace

std::vector<std::filesystem::path> nvrtc_candidates() {
  const std::filesystem::path chosen = environment("BIFSCAN_NVRTC");
  std::vector<std::filesystem::path> files;
  for (const std::string name : {"libnvrtc.so.13", "libnvrtc.so.12"}) {
    files.push_back(chosen / name);
    for (const std::string& folder :
         chosen.empty() ? folder_patterns() : std::vector<std::string>()) {
      glob_t found{};
      if (!folder.empty() &&
          glob((std::filesystem::path(folder) / name).c_str(), 0, nullptr, &found) == 0)
        files.insert(files.end(), found.gl_pathv, found.gl_pathv + found.gl_pathc);
      globfree(&found);
    }
  }
  return files;
}

} // namespace bifscan
