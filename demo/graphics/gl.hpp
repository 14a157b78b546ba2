#pragma once

// Owners for OpenGL objects, which must not outlive the window.

#include <glad/gl.h>

#include <cstdint>
#include <span>
#include <string>
#include <string_view>
#include <utility>

namespace demo::gl {

enum class Kind : std::uint8_t {
  kBuffer,
  kFramebuffer,
  kProgram,
  kRenderbuffer,
  kTexture,
  kVertexArray
};

GLuint create(Kind kind);
void destroy(Kind kind, GLuint name);

template <Kind K>
class Object {
 public:
  Object() : name_{create(K)} {}
  ~Object() { destroy(K, name_); }
  Object(Object&& other) noexcept : name_{std::exchange(other.name_, 0)} {}
  Object& operator=(Object&& other) noexcept {
    std::swap(name_, other.name_);
    return *this;
  }

  operator GLuint() const { return name_; }

 private:
  GLuint name_;
};

using Buffer = Object<Kind::kBuffer>;
using Framebuffer = Object<Kind::kFramebuffer>;
using Program = Object<Kind::kProgram>;
using Renderbuffer = Object<Kind::kRenderbuffer>;
using Texture = Object<Kind::kTexture>;
using VertexArray = Object<Kind::kVertexArray>;

/// The texture unit of each sampler that the shaders declare.
enum Unit : std::uint8_t { kAlbedo, kShadowMap, kPalettes, kSkinned };

inline bool has_compute() { return GLAD_GL_VERSION_4_3 != 0; }

/// One of the driver's limits, such as `GL_MAX_TEXTURE_BUFFER_SIZE`.
std::size_t limit(GLenum name);

struct Source {
  GLenum stage;
  std::string text;
};

/// `name` is for errors. `captured` names the outputs to record by transform feedback.
Program link(std::string_view name, std::span<const Source> sources,
             std::span<const char* const> captured = {});

/// Builds the program in demo/shaders/`file`, which holds both stages. `defines` is GLSL that goes
/// first.
Program link(std::string_view file, std::string_view defines = {},
             std::span<const char* const> captured = {});

/// Builds the compute shader in demo/shaders/`file`.
Program link_compute(std::string_view file);

/// Binds `buffer` and replaces its contents.
template <class Range>
void upload(GLenum target, const Buffer& buffer, const Range& items, GLenum usage) {
  const auto bytes = std::as_bytes(std::span{items});
  glBindBuffer(target, buffer);
  glBufferData(target, static_cast<GLsizeiptr>(bytes.size()), bytes.data(), usage);
}

/// OpenGL takes offsets into buffers as pointers.
inline const void* offset(std::size_t bytes) {
  return reinterpret_cast<const void*>(bytes);  // NOLINT(performance-no-int-to-ptr)
}

/// Feeds a shader input from the bound vertex buffer. Integers are scaled to [0, 1] or [-1, 1].
void attribute(GLuint location, int components, GLenum type, std::size_t stride, std::size_t start);

void bind(Unit unit, GLenum target, const Texture& texture);

}  // namespace demo::gl
