#include "c/animator_checks.hpp"

namespace tendon::c {
namespace {

std::optional<Animator> animator_of(const TendonAsset* asset) {
  if (!has_skeleton(asset)) return std::nullopt;
  std::optional<Animator> animator = Animator::of(asset->value);
  accept(animator.has_value(), "the asset has no animator: import it with a description");
  return animator;
}

bool can_match(const TendonAnimator* animator) {
  return are_given(animator) &&
         accept(machine_of(animator).has_matching(), "the animator has no matching state");
}

bool stands_alone(const TendonAnimator* animator) {
  return are_given(animator) &&
         accept(
             animator->value.own_state.has_value(),
             "a character's animator is advanced, sampled and destroyed only with the character");
}

TendonRootMotion advance_handle(TendonAnimator* animator, float seconds, EventHandler on_event) {
  if (!stands_alone(animator)) return {};
  return std::bit_cast<TendonRootMotion>(
      animator->value.state().advance(seconds, animator->value.scratch(), on_event));
}

}  // namespace

extern "C" {

TendonOverrides* tendon_overrides_create(const TendonAsset* asset, const TendonAsset* with_skeleton,
                                         const TendonAllocator* allocator) {
  const std::optional<Animator> animator = animator_of(asset);
  if (!animator || (with_skeleton != nullptr && !has_skeleton(with_skeleton))) return nullptr;
  const Skeleton skeleton = with_skeleton != nullptr ? with_skeleton->value.skeleton() : Skeleton{};
  return create<TendonOverrides>(allocator, [&](Memory* memory) {
    return ClipOverrides{*animator, skeleton, memory};
  });
}

void tendon_overrides_destroy(TendonOverrides* overrides) { destroy(overrides); }

bool tendon_overrides_set(TendonOverrides* overrides, const char* name, const TendonClip* clip) {
  return are_given(overrides, name) &&
         (clip == nullptr || fits(clip, key_of(overrides->value.animator().skeleton()))) &&
         accept(overrides->value.set(name, to_clip(clip)), "the animator has no clip of that name");
}

TendonAnimator* tendon_animator_create(const TendonAsset* asset) {
  // This is also how a program asks whether there is one, so none is no error.
  if (!are_given(asset) || !Animator::of(asset->value)) return nullptr;
  return tendon_animator_create_with(asset, nullptr);
}

TendonAnimator* tendon_animator_create_with(const TendonAsset* asset,
                                            const TendonAnimatorOptions* options) {
  const TendonAnimatorOptions with = options != nullptr ? *options : TendonAnimatorOptions{};
  const std::optional<Animator> own = animator_of(asset);
  if (!own) return nullptr;
  const Animator animator = with.overrides != nullptr ? with.overrides->value.animator() : *own;
  if (!is_same_blob(animator.asset(), asset->value) ||
      (with.scratch != nullptr && !fits(with.scratch, key_of(animator.skeleton()))))
    return nullptr;
  return create<TendonAnimator>(with.allocator, [&](Memory* memory) {
    AnimatorParts parts{AnimatorState{animator, memory}, nullptr, with.overrides,
                        with.scratch != nullptr ? &with.scratch->value : nullptr, std::nullopt};
    if (with.scratch == nullptr) parts.own_scratch.emplace(animator.skeleton(), memory);
    return parts;
  });
}

void tendon_animator_destroy(TendonAnimator* animator) {
  if (animator != nullptr && stands_alone(animator)) destroy(animator);
}

bool tendon_animator_copy(const TendonAnimator* from, TendonAnimator* to) {
  if (!are_given(from, to) || !is_same_blob(machine_of(from).asset(), machine_of(to).asset()) ||
      !accept(from->value.overrides == to->value.overrides, "the two have different overrides")) {
    return false;
  }
  to->value.state() = from->value.state();
  return true;
}

size_t tendon_animator_parameter_count(const TendonAnimator* animator) {
  return are_given(animator) ? machine_of(animator).parameter_count() : 0;
}

const char* tendon_animator_parameter_name(const TendonAnimator* animator, size_t parameter) {
  return is_parameter(parameter, animator) ? to_c(machine_of(animator).parameter_name(parameter))
                                           : nullptr;
}

size_t tendon_animator_find_parameter(const TendonAnimator* animator, const char* name) {
  return are_given(animator, name) ? or_none(machine_of(animator).find_parameter(name))
                                   : TENDON_NONE;
}

void tendon_animator_set(TendonAnimator* animator, size_t parameter, float value) {
  if (is_parameter(parameter, animator)) animator->value.state().set(parameter, value);
}

float tendon_animator_get(const TendonAnimator* animator, size_t parameter) {
  return is_parameter(parameter, animator) ? animator->value.state().get(parameter) : 0;
}

size_t tendon_animator_layer_count(const TendonAnimator* animator) {
  return are_given(animator) ? machine_of(animator).layer_count() : 0;
}

TendonLayer tendon_animator_layer(const TendonAnimator* animator, size_t layer) {
  if (!is_layer(layer, animator)) return {};
  const AnimatorState& now = animator->value.state();
  return {to_c(now.animator().layer_name(layer)),
          now.animator().state_count(layer),
          now.current_state(layer),
          now.phase(layer),
          now.transition_progress(layer),
          to_c(now.slot(layer))};
}

size_t tendon_animator_find_state(const TendonAnimator* animator, size_t layer, const char* name) {
  if (!is_layer(layer, animator) || !are_given(name)) return TENDON_NONE;
  return or_none(machine_of(animator).find_state(layer, name));
}

const char* tendon_animator_state_name(const TendonAnimator* animator, size_t layer, size_t state) {
  return is_state(state, layer, animator) ? to_c(machine_of(animator).state_name(layer, state))
                                          : nullptr;
}

bool tendon_animator_report_states(TendonAnimator* animator, bool reports) {
  if (!are_given(animator)) return false;
  animator->value.state().report_states(reports);
  return true;
}

float tendon_animator_state_weight(const TendonAnimator* animator, size_t layer, size_t state) {
  return is_state(state, layer, animator) ? animator->value.state().state_weight(layer, state) : 0;
}

bool tendon_animator_play(TendonAnimator* animator, size_t layer, size_t state,
                          float fade_seconds) {
  if (!is_state(state, layer, animator)) return false;
  animator->value.state().play(layer, state, fade_seconds);
  return true;
}

const char* tendon_animator_current_state(const TendonAnimator* animator, size_t layer) {
  if (!is_layer(layer, animator)) return nullptr;
  return tendon_animator_state_name(animator, layer, animator->value.state().current_state(layer));
}

TendonSlot tendon_slot(const TendonClip* clip) {
  if (!are_given(clip)) return {};
  const Slot defaults{to_clip(clip)};
  return {clip, defaults.fade_in, defaults.fade_out, defaults.speed, to_c(defaults.wrap)};
}

bool tendon_animator_play_slot(TendonAnimator* animator, size_t layer, const TendonSlot* slot) {
  return tendon_animator_play_slot_from(animator, layer, slot, 0, false);
}

bool tendon_animator_play_slot_from(TendonAnimator* animator, size_t layer, const TendonSlot* slot,
                                    float start, bool holds) {
  if (!is_layer(layer, animator) || !are_given(slot) ||
      !fits(slot->clip, key_of(machine_of(animator).skeleton())) || !is_wrap(slot->wrap))
    return false;
  animator->value.state().play_slot(layer, {to_clip(slot->clip), slot->fade_in, slot->fade_out,
                                            slot->speed, to_wrap(slot->wrap), start, holds});
  return true;
}

bool tendon_animator_set_slot_speed(TendonAnimator* animator, size_t layer, float speed) {
  return is_layer(layer, animator) &&
         is_accepted([&] { animator->value.state().set_slot_speed(layer, speed); });
}

bool tendon_animator_jump_slot(TendonAnimator* animator, size_t layer, const char* section,
                               float fade_seconds) {
  return is_layer(layer, animator) && are_given(section) &&
         animator->value.state().jump_slot(layer, section, fade_seconds);
}

bool tendon_animator_loop_slot(TendonAnimator* animator, size_t layer, const char* section) {
  return is_layer(layer, animator) &&
         animator->value.state().loop_slot(layer, section != nullptr ? section : "");
}

bool tendon_animator_stop_slot(TendonAnimator* animator, size_t layer, float fade_seconds) {
  if (!is_layer(layer, animator)) return false;
  animator->value.state().stop_slot(layer, fade_seconds);
  return true;
}

bool tendon_animator_has_matching(const TendonAnimator* animator) {
  return are_given(animator) && machine_of(animator).has_matching();
}

bool tendon_animator_steer(TendonAnimator* animator, const TendonSteering* steering,
                           const TendonTransform* placement) {
  return can_match(animator) && are_given(steering, placement) && is_accepted([&] {
           animator->value.state().steer(to_steering(*steering),
                                         std::bit_cast<Transform>(*placement));
         });
}

TendonMatchStatus tendon_animator_match_status(const TendonAnimator* animator) {
  return can_match(animator) ? to_c(animator->value.state().match_status()) : TendonMatchStatus{};
}

TendonRootMotion tendon_animator_advance(TendonAnimator* animator, float seconds,
                                         TendonEventHandler on_event, void* context) {
  const auto tell = [&](const Event& event) { on_event(context, to_c(event.name), event.seconds); };
  return advance_handle(animator, seconds,
                        on_event != nullptr ? EventHandler{tell} : EventHandler{});
}

TendonRootMotion tendon_animator_advance_with(TendonAnimator* animator, float seconds,
                                              TendonEventCallback on_event, void* context) {
  const EventCallback callback{on_event, context};
  return advance_handle(animator, seconds, callback.handler());
}

bool tendon_animator_for_each_ongoing_event(const TendonAnimator* animator,
                                            TendonEventCallback callback, void* context) {
  if (!are_given(animator, callback)) return false;
  animator->value.state().for_each_ongoing_event(EventCallback{callback, context});
  return true;
}

void tendon_animator_sample(TendonAnimator* animator, TendonPose* pose) {
  if (stands_alone(animator) && fits(pose, key_of(machine_of(animator).skeleton())))
    sample(animator->value.state(), pose->value, animator->value.scratch());
}

const void* tendon_animator_bytes(const TendonAnimator* animator, size_t* size) {
  if (!are_given(animator, size)) return nullptr;
  *size = animator->value.state().bytes().size();
  return animator->value.state().bytes().data();
}

bool tendon_animator_restore(TendonAnimator* animator, const void* bytes, size_t size) {
  return tendon_animator_restore_with(animator, bytes, size, nullptr, nullptr);
}

bool tendon_animator_restore_with(TendonAnimator* animator, const void* bytes, size_t size,
                                  TendonEventCallback on_loss, void* context) {
  const EventCallback callback{on_loss, context};
  if (!are_given(animator) || !is_array(bytes, size)) return false;
  if (animator->value.state().restore({static_cast<const std::byte*>(bytes), size},
                                      callback.handler()))
    return true;
  // A bad save is not the caller's mistake, so the misuse handler is not told.
  misuse_record().last = "the bytes are not a state of this animator";
  return false;
}

}  // extern "C"
}  // namespace tendon::c
