#include "animator/machine.hpp"
#include "core/mixer.hpp"
#include "play/gap.hpp"
#include "tendon/blend.hpp"
#include "tendon/blend_space.hpp"

namespace tendon {
namespace {

/// How far each joint and channel is when a fade is `done`, if the mask gives its share of the
/// time. Channels that the mask leaves out take all of it.
std::span<float> progress_by_joint(float done, std::span<const float> mask, Scratch& scratch) {
  const std::span<float> progress = detail::Access::weights(scratch);
  require(mask.size() <= progress.size(), "the scratch belongs to another skeleton");
  std::ranges::fill(progress.subspan(mask.size()), done);
  std::ranges::transform(mask, progress.begin(),
                         [done](float share) { return done < share ? done / share : 1; });
  return progress;
}

}  // namespace

// The average of the clips and of motion matching, which has `matched` of the `total` weight.
void Machine::sample_mix(std::span<const WeightedClip> clips, float matched, double total,
                         float ahead, Pose& pose, Pose& spare) const {
  const bool has_clips = matched < total;
  if (has_clips) sample_average(clips, pose, spare);
  if (matched == 0) return;
  matching().sample(ahead, has_clips ? spare : pose);
  if (has_clips) blend(pose, spare, static_cast<float>(matched / total), pose);
}

// All the voices by their shares, or one `alone`; with the slot over them.
LayerMix Machine::list_voices(std::size_t index, float ahead, std::optional<std::size_t> alone,
                              WeightedClip* storage) const {
  const LayerState& now = layers_[index];
  const float weight = weight_of(index);
  const float faded_in = eased(now.fade.done(ahead));
  const float uncovered = 1 - slot_coverage(index, ahead);
  WeightedClip* end = storage;
  float matched = 0;
  for (std::size_t i = 0; i < now.voice_count && weight != 0; ++i) {
    const float share =
        uncovered * (alone ? static_cast<float>(i == *alone) : now.share_of(i, faded_in));
    if (share == 0) continue;
    const Voice& voice = now.voices[i];
    if (definition_.is_matching(index, voice.state)) matched += share;
    const auto [clips, speed] = playing(index, voice, end);
    set_phase(clips, ahead == 0 ? voice.phase : advance_phase(clips, voice.phase, ahead * speed));
    for (WeightedClip& clip : clips) clip.weight *= share;
    end += clips.size();
  }
  if (now.busy_slot_voices != 0 && weight != 0) end = list_slot_clips(index, ahead, end);
  return {{storage, end}, matched};
}

void Machine::show_mix(std::size_t index, const LayerMix& mix, float ahead, Pose& pose,
                       Scratch& scratch) const {
  const auto [clips, matched] = mix;
  if (index != 0 && clips.empty() && matched == 0) return;
  const float weight = weight_of(index);
  const std::span<const float> mask = definition_.mask(definition_.layer(index).mask);
  const double total = averaged_weight(clips) + matched;
  const float coverage = weight * static_cast<float>(std::min(total, 1.0));
  Pose& spare = borrow(scratch, kSparePose, pose.active_joints());
  if (coverage > kWholeCoverage && mask.empty()) {
    sample_mix(clips, matched, total, ahead, pose, spare);
  } else {
    if (index == 0) pose.reset();
    if (coverage > 0) {
      Pose& layer_pose = borrow(scratch, kLayerPose, pose.active_joints());
      sample_mix(clips, matched, total, ahead, layer_pose, spare);
      overlay(pose, layer_pose, coverage, mask, pose);
    }
  }
  add_differences(clips, weight, mask, pose, spare);
}

void Machine::sample_voices(std::size_t index, float ahead, std::optional<std::size_t> alone,
                            Pose& pose, Scratch& scratch) const {
  ClipStorage<LayerState::kMaxClips> storage;
  show_mix(index, list_voices(index, ahead, alone, storage.clips), ahead, pose, scratch);
}

// Where joints fade at rates of their own, each voice makes a whole pose, over those before it.
void Machine::sample_layer(std::size_t index, float ahead, Pose& pose, Scratch& scratch) const {
  const LayerState& now = layers_[index];
  if (!now.fades_by_joint()) return sample_voices(index, ahead, std::nullopt, pose, scratch);
  Pose& below = borrow(scratch, kFadePoses, pose.active_joints());
  Pose& with_voice = borrow(scratch, kFadePoses + 1, pose.active_joints());
  require_skeleton(below, definition_.key());
  below = pose;
  sample_voices(index, ahead, 0, pose, scratch);
  float weight_so_far = now.voices[0].weight;
  for (std::size_t i = 1; i < now.voice_count; ++i) {
    const Voice& voice = now.voices[i];
    with_voice = below;
    sample_voices(index, ahead, i, with_voice, scratch);
    const bool is_current = i + 1 == now.voice_count;
    const float done = is_current ? now.fade.done(ahead) : voice.fade_done;
    weight_so_far += voice.weight;
    if (voice.fade_mask == format::kNone) {
      blend(pose, with_voice, is_current ? eased(done) : voice.weight / weight_so_far, pose);
      continue;
    }
    const std::span<float> weights =
        progress_by_joint(done, definition_.mask(voice.fade_mask), scratch);
    std::ranges::transform(weights, weights.begin(), eased);
    overlay(pose, with_voice, 1, weights, pose);
  }
}

void Machine::sample(float ahead, Pose& pose, Scratch& scratch,
                     std::span<const LayerMix> listed) const {
  require_skeleton(pose, definition_.key());
  if (definition_.layer_count() == 0) pose.reset();
  for (std::size_t index = 0; index < definition_.layer_count(); ++index) {
    index < listed.size() ? show_mix(index, listed[index], ahead, pose, scratch)
                          : sample_layer(index, ahead, pose, scratch);
  }
  const Fade& fade = header_->gap.fade;
  if (!fade.is_running()) return;
  const std::span<const float> mask = definition_.mask(header_->gap_mask);
  apply_gap(gap_, fade.elapsed + ahead, fade.duration, pose,
            mask.empty() ? std::span<float>{} : progress_by_joint(fade.done(ahead), mask, scratch));
}

}  // namespace tendon
