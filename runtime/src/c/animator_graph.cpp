#include "tendon/animator_graph.hpp"
#include "animator/layout.hpp"
#include "c/animator_checks.hpp"

namespace tendon::c {
namespace {

bool is_transition(size_t transition, size_t layer, const TendonAnimator* animator) {
  return is_layer(layer, animator) &&
         accept(transition < layer_info(machine_of(animator), layer).transition_count,
                "the layer has no such transition");
}

}  // namespace

extern "C" {

bool tendon_animator_parameter_info(const TendonAnimator* animator, size_t parameter,
                                    TendonParameterInfo* info) {
  if (!is_parameter(parameter, animator) || !are_given(info)) return false;
  const ParameterInfo found = parameter_info(machine_of(animator), parameter);
  *info = {static_cast<TendonParameterKind>(found.kind), found.initial, found.low, found.high,
           found.seconds};
  return true;
}

bool tendon_animator_layer_info(const TendonAnimator* animator, size_t layer,
                                TendonLayerInfo* info) {
  if (!is_layer(layer, animator) || !are_given(info)) return false;
  const LayerInfo found = layer_info(machine_of(animator), layer);
  *info = {found.transition_count, or_none(found.mask)};
  return true;
}

bool tendon_animator_state_info(const TendonAnimator* animator, size_t layer, size_t state,
                                TendonStateInfo* info) {
  if (!is_state(state, layer, animator) || !are_given(info)) return false;
  const StateInfo found = state_info(machine_of(animator), layer, state);
  *info = {found.clip_count, or_none(found.x), or_none(found.y), found.is_matching};
  return true;
}

bool tendon_animator_blend_point(const TendonAnimator* animator, size_t layer, size_t state,
                                 size_t clip, TendonBlendPoint* point) {
  if (!is_state(state, layer, animator) || !are_given(point) ||
      !accept(clip < state_info(machine_of(animator), layer, state).clip_count,
              "the state has no such clip")) {
    return false;
  }
  const BlendPoint found = blend_point(machine_of(animator), layer, state, clip);
  *point = {to_c(found.clip), {found.position.x, found.position.y}};
  return true;
}

bool tendon_animator_transition_info(const TendonAnimator* animator, size_t layer,
                                     size_t transition, TendonTransitionInfo* info) {
  if (!is_transition(transition, layer, animator) || !are_given(info)) return false;
  const TransitionInfo found = transition_info(machine_of(animator), layer, transition);
  *info = {or_none(found.from), found.to,     found.condition_count, found.after,
           found.duration,      found.offset, found.is_inertial,     found.is_interruptible};
  return true;
}

bool tendon_animator_condition_info(const TendonAnimator* animator, size_t layer, size_t transition,
                                    size_t condition, TendonConditionInfo* info) {
  if (!is_transition(transition, layer, animator) || !are_given(info) ||
      !accept(condition < transition_info(machine_of(animator), layer, transition).condition_count,
              "the transition has no such condition")) {
    return false;
  }
  const ConditionInfo found = condition_info(machine_of(animator), layer, transition, condition);
  *info = {found.parameter, static_cast<TendonComparison>(found.comparison), found.value};
  return true;
}

bool tendon_animator_layer_status(const TendonAnimator* animator, size_t layer,
                                  TendonLayerStatus* status) {
  if (!is_layer(layer, animator) || !are_given(status)) return false;
  const LayerStatus found = layer_status(animator->value.state(), layer);
  *status = {found.weight, found.shown, found.cycles_played, or_none(found.transition)};
  return true;
}

bool tendon_animator_check_transition(const TendonAnimator* animator, size_t layer,
                                      size_t transition, TendonTransitionCheck* check) {
  if (!is_transition(transition, layer, animator) || !are_given(check)) return false;
  const TransitionCheck found = check_transition(animator->value.state(), layer, transition);
  *check = {static_cast<TendonObstacle>(found.obstacle), found.condition};
  return true;
}

size_t tendon_animator_playing_clips(const TendonAnimator* animator, size_t layer,
                                     TendonPlayingClip* clips, size_t capacity) {
  if (!is_layer(layer, animator) || !is_array(clips, capacity)) return 0;
  std::array<PlayingClip, LayerState::kMaxClips> found;
  const size_t count = playing_clips(animator->value.state(), layer, found);
  for (size_t at = 0; at < std::min(count, capacity); ++at)
    clips[at] = {to_c(found[at].clip), found[at].seconds, found[at].weight,
                 or_none(found[at].state)};
  return count;
}

}  // extern "C"
}  // namespace tendon::c
