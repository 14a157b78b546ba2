#include "matching/body.hpp"

#include "body/foot_contacts.hpp"
#include "body/leg_ik.hpp"
#include "scene/transform.hpp"

namespace tendon::importers::matching {

Body body_with_legs(const retargeting::Figure& figure, SceneMotionDatabase& database) {
  using namespace retargeting;
  const auto index = [&](JointId joint) { return figure.index_of(joint); };
  const auto name = [&](JointId joint) { return figure.name_of(joint); };
  Body body{.root = index(figure.hips), .soles = soles_of(figure), .size = figure.leg_length()};
  for (const Leg& leg : figure.legs) {
    database.joints.push_back({name(leg.foot != kNoJoint ? leg.foot : leg.sole)});
    if (const auto joints = bending_joints(figure, leg)) {
      const auto [top, middle, end] = *joints;
      database.feet.push_back({name(top), name(middle), name(end), name(leg.sole),
                               contact_channel(figure.rig->joints()[index(leg.sole)])});
    }
  }
  for (std::size_t left = 0; left < figure.legs.size(); left += 2)
    body.crossbars.push_back(
        {index(figure.legs[left + 1].bones[0]), index(figure.legs[left].bones[0])});
  for (const Chain& arm : figure.arms)
    body.arms.push_back({index(arm[0]), index(arm[1]), index(arm[2])});
  if (!body.arms.empty())
    body.crossbars.push_back({body.arms[kRight].shoulder, body.arms[kLeft].shoulder});
  database.joints.push_back({name(figure.hips), 0});
  return body;
}

Body body_around(std::size_t root, const Scene& scene, SceneMotionDatabase& database) {
  const std::vector<glm::dmat4> rest = model_pose(scene.joints, rest_pose(scene.joints));
  double reach = 0;
  for (const glm::dmat4& joint : rest)
    reach = std::max(reach, glm::distance(joint[3], rest[root][3]));
  database.joints = {{scene.joints[root].name, 0}};
  return {.root = root, .size = reach > 0 ? reach : 1};
}

}  // namespace tendon::importers::matching
