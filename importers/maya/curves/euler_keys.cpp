#include "maya/curves/euler_keys.hpp"

#include <algorithm>
#include <cmath>
#include <map>

#include "scene/transform.hpp"

namespace tendon::importers::maya {
namespace {

// The poses that the joints ask for within one span of frames, each computed once.
class Poses {
 public:
  Poses(std::span<const SceneJoint> joints, const SceneClip& clip) : joints_{joints}, clip_{clip} {}

  const Trs& at(double seconds, std::size_t joint) {
    auto [entry, added] = cache_.try_emplace(seconds);
    if (added) entry->second = local_pose(joints_, clip_, seconds);
    return entry->second[joint];
  }
  void forget() { cache_.clear(); }

 private:
  std::span<const SceneJoint> joints_;
  const SceneClip& clip_;
  std::map<double, std::vector<Trs>> cache_;
};

bool is_redundant(const Key& before, const Key& key, const Key& after) {
  if (before.out != Tangent::kLinear || key.out != Tangent::kLinear) {
    return before.value == key.value && key.value == after.value;
  }
  const double share = (key.input - before.input) / (after.input - before.input);
  return std::abs(std::lerp(before.value, after.value, share) - key.value) < 1e-12;
}

// Ends the curve with `key`, without the keys that it makes needless.
void append(std::vector<Key>& keys, const Key& key) {
  const std::size_t count = keys.size();
  if (count >= 2 && is_redundant(keys[count - 2], keys[count - 1], key)) keys.pop_back();
  keys.push_back(key);
}

class JointKeyer {
 public:
  JointKeyer(Poses& poses, std::size_t joint, const EulerRig& rig)
      : poses_{&poses}, joint_{joint}, rig_{rig}, angles_{rig.rest_angles} {}

  void set_key(double seconds) {
    const Trs& pose = poses_->at(seconds, joint_);
    angles_ = angles_of(pose);
    seconds_ = seconds;
    const std::array parts{pose.translation, angles_, pose.scale};
    for (int i = 0; i < 9; ++i) append(keys_.at(i), {seconds, parts.at(i / 3)[i % 3]});
  }

  void move_to(double seconds, int splits = 4) {
    const double middle = (seconds_ + seconds) / 2;
    if (splits == 0 || is_straight(middle, seconds)) return set_key(seconds);
    move_to(middle, splits - 1);
    move_to(seconds, splits - 1);
  }

  void jump_to(double seconds) {
    move_to(seconds - (seconds - seconds_) * kSliver);
    step_to(seconds, Tangent::kStep);
  }

  void jump_towards(double seconds) {
    step_to(seconds_ + (seconds - seconds_) * kSliver, Tangent::kStepNext);
  }

  TransformKeys finish() && {
    for (std::vector<Key>& keys : keys_) {
      if (keys.size() == 2 && keys[0].value == keys[1].value) keys.pop_back();
    }
    return std::move(keys_);
  }

 private:
  static constexpr double kSliver = 1.0 / 512;  // The share of a frame that a step holds still.

  void step_to(double seconds, Tangent step) {
    for (std::vector<Key>& keys : keys_) keys.back().out = step;
    set_key(seconds);
  }

  [[nodiscard]] glm::dvec3 angles_of(const Trs& pose) const {
    return to_euler(glm::conjugate(rig_.orient) * pose.rotation * glm::conjugate(rig_.axis),
                    rig_.order, angles_);
  }

  bool is_straight(double middle, double end) {
    constexpr double kTolerance = 1e-3;  // In radians, and as a share of lengths and scales.
    const Trs& to = poses_->at(end, joint_);
    const Trs guess = interpolate(poses_->at(seconds_, joint_), to, 0.5);
    const Trs& truth = poses_->at(middle, joint_);
    const glm::dquat turn =
        rig_.orient * from_euler((angles_ + angles_of(to)) / 2.0, rig_.order) * rig_.axis;
    const auto is_close = [&](const glm::dvec3& a, const glm::dvec3& b) {
      return glm::distance(a, b) <= kTolerance * glm::length(b) + 1e-9;
    };
    return std::abs(glm::dot(turn, glm::normalize(truth.rotation))) >= std::cos(kTolerance / 2) &&
           is_close(guess.translation, truth.translation) && is_close(guess.scale, truth.scale);
  }

  Poses* poses_;
  std::size_t joint_;
  EulerRig rig_;
  glm::dvec3 angles_;
  double seconds_ = 0;
  TransformKeys keys_{};
};

// Whether the pose leaves its value at once, as after a `stepnext` key.
bool jumps_after(std::span<const SceneJoint> joints, const SceneClip& clip, double seconds) {
  const auto is_same = [](const Trs& a, const Trs& b) {
    return glm::distance(to_matrix(a) * glm::dvec4{1}, to_matrix(b) * glm::dvec4{1}) < 1e-4;
  };
  const double later = std::min(seconds + 1e-9, clip.motion.frames.back());
  return !std::ranges::equal(local_pose(joints, clip, seconds), local_pose(joints, clip, later),
                             is_same);
}

}  // namespace

std::vector<TransformKeys> euler_keys(std::span<const SceneJoint> joints, const SceneClip& clip) {
  Poses poses{joints, clip};
  std::vector<JointKeyer> keyers;
  for (const SceneJoint& joint : joints) {
    keyers.emplace_back(poses, keyers.size(), joint.euler.value_or(EulerRig{})).set_key(0);
  }
  const std::vector<double>& frames = clip.motion.frames;
  const auto is_step = [&](std::size_t i) {
    return std::ranges::binary_search(clip.motion.steps, frames[i]);
  };
  for (std::size_t i = 1; i < frames.size(); ++i) {
    poses.forget();
    // A blob holds a jump just after a frame as a second frame an instant later.
    const bool is_instant =
        i + 1 < frames.size() && frames[i] - frames[i - 1] < 2e-6 * std::max(1.0, frames[i]);
    const bool jumped = !is_instant && is_step(i - 1) && jumps_after(joints, clip, frames[i - 1]);
    for (JointKeyer& keyer : keyers) {
      if (is_instant || jumped) keyer.jump_towards(frames[is_instant ? i + 1 : i]);
      if (!is_instant) is_step(i) ? keyer.jump_to(frames[i]) : keyer.move_to(frames[i]);
    }
  }
  std::vector<TransformKeys> keys;
  keys.reserve(keyers.size());
  for (JointKeyer& keyer : keyers) keys.push_back(std::move(keyer).finish());
  return keys;
}

}  // namespace tendon::importers::maya
