#include "tendon/playback.hpp"

#include "base/axes.hpp"
#include "base/elementary.hpp"
#include "core/access.hpp"
#include "core/timeline.hpp"
#include "play/events.hpp"
#include "tendon/sample.hpp"

namespace tendon {
namespace {

// --- Events ---

void report_lap(const Step& step, double lap, EventHandler handler, double& at) {
  const format::Clip& clip = data_of(step.clip);
  const double length = lap_seconds(clip, step.wrap);
  const bool forward = step.to > step.from;
  const bool mirrored = runs_backward(lap, step.wrap);
  for (std::size_t i = 0; i < clip.events.count; ++i) {
    const std::size_t index = forward != mirrored ? i : clip.events.count - 1 - i;
    const float seconds = clip.events[index].seconds;
    // The moment of turning round belongs to the forward pass.
    if (mirrored && (seconds == 0 || seconds == length)) continue;
    // Where two laps meet, the one that ends there reports first, and on the step that arrives.
    // Time 0 is where playing starts, in either direction, and so ends no lap.
    const bool ends_lap =
        repeats(clip, step.wrap) && (forward ? seconds == length : seconds == 0 && lap != 0);
    at = lap * length + (mirrored ? length - seconds : seconds);
    const bool includes_low_end = forward != ends_lap;
    const auto [low, high] = std::minmax(step.from, step.to);
    if (includes_low_end ? at >= low && at < high : at > low && at <= high)
      handler(step.clip.event(index));
  }
}

// --- Root motion ---

struct Move {
  glm::dvec3 translation{0};
  double yaw = 0;
};

Move repeat(Move move, double times, UpAxis up) {
  if (times < 0) move = move_between(move, {}, up);
  Move total;
  for (auto left = static_cast<std::uint64_t>(clamp_time(std::abs(times), 0x1p53)); left > 0;
       left /= 2) {
    if (left % 2 == 1) total = followed_by(total, move, up);
    move = followed_by(move, move, up);
  }
  return total;
}

// Beyond the last key, which is where an open loop closes, the last stride goes on.
Move move_at(std::span<const RootKey> keys, double seconds) {
  // Keys are seldom anything but evenly spaced, so a guess saves the search.
  const auto last = static_cast<double>(keys.size() - 2);
  const RootKey* next =
      &keys[1 + static_cast<int>(clamp_time(seconds * ((last + 1) / keys.back().seconds), last))];
  if (seconds < next[-1].seconds || seconds >= next->seconds) {
    next = std::ranges::upper_bound(&keys[1], &keys.back(), seconds, {}, &RootKey::seconds);
  }
  const RootKey& from = next[-1];
  const RootKey& to = *next;
  const double length = double{to.seconds} - from.seconds;
  const double amount = length > 0 ? std::clamp((seconds - from.seconds) / length, 0.0, 1e3) : 1;
  return {glm::mix(glm::dvec3{from.translation}, glm::dvec3{to.translation}, amount),
          glm::mix<double>(from.yaw, to.yaw, amount)};
}

}  // namespace

Step Playback::advance(float seconds) noexcept {
  const double change = accept_signed_step(double{seconds} * speed) ? double{seconds} * speed : 0;
  // A clamped clip that turns round starts back at once, however long it has waited at its end.
  if (wrap == Wrap::kClamp && change < 0) elapsed = std::min<double>(elapsed, clip.duration());
  if (wrap == Wrap::kClamp && change > 0) elapsed = std::max(elapsed, 0.0);
  const double from = elapsed;
  elapsed += change;
  return {clip, from, elapsed, wrap};
}

bool Playback::is_finished() const noexcept {
  return wrap == Wrap::kClamp && (speed < 0 ? elapsed < 0 : elapsed > clip.duration());
}

void sample(const Playback& playback, Pose& pose) noexcept {
  sample(playback.clip, clip_time(playback.clip, playback.elapsed, playback.wrap), pose,
         wrap_within_lap(playback.wrap));
}

void for_each_event(const Step& step, EventHandler handler) noexcept {
  double at = 0;
  for_each_event(step, handler, at);
}

void for_each_event(const Step& step, EventHandler handler, double& at) {
  const format::Clip& clip = data_of(step.clip);
  if (!handler || clip.events.count == 0 || step.from == step.to) return;
  if (step.wrap == Wrap::kClamp || clip.duration == 0) return report_lap(step, 0, handler, at);
  // A lap's last moment is also the next lap's first, so one more is tried at each end.
  constexpr double kMostLaps = 65'536;
  const double direction = step.to > step.from ? 1 : -1;
  const double first = find_lap(clip, step.from, step.wrap).index;
  const double laps =
      clamp_time(std::abs(find_lap(clip, step.to, step.wrap).index - first), kMostLaps);
  const double length = lap_seconds(clip, step.wrap);
  const auto [low, high] = std::minmax(step.from, step.to);
  for (int count = -1; count <= laps + 1; ++count) {
    const double lap = first + count * direction;
    if (lap * length <= high && lap * length + length >= low) report_lap(step, lap, handler, at);
  }
}

void for_each_ongoing_event(const Clip& clip, float seconds, EventHandler handler) noexcept {
  for (std::size_t index = 0; index < clip.event_count() && handler; ++index) {
    const Event event = clip.event(index);
    if (event.seconds <= seconds && seconds < event.seconds + event.duration) handler(event);
  }
}

RootMotion root_motion(const Step& step) noexcept {
  const format::Clip& clip = data_of(step.clip);
  const std::span<const RootKey> keys = clip.root_keys.span();
  if (keys.size() < 2) return {};
  const UpAxis up = clip.key.up;
  const Lap from = find_lap(clip, step.from, step.wrap);
  // Most steps stay within a lap.
  Lap to{from.index, from.seconds + (step.to - step.from)};
  if (!repeats(clip, step.wrap) || to.seconds < 0 || to.seconds >= clip.duration)
    to = find_lap(clip, step.to, step.wrap);
  Move end = move_at(keys, to.seconds);
  if (step.wrap != Wrap::kPingPong && to.index != from.index) {
    end = followed_by(
        repeat(move_at(keys, lap_seconds(clip, step.wrap)), to.index - from.index, up), end, up);
  }
  const Move move = move_between(move_at(keys, from.seconds), end, up);
  return {move.translation, static_cast<float>(move.yaw)};
}

Transform apply(const RootMotion& motion, const Transform& placement, UpAxis up) noexcept {
  if (!accept_finite("a root motion that is not finite was ignored", motion.translation,
                     motion.yaw))
    return placement;
  return {placement.translation + placement.rotation * (placement.scale * motion.translation),
          glm::normalize(placement.rotation * elementary::angle_axis(motion.yaw, up_vector(up))),
          placement.scale};
}

}  // namespace tendon
