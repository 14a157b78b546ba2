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
void for_each_event(const Step& step, EventHandler handler) noexcept;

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

}  // namespace tendon
