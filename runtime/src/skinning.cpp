#include "tendon/skinning.hpp"

#include <algorithm>

#include "access.hpp"
#include "kernels/skin.hpp"

namespace tendon {
namespace {

// Checks the call, and fills in the mesh's own vertices where the caller gave none.
SkinInput checked_input(const format::Mesh& mesh, std::size_t palette_size,
                        const SkinOutput& output, SkinInput input) {
  require(palette_size >= mesh.palette_size, "the palette is too short for the mesh");
  for (const std::size_t count :
       {output.positions.count, output.normals.count, output.tangents.count, input.positions.size(),
        input.normals.size()}) {
    require(count == 0 || count >= mesh.positions.count, "a buffer is too short for the mesh");
  }
  if (input.positions.empty()) input.positions = mesh.positions.span();
  if (input.normals.empty()) input.normals = mesh.normals.span();
  return input;
}

void add_offsets(const format::Array<std::uint32_t>& vertices,
                 const format::Array<glm::vec3>& offsets, float weight,
                 std::span<glm::vec3> values) {
  for (std::size_t i = 0; i < vertices.count; ++i) {
    glm::vec3& value = values[vertices[i]];
    value = glm::clamp(value + offsets[i] * weight, -kMaxMagnitude, kMaxMagnitude);
  }
}

}  // namespace

void to_dual_quaternions(std::span<const Matrix3x4> palette,
                         std::span<DualQuaternion> result) noexcept {
  require(result.size() >= palette.size(), "the buffer is too short for the palette");
  std::ranges::transform(palette, result.begin(), [](const Matrix3x4& matrix) {
    const auto [translation, real, scale] = to_transform(matrix);
    const glm::quat dual = glm::quat{0, translation * 0.5F} * real;
    return DualQuaternion{
        {real.x, real.y, real.z, real.w}, {dual.x, dual.y, dual.z, dual.w}, {scale, 0}};
  });
}

void skin_vertices(const Mesh& mesh, std::span<const Matrix3x4> palette, const SkinOutput& output,
                   const SkinInput& input) noexcept {
  const format::Mesh& data = data_of(mesh);
  kernels::skin_linear(data, palette.data(), checked_input(data, palette.size(), output, input),
                       output);
}

void skin_vertices(const Mesh& mesh, std::span<const DualQuaternion> palette,
                   const SkinOutput& output, const SkinInput& input) noexcept {
  const format::Mesh& data = data_of(mesh);
  kernels::skin_dual(data, palette.data(), checked_input(data, palette.size(), output, input),
                     output);
}

float morph_weight(const Mesh& mesh, std::size_t morph, std::span<const float> channels) noexcept {
  const format::Morph& target = element_at(data_of(mesh).morphs, morph);
  require(target.channel < channels.size(), "the buffer is too short for the channels");
  const float past_peak =
      std::clamp(channels[target.channel], -kMaxMagnitude, kMaxMagnitude) - target.peak;
  const std::size_t side = past_peak < 0 ? 0 : 1;
  const float weight = 1 + past_peak * target.slopes[side];
  return target.stops[side] != 0 ? std::max(weight, 0.0F) : weight;
}

void apply_morphs(const Mesh& mesh, std::span<const float> channels, std::span<glm::vec3> positions,
                  std::span<glm::vec3> normals) noexcept {
  const format::Mesh& data = data_of(mesh);
  require(positions.size() >= data.positions.count &&
              (normals.empty() || normals.size() >= data.normals.count),
          "a buffer is too short for the mesh");
  std::ranges::copy(data.positions, positions.begin());
  if (!normals.empty()) std::ranges::copy(data.normals, normals.begin());
  for (std::size_t index = 0; index < data.morphs.count; ++index) {
    const format::Morph& morph = data.morphs[index];
    const float weight = morph_weight(mesh, index, channels);
    if (weight == 0) continue;
    add_offsets(morph.vertices, morph.position_offsets, weight, positions);
    if (!normals.empty()) add_offsets(morph.vertices, morph.normal_offsets, weight, normals);
  }
}

}  // namespace tendon
