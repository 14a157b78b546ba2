#pragma once

/// @file
/// The buffers that skinning on the CPU writes.

#include <cstdint>
#include <iterator>

#include "tendon/math.hpp"

namespace tendon {

/// `count` values, `stride` bytes apart: a plain array, or one attribute of a vertex buffer.
template <class Value>
struct Strided {
  Value* first = nullptr;
  std::size_t count = 0;
  std::size_t stride = sizeof(Value);
};

/// A whole vector, array or span.
template <class Values>
auto strided(Values&& values) noexcept {
  return Strided<std::remove_reference_t<decltype(*std::data(values))>>{std::data(values),
                                                                        std::size(values)};
}

/// One member of each vertex: `strided(vertices, &Vertex::normal)`.
template <class Vertices, class Vertex, class Value>
Strided<Value> strided(Vertices&& vertices, Value Vertex::*member) noexcept {
  if (std::empty(vertices)) return {};
  return {&(std::data(vertices)->*member), std::size(vertices), sizeof(*std::data(vertices))};
}

/// What becomes of normals and tangents.
enum class Normals : std::uint8_t {
  kExact,  ///< Unit length, and right under non-uniform scale and mirroring.
  kFast,   ///< Only multiplied by the matrix: enough if scale is uniform and a shader normalises.
};

/// Where `skin_vertices` writes. Each attribute is empty, to skip it, or has room for the mesh's
/// vertices. No other byte is touched. Plain arrays are the fastest to write, and then a vertex
/// whose normal comes right after its position.
struct SkinOutput {
  Strided<glm::vec3> positions{};
  Strided<glm::vec3> normals{};
  Strided<glm::vec4> tangents{};
  Normals quality = Normals::kExact;
};

}  // namespace tendon
