#include <atomic>
#include <thread>

#include "support/figures.hpp"

namespace tendon::test {
namespace {

TEST_CASE("a crowd is each character done alone, on any number of threads") {
  constexpr std::size_t kCount = 200;
  const Compiled figure{everything()};
  const Skin skin = figure.asset.skin();
  const std::size_t size = skin.palette_size();
  std::vector<std::array<WeightedClip, 3>> clips(kCount);
  std::vector<Character> characters(kCount);
  for (std::size_t i = 0; i < kCount; ++i) {
    const float t = static_cast<float>(i) / kCount;
    clips[i] = {{{figure.asset.clip(0), t, 3},
                 {figure.asset.clip(1), t, t},
                 {figure.asset.clip(0), 5 * t, i % 2 == 0 ? 1.0F : 0.0F, Wrap::kLoop}}};
    characters[i] = {clips[i], i % 3 == 0 ? 16 : kMaxJoints, to_matrix(Transform{{t, 0, 0}})};
  }

  std::vector<Matrix3x4> alone(kCount * size);
  Scratch scratch{figure.skeleton};
  animate_crowd(characters, 0, kCount, skin, alone, scratch);
  for (std::size_t i = 0; i < kCount; i += 7) {
    Pose pose = figure.pose_at(clips[i][0].seconds);
    blend(pose, figure.pose_at(clips[i][2].seconds, 0, Wrap::kLoop), i % 2 == 0 ? 0.25F : 0, pose);
    add(pose, figure.pose_at(clips[i][1].seconds, 1), clips[i][1].weight, {}, pose);
    pose.set_active_joints(characters[i].active_joints);
    std::vector<Matrix3x4> expected(size);
    build_palette(pose, skin, expected, characters[i].world_from_model);
    for (std::size_t entry = 0; entry < size; ++entry)
      CHECK(distance(alone[i * size + entry], glm::dmat4{to_mat4(expected[entry])}) < 1e-5);
  }

  for (const int threads : {1, 2, 3, 8}) {
    std::vector<Matrix3x4> shared(kCount * size);
    std::atomic<std::size_t> next = 0;
    const auto work = [&] {
      Scratch own{figure.skeleton};
      const std::size_t batch = threads + 2;
      for (std::size_t begin = 0; (begin = next.fetch_add(batch)) < kCount;)
        animate_crowd(characters, begin, std::min(begin + batch, kCount), skin, shared, own);
    };
    std::vector<std::thread> workers(threads);
    for (std::thread& worker : workers) worker = std::thread{work};
    for (std::thread& worker : workers) worker.join();
    CHECK(std::ranges::equal(std::as_bytes(std::span{shared}), std::as_bytes(std::span{alone})));
  }
}

TEST_CASE("a batch of poses gets the very bits that each gets alone") {
  Scene scene = random_figure(53);
  for (const int joint : {30, 2, 19, 19, 52}) {
    const auto shift = static_cast<double>(scene.meshes.size());
    scene.meshes.push_back(
        {.positions = {{0, 0, 0}}, .bindings = {{joint, importers::to_matrix({kX * shift})}}});
  }
  for (const Scene& each : {scene, random_figure(53), chain(40)}) {
    const Compiled figure{each};
    const Skin skin = figure.asset.skin();
    const std::size_t size = skin.palette_size();
    Scratch scratch{figure.skeleton};
    std::vector<Pose> poses(45, Pose{figure.skeleton});
    std::vector<PosedCharacter> characters;
    for (Pose& pose : poses) {
      const std::size_t i = characters.size();
      const auto t = static_cast<float>(i);
      if (i % 5 == 4) pose.set_active_joints(i);
      if (!each.clips.empty()) sample(figure.asset.clip(0), t / 45, pose);
      for (JointId joint = 17; i == 7 && joint < 40; ++joint)
        pose.set_local(joint, {{0, 1, 0}, glm::quat{turn(9, kZ)}, glm::vec3{1e9F}});
      characters.push_back({&pose, to_matrix(Transform{{t, 0, 0}, glm::quat{turn(t, kY)}})});
    }
    for_each_target([&] {
      std::vector<Matrix3x4> alone(poses.size() * size + 1);
      std::vector<Matrix3x4> together = alone;
      for (std::size_t i = 0; i < poses.size(); ++i)
        build_palette(poses[i], skin, {&alone[i * size], size}, characters[i].world_from_model);
      build_palettes(characters, skin, together, scratch);
      CHECK(
          std::ranges::equal(std::as_bytes(std::span{together}), std::as_bytes(std::span{alone})));
    });
  }
}

}  // namespace
}  // namespace tendon::test
