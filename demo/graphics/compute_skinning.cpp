#include "graphics/compute_skinning.hpp"

#include <algorithm>
#include <array>
#include <bit>
#include <tendon/gpu.hpp>
#include <tendon/skinning.hpp>

namespace demo {
namespace {

// These are tendon_skin.glsl's.
enum Binding : std::uint8_t { kMesh, kPalettes, kMorphWeights, kVertices, kDispatch };
constexpr std::size_t kGroupSize = 64;
constexpr std::size_t kVertexTexels = 4;
constexpr std::size_t kVertexBytes = kVertexTexels * sizeof(glm::vec4);

constexpr std::size_t kMostGroups = 65'535;  // Each way, in one dispatch, on any GPU.
/// For all the meshes' results. It is what WebGPU lets one buffer have, so any GPU can spare it.
constexpr std::size_t kBudgetBytes = std::size_t{128} << 20;

}  // namespace

ComputeSkinning::ComputeSkinning(const tendon::Asset& asset)
    : palette_size_{asset.skin().palette_size()} {
  const std::size_t block_bytes = gl::limit(GL_MAX_SHADER_STORAGE_BLOCK_SIZE);
  std::size_t vertices = 0;
  for (std::size_t i = 0; i < asset.mesh_count(); ++i) {
    const tendon::Mesh mesh = asset.mesh(i);
    std::vector<std::uint32_t> words(tendon::gpu_mesh_size(mesh));
    if (std::span{words}.size_bytes() > block_bytes) return;
    tendon::write_gpu_mesh(mesh, words);
    gl::upload(GL_SHADER_STORAGE_BUFFER, parts_.emplace_back(Part{mesh}).words, words,
               GL_STATIC_DRAW);
    vertices += mesh.vertex_count();
  }
  const std::size_t room = std::min({kBudgetBytes / kVertexBytes, block_bytes / kVertexBytes,
                                     gl::limit(GL_MAX_TEXTURE_BUFFER_SIZE) / kVertexTexels});
  capacity_ = vertices == 0 ? 0 : std::min(room / vertices, kMostGroups);
}

void ComputeSkinning::reserve(std::size_t characters) {
  if (characters <= reserved_) return;
  reserved_ = std::min(std::bit_ceil(characters), capacity_);
  for (const Part& part : parts_) {
    const std::size_t bytes = reserved_ * part.mesh.vertex_count() * kVertexBytes;
    glBindBuffer(GL_TEXTURE_BUFFER, part.vertices);
    glBufferData(GL_TEXTURE_BUFFER, static_cast<GLsizeiptr>(bytes), nullptr, GL_DYNAMIC_COPY);
    gl::bind(gl::kSkinned, GL_TEXTURE_BUFFER, part.vertex_view);
    glTexBuffer(GL_TEXTURE_BUFFER, GL_RGBA32F, part.vertices);
  }
}

void ComputeSkinning::set_morph_weights(const tendon::Mesh& mesh, std::size_t characters,
                                        std::span<const float> channels) const {
  std::vector<float> weights(std::max<std::size_t>(characters * mesh.morph_count(), 1));
  for (std::size_t i = 0; i < characters * mesh.morph_count() && !channels.empty(); ++i)
    weights[i] = tendon::morph_weight(mesh, i % mesh.morph_count(), channels);
  gl::upload(GL_SHADER_STORAGE_BUFFER, morph_weights_, weights, GL_STREAM_DRAW);
}

void ComputeSkinning::skin(const gl::Buffer& palettes, bool dual_quaternions,
                           std::span<const std::uint32_t> characters,
                           std::span<const float> channels) {
  reserve(characters.size());
  glUseProgram(program_);
  glBindBufferBase(GL_SHADER_STORAGE_BUFFER, kPalettes, palettes);
  glBindBufferBase(GL_SHADER_STORAGE_BUFFER, kMorphWeights, morph_weights_);
  glBindBufferBase(GL_UNIFORM_BUFFER, kDispatch, dispatch_);
  for (const Part& part : parts_) {
    const std::size_t vertices = part.mesh.vertex_count();
    set_morph_weights(part.mesh, characters.size(), channels);
    glBindBufferBase(GL_SHADER_STORAGE_BUFFER, kMesh, part.words);
    glBindBufferBase(GL_SHADER_STORAGE_BUFFER, kVertices, part.vertices);
    // One dispatch for each run of characters whose palettes lie together.
    for (std::size_t first = 0, end = 0; first < characters.size(); first = end) {
      while (end < characters.size() && characters[end] == characters[first] + (end - first)) ++end;
      const glm::uvec4 dispatch{characters[first] * palette_size_, first * part.mesh.morph_count(),
                                first * vertices, dual_quaternions};
      gl::upload(GL_UNIFORM_BUFFER, dispatch_, std::array{dispatch}, GL_STREAM_DRAW);
      glDispatchCompute((vertices + kGroupSize - 1) / kGroupSize, end - first, 1);
    }
  }
  glMemoryBarrier(GL_TEXTURE_FETCH_BARRIER_BIT | GL_SHADER_STORAGE_BARRIER_BIT);
}

void ComputeSkinning::bind(std::size_t mesh) const {
  gl::bind(gl::kSkinned, GL_TEXTURE_BUFFER, parts_[mesh].vertex_view);
}

}  // namespace demo
