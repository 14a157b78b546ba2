#pragma once

#include "base/weights.hpp"
#include "tendon/playback.hpp"

namespace tendon {

/// Before each call of the handler, `at` is set to the event's time as the step counts it.
void for_each_event(const Step& step, EventHandler handler, double& at);

/// How far through the step that time is, from 0 to 1.
inline float share_until(double at, const Step& step) {
  return step.to == step.from
             ? 0
             : saturate(static_cast<float>((at - step.from) / (step.to - step.from)));
}

}  // namespace tendon
