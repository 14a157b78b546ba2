#include "importers/maya/scene/scenes.hpp"

namespace tendon::test {
namespace {

using namespace importers;

std::string shifted(std::string_view attribute, const glm::dvec3& by) {
  return fmt::format(R"({} -type "matrix" 1 0 0 0 0 1 0 0 0 0 1 0 {} {} {} 1)", attribute, by.x,
                     by.y, by.z);
}

// A triangle with corners at x = 1, 2 and 3, which passes through the deformers in order.
std::string hat(std::initializer_list<std::string_view> deformers, std::string_view values = {}) {
  std::string text = node("transform", "hat", {}, values) + node("mesh", "shape", "hat") +
                     node("mesh", "orig", "hat",
                          "io yes; vt[0:2] 1 0 0 2 0 0 3 1 0; ed[0:2] 0 1 0 1 2 0 2 0 0; "
                          R"(fc[0] f 3 0 1 2; gtag[4].gtagnm -type "string" "brim"; )"
                          R"(gtag[4].gtagcmp -type "componentList" 1 "vtx[1]")");
  std::string output = "orig.w";
  for (const std::string_view name : deformers) {
    const bool lists = name.ends_with("parts");
    text += link(output, fmt::format("{}.{}", name, lists ? "ig" : "ip[0].ig"));
    output = fmt::format("{}.{}", name, lists ? "og" : "og[0]");
  }
  return text + link(output, "shape.i");
}

std::string cluster(std::string_view name, std::string_view handle, std::string_view values = {},
                    std::string_view type = "cluster") {
  return node(type, name, {}, values) +
         link(fmt::format("{}.wm", handle), fmt::format("{}.ma", name));
}

// A transform that rises by 10, or turns by 90 degrees about z, in one second.
std::string rising(const std::string& name, std::string_view parent = {}) {
  return node("transform", name, parent) + ramp("TL", name + "_ty", name + ".ty", 0, 10);
}

std::string turning(const std::string& name) {
  return node("transform", name) + ramp("TA", name + "_rz", name + ".rz", 0, 90);
}

// Where the corner that starts at this x is after one second.
glm::dvec3 corner_at(const MaScene& ma, float x, double seconds = 1) {
  const std::vector<glm::vec3>& positions = ma.scene.meshes.at(0).positions;
  const auto found = std::ranges::find_if(positions, [&](const glm::vec3& p) { return p.x == x; });
  return skinned(ma.scene, ma.clip(), seconds, 0,
                 static_cast<std::uint32_t>(found - positions.begin()));
}

bool has_joint(const MaScene& ma, std::string_view name) {
  return std::ranges::count(ma.scene.joints, name, &SceneJoint::name) > 0;
}

TEST_CASE("a cluster's handle becomes the joint of its members, by their weights") {
  const MaScene ma{rising("handle") + cluster("c", "handle", "wl[0].w[1] 0.25") +
                   node("groupParts", "parts", {}, R"(ic -type "componentList" 1 "vtx[0:1]")") +
                   hat({"parts", "c"})};
  check_near(corner_at(ma, 1), {1, 10, 0});
  check_near(corner_at(ma, 2), {2, 2.5, 0});
  check_near(corner_at(ma, 3), {3, 1, 0});
  CHECK(ma.scene.joints.size() == 2);
  check_warnings(ma.report, {});
}

TEST_CASE("a cluster finds its members by a tag, and reads weights as counted pairs") {
  const auto tagged = [](std::string_view tag) {
    return MaScene{rising("handle") +
                   cluster("c", "handle",
                           fmt::format(R"(ip[0].gtg -type "string" "{}"; wl[0].w 1 1 0.5)", tag)) +
                   hat({"c"})};
  };
  check_near(corner_at(tagged("brim"), 1), {1, 0, 0});
  check_near(corner_at(tagged("brim"), 2), {2, 5, 0});
  check_warnings(tagged("brim + top").report, {"without the effect of: \"c\""});
}

TEST_CASE("a rigid bind follows its joint by weight and the joints above in full") {
  const MaScene ma{
      node("joint", "arm") + ramp("TL", "reach", "arm.tz", 3, 7) + node("joint", "hand", "arm") +
      ramp("TL", "wave", "hand.ty", 4, 14) +
      cluster("c", "hand",
              shifted("pm", {0, -2, 0}) + "; " + shifted("wcm", {0, 2, 0}) + "; wl[0].w[1] 0.5",
              "jointCluster") +
      hat({"c"})};
  check_near(corner_at(ma, 1), {1, 12, 7});
  check_near(corner_at(ma, 2), {2, 6, 7});
  CHECK(ma.scene.joints.size() == 2);
  check_near(posed(ma.scene, {}, 0, "hand"), {0, 2, 0});
}

TEST_CASE("a relative cluster ignores what is above its handle, and travels with its mesh") {
  const MaScene ma{rising("group") + rising("handle", "group") + cluster("c", "handle", "rel yes") +
                   hat({"c"}) + ramp("TA", "nod", "hat.rz", 0, 90)};
  check_near(corner_at(ma, 1), {-10, 1, 0});
  CHECK(has_joint(ma, "hat.handle"));
  check_warnings(ma.report, {});
}

TEST_CASE("a cluster works in the space that its mesh had when it was made") {
  const MaScene ma{turning("handle") + cluster("c", "handle", shifted("gm[0]", {4, 0, 0})) +
                   hat({"c"}, "t 4 0 6")};
  check_near(corner_at(ma, 1), {0, 5, 6});
}

TEST_CASE("clusters on the same point apply one after the other") {
  const std::string both = turning("turn") + rising("lift") + cluster("t", "turn") +
                           cluster("l", "lift", "wl[0].w[0] 0.5");
  check_near(corner_at(MaScene{both + hat({"t", "l"})}, 1), {0, 6, 0});
  check_near(corner_at(MaScene{both + hat({"l", "t"})}, 1), {-5, 1, 0});
}

TEST_CASE("a cluster applies before or after a skin") {
  const std::string rig = turning("bone") + rising("lift") + cluster("c", "lift") +
                          node("skinCluster", "skin", {}, "wl[0:2].w 1 0 1 1 0 1 1 0 1") +
                          link("bone.wm", "skin.ma[0]");
  check_near(corner_at(MaScene{rig + hat({"c", "skin"})}, 2), {-10, 2, 0});
  check_near(corner_at(MaScene{rig + hat({"skin", "c"})}, 2), {0, 12, 0});
}

TEST_CASE("a cluster's envelope may be animated, and one of zero adds no joint") {
  const std::string rig =
      node("transform", "handle", {}, "ty 10") + cluster("c", "handle") + hat({"c"});
  check_near(corner_at(MaScene{rig + ramp("TU", "fade", "c.en", 0, 1)}, 1, 0.5), {1, 5, 0});
  CHECK(MaScene{rig + R"(setAttr "c.en" 0;)"}.scene.joints.size() == 1);
}

TEST_CASE("weights that a skin cannot hold are named") {
  const MaScene ma{rising("handle") + cluster("c", "handle", "wl[0].w[0] 2") + hat({"c"})};
  check_near(corner_at(ma, 1), {1, 10, 0});
  check_warnings(ma.report, {"clamped to between 0 and 1 in: \"c\""});
}

TEST_CASE("many soft clusters on one point keep its heaviest products") {
  std::string text = rising("handle") + node("transform", "hat") + node("mesh", "shape", "hat") +
                     node("polyPlane", "c0", {}, "sw 1; sh 1");
  constexpr int kClusters = 40;
  for (int i = 1; i <= kClusters; ++i) {
    const std::string name = fmt::format("c{}", i);
    text += cluster(name, "handle", "wl[0].w[0:3] 0.5 0.5 0.5 0.5") +
            link(fmt::format("c{}.og[0]", i - 1), name + ".ip[0].ig");
  }
  const MaScene ma{text + link(fmt::format("c{}.og[0]", kClusters), "shape.i")};
  CHECK(ma.scene.meshes.at(0).influences.size() == 4 * 16);
}

std::string straight_wire(std::string_view name) {
  return node("nurbsCurve", fmt::format("{}Shape", name), name,
              R"(cc -type "nurbsCurve" 1 1 0 no 3 2 0 1 2 0 0 0 4 0 0)");
}

TEST_CASE("a wire takes points along with its curve, less the further they are from it") {
  const auto wired = [](std::string_view values) {
    return MaScene{node("transform", "base") + straight_wire("base") + turning("bent") +
                   straight_wire("bent") + node("wire", "w", {}, values) +
                   link("baseShape.ws", "w.bw[0]") + link("bentShape.ws", "w.dw[0]") + hat({"w"})};
  };
  const MaScene ma = wired("dds[0] 2");
  check_near(corner_at(ma, 2), {0, 2, 0});
  // At half the dropoff distance the pull is (1 - 1/4)^2.
  check_near(corner_at(ma, 3), glm::mix(glm::dvec3{3, 1, 0}, {-1, 3, 0}, 0.5625));
  check_warnings(ma.report, {});
  check_near(corner_at(wired("dds[0] 0.5"), 3), {3, 1, 0});
  check_warnings(wired("te 3").report, {"without the effect of: \"w\""});
}

TEST_CASE("a lattice that moves as a whole is a joint, and a reshaped one is named") {
  const auto latticed = [](std::string_view last_point, std::string_view values) {
    return MaScene{
        node("transform", "cage", {}, "s 5 5 5") + ramp("TU", "stretch", "cage.sx", 5, 10) +
        node(
            "lattice", "cageShape", "cage",
            fmt::format(R"(cc -type "lattice" 2 2 2 8 -.5 -.5 -.5 .5 -.5 -.5 -.5 .5 -.5 .5 .5 -.5 )"
                        "-.5 -.5 .5 .5 -.5 .5 -.5 .5 .5 {}",
                        last_point)) +
        node("transform", "base", {}, "s 5 5 5") + node("baseLattice", "baseShape", "base") +
        node("ffd", "f", {}, values) + link("cageShape.wm", "f.dlm") +
        link("cageShape.lo", "f.dlp") + link("baseShape.wm", "f.blm") + hat({"f"})};
  };
  check_near(corner_at(latticed(".5 .5 .5", {}), 2), {4, 0, 0});
  check_near(corner_at(latticed(".5 .5 .5", {}), 3), {3, 1, 0});
  check_near(corner_at(latticed(".5 .5 .5", "ot 1"), 3), {6, 1, 0});
  check_warnings(latticed(".5 .9 .5", {}).report, {"without the effect of: \"f\""});
}

TEST_CASE("a squash is named only if the rig uses it") {
  const std::string rig = node("transform", "control") + node("nonLinear", "squash") +
                          "addAttr -sn fac -ln factor -at double;" + hat({"squash"}) +
                          link("control.ty", "squash.fac");
  const std::string_view warning = "without the effect of: \"squash\"";
  check_warnings(MaScene{rig}.report, {});
  check_warnings(MaScene{rig + "setAttr control.ty 1;"}.report, {warning});
  check_warnings(MaScene{rig + ramp("TL", "keys", "control.ty", 0, 1)}.report, {warning});
}

}  // namespace
}  // namespace tendon::test
