// From a local pose to vertices.

#include <bit>

#include "support/figures.hpp"

namespace tendon::test {
namespace {

using namespace importers;

std::vector<Matrix3x4> palette_of(const Compiled& figure, const Pose& pose,
                                  const Matrix3x4& world = {}) {
  std::vector<Matrix3x4> palette(figure.asset.skin().palette_size());
  build_palette(pose, figure.asset.skin(), palette, world);
  return palette;
}

void check_model_space(const Compiled& figure, const Pose& pose, double limit) {
  const auto expected = model_pose(figure.scene.joints, figure.locals(pose));
  std::vector<Matrix3x4> model(expected.size());
  for_each_target([&] {
    to_model_space(pose, model);
    std::size_t wrong = 0;
    for (std::size_t joint = 0; joint < expected.size(); ++joint)
      wrong += distance(model[figure.id(joint)], expected[joint]) < limit ? 0 : 1;
    CHECK(wrong == 0);
  });
}

TEST_CASE("model space and the palette match double precision") {
  const Compiled figure{random_figure(67)};
  const Pose pose = figure.pose_at(0.37F);
  check_model_space(figure, pose, 1e-5);
  const auto model = model_pose(figure.scene.joints, figure.locals(pose));
  const auto rest = model_pose(figure.scene.joints, rest_pose(figure.scene.joints));
  const Matrix3x4 world = tendon::to_matrix(Transform{{1, 2, 3}, glm::quat{turn(30, kY)}});
  for_each_target([&] {
    const auto palette = palette_of(figure, pose, world);
    for (std::size_t entry = 0; entry < palette.size(); ++entry) {
      const std::size_t joint = figure.skeleton.source_index(figure.asset.skin().joint(entry));
      CHECK(distance(palette[entry],
                     glm::dmat4{to_mat4(world)} * model[joint] * glm::inverse(rest[joint])) < 1e-5);
    }
  });
}

TEST_CASE("the palette has an entry for each binding in use, be that none or several a joint") {
  for (const bool shared : {false, true}) {
    Scene scene = random_figure(40);
    for (const int joint : {30, 2, 19, shared ? 19 : 20}) {
      const double shift = static_cast<double>(scene.meshes.size());
      scene.meshes.push_back(
          {.positions = {{0, 0, 0}}, .bindings = {{joint, importers::to_matrix({kX * shift})}}});
    }
    const Compiled figure{scene};
    const Pose pose = figure.pose_at(0.5F);
    const auto model = model_pose(scene.joints, figure.locals(pose));
    REQUIRE(figure.asset.skin().palette_size() == 4);
    for_each_target([&] {
      std::array<Matrix3x4, 5> palette;
      build_palette(pose, figure.asset.skin(), palette);
      for (std::size_t mesh = 0; mesh < 4; ++mesh) {
        const auto& [joint, joint_from_mesh] = scene.meshes[mesh].bindings[0];
        CHECK(distance(palette[figure.asset.mesh(mesh).influences().entries[0].x],
                       model[joint] * joint_from_mesh) < 1e-5);
      }
      CHECK(palette[4].rows == Matrix3x4{}.rows);
    });
  }
}

TEST_CASE("a skeleton wider than the register file is still composed correctly") {
  Scene scene = chain(1);
  for (int strand = 0; strand < 700; ++strand) {
    for (int link = 0; link < 4; ++link) {
      const int parent = link == 0 ? 0 : static_cast<int>(scene.joints.size()) - 1 - link / 3;
      scene.joints.push_back({"hair", parent, {kY, turn(strand + link, kZ)}});
    }
  }
  const Compiled figure{scene};
  check_model_space(figure, Pose{figure.skeleton}, 1e-5);
}

TEST_CASE("non-uniform scale shears a turned child") {
  Scene scene = chain(2, glm::dvec3{0});
  scene.joints[0].rest.scale = {2, 1, 1};
  scene.joints[1].rest.rotation = turn(45, kZ);
  const Compiled figure{scene};
  const Pose pose{figure.skeleton};
  std::array<Matrix3x4, 2> model;
  to_model_space(pose, model);
  CHECK(distance(transform_point(model[1], kX), {1.41421, 0.70711, 0}) < 1e-4);
  CHECK(distance(transform_point(model_from_joint(pose, 1), kX), {1.41421, 0.70711, 0}) < 1e-4);
}

TEST_CASE("scales that multiply past a float's range stay finite") {
  const Compiled figure{chain(40)};
  Pose pose{figure.skeleton};
  for (JointId joint = 0; joint < 40; ++joint)
    pose.set_local(joint, {{0, 1, 0}, glm::quat{turn(9, kZ)}, glm::vec3{1e9F}});
  for_each_target(
      [&] { CHECK(std::isfinite(distance(palette_of(figure, pose).back(), glm::dmat4{0}))); });
  CHECK(std::isfinite(distance(model_from_joint(pose, 39), glm::dmat4{0})));
}

TEST_CASE("at a lower level of detail, limbs move and fingers ride along") {
  Scene scene = chain(16);
  for (int finger = 0; finger < 20; ++finger)
    scene.joints.insert(scene.joints.begin() + 1, {"finger", 0, {kX * 0.1}});
  for (int joint = 21; joint < 36; ++joint)
    scene.joints[joint].parent = joint == 21 ? 0 : joint - 1;
  scene.clips = {{"curl", sampled_motion(1, 36, [&] {
                    std::vector<Trs> pose = rest_pose(scene.joints);
                    for (Trs& joint : pose) joint.rotation = turn(10, kZ);
                    return pose;
                  }())}};
  const Compiled figure{scene};
  Pose pose = figure.pose_at(0);
  const auto whole = palette_of(figure, pose);
  pose.set_active_joints(10);
  CHECK(pose.active_joints() == 16);
  sample(figure.asset.clip(0), 0, pose);
  const auto coarse = palette_of(figure, pose);
  for (JointId joint = 0; joint < 36; ++joint) {
    const bool is_finger = figure.skeleton.joint_name(joint) == "finger";
    CHECK(is_finger == (joint >= 16));
    CHECK(coarse[joint].rows == whole[is_finger ? 0 : joint].rows);
    CHECK((pose.local(joint).rotation.w == 1) == is_finger);
  }
}

struct Vertex {
  glm::vec3 position{};
  float guard = 42;
  glm::vec3 normal{};
  glm::vec4 tangent{};
};

glm::dmat4 blended_matrix(const SceneMesh& mesh, std::size_t vertex,
                          std::span<const glm::dmat4> model) {
  glm::dmat4 sum{0};
  for (const auto& [index, binding, weight] : mesh.influences) {
    if (index == vertex)
      sum += model[mesh.bindings[binding].joint] * mesh.bindings[binding].joint_from_mesh *
             double{weight};
  }
  return sum / sum[3][3];
}

TEST_CASE("linear skinning matches double precision, into packed and interleaved buffers") {
  Scene scene = random_figure(23);
  add_random_mesh(scene, 301);
  const Compiled figure{scene};
  const Mesh mesh = figure.asset.mesh(0);
  const SceneMesh& source = scene.meshes[0];
  Pose pose = figure.pose_at(0.6F);
  pose.set_local(0, {.scale = {-2, 1, 0.5F}});
  const auto model = model_pose(scene.joints, figure.locals(pose));
  const auto palette = palette_of(figure, pose);
  const Bounds bounds = palette_bounds(figure.asset.skin(), palette);
  for_each_target([&] {
    std::vector<Vertex> vertices(302);
    std::vector<glm::vec3> packed(302, glm::vec3{42});
    skin_vertices(mesh, palette,
                  {strided(vertices, &Vertex::position), strided(vertices, &Vertex::normal),
                   strided(vertices, &Vertex::tangent)});
    std::vector<glm::vec3> fast(301);
    skin_vertices(mesh, palette, {strided(packed), strided(fast), {}, Normals::kFast});
    for (std::size_t i = 0; i < 301; ++i) {
      const auto original = static_cast<std::size_t>(mesh.uvs()[i].x);
      const glm::dmat4 matrix = blended_matrix(source, original, model);
      const glm::dmat3 linear{matrix};
      CHECK(distance(vertices[i].position, matrix * glm::dvec4{source.positions[original], 1}) <
            2e-4);
      CHECK(distance(vertices[i].normal, glm::normalize(glm::dvec3{source.normals[original]} *
                                                        glm::inverse(linear))) < 2e-3);
      CHECK(distance(vertices[i].tangent,
                     glm::normalize(linear * glm::dvec3{source.tangents[original]})) < 2e-3);
      CHECK(vertices[i].tangent.w ==
            source.tangents[original].w * (glm::determinant(linear) < 0 ? -1 : 1));
      CHECK(distance(fast[i], linear * glm::dvec3{source.normals[original]}) < 3e-4);
      CHECK(vertices[i].guard == 42);
      CHECK(packed[i] == vertices[i].position);
      CHECK(glm::clamp(packed[i], bounds.min, bounds.max) == packed[i]);
    }
    CHECK(packed[301].x == 42);
    CHECK(vertices[301].position.x == 0);
  });
}

TEST_CASE("every layout of vertex gets the same values, and no other byte is touched") {
  Scene scene = random_figure(23);
  add_random_mesh(scene, 203);
  // Most vertices follow one joint alone, which has a kernel of its own.
  std::erase_if(scene.meshes[0].influences,
                [](const Influence& influence) { return influence.vertex >= 50; });
  const Compiled figure{scene};
  const Mesh mesh = figure.asset.mesh(0);
  struct Gappy {
    glm::vec3 normal{0};
    float before = 42;
    glm::vec3 position{0};
    float after = 42;
  };
  struct Adjacent {
    glm::vec3 position{0};
    glm::vec3 normal{0};
    float after = 42;
    glm::vec4 tangent{0};
  };
  for (const glm::vec3 scale : {glm::vec3{1}, glm::vec3{-3}, glm::vec3{1, 2, 1}}) {
    const Matrix3x4 matrix =
        tendon::to_matrix(Transform{{1, 2, 3}, glm::quat{turn(40, kX)}, scale});
    const std::vector<Matrix3x4> palette(figure.asset.skin().palette_size(), matrix);
    const glm::dmat3 linear{to_mat4(matrix)};
    for_each_target([&] {
      std::vector<Gappy> gappy(203);
      std::vector<Adjacent> adjacent(203);
      skin_vertices(mesh, palette,
                    {strided(gappy, &Gappy::position), strided(gappy, &Gappy::normal)});
      skin_vertices(mesh, palette,
                    {strided(adjacent, &Adjacent::position), strided(adjacent, &Adjacent::normal),
                     strided(adjacent, &Adjacent::tangent)});
      std::size_t wrong = 0;
      for (std::size_t i = 0; i < 203; ++i) {
        const glm::dvec3 normal =
            glm::normalize(glm::dvec3{mesh.normals()[i]} * glm::inverse(linear));
        const glm::vec4 tangent = mesh.tangents()[i];
        const bool is_right =
            distance(gappy[i].position, transform_point(matrix, mesh.positions()[i])) < 1e-5 &&
            distance(gappy[i].normal, normal) < 1e-5 && adjacent[i].position == gappy[i].position &&
            adjacent[i].normal == gappy[i].normal &&
            distance(adjacent[i].tangent, glm::normalize(linear * glm::dvec3{tangent})) < 1e-5 &&
            adjacent[i].tangent.w == (scale.x < 0 ? -tangent.w : tangent.w);
        const bool is_untouched = gappy[i].before + gappy[i].after + adjacent[i].after == 3 * 42;
        wrong += is_right && is_untouched ? 0 : 1;
      }
      CHECK(wrong == 0);
    });
  }
}

TEST_CASE("dual quaternions keep the radius of a twist that linear skinning collapses") {
  Scene scene = chain(2, glm::dvec3{0});
  scene.meshes = {{.positions = {{1, 0, 0}},
                   .normals = {{1, 0, 0}},
                   .bindings = {{0}, {1}},
                   .influences = {{0, 0, 1}, {0, 1, 1}}}};
  const Compiled figure{scene};
  Pose pose{figure.skeleton};
  pose.set_local(0, {{5, 0, 0}, glm::quat{turn(100, kY)}, glm::vec3{2}});
  pose.set_local(1, {.rotation = glm::quat{turn(160, kY)}});
  const auto palette = palette_of(figure, pose);
  std::array<DualQuaternion, 2> duals;
  to_dual_quaternions(palette, duals);
  for_each_target([&] {
    std::array<glm::vec3, 1> position;
    std::array<glm::vec3, 1> normal;
    skin_vertices(figure.asset.mesh(0), duals, {strided(position), strided(normal)});
    CHECK(distance(position[0], {3, 0, 0}) < 1e-3);
    CHECK(distance(normal[0], -kX) < 1e-3);
    skin_vertices(figure.asset.mesh(0), palette, {strided(position)});
    CHECK(distance(position[0], {5 - 2 * std::cos(glm::radians(80.0)), 0, 0}) < 1e-3);
  });
}

TEST_CASE("of equal weights, dual quaternions blend about the first, as the shaders do") {
  Scene scene = chain(3, glm::dvec3{0});
  // The other vertex makes the last joint the first that the two have in their block.
  scene.meshes = {{.positions = {{0, 0, 0}, {1, 0, 0}},
                   .bindings = {{0}, {1}, {2}},
                   .influences = {{0, 2, 1}, {1, 0, 1}, {1, 1, 1}, {1, 2, 1}}}};
  const Compiled figure{scene};
  const Mesh mesh = figure.asset.mesh(0);
  REQUIRE(figure.asset.skin().joint(mesh.influences().entries[1].x) == figure.id(0));
  Pose pose{figure.skeleton};
  for (const int joint : {1, 2})
    pose.set_local(figure.id(joint), {.rotation = glm::quat{turn(120, kY)}});
  std::array<DualQuaternion, 3> duals;
  to_dual_quaternions(palette_of(figure, pose), duals);
  std::array<glm::vec3, 2> positions;
  skin_vertices(mesh, duals, {strided(positions)});
  CHECK(distance(positions[1], kX) < 1e-3);
}

TEST_CASE("morph targets pass through their in-betweens, and the bounds allow for them") {
  Scene scene = chain(1);
  scene.meshes = {{.positions = {{0, 0, 0}, {1, 0, 0}},
                   .bindings = {{0}},
                   .morphs = {{"smile", 1, {{1, {0, 4, 0}}}}, {"smile", 0.5, {{1, {0, 0, 1}}}}}}};
  const Compiled figure{scene};
  std::array<glm::vec3, 2> positions;
  for (const auto& [value, expected] :
       std::to_array<std::pair<float, glm::dvec3>>({{0, {1, 0, 0}},
                                                    {0.25F, {1, 0, 0.5}},
                                                    {0.5F, {1, 0, 1}},
                                                    {0.75F, {1, 2, 0.5}},
                                                    {1, {1, 4, 0}},
                                                    {1.5F, {1, 8, -1}},
                                                    {-0.5F, {1, 0, -1}}})) {
    apply_morphs(figure.asset.mesh(0), std::array{value}, positions, {});
    skin_vertices(figure.asset.mesh(0), std::array{Matrix3x4{}}, {strided(positions)}, {positions});
    CHECK(positions[0] == glm::vec3{0});
    CHECK(distance(positions[1], expected) < 1e-6);
  }
  CHECK(palette_bounds(figure.asset.skin(), std::array{Matrix3x4{}}).max.y >= 4);
}

TEST_CASE("a mesh for the compute shader has its morph offsets by vertex, and fills its size") {
  Scene scene = chain(1);
  scene.meshes = {{.positions = {{0, 0, 0}, {1, 0, 0}, {2, 0, 0}},
                   .bindings = {{0}},
                   .morphs = {{"a", 1, {{2, {0, 4, 0}, {5, 0, 0}}}},
                              {"b", 1, {{0, {6, 0, 0}}, {2, {0, 0, 7}}}}}}};
  const Compiled figure{scene};
  const Mesh mesh = figure.asset.mesh(0);
  // The header; 3 + 3 + 4 + 2 + 2 words for each vertex; the table; three offsets.
  REQUIRE(gpu_mesh_size(mesh) == 11 + 42 + 4 + 21);
  constexpr std::uint32_t kStale = 0xABCDEF;
  std::vector<std::uint32_t> words(gpu_mesh_size(mesh) + 1, kStale);
  write_gpu_mesh(mesh, words);
  const auto holds = [&](std::size_t first, std::initializer_list<std::uint32_t> expected) {
    return std::ranges::equal(std::span{words}.subspan(first, expected.size()), expected);
  };
  const auto bits = [](float value) { return std::bit_cast<std::uint32_t>(value); };
  CHECK(holds(0, {3, 1, 2, 11, 20, 29, 41, 47, 0, 0, 53}));
  CHECK(holds(11, {0, 0, 0, bits(1), 0, 0, bits(2), 0, 0}));
  CHECK(holds(47, {65535, 0, 65535, 0, 65535, 0}));
  CHECK(holds(53, {57, 64, 64, 78}));
  CHECK(holds(57, {1, bits(6), 0, 0, 0, 0, 0}));
  CHECK(holds(64, {0, 0, bits(4), 0, bits(5), 0, 0, 1, 0, 0, bits(7), 0, 0, 0, kStale}));
}

}  // namespace
}  // namespace tendon::test
