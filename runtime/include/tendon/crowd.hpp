#pragma once

/// @file
/// The palettes of many characters, in one call.

#include "tendon/mesh.hpp"
#include "tendon/mixing.hpp"

namespace tendon {

/// What one member of a crowd shows in this frame.
struct Character {
  std::span<const WeightedClip> clips{};   ///< Mixed as by `sample`.
  std::size_t active_joints = kMaxJoints;  ///< As in `Pose::set_active_joints`.
  Matrix3x4 world_from_model{};            ///< Where it stands. Is multiplied into its palette.
};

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
