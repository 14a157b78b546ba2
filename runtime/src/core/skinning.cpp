#include "tendon/skinning.hpp"

#include <algorithm>
#include <cstring>

#include "core/access.hpp"
#include "kernels/skin.hpp"

namespace tendon {
namespace {

using format::kLanes;

/// One attribute on its way through the kernel, which reads and writes whole blocks. The last few
/// vertices go through a stage.
template <class Value>
class Attribute {
 public:
  Attribute(std::span<const Value> given, const format::Array<Value>& own,
            const Strided<Value>& output)
      : input_{given.empty() ? own.span() : given}, output_{output} {
    require(input_.size() >= own.count && (output.count == 0 || output.count >= own.count),
            "a buffer is too short for the mesh");
  }

  [[nodiscard]] const Value* input() const { return input_.data(); }

  /// The stage is then both the kernel's input and its output.
  Strided<Value> stage(std::size_t first, std::size_t count) {
    std::fill_n(std::copy_n(&input_[first], count, stage_.begin()), kLanes - count, Value{0});
    return {stage_.data(), output_.count == 0 ? 0 : kLanes};
  }

  void unstage(std::size_t first, std::size_t count) const {
    for (std::size_t i = 0; i < count && output_.count != 0; ++i) {
      std::memcpy(reinterpret_cast<std::byte*>(output_.first) + (first + i) * output_.stride,
                  &stage_[i], sizeof(Value));
    }
  }

 private:
  std::span<const Value> input_;
  Strided<Value> output_;
  std::array<Value, kLanes> stage_;
};

kernels::Layout layout_of(const SkinOutput& output) {
  using kernels::Layout;
  const auto& [positions, normals, tangents, quality] = output;
  if (positions.count == 0 || normals.count == 0 || normals.stride != positions.stride)
    return Layout::kAny;
  if (positions.stride == sizeof(glm::vec3))
    return tangents.count == 0 ? Layout::kTwoArrays : Layout::kAny;
  return normals.first == positions.first + 1 ? Layout::kAdjacent : Layout::kAny;
}

template <class Entry>
void skin(const format::Mesh& mesh, std::span<const Entry> palette, const SkinOutput& output,
          const SkinInput& input) {
  require(palette.size() >= mesh.palette_size, "the palette is too short for the mesh");
  Attribute<glm::vec3> positions{input.positions, mesh.positions, output.positions};
  Attribute<glm::vec3> normals{input.normals, mesh.normals, output.normals};
  Attribute<glm::vec4> tangents{{}, mesh.tangents, output.tangents};
  const bool has_unit_normals = input.normals.empty();
  const std::size_t blocks = mesh.positions.count / kLanes;
  kernels::skin(mesh, palette.data(),
                {0, blocks, positions.input(), normals.input(), tangents.input(), has_unit_normals,
                 output, layout_of(output)});

  const std::size_t first = blocks * kLanes;
  const std::size_t count = mesh.positions.count - first;
  if (count == 0) return;
  const SkinOutput staged{positions.stage(first, count), normals.stage(first, count),
                          tangents.stage(first, count), output.quality};
  kernels::skin(mesh, palette.data(),
                {blocks, 1, staged.positions.first, staged.normals.first, staged.tangents.first,
                 has_unit_normals, staged, layout_of(staged)});
  positions.unstage(first, count);
  normals.unstage(first, count);
  tangents.unstage(first, count);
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
