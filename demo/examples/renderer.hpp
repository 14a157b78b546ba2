#pragma once

// Draws an asset's meshes with OpenGL 3.3, skinned on the GPU. The meshes are uploaded once, just
// as they lie in the blob, and the palette each frame. Morph targets and transparency are left out.

#define GL_GLEXT_PROTOTYPES  // Call OpenGL directly. On Windows, include a loader instead.
#include <SDL_opengl.h>

#include <stdexcept>
#include <string>
#include <tendon/tendon.hpp>
#include <vector>

#include "camera.hpp"
#include "shaders.hpp"  // CMakeLists.txt makes it from tendon.glsl and the two shaders here.

/// Make it after the window. What it puts on the GPU is freed with the window.
class Renderer {
 public:
  explicit Renderer(const tendon::Asset& asset) : asset_{asset}, program_{glCreateProgram()} {
    attach(GL_VERTEX_SHADER, std::string{kTendonGlsl} + kCharacterVert);
    attach(GL_FRAGMENT_SHADER, kCharacterFrag);
    glLinkProgram(program_);
    GLint linked = 0;
    glGetProgramiv(program_, GL_LINK_STATUS, &linked);
    if (linked == 0) throw std::runtime_error{"the shaders do not link"};
    glUseProgram(program_);

    for (std::size_t i = 0; i < asset.mesh_count(); ++i) meshes_.push_back(upload(asset.mesh(i)));
    for (std::size_t i = 0; i < asset.texture_count(); ++i) {
      if (asset.texture(i).rgba.empty()) throw std::runtime_error{"import with --textures raw"};
      textures_.push_back(upload(asset.texture(i)));
    }

    // The shader reads the palette through a buffer texture, which holds far more than uniforms.
    const GLuint palette_buffer = make_buffer(GL_TEXTURE_BUFFER, std::span<const glm::vec4>{});
    glActiveTexture(GL_TEXTURE1);
    make_texture(GL_TEXTURE_BUFFER);
    glTexBuffer(GL_TEXTURE_BUFFER, GL_RGBA32F, palette_buffer);
    glUniform1i(uniform("palette"), 1);
    glActiveTexture(GL_TEXTURE0);
    glEnable(GL_DEPTH_TEST);
  }

  void draw(std::span<const tendon::Matrix3x4> palette, glm::ivec2 window) {
    fill(GL_TEXTURE_BUFFER, palette, GL_STREAM_DRAW);
    camera_.follow(tendon::palette_bounds(asset_.skin(), palette));
    set("view_from_world", camera_.view_from_world(asset_.skeleton().up()));
    set("clip_from_view", Camera::clip_from_view(window));

    glViewport(0, 0, window.x, window.y);
    glClearColor(0.16F, 0.18F, 0.22F, 1);
    glClear(GL_COLOR_BUFFER_BIT | GL_DEPTH_BUFFER_BIT);
    for (std::size_t i = 0; i < meshes_.size(); ++i) {
      const tendon::Mesh mesh = asset_.mesh(i);
      const tendon::Material material = mesh.material();
      glUniform4fv(uniform("base_color"), 1, &material.base_color.x);
      glUniform1i(uniform("has_colors"), !mesh.colors().empty());
      glUniform1i(uniform("has_texture"), material.texture.has_value());
      if (material.texture) glBindTexture(GL_TEXTURE_2D, textures_[*material.texture]);
      glBindVertexArray(meshes_[i]);
      glDrawElements(GL_TRIANGLES, static_cast<GLsizei>(mesh.indices().size()), GL_UNSIGNED_INT,
                     nullptr);
    }
  }

 private:
  // The locations are those in character.vert.
  static GLuint upload(const tendon::Mesh& mesh) {
    GLuint vertex_array = 0;
    glGenVertexArrays(1, &vertex_array);
    glBindVertexArray(vertex_array);
    make_buffer(GL_ELEMENT_ARRAY_BUFFER, mesh.indices());
    attribute(0, mesh.positions(), GL_FLOAT);
    attribute(1, mesh.normals(), GL_FLOAT);
    attribute(2, mesh.uvs(), GL_FLOAT);
    attribute(3, mesh.colors(), GL_UNSIGNED_BYTE);
    attribute(4, mesh.influences().entries, GL_UNSIGNED_SHORT, Read::kAsIntegers);
    attribute(5, mesh.influences().weights, GL_UNSIGNED_SHORT);
    attribute(6, mesh.extra_influences().entries, GL_UNSIGNED_SHORT, Read::kAsIntegers);
    attribute(7, mesh.extra_influences().weights, GL_UNSIGNED_SHORT);
    return vertex_array;
  }

  static GLuint upload(const tendon::Texture& image) {
    const GLuint texture = make_texture(GL_TEXTURE_2D);
    glTexImage2D(GL_TEXTURE_2D, 0, GL_SRGB8_ALPHA8, static_cast<GLsizei>(image.width),
                 static_cast<GLsizei>(image.height), 0, GL_RGBA, GL_UNSIGNED_BYTE,
                 image.rgba.data());
    glGenerateMipmap(GL_TEXTURE_2D);
    return texture;
  }

  // The rest is plain OpenGL.

  enum class Read { kAsFloats, kAsIntegers };  // As floats, integers are scaled to [0, 1].

  // An attribute that the mesh lacks stays off, and the shader reads (0, 0, 0, 1).
  template <class Vector>
  static void attribute(GLuint location, std::span<const Vector> values, GLenum type,
                        Read read = Read::kAsFloats) {
    if (values.empty()) return;
    make_buffer(GL_ARRAY_BUFFER, values);
    glEnableVertexAttribArray(location);
    if (read == Read::kAsIntegers) {
      glVertexAttribIPointer(location, Vector::length(), type, 0, nullptr);
    } else {
      glVertexAttribPointer(location, Vector::length(), type, GL_TRUE, 0, nullptr);
    }
  }

  template <class Value>
  static void fill(GLenum target, std::span<const Value> values, GLenum usage) {
    glBufferData(target, static_cast<GLsizeiptr>(values.size_bytes()), values.data(), usage);
  }

  template <class Value>
  static GLuint make_buffer(GLenum target, std::span<const Value> values) {
    GLuint buffer = 0;
    glGenBuffers(1, &buffer);
    glBindBuffer(target, buffer);
    fill(target, values, GL_STATIC_DRAW);
    return buffer;
  }

  static GLuint make_texture(GLenum target) {
    GLuint texture = 0;
    glGenTextures(1, &texture);
    glBindTexture(target, texture);
    return texture;
  }

  void attach(GLenum stage, const std::string& body) const {
    const GLuint shader = glCreateShader(stage);
    const std::array parts{"#version 330 core\n", body.c_str()};
    glShaderSource(shader, parts.size(), parts.data(), nullptr);
    glCompileShader(shader);
    GLint compiled = 0;
    glGetShaderiv(shader, GL_COMPILE_STATUS, &compiled);
    std::array<char, 1024> log{};
    glGetShaderInfoLog(shader, log.size(), nullptr, log.data());
    if (compiled == 0) throw std::runtime_error{log.data()};
    glAttachShader(program_, shader);
  }

  GLint uniform(const char* name) const { return glGetUniformLocation(program_, name); }

  void set(const char* name, const glm::mat4& matrix) const {
    glUniformMatrix4fv(uniform(name), 1, GL_FALSE, &matrix[0].x);
  }

  tendon::Asset asset_;
  GLuint program_;
  std::vector<GLuint> meshes_;  // A vertex array for each.
  std::vector<GLuint> textures_;
  Camera camera_;
};
