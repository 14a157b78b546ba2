#include <doctest/doctest.h>

#include <tendon/importers/compile.hpp>
#include <tendon/tendon.hpp>

#include "crowd.hpp"
#include "demo/user.hpp"
#include "graphics/figure.hpp"
#include "model.hpp"
#include "support/coil.hpp"
#include "support/files.hpp"
#include "viewer/viewer.hpp"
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

TEST_CASE("the GPU skins the running character as the CPU does") {
  tendon::importers::Report report;
  const Model model{std::array{character_path()}, report};
  tendon::Pose pose{model.asset().skeleton()};
  tendon::sample(model.asset().find_clip("run").value(), 0.25F, pose);
  compare_both_methods(model.asset(), pose);
}

TEST_CASE("the GPU matches the CPU with eight weights, hard twists and uneven scale") {
  tendon::importers::Report report;
  const std::vector<std::byte> bytes =
      tendon::importers::compile(tendon::test::coil(8), {}, report);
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

/// Returns the picture, having checked that it is the same with a compute shader and without.
Picture look_both_ways(User& user) {
  std::array<Picture, 2> pictures;
  for (const bool compute_shader : {false, true}) {
    user.app.viewer().skinning.compute_shader = compute_shader;
    user.app.update(0);
    pictures[compute_shader ? 1 : 0] = user.look();
    CHECK(user.app.viewer().puppet().is_computed() == (compute_shader && gl::has_compute()));
  }
  CHECK(change(pictures[0], pictures[1]) < kSamePicture);
  return pictures[1];
}

TEST_CASE_FIXTURE(User, "the compute shader and the vertex shader draw one character alike") {
  const Picture standing = look_both_ways(*this);
  REQUIRE(app.viewer().choose_clip("run", 0.25F));
  const Picture running = look_both_ways(*this);
  CHECK(change(standing, running) > 10 * kSamePicture);
  press(SDLK_d);
  CHECK(change(running, look_both_ways(*this)) > 0);
}

TEST_CASE_FIXTURE(User, "the compute shader morphs as the CPU does for the vertex shader") {
  tendon::importers::Scene scene = tendon::test::with_morphs(tendon::test::coil(8));
  scene.meshes[0].double_sided = true;
  scene.meshes.push_back(scene.meshes[0]);  // Each mesh has weights and a result of its own.
  std::swap(scene.meshes[1].morphs[0].channel, scene.meshes[1].morphs[2].channel);
  const tendon::test::Folder folder;
  const auto look_at = [&](double bend, double swell) {
    scene.channels = {{"bend", bend}, {"swell", swell}};
    tendon::importers::Report report;
    const std::vector<std::byte> blob = tendon::importers::compile(scene, {}, report);
    drop(folder.write("coil.tendon", {reinterpret_cast<const char*>(blob.data()), blob.size()}));
    REQUIRE(app.document().error().empty());
    return look_both_ways(*this);
  };
  CHECK(change(look_at(0, 0), look_at(0.9, 0.3)) > 10 * kSamePicture);
}

TEST_CASE_FIXTURE(User, "a crowd looks the same with its nearest skinned by a compute shader") {
  Crowd& crowd = app.crowd();
  crowd.count = 60;
  press(SDLK_3);
  // From the edge, each ring is partly near, so the near characters' palettes do not lie together.
  crowd.camera.distance = 11;
  wait(0.2F);
  const Picture computed = look();
  CHECK(crowd.drawn()[0] > 10);
  CHECK(crowd.drawn()[1] > 10);
  CHECK(crowd.computed() == (gl::has_compute() ? crowd.drawn()[0] : 0));
  crowd.compute_shader = false;
  CHECK(change(computed, look()) < kSamePicture);
  CHECK(crowd.computed() == 0);
}

}  // namespace
}  // namespace demo
