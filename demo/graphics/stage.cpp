#include "graphics/stage.hpp"

#include <algorithm>
#include <array>
#include <glm/ext/matrix_clip_space.hpp>
#include <glm/ext/matrix_transform.hpp>
#include <stdexcept>

namespace demo {
namespace {

constexpr int kShadowMapSize = 2048;
constexpr int kSamples = 4;

/// The `Frame` block of frame.glsl.
struct FrameUniforms {
  glm::mat4 clip_from_world;
  glm::mat4 shadow_from_world;
  glm::vec3 eye;
  float shadow_texel;
  glm::vec3 focus;
  float horizon;
  glm::vec3 to_sun;
  float padding = 0;
};

FrameUniforms frame_uniforms(const Camera& camera, float horizon) {
  const glm::vec3 to_sun = glm::normalize(glm::vec3{-0.35F, 0.8F, 0.55F});
  const glm::mat4 sun_from_world = glm::lookAt(to_sun, {0, 0, 0}, {0, 1, 0});
  const float radius = std::max(2.5F, 1.1F * camera.distance);
  const float texel = 2 * radius / kShadowMapSize;
  // Moving the map by whole texels keeps the edges of shadows from crawling.
  const glm::vec3 centre = glm::round(sun_from_world * glm::vec4{camera.target, 1} / texel) * texel;
  const glm::mat4 volume =
      glm::ortho(centre.x - radius, centre.x + radius, centre.y - radius, centre.y + radius,
                 -centre.z - 3 * radius, -centre.z + 3 * radius);
  return {camera.clip_from_world(),
          volume * sun_from_world,
          camera.eye(),
          texel,
          camera.target,
          horizon,
          to_sun};
}

void attach(const gl::Renderbuffer& buffer, GLenum attachment, GLenum format, int samples,
            glm::ivec2 size) {
  glBindRenderbuffer(GL_RENDERBUFFER, buffer);
  glRenderbufferStorageMultisample(GL_RENDERBUFFER, samples, format, size.x, size.y);
  glFramebufferRenderbuffer(GL_FRAMEBUFFER, attachment, GL_RENDERBUFFER, buffer);
  if (glCheckFramebufferStatus(GL_FRAMEBUFFER) != GL_FRAMEBUFFER_COMPLETE) {
    throw std::runtime_error{"OpenGL cannot draw a picture of this size"};
  }
}

void blit(GLuint from, GLuint to, glm::ivec2 size) {
  glBindFramebuffer(GL_READ_FRAMEBUFFER, from);
  glBindFramebuffer(GL_DRAW_FRAMEBUFFER, to);
  glBlitFramebuffer(0, 0, size.x, size.y, 0, 0, size.x, size.y, GL_COLOR_BUFFER_BIT, GL_NEAREST);
}

}  // namespace

std::string_view defines_for(Pass pass) {
  return pass == Pass::kShadow ? "#define SHADOW_PASS\n" : "";
}

Stage::Stage() {
  gl::bind(gl::kShadowMap, GL_TEXTURE_2D, shadow_map_);
  glTexImage2D(GL_TEXTURE_2D, 0, GL_DEPTH_COMPONENT16, kShadowMapSize, kShadowMapSize, 0,
               GL_DEPTH_COMPONENT, GL_UNSIGNED_SHORT, nullptr);
  glTexParameteri(GL_TEXTURE_2D, GL_TEXTURE_MIN_FILTER, GL_LINEAR);
  glTexParameteri(GL_TEXTURE_2D, GL_TEXTURE_COMPARE_MODE, GL_COMPARE_REF_TO_TEXTURE);
  glBindFramebuffer(GL_FRAMEBUFFER, shadow_target_);
  glFramebufferTexture(GL_FRAMEBUFFER, GL_DEPTH_ATTACHMENT, shadow_map_, 0);
  glDrawBuffer(GL_NONE);
  glReadBuffer(GL_NONE);
}

void Stage::resize(glm::ivec2 size) {
  size_ = size;
  glBindFramebuffer(GL_FRAMEBUFFER, sampled_target_);
  attach(samples_, GL_COLOR_ATTACHMENT0, GL_SRGB8_ALPHA8, kSamples, size);
  glFramebufferRenderbuffer(GL_FRAMEBUFFER, GL_DEPTH_ATTACHMENT, GL_RENDERBUFFER, 0);
  attach(depth_, GL_DEPTH_ATTACHMENT, GL_DEPTH_COMPONENT24, kSamples, size);
  glBindFramebuffer(GL_FRAMEBUFFER, resolved_target_);
  attach(resolved_, GL_COLOR_ATTACHMENT0, GL_SRGB8_ALPHA8, 0, size);
}

void Stage::render(const Camera& camera, glm::ivec2 size, float horizon,
                   const std::function<void(Pass)>& draw) {
  if (size != size_) resize(size);
  gl::upload(GL_UNIFORM_BUFFER, uniforms_, std::array{frame_uniforms(camera, horizon)},
             GL_STREAM_DRAW);
  glBindBufferBase(GL_UNIFORM_BUFFER, 0, uniforms_);
  glEnable(GL_DEPTH_TEST);
  glDepthFunc(GL_LEQUAL);

  glBindFramebuffer(GL_FRAMEBUFFER, shadow_target_);
  glViewport(0, 0, kShadowMapSize, kShadowMapSize);
  glClear(GL_DEPTH_BUFFER_BIT);
  draw(Pass::kShadow);

  glBindFramebuffer(GL_FRAMEBUFFER, sampled_target_);
  glViewport(0, 0, size.x, size.y);
  glClear(GL_DEPTH_BUFFER_BIT);
  glEnable(GL_FRAMEBUFFER_SRGB);
  gl::bind(gl::kShadowMap, GL_TEXTURE_2D, shadow_map_);
  glUseProgram(sky_);
  glBindVertexArray(no_vertices_);
  glDrawArrays(GL_TRIANGLES, 0, 3);
  draw(Pass::kColor);

  blit(sampled_target_, resolved_target_, size);
  glDisable(GL_FRAMEBUFFER_SRGB);  // Dear ImGui's colours are sRGB already.
}

void Stage::copy_to_window() const { blit(resolved_target_, 0, size_); }

Picture Stage::picture() const {
  const auto width = static_cast<std::size_t>(size_.x);
  Picture result{size_, std::vector<glm::u8vec3>(width * size_.y)};
  glBindFramebuffer(GL_READ_FRAMEBUFFER, resolved_target_);
  glPixelStorei(GL_PACK_ALIGNMENT, 1);
  glReadPixels(0, 0, size_.x, size_.y, GL_RGB, GL_UNSIGNED_BYTE, result.pixels.data());
  for (int y = 0; y < size_.y / 2; ++y) {
    glm::u8vec3* row = &result.pixels[y * width];
    std::swap_ranges(row, row + width, &result.pixels[(size_.y - 1 - y) * width]);
  }
  return result;
}

}  // namespace demo
