#pragma once

#include <array>
#include <glm/mat4x4.hpp>
#include <glm/vec3.hpp>
#include <vector>

#include "graphics/stage.hpp"

namespace demo {

/// Bones, boxes and markers, gathered anew for each frame in world space.
class Sketch {
 public:
  Sketch();

  void clear() { vertices_.clear(); }
  void bone(glm::vec3 from, glm::vec3 to, glm::vec3 color);
  void marker(glm::vec3 centre, float radius, glm::vec3 color);
  void line(glm::vec3 from, glm::vec3 to, float radius, glm::vec3 color);
  /// In wire. With both ends at one point it is a sphere.
  void capsule(glm::vec3 from, glm::vec3 to, float radius, glm::vec3 color);
  /// X in red, Y in green and Z in blue.
  void axes(const glm::mat4& frame, float length);
  void box(const glm::mat4& world_from_box, glm::vec3 low, glm::vec3 high, glm::vec3 color);

  void draw(Pass pass) const;

 private:
  struct Vertex {
    glm::vec3 position;
    glm::vec3 normal;
    glm::vec3 color;
  };

  void triangle(glm::vec3 a, glm::vec3 b, glm::vec3 c, glm::vec3 color);
  /// A square bar that is `radius` thick from `waist` of its length after `from` to `tail`.
  void spindle(glm::vec3 from, glm::vec3 to, float radius, float waist, float tail,
               glm::vec3 color);

  std::vector<Vertex> vertices_;
  std::array<gl::Program, 2> programs_;
  gl::VertexArray layout_;
  gl::Buffer buffer_;
};

}  // namespace demo
