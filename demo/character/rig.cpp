#include "rig.hpp"

#include <algorithm>
#include <stdexcept>

namespace character {
namespace {

int find(const std::vector<Joint>& rig, std::string_view name) {
  const auto found = std::ranges::find(rig, name, &Joint::name);
  if (found == rig.end()) throw std::logic_error{"no joint is named " + std::string{name}};
  return static_cast<int>(found - rig.begin());
}

struct Link {
  std::string name;
  Vec3 offset;
};

void add_chain(std::vector<Joint>& rig, std::string_view parent, const Side& side,
               const std::vector<Link>& links) {
  int previous = find(rig, parent);
  for (const Link& link : links) {
    rig.push_back({side.joint(link.name), previous, side.mirror(link.offset)});
    previous = static_cast<int>(rig.size()) - 1;
  }
}

std::vector<Link> finger_links(const Finger& finger) {
  std::vector<Link> links{{std::string{finger.name} + "1", finger.knuckle}};
  for (std::size_t i = 1; i < kPhalanges.size(); ++i) {
    const double length = finger.length * (kPhalanges[i] - kPhalanges[i - 1]);
    links.push_back({std::string{finger.name} + std::to_string(i + 1), {0, -length, 0}});
  }
  return links;
}

std::vector<Joint> build_rig() {
  std::vector<Joint> rig{{.name = "Root"}};
  add_chain(rig, "Root", {"", 1},
            {{"Hips", {0, 0.98, 0}},
             {"Spine", {0, 0.09, 0}},
             {"Spine1", {0, 0.12, 0}},
             {"Spine2", {0, 0.12, 0}},
             {"Neck", {0, 0.19, -0.012}},
             {"Head", {0, 0.09, 0.012}},
             {"HeadTop_End", {0, 0.22, 0}}});
  for (const Side& side : {kLeft, kRight}) {
    add_chain(rig, "Spine2", side,
              {{"Shoulder", {0.04, 0.135, -0.005}},
               {"Arm", {0.152, -0.015, -0.005}},
               {"ForeArm", {0, -0.285, 0}},
               {"Hand", {0, -0.255, 0}}});
    for (const Finger& finger : kFingers) {
      add_chain(rig, side.joint("Hand"), side, finger_links(finger));
    }
  }
  for (const Side& side : {kLeft, kRight}) {
    add_chain(rig, "Hips", side,
              {{"UpLeg", {0.092, -0.05, 0}},
               {"Leg", {0, -kThigh, 0}},
               {"Foot", {0, -kShin, 0}},
               {"ToeBase", kBallFromAnkle},
               {"Toe_End", {0, 0, 0.075}}});
  }
  add_chain(rig, "Head", {"", 1},
            {{"Plume1", {0, 0.175, -0.085}},
             {"Plume2", {0, -kPlumeLink, 0}},
             {"Plume3", {0, -kPlumeLink, 0}},
             {"Plume4", {0, -kPlumeLink, 0}}});
  return rig;
}

}  // namespace

const std::vector<Joint>& joints() {
  static const std::vector<Joint> rig = build_rig();
  return rig;
}

int joint_index(std::string_view name) { return find(joints(), name); }

Quat pitch(double degrees) { return glm::angleAxis(glm::radians(degrees), Vec3{1, 0, 0}); }
Quat yaw(double degrees) { return glm::angleAxis(glm::radians(degrees), Vec3{0, 1, 0}); }
Quat roll(double degrees) { return glm::angleAxis(glm::radians(degrees), Vec3{0, 0, 1}); }

Pose::Pose() {
  for (const Joint& joint : joints()) local.push_back({.position = joint.offset});
  // No clip moves the plume, which is left to its springs.
  (*this)["Plume1"].rotation = pitch(50);
}

void Pose::turn(const Side& side, std::string_view limb, const Quat& rotation) {
  (*this)[side.joint(limb)].rotation = side.mirror(rotation);
}

Transform Pose::model(int joint) const {
  Transform result = local[joint];
  for (int up = joints()[joint].parent; up >= 0; up = joints()[up].parent) {
    result = {local[up].apply(result.position), local[up].rotation * result.rotation};
  }
  return result;
}

Quat thumb_rest() { return roll(-18) * pitch(-38) * yaw(-55); }

Pose bind_pose() {
  Pose pose;
  for (const Side& side : {kLeft, kRight}) {
    pose.turn(side, "Arm", roll(40));
    pose.turn(side, "HandThumb1", thumb_rest());
  }
  return pose;
}

}  // namespace character
