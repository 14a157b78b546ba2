#pragma once

// The section that holds a state machine. Clips and masks are numbered as in the blob.

#include "blob/format.hpp"
#include "blob/limits.hpp"

namespace tendon::format {

static_assert(kMaxAnimatorParts < kNone);

struct Parameter {
  Name name;
  float initial;
  std::uint32_t is_trigger;
};

/// No clips: the layer lets those below it show. More than one: a blend space.
struct State {
  Name name;
  Array<std::uint32_t> clips;
  Array<glm::vec2> positions;         // One for each clip.
  std::array<std::uint16_t, 2> axes;  // Parameters; kNone reads as 0.
  std::uint16_t speed_parameter;      // Multiplies `speed`, unless it is kNone.
  std::uint16_t reserved;
  float speed;
};

struct Condition {
  std::uint16_t parameter;
  Comparison comparison;
  std::uint8_t reserved;
  float value;
};

struct Transition {
  std::uint16_t from;  // kNone for any state but `to`.
  std::uint16_t to;
  std::uint8_t inertial;
  std::uint8_t keep_phase;
  std::uint16_t reserved;
  float duration;
  float after_cycles;           // That `from` must have played.
  Array<Condition> conditions;  // All must hold.
};

struct Layer {
  Name name;
  Array<State> states;             // It starts in the first.
  Array<Transition> transitions;   // The first that applies is taken.
  std::uint16_t mask;              // Or kNone.
  std::uint16_t weight_parameter;  // Multiplies `weight`, unless it is kNone.
  float weight;
};

struct Animator {
  static constexpr std::uint32_t kTag = tag("ANIM");
  SkeletonKey key;
  Array<Parameter> parameters;
  Array<Layer> layers;
};

// What format 2 adds is in a section of its own, which only some animators need.

/// A blend of clips and of other blends. A state's first is its root.
struct Blend {
  glm::vec2 position;  // In its parent.
  std::array<std::uint16_t, 2> axes;
  std::uint8_t parent;  // An earlier blend.
  std::uint8_t by_velocity;
  std::uint16_t reserved;
};

/// Both arrays are empty for a state that has no more than one plain blend.
struct StateExtras {
  Array<Blend> blends;
  Array<std::uint8_t> blend_of_clips;
};

struct LayerExtras {
  Array<StateExtras> states;
  Array<std::uint16_t> fade_masks;  // For each transition, a mask or kNone.
  std::uint16_t gives_root_motion;
  std::uint16_t matching_state;  // The state that the motion database drives, or kNone.
};

struct AnimatorExtras {
  static constexpr std::uint32_t kTag = tag("ANIX");
  SkeletonKey key;
  Array<LayerExtras> layers;
  /// Release 1.0 ordered some skeletons differently. For the states that it saved: the hash that
  /// this animator had there, and the id that each joint had. Empty if the order is the same.
  std::uint64_t former_hash;
  Array<std::uint16_t> former_ids;
};

struct TransitionTiming {
  float offset_cycles;  // At which `to` starts.
  std::uint32_t is_uninterruptible;
};

/// Only an animator that sets one of these has the section.
struct AnimatorTiming {
  static constexpr std::uint32_t kTag = tag("ANIT");
  SkeletonKey key;
  /// For each parameter: how long a trigger stays set, or the half-life of any other. Or 0.
  Array<float> parameter_seconds;
  Array<Array<TransitionTiming>> layers;  // For each, one for each of its transitions.
};

static_assert(sizeof(TransitionTiming) == 8 && sizeof(AnimatorTiming) == 32);
static_assert(sizeof(Blend) == 16 && sizeof(LayerExtras) == 20 && sizeof(AnimatorExtras) == 40);
static_assert(sizeof(Parameter) == 16 && sizeof(State) == 36 && sizeof(Transition) == 24 &&
              sizeof(Layer) == 32 && sizeof(Animator) == 32);

}  // namespace tendon::format
