#include "scenes.hpp"

namespace tendon::test {
namespace {

// It runs 10 along x and then 30 along -z, one parameter for each leg, and is lifted by 2.
const std::string kTrack =
    node("transform", "track", {}, "ty 2") +
    node("nurbsCurve", "shape", "track",
         R"(cc -type "nurbsCurve" 1 2 0 no 3 3 0 1 2 3 0 0 0 10 0 0 10 0 -30)");

MaScene on_path(std::string_view values, const std::string& more = {},
                const std::string& track = kTrack) {
  return MaScene{track + node("joint", "j") + node("motionPath", "path", {}, values) +
                 link("shape.ws", "path.gp") + link("path.ac", "j.t") + link("path.r", "j.r") +
                 link("path.ro", "j.ro") + more};
}

TEST_CASE("a motion path goes by parameter, or by a share of its length") {
  check_near(on_path("u 0.5").at("j"), {5, 2, 0});
  check_near(on_path("u 7").at("j"), {10, 2, -30});
  const MaScene ma = on_path("fm yes", ramp("TL", "c", "path.u", 0, 1));
  check_warnings(ma.report, {});
  check_near(ma.at("j", 0.125), {5, 2, 0});
  check_near(ma.at("j", 0.5), {10, 2, -10});
}

TEST_CASE("a motion path turns its front axis along the curve, in any rotate order") {
  for (const char* order : {"0", "4"}) {
    const MaScene ma = on_path(fmt::format("u 1.5; f yes; fa 0; ua 1; ro {}", order));
    check_near(ma.axis("j", {1, 0, 0}), {0, 0, -1});
    check_near(ma.axis("j", {0, 1, 0}), {0, 1, 0});
  }
  check_near(on_path("u 0.5; f yes").axis("j", {0, 1, 2}), {1, 2, 0});
  check_near(on_path("u 0.5; f yes; if yes; iu yes").axis("j", {0, 1, 2}), {-1, -2, 0});
}

TEST_CASE("a motion path takes its up from a vector or an object, and twists") {
  const std::string lamp =
      node("transform", "lamp", {}, "t 5 2 -9; rx 90") + link("lamp.wm", "path.wum");
  const auto up = [&](std::string_view values) {
    return on_path(fmt::format("u 0.5; f yes; fa 0; ua 1; {}", values), lamp).axis("j", {0, 1, 0});
  };
  check_near(up("wu 0 0 1"), {0, 0, 1});
  check_near(up("wut 0; wu 0 0 1"), {0, 1, 0});
  check_near(up("wut 1"), {0, 0, -1});
  check_near(up("wut 2"), {0, 0, 1});
  check_near(up("ft 90"), {0, 0, 1});
  check_warnings(on_path("b yes").report, {"\"path\" banks"});
}

TEST_CASE("a motion path carries an object by its rotate pivot") {
  const MaScene ma{kTrack + node("transform", "car", {}, "rp 1 0 0") + node("joint", "j", "car") +
                   node("motionPath", "path", {}, "u 0.5") + node("addDoubleLinear", "add") +
                   link("shape.ws", "path.gp") + link("car.tmrx", "add.i1") +
                   link("path.xc", "add.i2") + link("add.o", "car.tx")};
  check_near(ma.at("j", 0, {1, 0, 0}), {5, 0, 0});
}

TEST_CASE("a circle that is still history can be a path") {
  const auto circle = [](std::string_view values) {
    return node("transform", "track") + node("nurbsCurve", "shape", "track") +
           node("makeNurbCircle", "maker", {}, values) + link("maker.oc", "shape.cr");
  };
  check_near(on_path("u 0", {}, circle("nr 0 1 0; r 5")).at("j"), {0, 0, -5});
  const MaScene quarter = on_path("u 0.25; fm yes; fa 0; ua 1; wut 4", {}, circle("nr 0 1 0; r 5"));
  check_near(quarter.at("j"), {-5, 0, 0});
  check_near(quarter.axis("j", {0, 1, 0}), {1, 0, 0}, 1e-4);
  check_warnings(on_path("u 0", {}, circle("sw 180")).report, {"exists only as history"});
}

}  // namespace
}  // namespace tendon::test
