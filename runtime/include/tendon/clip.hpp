#pragma once

#include <span>

#include "tendon/skeleton.hpp"

namespace tendon {

/// A named moment of a clip.
struct Event {
  float seconds = 0;
  std::string_view name{};
};

/// Where the character stands at a time, relative to where it stood at time 0.
struct RootKey {
  float seconds = 0;
  glm::vec3 translation{0};
  float yaw = 0;  ///< Radians about the up axis; not wrapped.
};

/// One channel's keys, with their tangents, steps and infinity.
class Curve : public detail::View<format::CurveGroup> {
 public:
  /// `input` is the clip's time in seconds, unclamped, or for a driven key the driver's value.
  [[nodiscard]] float evaluate(float input) const noexcept;

  bool operator==(const Curve&) const noexcept = default;

 private:
  friend class Clip;
  std::size_t lane_ = 0;
};

class Clip : public detail::View<format::Clip> {
 public:
  [[nodiscard]] std::string_view name() const noexcept;
  /// Seconds from the first frame to the last; 0 for a single frame.
  [[nodiscard]] float duration() const noexcept;
  /// Seconds from one of the source's frames to the next, on average; 0 for a single frame.
  [[nodiscard]] float frame_interval() const noexcept;
  /// How the clip is meant to be played.
  [[nodiscard]] Wrap wrap() const noexcept;
  /// Whether sampling gives a difference, for `add`, and not a pose.
  [[nodiscard]] bool is_additive() const noexcept;
  /// Whether the clip was compiled for this skeleton.
  [[nodiscard]] bool fits(const Skeleton& skeleton) const noexcept;

  /// Everything that sampling the clip needs, apart from the skeleton.
  [[nodiscard]] std::size_t size_in_bytes() const noexcept;
  /// No joint, nor any point a shell's distance from it, is further than this from the source,
  /// given a float's precision in the time.
  [[nodiscard]] float max_error() const noexcept;

  [[nodiscard]] std::optional<Curve> find_curve(ChannelId channel) const noexcept;

  /// Events and markers are in time order, within [0, duration()].
  [[nodiscard]] std::size_t event_count() const noexcept;
  [[nodiscard]] Event event(std::size_t index) const noexcept;
  [[nodiscard]] std::size_t marker_count() const noexcept;
  [[nodiscard]] Event marker(std::size_t index) const noexcept;
  /// In time order. Empty unless root motion was extracted at import.
  [[nodiscard]] std::span<const RootKey> root_keys() const noexcept;
};

}  // namespace tendon
