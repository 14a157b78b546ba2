#include "graphics/ground.hpp"

#include <glm/common.hpp>
#include <glm/geometric.hpp>
#include <vector>

namespace demo {

glm::vec3 normal_at(float (*height)(glm::vec2), glm::vec2 place) {
  constexpr float kStep = 0.05F;
  const auto fall = [&](glm::vec2 step) { return height(place - step) - height(place + step); };
  return glm::normalize(glm::vec3{fall({kStep, 0}), 2 * kStep, fall({0, kStep})});
}

Ground::Ground() : Ground{[](glm::vec2) { return 0.0F; }, 400, 8} {}

Ground::Ground(float (*height)(glm::vec2), float period, int cells)
    : period_{period}, index_count_{6 * cells * cells} {
  std::vector<glm::vec3> vertices;  // Each position is followed by its normal.
  std::vector<int> indices;
  for (int z = 0; z <= cells; ++z) {
    for (int x = 0; x <= cells; ++x) {
      const glm::vec2 place = (glm::vec2{x, z} / static_cast<float>(cells) - 0.5F) * period;
      vertices.insert(vertices.end(),
                      {{place.x, height(place), place.y}, normal_at(height, place)});
      if (x == cells || z == cells) continue;
      const int here = z * (cells + 1) + x;
      const int next = here + cells + 1;
      indices.insert(indices.end(), {here, next, next + 1, here, next + 1, here + 1});
    }
  }
  glBindVertexArray(layout_);
  gl::upload(GL_ARRAY_BUFFER, vertices_, vertices, GL_STATIC_DRAW);
  gl::upload(GL_ELEMENT_ARRAY_BUFFER, indices_, indices, GL_STATIC_DRAW);
  gl::attribute(0, 3, GL_FLOAT, 2 * sizeof(glm::vec3), 0);
  gl::attribute(1, 3, GL_FLOAT, 2 * sizeof(glm::vec3), sizeof(glm::vec3));
}

void Ground::draw_under_scene(const Camera& camera) const {
  // How far it is pushed back in the depth buffer: more than its large tiles are rounded by.
  constexpr float kDepthSteps = 16;
  glEnable(GL_POLYGON_OFFSET_FILL);
  glPolygonOffset(1, kDepthSteps);
  draw(camera);
  glDisable(GL_POLYGON_OFFSET_FILL);
}

void Ground::draw(const Camera& camera) const {
  glUseProgram(program_);
  glBindVertexArray(layout_);
  glEnable(GL_CULL_FACE);  // So that a model can be inspected from below.
  const glm::vec3 middle = glm::round(camera.target / period_) * glm::vec3{1, 0, 1};
  for (int z = -2; z <= 2; ++z) {
    for (int x = -2; x <= 2; ++x) {
      const glm::vec3 centre = (middle + glm::vec3{x, 0, z}) * period_;
      if (glm::dot(centre - camera.eye(), camera.forward()) < -0.75F * period_) continue;
      glUniform3fv(glGetUniformLocation(program_, "tile_centre"), 1, &centre.x);
      glDrawElements(GL_TRIANGLES, index_count_, GL_UNSIGNED_INT, nullptr);
    }
  }
  glDisable(GL_CULL_FACE);
}

}  // namespace demo
