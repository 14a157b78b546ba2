#include "graphics/sketch.hpp"

#include <algorithm>
#include <cmath>
#include <cstddef>
#include <glm/common.hpp>
#include <glm/geometric.hpp>
#include <glm/gtc/constants.hpp>

namespace demo {
namespace {

constexpr float kWireRadius = 0.004F;
constexpr int kCircleSides = 24;

/// A unit vector at right angles to another.
glm::vec3 across(glm::vec3 axis) {
  return glm::normalize(
      glm::cross(axis, std::abs(axis.x) < 0.9F ? glm::vec3{1, 0, 0} : glm::vec3{0, 1, 0}));
}

}  // namespace

Sketch::Sketch()
    : programs_{gl::link("sketch.glsl", defines_for(Pass::kShadow)),
                gl::link("sketch.glsl", defines_for(Pass::kColor))} {
  glBindVertexArray(layout_);
  glBindBuffer(GL_ARRAY_BUFFER, buffer_);
  gl::attribute(0, 3, GL_FLOAT, sizeof(Vertex), offsetof(Vertex, position));
  gl::attribute(1, 3, GL_FLOAT, sizeof(Vertex), offsetof(Vertex, normal));
  gl::attribute(2, 3, GL_FLOAT, sizeof(Vertex), offsetof(Vertex, color));
}

void Sketch::triangle(glm::vec3 a, glm::vec3 b, glm::vec3 c, glm::vec3 color) {
  const glm::vec3 normal = glm::cross(b - a, c - a);
  for (const glm::vec3& corner : {a, b, c}) vertices_.push_back({corner, normal, color});
}

void Sketch::spindle(glm::vec3 from, glm::vec3 to, float radius, float waist, float tail,
                     glm::vec3 color) {
  if (glm::distance(from, to) < 1e-5F) return;
  const glm::vec3 axis = glm::normalize(to - from);
  const glm::vec3 near = glm::mix(from, to, waist);
  const glm::vec3 far = glm::mix(from, to, tail);
  glm::vec3 out = radius * across(axis);
  for (int side = 0; side < 4; ++side) {
    const glm::vec3 next = glm::cross(axis, out);
    triangle(from, near + next, near + out, color);
    triangle(to, far + out, far + next, color);
    if (tail > waist) {
      triangle(near + out, near + next, far + next, color);
      triangle(near + out, far + next, far + out, color);
    }
    out = next;
  }
}

void Sketch::bone(glm::vec3 from, glm::vec3 to, glm::vec3 color) {
  spindle(from, to, std::min(0.12F * glm::distance(from, to), 0.035F), 0.18F, 0.18F, color);
}

void Sketch::marker(glm::vec3 centre, float radius, glm::vec3 color) {
  const glm::vec3 up{0, radius, 0};
  spindle(centre - up, centre + up, radius, 0.5F, 0.5F, color);
}

void Sketch::line(glm::vec3 from, glm::vec3 to, float radius, glm::vec3 color) {
  spindle(from, to, radius, 0, 1, color);
}

void Sketch::capsule(glm::vec3 from, glm::vec3 to, float radius, glm::vec3 color) {
  const glm::vec3 axis = from == to ? glm::vec3{0, 1, 0} : glm::normalize(to - from);
  const glm::vec3 side = across(axis);
  const glm::vec3 front = glm::cross(axis, side);
  const auto half_circle = [&](glm::vec3 centre, glm::vec3 start, glm::vec3 middle) {
    const auto at = [&](int corner) {
      const float angle = glm::two_pi<float>() * static_cast<float>(corner) / kCircleSides;
      return centre + radius * (std::cos(angle) * start + std::sin(angle) * middle);
    };
    for (int i = 0; i < kCircleSides / 2; ++i) line(at(i), at(i + 1), kWireRadius, color);
  };
  for (const auto& [centre, outward] : {std::pair{from, -axis}, std::pair{to, axis}}) {
    half_circle(centre, side, outward);
    half_circle(centre, front, outward);
    half_circle(centre, side, front);
    half_circle(centre, side, -front);
  }
  for (const glm::vec3& out : {side, front, -side, -front})
    line(from + radius * out, to + radius * out, kWireRadius, color);
}

void Sketch::axes(const glm::mat4& frame, float length) {
  const glm::vec3 origin = frame[3];
  for (int i = 0; i < 3; ++i) {
    const glm::vec3 axis = frame[i];
    glm::vec3 color{0.08F};
    color[i] = 1;
    spindle(origin, origin + axis * length / std::max(glm::length(axis), 1e-30F), 0.006F, 0, 0.8F,
            color);
  }
}

void Sketch::box(const glm::mat4& world_from_box, glm::vec3 low, glm::vec3 high, glm::vec3 color) {
  const auto corner = [&](int bits) {
    const glm::bvec3 is_high{bits & 1, bits & 2, bits & 4};
    return glm::vec3{world_from_box * glm::vec4{glm::mix(low, high, is_high), 1}};
  };
  for (int bits = 0; bits < 8; ++bits) {
    for (const int axis : {1, 2, 4}) {
      if ((bits & axis) == 0) line(corner(bits), corner(bits | axis), kWireRadius, color);
    }
  }
}

void Sketch::draw(Pass pass) const {
  if (vertices_.empty()) return;
  glUseProgram(programs_[static_cast<std::size_t>(pass)]);
  glBindVertexArray(layout_);
  gl::upload(GL_ARRAY_BUFFER, buffer_, vertices_, GL_STREAM_DRAW);
  glDrawArrays(GL_TRIANGLES, 0, static_cast<GLsizei>(vertices_.size()));
}

}  // namespace demo
