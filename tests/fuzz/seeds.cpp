// Writes the seeds that the project can make for itself into the current folder.

#include "fuzz/bodies.hpp"
#include "fuzz/golden.hpp"
#include "fuzz/joint_list.hpp"
#include "fuzz/tiff_seeds.hpp"
#include "importers/retarget/animals.hpp"
#include "support/samples.hpp"
#include "support/wanderer.hpp"
#include "tendon/importers/export.hpp"
#include "text/file.hpp"

namespace tendon::test {
namespace {

using namespace importers;

void write_bytes(const std::string& path, std::span<const std::byte> bytes) {
  write_file(path, {reinterpret_cast<const char*>(bytes.data()), bytes.size()});
}

void write_blob(const std::string& path, const Scene& scene, const CompileOptions& options = {}) {
  write_bytes(path, Compiled{scene, options}.blob);
}

void write_small_files() {
  write_blob("everything.tendon", everything());
  write_blob("leaf.tendon", leaf_and_stem(), {.vertex_map = true});
  write_blob("wanderer.tendon", wanderer(), {.tolerance = 3e-3});
  Scene small = random_figure(3);
  add_random_mesh(small, 6);
  write_blob("figure.tendon", small);
  small.clips[0].motion.frames = {0, 0.03};
  Report report;
  write_file("figure.anim", export_anim(small, small.clips[0], report));
  write_file("figure.glb", export_glb(small, report));
  write_file("arm.md5mesh", kArmMesh);
  write_file("arm.md5anim", kArmAnim);
  write_file("leg.bvh", kLegBvh);
  write_file("knee.mov", "0 1 0 0\n0.5 1 0 45\n# The last frame.\n1 1 -2 90\n");
  write_file("leg.fbx.meta", R"(fileFormatVersion: 2
ModelImporter:
  animations:
    splitAnimations: 1
    animationWrapMode: 4
    clipAnimations:
    - name: 'Kick: high'
      takeName: kick
      firstFrame: 2
      lastFrame: 8
      loopTime: 1
      mirror: 1
      cycleOffset: 0.5
      curves: [{name: grip}]
      events: &steps
      - time: 0.25
        functionName: Footstep
        floatParameter: 0.5
        intParameter: 2
    - name: Rest
      takeName: rest
      firstFrame: 0
      lastFrame: 3
      wrapMode: 2
      loop: 1
      events: *steps
)");
}

// --- Bodies ---

constexpr std::string_view kStatedBiped = R"("figure": {
"spine": ["Hips", "Spine2"],
"head": "Head",
"arms": [["LeftArm", "LeftForeArm", "LeftHand"], ["RightArm", "RightForeArm", "RightHand"]],
"legs": [["LeftUpLeg", "LeftLeg", "LeftFoot"], ["RightUpLeg", "RightLeg", "RightFoot"]],
"soles": ["LeftToeBase", "RightToeBase"],
"reference": {"clip": "walk", "frame": 0},
"facing": [0, 0, 1],
"ground": 0})";

constexpr std::string_view kStatedAnimal = R"("figure": {
"spine": ["Hips", "Spine1", "Spine3"],
"neck": ["Neck"],
"tail": ["Tail1", "Tail2"],
"legs": [["hind0_L", "hind1_L", "hindFoot_L"], ["hind0_R", "hind1_R", "hindFoot_R"],
         ["front0_L", "front1_L", "frontFoot_L"], ["front0_R", "front1_R", "frontFoot_R"]],
"reference": "motion",
"kind": "quadruped"})";

// The joints must have no rotation at rest.
std::string bvh_of(const Scene& scene) {
  const SceneClip& clip = scene.clips[0];
  std::string text = "HIERARCHY\n";
  std::vector<int> order;
  const auto add = [&](const auto& self, int index) -> void {
    const glm::dvec3 offset = scene.joints[index].rest.translation;
    text += fmt::format(
        "{} {}\n{{\nOFFSET {:.3g} {:.3g} {:.3g}\nCHANNELS {} Zrotation Yrotation Xrotation\n",
        index == 0 ? "ROOT" : "JOINT", scene.joints[index].name, offset.x, offset.y, offset.z,
        index == 0 ? "6 Xposition Yposition Zposition" : "3");
    order.push_back(index);
    for (int child = index + 1; child < std::ssize(scene.joints); ++child) {
      if (scene.joints[child].parent == index) self(self, child);
    }
    text += "}\n";
  };
  add(add, 0);
  text += fmt::format("MOTION\nFrames: {}\nFrame Time: {}\n", clip.motion.frames.size(),
                      clip.motion.frames[1]);
  for (const double seconds : clip.motion.frames) {
    const std::vector<Trs> pose = local_pose(scene.joints, clip, seconds);
    const glm::dvec3 place = pose[0].translation;
    text += fmt::format("{:.3f} {:.3f} {:.3f}", place.x, place.y, place.z);
    for (const int joint : order) {
      const glm::dvec3 degrees = glm::degrees(glm::eulerAngles(pose[joint].rotation));
      text += fmt::format(" {:.0f} {:.0f} {:.0f}", degrees.z, degrees.y, degrees.x);
    }
    text += "\n";
  }
  return text;
}

void write_body(const std::string& name, Scene scene, std::string_view stated) {
  Report report;
  write_file(name + ".bvh", bvh_of(scene));
  write_file(name + ".glb", export_glb(scene, report));
  write_file(name + "-stated.figure",
             fmt::format("{}{{{}}}", write_joint_list(scene, true), stated));
  write_file(name + "-motion.figure",
             write_joint_list(scene, false) + R"({"figure": {"reference": "motion"}})");

  // The comment has the target apply it to this body, beside which both bodies' files lie.
  const auto description = [&](std::string_view more) {
    return fmt::format(R"({{ // {}
{},
"feet": true, "gaze": true, "contacts": true}})",
                       name, more);
  };
  write_file(name + "-stated.json", description(stated));
  write_file(name + "-retarget.json",
             description(fmt::format(R"("clips": {{"a": {{"retarget": "{0}.glb", {1}}},
"b": {{"retarget": "{0}.glb", "joint_map": {{"Head": "Neck", "Spine1": null}}, "reference": 0}},
"c": {{"from": "walk", "mirror": true, "root_motion": "Hips"}}}})",
                                     name, stated)));

  const File file{"body.json", description(stated)};
  apply_stated_figure(scene, file, {{}, report});
  apply_description(scene, file, {}, {{}, report});
  write_blob(name + ".tendon", scene, {.tolerance = 3e-3});
}

void write_joint_lists(const std::string& name, const Scene& scene) {
  write_file(name + "-bare.figure", write_joint_list(scene, false));
  write_file(name + "-skinned.figure", write_joint_list(scene, true));
}

void write_bodies() {
  write_body("biped", walking_biped(), kStatedBiped);
  write_body("animal", walking_animal(), kStatedAnimal);
  write_joint_lists("mixamo", person());
  write_joint_lists("unreal", person({.naming = unreal(), .arm_drop = 45}));
  write_joint_lists("lying", person({.placement = turn(90, kX)}));
  write_joint_lists("animal", animal());
  write_joint_lists("elk", animal(elk()));

  Scene nameless = person();
  for (std::size_t index = 0; index < nameless.joints.size(); ++index)
    nameless.joints[index].name = std::string(1, static_cast<char>('a' + index)) + "x";
  write_joint_lists("nameless", nameless);

  // Feet that hang from the root, as they do from IK controls.
  std::string controlled = write_joint_list(animal(), true);
  for (const char* parent : {" hind2_L ", " hind2_R ", " front1_L ", " front1_R "})
    controlled = replaced(controlled, parent, " none ");
  write_file("controlled.figure", controlled);
}

// --- Saves ---

// Of today's layout, with fades and a slot under way. The golden saves have the earlier ones.
void write_saves(const std::string& name, const Asset& asset) {
  AnimatedCharacter character{asset};
  FrameScratch scratch{asset};
  AnimatorState& state = character.animator();
  for (ParameterId id = 0; id < state.animator().parameter_count(); ++id) state.set(id, 1);
  character.animate({0.1F}, scratch);
  state.play_slot(0, {asset.clip(0)});
  character.animate({0.05F}, scratch);
  std::vector<std::byte> saved(character.saved_size());
  character.save(saved);
  write_bytes(name + "-character.save", saved);
  write_bytes(name + "-animator.save", state.bytes());
}

}  // namespace
}  // namespace tendon::test

int main() {
  using namespace tendon::test;
  write_small_files();
  write_bodies();
  write_tiff_seeds();
  for (const auto& [name, asset] : golden_animators()) write_saves(name, asset);
}
