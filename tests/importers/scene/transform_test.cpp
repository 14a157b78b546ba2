#include <array>
#include <cmath>
#include <numbers>

#include "edits/convert.hpp"
#include "support/importing.hpp"

namespace tendon::test {
namespace {

using namespace importers;

constexpr double kQuarter = std::numbers::pi / 2;
constexpr std::array kOrders{RotateOrder::kXyz, RotateOrder::kYzx, RotateOrder::kZxy,
                             RotateOrder::kXzy, RotateOrder::kYxz, RotateOrder::kZyx};
const glm::dquat kTilt = glm::angleAxis(0.7, glm::dvec3{0.6, 0, 0.8});

glm::dvec3 z_up_times_two(const glm::dvec3& point) {
  return 2.0 * glm::dvec3{point.x, -point.z, point.y};
}

TEST_CASE("a transform scales, then rotates, then translates") {
  const Trs transform{{10, 0, 0}, glm::angleAxis(kQuarter, glm::dvec3{0, 0, 1}), {2, 3, 4}};
  check_near(to_matrix(transform) * glm::dvec4{1, 1, 1, 1}, {7, 2, 4});
}

TEST_CASE("a matrix comes apart exactly, even mirrored or flattened") {
  for (const glm::dvec3& scale :
       {glm::dvec3{1, 2, 3}, {1, -2, 3}, {0, 2, 3}, {0, 0, 3}, {0, 0, 0}}) {
    const glm::dmat4 matrix = to_matrix({{1, 2, 3}, kTilt, scale});
    const glm::dmat4 again = to_matrix(to_trs(matrix));
    for (int column = 0; column < 4; ++column) check_near(again[column], matrix[column], 1e-12);
  }
}

TEST_CASE("interpolation takes the short arc between opposite quaternion signs") {
  const Trs to{{2, 0, 0}, -glm::angleAxis(kQuarter, glm::dvec3{0, 0, 1})};
  check_near(to_matrix(interpolate({}, to, 0.5)) * glm::dvec4{1, 0, 0, 1},
             {1 + std::sqrt(0.5), std::sqrt(0.5), 0});
}

TEST_CASE("the first letter of a rotate order is applied first") {
  const std::array<glm::dvec3, 6> expected{
      {{3, 2, -1}, {-2, 1, 3}, {1, -3, 2}, {2, 1, -3}, {-1, 3, 2}, {3, -2, 1}}};
  for (std::size_t i = 0; i < kOrders.size(); ++i) {
    check_near(from_euler(glm::dvec3{kQuarter}, kOrders[i]) * glm::dvec3{1, 2, 3}, expected[i]);
  }
}

TEST_CASE("Euler angles come back as those nearest to a hint, in gimbal lock too") {
  for (const RotateOrder order : kOrders) {
    for (const glm::dvec3& angles :
         {glm::dvec3{0.1, -0.2, 0.3}, {7, 2.5, -4}, glm::dvec3{kQuarter}}) {
      check_near(to_euler(from_euler(angles, order), order, angles), angles);
    }
  }
}

TEST_CASE("conversion moves joints, skin, morphs and root motion alike") {
  Scene before{.metres_per_unit = 1,
               .joints = {{"a", -1, {{1, 2, 3}, kTilt}}, {"b", 0, {{0, 1, 0}}}}};
  before.joints[0].euler = EulerRig{.orient = kTilt};
  before.clips = {
      {.motion = {.pose_at = [](double, std::span<Trs> pose) { pose[1].rotation = kTilt; }},
       .root_motion = {{0, {1, 2, 3}, 1}}}};
  before.meshes = {{.positions = {{4, 5, 6}},
                    .normals = {{0, 1, 0}},
                    .tangents = {{0, 0, 1, -1}},
                    .bindings = {{1, to_matrix({{3, 1, 2}, kTilt})}},
                    .morphs = {{.deltas = {{0, {0, 1, 0}, {0, 0, 1}}}}}}};
  Scene after = before;
  convert(after, UpAxis::kZ, 2);
  CHECK(after.up == UpAxis::kZ);
  CHECK(after.metres_per_unit == 0.5);
  CHECK(after.joints[0].euler->orient == after.joints[0].rest.rotation);
  check_near(skinned(after, {}, 0, 0, 0), z_up_times_two(skinned(before, {}, 0, 0, 0)));
  check_near(skinned(after, after.clips[0], 0, 0, 0),
             z_up_times_two(skinned(before, before.clips[0], 0, 0, 0)));
  CHECK(after.meshes[0].normals[0] == glm::vec3{0, 0, 1});
  CHECK(after.meshes[0].tangents[0] == glm::vec4{0, -1, 0, -1});
  CHECK(after.meshes[0].morphs[0].deltas[0].position == glm::vec3{0, 0, 2});
  CHECK(after.meshes[0].morphs[0].deltas[0].normal == glm::vec3{0, -1, 0});
  check_near(after.clips[0].root_motion[0].translation, {2, -6, 4});

  convert(after, UpAxis::kY, 0.5);
  check_near(posed(after, after.clips[0], 0, "b", {1, 1, 1}),
             posed(before, before.clips[0], 0, "b", {1, 1, 1}));
}

TEST_CASE("conversion turns an additive root's translation but not its rotation") {
  Scene scene{.joints = {{"a"}}};
  scene.clips = {{.motion = sampled_motion(1, 1, {{{0, 1, 0}, kTilt}}), .additive = true}};
  convert(scene, UpAxis::kZ, 2);
  const Trs difference = local_pose(scene.joints, scene.clips[0], 0)[0];
  check_near(difference.translation, {0, 0, 2});
  CHECK(difference.rotation == kTilt);
}

}  // namespace
}  // namespace tendon::test
