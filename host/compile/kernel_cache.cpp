#include "host/compile/kernel_cache.hpp"

#include "host/support/checksum.hpp"
#include "host/support/files.hpp"

#include <fcntl.h>
#include <fmt/core.h>
#include <sys/stat.h>
#include <unistd.h>

#include <algorithm>
#include <tuple>

namespace bifscan {
namespace {

constexpr std::string_view entry_extension = ".kernel";
constexpr std::size_t seal_size = 8;

std::filesystem::path default_cache_folder() {
  std::filesystem::path chosen = environment("BIFSCAN_CACHE_DIR");
  const std::filesystem::path caches = environment("XDG_CACHE_HOME");
  const std::filesystem::path home = environment("HOME");
  if (!chosen.empty()) return chosen;
  if (caches.is_absolute()) return caches / "bifscan";
  return home.empty() ? home : home / ".cache" / "bifscan";
}

// An entry is its recipe, the binary, and a checksum of both.
std::string seal_of(std::string_view bytes) { return fmt::format("{:08x}", checksum(bytes)); }

/// The cache holds code that will be run, so nobody else may have been able to write it.
bool is_private(const std::filesystem::path& path) {
  struct stat status {};
  return stat(path.c_str(), &status) == 0 && status.st_uid == geteuid() &&
         (status.st_mode & (S_IWGRP | S_IWOTH)) == 0;
}

} // namespace

KernelCache::KernelCache(Context& context)
    : KernelCache(context, default_cache_folder(), default_capacity) {}

KernelCache::KernelCache(Context& context, std::filesystem::path folder, std::uintmax_t capacity)
    : context_(context), folder_(std::move(folder)), capacity_(capacity) {}

std::string KernelCache::fetch(const std::string& recipe,
                               const std::function<std::string()>& compile) const {
  if (!open_folder()) return compile();
  const std::filesystem::path entry =
      folder_ / fmt::format("{}-{:x}{}", seal_of(recipe), recipe.size(), entry_extension);
  const std::string stored = read(entry).value_or("");
  if (stored.starts_with(recipe)) return stored.substr(recipe.size());
  std::string binary = compile();
  write(entry, recipe + binary);
  evict();
  return binary;
}

bool KernelCache::open_folder() const {
  std::error_code error;
  if (folder_.has_parent_path())
    create_directories((folder_ / "").parent_path().parent_path(), error);
  const bool exists = mkdir(folder_.c_str(), 0700) == 0 || errno == EEXIST;
  if (exists && is_private(folder_)) return true;
  context_.warn(fmt::format("kernels will not be cached in '{}': {}; set BIFSCAN_CACHE_DIR to a "
                            "folder of your own",
                            folder_.string(),
                            exists ? "other users can write there" : system_reason()));
  return false;
}

std::optional<std::string> KernelCache::read(const std::filesystem::path& entry) const {
  std::optional<std::string> bytes = read_bytes(entry, default_capacity);
  if (!bytes || bytes->size() < seal_size || !is_private(entry)) return std::nullopt;
  const std::string seal = bytes->substr(bytes->size() - seal_size);
  bytes->resize(bytes->size() - seal_size);
  if (seal != seal_of(*bytes)) return std::nullopt;
  utimensat(AT_FDCWD, entry.c_str(), nullptr, 0); // eviction goes by the time of last use
  return bytes;
}

void KernelCache::write(const std::filesystem::path& entry, const std::string& bytes) const {
  std::string temporary = folder_ / ("draft-XXXXXX" + std::string(entry_extension));
  const Descriptor file(mkostemps(temporary.data(), entry_extension.size(), O_CLOEXEC));
  if (file && write_all(file, bytes + seal_of(bytes)) &&
      rename(temporary.c_str(), entry.c_str()) == 0) {
    return;
  }
  context_.warn(
      fmt::format("cannot store a kernel in '{}': {}", folder_.string(), system_reason()));
  if (file) unlink(temporary.c_str());
}

void KernelCache::evict() const {
  std::vector<std::tuple<std::filesystem::file_time_type, std::uintmax_t, std::filesystem::path>>
      entries;
  std::error_code error;
  for (std::filesystem::directory_iterator file(folder_, error), end; file != end;
       file.increment(error)) {
    const std::uintmax_t size = file->file_size(error);
    if (error || file->path().extension() != entry_extension) continue;
    entries.emplace_back(file->last_write_time(error), size, file->path());
  }
  std::ranges::sort(entries, std::greater());
  std::uintmax_t kept = 0;
  for (const auto& [time, size, path] : entries) {
    kept += size;
    if (kept > capacity_) std::filesystem::remove(path, error);
  }
}

} // namespace bifscan
