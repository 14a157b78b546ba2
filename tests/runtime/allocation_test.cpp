#include <cstdlib>

#include "support/figures.hpp"

namespace {

std::size_t allocations = 0;

void* counted(std::size_t size, std::size_t alignment) {
  ++allocations;
  return std::aligned_alloc(alignment, (size / alignment + 1) * alignment);
}

}  // namespace

// The other forms of new and delete call these.
[[gnu::noinline]] void* operator new(std::size_t size) { return counted(size, 16); }
[[gnu::noinline]] void* operator new(std::size_t size, std::align_val_t alignment) {
  return counted(size, static_cast<std::size_t>(alignment));
}
[[gnu::noinline]] void* operator new(std::size_t size, const std::nothrow_t& /*tag*/) noexcept {
  return counted(size, 16);
}
[[gnu::noinline]] void operator delete(void* memory) noexcept { std::free(memory); }
[[gnu::noinline]] void operator delete(void* memory, std::size_t /*size*/) noexcept {
  std::free(memory);
}
[[gnu::noinline]] void operator delete(void* memory, std::align_val_t /*alignment*/) noexcept {
  std::free(memory);
}
[[gnu::noinline]] void operator delete(void* memory, std::size_t /*size*/,
                                       std::align_val_t /*alignment*/) noexcept {
  std::free(memory);
}

namespace tendon::test {
namespace {

TEST_CASE("opening a blob and running frames allocates nothing") {
  const Compiled figure{everything()};
  const std::size_t at_start = allocations;
  Pose pose{figure.skeleton};
  CHECK(allocations > at_start);  // So the counter sees the runtime.
  Pose other = pose;
  Scratch scratch{figure.skeleton};
  Inertializer inertializer{figure.skeleton};
  AnimatorState state{Animator::of(figure.asset).value()};
  AnimatorState saved = state;
  std::vector<Matrix3x4> palette(figure.asset.skin().palette_size());
  std::vector<DualQuaternion> duals(palette.size());
  std::vector<glm::vec3> positions(figure.asset.mesh(0).vertex_count());
  std::vector<glm::vec3> normals = positions;
  const JointId middle = figure.skeleton.parent(17).value();
  const Limb limb{figure.skeleton.parent(middle).value(), middle, 17};
  const std::vector<PosedCharacter> crowd(20, {&pose});
  std::vector<Matrix3x4> palettes(crowd.size() * palette.size());
  int events = 0;

  const std::size_t before = allocations;
  const auto asset = Asset::open(figure.blob);
  for (int frame = 0; frame < 100; ++frame) {
    const float seconds = static_cast<float>(frame) / 60;
    sample(asset->clip(0), seconds, pose, Wrap::kLoop);
    state.advance(1.0F / 60, scratch, [&](const Event&) { ++events; });
    saved = state;
    sample(state, other, scratch);
    blend(pose, other, 0.5F, pose);
    overlay(pose, other, 0.5F, asset->mask(0).weights, pose);
    inertializer.start({pose, pose}, {other, other}, 0, 1);
    inertializer.apply(other);
    solve(TwoBoneIk{limb}, pose);
    other = pose;
    const std::array clips{WeightedClip{asset->clip(0), seconds}, WeightedClip{asset->clip(1)}};
    animate_crowd(std::array{Character{clips}}, 0, 1, asset->skin(), palette, scratch);
    build_palettes(crowd, asset->skin(), palettes, scratch);
    build_palette(pose, asset->skin(), palette);
    to_dual_quaternions(palette, duals);
    apply_morphs(asset->mesh(0), pose.channels(), positions, normals);
    skin_vertices(asset->mesh(0), palette, {strided(positions), strided(normals)});
    skin_vertices(asset->mesh(0), duals, {strided(positions)});
  }
  const std::size_t after = allocations;
  CHECK(after == before);
  CHECK(events == 2);
}

TEST_CASE("a pose takes its memory from the resource that it is given") {
  const Compiled figure{random_figure(30)};
  std::array<std::byte, 1 << 16> memory;
  std::pmr::monotonic_buffer_resource arena{memory.data(), memory.size()};
  const std::size_t before = allocations;
  const Pose pose{figure.skeleton, &arena};
  const Scratch scratch{figure.skeleton, &arena};
  const OwnedClip decoded = decode(figure.asset.clip(0), &arena);
  const std::size_t after = allocations;
  CHECK(after == before);
}

}  // namespace
}  // namespace tendon::test
