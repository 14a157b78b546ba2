#pragma once

/// @file
/// Playing a clip through time: its clock, its events, and how far it carries the character.

#include <type_traits>

#include "tendon/clip.hpp"
#include "tendon/pose.hpp"

namespace tendon {

/// A stretch of playing, in elapsed seconds that go on past the clip's ends. It may run backward.
struct Step {
  Clip clip{};
  double from = 0;
  double to = 0;
  Wrap wrap = clip ? clip.wrap() : Wrap::kClamp;
};

/// A clip being played. A plain value: copy it, save it, or set `elapsed` to seek.
struct Playback {
  Clip clip{};
  Wrap wrap = clip ? clip.wrap() : Wrap::kClamp;  ///< Assigning `clip` later leaves this as it is.
  float speed = 1;                                ///< Negative plays backward.
  double elapsed = 0;

  /// Moves on, and returns the stretch covered, for its events and root motion.
  Step advance(float seconds) noexcept;
  /// Whether a clamped clip has gone past the end that it is moving towards.
  [[nodiscard]] bool is_finished() const noexcept;
};

/// Writes the pose that the playback has reached.
void sample(const Playback& playback, Pose& pose) noexcept;

/// Refers to a function or any other callable that takes a `const Event&`. It does not keep a
/// lambda alive, so use it only as a parameter.
class EventHandler {
 public:
  EventHandler() = default;
  EventHandler(void (*function)(const Event&)) noexcept : function_{function} {}

  template <class Callable, class Object = std::remove_reference_t<Callable>,
            class = std::enable_if_t<std::is_class_v<Object> &&
                                     std::is_invocable_v<Object&, const Event&> &&
                                     !std::is_same_v<const Object, const EventHandler>>>
  EventHandler(Callable&& callable) noexcept
      : object_{&callable}, call_{[](const void* object, const Event& event) {
          (*static_cast<Object*>(const_cast<void*>(object)))(event);
        }} {}

  explicit operator bool() const noexcept { return call_ != nullptr || function_ != nullptr; }
  void operator()(const Event& event) const {
    call_ != nullptr ? call_(object_, event) : function_(event);
  }

 private:
  void (*function_)(const Event&) = nullptr;
  const void* object_ = nullptr;
  void (*call_)(const void*, const Event&) = nullptr;
};

/// Reports the events from `step.from` up to but not including `step.to`, in the order played. So
/// however time is cut into steps, each is reported once. One step covers at most 65,536 loops.
/// In a loop, an event on the last frame is reported by the step that completes the lap.
void for_each_event(const Step& step, EventHandler handler) noexcept;

/// Reports the events that have begun at this time of the clip, and whose duration is not over. Ask
/// in each frame: unlike a count of beginnings and ends, the answer survives a seek or a rollback.
void for_each_ongoing_event(const Clip& clip, float seconds, EventHandler handler) noexcept;

/// How a clip carries the character through the world, in its own space at the start of the move.
struct RootMotion {
  glm::vec3 translation{0};
  float yaw = 0;  ///< Radians about the up axis; not wrapped.
};

/// How far the step carries the character. None unless root motion was extracted at import. Each
/// whole loop adds the cycle's movement again. To blend clips, add their motions by weight.
RootMotion root_motion(const Step& step) noexcept;

/// Where a character at `placement` stands after the move.
Transform apply(const RootMotion& motion, const Transform& placement, UpAxis up) noexcept;

/// Bends a clip's root motion so that it arrives at a target, as a vault must on its wall.
struct Warp {
  /// The stretch of the clip, in elapsed seconds, over which the difference is made up. Choose one
  /// in which the feet are off the ground.
  double from = 0;
  double to = 0;
  Transform target{};  ///< Where the character should be at `to`, in the space of its placement.
  bool turns = true;   ///< Whether it should also face as the target does.
};

/// Changes `motion`, which is what carried the character over `step`, by the step's share of how
/// far it would miss the target. It keeps no state, so the target may move, and the arrival is
/// exact however time is cut into steps. `placement` is where it stood before the step.
RootMotion warp(const Warp& warp, const Step& step, const RootMotion& motion,
                const Transform& placement) noexcept;

}  // namespace tendon
