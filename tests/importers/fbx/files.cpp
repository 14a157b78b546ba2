#include "files.hpp"

#include <fmt/format.h>

#include <bit>
#include <cmath>

#include "scene/curve.hpp"

namespace tendon::test::fbx {
namespace {

std::int64_t ticks(double seconds) { return std::llround(seconds * kSecond); }

void append(std::string& list, const std::string& item) {
  list += (list.empty() ? "" : ",") + item;
}

}  // namespace

std::string array(std::string_view name, std::string_view numbers) {
  const auto count = numbers.empty() ? 0 : std::ranges::count(numbers, ',') + 1;
  return fmt::format("{}: *{} {{\n a: {}\n}}\n", name, count, numbers);
}

std::string property(std::string_view name, std::string_view value, std::string_view flags) {
  return fmt::format("P: \"{}\", \"Type\", \"\", \"{}\",{}\n", name, flags, value);
}

std::string shift(std::string_view name, double x, double y, double z) {
  return array(name, fmt::format("1,0,0,0,0,1,0,0,0,0,1,0,{},{},{},1", x, y, z));
}

std::int64_t Fbx::add(std::string_view type, std::string_view name, std::string_view subtype,
                      std::string_view properties, std::string_view body) {
  objects += fmt::format("{0}: {1}, \"{0}::{2}\", \"{3}\" {{\nProperties70: {{\n{4}}}\n{5}}}\n",
                         type, ++last_id, name, subtype, properties, body);
  return last_id;
}

void Fbx::connect(std::int64_t source, std::int64_t destination, std::string_view to_property) {
  connections += to_property.empty()
                     ? fmt::format("C: \"OO\",{},{}\n", source, destination)
                     : fmt::format("C: \"OP\",{},{}, \"{}\"\n", source, destination, to_property);
}

std::int64_t Fbx::model(std::string_view name, std::string_view subtype, std::int64_t parent,
                        std::string_view properties) {
  connect(add("Model", name, subtype, properties, "Shading: Y\nCulling: \"CullingOff\"\n"), parent);
  return last_id;
}

std::int64_t Fbx::bone(std::string_view name, std::int64_t parent, std::string_view properties) {
  return model(name, "LimbNode", parent, properties);
}

std::int64_t Fbx::geometry(std::int64_t model, std::string_view body) {
  if (body.empty()) return triangle(model, {});
  connect(add("Geometry", "", "Mesh", {}, body), model);
  return last_id;
}

std::int64_t Fbx::triangle(std::int64_t model, std::string_view more) {
  return geometry(model, array("Vertices", "0,0,0,1.0,0,0,0,1,0") +
                             array("PolygonVertexIndex", "0,1,-3") + std::string{more});
}

std::int64_t Fbx::skin(std::int64_t geometry, std::string_view body) {
  connect(add("Deformer", "", "Skin", {}, body), geometry);
  return last_id;
}

void Fbx::cluster(std::int64_t skin, std::int64_t bone, std::string_view points,
                  std::string_view weights, const glm::dvec3& bound_at) {
  const std::string body = array("Indexes", points) + array("Weights", weights) +
                           shift("Transform", -bound_at.x, -bound_at.y, -bound_at.z) +
                           shift("TransformLink", bound_at.x, bound_at.y, bound_at.z);
  connect(add("Deformer", "", "Cluster", {}, body), skin);
  connect(bone, last_id);
}

void Fbx::stack(std::string_view name, double start, double stop) {
  stack_id = add("AnimationStack", name, "",
                 property("LocalStart", std::to_string(ticks(start))) +
                     property("LocalStop", std::to_string(ticks(stop))));
  layer();
}

std::int64_t Fbx::layer(std::string_view properties) {
  layer_id = add("AnimationLayer", "layer", "", properties);
  connect(layer_id, stack_id);
  return layer_id;
}

std::int64_t Fbx::animate(std::int64_t object, std::string_view name, std::string_view component,
                          const std::vector<Key>& keys, std::string_view more,
                          std::string_view values) {
  const std::int64_t node = add("AnimationCurveNode", "", "", values);
  connect(node, layer_id);
  connect(node, object, name);
  std::array<std::string, 5> lists;
  for (const Key& key : keys) {
    append(lists[0], std::to_string(ticks(key.seconds)));
    append(lists[1], fmt::format("{}", key.value));
    append(lists[2], std::to_string(key.flags));
    for (const float number : {key.data[0], key.data[1], key.data[2], 0.0F}) {
      append(lists[3], version >= 7200 ? std::to_string(std::bit_cast<std::int32_t>(number))
                                       : fmt::format("{:.9e}", number));
    }
    append(lists[4], "1");
  }
  const std::string body = array("KeyTime", lists[0]) + array("KeyValueFloat", lists[1]) +
                           array("KeyAttrFlags", lists[2]) + array("KeyAttrDataFloat", lists[3]) +
                           array("KeyAttrRefCount", lists[4]) + std::string{more};
  connect(add("AnimationCurve", "", "", {}, body), node, "d|" + std::string{component});
  return node;
}

std::string Fbx::text() const {
  return fmt::format(
      "; FBX 7.4.0 project file\nFBXHeaderExtension: {{\nFBXVersion: {}\n{}}}\n"
      "GlobalSettings: {{\nProperties70: {{\n{}}}\n}}\nDefinitions: {{\n{}}}\n"
      "Objects: {{\n{}}}\n; A comment, with \"a quote and a {{\nConnections: {{\n{}}}\n",
      version, header, property("TimeMode", "6") + settings, definitions, objects, connections);
}

void in_both_encodings(const std::string& text, const std::function<void(const Scene&)>& check,
                       const std::vector<std::string_view>& warnings) {
  for (const bool binary : {false, true}) {
    CAPTURE(binary);
    Importer importer;
    check(importer.read({{"hero.fbx", binary ? to_binary(text) : text}}));
    check_warnings(importer.report, warnings);
  }
}

void check_error(const std::string& text, std::string_view cause) {
  check_contains(import_error({{"a.fbx", text}}), cause);
  const std::string error = import_error({{"a.fbx", to_binary(text)}});
  check_contains(error, cause);
  check_contains(error, "a.fbx: error: at byte ");
}

std::vector<std::string> joint_names(const Scene& scene) {
  std::vector<std::string> names;
  for (const importers::SceneJoint& joint : scene.joints) names.push_back(joint.name);
  return names;
}

glm::dvec3 resting(const Scene& scene, std::string_view joint, const glm::dvec3& point) {
  return posed(scene, {}, 0, joint, point);
}

double channel_at(const importers::SceneClip& clip, std::string_view channel, double seconds) {
  const auto curve = std::ranges::find(clip.curves, channel, &importers::SceneCurve::channel);
  REQUIRE(curve != clip.curves.end());
  return evaluate(*curve, seconds);
}

}  // namespace tendon::test::fbx
