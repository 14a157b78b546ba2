#include "shaders/cases.hpp"

#include <fmt/format.h>

#include <bit>
#include <tendon/importers/compile.hpp>

#include "read_file.hpp"
#include "support/coil.hpp"

namespace tendon::test {
namespace {

#include "gpu.md/buffers.cpp"
#include "gpu.md/palettes.cpp"

using Crowd = std::vector<AnimatedCharacter>;

ShaderCase open_case(std::string name, std::vector<std::byte> bytes, const Dispatch& dispatch,
                     std::uint32_t characters) {
  const auto blob = std::make_shared<const std::vector<std::byte>>(std::move(bytes));
  const Asset asset = *Asset::open(*blob);
  return {std::move(name), blob, asset, dispatch, characters, mesh_buffer(asset.mesh(0))};
}

template <class Entry>
void skin_on_cpu(const Mesh& mesh, const Pose& pose, std::span<const Entry> palette,
                 std::span<SkinnedVertex> vertices) {
  std::vector<glm::vec3> positions(mesh.vertex_count());
  std::vector<glm::vec3> normals(mesh.vertex_count());
  apply_morphs(mesh, pose.channels(), positions, normals);
  skin_vertices(mesh, palette,
                {strided(positions), strided(normals), strided(vertices, &SkinnedVertex::tangent)},
                {positions, normals});
  for (std::size_t i = 0; i < vertices.size(); ++i) {
    vertices[i].position = {positions[i], 1};
    vertices[i].normal = {normals[i], 0};
  }
}

// A dual quaternion and its negative are one transform, and a shader must blend them alike.
std::vector<DualQuaternion> with_mixed_signs(std::span<const Matrix3x4> palettes) {
  std::vector<DualQuaternion> duals(palettes.size());
  to_dual_quaternions(palettes, duals);
  for (std::size_t i = 0; i < duals.size(); i += 3)
    duals[i] = {-duals[i].real, -duals[i].dual, duals[i].scale};
  return duals;
}

void add_frame(ShaderCase& test, const Crowd& crowd, std::span<const Matrix3x4> palettes,
               std::optional<std::size_t> teleported = {}) {
  constexpr std::size_t kSpareVertices = 64;  // As far as a group's idle threads could reach.
  const Mesh mesh = test.asset.mesh(0);
  const std::size_t count = mesh.vertex_count();
  const std::size_t entries = test.asset.skin().palette_size();
  const Dispatch& dispatch = test.dispatch;
  const std::vector<DualQuaternion> duals = with_mixed_signs(palettes);

  ShaderFrame frame;
  frame.palettes.resize(dispatch.first_entry);
  for (std::size_t i = 0; i < palettes.size(); ++i) {
    frame.palettes.push_back(dispatch.dual_quaternions != 0 ? std::bit_cast<Matrix3x4>(duals[i])
                                                            : palettes[i]);
  }
  frame.morph_weights.resize(dispatch.first_morph_weight);
  append_morph_weights(mesh, crowd, frame.morph_weights);
  frame.morph_weights.push_back(0);  // WebGPU binds no empty buffer.

  frame.expected.resize(dispatch.first_vertex + crowd.size() * count + kSpareVertices);
  for (std::size_t i = 0; i < crowd.size(); ++i) {
    const std::size_t first = dispatch.first_vertex + i * count;
    const std::span vertices = std::span{frame.expected}.subspan(first, count);
    if (dispatch.dual_quaternions != 0) {
      skin_on_cpu(mesh, crowd[i].pose(), std::span{duals}.subspan(i * entries), vertices);
    } else {
      skin_on_cpu(mesh, crowd[i].pose(), palettes.subspan(i * entries), vertices);
    }
    if (i == teleported) frame.teleported.push_back(first);
    const ShaderFrame& last = test.frames.empty() || i == teleported ? frame : test.frames.back();
    for (std::size_t v = 0; v < count; ++v)
      vertices[v].previous = last.expected[first + v].position;
  }
  test.frames.push_back(std::move(frame));
}

// Character 0 has no scale, 1 is scaled unevenly, and 2 is mirrored as well.
void twist(Pose& pose, std::size_t character, std::size_t frame) {
  const auto phase = static_cast<float>(character + 3 * frame);
  for (JointId joint = 0; joint < pose.skeleton().joint_count(); ++joint) {
    glm::vec3 scale = character == 0 ? glm::vec3{1} : glm::vec3{1.05F, 0.97F, 1};
    if (joint == 0 && character > 0) scale = {character == 2 ? -1.3F : 0.7F, 1.1F, 0.9F};
    const glm::vec3 axis = glm::normalize(glm::vec3{1 + phase, 3, joint});
    const float radians = joint == 0 ? 1 + phase : 0.25F + 0.02F * phase;
    pose.set_local(joint, {{0.02F, 0.2F, 0}, glm::angleAxis(radians, axis), scale});
  }
  // Off, between targets, fully on, and beyond either end.
  constexpr std::array kValues{0.0F, 0.3F, 0.8F, 1.0F, -0.4F, 1.3F, 0.5F};
  for (std::size_t i = 0; i < pose.channels().size(); ++i)
    pose.channels()[i] = kValues[(character + 3 * frame + 2 * i) % kValues.size()];
}

ShaderCase coils(std::uint32_t influences, bool has_morphs, const Dispatch& dispatch) {
  importers::Report report;
  const importers::Scene scene = has_morphs ? with_morphs(coil(influences)) : coil(influences);
  ShaderCase test =
      open_case(fmt::format("{}, {} influences{}",
                            dispatch.dual_quaternions != 0 ? "dual quaternions" : "linear",
                            influences, has_morphs ? ", morph targets and offsets" : ""),
                importers::compile(scene, {}, report), dispatch, 3);
  Crowd crowd(test.characters, AnimatedCharacter{test.asset});
  FrameScratch scratch{test.asset};
  std::vector<Matrix3x4> palettes(crowd.size() * test.asset.skin().palette_size());
  for (std::size_t frame = 0; frame < 4; ++frame) {
    for (std::size_t i = 0; i < crowd.size(); ++i) {
      crowd[i].set_placement({.translation = {2 * i, 0, frame}});
      twist(crowd[i].pose(), i, frame);
    }
    animate_characters(crowd, 0, crowd.size(),
                       {.palettes = palettes, .first = FrameStage::kPalette}, scratch);
    add_frame(test, crowd, palettes, frame == 2 ? std::optional<std::size_t>{1} : std::nullopt);
  }
  return test;
}

ShaderCase runners() {
  ShaderCase test = open_case("the project's character", read_file(CHARACTER), {}, 2);
  Crowd crowd(test.characters, AnimatedCharacter{test.asset});
  crowd[1].animator().set(Animator::of(test.asset).value().find_parameter("pace").value(), 2);
  FrameScratch scratch{test.asset};
  std::vector<Matrix3x4> palettes;
  for (int frame = 0; frame < 2; ++frame) {
    animate(crowd, test.asset.skin(), 0.25F, scratch, palettes);
    add_frame(test, crowd, palettes);
  }
  return test;
}

}  // namespace

std::vector<ShaderCase> shader_cases() {
  std::vector<ShaderCase> cases;
  for (const std::uint32_t dual_quaternions : {0, 1}) {
    for (const std::uint32_t influences : {4, 8}) {
      cases.push_back(coils(influences, false, {0, 0, 0, dual_quaternions}));
      cases.push_back(coils(influences, true, {5, 2, 7, dual_quaternions}));
    }
  }
  cases.push_back(runners());
  return cases;
}

}  // namespace tendon::test
