// What release 1.0.0 wrote must still open and give the poses that it gave then.
// usage: stored FOLDER [--record]. game.cpp, run on the same folder, checks the blobs against
// independent values.

#include <cstring>
#include <tendon/tendon.hpp>

#include "../suite.hpp"

using namespace tendon;

namespace {

std::FILE* poses = nullptr;
bool recording = false;

/// One line of poses.txt: a label, a count and that many numbers.
void compare(const std::string& label, const std::vector<float>& numbers) {
  if (recording) {
    std::fprintf(poses, "%s %zu", label.c_str(), numbers.size());
    for (const float number : numbers)
      std::fprintf(poses, " %g", std::round(number * 1e5) / 1e5 + 0.0);
    std::fputc('\n', poses);
  } else {
    char name[128] = "";
    std::size_t count = 0;
    bool ok = std::fscanf(poses, "%127s %zu", name, &count) == 2 && label == name &&
              count == numbers.size();
    for (std::size_t i = 0; i < count; ++i) {
      double number = 0;
      ok = std::fscanf(poses, "%lf", &number) == 1 && ok && near(numbers[i], number, 1e-4);
    }
    record(ok, label.c_str(), __FILE__, __LINE__);
  }
}

/// Every joint's model matrix, the channels, and the morphed and skinned vertices.
std::vector<float> numbers_of(const Asset& asset, const Pose& pose) {
  std::vector<Matrix3x4> matrices(pose.skeleton().joint_count());
  to_model_space(pose, matrices);
  std::vector<float> numbers(12 * matrices.size());
  std::memcpy(numbers.data(), matrices.data(), 48 * matrices.size());
  numbers.insert(numbers.end(), pose.channels().begin(), pose.channels().end());
  for (std::size_t i = 0; i < asset.mesh_count(); ++i) {
    std::vector<Matrix3x4> palette(asset.skin().palette_size());
    std::vector<glm::vec3> positions(asset.mesh(i).vertex_count());
    build_palette(pose, asset.skin(), palette);
    apply_morphs(asset.mesh(i), pose.channels(), positions, {});
    skin_vertices(asset.mesh(i), palette, {strided(positions)}, {positions});
    for (const glm::vec3 position : positions)
      numbers.insert(numbers.end(), {position.x, position.y, position.z});
  }
  return numbers;
}

void clips(const std::string& folder, const std::string& name, const Skeleton& skeleton = {}) {
  const auto bytes = read_file(folder + "/" + name + ".tendon");
  const auto asset = Asset::open(bytes, {skeleton});
  CHECK(asset);
  for (std::size_t i = 0; asset && i < asset->clip_count(); ++i) {
    const Clip clip = asset->clip(i);
    Pose pose{asset->skeleton()};
    for (const int percent : {37, 100}) {
      sample(clip, clip.duration() * float(percent) / 100, pose);
      compare(name + "/" + std::string{clip.name()} + "@" + std::to_string(percent),
              numbers_of(*asset, pose));
    }
  }
}

/// A saved game: `script` made it, and it must go on as it did then.
void save(const Asset& hero, const std::string& folder, const std::string& name,
          std::size_t expected, void (*script)(AnimatorState&, Scratch&)) {
  const std::string path = folder + "/" + name + ".state";
  Scratch scratch{hero.skeleton()};
  Pose pose{hero.skeleton()};
  AnimatorState state{*Animator::of(hero)};
  if (recording) {
    AnimatorState played = state;
    script(played, scratch);
    std::FILE* file = std::fopen(path.c_str(), "wb");
    std::fwrite(played.bytes().data(), 1, played.bytes().size(), file);
    std::fclose(file);
  }
  CHECK(state.restore(read_file(path)) && state.current_state(0) == expected);
  for (int step = 0; step < 3; ++step) {
    sample(state, pose, scratch);
    std::vector<float> numbers = numbers_of(hero, pose);
    const RootMotion motion = state.advance(0.08F, scratch);
    numbers.insert(numbers.end(),
                   {motion.translation.x, motion.translation.z, motion.yaw, float(state.phase(0))});
    compare(name + "+" + std::to_string(step), numbers);
  }
}

void set(AnimatorState& state, const char* name, float value) {
  state.set(*state.animator().find_parameter(name), value);
}
void mid_fade(AnimatorState& state, Scratch& scratch) {
  set(state, "speed", 2);
  set(state, "waving", 1);
  set(state, "pain", 0.5F);
  state.advance(0.3F, scratch);
}
void mid_inertia(AnimatorState& state, Scratch& scratch) {
  mid_fade(state, scratch);
  state.advance(0.3F, scratch);
  set(state, "go", 1);
  state.advance(0.05F, scratch);
}

}  // namespace

int main(int argc, char** argv) {
  const std::string folder = argc > 1 ? argv[1] : "stored";
  recording = argc > 2 && std::strcmp(argv[2], "--record") == 0;
  poses = std::fopen((folder + "/poses.txt").c_str(), recording ? "w" : "r");
  const auto bytes = read_file(folder + "/hero.tendon");
  const auto hero = Asset::open(bytes);
  CHECK(poses != nullptr && hero);
  if (poses == nullptr || !hero) return summary();

  for (const char* name : {"hero", "ogre", "lamp", "tree", "rope"}) clips(folder, name);
  clips(folder, "nod", hero->skeleton());
  save(*hero, folder, "mid_fade", 1, mid_fade);
  save(*hero, folder, "mid_inertia", 2, mid_inertia);

  // rope.bvh is long and noisy, so it has many segments. See compile-blobs.sh for its formula.
  const auto rope_bytes = read_file(folder + "/rope.tendon");
  const Asset rope = *Asset::open(rope_bytes);
  bool within = true;
  for (int frame = 0; frame < 400; ++frame) {
    double angle = 0;
    V tip;
    for (int link = 0; link < 19; ++link) {
      angle += (20 * std::sin(0.02 * frame * (link + 1)) + (frame * frame + link) % 7) * kPi / 180;
      tip = {tip.x + 0.1 * std::cos(angle), tip.y + 0.1 * std::sin(angle), 0};
    }
    const JointId last = *rope.skeleton().find_joint("link19");
    within = within &&
             at(sample_chain(rope.clip(0), float(frame) / 32, rope.skeleton(), last).translation(),
                tip, 2e-4);
  }
  CHECK(within);
  std::fclose(poses);
  return summary();
}
