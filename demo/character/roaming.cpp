// A scripted stick moves the root. The feet keep stepping in the rhythm of its speed, and each
// comes down where the root will be half way through its stance. A step is as high as it is long,
// so when the root stands still, so do they.

#include "roaming.hpp"

#include <algorithm>
#include <cmath>

#include "gait.hpp"

namespace character {
namespace {

constexpr int kTakeFramesPerSecond = 30;
constexpr int kTicksInFrame = 8;
constexpr double kTick = 1.0 / (kTakeFramesPerSecond * kTicksInFrame);

double speed_of(const Gait& gait) { return gait.stride * kFramesPerSecond / gait.frames; }

/// Where the stick is held for a while.
struct Push {
  double seconds;
  double speed;
  double turn = 0;   ///< Degrees, at once.
  double curve = 0;  ///< Degrees a second.
};

std::vector<Push> script() {
  const double walking = speed_of(walk());
  const double running = speed_of(run());
  const double jogging = (walking + running) / 2;
  std::vector<Push> pushes{{4, 0}};
  for (const double turn : {0.0, 45.0, 90.0, 135.0, 179.0}) {
    for (const double speed : {walking, running})
      pushes.insert(pushes.end(), {{2, speed, turn}, {2, speed, turn}, {2, 0}});
    pushes.insert(
        pushes.end(),
        {{1.5, walking}, {1.5, running, turn}, {1.5, walking, turn}, {1.5, jogging, turn}});
    pushes.insert(pushes.end(), {{1.5, jogging, turn}, {1.5, 0}});
  }
  for (const double speed : {walking, jogging, running}) {
    for (const double curve : {30.0, 65.0, 110.0}) pushes.push_back({2, speed, 0, curve});
  }
  pushes.push_back({4, 0});
  return pushes;
}

/// The root at one tick.
struct Moment {
  Vec3 position{0};
  Vec3 velocity{0};
  Vec3 acceleration{0};
  double heading = 0;  ///< Degrees.
  double turning = 0;
  double phase = 0;

  [[nodiscard]] Transform placement() const { return {position, yaw(heading)}; }
  [[nodiscard]] double speed() const { return glm::length(velocity); }
  [[nodiscard]] Gait gait() const {
    static const Gait kWalk = walk();
    static const Gait kRun = run();
    const double share = (speed() - speed_of(kWalk)) / (speed_of(kRun) - speed_of(kWalk));
    return mix(kWalk, kRun, std::clamp(share, 0.0, 1.0));
  }
};

// Critically damped springs draw velocity and heading to the stick's, as a matcher's do.
std::vector<Moment> follow(const std::vector<Push>& pushes) {
  constexpr double kDecay = 4.8;  // Half way in 0.35 s, the usual `Steering::response_seconds`.
  std::vector<Moment> path;
  Moment now;
  double heading = 0;
  for (const Push& push : pushes) {
    heading += push.turn;
    for (long tick = std::lround(push.seconds / kTick); tick > 0; --tick) {
      path.push_back(now);
      heading += push.curve * kTick;
      const Vec3 wanted = yaw(heading) * Vec3{0, 0, push.speed};
      now.acceleration +=
          kTick * kDecay * (kDecay * (wanted - now.velocity) - 2.0 * now.acceleration);
      now.velocity += kTick * now.acceleration;
      now.position += kTick * now.velocity;
      now.turning += kTick * kDecay * (kDecay * (heading - now.heading) - 2 * now.turning);
      now.heading += kTick * now.turning;
      const Gait gait = now.gait();
      now.phase += kTick * std::max(now.speed(), speed_of(gait)) / gait.stride;
    }
  }
  return path;
}

/// One time that a foot is on the ground.
struct Footfall {
  Gait gait;
  Vec3 ankle;  ///< In the world, while the foot lies flat.
  double heading;
  double vigour = 0;  ///< Of the step that follows: 0 leaves the foot down, 1 is the gait's own.
};

/// A foot in the world.
struct Tread {
  Vec3 ankle;
  double heading;
  double pitch;
  double toe_bend;
};

class Foot {
 public:
  Foot(const Side& side, const std::vector<Moment>& path)
      : side_{side}, lag_{side.sign > 0 ? 0 : 0.5} {
    const auto at = [&](double phase) -> const Moment& {
      return *std::min(std::ranges::lower_bound(path, phase, {}, &Moment::phase), path.end() - 1);
    };
    for (int cycle = 0; cycle < path.back().phase + 3; ++cycle) {
      constexpr double kStandingTrack = 0.12;
      const Gait gait = at(cycle - lag_ + 0.2).gait();
      const Moment& middle = at(cycle - lag_ + gait.stance / 2);
      const double going = std::min(middle.speed() / speed_of(gait), 1.0);
      const Vec3 offset{std::lerp(kStandingTrack, gait.track, going), kAnkleHeight,
                        going * (gait.landing - gait.stride * gait.stance / 2)};
      falls_.push_back({gait, middle.placement().apply(side.mirror(offset)), middle.heading});
    }
    for (std::size_t fall = 0; fall + 1 < falls_.size(); ++fall) {
      constexpr double kShortestStep = 0.06;  // Less is a shuffle.
      const double length = glm::distance(falls_[fall].ankle, falls_[fall + 1].ankle);
      falls_[fall].vigour = glm::smoothstep(0.0, kShortestStep, length) *
                            std::sqrt(std::min(length / falls_[fall].gait.stride, 1.0));
    }
  }

  /// Relative to the root.
  [[nodiscard]] Step step(const Moment& now) const {
    const auto fall = static_cast<std::size_t>(now.phase + lag_);
    const double phase = glm::fract(now.phase + lag_);
    const double stance = falls_[fall].gait.stance;
    const Tread tread =
        phase <= stance ? standing(fall, phase) : swinging(fall, (phase - stance) / (1 - stance));
    return {side_.mirror(now.placement().undo(tread.ankle)), tread.pitch, tread.toe_bend,
            kSplay + side_.sign * (tread.heading - now.heading)};
  }

 private:
  [[nodiscard]] Gait gait_at(std::size_t fall) const {
    Gait gait = falls_[fall].gait;
    gait.land_pitch *= fall > 0 ? falls_[fall - 1].vigour : 0;
    gait.push_pitch *= falls_[fall].vigour;
    return gait;
  }

  [[nodiscard]] Tread standing(std::size_t fall, double phase) const {
    const Gait gait = gait_at(fall);
    const Step step = stance_step(gait, phase);
    const Vec3 flat{gait.track, kAnkleHeight, gait.landing - gait.stride * phase};
    const double heading = falls_[fall].heading;
    return {falls_[fall].ankle + yaw(heading) * side_.mirror(step.ankle - flat), heading,
            step.pitch, step.toe_bend};
  }

  // The gait's own swing says how far along the foot is, and how far off the straight line.
  [[nodiscard]] Tread swinging(std::size_t fall, double done) const {
    const Gait& gait = falls_[fall].gait;
    const Step first = swing_step(gait, 0);
    const Step now = swing_step(gait, done);
    const Step last = swing_step(gait, 1);
    const double passed = gait.stride * (1 - gait.stance);
    const double along =
        (now.ankle.z - first.ankle.z + passed * done) / (last.ankle.z - first.ankle.z + passed);
    const double vigour = falls_[fall].vigour;
    const double lift = now.ankle.y - std::lerp(first.ankle.y, last.ankle.y, along);
    const double tilt = now.pitch - std::lerp(first.pitch, last.pitch, along);
    const Tread from = standing(fall, gait.stance);
    const Tread to = standing(fall + 1, 0);
    return {glm::mix(from.ankle, to.ankle, along) + Vec3{0, vigour * lift, 0},
            std::lerp(from.heading, to.heading, along),
            std::lerp(from.pitch, to.pitch, along) + vigour * tilt, vigour * now.toe_bend};
  }

  Side side_;
  double lag_;
  std::vector<Footfall> falls_;
};

// Between standing and the gait, and leaning into any change of velocity.
Pose trunk_and_arms(const Moment& now, double seconds) {
  constexpr double kBreathSeconds = 3;
  constexpr double kLean = 1.5;  // Degrees for each metre a second squared.
  const Gait gait = now.gait();
  const Pose going = stride(gait, now.phase);
  Pose pose = stand(0, wave(seconds / kBreathSeconds), {});
  const double share = glm::smoothstep(0.0, speed_of(walk()), now.speed());
  for (std::size_t joint = 1; joint < pose.local.size(); ++joint) {
    Transform& own = pose.local[joint];
    own = {glm::mix(own.position, going.local[joint].position, share),
           glm::slerp(own.rotation, going.local[joint].rotation, share)};
  }
  const Vec3 lean = yaw(-now.heading) * now.acceleration * kLean;
  pose["Hips"].rotation = pitch(lean.z) * roll(-lean.x) * pose["Hips"].rotation;
  return pose;
}

/// How far the hips must come down for the leg to reach.
double shortfall(const Pose& pose, const Side& side, const Step& step) {
  constexpr double kReach = 0.995 * (kThigh + kShin);
  constexpr double kMost = 0.12;
  const Vec3 leg = pose.model(joint_index(side.joint("UpLeg"))).position - side.mirror(step.ankle);
  const double most_height =
      std::sqrt(std::max(kReach * kReach - leg.x * leg.x - leg.z * leg.z, 0.0));
  return std::clamp(leg.y - most_height, 0.0, kMost);
}

}  // namespace

Clip roam() {
  const std::vector<Moment> path = follow(script());
  const Foot left{kLeft, path};
  const Foot right{kRight, path};
  Clip clip{"roam", {}, kTakeFramesPerSecond};
  for (std::size_t tick = 0; tick < path.size(); tick += kTicksInFrame) {
    const Moment& now = path[tick];
    Pose pose = trunk_and_arms(now, static_cast<double>(tick) * kTick);
    const Step left_step = left.step(now);
    const Step right_step = right.step(now);
    pose["Hips"].position.y -=
        std::max(shortfall(pose, kLeft, left_step), shortfall(pose, kRight, right_step));
    plant(pose, kLeft, left_step);
    plant(pose, kRight, right_step);
    pose["Root"] = now.placement();
    clip.frames.push_back(std::move(pose));
  }
  return clip;
}

}  // namespace character
