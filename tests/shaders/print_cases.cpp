// Prints the cases as JSON, for tests/web/wgsl.test.ts. Each buffer is a list of 32-bit words.

#include <fmt/format.h>
#include <fmt/ranges.h>

#include <cstdio>

#include "shaders/cases.hpp"

namespace tendon::test {
namespace {

template <class Values>
std::string words(const Values& values) {
  return fmt::format("[{}]", fmt::join(numbers_of<std::uint32_t>(values), ","));
}

std::string to_json(const ShaderCase& test) {
  std::vector<std::string> frames;
  frames.reserve(test.frames.size());
  for (const ShaderFrame& frame : test.frames) {
    frames.push_back(
        fmt::format(R"({{"palettes": {}, "morphWeights": {}, "teleported": {}, "expected": {}}})",
                    words(frame.palettes), words(frame.morph_weights), words(frame.teleported),
                    words(frame.expected)));
  }
  const Mesh mesh = test.asset.mesh(0);
  return fmt::format(
      R"({{"name": "{}", "characters": {}, "vertexCount": {}, "paletteSize": {}, "dispatch": {},
          "mesh": {}, "attributes": [{}, {}, {}, {}], "frames": [{}]}})",
      test.name, test.characters, mesh.vertex_count(), test.asset.skin().palette_size(),
      words(std::array{test.dispatch}), words(test.mesh_words), words(mesh.positions()),
      words(mesh.normals()), words(mesh.influences().entries), words(mesh.influences().weights),
      fmt::join(frames, ","));
}

}  // namespace
}  // namespace tendon::test

int main() try {
  using namespace tendon::test;
  std::vector<std::string> cases;
  for (const ShaderCase& test : shader_cases()) cases.push_back(to_json(test));
  fmt::print(R"({{"tolerance": {}, "cases": [{}]}})", kShaderTolerance, fmt::join(cases, ","));
} catch (const std::exception& error) {
  std::fputs(error.what(), stderr);
  return 1;
}
