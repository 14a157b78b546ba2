#include "fixtures.hpp"

namespace tendon::test {
namespace {

// A lever that moves from x = 0 to x = 10 in a second, and a lamp that stands still.
std::string atom(std::string_view edit_file) {
  return fmt::format(
      "atomVersion 1.0;\ntimeUnit 10fps;\nlinearUnit m;\nstartTime 0;\nendTime 10;\nofflineFile "
      "{};\n"
      "dagNode {{\nlever 1 0;\nanim translate.translateX translateX 0;\n{}}}\n"
      "dagNode {{\nlamp 1 0;\nstatic translate.ty translateY 0;\n{{ 3 }}\n}}\n",
      edit_file, ramp(0, 10));
}

std::string embedded(const std::string& edits) {
  return atom("") + "offlineFileData " + edits + "\n;\n";
}

const std::string kEditHeader =
    "//Maya ASCII 2013 scene\ncurrentUnit -l centimeter -a degree -t film;\n";

const std::string kDrivenKey = kEditHeader + R"(
createNode animCurveUA -n "turn";
  setAttr ".tan" 2;
  setAttr ".wgt" no;
  setAttr -s 2 ".ktv[0:1]" 0 0 1000 180;
connectAttr "lever.tx" "turn.i";
connectAttr "turn.o" "lamp.rz";
)";

void check_lamp_turns(const Scene& scene) {
  const Trs lamp = pose_of(scene, 1, 0.5);
  CHECK(is_near(lamp.rotation * glm::dvec3{1, 0, 0}, {0, 1, 0}));
  CHECK(is_near(lamp.translation, {0, 3, 0}));
  CHECK(pose_of(scene, 0, 0.55).translation.x == about(5.5));
}

TEST_CASE("a driven key in embedded edits moves its joint") {
  Importer importer;
  check_lamp_turns(importer.read("a.atom", embedded(kDrivenKey)));
  CHECK(importer.report.warnings.empty());
}

TEST_CASE("edits in another file are found by their name, and missed with a warning") {
  const Folder folder;
  const std::string text = atom("C:/my scenes/lamp.editMA");
  Importer importer;
  importer.read(folder.path("a.atom"), text);
  CHECK(importer.warned("cannot find the offline edits \"C:/my scenes/lamp.editMA\""));
  folder.write("lamp.editMA",
               "//Codeset: 1251\n//\xEB\xE0\xEC\xEF\xE0\n" + std::string{kDrivenKey});
  Importer found;
  check_lamp_turns(found.read(folder.path("a.atom"), text));
  CHECK(found.report.warnings.empty());
}

TEST_CASE("a constraint in the edits moves a joint of the model that the file does not list") {
  const Scene base{.metres_per_unit = 0.1,
                   .joints = {{"lever"}, {"arm", -1, {{20, 0, 0}}}, {"hand", 1}, {"lamp"}}};
  const Scene scene = Importer{.base = &base}.read("a.atom", embedded(kEditHeader + R"(
createNode pointConstraint -n "follow";
connectAttr "lever.t" "follow.tg[0].tt";
connectAttr "lever.pm" "follow.tg[0].tpm";
connectAttr "hand.pim" "follow.cpim";
connectAttr "follow.ctx" "hand.tx";
)"));
  CHECK(is_near(pose_of(scene, 2, 0.5).translation, {30, 0, 0}));
}

TEST_CASE("an edit sets a plain value and drives a new channel") {
  const Scene scene = Importer{}.read("a.atom", embedded(kEditHeader + R"(
setAttr "lamp.ty" 700;
connectAttr "lever.tx" "lamp.v";
)"));
  CHECK(pose_of(scene, 1, 0).translation.y == about(7));
  CHECK(evaluate(curve_of(scene, "lamp.visibility"), 0) == 0);
  CHECK(evaluate(curve_of(scene, "lamp.visibility"), 1) > 0);
}

TEST_CASE("edits that are missing or damaged are not passed over") {
  Importer importer;
  importer.read("a.atom", atom(""));
  CHECK(importer.warned("offline edits are missing"));
  const std::string text = embedded("setAttr \"lamp.ty;");
  const auto line = 1 + std::ranges::count(atom(""), '\n');
  CHECK(importer.error("a.atom", text).starts_with(fmt::format("a.atom:{}:", line)));
}

}  // namespace
}  // namespace tendon::test
