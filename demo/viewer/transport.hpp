#pragma once

#include <tendon/tendon.hpp>
#include <vector>

namespace demo {

/// The viewer's clock. It plays one clip, and fades out those that it played before.
class Transport {
 public:
  explicit Transport(tendon::UpAxis up) : up_{up} {}

  bool playing = true;
  bool looping = true;
  float speed = 1;
  float fade_seconds = 0.25F;
  tendon::Transform travelled;  ///< Where root motion has taken the model.

  /// Fades to a clip, or while paused cuts to it. An empty clip is the rest pose.
  void play(const tendon::Clip& clip);
  /// Goes straight to a time, in seconds, of a clip.
  void cut(const tendon::Clip& clip, float to);
  void advance(float seconds);
  /// Pauses on a frame of the source.
  void step(int frames);
  void sample(tendon::Pose& pose, tendon::Scratch& scratch) const;

  [[nodiscard]] const tendon::Clip& clip() const { return clip_; }
  [[nodiscard]] float seconds() const { return mix_.empty() ? 0 : mix_.back().seconds; }
  [[nodiscard]] int frame() const;
  /// The clips that make up the pose. The current one is last.
  [[nodiscard]] std::span<const tendon::WeightedClip> mix() const { return mix_; }

 private:
  [[nodiscard]] tendon::Wrap wrap(const tendon::Clip& clip) const;

  tendon::UpAxis up_;
  tendon::Clip clip_;
  std::vector<tendon::WeightedClip> mix_;
};

}  // namespace demo
