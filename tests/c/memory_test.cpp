// The caller's allocator.

#include <functional>
#include <map>

#include "opened.hpp"

namespace tendon::test {
namespace {

/// Knows what it has given out, and runs out after a number of blocks.
struct Ledger {
  static void* allocate(void* context, std::size_t size, std::size_t alignment) {
    Ledger& self = *static_cast<Ledger*>(context);
    if (self.blocks_left-- <= 0) return nullptr;
    void* memory = std::pmr::new_delete_resource()->allocate(size, alignment);
    self.held[memory] = {size, alignment};
    return memory;
  }
  static void deallocate(void* context, void* memory, std::size_t size, std::size_t alignment) {
    Ledger& self = *static_cast<Ledger*>(context);
    REQUIRE(self.held.at(memory) == std::pair{size, alignment});
    self.held.erase(memory);
    std::pmr::new_delete_resource()->deallocate(memory, size, alignment);
  }

  int blocks_left = 0;
  std::map<void*, std::pair<std::size_t, std::size_t>> held{};
};

template <class Create, class Handle>
void check_memory(const char* name, const Create& create, void (*destroy)(Handle*)) {
  INFO(std::string{name});
  // Anything that passed the allocator by would abort here.
  std::pmr::memory_resource* usual =
      std::pmr::set_default_resource(std::pmr::null_memory_resource());
  Handle* handle = nullptr;
  for (int blocks = 0; handle == nullptr; blocks += 1 + blocks / 4) {
    Ledger ledger{blocks};
    const TendonAllocator allocator{Ledger::allocate, Ledger::deallocate, &ledger};
    handle = create(&allocator);
    CHECK(Quiet::error() == (handle != nullptr ? "" : "the allocator has run out of memory"));
    CHECK(ledger.held.contains(handle) == (handle != nullptr));
    destroy(handle);
    CHECK(ledger.held.empty());
    REQUIRE(blocks < 10'000);
  }
  std::pmr::set_default_resource(usual);
}

TEST_CASE_FIXTURE(
    Quiet, "each object lives in the caller's memory, and fails cleanly wherever that runs out") {
  const Opened person{"wanderer.tendon"};
  const Opened figure{"format2.tendon"};
  const TendonAsset* asset = person.c_asset.get();
  const auto map = own(tendon_skeleton_map_create(asset, figure.c_asset.get(), nullptr),
                       tendon_skeleton_map_destroy);
  const auto of_asset = [asset](auto create) { return std::bind_front(create, asset); };
  check_memory(
      "asset",
      [&](const TendonAllocator* allocator) {
        const TendonOpenOptions options{nullptr, false, allocator};
        return tendon_open_with(person.bytes.data(), person.bytes.size(), &options, nullptr);
      },
      tendon_close);
  check_memory(
      "animator",
      [&](const TendonAllocator* allocator) {
        const TendonAnimatorOptions options{nullptr, nullptr, allocator};
        return tendon_animator_create_with(asset, &options);
      },
      tendon_animator_destroy);
  check_memory("pose", of_asset(tendon_pose_create_with), tendon_pose_destroy);
  check_memory("scratch", of_asset(tendon_scratch_create), tendon_scratch_destroy);
  check_memory("inertializer", of_asset(tendon_inertializer_create), tendon_inertializer_destroy);
  check_memory("springs", of_asset(tendon_springs_create), tendon_springs_destroy);
  const Opened walker{"walker.tendon"};
  check_memory("character", std::bind_front(tendon_character_create, walker.c_asset.get(), nullptr),
               tendon_character_destroy);
  check_memory("frame scratch", of_asset(tendon_frame_scratch_create),
               tendon_frame_scratch_destroy);
  check_memory("matcher", of_asset(tendon_matcher_create), tendon_matcher_destroy);
  check_memory("decoded", std::bind_front(tendon_decode, person.c_clip(1)),
               tendon_owned_clip_destroy);
  check_memory("bound", std::bind_front(tendon_bind, map.get(), person.c_clip(1)),
               tendon_owned_clip_destroy);
  check_memory("map", std::bind_front(tendon_skeleton_map_create, asset, figure.c_asset.get()),
               tendon_skeleton_map_destroy);
  check_memory("overrides", std::bind_front(tendon_overrides_create, asset, figure.c_asset.get()),
               tendon_overrides_destroy);
  check_memory("retargeter",
               std::bind_front(tendon_retargeter_create, person.c_pose.get(), person.c_pose.get(),
                               nullptr, 0),
               tendon_retargeter_destroy);
}

TEST_CASE_FIXTURE(Quiet, "an allocator that has run out does not fall back on the heap") {
  const Opened person{"wanderer.tendon"};
  Ledger ledger{1};
  const TendonAllocator allocator{Ledger::allocate, Ledger::deallocate, &ledger};
  CHECK(tendon_pose_create_with(person.c_asset.get(), &allocator) == nullptr);
  CHECK(ledger.blocks_left == -1);  // It stopped at the first refusal.
  CHECK(Quiet::error() == "the allocator has run out of memory");
}

}  // namespace
}  // namespace tendon::test
