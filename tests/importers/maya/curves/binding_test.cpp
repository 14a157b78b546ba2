#include "fixtures.hpp"

namespace tendon::test {
namespace {

Scene two_legs() {
  return {.source = "hero.tendon",
          .joints = {
              {"rig:root"}, {"rig:left", 0}, {"rig:foot", 1}, {"rig:right", 0}, {"rig:foot", 3}}};
}

TEST_CASE("nodes bind by name without namespaces, and the rest are listed") {
  Scene base = two_legs();
  base.joints[1].rest.translation = {1, 2, 3};
  Importer importer{.base = &base};
  const Scene scene = importer.anim(anim_line("other:left", "translateY") + ramp(0, 10) +
                                    anim_line("tail", "rotateX") + ramp(0, 1) + "anim hat 0 0 0;");
  CHECK(parents_of(scene) == parents_of(base));
  CHECK(is_near(pose_of(scene, 1, 0.5).translation, {1, 5, 3}));
  CHECK(importer.warned("match nothing in hero.tendon: \"tail\", \"hat\""));
}

TEST_CASE("a bound node turns about the model's pivot") {
  Scene base{.source = "door.tendon",
             .joints = {{"door", -1, {}, EulerRig{.pivots = {{{2, 0, 0}}}}}}};
  Importer importer{.base = &base};
  const Scene scene = importer.anim(anim_line("door", "rotateZ") + ramp(0, 180));
  CHECK(is_near(pose_of(scene, 0, 1).translation, {4, 0, 0}));
}

TEST_CASE("curves that the model's rig would treat otherwise are warned of") {
  Scene base = two_legs();
  base.joints[2].euler = EulerRig{.has_offset = true, .compensates_scale = true};
  base.joints[1].euler.emplace();
  Importer importer{.base = &base};
  importer.anim(anim_line("left", "scaleX") + ramp(1, 2) + anim_line("left|foot", "translateX") +
                ramp(0, 1));
  CHECK(importer.warned("offsetParentMatrix"));
  CHECK(importer.warned("they compensate"));
}

TEST_CASE("a repeated name binds by its path or by its parent") {
  const Scene base = two_legs();
  for (const std::string& start :
       {anim_line("right|foot", "translateX"),
        "anim right 0 1 0;\n" + anim_line("foot", "translateX", "1 0 0")}) {
    Importer importer{.base = &base};
    const Scene scene = importer.anim(start + ramp(7, 7));
    CHECK(pose_of(scene, 2, 0).translation.x == 0);
    CHECK(pose_of(scene, 4, 0).translation.x == 7);
    CHECK(importer.report.warnings.empty());
  }
  Importer importer{.base = &base};
  importer.anim(anim_line("foot", "translateX") + ramp(7, 7));
  CHECK(importer.warned("several joints fit"));
}

TEST_CASE("curves honour the skeleton's units, rotate order, orient and axis") {
  const auto quarter = [](const glm::dvec3& axis) { return glm::angleAxis(90 * kDegree, axis); };
  const EulerRig rig{
      RotateOrder::kZyx, quarter({0, 1, 0}), quarter({0, 0, 1}), {90 * kDegree, 0, 0}};
  const Scene base{.metres_per_unit = 1, .joints = {{.name = "arm", .euler = rig}}};
  const Scene scene =
      Importer{.base = &base}.anim(anim_line("arm", "translateX") + ramp(50, 50) +
                                   anim_line("arm", "rotateZ", "0 0 1") + ramp(90, 90));
  const Trs pose = pose_of(scene, 0, 0);
  CHECK(scene.metres_per_unit == 1);
  CHECK(pose.translation.x == about(0.5));
  // The axis takes x to y, Z takes that to -x, the rest angle X leaves it, the orient gives z.
  CHECK(is_near(pose.rotation * glm::dvec3{1, 0, 0}, {0, 0, 1}));
  CHECK(is_near(pose.rotation * glm::dvec3{0, 0, 1}, {0, -1, 0}));
}

TEST_CASE("a joint without a rig is XYZ and keeps the rest angles that have no curve") {
  const Trs rest{.rotation = glm::angleAxis(90 * kDegree, glm::dvec3{1, 0, 0})};
  const Scene base{.joints = {{"arm", -1, rest}}};
  const Scene scene = Importer{.base = &base}.anim(anim_line("arm", "rotateY") + ramp(90, 90));
  CHECK(is_near(pose_of(scene, 0, 0).rotation * glm::dvec3{0, 1, 0}, {1, 0, 0}));
}

TEST_CASE("attributes find the scene's channels and morph targets") {
  Scene base = two_legs();
  base.channels = {{"rig:root.glow", 1}};
  base.meshes = {{.morphs = {{"head.smile"}}}};
  Importer importer{.base = &base};
  const Scene scene = importer.anim(anim_line("root", "glow") + ramp(0, 2) +
                                    anim_line("blendShape1", "smile") + ramp(0, 1));
  CHECK(evaluate(curve_of(scene, "rig:root.glow"), 1) == 2);
  CHECK(evaluate(curve_of(scene, "head.smile"), 1) == 1);
  CHECK(importer.report.warnings.empty());
}

TEST_CASE("import_files binds curves to a skeleton named after them") {
  const Folder folder;
  const std::vector paths{
      folder.write("wave.anim", kAnimHeader + anim_line("arm", "translateX") + ramp(0, 4)),
      folder.write("rig.bvh",
                   "HIERARCHY\nROOT hip\n{\nOFFSET 0 0 0\nCHANNELS 1 Xposition\nJOINT arm\n{\n"
                   "OFFSET 0 3 0\nCHANNELS 0\n}\n}\nMOTION\nFrames: 1\nFrame Time: 0.1\n0\n")};
  Report report;
  const Scene scene = import_files(paths, {}, report);
  CHECK(scene.clips.at(0).name == "wave");
  CHECK(is_near(pose_of(scene, 1, 0.5).translation, {2, 3, 0}));
}

}  // namespace
}  // namespace tendon::test
