#include "similarity.hpp"

#include <algorithm>

namespace tendon::godot {
namespace {

// Of a figure's size. A joint that is nearer than this to a line tells nothing of the turn about
// it.
constexpr float kLeastOffset = 0.02F;

glm::vec3 offset_of(std::span<const Matrix3x4> joints, std::size_t joint) {
  return joints[joint].translation() - joints[0].translation();
}

glm::vec3 across(const glm::vec3& vector, const glm::vec3& axis) {
  return vector - axis * glm::dot(vector, axis);
}

// From the line through the first joint along `axis`. If that is zero, from the joint itself.
std::size_t farthest(std::span<const Matrix3x4> joints, const glm::vec3& axis) {
  const auto distance = [&](const Matrix3x4& joint) {
    return glm::length(across(joint.translation() - joints[0].translation(), axis));
  };
  return std::ranges::max_element(joints, {}, distance) - joints.begin();
}

// The first lies along `long_way`, and the second as near to `hint` as it can.
Matrix3x4 axes_of(const glm::vec3& long_way, const glm::vec3& hint) {
  const glm::vec3 x = glm::normalize(long_way);
  const glm::vec3 y = glm::normalize(across(hint, x));
  const glm::vec3 z = glm::cross(x, y);
  const float size = glm::length(long_way);
  Matrix3x4 axes;
  for (int row = 0; row < 3; ++row) axes.rows[row] = glm::vec4{x[row], y[row], z[row], 0} * size;
  return axes;
}

}  // namespace

// The copies are expected to be exact, so three joints that lie far apart serve as well as all.
Similarity fit_similarity(std::span<const Matrix3x4> from, std::span<const Matrix3x4> to) {
  const Matrix3x4 by_axes = to[0] * inverse(from[0]);
  const std::size_t end = farthest(from, glm::vec3{0});
  const float size = glm::length(offset_of(to, end));
  if (size == 0 || glm::length(offset_of(from, end)) == 0) return {by_axes, 0};

  const glm::vec3 long_way = glm::normalize(offset_of(from, end));
  const std::size_t side = farthest(from, long_way);
  glm::vec3 from_hint = offset_of(from, side);
  glm::vec3 to_hint = offset_of(to, side);
  if (glm::length(across(from_hint, long_way)) < kLeastOffset * glm::length(offset_of(from, end))) {
    from_hint = across(
        std::abs(long_way.x) < std::abs(long_way.y) ? glm::vec3{1, 0, 0} : glm::vec3{0, 1, 0},
        long_way);
    to_hint = transform_vector(by_axes, from_hint);
  }

  Similarity fit{axes_of(offset_of(to, end), to_hint) *
                 inverse(axes_of(offset_of(from, end), from_hint))};
  const glm::vec3 shift = to[0].translation() - transform_point(fit.matrix, from[0].translation());
  for (int row = 0; row < 3; ++row) fit.matrix.rows[row].w = shift[row];
  for (std::size_t joint = 0; joint < from.size(); ++joint) {
    const float error = glm::distance(transform_point(fit.matrix, from[joint].translation()),
                                      to[joint].translation()) /
                        size;
    if (!(error <= fit.error)) fit.error = error;  // A NaN must not pass for a good fit.
  }
  return fit;
}

}  // namespace tendon::godot
