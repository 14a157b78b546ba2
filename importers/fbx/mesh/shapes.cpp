#include "fbx/mesh/shapes.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>

#include "fbx/tree/arrays.hpp"

namespace tendon::importers::fbx {
namespace {

constexpr double kPercent = 0.01;

// Up to version 7100 the shapes are inside the mesh, and each has a property of its own name.
void add_inline_shapes(const Source& source, ObjectId geometry,
                       std::vector<ShapeChannel>& channels) {
  const Record& mesh = *source.document[geometry].record;
  if (mesh.find("Shape") == nullptr) return;
  const Properties properties = source.document.properties(geometry);
  for (const Record& shape : mesh) {
    if (shape.name != "Shape") continue;
    const std::string_view name = string_of(source.tree(), shape);
    channels.push_back(
        {{source.tree().decode(name), geometry, name, 0, properties.real(name, 0), kPercent},
         {&shape}});
  }
}

ShapeChannel read_shape_channel(const Source& source, ObjectId id) {
  constexpr std::string_view kWeight = "DeformPercent";
  const Document& document = source.document;
  const Record& record = *document[id].record;
  Values stated{source.tree(), record[kWeight]};
  const double percent = document.properties(id).real(kWeight, stated.empty() ? 0 : stated.real());
  ShapeChannel channel{.channel = {document.name(id), id, kWeight, 0, percent, kPercent},
                       .full_weights = record.find("FullWeights")};
  for (const ObjectId shape : document.sources(id, "Geometry", "Shape")) {
    channel.shapes.push_back(document[shape].record);
  }
  return channel;
}

PointOffsets read_offsets(const Tree& tree, const Record& shape, std::string_view name,
                          std::size_t point_count) {
  const std::vector<std::int64_t> points = read_integers(tree, shape["Indexes"]);
  const std::vector<double> numbers = read_reals(tree, shape["Vertices"], 3);
  if (numbers.size() != 3 * points.size()) {
    tree.fail(shape.name, fmt::format("the blend shape \"{}\" has {} vertices but {} offsets", name,
                                      points.size(), numbers.size() / 3));
  }
  PointOffsets offsets;
  offsets.reserve(points.size());
  bool fits = true;
  for (std::size_t i = 0; i < points.size(); ++i) {
    const glm::dvec3 offset{numbers[3 * i], numbers[3 * i + 1], numbers[3 * i + 2]};
    const bool exists = static_cast<std::uint64_t>(points[i]) < point_count;
    offsets.emplace_back(exists ? points[i] : 0, exists ? offset : glm::dvec3{0});
    fits = fits && (exists || offset == glm::dvec3{0});
  }
  if (!fits) {
    tree.warn(shape.name, fmt::format("the blend shape \"{}\" moves vertices that do not exist; "
                                      "those offsets are left out",
                                      name));
  }
  return offsets;
}

// Blender writes a percentage for each offset of its one shape, where others write one a shape.
bool has_weight_for_each_offset(const Tree& tree, std::span<const ShapeTarget> targets,
                                std::size_t weight_count) {
  if (targets.size() != 1 || weight_count != targets.front().offsets.size()) return false;
  const std::string_view creator = string_of(tree, tree.root()["FBXHeaderExtension"]["Creator"]);
  return weight_count != 1 || creator.starts_with("Blender");
}

}  // namespace

std::vector<ShapeChannel> find_shape_channels(const Source& source, ObjectId geometry) {
  const Document& document = source.document;
  std::vector<ShapeChannel> channels;
  add_inline_shapes(source, geometry, channels);
  for (const ObjectId deformer : document.sources(geometry, "Deformer", "BlendShape")) {
    for (const ObjectId id : document.sources(deformer, "Deformer", "BlendShapeChannel")) {
      channels.push_back(read_shape_channel(source, id));
    }
  }
  return channels;
}

std::vector<ShapeTarget> read_targets(const Tree& tree, const ShapeChannel& channel,
                                      std::size_t point_count) {
  const std::vector<double> percents = channel.full_weights != nullptr
                                           ? read_reals(tree, *channel.full_weights)
                                           : std::vector<double>{};
  std::vector<ShapeTarget> targets;
  for (const Record* shape : channel.shapes) {
    // Without percentages, in-betweens are evenly spaced.
    const double peak =
        static_cast<double>(targets.size() + 1) / static_cast<double>(channel.shapes.size());
    targets.push_back({peak, read_offsets(tree, *shape, channel.channel.name, point_count)});
  }
  if (has_weight_for_each_offset(tree, targets, percents.size())) {
    for (std::size_t i = 0; i < percents.size(); ++i) {
      targets.front().offsets[i].second *= percents[i] * kPercent;
    }
  } else {
    for (std::size_t i = 0; i < std::min(percents.size(), targets.size()); ++i) {
      targets[i].peak = percents[i] * kPercent;
    }
  }
  // At a weight of 0 the mesh is itself, so a shape that peaks there can never show.
  constexpr double kSmallestPeak = 1e-5;
  const auto never_shows = [](const ShapeTarget& target) {
    return std::abs(target.peak) < kSmallestPeak;
  };
  if (std::erase_if(targets, never_shows) > 0) {
    tree.warn(channel.full_weights != nullptr ? channel.full_weights->name : std::string_view{},
              fmt::format("the blend shape \"{}\" has a target at a weight of 0, which is left out",
                          channel.channel.name));
  }
  for (ShapeTarget& target : targets) {
    std::erase_if(target.offsets, [](const auto& moved) { return moved.second == glm::dvec3{0}; });
  }
  return targets;
}

}  // namespace tendon::importers::fbx
