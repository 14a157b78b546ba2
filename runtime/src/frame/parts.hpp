#pragma once

// The floats of an `AnimatedCharacter`: its `ShownPlacements`, and then what is saved, which is a
// `BodyState` and the state of each foot, gaze and hand. No struct has hidden padding.

#include "blob/ik_format.hpp"
#include "core/access.hpp"
#include "ik/solvers.hpp"
#include "springs/spring_state.hpp"
#include "tendon/character.hpp"

namespace tendon {

/// Those that go with the two poses.
struct ShownPlacements {
  Transform last;
  Transform before;
};

struct BodyState {
  Transform placement;
  glm::vec3 remainder;  // What the placement's floats are too coarse to hold.
  RootMotion motion;
};

/// Places are measured from the character's origin, as those of springs are.
struct FootState {
  kernels::FootHold hold;
  kernels::FootStance stance;
  float leg_length;  // At rest.
  float has_ground;
  Ground ground;  // As it was given.
  float lift;     // The ground's height in model space, as far as the foot has followed it.
  float has_lift;
};

struct HandState {
  glm::vec3 position;
  glm::quat rotation;  // Zero for none.
  glm::vec3 pole;
  float has_pole;
  float weight;
};

static_assert(sizeof(BodyState) == 68 && sizeof(FootState) == 84 && sizeof(kernels::Goal) == 16 &&
              sizeof(HandState) == 48);

inline Limb limb_of(const format::IkLimb& limb) { return {limb.root, limb.middle, limb.end}; }

/// The library's own way into an `AnimatedCharacter`. A view, like a span.
class CharacterParts {
 public:
  CharacterParts() = default;
  explicit CharacterParts(const AnimatedCharacter& character)
      : self_{const_cast<AnimatedCharacter*>(&character)} {}

  static std::size_t float_count(const format::Ik& ik) {
    return (kFeetStart + ik.feet.count * sizeof(FootState) +
            ik.gazes.count * sizeof(kernels::Goal) + ik.hands.count * sizeof(HandState)) /
           sizeof(float);
  }

  [[nodiscard]] AnimatedCharacter& character() const { return *self_; }
  [[nodiscard]] const format::Ik& ik() const { return *self_->ik_; }
  [[nodiscard]] UpAxis up() const { return data_of(self_->asset_.skeleton()).key.up; }

  [[nodiscard]] ShownPlacements& shown() const {
    return *reinterpret_cast<ShownPlacements*>(self_->floats_.data());
  }
  [[nodiscard]] BodyState& body() const { return *reinterpret_cast<BodyState*>(&shown() + 1); }
  [[nodiscard]] std::span<FootState> feet() const {
    return {reinterpret_cast<FootState*>(&body() + 1), ik().feet.count};
  }
  [[nodiscard]] std::span<kernels::Goal> gazes() const {
    return after<kernels::Goal>(feet(), ik().gazes.count);
  }
  [[nodiscard]] std::span<HandState> hands() const {
    return after<HandState>(gazes(), ik().hands.count);
  }
  [[nodiscard]] std::span<float> saved_floats() const {
    return std::span{self_->floats_}.subspan(sizeof(ShownPlacements) / sizeof(float));
  }

  [[nodiscard]] SpringState springs() const { return SpringState{self_->springs_}; }
  [[nodiscard]] std::size_t kept_poses() const { return self_->poses_.size(); }

  /// Whether the same solvers can run on both at once.
  [[nodiscard]] bool is_like(const CharacterParts& other) const {
    // A hash can be forged, so the sizes are compared too.
    return self_->rig_ == other.self_->rig_ && self_->detail_ == other.self_->detail_ &&
           self_->floats_.size() == other.self_->floats_.size() &&
           springs().floats().size() == other.springs().floats().size();
  }

  /// Asks the cache for the memory that the next frame will use.
  void fetch_state() const;

  /// The stage `kMove`.
  void advance(float seconds, Scratch& scratch, GroundFinder find_ground, std::size_t index) const;
  /// Notes the placement that goes with the pose as it is.
  void note_shown() const;

  /// Moves the character's origin, and leaves its feet and springs where they are in the world.
  void travel(const glm::vec3& by) const;
  void restart_feet() const;

 private:
  static constexpr std::size_t kFeetStart = sizeof(ShownPlacements) + sizeof(BodyState);

  template <class Part, class Earlier>
  static std::span<Part> after(std::span<Earlier> earlier, std::size_t count) {
    return {reinterpret_cast<Part*>(earlier.data() + earlier.size()), count};
  }

  AnimatedCharacter* self_ = nullptr;
};

}  // namespace tendon
