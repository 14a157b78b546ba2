#include "fbx/animation/channels.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>
#include <set>

#include "scene/timeline.hpp"
#include "tendon/limits.hpp"

namespace tendon::importers::fbx {
namespace {

constexpr std::string_view kVisibility = "Visibility";

// Up to three, and none for a property that is text. One that no asset can hold rests at 0.
std::vector<double> numbers_of(const Properties& properties, std::string_view property) {
  std::optional<Values> values = properties.values(property);
  if (!values) return {property == kVisibility ? 1.0 : 0.0};
  std::vector<double> numbers;
  while (numbers.size() < 3 && !values->empty() && !values->at_string()) {
    const double number = values->any_real();
    numbers.push_back(std::abs(number) <= kMaxMagnitude ? number : 0);
  }
  return numbers;
}

// Exporters bake a key on every frame for properties that nobody animated.
bool changes(const Take& take, const Channel& channel) {
  const Drive* drive = take.find(channel.object, channel.property);
  if (drive == nullptr || !drive->has_keys(channel.component)) return false;
  const SceneCurve* sole = drive->sole_curve(channel.component);
  if (sole != nullptr ? sole->keys.size() > 1 : drive->varies()) return true;
  const double value = drive->at(take.frames.first, glm::dvec3{channel.still})[channel.component];
  return static_cast<float>(value) != static_cast<float>(channel.still);  // Keys are floats.
}

void add_channels_of(const Source& source, const Node& node, const Properties& properties,
                     std::string_view property, std::vector<Channel>& channels) {
  const std::vector<double> numbers = numbers_of(properties, property);
  const std::string label = property == kVisibility ? "visibility" : source.tree().decode(property);
  for (int i = 0; i < std::ssize(numbers); ++i) {
    const std::string_view axis = numbers.size() > 1 ? std::string_view{"XYZ"}.substr(i, 1) : "";
    Channel channel{fmt::format("{}.{}{}", node.name, label, axis), node.object, property, i,
                    numbers[i]};
    if (std::ranges::any_of(source.takes,
                            [&](const Take& take) { return changes(take, channel); })) {
      channels.push_back(std::move(channel));
    }
  }
}

}  // namespace

std::vector<Channel> find_property_channels(const Source& source) {
  std::map<int, std::set<std::string_view>> driven;  // By node.
  for (const Take& take : source.takes) {
    for (const auto& [target, drive] : take.drives) {
      const int node = source.nodes.of_object[target.first];
      const bool is_transform = std::ranges::count(TransformStack::kProperties, target.second) > 0;
      if (node >= 0 && !is_transform) driven[node].insert(target.second);
    }
  }
  std::vector<Channel> channels;
  for (const auto& [index, names] : driven) {
    const Node& node = source.nodes.all[index];
    const Properties properties = source.document.properties(node.object);
    for (const std::string_view property : names) {
      if (property == kVisibility || properties.is_custom(property)) {
        add_channels_of(source, node, properties, property, channels);
      }
    }
  }
  return channels;
}

std::optional<SceneCurve> channel_curve(const Source& source, const Take& take,
                                        const Channel& channel) {
  const Drive* drive = take.find(channel.object, channel.property);
  if (drive == nullptr) return std::nullopt;
  SceneCurve curve;
  if (const SceneCurve* sole = drive->sole_curve(channel.component)) {
    curve = *sole;
  } else {
    std::vector<const SceneCurve*> curves;
    drive->list_curves(curves);
    curve = fit_curve(timeline(curves, take.frames, false, source.tree().place(take.where)),
                      [&](double frame) {
                        return drive->at(frame, glm::dvec3{channel.still})[channel.component];
                      });
  }
  curve.channel = channel.name;
  drop_keys_outside(curve, take.frames.first, take.frames.last);
  rebase_inputs(curve, take.frames.first, source.clock.frames_per_second);
  scale_values(curve, channel.unit);
  return curve;
}

}  // namespace tendon::importers::fbx
