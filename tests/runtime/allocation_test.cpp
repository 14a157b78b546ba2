#include <cstdlib>

#include "support/wanderer.hpp"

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
  std::vector<std::uint32_t> words(gpu_mesh_size(figure.asset.mesh(0)));
  const JointId middle = figure.skeleton.parent(17).value();
  const Limb limb{figure.skeleton.parent(middle).value(), middle, 17};
  const std::vector<PosedCharacter> crowd(20, {&pose});
  std::vector<Matrix3x4> palettes(crowd.size() * palette.size());
  Springs springs{figure.asset};
  Springs saved_springs = springs;
  const SkeletonMap map{figure.skeleton, figure.skeleton};
  FootLock lock{limb, 17};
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
    solve(ChainIk{std::array{ChainLink{limb.root}, ChainLink{middle}}, 17}, pose);
    solve(lock, 1.0F / 60, {}, pose);
    springs.update(1.0F / 60, {}, pose);
    saved_springs = springs;
    saved.play_slot(0, {asset->clip(0)});
    saved.advance(1.0F / 60, scratch, [](const Event&) {});
    map.copy(pose, other);
    other = pose;
    const std::array clips{WeightedClip{asset->clip(0), seconds}, WeightedClip{asset->clip(1)}};
    animate_crowd(std::array{Character{clips}}, 0, 1, asset->skin(), palette, scratch);
    build_palettes(crowd, asset->skin(), palettes, scratch);
    build_palette(pose, asset->skin(), palette);
    to_dual_quaternions(palette, duals);
    apply_morphs(asset->mesh(0), pose.channels(), positions, normals);
    skin_vertices(asset->mesh(0), palette, {strided(positions), strided(normals)});
    skin_vertices(asset->mesh(0), duals, {strided(positions)});
    write_gpu_mesh(asset->mesh(0), words);
  }
  const std::size_t after = allocations;
  CHECK(after == before);
  CHECK(events == 2);
}

TEST_CASE("whole frames, rolling back and saving allocate nothing") {
  const Compiled figure{walker()};
  std::vector characters(20, AnimatedCharacter{figure.asset, {.kept_poses = KeptPoses::kLastTwo}});
  FrameScratch scratch{figure.asset};
  std::vector<Matrix3x4> palettes(characters.size() * figure.asset.skin().palette_size());
  std::vector<std::byte> saved(characters[0].saved_size());
  const auto floor = [](const glm::vec3&, std::size_t) { return Ground{}; };
  const std::size_t before = allocations;
  for (int frame = 0; frame < 100; ++frame) {
    characters[0].look_at({1, 2, 3});
    characters[0].reach_for(0, {{0, 1, 1}});
    animate_characters(characters, 0, characters.size(), {0.1F, palettes}, scratch, floor);
    characters[1] = characters[0];
    characters[1].save(saved);
    if (!characters[2].restore(saved)) FAIL("the save is refused");
  }
  CHECK(allocations == before);
}

TEST_CASE("motion matching allocates nothing, alone or in an animator") {
  const Compiled figure{wanderer()};
  Pose pose{figure.skeleton};
  Scratch scratch{figure.skeleton};
  MotionMatcher matcher{MotionDatabase::of(figure.asset).value()};
  MotionMatcher saved = matcher;
  AnimatorState state{Animator::of(figure.asset).value()};
  const std::size_t before = allocations;
  for (int frame = 0; frame < 100; ++frame) {
    matcher.steer({{1, 0, 0}}, {});
    matcher.advance(1.0F / 60, scratch);
    saved = matcher;
    sample(saved, pose);
    state.steer({{1, 0, 0}}, {});
    state.advance(1.0F / 60, scratch);
    sample(state, pose, scratch);
  }
  const std::size_t after = allocations;
  CHECK(after == before);
  CHECK((saved.status().jump_count > 0 && state.match_status().jump_count > 0));
}

TEST_CASE("objects and their copies take their memory from the resource that they are given") {
  const Compiled figure{random_figure(30)};
  const Compiled other{everything()};
  std::vector<std::byte> memory(1 << 18);
  std::pmr::monotonic_buffer_resource arena{memory.data(), memory.size()};
  const std::size_t before = allocations;
  const Pose pose{figure.skeleton, &arena};
  const Pose copy{pose, pose.memory()};
  const SkeletonMap map{figure.skeleton, other.skeleton, &arena};
  const OwnedClip bound = map.bind(figure.asset.clip(0), &arena);
  const ClipOverrides overrides{Animator::of(other.asset).value(), figure.skeleton, &arena};
  const AnimatorState state{overrides.animator(), &arena};
  const AnimatorState saved{state, state.memory()};
  const Inertializer inertializer{Inertializer{figure.skeleton, &arena}, &arena};
  const Scratch scratch{figure.skeleton, &arena};
  const OwnedClip decoded = decode(figure.asset.clip(0), &arena);
  const std::size_t after = allocations;
  CHECK(after == before);
}

}  // namespace
}  // namespace tendon::test
