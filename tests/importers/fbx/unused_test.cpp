// Numbers that no asset can hold, on things that no asset needs.

#include "files.hpp"

namespace tendon::test::fbx {
namespace {

const std::string kFarAway = property("Lcl Translation", "1e30,0,0");

// A triangle on one bone.
struct Prop {
  Fbx file{};
  std::int64_t bone = file.bone("bone", 0, property("spare", "0", "A+U"));

  explicit Prop(std::string_view points = "0,0,0,1,0,0,0,1,0") {
    const auto geometry =
        file.geometry(file.model("body", "Mesh", 0),
                      array("Vertices", points) + array("PolygonVertexIndex", "0,1,-3"));
    file.cluster(file.skin(geometry), bone, "0,1,2", "1,1,1", {});
    file.stack("clip", 0, 1);
    file.animate(bone, "Lcl Translation", "X", {{0, 0}, {1, 4}});
  }

  void check_plays(const std::vector<std::string_view>& warnings) const {
    in_both_encodings(
        file.text(),
        [](const Scene& scene) {
          CHECK(joint_names(scene) == std::vector<std::string>{"bone"});
          check_near(skinned(scene, scene.clips.at(0), 0.5, 0, 1), {3, 0, 0});
        },
        warnings);
  }
};

TEST_CASE("a huge number on a light, a loose vertex or an unread property is passed over") {
  Prop prop{"0,0,0,1,0,0,0,1,0,1e30,0,0"};
  const auto light = prop.file.model("sun", "Light", 0, kFarAway);
  prop.file.animate(light, "Lcl Rotation", "X", {{0, 1e30}});
  prop.file.animate(prop.bone, "TranslationMax", "X", {{0, 1e30}});
  prop.check_plays({});
}

TEST_CASE("a huge number costs a joint or a channel that moves no mesh, with a warning") {
  Prop prop;
  prop.file.bone("below", prop.file.bone("target", prop.bone, kFarAway));
  prop.file.animate(prop.bone, "spare", "spare", {{0, 0}, {1, 1e30}});
  prop.check_plays({"the curve of \"bone.spare\" is left out", "\"target\", which moves no mesh"});
}

TEST_CASE("a huge number on what a mesh follows refuses the file") {
  Prop prop;
  prop.file.animate(prop.bone, "Lcl Scaling", "X", {{0, 1e30}});
  check_error(prop.file.text(), "KeyValueFloat");
  check_error(Prop{"0,0,0,1e30,0,0,0,1,0"}.file.text(), "Vertices\", at index 3");
}

}  // namespace
}  // namespace tendon::test::fbx
