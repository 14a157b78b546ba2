// The corrections are as small as they can be, since the source's angles are the performance. A
// planted foot is held at the average of where it would have been. The hips move to take the feet
// there, so that the legs need turn for only what is left.

#include "retarget/footing.hpp"

#include <algorithm>
#include <cmath>
#include <limits>

#include "base/axes.hpp"
#include "body/contacts.hpp"
#include "scene/transform.hpp"
#include "tendon/palette.hpp"

namespace tendon::importers::retargeting {
namespace {

// Lengths are in legs.
constexpr double kFadeSeconds = 0.2;        // A correction outlasts its contact by this much.
constexpr double kSmoothingSeconds = 0.05;  // Of the hips, to either side.
constexpr double kLargestSlide = 0.15;      // Any more, and the foot was hardly planted.
constexpr double kHeightNoise = 0.015;      // A planted foot this near the ground is on it.

/// A shift for each step, where there is one.
using Goals = std::vector<std::optional<glm::dvec3>>;

/// One leg of the target at one step.
struct Leg {
  double length;  // If it were straight.
  FootPlace foot;
};

// A capture's own frames where they will do, since then nothing is interpolated at them.
std::size_t count_steps(const Motion& motion) {
  constexpr double kSlowest = 23;
  constexpr double kFastest = 125;
  constexpr double kUsualRate = 60;
  const double duration = motion.frames.back();
  const auto intervals = static_cast<double>(motion.frames.size() - 1);
  if (intervals >= kSlowest * duration && intervals <= kFastest * duration)
    return motion.frames.size();
  return static_cast<std::size_t>(std::min<double>(std::ceil(duration * kUsualRate), kMaxFrames)) +
         1;
}

/// Gives the steps that have no value one that leads smoothly from the last to the next. With a
/// `fade`, in steps, it dies away between two that are further apart.
std::vector<glm::dvec3> bridge(const Goals& known, std::optional<double> fade) {
  std::vector<glm::dvec3> values(known.size(), glm::dvec3{0});
  std::optional<std::size_t> last;
  for (std::size_t next = 0; next <= known.size(); ++next) {
    const bool is_end = next == known.size();
    if (!is_end && !known[next]) continue;
    if (!is_end) values[next] = known[next].value_or(glm::dvec3{0});
    const auto gap = static_cast<double>(next - last.value_or(0));
    const double span = std::min(gap, fade.value_or(gap));
    const auto weight = [&](std::size_t steps, bool has_other_end) {
      if (!has_other_end && !fade) return 1.0;
      return 1 - glm::smoothstep(0.0, has_other_end ? span : fade.value_or(1),
                                 static_cast<double>(steps));
    };
    for (std::size_t step = last ? *last + 1 : 0; step < next; ++step) {
      if (last) values[step] += values[*last] * weight(step - *last, !is_end);
      if (!is_end) values[step] += values[next] * weight(next - step, last.has_value());
    }
    last = next;
  }
  return values;
}

std::vector<glm::dvec3> smoothed(const std::vector<glm::dvec3>& values, std::size_t radius) {
  std::vector<glm::dvec3> result;
  for (std::size_t step = 0; step < values.size(); ++step) {
    const std::size_t reach = std::min({radius, step, values.size() - 1 - step});
    glm::dvec3 sum{0};
    for (std::size_t other = step - reach; other <= step + reach; ++other) sum += values[other];
    result.push_back(sum / static_cast<double>(2 * reach + 1));
  }
  return result;
}

class Planter {
 public:
  Planter(const Transfer& transfer, const SceneClip& clip)
      : up_{transfer.target.rig->up()},
        steps_{count_steps(clip.motion)},
        step_seconds_{steps_ > 1 ? clip.motion.frames.back() / static_cast<double>(steps_ - 1)
                                 : 1} {
    const Stance target = stance_of(transfer.target.reference);
    const Stance source = stance_of(transfer.source.reference);
    leg_ = leg_length(target, transfer.pairs.target);
    const Feet target_feet{transfer.target.reference, transfer.pairs.target};
    const Feet source_feet{transfer.source.reference, transfer.pairs.source};
    floor_ = target_feet.flat();
    const double scale = leg_ / leg_length(source, transfer.pairs.source);
    const FootHeights& expected = source_feet.flat();
    const bool is_known = transfer.source.origin != Origin::kMotion &&
                          Figure{source, transfer.pairs.source}.stands_on_ground();
    follow(transfer, clip, source_feet, target_feet);
    contacts_ = find_contacts(
        wanted_,
        {up_, leg_, step_seconds_, {expected.ankle * scale, expected.toe * scale}, is_known});
  }

  [[nodiscard]] std::vector<Footing::Shifts> plant() const {
    const std::array goals{foot_shifts(kLeft), foot_shifts(kRight)};
    const std::vector<glm::dvec3> hips = hip_shifts(goals);
    std::vector<Footing::Shifts> shifts(steps_);
    for (const Side side : {kLeft, kRight}) {
      Goals beyond_hips = goals[side];
      for (std::size_t step = 0; step < steps_; ++step) {
        if (auto& goal = beyond_hips[step]) *goal -= hips[step];
      }
      const std::vector<glm::dvec3> ankle = bridge(beyond_hips, kFadeSeconds / step_seconds_);
      for (std::size_t step = 0; step < steps_; ++step) {
        shifts[step].hips = glm::conjugate(headings_[step]) * hips[step];
        shifts[step].ankles[side] = glm::conjugate(headings_[step]) * ankle[step];
      }
    }
    if (is_cycle_) close_cycle(shifts);
    return shifts;
  }

 private:
  // Both figures' feet on the target's ground, with any root motion put back.
  void follow(const Transfer& transfer, const SceneClip& clip, const Feet& source_feet,
              const Feet& target_feet) {
    for (std::size_t step = 0; step < steps_; ++step) {
      const double seconds =
          std::min(static_cast<double>(step) * step_seconds_, clip.motion.frames.back());
      const Pose source = transfer.source.rig->pose_of(clip, seconds);
      const Pose target = transfer.retarget(source);
      const SceneRootKey root = root_at(clip.root_motion, seconds);
      const glm::dvec3 origin = transfer.carry(root.translation);
      const glm::dquat heading = headings_.emplace_back(glm::angleAxis(root.yaw, up_));
      const auto placed = [&](const glm::dvec3& point) { return origin + heading * point; };
      const auto carried = [&](const glm::dvec3& point) { return placed(transfer.carry(point)); };
      for (const Side side : {kLeft, kRight}) {
        const FootPlace theirs = source_feet.place(source, side);
        wanted_[side].push_back({carried(theirs.hip), carried(theirs.ankle), carried(theirs.toe)});
        const auto [hip, ankle, toe] = target_feet.place(target, side);
        const glm::dvec3 knee =
            model_from_joint(target, transfer.pairs.target.at(side, kShin)).translation();
        legs_[side].push_back({glm::distance(hip, knee) + glm::distance(knee, ankle),
                               {placed(hip), placed(ankle), placed(toe)}});
      }
    }
    const auto reach = [&](Side side, std::size_t step) {
      return glm::conjugate(headings_[step]) *
             (wanted_[side][step].ankle - wanted_[side][step].hip);
    };
    is_cycle_ =
        steps_ > 2 && std::ranges::all_of(std::array{kLeft, kRight}, [&](Side side) {
          return glm::distance(reach(side, 0), reach(side, steps_ - 1)) < kHeightNoise * leg_;
        });
  }

  // How much further the target's foot moves in this step than the source's, at the point that it
  // turns about.
  [[nodiscard]] glm::dvec3 slide(Side side, std::size_t step) const {
    const auto point = contacts_[side][step].is_on_toe ? &FootPlace::toe : &FootPlace::ankle;
    const glm::dvec3 own = legs_[side][step].foot.*point - legs_[side][step - 1].foot.*point;
    return perpendicular_part(own - (wanted_[side][step].*point - wanted_[side][step - 1].*point),
                              up_);
  }

  // For each step at which the foot touches the ground, where its ankle must go.
  [[nodiscard]] Goals foot_shifts(Side side) const {
    const std::vector<Contact>& contacts = contacts_[side];
    Goals level(steps_);
    for (std::size_t first = 0, end = 0; first < steps_; first = end + 1) {
      std::vector<glm::dvec3> drift;
      glm::dvec3 sum{0};
      for (end = first; end < steps_ && contacts[end].is_planted; ++end) {
        sum += drift.emplace_back(end == first ? glm::dvec3{0} : drift.back() + slide(side, end));
      }
      for (std::size_t step = first; step < end; ++step) {
        const glm::dvec3 shift = sum / static_cast<double>(drift.size()) - drift[step - first];
        level[step] = unit_or(shift, {}) * std::min(glm::length(shift), kLargestSlide * leg_);
      }
    }
    const std::vector<glm::dvec3> bridged = bridge(level, kFadeSeconds / step_seconds_);
    Goals goals(steps_);
    for (std::size_t step = 0; step < steps_; ++step) {
      if (!contacts[step].touches) continue;
      double height = contacts[step].height;
      if (contacts[step].is_planted) {
        height *= glm::smoothstep(kHeightNoise, 3 * kHeightNoise, std::abs(height) / leg_);
      }
      goals[step] =
          bridged[step] + up_ * (height - sole_height(legs_[side][step].foot, floor_, up_));
    }
    return goals;
  }

  // The hips go with the average of the feet. Then each leg asks for the height that leaves its
  // knee as it is. A straight one has most say, since a little slack bends it a lot, and none may
  // be left too short to reach.
  [[nodiscard]] std::optional<glm::dvec3> hip_shift(const std::array<Goals, 2>& goals,
                                                    std::size_t step) const {
    constexpr double kLeastUpright = 0.5;  // Flatter legs, as in sitting, do not carry the hips.
    constexpr double kLeastSlack = 0.002;
    const glm::dvec3 either =
        goals[kLeft][step].value_or(goals[kRight][step].value_or(glm::dvec3{0}));
    const glm::dvec3 level =
        perpendicular_part((either + goals[kRight][step].value_or(either)) / 2.0, up_);
    double sum = 0;
    double weights = 0;
    double highest = std::numeric_limits<double>::infinity();
    for (const Side side : {kLeft, kRight}) {
      const auto& [length, foot] = legs_[side][step];
      const std::optional<glm::dvec3>& goal = goals[side][step];
      const glm::dvec3 to_hip = unit_or(foot.hip - foot.ankle, {});
      const double upright = glm::dot(to_hip, up_);
      if (!goal || upright < kLeastUpright) continue;
      const double asked = glm::dot(*goal - level, to_hip) / upright;
      const double slack = std::max(length - glm::distance(foot.hip, foot.ankle), 0.0);
      const double weight = 1 / std::sqrt(slack / leg_ + kLeastSlack);
      sum += weight * asked;
      weights += weight;
      highest = std::min(highest, asked + slack / upright);
    }
    if (weights == 0) return std::nullopt;
    return level + up_ * std::min(sum / weights, highest);
  }

  [[nodiscard]] std::vector<glm::dvec3> hip_shifts(const std::array<Goals, 2>& goals) const {
    Goals shifts;
    for (std::size_t step = 0; step < steps_; ++step) shifts.push_back(hip_shift(goals, step));
    const double radius = std::min(kSmoothingSeconds / step_seconds_, static_cast<double>(steps_));
    return smoothed(bridge(shifts, std::nullopt), static_cast<std::size_t>(std::lround(radius)));
  }

  // A clip that ends as it starts must still do so.
  void close_cycle(std::vector<Footing::Shifts>& shifts) const {
    const Footing::Shifts first = shifts.front();
    const Footing::Shifts last = shifts.back();
    for (std::size_t step = 0; step < steps_; ++step) {
      const double share = static_cast<double>(step) / static_cast<double>(steps_ - 1) - 0.5;
      shifts[step].hips += share * (first.hips - last.hips);
      for (const Side side : {kLeft, kRight}) {
        shifts[step].ankles[side] += share * (first.ankles[side] - last.ankles[side]);
      }
    }
  }

  glm::dvec3 up_;
  std::size_t steps_;
  double step_seconds_;
  double leg_ = 0;
  FootHeights floor_;
  bool is_cycle_ = false;
  std::vector<glm::dquat> headings_;
  std::array<std::vector<FootPlace>, 2> wanted_;  // The source's, at the target's size.
  std::array<std::vector<Leg>, 2> legs_;
  std::array<std::vector<Contact>, 2> contacts_;
};

// Near full stretch a knee bends a lot to gain very little. A foot that misses by that little looks
// better than a leg that pops.
double reach_within_bend(double upper, double lower, double reach, double wanted) {
  constexpr double kMostChange = 0.2;  // Radians.
  if (upper * lower == 0) return 0;
  const auto angle_at_knee = [&](double length) {
    return std::acos(std::clamp(
        (upper * upper + lower * lower - length * length) / (2 * upper * lower), -1.0, 1.0));
  };
  const double angle = std::clamp(angle_at_knee(wanted), angle_at_knee(reach) - kMostChange,
                                  angle_at_knee(reach) + kMostChange);
  return std::sqrt(
      std::max(upper * upper + lower * lower - 2 * upper * lower * std::cos(angle), 0.0));
}

// The runtime's two-bone IK needs a foot that hangs from its leg, and twists a straight leg to meet
// a pole. This only swings the two bones, each by as little as it can.
void move_ankle(Pose& pose, const Humanoid& humanoid, Side side, const glm::dvec3& knee_direction,
                const glm::dvec3& shift) {
  constexpr double kPlainBend = 0.02;  // In legs. A straighter knee is led forward.
  const JointId thigh = humanoid.at(side, kThigh);
  const JointId shin = humanoid.at(side, kShin);
  const JointId foot = humanoid.at(side, kFoot);
  const auto at = [&](JointId joint) {
    return glm::dvec3{model_from_joint(pose, joint).translation()};
  };
  const glm::dvec3 hip = at(thigh);
  const glm::dvec3 knee = at(shin);
  const glm::dvec3 ankle = at(foot);
  const double upper = glm::distance(hip, knee);
  const double lower = glm::distance(knee, ankle);
  const glm::dvec3 old_axis = unit_or(ankle - hip, {});
  const glm::dvec3 axis = unit_or(ankle + shift - hip, old_axis);
  const double reach =
      reach_within_bend(upper, lower, glm::distance(ankle, hip), glm::distance(ankle + shift, hip));
  if (reach == 0) return;

  const glm::dvec3 forward = model_rotation(pose, thigh) * knee_direction;
  glm::dvec3 bend = perpendicular_part(knee - hip, old_axis);
  bend += forward * std::max(kPlainBend * (upper + lower) - glm::length(bend), 0.0) * 2.0;
  const double along = (upper * upper - lower * lower + reach * reach) / (2 * reach);
  const glm::dvec3 new_knee = hip + axis * along +
                              unit_or(perpendicular_part(bend, axis), {}) *
                                  std::sqrt(std::max(upper * upper - along * along, 0.0));
  const glm::dvec3 new_ankle = hip + axis * reach;

  const glm::dquat thigh_swing = rotation_between(knee - hip, new_knee - hip);
  const glm::dquat shin_swing =
      rotation_between(thigh_swing * (ankle - knee), new_ankle - new_knee);
  const glm::dquat foot_rotation = model_rotation(pose, foot);
  set_model_rotation(pose, thigh, thigh_swing * model_rotation(pose, thigh));
  set_model_rotation(pose, shin, shin_swing * model_rotation(pose, shin));
  set_model_rotation(pose, foot, foot_rotation);
  if (!is_at_or_below(pose.skeleton(), foot, shin)) shift_joint(pose, foot, new_ankle - at(foot));
}

}  // namespace

Footing::Footing(const Transfer& transfer, const SceneClip& clip)
    : humanoid_{transfer.pairs.target}, duration_{clip.motion.frames.back()} {
  for (const Side side : {kLeft, kRight}) {
    for (const Bone bone : {kThigh, kShin, kFoot}) {
      if (!transfer.is_paired(role_of(side, bone))) return;
    }
  }
  const Stance stance = stance_of(transfer.target.reference);
  const Figure figure{stance, humanoid_};
  if (!transfer.is_paired(kHips) || figure.leg_length() == 0 ||
      leg_length(stance_of(transfer.source.reference), transfer.pairs.source) == 0) {
    return;
  }
  for (const Side side : {kLeft, kRight}) {
    knee_directions_[side] = glm::conjugate(figure.rotation(humanoid_.at(side, kThigh))) * kForward;
  }
  shifts_ = Planter{transfer, clip}.plant();
}

void Footing::apply(double seconds, Pose& pose) const {
  if (shifts_.empty()) return;
  const auto last = static_cast<double>(shifts_.size() - 1);
  const double place = duration_ > 0 ? std::clamp(seconds / duration_, 0.0, 1.0) * last : 0;
  const Shifts& before = shifts_[static_cast<std::size_t>(place)];
  const Shifts& after = shifts_[static_cast<std::size_t>(std::ceil(place))];
  const double share = place - std::floor(place);

  const glm::dvec3 lift = glm::mix(before.hips, after.hips, share);
  shift_joint(pose, humanoid_.joints[kHips], lift);
  for (const Side side : {kLeft, kRight}) {
    for (const Bone end : {kFoot, kHand}) {
      const JointId joint = humanoid_.at(side, end);
      if (joint != kNoJoint && !is_at_or_below(pose.skeleton(), joint, humanoid_.joints[kHips])) {
        shift_joint(pose, joint, lift);
      }
    }
    move_ankle(pose, humanoid_, side, knee_directions_[side],
               glm::mix(before.ankles[side], after.ankles[side], share));
  }
}

}  // namespace tendon::importers::retargeting
