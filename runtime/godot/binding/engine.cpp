#include "binding/engine.hpp"

namespace tendon::godot {

const Engine& engine() {
  static const Engine kEngine;
  return kEngine;
}

void run_on_threads(std::size_t count, const std::function<void(std::size_t)>& work) {
  if (count <= 1) return work(0);
  std::function<void(std::size_t)> guarded = [&](std::size_t thread) {
    guard("Tendon", [&] { work(thread); });
  };
  const auto help = [](void* function, std::uint32_t helper) {
    (*static_cast<decltype(guarded)*>(function))(helper + 1);
  };
  const auto helpers = static_cast<std::int32_t>(count - 1);
  const std::int64_t task = api().add_group_task(engine().thread_pool.pointer, help, &guarded,
                                                 helpers, helpers, 1, Variant{"Tendon"}.payload());
  guarded(0);
  Variant{engine().thread_pool}.call("wait_for_group_task_completion", task);
}

std::byte* pixels_of(const Variant& image) {
  return reinterpret_cast<std::byte*>(api().image_pixels(image.as<Object>().pointer));
}

}  // namespace tendon::godot
