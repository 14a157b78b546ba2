#include <doctest/doctest.h>

#include <cmath>
#include <tendon/importers/compile.hpp>
#include <tendon/tendon.hpp>

#include "graphics/figure.hpp"
#include "model.hpp"
#include "window.hpp"

namespace demo {
namespace {

struct Vertex {
  glm::vec3 position;
  glm::vec3 normal;
};

/// Draws character 1 of two, so that finding a palette in the shared buffer is tested too.
template <class Entry>
std::vector<Vertex> skin_on_gpu(const tendon::Asset& asset, GpuSkinning skinning,
                                const std::vector<Entry>& palette) {
  std::vector<Entry> palettes(palette.size());
  palettes.insert(palettes.end(), palette.begin(), palette.end());
  Figure figure{asset};
  figure.set_palettes(std::as_bytes(std::span{palettes}));
  figure.set_draw_list(std::array{0U, 1U});
  const gl::Program program = figure_program(Pass::kShadow, skinning, asset.mesh(0),
                                             std::array{"world_position", "world_normal"});
  figure.bind(0, program, {.first = 1});

  const gl::Buffer frame_uniforms;
  gl::upload(GL_UNIFORM_BUFFER, frame_uniforms, std::array<glm::mat4, 3>{}, GL_STATIC_DRAW);
  glBindBufferBase(GL_UNIFORM_BUFFER, 0, frame_uniforms);
  std::vector<Vertex> vertices(asset.mesh(0).vertex_count());
  const gl::Buffer output;
  gl::upload(GL_TRANSFORM_FEEDBACK_BUFFER, output, vertices, GL_STREAM_READ);
  glBindBufferBase(GL_TRANSFORM_FEEDBACK_BUFFER, 0, output);
  glEnable(GL_RASTERIZER_DISCARD);
  glBeginTransformFeedback(GL_POINTS);
  glDrawArraysInstanced(GL_POINTS, 0, static_cast<GLsizei>(vertices.size()), 1);
  glEndTransformFeedback();
  glGetBufferSubData(GL_TRANSFORM_FEEDBACK_BUFFER, 0,
                     static_cast<GLsizeiptr>(std::span{vertices}.size_bytes()), vertices.data());
  REQUIRE(glGetError() == GL_NO_ERROR);
  return vertices;
}

template <class Entry>
void compare(const tendon::Asset& asset, GpuSkinning skinning, const std::vector<Entry>& palette) {
  const tendon::Mesh mesh = asset.mesh(0);
  std::vector<Vertex> cpu(mesh.vertex_count());
  tendon::skin_vertices(
      mesh, palette,
      {tendon::strided(cpu, &Vertex::position), tendon::strided(cpu, &Vertex::normal)});
  const std::vector<Vertex> gpu = skin_on_gpu(asset, skinning, palette);
  std::size_t matching = 0;
  std::size_t moved = 0;
  for (std::size_t i = 0; i < cpu.size(); ++i) {
    matching += glm::distance(cpu[i].position, gpu[i].position) < 2e-5F &&
                glm::distance(cpu[i].normal, gpu[i].normal) < 1e-3F;
    moved += glm::distance(mesh.positions()[i], gpu[i].position) > 0.01F;
  }
  CHECK(matching == cpu.size());
  CHECK(moved > cpu.size() / 2);
}

void compare_both_methods(const tendon::Asset& asset, const tendon::Pose& pose) {
  const Window window{{64, 64}, false};
  std::vector<tendon::Matrix3x4> palette(asset.skin().palette_size());
  tendon::build_palette(pose, asset.skin(), palette);
  compare(asset, GpuSkinning::kLinear, palette);
  std::vector<tendon::DualQuaternion> dual(palette.size());
  tendon::to_dual_quaternions(palette, dual);
  compare(asset, GpuSkinning::kDualQuaternion, dual);
}

/// A coil around a chain of eight joints. Vertex `i` has `1 + i % 8` weights.
tendon::importers::Scene coil() {
  tendon::importers::Scene scene;
  tendon::importers::SceneMesh& mesh = scene.meshes.emplace_back();
  for (int joint = 0; joint < 8; ++joint) {
    scene.joints.push_back(
        {.name = std::to_string(joint), .parent = joint - 1, .rest = {.translation = {0, 0.2, 0}}});
    mesh.bindings.push_back({.joint = joint});
    mesh.bindings.back().joint_from_mesh[3].y = -0.2 * (joint + 1);
  }
  for (std::uint32_t i = 0; i < 96; ++i) {
    const auto along = static_cast<float>(i);
    mesh.normals.emplace_back(std::cos(along), 0, std::sin(along));
    mesh.positions.push_back(0.2F * mesh.normals.back() + glm::vec3{0, along / 60, 0});
    mesh.indices.push_back(i);
    for (std::uint32_t k = 0; k <= i % 8; ++k) {
      mesh.influences.push_back({i, (i / 8 + k) % 8, static_cast<float>(9 - k)});
    }
  }
  return scene;
}

TEST_CASE("the GPU skins the running character as the CPU does") {
  tendon::importers::Report report;
  const Model model{std::array{character_path()}, report};
  tendon::Pose pose{model.asset().skeleton()};
  tendon::sample(model.asset().find_clip("run").value(), 0.25F, pose);
  compare_both_methods(model.asset(), pose);
}

TEST_CASE("the GPU matches the CPU with eight weights, hard twists and uneven scale") {
  tendon::importers::Report report;
  const std::vector<std::byte> bytes = tendon::importers::compile(coil(), {}, report);
  const tendon::Asset asset = *tendon::Asset::open(bytes);
  REQUIRE_FALSE(asset.mesh(0).extra_influences().entries.empty());
  tendon::Pose pose{asset.skeleton()};
  for (tendon::JointId joint = 0; joint < 8; ++joint) {
    pose.set_local(joint,
                   {.translation = {0.02F, 0.2F, 0},
                    .rotation = glm::angleAxis(0.55F, glm::normalize(glm::vec3{1, 3, joint})),
                    .scale = {1.05F, 0.97F, 1}});
  }
  compare_both_methods(asset, pose);
}

}  // namespace
}  // namespace demo
