#include "animator/machine.hpp"
#include "base/elementary.hpp"

namespace tendon {

void Machine::set(ParameterId id, float value) {
  float& stored = parameter(id);
  if (!accept(!std::isnan(value), "a parameter's value that is a NaN was ignored")) return;
  value = std::clamp(value, -kMaxMagnitude, kMaxMagnitude);
  const float seconds = definition_.seconds_of(id);
  if (seconds == 0) {
    stored = value;
  } else if (definition_.is_trigger(id)) {
    stored = value;
    pending(id) = value != 0 ? seconds : 0;
  } else {
    pending(id) = value;
  }
}

void Machine::put(ParameterId id, float value) {
  parameters_[id] = value;
  const bool is_damped = definition_.seconds_of(id) > 0 && !definition_.is_trigger(id);
  pending(id) = is_damped ? value : is_buffered(id) ? 0 : kNothingPending;
}

void Machine::damp_parameters(float seconds) {
  // So near, it arrives. A condition such as "speed <= 0" would otherwise never hold.
  constexpr float kNear = 1e-4F;
  for (ParameterId id = 0; id < definition_.data().parameters.count; ++id) {
    const float half_life = definition_.seconds_of(id);
    if (half_life == 0 || definition_.is_trigger(id)) continue;
    const float goal = pending(id);
    const float left = (parameters_[id] - goal) *
                       elementary::exp(-std::numbers::ln2_v<float> * seconds / half_life);
    parameters_[id] = std::abs(left) > kNear * std::max(std::abs(goal), 1.0F)
                          ? std::clamp(goal + left, -kMaxMagnitude, kMaxMagnitude)
                          : goal;
  }
}

void Machine::age_triggers(float seconds) {
  for (ParameterId id = 0; id < definition_.data().parameters.count; ++id) {
    if (is_buffered(id)) pending(id) = positive_part(pending(id) - seconds);
  }
}

void Machine::clear_triggers() {
  for (ParameterId id = 0; id < definition_.data().parameters.count; ++id) {
    if (definition_.is_trigger(id) && !(is_buffered(id) && pending(id) > 0)) parameters_[id] = 0;
  }
}

// Any other trigger that is set now comes from an event's handler, and is for the next step.
void Machine::clear_spent_triggers() {
  for (ParameterId id = 0; id < definition_.data().parameters.count; ++id) {
    if (is_buffered(id) && pending(id) == 0) parameters_[id] = 0;
  }
}

}  // namespace tendon
