#include "c/checks.hpp"

namespace tendon::c {
namespace {

bool can_sample_joint(const TendonClip* clip, const TendonWrap& wrap, const TendonAsset* asset,
                      size_t joint) {
  return is_joint(joint, asset) && fits(clip, key_of(asset->value.skeleton())) && is_wrap(wrap);
}

}  // namespace

extern "C" {

TendonClipInfo tendon_clip_info(const TendonClip* clip) {
  if (!are_given(clip)) return {};
  const Clip view = to_clip(clip);
  return {to_c(view.name()),     view.duration(),
          view.frame_interval(), to_c(view.wrap()),
          view.max_error(),      view.size_in_bytes(),
          view.event_count(),    view.marker_count(),
          view.is_additive(),    view.is_additive_in_model_space()};
}

bool tendon_clip_fits(const TendonClip* clip, const TendonAsset* asset) {
  return are_given(clip) && has_skeleton(asset) && to_clip(clip).fits(asset->value.skeleton());
}

TendonEvent tendon_clip_event(const TendonClip* clip, size_t event) {
  if (!are_given(clip) ||
      !accept(event < to_clip(clip).event_count(), "the clip has no such event"))
    return {};
  return to_c(to_clip(clip).event(event));
}

TendonEvent tendon_clip_marker(const TendonClip* clip, size_t marker) {
  if (!are_given(clip) ||
      !accept(marker < to_clip(clip).marker_count(), "the clip has no such marker"))
    return {};
  return to_c(to_clip(clip).marker(marker));
}

bool tendon_clip_curve(const TendonClip* clip, size_t channel, float input, float* value) {
  if (!are_given(clip, value) || !accept(channel < data_of(to_clip(clip)).key.channel_count,
                                         "the skeleton has no such channel"))
    return false;
  const std::optional<Curve> curve = to_clip(clip).find_curve(channel);
  if (curve) *value = curve->evaluate(input);
  return curve.has_value();
}

bool tendon_clip_sample(const TendonClip* clip, float seconds, TendonWrap wrap, TendonPose* pose) {
  if (!all_fit(pose, clip) || !is_wrap(wrap)) return false;
  sample(to_clip(clip), seconds, pose->value, to_wrap(wrap));
  return true;
}

bool tendon_sample_channels(const TendonClip* clip, float seconds, TendonWrap wrap, float* channels,
                            size_t capacity) {
  if (!are_given(clip) || !is_wrap(wrap)) return false;
  const size_t count = data_of(to_clip(clip)).key.channel_count;
  if (!has_room(channels, capacity, count)) return false;
  sample_channels(to_clip(clip), seconds, {channels, count}, to_wrap(wrap));
  return true;
}

TendonTransform tendon_sample_joint(const TendonClip* clip, float seconds, TendonWrap wrap,
                                    const TendonAsset* asset, size_t joint) {
  if (!can_sample_joint(clip, wrap, asset, joint)) return {};
  return std::bit_cast<TendonTransform>(
      sample_joint(to_clip(clip), seconds, asset->value.skeleton(), joint, to_wrap(wrap)));
}

TendonMatrix3x4 tendon_sample_chain(const TendonClip* clip, float seconds, TendonWrap wrap,
                                    const TendonAsset* asset, size_t joint) {
  if (!can_sample_joint(clip, wrap, asset, joint)) return {};
  return std::bit_cast<TendonMatrix3x4>(
      sample_chain(to_clip(clip), seconds, asset->value.skeleton(), joint, to_wrap(wrap)));
}

float tendon_clip_time(const TendonClip* clip, double elapsed, TendonWrap wrap) {
  return are_given(clip) && is_wrap(wrap) ? clip_time(to_clip(clip), elapsed, to_wrap(wrap)) : 0;
}

TendonOwnedClip* tendon_decode(const TendonClip* clip, const TendonAllocator* allocator) {
  if (!are_given(clip)) return nullptr;
  return create<TendonOwnedClip>(allocator,
                                 [&](Memory* memory) { return decode(to_clip(clip), memory); });
}

const TendonClip* tendon_owned_clip(const TendonOwnedClip* owned) {
  return are_given(owned) ? to_c(owned->value.clip()) : nullptr;
}

void tendon_owned_clip_destroy(TendonOwnedClip* owned) { destroy(owned); }

}  // extern "C"
}  // namespace tendon::c
