// The corrections are as small as they can be, since the source's angles are the performance. A
// planted foot is held at the average of where it would have been. The hips move to take the feet
// there, so that the legs need turn for only what is left.

#include "retarget/foot_planting.hpp"

#include <algorithm>
#include <cmath>
#include <limits>

#include "base/axes.hpp"
#include "body/contacts.hpp"
#include "body/leg_ik.hpp"
#include "body/posing.hpp"
#include "scene/transform.hpp"

namespace tendon::importers::retargeting {
namespace {

// Lengths are in legs.
// A correction outlasts its contact by half of a walker's swing, so that it has gone by the middle.
constexpr double kFadeSeconds = 0.2;
// Of the hips, to either side. It hides the change from one foot to the other, and keeps their bob.
constexpr double kSmoothingSeconds = 0.05;
// A foot's length is about 0.3. One that would have to move by half of that was hardly planted.
constexpr double kLargestSlide = 0.15;
// A planted foot this near the ground is on it: 13 mm, the wobble of a good capture.
constexpr double kHeightNoise = 0.015;

/// A shift for each step, where there is one.
using Goals = std::vector<std::optional<glm::dvec3>>;

/// One leg of the target at one step.
struct LegAtStep {
  double length;  // If it were straight.
  FootPlace foot;
};

// A capture's own frames where they will do, since then nothing is interpolated at them.
std::size_t count_steps(const Motion& motion) {
  constexpr double kSlowest = 23;  // Frames a second: from film to 120 Hz capture.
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
  Planter(const RetargetPlan& plan, const SceneClip& clip)
      : figure_{plan.target},
        up_{figure_.up()},
        steps_{count_steps(clip.motion)},
        step_seconds_{steps_ > 1 ? clip.motion.frames.back() / static_cast<double>(steps_ - 1) : 1},
        leg_{figure_.leg_length()},
        legs_(figure_.legs.size()) {
    const double scale = glm::length(plan.carry(plan.source.up()));
    for (const Leg& leg : plan.source.legs)
      wanted_.push_back({{leg.flat.ankle * scale, leg.flat.toe * scale}});
    follow(plan, clip);
    contacts_ = find_contacts(
        wanted_, {up_, leg_, step_seconds_, figure_.ground, plan.source.basis.ground.evidence});
  }

  [[nodiscard]] std::vector<FootPlanting::Shifts> plant() const {
    std::vector<Goals> goals;
    for (std::size_t leg = 0; leg < legs_.size(); ++leg) goals.push_back(foot_shifts(leg));
    const std::vector<glm::dvec3> hips = hip_shifts(goals);
    std::vector<FootPlanting::Shifts> shifts(steps_);
    for (Goals& beyond_hips : goals) {
      for (std::size_t step = 0; step < steps_; ++step) {
        if (auto& goal = beyond_hips[step]) *goal -= hips[step];
      }
      const std::vector<glm::dvec3> ankle = bridge(beyond_hips, kFadeSeconds / step_seconds_);
      for (std::size_t step = 0; step < steps_; ++step) {
        shifts[step].hips = glm::conjugate(headings_[step]) * hips[step];
        shifts[step].ankles.push_back(glm::conjugate(headings_[step]) * ankle[step]);
      }
    }
    if (is_cycle()) close_cycle(shifts);
    return shifts;
  }

 private:
  // Tracks both figures' feet on the target's ground, with any root motion put back.
  void follow(const RetargetPlan& plan, const SceneClip& clip) {
    for (std::size_t step = 0; step < steps_; ++step) {
      const double seconds =
          std::min(static_cast<double>(step) * step_seconds_, clip.motion.frames.back());
      const Pose source = plan.source.rig->pose_of(clip, seconds);
      const Pose target = plan.retarget(source);
      const SceneRootKey root = root_at(clip.root_motion, seconds);
      const glm::dvec3 origin = plan.carry(root.translation);
      const glm::dquat heading = headings_.emplace_back(glm::angleAxis(root.yaw, up_));
      const auto placed = [&](const glm::dvec3& point) { return origin + heading * point; };
      const auto carried = [&](const glm::dvec3& point) { return placed(plan.carry_point(point)); };
      for (std::size_t leg = 0; leg < legs_.size(); ++leg) {
        const FootPlace theirs = place_foot(source, plan.source.legs[leg]);
        wanted_[leg].places.push_back(
            {carried(theirs.hip), carried(theirs.ankle), carried(theirs.toe)});
        const auto [hip, ankle, toe] = place_foot(target, figure_.legs[leg]);
        const std::vector<glm::dvec3> joints = trace_leg(target, figure_.legs[leg]);
        double length = 0;
        for (std::size_t i = 1; i < joints.size(); ++i)
          length += glm::distance(joints[i - 1], joints[i]);
        legs_[leg].push_back({length, {placed(hip), placed(ankle), placed(toe)}});
      }
    }
  }

  // Whether the legs end the clip as they start it.
  [[nodiscard]] bool is_cycle() const {
    return steps_ > 2 && std::ranges::all_of(wanted_, [&](const FootTrack& foot) {
             const auto reach = [&](std::size_t step) {
               return glm::conjugate(headings_[step]) *
                      (foot.places[step].ankle - foot.places[step].hip);
             };
             return glm::distance(reach(0), reach(steps_ - 1)) < kHeightNoise * leg_;
           });
  }

  // How much further the target's foot moves in this step than the source's, at the point that it
  // turns about.
  [[nodiscard]] glm::dvec3 slide(std::size_t leg, std::size_t step) const {
    const auto point = contacts_[leg][step].is_on_toe ? &FootPlace::toe : &FootPlace::ankle;
    const glm::dvec3 own = legs_[leg][step].foot.*point - legs_[leg][step - 1].foot.*point;
    return perpendicular_part(
        own - (wanted_[leg].places[step].*point - wanted_[leg].places[step - 1].*point), up_);
  }

  // For each step at which the foot touches the ground, where its ankle must go.
  [[nodiscard]] Goals foot_shifts(std::size_t leg) const {
    const std::vector<Contact>& contacts = contacts_[leg];
    Goals level(steps_);
    for (std::size_t first = 0, end = 0; first < steps_; first = end + 1) {
      std::vector<glm::dvec3> drift;
      glm::dvec3 sum{0};
      for (end = first; end < steps_ && contacts[end].is_planted; ++end) {
        sum += drift.emplace_back(end == first ? glm::dvec3{0} : drift.back() + slide(leg, end));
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
      if (contacts[step].is_planted && contacts[step].may_be_noisy) {
        height *= glm::smoothstep(kHeightNoise, 3 * kHeightNoise, std::abs(height) / leg_);
      }
      goals[step] =
          bridged[step] + up_ * (figure_.ground + height -
                                 sole_height(legs_[leg][step].foot, figure_.legs[leg].flat, up_));
    }
    return goals;
  }

  // The hips go with the average of the feet. Then each leg asks for the height that leaves its
  // knee as it is. A straight one has most say, since a little slack bends it a lot, and none may
  // be left too short to reach.
  [[nodiscard]] std::optional<glm::dvec3> hip_shift(std::span<const Goals> goals,
                                                    std::size_t step) const {
    constexpr double kLeastUpright = 0.5;  // Flatter legs, as in sitting, do not carry the hips.
    // In legs: a knee bent by 7 degrees. It bounds the weight.
    constexpr double kLeastSlack = 0.002;
    glm::dvec3 level{0};
    double feet = 0;
    for (const Goals& foot : goals) {
      level += perpendicular_part(foot[step].value_or(glm::dvec3{0}), up_);
      feet += foot[step] ? 1 : 0;
    }
    level /= std::max(feet, 1.0);
    double sum = 0;
    double weights = 0;
    double highest = std::numeric_limits<double>::infinity();
    for (std::size_t leg = 0; leg < legs_.size(); ++leg) {
      const auto& [length, foot] = legs_[leg][step];
      const std::optional<glm::dvec3>& goal = goals[leg][step];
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

  [[nodiscard]] std::vector<glm::dvec3> hip_shifts(std::span<const Goals> goals) const {
    Goals shifts;
    for (std::size_t step = 0; step < steps_; ++step) shifts.push_back(hip_shift(goals, step));
    const double radius = std::min(kSmoothingSeconds / step_seconds_, static_cast<double>(steps_));
    return smoothed(bridge(shifts, std::nullopt), static_cast<std::size_t>(std::lround(radius)));
  }

  // A clip that ends as it starts must still do so.
  void close_cycle(std::vector<FootPlanting::Shifts>& shifts) const {
    const FootPlanting::Shifts first = shifts.front();
    const FootPlanting::Shifts last = shifts.back();
    for (std::size_t step = 0; step < steps_; ++step) {
      const double share = static_cast<double>(step) / static_cast<double>(steps_ - 1) - 0.5;
      shifts[step].hips += share * (first.hips - last.hips);
      for (std::size_t leg = 0; leg < legs_.size(); ++leg) {
        shifts[step].ankles[leg] += share * (first.ankles[leg] - last.ankles[leg]);
      }
    }
  }

  const Figure& figure_;  // The target.
  glm::dvec3 up_;
  std::size_t steps_;
  double step_seconds_;
  double leg_;
  std::vector<glm::dquat> headings_;
  // Each of these has an item for each leg.
  std::vector<FootTrack> wanted_;  // The source's, at the target's size.
  std::vector<std::vector<LegAtStep>> legs_;
  std::vector<std::vector<Contact>> contacts_;
};

// A foot that is longer than the source's digs its toe in as it swings. This turns it up about the
// ankle, but never beyond flat.
void lift_toe(Pose& pose, const Figure& figure, const Leg& leg) {
  // Of the foot's length. A toe that is nearer to straight down has no one way to turn.
  constexpr double kLeastAhead = 0.3;
  if (leg.foot == kNoJoint) return;
  const glm::dvec3 up = figure.up();
  const FootPlace place = place_foot(pose, leg);
  const glm::dvec3 foot = place.toe - place.ankle;
  const double room = std::max(glm::dot(place.ankle, up) - figure.ground, leg.flat.ankle);
  const double rise = leg.flat.toe - room;
  const double length = glm::length(foot);
  if (glm::dot(foot, up) >= rise || std::abs(rise) >= length) return;
  const glm::dvec3 ahead = perpendicular_part(foot, up);
  const glm::dvec3 lifted =
      unit_or(ahead, {}) * std::sqrt(length * length - rise * rise) + up * rise;
  const double share = glm::smoothstep(0.0, kLeastAhead * length, glm::length(ahead));
  turn_joint(pose, leg.foot, glm::slerp(kNoTurn, rotation_between(foot, lifted), share));
}

}  // namespace

FootPlanting::FootPlanting(const RetargetPlan& plan, const SceneClip& clip)
    : figure_{plan.target},
      duration_{clip.motion.frames.back()},
      shifts_{Planter{plan, clip}.plant()} {}

void FootPlanting::apply(double seconds, Pose& pose) const {
  // In radians. Near full stretch a knee bends a lot to gain very little, and a foot that misses by
  // that little looks better than a leg that pops.
  constexpr double kMostFold = 0.2;
  const auto last = static_cast<double>(shifts_.size() - 1);
  const double place = duration_ > 0 ? std::clamp(seconds / duration_, 0.0, 1.0) * last : 0;
  const Shifts& before = shifts_[static_cast<std::size_t>(place)];
  const Shifts& after = shifts_[static_cast<std::size_t>(std::ceil(place))];
  const double share = place - std::floor(place);

  shift_body(pose, figure_, glm::mix(before.hips, after.hips, share));
  for (std::size_t index = 0; index < figure_.legs.size(); ++index) {
    const Leg& leg = figure_.legs[index];
    const glm::dvec3 shift = glm::mix(before.ankles[index], after.ankles[index], share);
    reach_with_leg(pose, leg, trace_leg(pose, leg).back() + shift, kMostFold);
    lift_toe(pose, figure_, leg);
  }
}

}  // namespace tendon::importers::retargeting
