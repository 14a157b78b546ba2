#pragma once

#include "graphics/camera.hpp"
#include "graphics/gl.hpp"

namespace demo {

/// Endless ground with a metre grid, made of one repeated tile.
class Ground {
 public:
  /// Flat.
  Ground();
  /// `height` must repeat every `period` metres along X and Z.
  Ground(float (*height)(glm::vec2), float period, int cells);

  /// Covers two periods around the camera's target.
  void draw(const Camera& camera) const;
  /// The same, for a scene whose own floor may lie in the same plane and would flicker through.
  void draw_under_scene(const Camera& camera) const;

 private:
  float period_;
  GLsizei index_count_;
  gl::Program program_ = gl::link("ground.glsl");
  gl::VertexArray layout_;
  gl::Buffer vertices_, indices_;
};

/// The upward normal of a height field.
glm::vec3 normal_at(float (*height)(glm::vec2), glm::vec2 place);

}  // namespace demo
