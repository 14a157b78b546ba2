#pragma once

// Plays clips by name in place of the Animator, and fades from each thing played to the next.

#include "blob.hpp"

namespace tendon::godot {

/// Clips that play in step. With none, it stands for the Animator, or else the rest pose.
struct Mix {
  std::vector<WeightedClip> clips{};
  double phase = 0;  ///< In cycles.
  float speed = 1;
  float share = 1;  ///< Of the pose.
  bool is_blend = false;
  bool is_finished = false;
};

class ClipPlayer {
 public:
  /// The last is the current one, and those before it are fading out.
  [[nodiscard]] const std::vector<Mix>& mixes() const noexcept { return mixes_; }
  [[nodiscard]] float fade_seconds() const noexcept { return fade_seconds_; }
  void restore(std::vector<Mix> mixes, float fade_seconds);

  /// Whether any clip has a part in the pose.
  [[nodiscard]] bool is_active() const noexcept { return is_active_; }
  /// Whether the Animator is what is playing, or what is being faded to.
  [[nodiscard]] bool follows_animator() const noexcept {
    return !is_active_ || mixes_.back().clips.empty();
  }
  [[nodiscard]] float animator_share() const noexcept;

  /// If it is the clip that is playing, or a blend that shares a clip with the one that is, and the
  /// wrap is the same, time goes on from where it is. So a game may call this in every frame.
  void start(Mix mix, float fade_seconds);

  /// Gives the events of the current mix's heaviest clip, and `kSlotFinished` when it ends.
  RootMotion advance(float seconds, const RootMotion& animator_motion, EventHandler on_event);
  /// `pose` holds the Animator's pose, if that has a share.
  void sample(Pose& pose, Workspace& workspace) const;

 private:
  bool is_active_ = false;
  float fade_seconds_ = 0;
  std::vector<Mix> mixes_{Mix{}};

  [[nodiscard]] bool continues(const Mix& next) const;
  void fade(float seconds);
};

}  // namespace tendon::godot
