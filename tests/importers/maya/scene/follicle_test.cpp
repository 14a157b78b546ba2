#include "importers/maya/scene/scenes.hpp"

namespace tendon::test {
namespace {

// The joint "j" follows a follicle on "shape", whose transform "carrier" is 10 along x.
std::string pinned(std::string_view parameters, std::string_view output, std::string_view input) {
  return node("joint", "j") + node("follicle", "pin", "j", parameters) +
         link(fmt::format("shape.{}", output), fmt::format("pin.{}", input)) +
         link("shape.wm", "pin.iwm") + link("pin.ot", "j.t") + link("pin.or", "j.r");
}

std::string carrier(std::string_view type, std::string_view original, std::string_view input) {
  return node("transform", "carrier", {}, "tx 10") + node(type, "shape", "carrier") +
         node(type, "orig", "carrier", fmt::format("{}; io yes", original)) +
         node("joint", "still") + node("joint", "lift") + ramp("TL", "c", "lift.tz", 0, 4) +
         node("skinCluster", "skin", {}, "wl[0:3].w 1 0 1 1 0 1 1 1 1 1 1 1") +
         link("still.wm", "skin.ma[0]") + link("lift.wm", "skin.ma[1]") +
         link("skin.og[0]", fmt::format("shape.{}", input));
}

// Both are squares of side 4 that face +z, with u along x. Points 2 and 3 are those at x = 4.
constexpr std::string_view kNurbsSquare =
    R"(cc -type "nurbsSurface" 1 1 0 0 no 2 3 5 2 0 1 4 0 0 0 0 4 0 4 0 0 4 4 0)";
constexpr std::string_view kPolygonSquare =
    "uvst[0].uvsp[0:3] 0 0 0 1 1 0 1 1; vt[0:3] 0 0 0 0 4 0 4 0 0 4 4 0; "
    R"(ed[0:3] 0 2 0 2 3 0 3 1 0 1 0 0; fc[0] -type "polyFaces" f 4 0 1 2 3 mu 0 4 0 2 3 1)";

void check_rides_the_square(const MaScene& ma) {
  check_near(ma.at("j", 0), {11, 2, 0});
  check_near(ma.axis("j", {1, 0, 0}, 0), {1, 0, 0});
  check_near(ma.at("j", 1), {11, 2, 1});
  check_near(ma.axis("j", {1, 0, 0}, 1), glm::normalize(glm::dvec3{1, 0, 1}));
  check_near(ma.axis("j", {0, 0, 1}, 1), glm::normalize(glm::dvec3{-1, 0, 1}));
}

TEST_CASE("a follicle rides a skinned NURBS surface") {
  check_rides_the_square(MaScene{carrier("nurbsSurface", kNurbsSquare, "cr") +
                                 link("orig.ws", "skin.ip[0].ig") +
                                 pinned("pu 0.25; pv 0.5", "l", "is")});
}

TEST_CASE("a follicle rides a skinned mesh, at its UV") {
  check_rides_the_square(MaScene{carrier("mesh", kPolygonSquare, "i") +
                                 link("orig.w", "skin.ip[0].ig") +
                                 pinned("pu 0.25; pv 0.5", "o", "inm")});
}

TEST_CASE("a follicle on a mesh follows its blend shapes, with their in-betweens") {
  const auto target = [](int item, double height) {
    return fmt::format(R"(it[0].itg[0].iti[{0}].ipt -type "pointArray" 1 0 0 {1} 1; )"
                       R"(it[0].itg[0].iti[{0}].ict -type "componentList" 1 "vtx[0]")",
                       item, height);
  };
  const MaScene ma{carrier("mesh", kPolygonSquare, "i") +
                   node("blendShape", "face", {}, target(5500, 6) + "; " + target(6000, 2)) +
                   link("orig.w", "face.ip[0].ig") + link("face.og[0]", "skin.ip[0].ig") +
                   ramp("TU", "w", "face.w[0]", 0, 1) + pinned({}, "o", "inm")};
  check_near(ma.at("j", 0.25), {10, 0, 3});
  check_near(ma.at("j", 0.75), {10, 0, 4});
}

TEST_CASE("a follicle slides along a ribbon that exists only as a makeNurbPlane") {
  const MaScene ma{
      node("transform", "carrier", {}, "v no") + node("nurbsSurface", "shape", "carrier") +
      node("makeNurbPlane", "plane", {}, "ax 0 1 0; w 10; lr 0.2; u 5") +
      link("plane.os", "shape.cr") + pinned("pv 1", "l", "is") + ramp("TU", "c", "pin.pu", 0, 1)};
  check_warnings(ma.report, {});
  check_near(ma.at("j", 0.25), {-2.5, 0, -1});
  check_near(ma.axis("j", {0, 0, 1}), {0, 1, 0});
}

TEST_CASE("a follicle that is off its mesh's UVs is named") {
  const MaScene ma{carrier("mesh", kPolygonSquare, "i") + link("orig.w", "skin.ip[0].ig") +
                   pinned("pu 1.5", "o", "inm")};
  check_contains(ma.report.warnings.back(), "\"pin\" has a UV that no face of its mesh has");
}

}  // namespace
}  // namespace tendon::test
