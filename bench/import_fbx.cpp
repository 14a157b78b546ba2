#include "import_fbx.hpp"

#include <fmt/format.h>

#include <array>
#include <cmath>
#include <span>

#include "fbx/tree/arrays.hpp"
#include "fbx/tree/binary.hpp"

namespace bench {
namespace {

using namespace tendon::importers;

class FbxWriter {
 public:
  FbxWriter() { connect(layer_, add("AnimationStack", "", "")); }

  void add_character() {
    const int geometry = add("Geometry", "Mesh", sheet());
    connect(geometry, add("Model", "Mesh", ""));
    const int skin = add("Deformer", "Skin", "");
    connect(skin, geometry);
    for (int bone = 0, parent = 0; bone < kBones; ++bone) parent = add_bone(bone, parent, skin);
  }

  [[nodiscard]] std::string text() const {
    return fmt::format("; FBX 7.4.0\nObjects: {{\n{}}}\nConnections: {{\n{}}}\n", objects_,
                       connections_);
  }

 private:
  static constexpr int kBones = 32;
  static constexpr int kKeys = 60;
  static constexpr int kRow = 48;  // Vertices along each side of a character's sheet of quads.
  static constexpr int kPoints = kRow * kRow;

  static std::string array(std::string_view name, int count, const std::function<double(int)>& at) {
    std::string text = fmt::format("{}: *{} {{\na: ", name, count);
    for (int i = 0; i < count; ++i) text += fmt::format("{}{}", i > 0 ? "," : "", at(i));
    return text + "\n}\n";
  }

  static std::string sheet() {
    const auto coordinate = [](int i) {
      const std::array position{i / 3 % kRow, i / 3 / kRow, 0};
      return position.at(i % 3) + std::sin(i) / 10;
    };
    const auto corner = [](int i) {
      const int first = i / 4 + i / 4 / (kRow - 1);
      return std::array{first, first + 1, first + kRow + 1, ~(first + kRow)}.at(i % 4);
    };
    return array("Vertices", 3 * kPoints, coordinate) +
           array("PolygonVertexIndex", 4 * (kRow - 1) * (kRow - 1), corner);
  }

  int add_bone(int number, int parent, int skin) {
    constexpr int kWeighted = 2 * kPoints / kBones;
    constexpr double kTicksPerFrame = 1'539'538'600;
    const int bone = add("Model", "LimbNode", "");
    connect(bone, parent);
    const int cluster =
        add("Deformer", "Cluster",
            array("Indexes", kWeighted, [&](int i) { return (number * kWeighted + i) % kPoints; }) +
                array("Weights", kWeighted, [](int i) { return 1.0 / (i + 2); }) +
                array("Transform", 16, [](int i) { return i % 5 == 0 ? 1 : 0; }));
    connect(cluster, skin);
    connect(bone, cluster);
    const int node = add("AnimationCurveNode", "", "");
    connect(node, layer_);
    connect(node, bone, "Lcl Rotation");
    for (const char* axis : {"d|X", "d|Y", "d|Z"}) {
      const std::string keys =
          array("KeyTime", kKeys, [](int i) { return i * kTicksPerFrame; }) +
          array("KeyValueFloat", kKeys, [&](int i) { return std::sin(i + next_id_); });
      connect(add("AnimationCurve", "", keys), node, axis);
    }
    return bone;
  }

  int add(std::string_view type, std::string_view subtype, std::string_view body) {
    objects_ +=
        fmt::format("{0}: {1}, \"{0}::n{1}\", \"{2}\" {{\n{3}}}\n", type, next_id_, subtype, body);
    return next_id_++;
  }

  void connect(int source, int destination, std::string_view property = {}) {
    connections_ += fmt::format("C: \"O{}\",{},{}, \"{}\"\n", property.empty() ? 'O' : 'P', source,
                                destination, property);
  }

  std::string objects_;
  std::string connections_;
  int next_id_ = 1;
  int layer_ = add("AnimationLayer", "", "");
};

}  // namespace

File generated_fbx(std::int64_t characters) {
  FbxWriter writer;
  for (int number = 0; number < characters; ++number) writer.add_character();
  return {"generated.fbx", writer.text()};
}

std::size_t inflated_size(const File& file) {
  const ImportOptions options;
  Report report;
  const Context context{options, report};
  const fbx::Tree tree{file, context};
  std::size_t size = file.bytes.size();
  for (const fbx::Record& record : std::span{&tree.root() + 1, tree.root().descendants}) {
    const std::string_view array = record.values;
    if (tree.text() != nullptr || array.size() < fbx::kArrayHeaderSize) continue;
    if (const std::size_t each = fbx::element_size(array.front()); each > 0) {
      size += each * fbx::load<std::uint32_t>(&array[1]) + fbx::kArrayHeaderSize - array.size();
    }
  }
  return size;
}

}  // namespace bench
