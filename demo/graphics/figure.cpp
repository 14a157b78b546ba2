#include "graphics/figure.hpp"

#include <meshoptimizer.h>

#include <algorithm>
#include <string>

namespace demo {
namespace {

/// The inputs of figure.glsl. Each set of entries is followed by its weights.
enum Input : GLuint {
  kPosition,
  kNormal,
  kUv,
  kColor,
  kEntries,
  kExtraEntries = 6,
  kCharacter = 8
};

bool has_extra_influences(const tendon::Mesh& mesh) {
  return !mesh.extra_influences().entries.empty();
}

template <class Value>
void feed(GLuint input, const gl::Buffer& buffer, GLenum type, std::span<const Value> values) {
  gl::upload(GL_ARRAY_BUFFER, buffer, values, GL_DYNAMIC_DRAW);
  gl::attribute(input, Value::length(), type, sizeof(Value), 0);
  if (values.empty()) glDisableVertexAttribArray(input);
}

void feed(GLuint input, std::span<const gl::Buffer> buffers, const tendon::Influences& influences) {
  if (influences.entries.empty()) return;
  gl::upload(GL_ARRAY_BUFFER, buffers[0], influences.entries, GL_STATIC_DRAW);
  glEnableVertexAttribArray(input);
  glVertexAttribIPointer(input, 4, GL_UNSIGNED_SHORT, 0, nullptr);
  feed(input + 1, buffers[1], GL_UNSIGNED_SHORT, influences.weights);
}

/// Fewer triangles over the same vertices, so the skin needs no change.
std::vector<std::uint32_t> coarser_indices(const tendon::Mesh& mesh, std::size_t detail) {
  const auto indices = mesh.indices();
  std::vector<std::uint32_t> result(indices.begin(), indices.end());
  if (detail == 0 || indices.empty()) return result;
  const float* positions = &mesh.positions().front().x;
  result.resize(detail == 1
                    ? meshopt_simplify(result.data(), indices.data(), indices.size(), positions,
                                       mesh.vertex_count(), sizeof(glm::vec3), indices.size() / 5,
                                       0.01F, 0, nullptr)
                    : meshopt_simplifySloppy(result.data(), indices.data(), indices.size(),
                                             positions, mesh.vertex_count(), sizeof(glm::vec3),
                                             indices.size() / 12, 0.1F, nullptr));
  return result;
}

}  // namespace

gl::Program figure_program(Pass pass, GpuSkinning skinning, const tendon::Mesh& mesh,
                           std::span<const char* const> captured, bool uses_alpha) {
  std::string defines{defines_for(pass)};
  if (skinning == GpuSkinning::kLinear) defines += "#define SKIN tendon_linear\n";
  if (skinning == GpuSkinning::kDualQuaternion) defines += "#define SKIN tendon_dual_quaternion\n";
  if (skinning == GpuSkinning::kComputed) defines += "#define COMPUTED\n";
  if (has_extra_influences(mesh)) defines += "#define EXTRA_INFLUENCES\n";
  if (uses_alpha) defines += "#define USES_ALPHA\n";
  return gl::link("figure.glsl", defines, captured);
}

Figure::Figure(const tendon::Asset& asset, std::span<const tendon::Texture> textures)
    : palette_size_{asset.skin().palette_size()} {
  for (std::size_t i = 0; i < asset.mesh_count(); ++i) {
    add_part(asset.mesh(i));
    surfaces_.add(asset.mesh(i).material(), textures);
  }
  set_draw_list(std::array{0U});
  if (gl::has_compute() && !parts_.empty()) compute_.emplace(asset);
}

void Figure::add_part(const tendon::Mesh& mesh) {
  Part& part = parts_.emplace_back(Part{mesh});
  set_vertices(parts_.size() - 1, mesh.positions(), mesh.normals());
  paint(parts_.size() - 1, {});
  feed(kUv, part.uvs, GL_FLOAT, mesh.uvs());
  feed(kEntries, std::span{part.influences}.first(2), mesh.influences());
  feed(kExtraEntries, std::span{part.influences}.last(2), mesh.extra_influences());
  glEnableVertexAttribArray(kCharacter);
  glVertexAttribDivisor(kCharacter, 1);
  gl::upload(GL_ELEMENT_ARRAY_BUFFER, part.indices, mesh.indices(), GL_STATIC_DRAW);
  part.levels.fill({0, mesh.indices().size()});
}

void Figure::simplify() {
  for (Part& part : parts_) {
    std::vector<std::uint32_t> indices;
    for (std::size_t detail = 0; detail < kDetailLevels; ++detail) {
      const std::vector<std::uint32_t> level = coarser_indices(part.mesh, detail);
      part.levels[detail] = {indices.size(), level.size()};
      indices.insert(indices.end(), level.begin(), level.end());
    }
    glBindVertexArray(part.layout);
    gl::upload(GL_ELEMENT_ARRAY_BUFFER, part.indices, indices, GL_STATIC_DRAW);
  }
}

std::size_t Figure::triangle_count(std::size_t detail) const {
  std::size_t indices = 0;
  for (const Part& part : parts_) indices += part.levels[detail].index_count;
  return indices / 3;
}

std::size_t Figure::capacity() const {
  std::size_t rows = gl::limit(GL_MAX_TEXTURE_BUFFER_SIZE);
  if (compute_)
    rows = std::min(rows, gl::limit(GL_MAX_SHADER_STORAGE_BLOCK_SIZE) / sizeof(glm::vec4));
  return rows / (3 * palette_size_);
}

void Figure::set_palettes(std::span<const std::byte> palettes) {
  gl::upload(GL_TEXTURE_BUFFER, palettes_, palettes, GL_STREAM_DRAW);
  gl::bind(gl::kPalettes, GL_TEXTURE_BUFFER, palette_view_);
  glTexBuffer(GL_TEXTURE_BUFFER, GL_RGBA32F, palettes_);
}

void Figure::set_draw_list(std::span<const std::uint32_t> characters) {
  gl::upload(GL_ARRAY_BUFFER, draw_list_, characters, GL_STREAM_DRAW);
}

std::size_t Figure::compute(GpuSkinning method, std::span<const std::uint32_t> characters,
                            std::span<const float> channels) {
  const std::size_t count = compute_ ? std::min(characters.size(), compute_->capacity()) : 0;
  if (count > 0) {
    compute_->skin(palettes_, method == GpuSkinning::kDualQuaternion, characters.first(count),
                   channels);
  }
  return count;
}

void Figure::set_vertices(std::size_t mesh, std::span<const glm::vec3> positions,
                          std::span<const glm::vec3> normals) {
  const Part& part = parts_[mesh];
  glBindVertexArray(part.layout);
  feed(kPosition, part.positions, GL_FLOAT, positions);
  feed(kNormal, part.normals, GL_FLOAT, normals);
}

void Figure::paint(std::size_t mesh, std::span<const glm::u8vec4> colors) {
  Part& part = parts_[mesh];
  part.painted = !colors.empty();
  glBindVertexArray(part.layout);
  feed(kColor, part.colors, GL_UNSIGNED_BYTE, part.painted ? colors : part.mesh.colors());
}

void Figure::bind(std::size_t mesh, const gl::Program& program, const Batch& batch) const {
  const Part& part = parts_[mesh];
  glBindVertexArray(part.layout);
  glBindBuffer(GL_ARRAY_BUFFER, draw_list_);
  glVertexAttribIPointer(kCharacter, 1, GL_UNSIGNED_INT, 0,
                         gl::offset(batch.first * sizeof(std::uint32_t)));
  glVertexAttrib4f(kColor, 1, 1, 1, 1);  // For a mesh without colours.

  gl::bind(gl::kPalettes, GL_TEXTURE_BUFFER, palette_view_);
  if (batch.skinning == GpuSkinning::kComputed) compute_.value().bind(mesh);
  glUseProgram(program);
  glUniform1i(glGetUniformLocation(program, "vertex_count"),
              static_cast<GLint>(part.mesh.vertex_count()));
  glUniform1i(glGetUniformLocation(program, "palette_size"), static_cast<GLint>(palette_size_));
  glUniformMatrix4fv(glGetUniformLocation(program, "world_from_model"), 1, GL_FALSE,
                     &batch.world_from_model[0].x);
}

void Figure::draw(Pass pass, const Batch& batch) {
  if (batch.count == 0) return;
  for (std::size_t i = 0; i < parts_.size(); ++i) draw_part(i, pass, Coverage::kSolid, batch);
  if (pass == Pass::kShadow) return;

  glEnable(GL_BLEND);
  glBlendFuncSeparate(GL_SRC_ALPHA, GL_ONE_MINUS_SRC_ALPHA, GL_ZERO, GL_ONE);
  glDepthMask(GL_FALSE);
  for (std::size_t i = 0; i < parts_.size(); ++i) draw_part(i, pass, Coverage::kTranslucent, batch);
  glDepthMask(GL_TRUE);
  glDisable(GL_BLEND);
}

void Figure::draw_part(std::size_t index, Pass pass, Coverage coverage, const Batch& batch) {
  const Part& part = parts_[index];
  if (part.hidden) return;
  const tendon::Material own = part.mesh.material();
  const tendon::Material material =
      part.painted ? tendon::Material{.double_sided = own.double_sided} : own;
  if (coverage == Coverage::kTranslucent && material.alpha_mode != tendon::AlphaMode::kBlend)
    return;

  const bool uses_alpha = material.alpha_mode != tendon::AlphaMode::kOpaque;
  const std::tuple key{pass, batch.skinning, has_extra_influences(part.mesh), uses_alpha};
  if (!programs_.contains(key)) {
    programs_.emplace(key, figure_program(pass, batch.skinning, part.mesh, {}, uses_alpha));
  }
  bind(index, programs_.at(key), batch);
  surfaces_.bind(material, coverage, programs_.at(key));

  // A sheet casts a shadow whichever side the sun is on.
  if (pass == Pass::kColor && !material.double_sided) glEnable(GL_CULL_FACE);
  const Level level = part.levels[batch.detail];
  glDrawElementsInstanced(GL_TRIANGLES, static_cast<GLsizei>(level.index_count), GL_UNSIGNED_INT,
                          gl::offset(level.first_index * sizeof(std::uint32_t)),
                          static_cast<GLsizei>(batch.count));
  glDisable(GL_CULL_FACE);
}

}  // namespace demo
