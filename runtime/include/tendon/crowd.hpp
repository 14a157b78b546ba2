#pragma once

/// @file
/// From a list of clips to a pose, and from many such lists to their palettes, in one call.

#include "tendon/clip.hpp"
#include "tendon/mesh.hpp"
#include "tendon/pose.hpp"

namespace tendon {

/// A clip, the time to sample it at, and its share of the mix.
struct WeightedClip {
  Clip clip{};
  float seconds = 0;
  float weight = 1;
  Wrap wrap = clip ? clip.wrap() : Wrap::kClamp;  ///< Assigning `clip` later leaves this as it is.
};

/// What one member of a crowd shows in this frame.
struct Character {
  /// Averaged by weight, as by `blend`. Additive clips are then added on top, in order.
  std::span<const WeightedClip> clips{};
  std::size_t active_joints = kMaxJoints;  ///< As in `Pose::set_active_joints`.
  Matrix3x4 world_from_model{};            ///< Where it stands. Is multiplied into its palette.
};

/// Working memory for one thread. Only construction allocates.
class Scratch {
 public:
  /// Serves any number of characters that have this skeleton, one at a time.
  explicit Scratch(const Skeleton& skeleton,
                   std::pmr::memory_resource* memory = std::pmr::get_default_resource());

 private:
  friend detail::Access;
  std::pmr::vector<Pose> poses_;
  std::pmr::vector<detail::Row> registers_;
  std::pmr::vector<float> weights_;
};

/// Samples the clips and mixes them as `Character::clips` describes. This is faster than sampling
/// each into a pose of its own and then calling `blend`.
void sample(std::span<const WeightedClip> clips, Pose& pose, Scratch& scratch) noexcept;

/// Writes the palettes of `characters[begin]` to `characters[end - 1]`. Character `i` owns the
/// `skin.palette_size()` entries of `palettes` from `i * skin.palette_size()`. Threads may run
/// disjoint ranges at once, each with its own scratch; how they are split never changes the result.
void animate_crowd(std::span<const Character> characters, std::size_t begin, std::size_t end,
                   const Skin& skin, std::span<Matrix3x4> palettes, Scratch& scratch) noexcept;

/// A member of a crowd whose pose is finished, by an `Animator` and IK for example.
struct PosedCharacter {
  const Pose* pose = nullptr;  ///< Must not be null.
  Matrix3x4 world_from_model{};
};

/// Writes what `build_palette` would for each character, bit for bit, and lays the palettes out as
/// `animate_crowd` does. It works on up to 16 characters at once, so give it at least that many.
void build_palettes(std::span<const PosedCharacter> characters, const Skin& skin,
                    std::span<Matrix3x4> palettes, Scratch& scratch) noexcept;

}  // namespace tendon
