#include "graphics/gl.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <array>
#include <stdexcept>
#include <string>

namespace demo::gl {
namespace {

struct ShaderFile {
  std::string_view name;
  std::string_view text;
};

constexpr ShaderFile kShaderFiles[]{
#include "shader_files.inc"
};

/// The file's text, with each `#include "name"` replaced by that file, as GLSL has no includes.
std::string expand(std::string_view name) {
  const auto file = std::ranges::find(kShaderFiles, name, &ShaderFile::name);
  if (file == std::end(kShaderFiles)) throw std::logic_error{fmt::format("no shader {}", name)};
  constexpr std::string_view kDirective = "\n#include \"";
  std::string text{file->text};
  for (auto at = text.find(kDirective); at != std::string::npos; at = text.find(kDirective, at)) {
    const std::size_t start = at + kDirective.size();
    const std::size_t end = text.find('"', start);
    text.replace(at + 1, end - at, expand(text.substr(start, end - start)));
  }
  return text;
}

}  // namespace

GLuint create(Kind kind) {
  GLuint name = 0;
  switch (kind) {
    case Kind::kBuffer:
      glGenBuffers(1, &name);
      break;
    case Kind::kFramebuffer:
      glGenFramebuffers(1, &name);
      break;
    case Kind::kProgram:
      name = glCreateProgram();
      break;
    case Kind::kRenderbuffer:
      glGenRenderbuffers(1, &name);
      break;
    case Kind::kTexture:
      glGenTextures(1, &name);
      break;
    case Kind::kVertexArray:
      glGenVertexArrays(1, &name);
      break;
  }
  return name;
}

void destroy(Kind kind, GLuint name) {
  switch (kind) {
    case Kind::kBuffer:
      return glDeleteBuffers(1, &name);
    case Kind::kFramebuffer:
      return glDeleteFramebuffers(1, &name);
    case Kind::kProgram:
      return glDeleteProgram(name);
    case Kind::kRenderbuffer:
      return glDeleteRenderbuffers(1, &name);
    case Kind::kTexture:
      return glDeleteTextures(1, &name);
    case Kind::kVertexArray:
      return glDeleteVertexArrays(1, &name);
  }
}

std::size_t limit(GLenum name) {
  GLint64 value = 0;
  glGetInteger64v(name, &value);
  return static_cast<std::size_t>(value);
}

Program link(std::string_view name, std::span<const Source> sources,
             std::span<const char* const> captured) {
  Program program;
  std::array<char, 4096> log{};
  GLint ok = 0;
  for (const auto& [stage, source] : sources) {
    const char* text = source.c_str();
    const GLuint shader = glCreateShader(stage);
    glShaderSource(shader, 1, &text, nullptr);
    glCompileShader(shader);
    glGetShaderiv(shader, GL_COMPILE_STATUS, &ok);
    glGetShaderInfoLog(shader, log.size(), nullptr, log.data());
    glAttachShader(program, shader);
    glDeleteShader(shader);
    if (ok == 0) throw std::runtime_error{fmt::format("{}: {}", name, log.data())};
  }
  glTransformFeedbackVaryings(program, static_cast<GLsizei>(captured.size()), captured.data(),
                              GL_INTERLEAVED_ATTRIBS);
  glLinkProgram(program);
  glGetProgramiv(program, GL_LINK_STATUS, &ok);
  glGetProgramInfoLog(program, log.size(), nullptr, log.data());
  if (ok == 0) throw std::runtime_error{fmt::format("{}: {}", name, log.data())};
  return program;
}

Program link(std::string_view file, std::string_view defines,
             std::span<const char* const> captured) {
  const auto source = [&](GLenum stage, std::string_view macro) {
    return Source{
        stage, fmt::format("#version 330 core\n#define {}\n{}\n{}", macro, defines, expand(file))};
  };
  const std::array sources{source(GL_VERTEX_SHADER, "VERTEX"),
                           source(GL_FRAGMENT_SHADER, "FRAGMENT")};
  Program program = link(file, sources, captured);
  glUseProgram(program);
  glUniform1i(glGetUniformLocation(program, "albedo"), kAlbedo);
  glUniform1i(glGetUniformLocation(program, "shadow_map"), kShadowMap);
  glUniform1i(glGetUniformLocation(program, "palettes"), kPalettes);
  glUniform1i(glGetUniformLocation(program, "skinned"), kSkinned);
  return program;
}

Program link_compute(std::string_view file) {
  return link(file, std::array{Source{GL_COMPUTE_SHADER, "#version 430 core\n" + expand(file)}});
}

void attribute(GLuint location, int components, GLenum type, std::size_t stride,
               std::size_t start) {
  glEnableVertexAttribArray(location);
  glVertexAttribPointer(location, components, type, type == GL_FLOAT ? GL_FALSE : GL_TRUE,
                        static_cast<GLsizei>(stride), offset(start));
}

void bind(Unit unit, GLenum target, const Texture& texture) {
  glActiveTexture(GL_TEXTURE0 + unit);
  glBindTexture(target, texture);
}

}  // namespace demo::gl
