#pragma once

// The encoder spends most of its time on these matrices. They are kept as rows of four, which a
// compiler turns into pairs of SIMD lanes; glm's columns of three it does not.

#include <algorithm>
#include <cmath>
#include <glm/geometric.hpp>
#include <glm/vec3.hpp>
#include <glm/vec4.hpp>

namespace tendon::importers {

/// The columns are three axes and an origin.
struct Affine {
  glm::dvec4 x{0};
  glm::dvec4 y{0};
  glm::dvec4 z{0};

  [[nodiscard]] glm::dvec3 origin() const { return {x.w, y.w, z.w}; }
  /// Of each column.
  [[nodiscard]] glm::dvec4 squared_lengths() const { return x * x + y * y + z * z; }
  /// The first three elements of `row`, times this matrix.
  [[nodiscard]] glm::dvec4 mix_rows(const glm::dvec4& row) const {
    return x * row.x + y * row.y + z * row.z;
  }
};

inline Affine operator-(const Affine& a, const Affine& b) {
  return {a.x - b.x, a.y - b.y, a.z - b.z};
}

inline Affine operator*(const Affine& a, double factor) {
  return {a.x * factor, a.y * factor, a.z * factor};
}

inline Affine operator*(const Affine& parent, const Affine& local) {
  const auto row = [&](const glm::dvec4& of) {
    return local.mix_rows(of) + glm::dvec4{0, 0, 0, of.w};
  };
  return {row(parent.x), row(parent.y), row(parent.z)};
}

inline double inner_product(const Affine& a, const Affine& b) {
  const glm::dvec4 sum = a.x * b.x + a.y * b.y + a.z * b.z;
  return (sum.x + sum.z) + (sum.y + sum.w);
}

inline double largest_scale(const Affine& m) {
  const glm::dvec4 squared = m.squared_lengths();
  return std::sqrt(std::max(squared.x, std::max(squared.y, squared.z)));
}

}  // namespace tendon::importers
