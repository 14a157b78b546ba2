// Runs the GLSL and, by way of SPIR-V, the HLSL. tests/web/wgsl.test.ts does the same for the WGSL.

#include <doctest/doctest.h>
#include <fmt/format.h>

#include <cstdlib>
#include <cstring>
#include <filesystem>
#include <glm/ext/matrix_transform.hpp>
#include <regex>
#include <set>

#include "graphics/gl.hpp"
#include "shaders/cases.hpp"
#include "support/files.hpp"
#include "window.hpp"

namespace tendon::test {
namespace {

namespace gl = demo::gl;

#include "gpu.md/draw_gl.cpp"
#include "gpu.md/skin_gl.cpp"

std::string shader(const std::string& name) { return read_bytes("runtime/shaders/" + name); }
std::string example(const std::string& name) { return read_bytes(EXAMPLES "/" + name); }

void run_in(const Folder& folder, const std::string& command) {
  const int status =
      std::system(fmt::format("cd '{}' && ({}) >log 2>&1", folder.path(), command).c_str());
  const std::string log = read_bytes(folder.path("log"));
  INFO(command, ": ", log);
  REQUIRE(status == 0);
  CHECK_FALSE(contains(log, "WARNING"));
}

std::string glsl_from_hlsl(const std::string& hlsl, std::string_view compile_flags,
                           std::string_view translate_flags = {}) {
  const Folder folder;
  folder.write("in.hlsl", shader("tendon.hlsl") + hlsl);
  run_in(folder, fmt::format("glslangValidator -V -D {} in.hlsl -o in.spv && "
                             "spirv-cross in.spv --version 430 {} --output out.glsl",
                             compile_flags, translate_flags));
  return read_bytes(folder.path("out.glsl"));
}

template <class Value>
std::vector<Value> download(const gl::Buffer& buffer, std::size_t count) {
  std::vector<Value> values(count);
  glBindBuffer(GL_COPY_READ_BUFFER, buffer);
  glGetBufferSubData(GL_COPY_READ_BUFFER, 0, static_cast<GLsizeiptr>(count * sizeof(Value)),
                     values.data());
  REQUIRE(glGetError() == GL_NO_ERROR);
  return values;
}

template <class Values>
void fill(const gl::Buffer& buffer, const Values& values) {
  gl::upload(GL_COPY_WRITE_BUFFER, buffer, values, GL_DYNAMIC_DRAW);
}

template <class Value>
void check_near(const std::vector<Value>& actual, const std::vector<Value>& expected) {
  const std::span floats = numbers_of<float>(actual);
  const std::span wanted = numbers_of<float>(expected);
  REQUIRE((!floats.empty() && floats.size() == wanted.size()));
  float largest = 0;
  for (std::size_t i = 0; i < floats.size(); ++i)
    largest =
        std::max(largest, std::isnan(floats[i]) ? HUGE_VALF : std::abs(floats[i] - wanted[i]));
  CHECK(largest < kShaderTolerance);
}

/// A case's buffers, and its result so far.
struct Skinner {
  explicit Skinner(const ShaderCase& shader_case) : test{shader_case} {
    fill(mesh, test.mesh_words);
    fill(vertices, std::vector<SkinnedVertex>(test.frames[0].expected.size()));
    fill(dispatch, std::array{test.dispatch});
  }

  void skin(const gl::Program& program, const ShaderFrame& frame) const {
    const auto vertex_count = static_cast<GLuint>(test.asset.mesh(0).vertex_count());
    fill(palettes, frame.palettes);
    fill(morph_weights, frame.morph_weights);
    for (const GLuint first : frame.teleported) forget_history(vertices, first, vertex_count);
    const std::array<GLuint, 5> buffers{mesh, palettes, morph_weights, vertices, dispatch};
    skin_crowd(program, buffers, vertex_count, test.characters);
  }

  const ShaderCase& test;
  gl::Buffer mesh, palettes, morph_weights, vertices, dispatch;
};

struct Gpu {
  Gpu() { REQUIRE_MESSAGE(gl::has_compute(), "skipped: this OpenGL has no compute shaders"); }

  static gl::Program compute_program(const std::string& text) {
    return gl::link("the compute shader", std::array{gl::Source{GL_COMPUTE_SHADER, text}});
  }

  static std::string glsl_compute(std::string_view version) {
    return fmt::format("#version {}\n{}{}", version, shader("tendon.glsl"),
                       shader("tendon_skin.glsl"));
  }

  void check_compute(const std::string& text) const {
    const gl::Program program = compute_program(text);
    for (const ShaderCase& test : cases) {
      const Skinner skinner{test};
      for (std::size_t i = 0; i < test.frames.size(); ++i) {
        INFO(test.name, ", frame ", i);
        const ShaderFrame& frame = test.frames[i];
        skinner.skin(program, frame);
        check_near(download<SkinnedVertex>(skinner.vertices, frame.expected.size()),
                   frame.expected);
      }
    }
  }

  /// Draws the first case's crowd as the docs do, and compares the vertex shader's `outputs` with
  /// what `expect` makes of each skinned vertex. The shader may read `viewed` as a buffer texture,
  /// and the palettes as storage.
  template <class Uniforms, class Expect>
  void check_drawing(const std::string& text, std::span<const char* const> outputs,
                     const Uniforms& uniforms, const ShaderFrame& frame, const gl::Buffer& viewed,
                     const Expect& expect) const {
    const ShaderCase& test = cases[0];
    const Mesh mesh = test.asset.mesh(0);
    std::vector<decltype(expect(SkinnedVertex{}))> expected;
    for (std::size_t character = 0; character < test.characters; ++character) {
      for (const std::uint32_t index : mesh.indices())
        expected.push_back(expect(frame.expected[character * mesh.vertex_count() + index]));
    }

    const gl::VertexArray layout;
    const std::array<gl::Buffer, 5> spans;
    glBindVertexArray(layout);
    gl::upload(GL_ARRAY_BUFFER, spans[0], mesh.positions(), GL_STATIC_DRAW);
    gl::attribute(0, 3, GL_FLOAT, 0, 0);
    gl::upload(GL_ARRAY_BUFFER, spans[1], mesh.normals(), GL_STATIC_DRAW);
    gl::attribute(1, 3, GL_FLOAT, 0, 0);
    gl::upload(GL_ARRAY_BUFFER, spans[2], mesh.influences().entries, GL_STATIC_DRAW);
    glEnableVertexAttribArray(2);
    glVertexAttribIPointer(2, 4, GL_UNSIGNED_SHORT, 0, nullptr);
    gl::upload(GL_ARRAY_BUFFER, spans[3], mesh.influences().weights, GL_STATIC_DRAW);
    gl::attribute(3, 4, GL_UNSIGNED_SHORT, 0, 0);
    gl::upload(GL_ELEMENT_ARRAY_BUFFER, spans[4], mesh.indices(), GL_STATIC_DRAW);

    const gl::Buffer uniform_buffer;
    fill(uniform_buffer, std::array{uniforms});
    glBindBufferBase(GL_UNIFORM_BUFFER, 0, uniform_buffer);
    glBindBufferBase(GL_SHADER_STORAGE_BUFFER, 1, palettes);
    const gl::Texture view;
    gl::bind(gl::kAlbedo, GL_TEXTURE_BUFFER, view);  // Unit 0, which a sampler reads at first.
    glTexBuffer(GL_TEXTURE_BUFFER, GL_RGBA32F, viewed);

    const gl::Program program =
        gl::link("the vertex shader", std::array{gl::Source{GL_VERTEX_SHADER, text}}, outputs);
    const gl::Buffer recorded;
    fill(recorded, decltype(expected)(expected.size()));
    glBindBufferBase(GL_TRANSFORM_FEEDBACK_BUFFER, 0, recorded);
    glUseProgram(program);
    glEnable(GL_RASTERIZER_DISCARD);
    glBeginTransformFeedback(GL_TRIANGLES);
    draw_crowd(test.asset, std::array<GLuint, 1>{layout}, palettes, frame.palettes);
    glEndTransformFeedback();
    check_near(download<typename decltype(expected)::value_type>(recorded, expected.size()),
               expected);
  }

  void check_crowd(const std::string& text) const {
    struct Uniforms {
      glm::mat4 clip_from_world;
      glm::uvec4 palette_size;
    };
    struct Outputs {
      glm::vec4 clip;
      glm::vec3 position;
      glm::vec3 normal;
    };
    const Uniforms uniforms{camera, {cases[0].asset.skin().palette_size(), 0, 0, 0}};
    check_drawing(text, std::array{"gl_Position", "world_position", "world_normal"}, uniforms,
                  cases[0].frames[0], palettes, [&](const SkinnedVertex& vertex) {
                    return Outputs{camera * vertex.position, vertex.position, vertex.normal};
                  });
  }

  const demo::Window window{{16, 16}, false};
  const std::vector<ShaderCase> cases = shader_cases();
  const glm::mat4 camera = glm::lookAt(glm::vec3{1, 2, 3}, {0, 1, 0}, {0, 1, 0});
  const gl::Buffer palettes;
};

TEST_SUITE_BEGIN("glsl");

TEST_CASE("the cases have all that they are meant to") {
  int with_eight = 0;
  int with_morphs = 0;
  const std::vector<ShaderCase> cases = shader_cases();
  for (const ShaderCase& test : std::span{cases}.first(8)) {
    const Mesh mesh = test.asset.mesh(0);
    with_eight += !mesh.extra_influences().entries.empty();
    with_morphs += mesh.morph_count() == 3;
    const std::span last = std::span{test.frames[3].expected}.subspan(test.dispatch.first_vertex);
    CHECK(last[0].tangent.w == mesh.tangents()[0].w);
    CHECK(last[2 * mesh.vertex_count()].tangent.w == -mesh.tangents()[0].w);
    CHECK(glm::distance(last[0].position, last[0].previous) > 0.1F);
  }
  CHECK(with_eight == 4);
  CHECK(with_morphs == 4);
}

TEST_CASE("the three languages have the same functions") {
  const auto names_in = [](const std::string& file) {
    const std::string text = shader(file);
    const std::regex name{R"(\n\w+ (tendon_\w+)\()"};
    std::set<std::string> names;
    for (std::sregex_iterator it{text.begin(), text.end(), name}, end; it != end; ++it)
      names.insert((*it)[1]);
    return names;
  };
  std::set<std::string> names = names_in("tendon.glsl");
  CHECK(names.contains("tendon_tangent"));
  CHECK(names_in("tendon.hlsl") == names);
  names.erase("tendon_palette_row");  // WGSL declares nothing ahead.
  names.insert({"tendon_linear8", "tendon_dual_quaternion8"});
  CHECK(names_in("tendon.wgsl") == names);
}

TEST_CASE_FIXTURE(Gpu, "the GLSL compute shader matches the CPU") {
  check_compute(glsl_compute("430 core"));
  check_compute(glsl_compute("310 es"));
}

TEST_CASE_FIXTURE(Gpu, "a GLSL vertex shader draws a crowd from one buffer") {
  check_crowd("#version 330 core\n" + shader("tendon.glsl") + example("crowd.vert"));
}

TEST_CASE_FIXTURE(Gpu, "a vertex shader finds where a computed vertex is, and was") {
  struct Uniforms {
    glm::mat4 clip_from_world;
    glm::mat4 last_clip_from_world;
    glm::uvec4 vertex_count;
  };
  struct Outputs {
    glm::vec4 clip;
    glm::vec4 last_clip;
    glm::vec3 normal;
  };
  const ShaderCase& test = cases[0];
  const Skinner skinner{test};
  const gl::Program program = compute_program(glsl_compute("430 core"));
  for (const ShaderFrame& frame : test.frames) skinner.skin(program, frame);
  const glm::mat4 last_camera = glm::translate(camera, {1, 0, 0});
  check_drawing(
      "#version 330 core\n" + example("skinned.vert"),
      std::array{"clip", "last_clip", "world_normal"},
      Uniforms{camera, last_camera, {test.asset.mesh(0).vertex_count(), 0, 0, 0}},
      test.frames.back(), skinner.vertices, [&](const SkinnedVertex& vertex) {
        return Outputs{camera * vertex.position, last_camera * vertex.previous, vertex.normal};
      });
}

TEST_SUITE_END();

TEST_SUITE_BEGIN("translated");

TEST_CASE_FIXTURE(Gpu, "the HLSL compute shader matches the CPU") {
  check_compute(glsl_from_hlsl(shader("tendon_skin.hlsl"), "-S comp -e tendon_skin"));
}

TEST_CASE_FIXTURE(Gpu, "an HLSL vertex shader draws a crowd from one buffer") {
  check_crowd(glsl_from_hlsl(example("crowd.hlsl"), "-S vert -e main",
                             "--rename-interface-variable out 0 world_position "
                             "--rename-interface-variable out 1 world_normal"));
}

TEST_CASE("the commands for Metal write functions whose buffers keep their numbers") {
  const Folder folder;
  std::filesystem::copy("runtime/shaders", folder.path());
  folder.write("crowd.hlsl", example("crowd.hlsl"));
  run_in(folder, "sh -e '" EXAMPLES "/metal.sh'");
  const std::string kernel = read_bytes(folder.path("skin.metal"));
  CHECK(contains(kernel, "kernel void tendon_skin("));
  int binding = 0;
  for (const char* block : {"Mesh", "Palettes", "MorphWeights", "Vertices", "Dispatch"}) {
    const std::regex parameter{fmt::format(R"(Tendon{}& \w+ \[\[buffer\({}\))", block, binding++)};
    CHECK(std::regex_search(kernel, parameter));
  }
  CHECK(contains(read_bytes(folder.path("crowd.metal")), "\nvertex "));
}

TEST_SUITE_END();

}  // namespace
}  // namespace tendon::test
