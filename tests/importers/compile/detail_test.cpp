// The order of joints, which decides what each level of detail keeps.

#include "support/people.hpp"

namespace tendon::test {
namespace {

using namespace importers;

// A person with more joints on both hands, and some on the head that have no twin.
Scene person_with(int fingers, int singles) {
  Scene scene = person();
  for (const std::string side : {"Left", "Right"}) {
    for (int finger = 0; finger < fingers; ++finger) {
      scene.joints.push_back({side + "Finger" + std::to_string(finger),
                              joint_named(scene, side + "Hand"),
                              {kX * (0.02 + 0.007 * finger)}});
    }
  }
  for (int single = 0; single < singles; ++single) {
    scene.joints.push_back({"Spike" + std::to_string(single),
                            joint_named(scene, "Head"),
                            {kY * (0.9 - 0.29 * single)}});
  }
  return scene;
}

std::size_t level_of(const Compiled& figure, int joint) { return figure.id(joint) / 16; }

TEST_CASE("no level of detail has a joint without its mirror image, whatever they are called") {
  for (const bool has_names : {true, false}) {
    for (int variant = 0; variant < 24; ++variant) {
      CAPTURE(has_names);
      CAPTURE(variant);
      const Scene named = person_with(variant / 4 * 3, variant % 4);
      Scene scene = named;
      for (std::size_t joint = 0; joint < scene.joints.size() && !has_names; ++joint)
        scene.joints[joint].name = "bone" + std::to_string(joint);
      const Compiled figure{scene};
      for (const SceneJoint& joint : named.joints) {
        if (!joint.name.starts_with("Left")) continue;
        CHECK(level_of(figure, joint_named(named, joint.name)) ==
              level_of(figure, joint_named(named, "Right" + joint.name.substr(4))));
      }
    }
  }
}

TEST_CASE("a priority brings a joint forward with its ancestors, and lasts through a round trip") {
  Scene scene = person_with(12, 0);
  const int finger = joint_named(scene, "LeftFinger0");
  const int knee = joint_named(scene, "RightLeg");
  CHECK(level_of(Compiled{scene}, finger) == 3);
  scene.joints[finger].priority = 1;
  for (const char* name : {"RightLeg", "RightFoot", "RightToeBase"})
    scene.joints[joint_named(scene, name)].priority = -1;
  const Compiled figure{scene};
  CHECK(level_of(figure, finger) == 0);
  CHECK(level_of(figure, knee) >= 2);
  CHECK(Compiled{decompile(figure.asset)}.skeleton.hash() == figure.skeleton.hash());

  Report report;
  const std::vector<std::byte> clips =
      compile_clips(person_with(12, 0), {}, report, figure.skeleton);
  CHECK(Asset::open(clips, {figure.skeleton}));
}

}  // namespace
}  // namespace tendon::test
