#pragma once

// The stages from `kLockFeet` on, for characters that are alike.

#include "core/palette_batch.hpp"
#include "frame/parts.hpp"

namespace tendon {

class CharacterBatch {
 public:
  /// The frame's seconds have been checked.
  CharacterBatch(const Frame& frame, FrameScratch& scratch, GroundFinder find_ground);

  [[nodiscard]] Scratch& scratch() const { return scratch_.scratch_; }
  [[nodiscard]] bool runs(FrameStage stage) const {
    return frame_.first <= stage && stage <= frame_.last;
  }
  /// Of one character's palette; 0 if none is written.
  [[nodiscard]] std::size_t palette_size() const { return palette_size_; }

  /// Takes a character in, after finishing those that it cannot run with. Returns the pose that
  /// `kSample` should write.
  Pose& add(const CharacterParts& character, std::size_t index);
  /// Runs the stages, and leaves the batch empty.
  void finish();

 private:
  template <class Value>
  using PerLane = std::array<Value, format::kLanes>;

  [[nodiscard]] const format::Ik& ik() const { return characters_[0].ik(); }
  [[nodiscard]] const Transform& placement(std::size_t lane) const {
    return characters_[lane].body().placement;
  }
  [[nodiscard]] glm::vec3 place_in_model(std::size_t lane, const glm::vec3& place) const;

  void lock_feet();
  void follow_ground(std::size_t lane, std::size_t foot);
  /// The ground's normal in model space, or zero.
  [[nodiscard]] glm::vec3 ground_normal(std::size_t lane, std::size_t foot) const;
  void bend_legs();
  void tilt_and_bend_legs();
  void aim_gazes();
  void reach_with_hands();
  void swing_springs();
  void write_palettes();

  const Frame& frame_;
  FrameScratch& scratch_;
  GroundFinder find_ground_;
  Skin skin_;
  std::size_t palette_size_;
  std::size_t capacity_;
  kernels::PoseBatch lanes_{};
  PerLane<CharacterParts> characters_;
  PerLane<std::size_t> indices_{};
  PerLane<const Pose*> poses_{};
  PerLane<Matrix3x4> world_from_model_;  // Without its translation, until the palettes.
};

}  // namespace tendon
