// What a scene leaves out, and the defaults that only typed or tool-written files rely on.

#include "importers/maya/scene/scenes.hpp"

namespace tendon::test {
namespace {

using namespace importers;

const Files kLegFile{{"leg.ma", std::string{kMaHeader} + node("joint", "hip", {}, "tx 1")}};

std::string joint_names(const MaScene& ma) {
  std::string names;
  for (const SceneJoint& joint : ma.scene.joints) names += joint.name + ' ';
  return names;
}

// As Maya writes a reference.
std::string described(std::string_view space, bool loaded, std::string_view path = "leg.ma") {
  return fmt::format(R"(file -rdi 1 -ns "{0}" {1} -rfn "{0}RN" "{2}";)"
                     R"(file -r -ns "{0}" -dr 1 -rfn "{0}RN" "{2}";)",
                     space, loaded ? "" : "-dr 1", path);
}

TEST_CASE("a reference that is unloaded in Maya is left out, with its edits") {
  const MaScene ma{described("old", false) + described("new", true) + node("reference", "oldRN") +
                       R"(setAttr ".ed" -type "dataReferenceEdits" "oldRN" "oldRN" 1 )"
                       R"(2 "hip" "translateX" " 9"; setAttr "old:hip.ty" 2;)",
                   kLegFile};
  CHECK(joint_names(ma) == "new:hip ");
  check_near(ma.at("new:hip"), {1, 0, 0});
  check_warnings(ma.report, {});
  check_contains(ma.report.notes.at(0), "\"leg.ma\" is unloaded in Maya");
  CHECK(joint_names(MaScene{R"(file -r -ns a -dr 1 "leg.ma"; file -r -ns b "leg.ma";)",
                            kLegFile}) == "b:hip ");
}

TEST_CASE("the outermost scene says whether a nested reference is loaded") {
  Files files = kLegFile;
  files.emplace_back("pair.ma",
                     std::string{kMaHeader} + described("left", true) + described("right", false));
  CHECK(joint_names(MaScene{described("p", true, "pair.ma"), files}) == "p:left:hip ");
  CHECK(joint_names(MaScene{R"(file -rdi 2 -ns "left" -dr 1 -rfn "p:leftRN" "leg.ma";)"
                            R"(file -rdi 2 -ns "right" -rfn "p:rightRN" "leg.ma";)" +
                                described("p", true, "pair.ma"),
                            files}) == "p:right:hip ");
}

TEST_CASE("a scene with nothing but unloaded references loads them") {
  const MaScene ma{described("only", false), kLegFile};
  CHECK(joint_names(ma) == "only:hip ");
  REQUIRE(ma.report.notes.size() == 1);
  check_contains(ma.report.notes[0], "nothing but unloaded references");
}

TEST_CASE("a file that Maya wrote must have its last line, and so must its references") {
  const std::string cut = "//Maya ASCII 2024 scene\r\n//Name: leg.ma\r\n" + node("joint", "hip") +
                          node("script", "s", {}, R"(b -type "string" "// End of script")");
  const auto report_of = [](const std::string& text) {
    Importer importer;
    importer.read({{"leg.ma", text}});
    return importer.report;
  };
  check_warnings(report_of(cut), {"leg.ma:5:49: warning: the file lacks the line \"// End of\""});
  check_warnings(report_of(cut + "// End of other.ma\r\nsetAttr hip.tx 1;"), {});
  check_warnings(MaScene{described("a", true), {{"leg.ma", cut}}}.report, {"cut short"});
}

TEST_CASE("Trax clips that play are named") {
  const std::string scene = node("joint", "arm") + node("clipScheduler", "scheduler") +
                            node("animClip", "wave") + node("animClip", "off", {}, "ea no") +
                            link("off.sf", "scheduler.st[1]");
  check_warnings(MaScene{scene}.report, {});
  check_warnings(MaScene{scene + link("wave.sf", "scheduler.st[0]")}.report,
                 {"Trax clips are not played; in Maya, bake the character's animation to keep "
                  "these: \"wave\""});
}

TEST_CASE(
    "a reference without a namespace is prefixed with its file's name, and an import is not") {
  const MaScene ma{R"(file -r "art/leg.ma"; setAttr leg_hip.ty 2; file -import "leg.ma";)",
                   kLegFile};
  CHECK(joint_names(ma) == "leg_hip hip ");
  check_near(ma.at("leg_hip"), {1, 2, 0});
  check_warnings(MaScene{node("joint", "j") + R"(file -open "leg.ma";)"}.report, {"is not run"});
}

TEST_CASE("parent keeps a node in place unless it is told to be relative") {
  const std::string nodes = node("transform", "group", {}, "t 5 0 0; r 0 0 90; s 2 2 2") +
                            node("joint", "a", {}, "t 1 2 3; r 10 20 30; jo 0 40 0") +
                            node("transform", "b", {}, "t 1 0 0; rx 30; rp 1 1 1; ro 3") +
                            node("joint", "c", "b", "ty 2");
  const MaScene before{nodes};
  for (const char* moves : {"parent a b group;", "parent a b group; parent -w a b;"}) {
    const MaScene after{nodes + moves};
    for (const char* joint : {"a", "c"}) {
      check_near(after.at(joint, 0, {1, 2, 3}), before.at(joint, 0, {1, 2, 3}));
    }
  }
  check_near(MaScene{nodes + "parent -r a group;"}.at("a"), {1, 2, 6});
}

TEST_CASE("nodes without names or parents get Maya's") {
  const MaScene ma{R"(createNode joint; createNode joint -p joint1; createNode joint -ss -n "other";
      setAttr ".tx" 3; createNode mesh -n shape; createNode polyCube;
      connectAttr polyCube1.out shape.i;)"};
  CHECK(joint_names(ma) == "joint1 joint2 other polySurface1 ");
  check_near(ma.at("joint2"), {3, 0, 0});
  check_warnings(ma.report, {});
}

TEST_CASE("addAttr may name its node, and connectAttr may take the next free element") {
  const MaScene ma{R"(createNode transform -n knobs; createNode joint -n j;
      addAttr -ln a -dv 1 knobs; addAttr -ln b -dv 2 knobs; addAttr -ln c -dv 4 knobs;
      createNode plusMinusAverage -n sum; connectAttr knobs.a "sum.i1[0]";
      connectAttr -na knobs.b sum.i1; connectAttr -nextAvailable knobs.c ".i1";
      connectAttr sum.o1 j.tx;)"};
  check_near(ma.at("j"), {7, 0, 0});
}

}  // namespace
}  // namespace tendon::test
