#include "maya/scene/graph/humanik_pose.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>

#include "base/axes.hpp"

namespace tendon::importers::ma::humanik {
namespace {

constexpr int kExtraSpines = 9;  // "Spine1" to "Spine9", and as many for the neck.
// A limb that is bent by less than this share of its upper bone shows no side of its own.
constexpr double kLeastBend = 0.01;

void add_side(std::string_view side, std::vector<std::string>& names) {
  constexpr int kRollsInBone = 5;
  constexpr int kJointsInFinger = 4;
  for (const auto* part : {"Foot", "ToeBase", "Shoulder", "ShoulderExtra", "Hand", "FingerBase"}) {
    names.push_back(fmt::format("{}{}", side, part));
  }
  for (const auto* bone : {"UpLeg", "Leg", "Arm", "ForeArm"}) {
    names.push_back(fmt::format("{}{}", side, bone));
    names.push_back(fmt::format("{}{}Roll", side, bone));
    for (int i = 1; i <= kRollsInBone; ++i) {
      names.push_back(fmt::format("Leaf{}{}Roll{}", side, bone, i));
    }
  }
  for (const auto* end : {"Hand", "Foot"}) {
    for (const auto* finger : {"Thumb", "Index", "Middle", "Ring", "Pinky", "ExtraFinger"}) {
      names.push_back(fmt::format("{}In{}{}", side, end, finger));
      for (int i = 1; i <= kJointsInFinger; ++i) {
        names.push_back(fmt::format("{}{}{}{}", side, end, finger, i));
      }
    }
  }
}

struct LimbRoles {
  std::array<std::string_view, 3> joints{};
  std::string_view end_effector{};
  std::string_view middle_effector{};
  double forward = 1;  // The z that the middle joint of a straight limb bends towards.
};

constexpr std::array kLimbs{
    LimbRoles{{"LeftUpLeg", "LeftLeg", "LeftFoot"}, "LeftAnkle", "LeftKnee"},
    LimbRoles{{"RightUpLeg", "RightLeg", "RightFoot"}, "RightAnkle", "RightKnee"},
    LimbRoles{{"LeftArm", "LeftForeArm", "LeftHand"}, "LeftWrist", "LeftElbow", -1},
    LimbRoles{{"RightArm", "RightForeArm", "RightHand"}, "RightWrist", "RightElbow", -1}};
constexpr std::size_t kLegCount = 2;

std::size_t effector_named(std::string_view name) {
  return static_cast<std::size_t>(std::ranges::find(kEffectorNames, name) - kEffectorNames.begin());
}

glm::dvec3 stance_position(const Figure& figure, int part) { return figure.parts[part].stance[3]; }

// Turns a part about its joint and then shifts it, together with all below it.
void move_part(const Figure& figure, int top, const glm::dquat& turn, const glm::dvec3& shift,
               Pose& pose) {
  const glm::dvec3 pivot = pose[top].position;
  std::vector<bool> moves(pose.size());
  for (int i = top; i < static_cast<int>(pose.size()); ++i) {
    const int parent = figure.parts[i].parent;
    moves[i] = i == top || (parent >= 0 && moves[parent]);
    if (!moves[i]) continue;
    pose[i].position = pivot + turn * (pose[i].position - pivot) + shift;
    pose[i].turn = glm::normalize(turn * pose[i].turn);
  }
}

void turn_part_to(const Figure& figure, int part, const glm::dquat& turn, Pose& pose) {
  move_part(figure, part, turn * glm::conjugate(pose[part].turn), {}, pose);
}

void reach_turn(const Figure& figure, int part, const Effector& effector, Pose& pose) {
  if (part < 0 || effector.turn_reach <= 0) return;
  turn_part_to(figure, part, glm::slerp(pose[part].turn, effector.goal.turn, effector.turn_reach),
               pose);
}

// The effector of the hips lies midway between the tops of the legs.
void reach_hips(const Figure& figure, const Effector& effector, Pose& pose) {
  const int hips = figure.find("Hips");
  const int left = figure.find("LeftUpLeg");
  const int right = figure.find("RightUpLeg");
  if (hips < 0 || left < 0 || right < 0) return;
  const auto middle = [&] { return (pose[left].position + pose[right].position) / 2.0; };
  const glm::dvec3 goal = glm::mix(middle(), effector.goal.position, effector.position_reach);
  reach_turn(figure, hips, effector, pose);
  move_part(figure, hips, {1, 0, 0, 0}, goal - middle(), pose);
}

// A shoulder's effector lies on the top of the arm.
void reach_shoulder(const Figure& figure, const std::string& side, const Effector& effector,
                    Pose& pose) {
  const int collar = figure.find(side + "Shoulder");
  const int arm = figure.find(side + "Arm");
  if (collar < 0 || arm < 0 || effector.position_reach <= 0) return;
  const glm::dvec3 root = pose[collar].position;
  const glm::dvec3 goal =
      glm::mix(pose[arm].position, effector.goal.position, effector.position_reach);
  const glm::dquat arm_turn = pose[arm].turn;
  move_part(figure, collar, swing(pose[arm].position - root, goal - root), {}, pose);
  turn_part_to(figure, arm, arm_turn, pose);
}

// At right angles to the limb, towards its middle joint. A limb that is straight, or bent a little
// the wrong way, has the side that such a joint usually bends to.
glm::dvec3 side_of_bend(const glm::dvec3& upper, const glm::dvec3& line, const glm::dvec3& usual) {
  // The sine of the upper bone's angle to the line. FK controls overstretch by less between their
  // keys, and a leg that is built to bend backwards does so by more.
  constexpr double kMostOverstretch = 0.2;
  glm::dvec3 side = perpendicular_part(direction(upper), line);
  if (glm::dot(side, usual) < 0 && glm::length(side) < kMostOverstretch) side = -side;
  return direction(side + perpendicular_part(usual, line) * kLeastBend);
}

// Keeps the bend on the side where it was, or takes it to that of the middle effector.
void bend_limb(const Figure& figure, const std::array<int, 3>& parts, double forward,
               const Effector& end, const Effector& middle, Pose& pose) {
  const glm::dvec3 root = pose[parts[0]].position;
  const glm::dvec3 upper = pose[parts[1]].position - root;
  const glm::dvec3 lower = pose[parts[2]].position - pose[parts[1]].position;
  const glm::dvec3 goal = glm::mix(upper + lower, end.goal.position - root, end.position_reach);
  const double a = glm::length(upper);
  const double b = glm::length(lower);
  const double span = std::clamp(glm::length(goal), std::abs(a - b), a + b);
  if (!(a * b * span > 0)) return;

  const glm::dvec3 old_line = direction(upper + lower);
  const glm::dvec3 old_side =
      side_of_bend(upper, old_line, pose[parts[0]].turn * glm::dvec3{0, 0, forward});
  const glm::dvec3 line = direction(goal);
  glm::dvec3 side = swing(old_line, line) * old_side;
  const glm::dvec3 wanted = middle.goal.position - root + side * (kLeastBend * a);
  side = glm::angleAxis(angle_about(line, side, wanted) * middle.position_reach, line) * side;

  const double along = (a * a - b * b + span * span) / (2 * span);
  const glm::dvec3 new_upper =
      line * along + side * std::sqrt(std::max(a * a - along * along, 0.0));
  const glm::dvec3 old_hinge = glm::cross(old_line, old_side);
  const glm::dvec3 hinge = glm::cross(line, side);
  const glm::dquat first = aim(upper, old_hinge, new_upper, hinge);
  move_part(figure, parts[0], first, {}, pose);
  move_part(figure, parts[1], swing(first * lower, line * span - new_upper), {}, pose);
}

std::optional<std::array<int, 3>> find_limb(const Figure& figure, const LimbRoles& limb) {
  std::array<int, 3> parts{};
  std::ranges::transform(limb.joints, parts.begin(),
                         [&](std::string_view role) { return figure.find(role); });
  return std::ranges::min(parts) < 0 ? std::nullopt : std::optional{parts};
}

// 0 for a figure without legs.
double leg_length(const Figure& figure) {
  const auto leg = find_limb(figure, kLimbs.front());
  if (!leg) return 0;
  const auto at = [&](std::size_t i) { return stance_position(figure, leg->at(i)); };
  return glm::distance(at(0), at(1)) + glm::distance(at(1), at(2));
}

int top_of_spine(const Figure& figure) {
  for (int i = kExtraSpines; i > 0; --i) {
    if (const int part = figure.find(fmt::format("Spine{}", i)); part >= 0) return part;
  }
  return figure.find("Spine");
}

}  // namespace

const std::vector<std::string>& roles() {
  static const std::vector<std::string> all = [] {
    std::vector<std::string> names{"Hips", "HipsTranslation", "Spine", "Neck", "Head"};
    for (int i = 1; i <= kExtraSpines; ++i) {
      names.push_back(fmt::format("Spine{}", i));
      names.push_back(fmt::format("Neck{}", i));
    }
    add_side("Left", names);
    add_side("Right", names);
    return names;
  }();
  return all;
}

int Figure::find(std::string_view role) const {
  const auto found =
      std::ranges::find_if(parts, [&](const Part& part) { return roles()[part.role] == role; });
  return found == parts.end() ? -1 : static_cast<int>(found - parts.begin());
}

Placement placement_of(const glm::dmat4& control) {
  return {control[3], rotation_of(unit_axes(control)), glm::length(glm::dvec3{control[0]})};
}

Placement placement_of(const Figure::Part& part, const glm::dmat4& joint) {
  Placement placement = placement_of(joint * inverse_or_identity(part.stance));
  placement.position = joint[3];
  return placement;
}

glm::dmat4 joint_matrix(const Figure::Part& part, const Placement& placement) {
  glm::dmat4 matrix{glm::mat3_cast(placement.turn) * glm::dmat3{part.stance} * placement.scale};
  matrix[3] = {placement.position, 1};
  return matrix;
}

Placement carried(const Figure& figure, const Pose& pose, std::size_t part) {
  const int parent = figure.parts[part].parent;
  const glm::dvec3 own = figure.parts[part].stance[3];
  if (parent < 0) return {own};
  Placement placement = pose[parent];
  placement.position += placement.turn * (own - stance_position(figure, parent)) * placement.scale;
  return placement;
}

void reach(const Figure& figure, const Effectors& effectors, Pose& pose) {
  const auto effector = [&](std::string_view name) { return effectors.at(effector_named(name)); };
  reach_hips(figure, effector("Hips"), pose);
  for (const std::string side : {"Left", "Right"}) {
    reach_shoulder(figure, side, effector(side + "Shoulder"), pose);
  }
  for (const LimbRoles& limb : kLimbs) {
    const auto parts = find_limb(figure, limb);
    if (!parts) continue;
    const Effector end = effector(limb.end_effector);
    const Effector middle = effector(limb.middle_effector);
    if (end.position_reach > 0 || middle.position_reach > 0) {
      bend_limb(figure, *parts, limb.forward, end, middle, pose);
    }
    reach_turn(figure, parts->back(), end, pose);
  }
  reach_turn(figure, figure.find("Head"), effector("Head"), pose);
  reach_turn(figure, figure.find("LeftToeBase"), effector("LeftFoot"), pose);
  reach_turn(figure, figure.find("RightToeBase"), effector("RightFoot"), pose);
}

Pose retarget(const Figure& source, const Pose& source_pose, const Figure& figure) {
  const double source_leg = leg_length(source);
  const double ratio = source_leg > 0 ? leg_length(figure) / source_leg : 1;
  const auto travelled = [&](int part, int partner) {
    const Placement& from = source_pose[partner];
    return stance_position(figure, part) +
           (from.position / from.scale - stance_position(source, partner)) * ratio;
  };
  const int hips = figure.find("Hips");
  const int chest = top_of_spine(figure);
  std::vector<int> partners;
  Pose pose;
  for (const Figure::Part& part : figure.parts) {
    const auto index = static_cast<int>(pose.size());
    const int partner = partners.emplace_back(index == chest ? top_of_spine(source)
                                                             : source.find(roles()[part.role]));
    Placement placement = carried(figure, pose, pose.size());
    if (partner >= 0) placement.turn = source_pose[partner].turn;
    if (partner >= 0 && index == hips) placement.position = travelled(index, partner);
    pose.push_back(placement);
  }
  Effectors ankles{};
  for (const LimbRoles& leg : std::span{kLimbs}.first(kLegCount)) {
    const int foot = figure.find(leg.joints.back());
    if (foot < 0 || partners[foot] < 0) continue;
    ankles.at(effector_named(leg.end_effector)) = {
        {travelled(foot, partners[foot]), pose[foot].turn}, 1, 1};
  }
  reach(figure, ankles, pose);
  return pose;
}

}  // namespace tendon::importers::ma::humanik
