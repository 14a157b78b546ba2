#include "tendon/skinning.hpp"

#include <algorithm>
#include <cstring>

#include "access.hpp"
#include "kernels/skin.hpp"

namespace tendon {
namespace {

using format::kLanes;

constexpr std::size_t kStageSize = 8 * kLanes;

/// One attribute on its way through the kernel, which reads and writes whole blocks of plain
/// arrays. A partial block, and any output with another stride, goes through a stage.
template <class Value>
class Attribute {
 public:
  Attribute(std::span<const Value> given, const format::Array<Value>& own,
            const Strided<Value>& output)
      : input_{given.empty() ? own.span() : given}, output_{output} {
    require(input_.size() >= own.count && (output.count == 0 || output.count >= own.count),
            "a buffer is too short for the mesh");
  }

  [[nodiscard]] bool is_plain() const {
    return output_.count == 0 || output_.stride == sizeof(Value);
  }

  const Value* input(std::size_t first, std::size_t count) {
    if (count % kLanes == 0 || output_.count == 0) return &input_[first];
    std::fill_n(std::copy_n(&input_[first], count, stage_.begin()), kLanes - count % kLanes,
                Value{0});
    return stage_.data();
  }

  Value* output(std::size_t first, std::size_t count) {
    if (output_.count == 0) return nullptr;
    return is_staged(count) ? stage_.data() : output_.first + first;
  }

  void finish(std::size_t first, std::size_t count) const {
    if (output_.count == 0 || !is_staged(count)) return;
    const std::size_t stride = output_.stride;
    std::byte* to = reinterpret_cast<std::byte*>(output_.first) + first * stride;
    for (std::size_t i = 0; i < count; ++i) std::memcpy(to + i * stride, &stage_[i], sizeof(Value));
  }

 private:
  [[nodiscard]] bool is_staged(std::size_t count) const {
    return count % kLanes != 0 || !is_plain();
  }

  std::span<const Value> input_;
  Strided<Value> output_;
  alignas(64) std::array<Value, kStageSize> stage_;
};

template <class Entry>
void skin(const format::Mesh& mesh, std::span<const Entry> palette, const SkinOutput& output,
          const SkinInput& input) {
  require(palette.size() >= mesh.palette_size, "the palette is too short for the mesh");
  Attribute<glm::vec3> positions{input.positions, mesh.positions, output.positions};
  Attribute<glm::vec3> normals{input.normals, mesh.normals, output.normals};
  Attribute<glm::vec4> tangents{{}, mesh.tangents, output.tangents};
  const bool plain = positions.is_plain() && normals.is_plain() && tangents.is_plain();
  for (std::size_t first = 0, count = 0; first < mesh.positions.count; first += count) {
    count = mesh.positions.count - first;
    if (count > kLanes) count = plain ? count / kLanes * kLanes : std::min(count, kStageSize);
    kernels::skin(
        mesh, palette.data(),
        {first / kLanes, format::blocks_for(count), output.quality, positions.input(first, count),
         normals.input(first, count), tangents.input(first, count), positions.output(first, count),
         normals.output(first, count), tangents.output(first, count)});
    positions.finish(first, count);
    normals.finish(first, count);
    tangents.finish(first, count);
  }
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
  skin(data_of(mesh), palette, output, input);
}

void skin_vertices(const Mesh& mesh, std::span<const DualQuaternion> palette,
                   const SkinOutput& output, const SkinInput& input) noexcept {
  skin(data_of(mesh), palette, output, input);
}

float morph_weight(const Mesh& mesh, std::size_t morph, std::span<const float> channels) noexcept {
  const format::Morph& target = element_at(data_of(mesh).morphs, morph);
  require(target.channel < channels.size(), "the buffer is too short for the channels");
  return target.weight_at(std::clamp(channels[target.channel], -kMaxMagnitude, kMaxMagnitude));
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
