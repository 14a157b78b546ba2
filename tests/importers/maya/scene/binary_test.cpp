#include <numbers>

#include "importers/maya/scene/binary_scenes.hpp"
#include "importers/maya/scene/scenes.hpp"
#include "maya/scene/ma.hpp"
#include "scene/curve.hpp"

namespace tendon::test::mb {
namespace {

using namespace importers;

constexpr double kQuarterTurn = std::numbers::pi / 2;
constexpr Version kNew{2020};

struct MbScene {
  explicit MbScene(const std::string& bytes, const Files& beside = {}) {
    for (const auto& [name, other] : beside) importer.folder.write(name, other);
    scene = importer.read({{"scene.mb", bytes}});
  }

  [[nodiscard]] glm::dvec3 at(std::string_view joint, double seconds = 0) const {
    return posed(scene, scene.clips.empty() ? SceneClip{} : scene.clips[0], seconds, joint);
  }

  Importer importer{};
  Scene scene{};
};

// The hand is 2 cm along x from the arm, which turns a quarter about z in a second.
std::string turning_arm(const Version& v) {
  return v.node("JOIN", "arm", {}, v.set("DBLE", "ty", doubles({5})) + v.set("FLGS", "tx", "")) +
         v.node("JOIN", "hand", "arm", v.set("DBL3", "t", doubles({2, 0, 0}))) +
         v.ramp("PCTA", "turn", 0, kQuarterTurn) + v.link("turn.o", "arm.rz") +
         v.group("SLCT", v.chunk("SLCT", ":time1") + v.set("DBLE", "o", v.time(-1)));
}

constexpr std::int64_t kHard = 0x8000'0000;
constexpr std::int64_t kBackwards = 0x8000'0000;
constexpr std::int64_t kLoopEnd = 0x4000'0000;
constexpr std::int64_t kFaceEnd = 0x6000'0000;

// A square of side 3 that faces +z, with a square hole of side 1. `sets` are its UVs and colours.
std::string frame_mesh(const std::string& sets = words({0, 0})) {
  return counted(floats({0, 0, 0, 3, 0, 0, 3, 3, 0, 0, 3, 0, 1, 1, 0, 2, 1, 0, 2, 2, 0, 1, 2, 0})) +
         counted(words({kHard | 0, 1, 1, 2, 2, 3, 3, 0, 4, 5, 5, 6, 6, 7, 7, 4})) +
         counted(words({0, 1, 2, kLoopEnd | 3, kBackwards | 7, kBackwards | 6, kBackwards | 5,
                        kBackwards | kFaceEnd | 4})) +
         words({0}) + sets;
}

std::size_t vertex_on(const SceneMesh& mesh, const glm::vec3& position) {
  const auto found = std::ranges::find(mesh.positions, position);
  REQUIRE(found != mesh.positions.end());
  return found - mesh.positions.begin();
}

std::string error_in(const std::string& bytes) { return import_error({{"a.mb", bytes}}); }

TEST_CASE("a binary scene is in centimetres, radians and ticks, whatever its user chose") {
  for (const int year : {2012, 2015, 2016, 2020}) {
    CAPTURE(year);
    const Version v{year};
    const MbScene mb{v.scene(turning_arm(v))};
    check_warnings(mb.importer.report, {});
    CHECK(mb.scene.clips.at(0).motion.frames.size() == 31);
    check_near(mb.at("hand", 0.5), {std::sqrt(2.0), 5 + std::sqrt(2.0), 0});
  }
}

TEST_CASE("a binary scene's curves are listed in its user's units") {
  Report report;
  const File file{"a.mb", kNew.scene(turning_arm(kNew) + kNew.ramp("PCTL", "slide", 0, 250))};
  const std::vector<NamedCurve> curves = list_ma_curves(file, {{}, report});
  CHECK(curves.at(0).attribute == "rotateZ");
  CHECK(evaluate(curves.at(0).curve, 30) == doctest::Approx(90));
  CHECK(evaluate(curves.at(1).curve, 30) == doctest::Approx(2.5));
}

TEST_CASE("an attribute that holds a time is read as ticks") {
  const Version& v = kNew;
  const std::string added = "aTIM" + words({0x40, 2}) + "aTIM" + words({0}) + strings({"at", "at"});
  const MbScene mb{
      v.scene(v.node("JOIN", "j", {}, v.chunk("ATTR", added) + v.set("DBLE", "at", v.time(0.25))) +
              v.ramp("PCTL", "c", 0, 8) + v.link("j.at", "c.i") + v.link("c.o", "j.tx"))};
  check_near(mb.at("j"), {2, 0, 0});
}

TEST_CASE("added attributes keep their defaults and their parents") {
  const Version& v = kNew;
  const auto child = [&](std::string_view name, double initial) {
    constexpr std::int64_t kNiceNameParentMinimumAndDefault = 0x802A;
    return v.chunk("ATTR", "aDBL" + words({kNiceNameParentMinimumAndDefault, 1, 0}) +
                               strings({name, name, "Nice", "place"}) + words({0}) + doubles({-9}) +
                               "DBLE" + doubles({initial}));
  };
  const std::string vector =
      v.chunk("ATTR", "aDB3" + words({0, 3, 1}) + "DBL3" + strings({"place", "pl"}));
  const MbScene mb{
      v.scene(v.node("XFRM", "ctrl", {}, vector + child("a", 1) + child("b", 2) + child("c", 3)) +
              v.node("JOIN", "j") + v.link("ctrl.pl", "j.t"))};
  check_near(mb.at("j"), {1, 2, 3});
}

TEST_CASE("a plug-in's types are named by the header, and an unknown id by itself") {
  const Version& v = kNew;
  const std::string id = words({0x123456});
  const std::string body = v.node(id, "n", {}, v.set("DBLE", "_f", doubles({4}))) +
                           v.node("JOIN", "j") + v.link("n.of", "j.tx");
  const std::string plug_in = v.chunk("PLUG", strings({"kit", "1.0", "", "floatConstant"}) + id);
  check_near(MbScene{v.scene(body, plug_in)}.at("j"), {4, 0, 0});
  check_warnings(MbScene{v.scene(body)}.importer.report, {"of type 0x00123456 cannot be"});
}

TEST_CASE("a binary mesh has its holes, UVs, colours and material") {
  const Version& v = kNew;
  const std::string none = counted(words({-1, -1, -1, -1, -1, -1, -1, -1}));
  const std::string second_at_corner = counted(words({0, 1, 0, 0, 0, 0, 0, 0}));
  const std::string sets = words({2, 0}) + strings({"unused"}) + words({0}) + none +
                           strings({"map"}) + words({0}) + second_at_corner + words({1, 0}) +
                           strings({"paint"}) + words({4, 0}) + second_at_corner;
  const MbScene mb{
      v.scene(v.node("XFRM", "body") +
              v.node("DMSH", "shape", "body",
                     v.set("CMP#", "iog[0].og[0].gcl", words({1}) + "CMDF" + words({1, -1, 0})) +
                         v.set("STR ", "uvst[4].uvsn", strings({"map"})) +
                         v.set("FLT2", "uvst[4].uvsp[0:1]", floats({0, 0, 0.25, 0})) +
                         v.set("DBLE", "dcol", doubles({1})) +
                         v.set("CMPD", "clst[0].clsp[0:1]", doubles({1, 1, 1, 1, 0, 1, 0, 1})) +
                         v.set("MESH", "o", frame_mesh(sets))) +
              v.node("RLAM", "red", {}, v.set("DBLE", "cr", doubles({1}))) + v.node("SHAD", "sg") +
              v.link("red.oc", "sg.ss") + v.link("shape.iog.og[0]", "sg.dsm", 1))};
  const SceneMesh& mesh = mb.scene.meshes.at(0);
  CHECK(mesh.indices.size() == 8 * 3);
  const std::size_t corner = vertex_on(mesh, {3, 0, 0});
  check_near(mesh.normals.at(corner), {0, 0, 1});
  CHECK(mesh.uvs.at(corner).x == 0.25F);
  CHECK(mesh.colors.at(corner) == glm::vec4{0, 1, 0, 1});
  CHECK(mesh.base_color == glm::vec4{1, 0.5, 0.5, 1});
}

TEST_CASE("a binary scene's skin weights and blend shapes are read") {
  const Version& v = kNew;
  // Translated by -1 in x. Its scale pivot, at (1, 0, 0) and so stored as -1, adds another -1.
  const std::string bind = doubles({2, 1, 1, 0, 0, 0}) + words({0, 77}) +
                           doubles({-1, 0, 0, 0, 0, 0, -1, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0}) +
                           doubles({0, 0, 0, 1, 0, 0, 0, 1, 1, 1, 1, 0, 0, 0, 1}) + words({0, 0});
  const std::string weights = v.set("DBLE", "wl[0].w[0]", doubles({1})) +
                              v.set("DBLE", "wl[1:2].w",
                                    words({1, 5}) + doubles({1}) + words({2, 0}) + doubles({0.5}) +
                                        words({5}) + doubles({0.5}));
  const std::string target = "it[0].itg[0].iti[6000].";
  const MbScene mb{
      v.scene(v.node("JOIN", "a") + v.node("JOIN", "b") + v.ramp("PCTL", "c", 0, 4) +
              v.node("XFRM", "body") + v.node("DMSH", "shape", "body") +
              v.node("DMSH", "orig", "body",
                     v.set("DBLE", "io", doubles({1})) + v.set("MESH", "o", frame_mesh())) +
              v.node("FBLS", "face", {},
                     v.set("PNT#", target + "ipt", doubles({0, 0, 7, 1})) +
                         v.set("CMP#", target + "ict", words({1}) + "CMDV" + words({1, 2, 2})) +
                         v.set("ATAL", "aal", words({2}) + strings({"smile", "weight[0]"}))) +
              v.node("FSCL", "skin", {}, weights + v.set("MATR", "pm[5]", bind)) +
              v.link("c.o", "b.ty") + v.link("a.wm", "skin.ma[0]") + v.link("b.wm", "skin.ma[5]") +
              v.link("orig.w", "face.ip[0].ig") + v.link("face.og[0]", "skin.ip[0].ig") +
              v.link("skin.og[0]", "shape.i"))};
  const SceneMesh& mesh = mb.scene.meshes.at(0);
  const auto moved = [&](const glm::vec3& rest) {
    return skinned(mb.scene, mb.scene.clips.at(0), 1, 0, vertex_on(mesh, rest));
  };
  check_near(moved({3, 0, 0}), {4, 4, 0});
  check_near(moved({3, 3, 0}), {3.5, 5, 0});
  CHECK(mesh.morphs.at(0).channel == "face.smile");
  const auto delta =
      std::ranges::find(mesh.morphs[0].deltas, vertex_on(mesh, {3, 3, 0}), &MorphDelta::vertex);
  check_near(delta->position, {0, 0, 7});
}

TEST_CASE("a binary scene's NURBS curves and surfaces are read") {
  const Version& v = kNew;
  const std::string knots = words({2}) + doubles({0, 1});
  const std::string curve =
      words({1, 1, 0}) + '\0' + words({3}) + knots + words({2}) + doubles({0, 0, 0, 3, 4, 0});
  const std::string surface = words({1, 1, 1, 1, 0, 0}) + '\0' + words({3}) + knots + knots +
                              words({4}) + doubles({0, 0, 0, 0, 8, 0, 4, 0, 0, 4, 8, 0}) + 'N';
  const MbScene mb{
      v.scene(v.node("XFRM", "t") + v.node("NCRV", "line", "t", v.set("NRBC", "cc", curve)) +
              v.node("NSRF", "ribbon", "t", v.set("NRBS", "cc", surface)) + v.node("NCIN", "info") +
              v.node("HCRV", "pin", "t",
                     v.set("DBLE", "pu", doubles({0.25})) + v.set("DBLE", "pv", doubles({1}))) +
              v.node("JOIN", "a") + v.node("JOIN", "b") + v.link("line.l", "info.ic") +
              v.link("info.al", "a.tx") + v.link("ribbon.l", "pin.is") + v.link("pin.ot", "b.t"))};
  check_near(mb.at("a"), {5, 0, 0});
  check_near(mb.at("b"), {1, 8, 0});
}

TEST_CASE("either kind of scene may reference the other") {
  const Version& v = kNew;
  const MaScene text{"file -r -ns \"rig\" \"C:/art/rig.mb\";\n",
                     {{"rig.mb", v.scene(turning_arm(v))}}};
  check_near(text.at("rig:hand", 1), {0, 7, 0});

  // Unlike other values, those of reference edits are in the user's units.
  const std::string edits =
      strings({"rigRN"}) + words({0, 1}) + strings({"rigRN"}) + words({3, 2}) +
      strings({"|rig:hip", "translate", " -type \"double3\" 0.5 0 0"}) + words({8}) +
      strings({"|rig:hip", "translateX"}) + words({5, 4}) +
      strings({"rigRN", "|rig:hip.translateY", "rigRN.placeHolderList[1]", ""});
  const Files rig{{"rig.ma", std::string{kMaHeader} + node("joint", "hip")}};
  const MbScene binary{
      v.scene(v.reference("rig", "C:/art/rig.ma") + v.reference("off", "C:/art/rig.ma", true) +
              v.node("REFN", "rigRN", {}, v.set("REFE", "ed", edits)) + v.ramp("PCTL", "c", 0, 3) +
              v.link("c.o", "rigRN.phl[1]")),
      rig};
  CHECK(binary.scene.joints.size() == 1);
  check_near(binary.at("rig:hip", 1), {50, 3, 0});
  check_contains(import_error({{"a.mb", v.scene(v.reference("self", "a.mb"))}}), "form a cycle");
}

TEST_CASE("a curve file plays on the controls of a binary rig") {
  const Version& v = kNew;
  const Scene scene = Importer{}.read(
      {{"rig.mb",
        v.scene(v.node("XFRM", "ctrl") + v.node("JOIN", "j") + v.link("ctrl.tx", "j.ty"))},
       {"lift.anim",
        "animVersion 1.1; timeUnit sec; anim translate.translateX translateX ctrl 0 0 0;\n"
        "animData { keys { 0 0 linear linear 1 1 0; 1 6 linear linear 1 1 0; } }"}});
  check_near(posed(scene, scene.clips.at(0), 1, "j"), {0, 6, 0});
}

TEST_CASE("a name in a binary scene is only a name, whatever its bytes") {
  const MbScene odd{kNew.scene(kNew.node("JOIN", "-s") +
                               kNew.node("JOIN", "a\"; createNode joint") +
                               kNew.node("JOIN", "caf\xE9"))};
  REQUIRE(odd.scene.joints.size() == 3);
  CHECK(odd.scene.joints[0].name == "-s");
  CHECK(odd.scene.joints[2].name == "caf\xC3\xA9");
  check_warnings(odd.importer.report, {"not UTF-8"});
}

TEST_CASE("a scene is read by what it holds, under either extension") {
  CHECK(Importer{}.read({{"a.ma", kNew.scene(turning_arm(kNew))}}).joints.size() == 2);
  CHECK(Importer{}.read({{"a.MB", std::string{kMaHeader} + node("joint", "j")}}).joints.size() ==
        1);
  check_contains(import_error({{"a.bvh", kNew.scene({})}}), "give it the extension .mb");
}

TEST_CASE("a damaged binary scene is refused at its byte") {
  const Version& v = kNew;
  check_contains(error_in(""), "a.mb: byte 0: error: the file is empty");
  check_contains(error_in("hello"), "byte 0: error: this is not a Maya binary scene");
  check_contains(error_in(v.group("CIMG", "")), "not a Maya scene");
  const auto check_refused = [&](const std::string& attribute, std::size_t offset,
                                 std::string_view cause) {
    const std::string bytes = v.scene(v.node("XFRM", "t") + v.node("DMSH", "m", "t", attribute));
    const std::string error = error_in(bytes);
    check_contains(error, fmt::format("a.mb: byte {}: error:", bytes.find(attribute) + offset));
    check_contains(error, cause);
  };
  constexpr std::size_t kValues = 16 + 3;  // After the header, a name of one letter and the flags.
  check_refused(v.set("DBL3", "t", doubles({1, 2})), kValues, "in the middle of a value");
  check_refused(v.set("MESH", "o", words({0x7FFF'FFFF})), kValues, "2147483647 items");
  check_refused(v.set("DBLE", "v", doubles({std::nan("")})), 0, "not a finite number");
  check_refused(v.set("DBLX", "v", doubles({1})), 0, "data of the type DBLX");
  const std::string mesh = replaced(frame_mesh(), words({7, 4}), words({7, 9}));
  check_refused(v.set("MESH", "o", mesh), kValues + 4 + 96 + 4, "vertex 9 does not exist");
}

TEST_CASE("a binary scene that is cut anywhere is refused") {
  for (const Version v : {Version{2012}, kNew}) {
    const std::string whole = v.scene(turning_arm(v));
    for (std::size_t size = 0; size < whole.size(); ++size) {
      Report report;
      const File cut{"a.mb", whole.substr(0, size)};
      check_contains(error_of([&] { read_ma(cut, {{}, report}); }), "byte ");
    }
  }
}

}  // namespace
}  // namespace tendon::test::mb
