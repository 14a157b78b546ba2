#include "model.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <array>
#include <map>

#include "scene/curve.hpp"
#include "scene/transform.hpp"

namespace tendon::test {

using namespace importers;

namespace {

void add_object(std::string& list, std::string_view members) {
  list += fmt::format("{}{{{}}}", list.empty() ? "" : ", ", members);
}

std::string word(std::size_t value) {
  return {static_cast<char>(value), static_cast<char>(value >> 8U), static_cast<char>(value >> 16U),
          static_cast<char>(value >> 24U)};
}

std::vector<glm::dmat4> posed(const Scene& scene, int clip, double seconds) {
  return model_pose(scene.joints, clip < 0
                                      ? rest_pose(scene.joints)
                                      : local_pose(scene.joints, scene.clips.at(clip), seconds));
}

}  // namespace

Model& Model::bytes(std::string_view content, std::string_view more) {
  add_object(views_, fmt::format(R"("buffer": 0, "byteOffset": {}, "byteLength": {}{})",
                                 buffer_.size(), content.size(), more));
  ++view_count_;
  buffer_ += content;
  buffer_.resize((buffer_.size() + 3) / 4 * 4);
  return *this;
}

Model& Model::accessor(std::string_view members) {
  add_object(accessors_, members);
  return *this;
}

Model& Model::floats(std::string_view type, const std::vector<float>& numbers) {
  const std::map<std::string_view, std::size_t> widths{
      {"SCALAR", 1}, {"VEC2", 2}, {"VEC3", 3}, {"VEC4", 4}, {"MAT4", 16}};
  accessor(fmt::format(R"("bufferView": {}, "componentType": 5126, "type": "{}", "count": {})",
                       view_count_, type, numbers.size() / widths.at(type)));
  return view(numbers);
}

Model& Model::joints(const std::vector<std::uint8_t>& numbers) {
  accessor(fmt::format(R"("bufferView": {}, "componentType": 5121, "type": "VEC4", "count": {})",
                       view_count_, numbers.size() / 4));
  return view(numbers);
}

Model& Model::triangle() {
  floats("VEC3", {0, 0, 0, 1, 0, 0, 0, 1, 0});
  joints(std::vector<std::uint8_t>(12));
  return floats("VEC4", {1, 0, 0, 0, 1, 0, 0, 0, 1, 0, 0, 0});
}

std::string Model::json(std::string_view members, std::string_view uri) const {
  std::string text = R"({"asset": {"version": "2.0"},)";
  if (!buffer_.empty()) {
    const std::string source = uri.empty() ? "" : fmt::format(R"(, "uri": "{}")", uri);
    text += fmt::format(R"("buffers": [{{"byteLength": {}{}}}], "bufferViews": [{}],)",
                        buffer_.size(), source, views_);
  }
  return text + fmt::format("\n\"accessors\": [{}],\n{}}}", accessors_, members);
}

std::string Model::glb(std::string_view members) const {
  std::string text = json(members, {});
  text.resize((text.size() + 3) / 4 * 4, ' ');
  std::string chunks = word(text.size()) + "JSON" + text;
  if (!buffer_.empty()) chunks += word(buffer_.size()) + "BIN" + '\0' + buffer_;
  return "glTF" + word(2) + word(12 + chunks.size()) + chunks;
}

Scene Model::import(std::string_view members) {
  return import_files(std::array{Folder{}.write("model.glb", glb(members))}, options, report_);
}

std::string Model::error(std::string_view members) {
  return import_error(Folder{}.write("model.glb", glb(members)));
}

bool Model::warned(std::string_view part) const { return test::warned(report_, part); }

Scene import_path(const std::string& path, Report& report) {
  return import_files({&path, 1}, {}, report);
}

std::string import_error(const std::string& path) {
  try {
    Report report;
    import_path(path, report);
  } catch (const ImportError& error) {
    return error.what();
  }
  return "no error";
}

bool warned(const Report& report, std::string_view part) {
  return std::ranges::any_of(report.warnings,
                             [&](const std::string& warning) { return contains(warning, part); });
}

glm::dmat4 joint_matrix(const Scene& scene, std::string_view name, int clip, double seconds) {
  const auto joint = std::ranges::find(scene.joints, name, &SceneJoint::name);
  return posed(scene, clip, seconds).at(joint - scene.joints.begin());
}

std::vector<glm::dvec3> vertices(const Scene& scene, int mesh, int clip, double seconds) {
  const SceneMesh& source = scene.meshes.at(mesh);
  const std::vector<glm::dmat4> model = posed(scene, clip, seconds);
  const auto moved = [&](std::size_t vertex, const Binding& binding) {
    return model.at(binding.joint) * binding.joint_from_mesh *
           glm::dvec4{source.positions[vertex], 1};
  };
  std::vector<glm::dvec4> sums(source.positions.size(), glm::dvec4{0});
  for (const auto& [vertex, binding, weight] : source.influences) {
    sums.at(vertex) += double{weight} * moved(vertex, source.bindings.at(binding));
  }
  std::vector<glm::dvec3> result;
  result.reserve(sums.size());
  for (const glm::dvec4& sum : sums) {
    result.emplace_back(sum.w > 0 ? sum / sum.w : moved(result.size(), source.bindings.at(0)));
  }
  return result;
}

double channel_value(const Scene& scene, std::string_view name, double seconds) {
  const std::vector<SceneCurve>& curves = scene.clips.at(0).curves;
  const auto curve = std::ranges::find(curves, name, &SceneCurve::channel);
  return evaluate(curves.at(curve - curves.begin()), seconds);
}

bool is_near(const glm::dvec3& a, const glm::dvec3& b, double limit) {
  return glm::distance(a, b) <= limit;
}

}  // namespace tendon::test
