#include "posing.hpp"

#include <algorithm>
#include <cmath>
#include <numbers>

namespace character {
namespace {

void close_hand(Pose& pose, const Side& side, double grip) {
  pose.turn(side, "HandThumb1", pitch(22 * grip) * thumb_rest() * roll(-12 * grip));
  pose.turn(side, "HandThumb2", roll(-30 * grip));
  pose.turn(side, "HandThumb3", roll(-45 * grip));
  for (std::size_t i = 1; i < kFingers.size(); ++i) {
    const std::string name{kFingers[i].name};
    const auto rank = static_cast<double>(i);
    const double curl = grip * (0.8 + 0.08 * rank);
    const double spread = (rank - 2.3) * 9 * (1 - glm::smoothstep(0.0, 0.4, grip));
    pose.turn(side, name + "1", pitch(spread) * roll(-65 * curl));
    pose.turn(side, name + "2", roll(-90 * curl));
    pose.turn(side, name + "3", roll(-55 * curl));
  }
}

}  // namespace

double wave(double phase, double peak) { return std::cos(2 * std::numbers::pi * (phase - peak)); }

void plant(Pose& pose, const Side& side, const Step& step) {
  const Transform root = pose["Root"];
  const Transform hips = pose.model(joint_index("Hips"));
  const Vec3 socket = pose.model(joint_index(side.joint("UpLeg"))).position;
  const Vec3 to_ankle = root.apply(side.mirror(step.ankle)) - socket;
  const Quat heading = side.mirror(yaw(step.splay));

  const double reach = std::min(glm::length(to_ankle), (kThigh + kShin) * 0.9995);
  const auto corner = [](double a, double b, double opposite) {
    return glm::degrees(std::acos((a * a + b * b - opposite * opposite) / (2 * a * b)));
  };
  const Vec3 up = -glm::normalize(to_ankle);
  const Vec3 ahead = glm::normalize(glm::cross(heading * Vec3{1, 0, 0}, up));
  const Quat thigh = glm::quat_cast(glm::dmat3{glm::cross(up, ahead), up, ahead}) *
                     pitch(-corner(kThigh, reach, kShin));
  const Quat knee = pitch(180 - corner(kThigh, kShin, reach));

  pose[side.joint("UpLeg")].rotation = glm::conjugate(hips.rotation) * thigh;
  pose[side.joint("Leg")].rotation = knee;
  pose[side.joint("Foot")].rotation = glm::conjugate(thigh * knee) * heading * pitch(step.pitch);
  pose[side.joint("ToeBase")].rotation = pitch(-step.toe_bend);
}

Arm mix(const Arm& a, const Arm& b, double t) {
  return {std::lerp(a.swing, b.swing, t), std::lerp(a.lift, b.lift, t),
          std::lerp(a.twist, b.twist, t), std::lerp(a.elbow, b.elbow, t),
          std::lerp(a.wrist, b.wrist, t), std::lerp(a.grip, b.grip, t)};
}

void hold(Pose& pose, const Side& side, const Arm& arm) {
  // The collarbone takes a share of every movement of the arm.
  const double shrug = 0.16 * (arm.lift - 15);
  pose.turn(side, "Shoulder", yaw(-0.14 * arm.swing) * roll(shrug));
  pose.turn(side, "Arm", roll(arm.lift - shrug) * pitch(-arm.swing) * yaw(arm.twist));
  pose.turn(side, "ForeArm", pitch(-arm.elbow));
  pose.turn(side, "Hand", pitch(-arm.wrist) * yaw(-12) * roll(-8 * arm.grip));
  close_hand(pose, side, arm.grip);
}

void bend_trunk(Pose& pose, const Attitude& hips, const Attitude& chest, const Attitude& head) {
  const auto share = [](const Attitude& from, const Attitude& to, double part) {
    return glm::slerp(Quat{1, 0, 0, 0}, glm::conjugate(from.rotation()) * to.rotation(), part);
  };
  pose["Hips"].rotation = hips.rotation();
  for (const char* name : {"Spine", "Spine1", "Spine2"}) {
    pose[name].rotation = share(hips, chest, 1.0 / 3);
  }
  pose["Neck"].rotation = pose["Head"].rotation = share(chest, head, 0.5);
}

Arm resting_arm(double breath) {
  return {.swing = -4 + breath,
          .lift = 10 + breath,
          .twist = -10,
          .elbow = 17 + 2 * breath,
          .grip = 0.34 + 0.03 * breath};
}

Pose stand(double shift, double breath, const Attitude& head) {
  Pose pose;
  pose["Hips"].position = {0.026 * shift, 0.971 + 0.001 * breath - 0.002 * shift * shift, 0.012};
  bend_trunk(pose, {1.5, 2 * shift, 2.2 * shift}, {-1.2 * breath, 0.15 * head.yaw, -1.8 * shift},
             head);
  for (const Side& side : {kLeft, kRight}) {
    plant(pose, side, {.ankle = {0.125, kAnkleHeight, 0.02 * side.sign}, .splay = 10});
    hold(pose, side, resting_arm(breath));
  }
  return pose;
}

}  // namespace character
