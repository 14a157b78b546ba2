#include "graphics/figure.hpp"

#include <meshoptimizer.h>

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

constexpr std::array<std::uint8_t, 4> kWhite{255, 255, 255, 255};

bool has_extra_influences(const tendon::Mesh& mesh) {
  return !mesh.extra_influences().entries.empty();
}

gl::Texture upload_texture(const tendon::Texture& image) {
  gl::Texture texture;
  gl::bind(gl::kAlbedo, GL_TEXTURE_2D, texture);
  glTexImage2D(GL_TEXTURE_2D, 0, GL_SRGB8_ALPHA8, static_cast<GLsizei>(image.width),
               static_cast<GLsizei>(image.height), 0, GL_RGBA, GL_UNSIGNED_BYTE, image.rgba.data());
  glGenerateMipmap(GL_TEXTURE_2D);
  glTexParameteri(GL_TEXTURE_2D, GL_TEXTURE_MIN_FILTER, GL_LINEAR_MIPMAP_LINEAR);
  return texture;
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
                           std::span<const char* const> captured) {
  std::string defines{defines_for(pass)};
  if (skinning == GpuSkinning::kLinear) defines += "#define SKIN tendon_linear\n";
  if (skinning == GpuSkinning::kDualQuaternion) defines += "#define SKIN tendon_dual_quaternion\n";
  if (has_extra_influences(mesh)) defines += "#define EXTRA_INFLUENCES\n";
  return gl::link("figure.glsl", defines, captured);
}

Figure::Figure(const tendon::Asset& asset) : palette_size_{asset.skin().palette_size()} {
  for (std::size_t i = 0; i < asset.texture_count(); ++i) {
    textures_.push_back(upload_texture(asset.texture(i)));
  }
  textures_.push_back(upload_texture({.width = 1, .height = 1, .rgba = kWhite}));
  for (std::size_t i = 0; i < asset.mesh_count(); ++i) add_part(asset.mesh(i));
  set_draw_list(std::array{0U});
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
  GLint rows = 0;
  glGetIntegerv(GL_MAX_TEXTURE_BUFFER_SIZE, &rows);
  return static_cast<std::size_t>(rows) / (3 * palette_size_);
}

void Figure::set_palettes(std::span<const std::byte> palettes) {
  gl::upload(GL_TEXTURE_BUFFER, palettes_, palettes, GL_STREAM_DRAW);
  gl::bind(gl::kPalettes, GL_TEXTURE_BUFFER, palette_view_);
  glTexBuffer(GL_TEXTURE_BUFFER, GL_RGBA32F, palettes_);
}

void Figure::set_draw_list(std::span<const std::uint32_t> characters) {
  gl::upload(GL_ARRAY_BUFFER, draw_list_, characters, GL_STREAM_DRAW);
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

  const tendon::Material material = part.painted ? tendon::Material{} : part.mesh.material();
  // Pure white would hide the shading of a mesh that has no colours of its own.
  const glm::vec4 color = material.base_color * (material.texture ? 1.0F : 0.75F);
  gl::bind(gl::kAlbedo, GL_TEXTURE_2D, textures_[material.texture.value_or(textures_.size() - 1)]);
  gl::bind(gl::kPalettes, GL_TEXTURE_BUFFER, palette_view_);
  glUseProgram(program);
  glUniform4fv(glGetUniformLocation(program, "base_color"), 1, &color.x);
  glUniform1i(glGetUniformLocation(program, "palette_size"), static_cast<GLint>(palette_size_));
  glUniformMatrix4fv(glGetUniformLocation(program, "world_from_model"), 1, GL_FALSE,
                     &batch.world_from_model[0].x);
}

void Figure::draw(Pass pass, const Batch& batch) {
  for (std::size_t i = 0; i < parts_.size() && batch.count > 0; ++i) {
    const tendon::Mesh& mesh = parts_[i].mesh;
    const std::tuple key{pass, batch.skinning, has_extra_influences(mesh)};
    if (!programs_.contains(key))
      programs_.emplace(key, figure_program(pass, batch.skinning, mesh));
    bind(i, programs_.at(key), batch);
    const Level level = parts_[i].levels[batch.detail];
    glDrawElementsInstanced(GL_TRIANGLES, static_cast<GLsizei>(level.index_count), GL_UNSIGNED_INT,
                            gl::offset(level.first_index * sizeof(std::uint32_t)),
                            static_cast<GLsizei>(batch.count));
  }
}

}  // namespace demo
