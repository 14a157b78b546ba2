#include "matching/take.hpp"

#include <algorithm>
#include <numbers>

#include "base/axes.hpp"
#include "scene/transform.hpp"

namespace tendon::importers::matching {
namespace {

// A sprinter's foot does 14 legs a second. A hand that drops from a T-pose moves most of a leg.
constexpr double kLeapSpeed = 20;
constexpr double kLeastLeap = 0.3;

// To either side. Each spans a stride, whose sway it must not follow. The hips' twist takes longer
// to even out.
constexpr double kPlaceSeconds = 0.45;
constexpr double kYawSeconds = 0.7;
/// So smooth a path needs no more keys than this.
constexpr double kKeyInterval = 0.05;

// The times of its frames, with more between them if it has only a few keys.
std::vector<double> times_to_watch(const Motion& motion) {
  constexpr double kLongestInterval = 1 / 20.0;
  constexpr double kMostAdded = 256;  // In one gap.
  std::vector<double> times{0};
  for (std::size_t frame = 1; frame < motion.frames.size(); ++frame) {
    const double from = motion.frames[frame - 1];
    const double to = motion.frames[frame];
    const double parts = std::min(std::ceil((to - from) / kLongestInterval), kMostAdded);
    for (int part = 1; part < parts; ++part) times.push_back(std::lerp(from, to, part / parts));
    times.push_back(to);
  }
  return times;
}

struct ArmPose {
  double drop = 1;     // How far the hand is below the shoulder, in lengths of the arm.
  double outward = 0;  // And out to the side.
};

ArmPose pose_of(const Body::Arm& arm, std::span<const glm::dvec3> at, const glm::dvec3& up,
                const glm::dvec3& outward) {
  const double length =
      glm::distance(at[arm.shoulder], at[arm.elbow]) + glm::distance(at[arm.elbow], at[arm.hand]);
  if (!(length > 0)) return {};
  const glm::dvec3 reach = (at[arm.hand] - at[arm.shoulder]) / length;
  return {-glm::dot(reach, up), glm::dot(reach, outward)};
}

// The value at `seconds` of the parabola that best fits the samples around it. Unlike an average,
// that neither cuts corners nor lags at the ends of a take.
template <class Frames, class ValueOf>
auto fitted(const Frames& frames, double seconds, double reach, const ValueOf& value_of) {
  using Value = decltype(value_of(frames.front()));
  const auto time_of = [](const auto& frame) { return frame.root.seconds; };
  glm::dmat3 moments{0};
  std::array<Value, 3> sums{Value{0}, Value{0}, Value{0}};
  for (auto frame = std::ranges::lower_bound(frames, seconds - reach, {}, time_of);
       frame != frames.end() && time_of(*frame) < seconds + reach; ++frame) {
    const double x = (time_of(*frame) - seconds) / reach;
    const glm::dvec3 powers{1, x, x * x};
    const glm::dvec3 weighted = powers * (1 - x * x);
    moments += glm::outerProduct(weighted, powers);
    for (int power = 0; power < 3; ++power) sums[power] += value_of(*frame) * weighted[power];
  }
  // With fewer than three samples, this leaves their average.
  moments[1][1] += 1e-9;
  moments[2][2] += 1e-9;
  const glm::dvec3 shares = glm::inverse(moments)[0];
  return sums[0] * shares[0] + sums[1] * shares[1] + sums[2] * shares[2];
}

}  // namespace

Take::Take(const Scene& scene, const SceneClip& clip, const Body& body, const glm::dvec3& forward) {
  constexpr double kRaised = 0.75;  // The hand drops less than this: 40 degrees from hanging.
  constexpr double kStraightOut = 0.85;
  const glm::dvec3 up = up_vector(scene.up);
  const glm::dquat rest =
      to_trs(model_pose(scene.joints, rest_pose(scene.joints))[body.root]).rotation;
  std::vector<glm::dvec3> before;
  for (const double seconds : times_to_watch(clip.motion)) {
    auto [moved, model, at] = world_pose(scene, clip, seconds);
    const glm::dquat turn = glm::angleAxis(moved.yaw, up);

    glm::dvec3 leftward{0};
    for (const auto& [right, left] : body.crossbars)
      leftward += unit_or(at[left] - at[right], glm::dvec3{0});
    const glm::dvec3 facing = body.crossbars.empty() ? turn * to_trs(model[body.root]).rotation *
                                                           glm::conjugate(rest) * forward
                                                     : glm::cross(leftward, up);
    const double last_yaw = frames_.empty() ? 0 : frames_.back().root.yaw;
    const double yaw =
        std::atan2(glm::dot(glm::cross(forward, facing), up), glm::dot(forward, facing));
    Frame frame{{seconds, perpendicular_part(at[body.root], up),
                 last_yaw + std::remainder(yaw - last_yaw, 2 * std::numbers::pi)}};

    for (std::size_t joint = 0; joint < before.size(); ++joint) {
      const double most =
          std::max(kLeastLeap, kLeapSpeed * (seconds - frames_.back().root.seconds));
      frame.follows_leap |= glm::distance(at[joint], before[joint]) > most * body.size;
    }
    if (!body.arms.empty()) {
      const glm::dvec3 outward = unit_or(leftward, glm::dvec3{0});
      const ArmPose left = pose_of(body.arms[0], at, up, outward);
      const ArmPose right = pose_of(body.arms[1], at, up, -outward);
      frame.has_arms_raised =
          std::max(left.drop, right.drop) < kRaised && std::min(left.outward, right.outward) > 0.5;
      frame.is_t_pose = std::min(left.outward, right.outward) > kStraightOut;
    }
    frames_.push_back(frame);
    before = std::move(at);
  }
}

std::vector<Period> Take::parts_without(const std::vector<bool>& left_out) const {
  std::vector<Period> parts;
  for (std::size_t index = 0; index < frames_.size(); ++index) {
    if (left_out[index]) continue;
    const double seconds = frames_[index].root.seconds;
    if (index == 0 || left_out[index - 1] || frames_[index].follows_leap)
      parts.push_back({seconds});
    parts.back().to = seconds;
  }
  return parts;
}

std::vector<Period> Take::continuous_parts() const {
  return parts_without(std::vector<bool>(frames_.size()));
}

// Arms that fly out for balance do not stay there, and are not where a take starts or ends.
std::vector<Period> Take::performed_parts() const {
  constexpr double kHeldSeconds = 0.4;
  std::vector<bool> left_out(frames_.size());
  for (std::size_t first = 0, end = 0; first < frames_.size(); first = end) {
    double held = 0;
    bool has_t_pose = false;
    for (end = first; end < frames_.size() && frames_[end].has_arms_raised; ++end) {
      has_t_pose |= frames_[end].is_t_pose;
      if (end > first && frames_[end].is_t_pose)
        held += frames_[end].root.seconds - frames_[end - 1].root.seconds;
    }
    if (has_t_pose && (held >= kHeldSeconds || first == 0 || end == frames_.size())) {
      for (std::size_t index = first; index < end; ++index) left_out[index] = true;
    }
    end = std::max(end, first + 1);
  }
  return parts_without(left_out);
}

std::vector<SceneRootKey> Take::smooth_path() const {
  std::vector<SceneRootKey> keys;
  for (std::size_t first = 0, end = 0; first < frames_.size(); first = end) {
    for (end = first + 1; end < frames_.size() && !frames_[end].follows_leap;) ++end;
    const std::span<const Frame> part = std::span{frames_}.subspan(first, end - first);
    for (const Frame& frame : part) {
      const double seconds = frame.root.seconds;
      const bool is_end = &frame == &part.front() || &frame == &part.back();
      if (!is_end && seconds < keys.back().seconds + 0.99 * kKeyInterval) continue;
      keys.push_back(
          {seconds,
           fitted(part, seconds, kPlaceSeconds,
                  [](const Frame& each) { return each.root.translation; }),
           fitted(part, seconds, kYawSeconds, [](const Frame& each) { return each.root.yaw; })});
    }
  }
  return keys;
}

}  // namespace tendon::importers::matching
