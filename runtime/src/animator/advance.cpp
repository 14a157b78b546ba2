#include <utility>

#include "animator/machine.hpp"
#include "animator/rhythm.hpp"
#include "base/axes.hpp"
#include "core/mixer.hpp"
#include "play/gap.hpp"
#include "play/root_motion.hpp"
#include "tendon/blend_space.hpp"

namespace tendon {
namespace {

void add_voice_motion(LayerMotion& sum, std::span<const WeightedClip> clips, double from, double to,
                      float share) {
  if (std::ranges::any_of(clips, is_averaged)) sum.add(root_motion(clips, from, to), share);
}

}  // namespace

RootMotion Machine::advance(float seconds, Scratch& scratch, EventHandler on_event) {
  if (header_->ended_count != 0) report_ended(on_event);
  report_states(on_event);
  if (definition_.has_timing()) damp_parameters(seconds);
  for (std::size_t index = 0; index < definition_.layer_count(); ++index)
    take_due_transition(index, scratch);
  clear_triggers();
  for (std::size_t index = 0; index < definition_.layer_count(); ++index)
    follow_parameters(index, layers_[index].voices[layers_[index].voice_count - 1]);
  const auto steered = definition_.database() ? steered_layer() : std::nullopt;
  return steered ? advance_steered(*steered, seconds, scratch, on_event)
                 : advance_in_pieces(seconds, scratch, on_event);
}

RootMotion Machine::advance_in_pieces(float seconds, Scratch& scratch, EventHandler on_event) {
  constexpr int kMostCuts = 1024;  // States that last no time could go round for ever.
  RootMotion motion;
  double left = seconds;
  for (int cuts = 0;; ++cuts) {
    if (definition_.has_timing()) take_buffered_transitions(scratch, on_event);
    report_states(on_event);
    const Timed cut = cuts < kMostCuts ? next_cut(left) : Timed{left};
    const bool is_last = cut.seconds == left;
    const auto piece = static_cast<float>(cut.seconds);
    if (definition_.has_timing()) age_triggers(piece);
    motion = followed_by(
        motion,
        move_on(piece, cut.transition != nullptr ? cut.layer : std::nullopt, scratch, on_event),
        definition_.key().up);
    left -= cut.seconds;
    if (cut.layer) act_at(cut, scratch, on_event);
    if (definition_.has_timing()) clear_spent_triggers();
    if (is_last) break;
  }
  report_states(on_event);
  return motion;
}

RootMotion Machine::move_on(float seconds, std::optional<std::size_t> leaving_layer,
                            Scratch& scratch, EventHandler on_event) {
  RootMotion motion;
  for (std::size_t index = 0; index < definition_.layer_count(); ++index) {
    const LayerMotion matched = definition_.database()
                                    ? advance_matching(index, seconds, scratch, on_event)
                                    : LayerMotion{};
    const bool is_leaving = leaving_layer == index && layers_[index].left_state == 0;
    LayerMotion of_layer = advance_voices(index, seconds, is_leaving, on_event);
    of_layer = {of_layer.motion + matched.motion, of_layer.coverage + matched.coverage};
    if (layers_[index].busy_slot_voices != 0) {
      of_layer = with_slot_motion(index, of_layer, seconds);
      advance_slot(index, seconds, on_event);
    }
    mix_in(index, of_layer, motion);
  }
  header_->gap.advance(seconds, motion);
  return motion;
}

// A layer's root motion takes the place of what is below it, as its pose does.
void Machine::mix_in(std::size_t index, const LayerMotion& of_layer, RootMotion& motion) const {
  if (!definition_.gives_root_motion(index)) return;
  const float weight = index == 0 ? 1 : saturate(weight_of(index));
  const float kept = 1 - weight * saturate(of_layer.coverage);
  motion = motion * kept + of_layer.motion * weight;
}

LayerMotion Machine::advance_voices(std::size_t index, float seconds, bool is_leaving,
                                    EventHandler on_event) {
  LayerState& now = layers_[index];
  ClipStorage<kMaxStateClips * LayerState::kMaxVoices> storage;
  std::array<std::size_t, LayerState::kMaxVoices> counts;  // Spans would be cleared, at some cost.
  const auto clips_of = [&](std::size_t voice) {
    return std::span<const WeightedClip>{&storage.clips[voice * kMaxStateClips], counts[voice]};
  };
  std::array<double, LayerState::kMaxVoices> phases;
  for (std::size_t i = 0; i < now.voice_count; ++i) {
    Voice& voice = now.voices[i];
    const auto [clips, speed] = playing(index, voice, &storage.clips[i * kMaxStateClips]);
    const double scaled = double{seconds} * speed;
    // As in `Playback`: a clamped clip that turns round starts back at once.
    if (is_clamped(clips) && scaled != 0)
      voice.phase = scaled < 0 ? std::min(voice.phase, 1.0) : std::max(voice.phase, 0.0);
    counts[i] = clips.size();
    phases[i] = Beats{clips}.advance(clips, voice.phase, scaled);
  }
  const float faded_in =
      now.fades_as_in_1_0 != 0 ? eased(now.fade.done(seconds / 2)) : now.fade.mean_eased(seconds);
  if (now.voice_count > 1 && now.current().keeps_step != 0) keep_in_step(index, faded_in, phases);

  LayerMotion sum;
  double from = 0;
  for (std::size_t i = 0; i < now.voice_count; ++i) {
    from = std::exchange(now.voices[i].phase, std::clamp(phases[i], -kMaxPhase, kMaxPhase));
    if (definition_.gives_root_motion(index))
      add_voice_motion(sum, clips_of(i), from, now.voices[i].phase, now.share_of(i, faded_in));
  }
  now.cycles_played = std::min(now.cycles_played + std::abs(now.current().phase - from), kMaxPhase);
  const Passage passage{
      clips_of(now.voice_count - 1), from, now.current().phase, is_leaving, now.fade, seconds};
  now.fade.move_on(seconds);
  now.transition.move_on(seconds);
  if (now.voice_count > 1 && !now.fade.is_running()) {
    now.voices[0] = now.current();
    now.voice_count = 1;
  }
  report_events(index, passage, on_event);
  return sum;
}

// The voices that keep step all pass as many markers: the average of what each would by itself.
void Machine::keep_in_step(std::size_t index, float faded_in, std::span<double> phases) const {
  const LayerState& now = layers_[index];
  std::size_t first = now.voice_count - 1;
  while (first > 0 && now.voices[first].keeps_step != 0) --first;
  const auto for_each_rhythm = [&](const auto& visit) {
    for (std::size_t i = first; i < now.voice_count; ++i) {
      ClipStorage<kMaxStateClips> storage;
      const Rhythm rhythm{playing(index, now.voices[i], storage.clips).clips};
      if (rhythm.has_markers()) visit(i, rhythm, rhythm.beat_at(now.voices[i].phase));
    }
  };
  double beats = 0;
  double shares = 0;
  for_each_rhythm([&](std::size_t i, const Rhythm& rhythm, double beat) {
    beats += (rhythm.beat_at(phases[i]) - beat) * now.share_of(i, faded_in);
    shares += now.share_of(i, faded_in);
  });
  if (!(shares > 0) || beats == 0) return;
  for_each_rhythm([&](std::size_t i, const Rhythm& rhythm, double beat) {
    phases[i] = rhythm.phase_at(beat + beats / shares);
  });
}

// Measured over `seconds` from now, which may be negative.
RootMotion Machine::root_velocity(double seconds, const RootMotion* matched) const {
  RootMotion motion;
  for (std::size_t index = 0; index < definition_.layer_count(); ++index) {
    const LayerState& now = layers_[index];
    LayerMotion sum;
    for (std::size_t i = 0; i < now.voice_count; ++i) {
      ClipStorage<kMaxStateClips> storage;
      const auto [clips, speed] = playing(index, now.voices[i], storage.clips);
      const double phase = now.voices[i].phase;
      const double other = Beats{clips}.advance(clips, phase, seconds * speed);
      add_voice_motion(sum, clips, seconds < 0 ? other : phase, seconds < 0 ? phase : other,
                       now.share_of(i, eased(now.fade.done())));
    }
    if (const std::optional<float> share = matching_share(index, eased(now.fade.done()))) {
      const RootMotion velocity = matched != nullptr ? *matched : matching().root_velocity();
      sum.add(velocity * static_cast<float>(std::abs(seconds)), *share);
    }
    mix_in(index, with_slot_motion(index, sum, static_cast<float>(std::abs(seconds))), motion);
  }
  return motion * static_cast<float>(1 / std::abs(seconds)) + header_->gap.velocity_left();
}

}  // namespace tendon
