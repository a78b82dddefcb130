// Compiled kernels on disk. Any trouble with the cache costs a compilation and a warning, no more.
#pragma once

#include "host/support/context.hpp"

#include <filesystem>
#include <functional>
#include <optional>

namespace bifscan {

class KernelCache {
public:
  static constexpr std::uintmax_t default_capacity = 256 << 20;

  /// In BIFSCAN_CACHE_DIR, or else bifscan/ in the user's cache folder.
  explicit KernelCache(Context& context);
  KernelCache(Context& context, std::filesystem::path folder, std::uintmax_t capacity);

  /// The entry for `recipe`, which is all that decides the compiler's output; or else `compile()`.
  std::string fetch(const std::string& recipe, const std::function<std::string()>& compile) const;

private:
  bool open_folder() const;
  std::optional<std::string> read(const std::filesystem::path& entry) const;
  void write(const std::filesystem::path& entry, const std::string& bytes) const;
  void evict() const;

  Context& context_;
  std::filesystem::path folder_;
  std::uintmax_t capacity_;
};

} // namespace bifscan
