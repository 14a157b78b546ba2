// What release 1.2 added to the importers' library. usage: pipeline FOLDER [INPUTS]. Without the
// inputs, it only decompiles the blobs in FOLDER.

#include <algorithm>
#include <tendon/importers/compile.hpp>
#include <tendon/importers/import.hpp>
#include <tendon/importers/scene_animator.hpp>
#include <tendon/importers/scene_ik.hpp>
#include <tendon/tendon.hpp>

#include "../suite.hpp"

using namespace tendon;
using namespace tendon::importers;

namespace {

SceneJoint joint(const Scene& scene, std::string_view name) {
  const auto found = std::ranges::find(scene.joints, name, &SceneJoint::name);
  return scene.joints.at(found - scene.joints.begin());
}

/// What guard.json says, whether the scene was imported or came back from a blob.
void is_the_guard(const Scene& scene) {
  CHECK(scene.ik && scene.figure && scene.animator);
  if (!scene.ik || !scene.animator) return;
  const SceneIk::Foot foot = scene.ik->feet.at(0);
  CHECK(foot.leg == SceneIk::Limb{"LeftUpLeg", "LeftLeg", "LeftFoot"} &&
        foot.sole == "LeftToeBase" && foot.contact == "LeftToeBase.contact");
  CHECK(foot.most_distance == 0.5 && foot.release_seconds == 0.125 &&
        near(scene.ik->feet.at(1).most_distance, 0.3) &&
        near(scene.ik->feet.at(1).release_seconds, 0.2));
  const SceneIk::Gaze gaze = scene.ik->gazes.at(0);
  const SceneIk::Link neck = gaze.links.at(0);
  CHECK(neck.joint == "Neck" && neck.share == 0.5 && near(neck.max_angle, kPi / 18) &&
        at(neck.hinge, kY) && near(gaze.links.at(1).max_angle, kPi));
  CHECK(at(gaze.forward, kZ) && at(gaze.offset, {0, 0.125, 0}) && !gaze.keeps_level);
  CHECK(scene.ik->hands.at(0).softness == 0.125 && scene.ik->hands.at(1).softness == 0 &&
        scene.ik->hands.at(1).arm[2] == "RightHand");

  const SceneSpring hair = joint(scene, "Hair1").spring.value();
  CHECK(hair.centre == "Hips" && hair.inertia == 0 &&
        joint(scene, "Flap1").spring.value().centre.empty());
  const SceneAnimator& animator = *scene.animator;
  CHECK(animator.parameters.at(0).half_life == 0.25 &&
        animator.parameters.at(2).buffer_seconds == 0.375);
  const auto& transitions = animator.layers.at(0).transitions;
  CHECK(transitions.at(0).offset_cycles == 0.25 && !transitions.at(0).interruptible &&
        transitions.back().interruptible);
}

void from_files(const std::string& folder) {
  const std::vector<std::string> files{folder + "/../../1.1/inputs/figure.gltf",
                                       folder + "/guard.json"};
  Report report;
  const Scene scene = import_files(files, {.jobs = 0}, report);
  is_the_guard(scene);
  CHECK(joint(scene, "sword").is_socket && !joint(scene, "RightHand").is_socket);
  CHECK(compile(scene, {.jobs = 2}, report) == compile(scene, {}, report));
}

/// A turret with a gaze and no animator.
void by_hand() {
  Scene scene{.joints = {{.name = "base"}, {.name = "gun", .parent = 0}}};
  scene.ik = std::make_shared<SceneIk>(SceneIk{.gazes = {{.links = {{"gun"}}}}});
  Report report;
  const auto bytes = compile(scene, {}, report);
  const Asset asset = *Asset::open(bytes);
  AnimatedCharacter turret{asset};
  FrameScratch scratch{asset};
  turret.look_at({5, 0, 0});
  turret.animate({0.1F}, scratch);
  CHECK(!turret.has_animator() && at(model_from_joint(turret.pose(), 1).column(2), kX));
}

}  // namespace

int main(int argc, char** argv) {
  if (argc < 2) return 2;
  const std::string folder = argv[1];
  const std::array bytes{read_file(folder + "/guard.tendon"), read_file(folder + "/flag.tendon")};
  is_the_guard(decompile(*Asset::open(bytes[0])));
  CHECK(decompile(*Asset::open(bytes[1])).meshes.at(0).sampler.wrap_v == TextureWrap::kMirror);
  if (argc > 2) {
    from_files(argv[2]);
    by_hand();
  }
  return summary();
}
