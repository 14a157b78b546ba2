#pragma once

#include "c/checks.hpp"

namespace tendon::c {

inline const Animator& machine_of(const TendonAnimator* animator) {
  return animator->value.state().animator();
}

inline bool is_parameter(size_t parameter, const TendonAnimator* animator) {
  return are_given(animator) && accept(parameter < machine_of(animator).parameter_count(),
                                       "the animator has no such parameter");
}

inline bool is_layer(size_t layer, const TendonAnimator* animator) {
  return are_given(animator) &&
         accept(layer < machine_of(animator).layer_count(), "the animator has no such layer");
}

inline bool is_state(size_t state, size_t layer, const TendonAnimator* animator) {
  return is_layer(layer, animator) &&
         accept(state < machine_of(animator).state_count(layer), "the layer has no such state");
}

}  // namespace tendon::c
