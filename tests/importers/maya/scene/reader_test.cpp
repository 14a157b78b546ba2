#include "importers/maya/scene/scenes.hpp"
#include "maya/curves/curves.hpp"
#include "maya/scene/ma.hpp"
#include "scene/curve.hpp"

namespace tendon::test {
namespace {

using namespace importers;

const std::string kRig = std::string{kMaHeader} + node("joint", "hip", {}, "t 1 0 0") +
                         node("joint", "knee", "hip", "t 0 2 0");

std::string reference(std::string_view space, std::string_view path) {
  return fmt::format(
      "file -rdi 1 -ns \"{0}\" -rfn \"{0}RN\" \"{1}\"; "
      "file -r -ns \"{0}\" -dr 1 -rfn \"{0}RN\" -op \"v=0;\" -typ \"mayaAscii\" \"{1}\";\n",
      space, path);
}

std::string edits(int count, std::string_view records) {
  return node("reference", "rigRN") +
         fmt::format(R"(setAttr ".ed" -type "dataReferenceEdits" "rigRN" "rigRN" 0 "rigRN" {} {};)",
                     count, records);
}

TEST_CASE("long names, flags, comments and split strings read like the short forms") {
  const MaScene ma{R"(
    currentUnit -linear meter -angle radian -time ntsc; /* a; comment */
    fileInfo "note" ("one; // \" " + "two");
    createNode joint -name "a"; rename -uuid "1-2";
      setAttr -keyable on -av ".translate" // another; comment
        -type "double3" 1 2e-000 3;
      setAttr ".rotateZ" 1.5707963267948966; setAttr -l on ".scale";
    createNode joint -name "b" -parent "a"; lockNode -l 1; setAttr ".translate.translateX" 1;
    relationship "link" ":lightLinker1" ":initialShadingGroup.message";)"};
  check_near(ma.at("b"), {100, 300, 300});
  CHECK(ma.scene.metres_per_unit == 0.01);
  CHECK(ma.scene.clips.empty());
  check_warnings(ma.report, {});
}

TEST_CASE("paths tell nodes of the same name apart") {
  const MaScene ma{node("transform", "left", {}, "tx -1") + node("joint", "arm", "left") +
                   node("transform", "right", {}, "tx 1") + node("joint", "arm", "right") +
                   node("joint", "hand", "|left|arm") +
                   R"(select -ne |left|arm; setAttr ".ty" 5;)"};
  check_near(ma.at("hand"), {-1, 5, 0});
}

TEST_CASE("parent, rename and disconnectAttr change what earlier statements made") {
  const MaScene ma{
      node("joint", "a", {}, "ty 2") + node("transform", "b", {}, "tx 7") +
      ramp("TL", "c", "a.tz", 3, 4) +
      R"(parent -s -r "a" "b"; disconnectAttr "c.output" "a.translateZ"; rename "a" "z";)"};
  check_near(ma.at("z"), {7, 2, 0});
}

TEST_CASE("the declared code page is decoded before a trailing byte can pass for a backslash") {
  Importer importer;
  const Scene scene =
      importer.read({{"a.ma", "//Maya ASCII\n//Codeset: 932\ncreateNode joint -n \"\x95\x5C\";"}});
  CHECK(scene.joints.at(0).name == "表");
  check_warnings(importer.report, {});
}

TEST_CASE("scripts are not run, but give the playback range") {
  const std::string text =
      node("joint", "a") + ramp("TL", "c", "a.tx", 0, 24) +
      node("script", "s", {},
           R"(b -type "string" "playbackOptions -min 6 -max 18 -ast 0 -aet 48")") +
      "python \"import os\";";
  const MaScene ma{text};
  CHECK(ma.clip().name == "scene");
  CHECK(ma.clip().motion.frames.size() == 13);
  check_near(ma.at("a", 0.25), {12, 0, 0});
  check_warnings(ma.report, {"the MEL command \"python\" is not run"});
  check_near(MaScene{text, {}, {.frames = FrameRange{20, 22}}}.at("a"), {20, 0, 0});
}

TEST_CASE("the default cameras show that z is up") {
  CHECK(MaScene{node("transform", "front", {}, "r 90 0 0") + node("joint", "a")}.scene.up ==
        UpAxis::kZ);
}

TEST_CASE("bad statements are refused at their place") {
  check_contains(ma_error("createNode joint -n \"a\"; setAttr \".t\" 1 2"),
                 "scene.ma:3:26: error: this statement has no \";\"");
  check_contains(ma_error(node("joint", "a", {}, "t 1 2")),
                 "scene.ma:4:17: error: expected another number");
  check_contains(ma_error(node("joint", "a", {}, "t 1 2 3 4")), "expected \";\", found \"4\"");
  check_contains(ma_error(node("joint", "a", {}, "tx 1.#INF")), "not a finite number");
  check_contains(ma_error(node("joint", "a", {}, "t[0:x] 1")), "expected an attribute");
  check_contains(ma_error("setAttr \".t\" 1;"), "no node has been created");
  check_contains(ma_error("currentUnit -l furlong;"), "\"furlong\" is not a unit");
  check_contains(ma_error(node("joint", "a") + node("joint", "b", "a") + "parent a b;"),
                 "below itself");
  check_contains(ma_error(node("animCurveTL", "c", {}, "ktv[900000000] 1 1")), "out of range");
  check_contains(ma_error(node("animCurveTL", "c", {}, "ktv[0:1] 5 1 4 1")), "out of order");
  check_contains(ma_error(node("camera", "c")), "no joint");
  check_contains(import_error({{"a.ma", "hello world;"}}), "expected a Maya ASCII command");
}

TEST_CASE("references nest, and are found by file name") {
  const std::string middle = std::string{kMaHeader} + "currentUnit -l meter;" +
                             reference("rig", "C:/art//rigs/rig.ma") +
                             node("joint", "toe", "rig:knee", "tz 1");
  const MaScene ma{reference("a", "/home/x/middle.ma") + reference("b", "/home/x/middle.ma{1}") +
                       R"(select -ne a:rig:hip; setAttr ".tx" 5;)",
                   {{"middle.ma", middle}, {"rig.ma", kRig}}};
  check_near(ma.at("a:toe"), {5, 2, 100});
  check_near(ma.at("b:toe"), {1, 2, 100});
  check_warnings(ma.report, {});
}

TEST_CASE("a reference may have a prefix, or share the root namespace") {
  const MaScene ma{
      R"(file -r -rpr "solar" "rig.ma"; file -r -ns ":" "rig.ma"; setAttr "solar_knee.tz" 3;)",
      {{"rig.ma", kRig}}};
  check_near(ma.at("solar_knee"), {1, 2, 3});
  check_near(ma.at("knee"), {1, 2, 0});
}

TEST_CASE("reference edits set, add, reparent, disconnect and connect through placeholders") {
  const std::string rig = kRig + link("hip.tx", "knee.tx");
  const MaScene ma{reference("rig", "rig.ma") + node("transform", "stage", {}, "tz 10") +
                       edits(7, R"(
      0 "|rig:hip" "|stage" "-s -r "
      1 |stage|rig:hip "lift" "lift" " -ci 1 -dv 4 -at \"double\""
      2 "|stage|rig:hip" "translate" " -type \"double3\" 3 0 0"
      3 "rig:hip.translateX" "|stage|rig:hip|rig:knee.translateX" ""
      5 0 "rigRN" "rig:hip.lift" "rig:knee.translateY" "rigRN.placeHolderList[1]" "rigRN.placeHolderList[2]" ""
      5 4 "rigRN" "rig:knee.translateZ" "rigRN.placeHolderList[3]" ""
      8 "rig:knee" "scaleX")") +
                       link("rigRN.phl[1]", "rigRN.phl[2]") + ramp("TL", "c", "rigRN.phl[3]", 0, 2),
                   {{"rig.ma", rig}}};
  check_near(ma.at("rig:knee", 1), {3, 4, 12});
  check_warnings(ma.report, {});
}

TEST_CASE("a referenced curve keeps its own file's frame rate") {
  const MaScene ma{reference("rig", "rig.ma") + "currentUnit -t ntsc;",
                   {{"rig.ma", kRig + ramp("TL", "c", "hip.tx", 0, 8)}}};
  CHECK(ma.clip().motion.frames.size() == 31);
  check_near(ma.at("rig:hip", 0.5), {4, 0, 0});
}

TEST_CASE("a reference that cannot be read is named, and so is what it would drive") {
  const MaScene ma{reference("a", "/x/gone.ma") + reference("b", "/x/rig.abc") +
                   reference("c", "/x/rig.fbx") + node("joint", "j") + link("a:ctrl.tx", "j.tx")};
  check_warnings(
      ma.report,
      {"\"/x/gone.ma\" was not found", "\"/x/rig.abc\" is neither a Maya scene nor FBX", "rig.fbx",
       "\"a:ctrl\" is not in the scene; this affects \"j\"; supply the file"});
}

TEST_CASE("an edit of a node that is gone is a warning only if it could move something") {
  const auto edited = [](std::string_view edit) {
    return MaScene{
        reference("rig", "rig.ma") +
            node("reference", "rigRN", {},
                 fmt::format(R"(ed -type "dataReferenceEdits" "rigRN" "rigRN" 1 {})", edit)) +
            node("shadingEngine", "sg") + link("deletedShape.iog", "sg.dsm[0]"),
        {{"rig.ma", kRig}}}
        .report;
  };
  check_warnings(edited(R"(2 "layer1" "globalIllum" " 0")"), {});
  check_warnings(edited(R"(2 "rig:tail" "rotateX" " 9")"), {"do not exist: \"rig:tail\""});
}

TEST_CASE("stray words after a statement do not take the next one with them") {
  const MaScene ma{node("joint", "j") + "currentUnit -l Meter -t FILM; units are fixed, 2.0\n" +
                   ramp("TL", "c", "j.tx", 0, 2) + "select j; the end"};
  check_warnings(ma.report, {});
  CHECK(ma.report.notes.size() == 2);
  check_near(ma.at("j", 1), {200, 0, 0});
}

TEST_CASE("a reference outside the scene's folder needs a search path") {
  const Folder elsewhere;
  const std::string text = reference("rig", elsewhere.write("rig.ma", kRig)) + node("joint", "own");
  CHECK(MaScene{text}.scene.joints.size() == 1);
  CHECK(MaScene{text, {}, {.search_paths = {elsewhere.path()}}}.scene.joints.size() == 3);
}

TEST_CASE("references that form a cycle, or multiply without end, are refused") {
  check_contains(ma_error(reference("a", "a.ma"), {{"a.ma", reference("b", "scene.ma")}}),
                 "form a cycle");
  Files files;
  for (int i = 0; i < 20; ++i) {
    const std::string next = fmt::format("{}.ma", i + 1);
    files.emplace_back(fmt::format("{}.ma", i),
                       i == 19 ? kRig : reference("a", next) + reference("b", next));
  }
  check_contains(ma_error(reference("a", "0.ma"), files), "more than 1024 references");
}

TEST_CASE("curves are listed by the attribute that they feed, in the file's units") {
  Importer importer;
  const auto curves = list_ma_curves({"a.ma", kRig + ramp("TA", "c", "knee.rz", 0, 90)},
                                     {importer.options, importer.report});
  REQUIRE(curves.size() == 1);
  CHECK(curves[0].node == "knee");
  CHECK(curves[0].attribute == "rotateZ");
  CHECK(evaluate(curves[0].curve, 12) == doctest::Approx(45));
}

TEST_CASE("offline edits set and drive the caller's channels") {
  Importer importer;
  const Context context{importer.options, importer.report};
  const Text text{{"a.editMA", node("pointConstraint", "c") + link("<main>:lead.t", "c.tg[0].tt") +
                                   link("lead.pm", "c.tg[0].tpm") +
                                   link("c.ctx", "|<main>:group|<main>:tail.tx") +
                                   link("tail.pim", "c.cpim") + R"(setAttr "tail.translateY" 4;)"},
                  context};
  const auto nodes = apply_ma_edits(
      text, text.view(),
      {{"lead", -1, {{"translateX", 0, [](double seconds) { return 10 * seconds; }}}},
       {"group", -1, {{"translateX", 1}}},
       {"tail", 1, {{"translateX", 9}, {"translateY", 9}, {"translateZ", 9}}}},
      context);
  const auto channel = [&](std::string_view name) {
    return *std::ranges::find(nodes[2].channels, name, &EditChannel::attribute);
  };
  CHECK(channel("translateX").value_at(2) == doctest::Approx(19));
  CHECK(channel("translateY").value == 4);
  CHECK(channel("translateZ").value == 9);
  check_warnings(importer.report, {});
}

}  // namespace
}  // namespace tendon::test
