#include <doctest/doctest.h>
#include <fmt/format.h>

#include "demo/user.hpp"
#include "support/files.hpp"
#include "viewer/viewer.hpp"

namespace demo {
namespace {

using tendon::test::contains;

std::string two_bones(std::string_view tip, double scale) {
  return fmt::format(
      "HIERARCHY\nROOT Base {{ OFFSET 0 0 0 CHANNELS 3 Zrotation Xrotation Yrotation\n"
      "JOINT {0} {{ OFFSET 0 {1} 0 CHANNELS 3 Zrotation Xrotation Yrotation\n"
      "JOINT End {{ OFFSET 0 {1} 0 CHANNELS 3 Zrotation Xrotation Yrotation\n"
      "End Site {{ OFFSET 0 0 0 }} }} }} }}\nMOTION\nFrames: 2\nFrame Time: 1\n"
      "0 0 0 0 0 0 0 0 0\n0 0 0 60 0 0 0 0 0\n",
      tip, scale);
}

// One bone, which carries a triangle or slides for a second.
std::string one_bone_fbx(bool with_mesh) {
  const std::string_view mesh = R"(Vertices: 0,0,0,1,0,0,0,1,0 PolygonVertexIndex: 0,1,-3)";
  const std::string_view take = R"(Take: "Take 001" { Model: "Model::bone" { Channel: "Transform" {
      Channel: "T" { Channel: "X" { Key: 0,0,L,46186158000,1,L } } } } })";
  return fmt::format(R"(; FBX 6.1.0
      Objects: {{ Model: "Model::bone", "Limb" {{ {} }} }} Connections: {{ }} Takes: {{ {} }})",
                     with_mesh ? mesh : "", with_mesh ? "" : take);
}

TEST_CASE_FIXTURE(User,
                  "a dropped FBX file of clips joins the model, and one with a mesh replaces it") {
  const tendon::test::Folder folder;
  drop(folder.write("hero.fbx", one_bone_fbx(true)));
  drop(folder.write("walk.fbx", one_bone_fbx(false)));
  drop(folder.write("run.FBX", one_bone_fbx(false)));
  REQUIRE(app.document().error().empty());
  CHECK(app.document().model()->clips().size() == 2);
  drop(folder.write("villain.fbx", one_bone_fbx(true)));
  CHECK(app.document().model()->clips().empty());
}

// A person in centimetres, with other names than the demo's character, whose left arm rises.
std::string raised_arm_bvh() {
  const auto chain = [](const std::vector<std::string>& joints) {
    std::string text;
    for (const std::string& joint : joints) {
      text += fmt::format("JOINT {} CHANNELS 1 Zrotation\n", joint);
    }
    return text + "End Site { OFFSET 0 0 1 }" + std::string(joints.size(), '}') + "\n";
  };
  const auto limbs = [&](char side, int sign) {
    const auto at = [&](const char* name, int x, int y) {
      return fmt::format("{}_{} {{ OFFSET {} {} 0", name, side, sign * x, y);
    };
    return std::pair{chain({at("upperarm", 20, 30), at("lowerarm", 30, 0), at("hand", 25, 0)}),
                     chain({at("thigh", 10, -5), at("calf", 0, -45), at("foot", 0, -42)})};
  };
  const auto [left_arm, left_leg] = limbs('l', 1);
  const auto [right_arm, right_leg] = limbs('r', -1);
  return "HIERARCHY\nROOT pelvis { OFFSET 0 100 0 CHANNELS 1 Zrotation\n"
         "JOINT spine_01 { OFFSET 0 15 0 CHANNELS 1 Zrotation\n" +
         left_arm + right_arm + chain({"neck_01 { OFFSET 0 35 0", "head { OFFSET 0 10 0"}) + "}\n" +
         left_leg + right_leg + "}\nMOTION\nFrames: 2\nFrame Time: 1\n" +
         "0 0 0 0 0 0 0 0 0 0 0 0 0 0 0 0\n0 0 90 0 0 0 0 0 0 0 0 0 0 0 0 0\n";
}

TEST_CASE_FIXTURE(User, "a clip of another skeleton plays on the character that it is dropped on") {
  const tendon::test::Folder folder;
  drop(folder.write("raise.bvh", raised_arm_bvh()));
  REQUIRE(app.document().error().empty());
  const tendon::Clip clip = app.viewer().transport.clip();
  CHECK(clip.name() == "raise");
  tendon::Pose pose{app.document().model()->asset().skeleton()};
  sample(clip, 1, pose);
  const auto position = [&](const char* joint) {
    return model_from_joint(pose, pose.skeleton().find_joint(joint).value()).translation();
  };
  CHECK(glm::normalize(position("LeftHand") - position("LeftArm")).z > 0.95F);
}

TEST_CASE("opening does not wait for the import, and a drop meanwhile waits its turn") {
  const tendon::test::Folder folder;
  Document document{{}};
  document.open({folder.write("hero.fbx", one_bone_fbx(true))});
  CHECK(document.progress().has_value());
  CHECK(document.model() == nullptr);
  document.drop({folder.write("walk.fbx", one_bone_fbx(false))});
  document.finish();
  CHECK_FALSE(document.progress().has_value());
  CHECK(document.model()->clips().size() == 1);
}

TEST_CASE_FIXTURE(User, "dropped files open, are framed whatever their units, and reload") {
  const tendon::test::Folder folder;
  drop(folder.write("tiny.bvh", two_bones("Tip", 0.001)));
  const Picture tiny = look();
  const std::string path = folder.write("arm.bvh", two_bones("Tip", 500));
  drop(path);
  REQUIRE(app.document().error().empty());
  CHECK(change(tiny, look()) < 0.001);
  wait(0.5F);
  CHECK(change(tiny, look()) > 0.003);

  const auto has_joint = [&](const char* name) {
    return app.document().model()->asset().skeleton().find_joint(name).has_value();
  };
  const auto save = [&](std::string_view text) {
    const auto earlier = std::filesystem::last_write_time(path);
    folder.write("arm.bvh", text);
    std::filesystem::last_write_time(path, earlier + std::chrono::seconds{2});
    wait(0.6F);
    app.finish_loading();
    app.update(0);
  };
  press(SDLK_SPACE);
  const Picture good = look();
  save("HIERARCHY\nnonsense");
  CHECK(contains(app.document().error(), "arm.bvh:2:1: error: "));
  CHECK(app.running);
  CHECK(has_joint("Tip"));
  CHECK(change(good, look()) == 0);

  save(two_bones("Renamed", 500));
  CHECK(app.document().error().empty());
  CHECK(has_joint("Renamed"));
  CHECK(app.viewer().transport.seconds() == doctest::Approx(0.5));
}

TEST_CASE_FIXTURE(User, "the error for a bad file is shown in the window") {
  const tendon::test::Folder folder;
  resize(640, 200);
  press(SDLK_h);
  look();
  look();
  const Picture before = look();
  drop(folder.write("broken.tendon", "not a blob"));
  CHECK(contains(app.document().error(), "broken.tendon: error: "));
  look();
  CHECK(change(before, look()) > 0.03);
  drop(character_path());
  look();
  CHECK(change(before, look()) == 0);
}

}  // namespace
}  // namespace demo
