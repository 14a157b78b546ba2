#include "scenes.hpp"

namespace tendon::test {
namespace {

// Each of `keys` is a list of frames and angles, for x, y and z.
MaScene turning(int mode, const std::array<std::string_view, 3>& keys,
                std::string_view more = "tan 9") {
  std::string text = node("joint", "j");
  for (std::size_t axis = 0; axis < keys.size(); ++axis) {
    const std::string name = fmt::format("r{}", "xyz"[axis]);
    const auto last = std::ranges::count(keys.at(axis), ' ') / 2;
    text += node("animCurveTA", name, {},
                 fmt::format("roti {}; {}; ktv[0:{}] {}", mode, more, last, keys.at(axis))) +
            link(name + ".o", "j." + name);
  }
  return MaScene{text, {}, {.frames = importers::FrameRange{0, 96}}};
}

glm::dvec3 level_heading(double degrees) {
  return {std::cos(glm::radians(degrees)), std::sin(glm::radians(degrees)), 0};
}

TEST_CASE("quaternion curves take the short way, however the keys spell their angles") {
  // The second key is a quarter turn about z.
  const MaScene ma = turning(4, {"0 0 24 180", "0 0 24 180", "0 0 24 270"});
  check_warnings(ma.report, {});
  check_near(ma.axis("j", {1, 0, 0}, 0.25), level_heading(22.5));
  check_near(ma.axis("j", {1, 0, 0}, 2), level_heading(90));
}

TEST_CASE("cubic quaternion curves pass each key at the mean of the turns on its two sides") {
  // A Hermite curve from 20 to 80, with slopes of 40 and 30, is at 51.25 half way.
  const MaScene ma =
      turning(5, {"0 0 24 0 48 0 96 0", "0 0 24 0 48 0 96 0", "0 0 24 20 48 80 96 80"});
  check_near(ma.axis("j", {1, 0, 0}, 1.5), level_heading(51.25));
}

TEST_CASE("quaternion curves can go by their tangents, step and cycle") {
  const std::array<std::string_view, 3> keys{"0 0 24 0", "0 0 24 0", "0 0 24 80"};
  check_near(turning(3, keys, "tan 2; pst 3").axis("j", {1, 0, 0}, 1.25), level_heading(20));
  check_near(turning(3, keys, "tan 5").axis("j", {1, 0, 0}, 0.9), level_heading(0));
}

TEST_CASE("quaternion curves whose keys differ are evaluated as angles, with a warning") {
  check_warnings(turning(5, {"0 0 12 5", "0 0 24 0", "0 0 24 0"}).report, {"turns by quaternions"});
}

}  // namespace
}  // namespace tendon::test
