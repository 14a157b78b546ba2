#pragma once

#include <functional>
#include <glm/vec4.hpp>
#include <vector>

#include "graphics/camera.hpp"
#include "graphics/gl.hpp"

namespace demo {

enum class Pass : std::uint8_t { kShadow, kColor };

/// The GLSL that selects a pass in the demo's shaders.
std::string_view defines_for(Pass pass);

struct Picture {
  glm::ivec2 size{0};
  std::vector<glm::u8vec3> pixels{};  ///< sRGB, top row first.
};

/// The sun, its shadow map, the sky and the anti-aliased sRGB target that every mode draws into.
class Stage {
 public:
  Stage();

  /// Calls `draw` once for each pass. Fog hides everything further than `horizon` from the
  /// camera's target. Leaves the finished picture bound, for panels to be drawn over it.
  void render(const Camera& camera, glm::ivec2 size, float horizon,
              const std::function<void(Pass)>& draw);
  void copy_to_window() const;
  [[nodiscard]] Picture picture() const;

 private:
  void resize(glm::ivec2 size);

  glm::ivec2 size_{0};
  gl::Buffer uniforms_;
  gl::Texture shadow_map_;
  gl::Framebuffer shadow_target_;
  gl::Renderbuffer samples_, depth_, resolved_;
  gl::Framebuffer sampled_target_, resolved_target_;
  gl::Program sky_ = gl::link("sky.glsl");
  gl::VertexArray no_vertices_;
};

}  // namespace demo
