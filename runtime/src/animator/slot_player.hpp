#pragma once

#include "animator/layout.hpp"
#include "core/access.hpp"
#include "core/timeline.hpp"
#include "tendon/playback.hpp"

namespace tendon {

/// A copy of one voice of a slot, and where it will be in so many seconds of the game.
struct SlotPlayer {
  SlotVoice voice{};
  Clip clip{};
  double loop_from = 0;
  double loop_to = 0;

  /// Seconds of the game. One that loops, or stands still, never ends.
  [[nodiscard]] double seconds_to_end() const {
    if (voice.wrap != Wrap::kClamp || voice.speed == 0 || voice.loops != 0) return kMaxPhase;
    return (voice.speed > 0 ? clip.duration() - voice.elapsed : voice.elapsed) /
           std::abs(voice.speed);
  }

  /// The share of the fade before its end that is still to come.
  [[nodiscard]] float fade_out_left(float ahead) const {
    const auto left = static_cast<float>(seconds_to_end() - ahead);
    return left >= voice.fade_out || voice.holds != 0 ? 1 : saturate(left / voice.fade_out);
  }

  [[nodiscard]] float weight(float ahead) const {
    if (!clip) return 0;
    const float faded = eased(voice.fade.done(ahead));
    const bool is_stopped =
        voice.status == SlotStatus::kInterrupted || voice.status == SlotStatus::kFadingOut;
    return is_stopped ? voice.weight_when_stopped * (1 - faded)
                      : faded * eased(fade_out_left(ahead));
  }

  /// Calls `visit(step, played)` for each unbroken stretch, with the clip's seconds that those
  /// before it took. Returns the time that it reaches.
  template <class Visit>
  double play(float seconds, const Visit& visit) const {
    constexpr int kMostLaps = 1024;
    const double whole = double{seconds} * voice.speed;
    const double end = whole > 0 ? loop_to : loop_from;
    double from = voice.elapsed;
    double left = whole;
    const auto passes_end = [&] {
      return whole > 0 ? left > 0 && from <= end && from + left >= end
                       : left < 0 && from >= end && from + left <= end;
    };
    for (int lap = 0; voice.loops != 0 && lap <= kMostLaps && passes_end(); ++lap) {
      visit(Step{clip, from, end, voice.wrap}, whole - left);
      left -= end - from;
      from = whole > 0 ? loop_from : loop_to;
      if (lap == kMostLaps) left = std::fmod(left, loop_to - loop_from);
    }
    visit(Step{clip, from, from + left, voice.wrap}, whole - left);
    return std::clamp(from + left, -kMaxPhase, kMaxPhase);
  }

  [[nodiscard]] double elapsed_after(float seconds) const {
    return play(seconds, [](const Step&, double) {});
  }
  [[nodiscard]] float clip_seconds(float ahead) const {
    return static_cast<float>(find_lap(data_of(clip), elapsed_after(ahead), voice.wrap).seconds);
  }
};

}  // namespace tendon
