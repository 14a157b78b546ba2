#include "matching/body.hpp"

#include "base/axes.hpp"
#include "body/foot_contacts.hpp"
#include "body/performer.hpp"
#include "scene/transform.hpp"

namespace tendon::importers::matching {

std::optional<Body> find_humanoid_body(const Scene& scene, SceneMotionDatabase& database) {
  using namespace retargeting;
  if (scene.joints.empty()) return std::nullopt;
  const Performer figure = cast_target(scene);
  const Humanoid& humanoid = figure.humanoid;
  if (!is_biped(humanoid)) return std::nullopt;
  const auto index = [&](JointId joint) -> std::size_t {
    return figure.rig->skeleton().source_index(joint);
  };
  const auto bone = [&](Side side, Bone which) { return index(humanoid.at(side, which)); };
  const auto name = [&](Side side, Bone which) { return scene.joints[bone(side, which)].name; };

  const Stance stance = stance_of(figure.reference);
  Body body{.root = index(humanoid.joints[kHips]),
            .crossbars = {{bone(kRight, kThigh), bone(kLeft, kThigh)}},
            .size = leg_length(stance, humanoid)};
  const Bone sole = humanoid.has_both(kToe) ? kToe : kFoot;
  for (const Side side : {kLeft, kRight}) {
    body.soles.push_back(bone(side, sole));
    database.joints.push_back({name(side, kFoot)});
    database.feet.push_back({name(side, kThigh), name(side, kShin), name(side, kFoot),
                             name(side, sole), contact_channel(scene.joints[bone(side, sole)])});
    if (humanoid.has_limbs(kUpperArm))
      body.arms.push_back({bone(side, kUpperArm), bone(side, kForearm), bone(side, kHand)});
  }
  if (!body.arms.empty())
    body.crossbars.push_back({bone(kRight, kUpperArm), bone(kLeft, kUpperArm)});
  database.joints.push_back({scene.joints[body.root].name, 0});
  const glm::dvec3 leftward =
      stance.at(humanoid.at(kLeft, kThigh)) - stance.at(humanoid.at(kRight, kThigh));
  database.forward = nearest_axis(glm::cross(leftward, figure.rig->up()));
  return body;
}

Body body_around(std::size_t root, const Scene& scene, SceneMotionDatabase& database) {
  const std::vector<glm::dmat4> rest = model_pose(scene.joints, rest_pose(scene.joints));
  double reach = 0;
  for (const glm::dmat4& joint : rest)
    reach = std::max(reach, glm::distance(joint[3], rest[root][3]));
  database.joints = {{scene.joints[root].name, 0}};
  database.forward = scene.up == UpAxis::kY ? glm::dvec3{0, 0, 1} : glm::dvec3{0, -1, 0};
  return {.root = root, .size = reach > 0 ? reach : 1};
}

}  // namespace tendon::importers::matching
