// usage: session BLOB...
//
// Plays a long scripted session on each blob, and prints one hash of all that it gave, for each
// instruction set that this machine has. The script uses no arithmetic that could itself differ.

#include "kernels/targets.hpp"
// That must come before Highway.
#include <hwy/targets.h>

#include <cinttypes>
#include <cstdio>
#include <cstring>
#include <random>
#include <tendon/tendon.hpp>
#include <vector>

namespace {

using namespace tendon;

constexpr int kFrames = 6000;

/// FNV-1a.
struct Hash {
  std::uint64_t value = 0xCBF2'9CE4'8422'2325;

  void add_bytes(std::span<const std::byte> bytes) {
    for (const std::byte byte : bytes)
      value = (value ^ std::to_integer<std::uint64_t>(byte)) * 0x100'0000'01B3;
  }
  template <class Value>
  void add(const Value& plain) {
    add_bytes(std::as_bytes(std::span{&plain, 1}));
  }
  template <class Value>
  void add(const std::vector<Value>& values) {
    add_bytes(std::as_bytes(std::span{values}));
  }
};

class Session {
 public:
  Session(const Asset& asset, Hash& hash)
      : asset_{asset},
        skeleton_{asset.skeleton()},
        hash_{hash},
        mirror_{Retargeter::mirror(skeleton_)},
        decoded_{decode(asset.clip(0))},
        palette_(asset.skin().palette_size()) {
    if (const auto animator = Animator::of(asset)) state_.emplace(*animator);
    if (const auto database = MotionDatabase::of(asset)) matcher_.emplace(*database);
  }

  void play() {
    for (int frame = 0; frame < kFrames; ++frame) {
      const float seconds = 0.02F + number() * 0.015F;
      if (frame % 20 == 0) give_orders();
      state_ ? animate(seconds) : pose_.reset();
      if (matcher_) match(seconds);
      reach(seconds);
      springs_.update(seconds, to_matrix(placement_), pose_);
      build_palette(pose_, asset_.skin(), palette_, to_matrix(placement_));
      hash_.add(palette_);
      hash_.add(palette_bounds(asset_.skin(), palette_));
      hash_.add_bytes(std::as_bytes(pose_.channels()));
      if (frame % 10 == 0) play_crowd();
      if (frame % 100 == 0) deform();
    }
  }

 private:
  // The engine's numbers are fixed by the standard, as those of its distributions are not.
  std::uint32_t below(std::size_t limit) { return random_() % limit; }
  float number() { return static_cast<float>(below(2049)) / 1024 - 1; }
  glm::vec3 vector() { return {number(), number(), number()}; }
  Clip any_clip() { return asset_.clip(below(asset_.clip_count())); }

  void give_orders() {
    if (below(4) == 0) steering_.velocity = vector() * 1.5F;
    if (!state_) return;
    const Animator& animator = state_->animator();
    for (ParameterId parameter = 0; parameter < animator.parameter_count(); ++parameter) {
      if (below(3) == 0) state_->set(parameter, below(2) == 0 ? 0 : number() + 1);
    }
    const std::size_t layer = below(animator.layer_count());
    if (below(8) == 0) state_->play(layer, below(animator.state_count(layer)), 0.3F);
    if (below(8) == 0) state_->play_slot(layer, {any_clip(), 0.1F, 0.2F, 1.5F, Wrap::kClamp});
    if (below(4) == 0) state_->stop_slot(layer);
  }

  void animate(float seconds) {
    if (state_->animator().has_matching()) state_->steer(steering_, placement_);
    const RootMotion motion = state_->advance(seconds, scratch_, [&](const Event& event) {
      hash_.add(std::array{event.seconds, event.weight});
    });
    placement_ = apply(motion, placement_, skeleton_.up());
    hash_.add_bytes(state_->bytes());
    sample(*state_, pose_, scratch_);
  }

  void match(float seconds) {
    matcher_->steer(steering_, matched_placement_);
    matched_placement_ =
        apply(matcher_->advance(seconds, scratch_), matched_placement_, skeleton_.up());
    hash_.add(matched_placement_);
    sample(*matcher_, other_);
    blend(pose_, other_, 0.3F, pose_);
  }

  void reach(float seconds) {
    const JointId end = below(skeleton_.joint_count());
    const std::optional<JointId> middle = skeleton_.parent(end);
    const std::optional<JointId> root = middle ? skeleton_.parent(*middle) : std::nullopt;
    if (!root) return;
    const Limb limb{*root, *middle, end};
    const glm::vec3 target = model_from_joint(pose_, end).translation() + vector() * 0.2F;
    const std::array aim{AimLink{*root, 0.5F, 0.4F}, AimLink{*middle, 0.5F, 1, vector()},
                         AimLink{end}};
    const std::array chain{ChainLink{*root, 0.8F}, ChainLink{*middle, 1, vector()}};
    hash_.add(solve(TwoBoneIk{limb, target, vector(), 0.1F, 0.9F, placement_.rotation}, pose_));
    hash_.add(solve(AimIk{.chain = aim, .target = vector(), .up = vector()}, pose_));
    hash_.add(solve(AimIk{.chain = aim, .target = vector()}, pose_));
    hash_.add(solve(ChainIk{chain, end, target, 1, 4}, pose_));
    hash_.add(solve(FootIk{0, std::array{Foot{limb, number() / 10, vector()}}}, pose_));
    if (pose_.channels().empty()) return;
    lock_.leg = limb;
    lock_.sole = end;
    solve(lock_, seconds, to_matrix(placement_), pose_);
  }

  void play_crowd() {
    // More than a batch of any width, and a multiple of none.
    constexpr std::size_t kCharacters = 21;
    std::vector<WeightedClip> clips{{decoded_.clip(), number()}};
    while (clips.size() <= kCharacters)
      clips.push_back({any_clip(), number() * 9, number() + 1.1F, Wrap::kLoop});
    std::vector<Character> characters;
    while (characters.size() < kCharacters)
      characters.push_back(
          {std::span{clips}.subspan(characters.size(), 2), below(3) == 0 ? 16 : kMaxJoints});
    std::vector<Matrix3x4> palettes(kCharacters * palette_.size());
    animate_crowd(characters, 0, kCharacters, asset_.skin(), palettes, scratch_);
    hash_.add(palettes);

    hash_.add(set_weights_for_velocity(std::span{clips}.first(4), glm::vec2{number(), number()}));
    const Step step{any_clip(), 0.1, 0.2};
    hash_.add(warp({0, 0.5, placement_}, step, root_motion(step), matched_placement_));
    mirror_.apply(pose_, other_);
    for (JointId joint = 0; joint < skeleton_.joint_count(); ++joint)
      hash_.add(other_.local(joint));
  }

  void deform() {
    std::vector<DualQuaternion> duals(palette_.size());
    to_dual_quaternions(palette_, duals);
    for (std::size_t index = 0; index < asset_.mesh_count(); ++index) {
      const Mesh mesh = asset_.mesh(index);
      std::vector<glm::vec3> positions(mesh.vertex_count());
      std::vector<glm::vec3> normals = positions;
      const SkinOutput output{strided(positions), strided(normals)};
      skin_vertices(mesh, palette_, output);
      hash_.add(positions);
      hash_.add(normals);
      apply_morphs(mesh, pose_.channels(), positions, normals);
      skin_vertices(mesh, duals, output, {positions, normals});
      hash_.add(positions);
      hash_.add(normals);
    }
  }

  const Asset& asset_;
  Skeleton skeleton_;
  Hash& hash_;
  std::mt19937 random_{1};
  Pose pose_{skeleton_};
  Pose other_{skeleton_};
  Scratch scratch_{skeleton_};
  Springs springs_{asset_};
  std::optional<AnimatorState> state_;
  std::optional<MotionMatcher> matcher_;
  Retargeter mirror_;
  OwnedClip decoded_;
  FootLock lock_;
  Steering steering_;
  Transform placement_;
  Transform matched_placement_;
  std::vector<Matrix3x4> palette_;
};

/// Whole frames, on a slope and far from the origin.
void play_characters(const Asset& asset, Hash& hash) {
  constexpr std::size_t kCharacters =
      21;  // More than a batch of any width, and a multiple of none.
  std::mt19937 random;
  const auto number = [&] { return static_cast<float>(random() % 2049) / 1024 - 1; };
  const auto vector = [&] { return glm::vec3{number(), number(), number()}; };
  const auto slope = [](const glm::vec3& place, std::size_t) {
    return Ground{0.125F * place.x, {-0.125F, 0.5F, 1}};
  };
  std::vector characters(kCharacters,
                         AnimatedCharacter{asset, {.kept_poses = KeptPoses::kLastTwo}});
  for (AnimatedCharacter& character : characters) character.teleport({vector() * 5000.0F});
  FrameScratch scratch{asset};
  Pose between{asset.skeleton()};
  std::vector<Matrix3x4> palettes(kCharacters * asset.skin().palette_size());
  std::vector<std::byte> saved(characters[0].saved_size());
  for (int frame = 0; frame < kFrames / 10; ++frame) {
    AnimatedCharacter& one = characters[random() % kCharacters];
    const glm::vec3 place = one.placement().translation;
    if (one.has_animator() && one.animator().animator().parameter_count() > 0)
      one.animator().set(0, number() + 1);
    if (one.gaze_count() > 0) one.look_at(place + vector() * 3.0F);
    if (one.hand_count() > 0)
      one.reach_for(0, {.position = place + vector(), .pole = place, .weight = 0.75F});
    one.set_detail({.active_joints = frame % 5 == 0 ? 24 : kMaxJoints});
    one.move({.yaw = number()});
    animate_characters(characters, 0, kCharacters, {0.02F + number() * 0.015F, palettes}, scratch,
                       slope);
    hash.add(palettes);
    hash.add(one.interpolate(0.25F, between));
    hash.add(model_from_joint(between, 0));
    one.save(saved);
    hash.add(saved);
  }
}

std::vector<std::byte> read_blob(const char* path) {
  std::vector<std::byte> bytes;
  std::FILE* file = std::fopen(path, "rb");
  if (file == nullptr) return bytes;
  for (int byte = 0; (byte = std::fgetc(file)) != EOF;)
    bytes.push_back(static_cast<std::byte>(byte));
  std::fclose(file);
  return bytes;
}

bool print_hash(std::span<char*> paths) {
  Hash hash;
  for (const char* path : paths) {
    const std::vector<std::byte> bytes = read_blob(path);
    const Result<Asset> asset = Asset::open(bytes);
    if (!asset) {
      std::fprintf(stderr, "%s: %s\n", path, asset.error().message());
      return false;
    }
    Session{*asset, hash}.play();
    play_characters(*asset, hash);
  }
  std::printf("%016" PRIx64 " %s\n", hash.value, simd_target());
  return true;
}

}  // namespace

int main(int argc, char** argv) {
  const std::span paths{argv + 1, argv + argc};
#ifdef HWY_COMPILE_ONLY_STATIC
  return print_hash(paths) ? 0 : 1;
#else
  const std::int64_t supported = hwy::SupportedTargets();
  for (const std::int64_t target : hwy::SupportedAndGeneratedTargets()) {
    hwy::SetSupportedTargetsForTest(supported & -target);  // It and the older ones.
    if (!print_hash(paths)) return 1;
  }
#endif
}
