#include "files.hpp"

namespace tendon::test::fbx {
namespace {

using Strings = std::vector<std::string>;

void check_point(const std::string& properties, const glm::dvec3& point, const glm::dvec3& moved) {
  INFO(properties);
  Fbx file;
  file.bone("a", 0, properties);
  in_both_encodings(file.text(),
                    [&](const Scene& scene) { check_near(resting(scene, "a", point), moved); });
}

TEST_CASE("each rotation order applies its first letter first") {
  // Quarter turns take (x, y, z) to (x, -z, y) about X, (z, y, -x) about Y and (-y, x, z) about Z.
  const std::array<glm::dvec3, 6> expected{
      {{3, 2, -1}, {2, 1, -3}, {-2, 1, 3}, {-1, 3, 2}, {1, -3, 2}, {3, -2, 1}}};
  for (int order = 0; order < 6; ++order) {
    check_point(property("RotationActive", "1") + property("Lcl Rotation", "90,90,90") +
                    property("RotationOrder", std::to_string(order)),
                {1, 2, 3}, expected[order]);
  }
}

TEST_CASE("pre-rotation comes last and post-rotation is undone first, if they are active") {
  const std::string turns = property("PreRotation", "0,0,90") + property("PostRotation", "90,0,0") +
                            property("Lcl Rotation", "0,90,0");
  const std::string active = turns + property("RotationActive", "1");
  check_point(active, {1, 2, 3}, {-3, -2, -1});  // By way of (1, 3, -2) and (-2, 3, -1).
  check_point(turns, {1, 2, 3}, {3, 2, -1});
  check_point(active + property("RotationSpaceForLimitOnly", "1"), {1, 2, 3}, {3, 2, -1});
}

TEST_CASE("pivots and offsets move the centre of turning and of scaling") {
  // Scaled about (1, 0, 0) the origin is at (-1, 0, 0), then (-1, 0, 5), and turned (2, 1, 5).
  check_point(property("Lcl Scaling", "2,2,2") + property("ScalingPivot", "1,0,0") +
                  property("ScalingOffset", "0,0,5") + property("Lcl Rotation", "0,0,90") +
                  property("RotationPivot", "0,2,0") + property("RotationOffset", "10,0,0") +
                  property("Lcl Translation", "0,100,0"),
              {0, 0, 0}, {12, 101, 5});
}

TEST_CASE("a property that an object lacks comes from the template") {
  Fbx file{.definitions =
               "ObjectType: \"Model\" {\nPropertyTemplate: \"FbxNode\" {\n"
               "Properties70: {\n" +
               property("Lcl Translation", "0,7,0") + "}\n}\n}\n"};
  file.bone("b", file.bone("a"), property("Lcl Translation", "1,0,0"));
  in_both_encodings(file.text(), [](const Scene& scene) {
    check_near(resting(scene, "b"), {1, 7, 0});
  });
}

// The child is one unit along its parent's X, and turned so that its own X is the parent's Y.
Fbx scaled_chain(std::string_view scale, std::string_view inherit) {
  Fbx file;
  const auto parent = file.bone("parent", 0, property("Lcl Scaling", scale));
  file.bone("child", parent,
            property("InheritType", inherit) + property("Lcl Translation", "1,0,0") +
                property("Lcl Rotation", "0,0,90"));
  return file;
}

TEST_CASE("an uneven scale is inherited in three ways, two of which need a helper") {
  const auto check = [](std::string_view inherit, double reach, const Strings& joints) {
    in_both_encodings(scaled_chain("2,3,1", inherit).text(), [&](const Scene& scene) {
      check_near(resting(scene, "child", {1, 0, 0}), {2, reach, 0});
      CHECK(joint_names(scene) == joints);
    });
  };
  check("1", 3, {"parent", "child"});
  check("0", 2, {"parent", "parent.scale", "child"});
  check("2", 1, {"parent", "parent.scale", "child"});
}

TEST_CASE("an even scale, or one that is uneven by rounding, needs no helper") {
  for (const auto& test : {std::pair{"0", 2.0}, std::pair{"1", 2.0}, std::pair{"2", 1.0}}) {
    in_both_encodings(scaled_chain("2,2.0000002,2", test.first).text(), [&](const Scene& scene) {
      check_near(resting(scene, "child", {1, 0, 0}), {2, test.second, 0});
      CHECK(scene.joints.size() == 2);
    });
  }
}

TEST_CASE("a compensating joint keeps the scale of its grandparent") {
  Fbx file = scaled_chain("2,3,1", "0");
  file.bone("tip", file.last_id,
            property("InheritType", "2") + property("Lcl Translation", "1,0,0"));
  in_both_encodings(file.text(), [](const Scene& scene) {
    check_near(resting(scene, "tip"), {2, 2, 0});
    check_near(resting(scene, "tip", {1, 1, 0}), {-1, 4, 0});
  });
}

TEST_CASE("a compensating joint keeps its size while its parent shrinks to nothing") {
  Fbx file = scaled_chain("1,1,1", "2");
  const auto parent = file.last_id - 1;
  file.stack("shrink", 0, 1);
  file.animate(parent, "Lcl Scaling", "X", {{0, 1}, {1, 0}});
  const auto curve = file.last_id;
  file.connect(curve, curve - 1, "d|Y");
  file.connect(curve, curve - 1, "d|Z");
  in_both_encodings(file.text(), [](const Scene& scene) {
    check_near(posed(scene, scene.clips.at(0), 0.5, "child", {1, 0, 0}), {0.5, 1, 0});
    check_near(posed(scene, scene.clips.at(0), 1, "child", {1, 0, 0}), {0, 1, 0});
  });
}

TEST_CASE("joints are the bones, markers, moving nodes and their ancestors") {
  Fbx file;
  const auto hips = file.bone("mixamorig:Hips", file.model("rig", "Null", 0));
  file.model("socket", "Null", hips);
  file.model("lamp", "Light", 0);
  const auto still = file.model("Producer Perspective", "Camera", 0);
  const auto flying = file.model("shot", "Camera", 0);
  const auto body = file.model("body", "Mesh", file.model("meshes", "Null", 0));
  file.cluster(file.skin(file.geometry(body)), hips, "0,1,2", "1,1,1", {});
  file.stack("fly", 0, 1);
  for (const auto camera : {still, flying})
    file.animate(camera, "Lcl Translation", "X", {{0, 0}, {1, 1}});
  in_both_encodings(file.text(), [](const Scene& scene) {
    CHECK(joint_names(scene) == Strings{"rig", "mixamorig:Hips", "socket", "shot"});
  });
}

TEST_CASE("an animated file rests in its bind pose, and another as it was saved") {
  Fbx file;
  const auto bone = file.bone("a", 0, property("Lcl Translation", "5,0,0"));
  file.cluster(file.skin(file.geometry(file.model("m", "Mesh", 0))), bone, "0,1,2", "1,1,1",
               {0, 2, 0});
  in_both_encodings(file.text(), [](const Scene& scene) {
    check_near(resting(scene, "a"), {5, 0, 0});
  });
  file.stack("turn", 0, 1);
  file.animate(bone, "Lcl Rotation", "Z", {{0, 0}, {1, 90}});
  in_both_encodings(file.text(), [](const Scene& scene) {
    check_near(resting(scene, "a"), {0, 2, 0});
    check_near(posed(scene, scene.clips.at(0), 1, "a", {1, 0, 0}), {5, 1, 0});
  });
}

TEST_CASE("a cycle of parents is an error, and a dangling parent makes a root") {
  Fbx file;
  const auto first = file.bone("a", file.last_id + 2);
  in_both_encodings(file.text(),
                    [](const Scene& scene) { CHECK(scene.joints.at(0).parent == -1); });
  file.bone("b", first);
  check_error(file.text(), "the parents of \"a\" form a cycle");
}

}  // namespace
}  // namespace tendon::test::fbx
