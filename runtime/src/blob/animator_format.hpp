#pragma once

// The section that holds a state machine. Clips and masks are numbered as in the blob.

#include "animator/limits.hpp"
#include "blob/format.hpp"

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

static_assert(sizeof(Parameter) == 16 && sizeof(State) == 36 && sizeof(Transition) == 24 &&
              sizeof(Layer) == 32 && sizeof(Animator) == 32);

}  // namespace tendon::format
