#pragma once

// What every language's shaders are given, and what the CPU makes of it.

#include <array>
#include <memory>
#include <string>
#include <tendon/tendon.hpp>
#include <vector>

namespace tendon::test {

/// The most that any float may differ from the CPU's. It is about ten times the largest difference
/// seen under Mesa and SwiftShader, in figures up to 10 units from the origin.
inline constexpr float kShaderTolerance = 2e-5F;

struct SkinnedVertex {
  glm::vec4 position{0};
  glm::vec4 normal{0};
  glm::vec4 tangent{0};
  glm::vec4 previous{0};
};

/// The compute shader's uniforms.
struct Dispatch {
  std::uint32_t first_entry = 0;
  std::uint32_t first_morph_weight = 0;
  std::uint32_t first_vertex = 0;
  std::uint32_t dual_quaternions = 0;
};

struct ShaderFrame {
  std::vector<Matrix3x4> palettes{};  ///< Or the bytes of dual quaternions.
  std::vector<float> morph_weights{};
  std::vector<std::uint32_t> teleported{};  ///< The first vertex of each such character.
  /// The whole result, with spare vertices around the characters' that must stay zero.
  std::vector<SkinnedVertex> expected{};
};

/// Several characters, through several frames. The mesh is the asset's first.
struct ShaderCase {
  std::string name;
  std::shared_ptr<const std::vector<std::byte>> blob;
  Asset asset;
  Dispatch dispatch;
  std::uint32_t characters = 0;
  std::vector<std::uint32_t> mesh_words{};
  std::vector<ShaderFrame> frames{};
};

/// The first suits the vertex shaders of docs/gpu.md: it is linear, and has four influences, no
/// morph targets and no offsets.
std::vector<ShaderCase> shader_cases();

/// The floats or words that some values are made of.
template <class Number, class Values>
std::span<const Number> numbers_of(const Values& values) {
  const std::span all{values};
  return {reinterpret_cast<const Number*>(all.data()), all.size_bytes() / sizeof(Number)};
}

}  // namespace tendon::test
