#include "host/scan/gpu_scout.hpp"

#include <fmt/core.h>

#include <condition_variable>
#include <cstdlib>
#include <thread>

namespace bifscan {
namespace {

std::atomic<int> scouts_at_work = 0;

/// NVRTC must not be torn down under a thread that is inside it. Exit handlers run last to first,
/// so this is registered after NVRTC has been loaded.
void wait_at_exit() {
  static const int once = std::atexit([] {
    while (scouts_at_work > 0) std::this_thread::sleep_for(std::chrono::milliseconds(5));
  });
  static_cast<void>(once);
}

} // namespace

struct GpuScout::Shared {
  enum class Stage : std::uint8_t { loading, waking, compiling, done };

  explicit Shared(Job work) : job(std::move(work)) {}

  template <class Change> void update(Change change) {
    const std::lock_guard lock(mutex);
    change();
    changed.notify_all();
  }

  template <class Action> void attempt(const std::string& which, Action action) {
    try {
      action();
    } catch (const std::exception& error) {
      update(
          [&] { news.warnings.push_back(fmt::format("not using {}: {}", which, error.what())); });
    }
  }

  void scout() {
    usable_driver_version();
    wait_at_exit();
    update([&] { stage = Stage::waking; });
    std::vector<Gpu> usable;
    for (int index = 0, count = count_gpus(); index < count; ++index) {
      attempt(fmt::format("GPU {}", index), [&] {
        const Gpu gpu = Gpu::number(index);
        gpu.target();
        usable.push_back(gpu);
      });
    }
    update([&] { stage = Stage::compiling; });
    for (const Gpu& gpu : usable) { // in turn, so that equal cards share a compilation
      attempt(fmt::format("GPU {}", gpu.index), [&] {
        PreparedGpu prepared = prepare_gpu(job, gpu, context);
        update([&] { news.ready.push_back(std::move(prepared)); });
      });
    }
  }

  const Job job;
  Context context;
  std::mutex mutex;
  std::condition_variable changed;
  Stage stage = Stage::loading;
  News news;
};

GpuScout::GpuScout(const Job& job) : shared_(std::make_shared<Shared>(job)) {
  std::thread thread([shared = shared_] {
    shared->attempt("the GPU", [&] { shared->scout(); });
    --scouts_at_work;
    shared->update([&] { shared->stage = Shared::Stage::done; });
  });
  ++scouts_at_work;
  thread.detach();
}

GpuScout::~GpuScout() { shared_->context.abandon(); }

GpuScout::News GpuScout::news() {
  const std::lock_guard lock(shared_->mutex);
  shared_->news.is_last = shared_->stage == Shared::Stage::done;
  return std::exchange(shared_->news, {});
}

GpuScout::News GpuScout::last_news() {
  using namespace std::chrono_literals;
  {
    std::unique_lock lock(shared_->mutex);
    shared_->changed.wait(
        lock, [&] { return shared_->stage != Shared::Stage::loading; }); // only files are read
    shared_->changed.wait_for(lock, 30ms, [&] { return shared_->stage != Shared::Stage::waking; });
  }
  return news();
}

bool GpuScout::is_any_left() { return scouts_at_work > 0; }

} // namespace bifscan
