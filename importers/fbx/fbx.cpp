#include "fbx/fbx.hpp"

#include <fmt/format.h>

#include <algorithm>

#include "fbx/animation/clips.hpp"
#include "fbx/mesh/meshes.hpp"
#include "fbx/mesh/skin.hpp"
#include "fbx/omissions.hpp"
#include "fbx/unity/clip_list.hpp"
#include "fbx/unity/meta.hpp"
#include "tendon/limits.hpp"

namespace tendon::importers {
namespace fbx {
namespace {

// Blender puts an object's name before these and a layer's after, with bars between.
bool is_stock_name(std::string_view name) {
  constexpr std::array<std::string_view, 5> kStockNames{"mixamo.com", "Take 001", "Unreal Take",
                                                        "Default Take", "Scene"};
  const std::string barred = fmt::format("|{}|", name);
  return std::ranges::any_of(kStockNames, [&](std::string_view stock) {
    return barred.find(fmt::format("|{}|", stock)) != std::string::npos;
  });
}

bool keys_any(const Take& take, std::span<const Channel> channels) {
  return std::ranges::any_of(channels, [&](const Channel& channel) {
    return take.keys(channel.object, channel.property);
  });
}

// Whether the take has a key on a transform or on the weight of a blend shape.
bool poses(const Source& source, const Take& take, std::span<const Channel> shape_weights) {
  const auto keys_pose = [&](const auto& entry) {
    const auto& [object, property] = entry.first;
    return entry.second.has_keys() &&
           (std::ranges::count(TransformStack::kProperties, property) > 0 ||
            source.document[object].is("Deformer"));
  };
  return std::ranges::any_of(take.drives, keys_pose) || keys_any(take, shape_weights);
}

std::vector<int> nodes_of(const BindPose& bind_pose) {
  std::vector<int> nodes;
  for (const auto& [node, matrix] : bind_pose) nodes.push_back(node);
  return nodes;
}

// The takes that pose the figure come first, so that the first clip shows something. Returns how
// many of them there are.
std::size_t choose_takes(Source& source, std::span<const Channel> shape_weights,
                         std::span<const Channel> properties) {
  std::vector<Take> posing;
  std::vector<Take> others;
  for (Take& take : source.takes) {
    if (poses(source, take, shape_weights)) {
      posing.push_back(std::move(take));
    } else if (keys_any(take, properties)) {
      others.push_back(std::move(take));
    }
  }
  const std::size_t count = posing.size();
  source.takes = std::move(posing);
  for (Take& take : others) source.takes.push_back(std::move(take));
  return count;
}

void name_takes(std::span<Take> takes, const std::string& stem) {
  for (Take& take : takes) {
    if (take.name.empty() || (takes.size() == 1 && is_stock_name(take.name))) take.name = stem;
  }
}

void fill_scene(Source& source, const std::string& stem, Scene& scene) {
  UniqueNames channel_names;
  auto [bind_pose, channels] = add_meshes(source, channel_names, scene);
  std::vector<Channel> properties = find_property_channels(source);
  const bool is_animated = choose_takes(source, channels, properties) > 0;
  apply_unity_clips(source);
  name_takes(source.takes, stem);
  for (Channel& channel : properties) {
    channel.name = channel_names.take(channel.name);
    channels.push_back(std::move(channel));
  }
  if (channels.size() > kMaxChannels) {
    source.tree().fail({}, fmt::format("the file has over {} channels", kMaxChannels));
  }
  for (const Channel& channel : channels) {
    scene.channels.push_back({channel.name, channel.still * channel.unit});
  }

  cut_takes(source);
  const auto skeleton = std::make_shared<const Skeleton>(source, nodes_of(bind_pose), scene);
  // In an animated file the nodes' own values are some frame of a clip. In another they are the
  // pose that its author saved.
  if (is_animated) {
    complete_bind_pose(source, bind_pose);
    skeleton->rest_in(bind_pose, scene);
  }
  for (const Take& take : source.takes) {
    scene.clips.push_back(make_clip(source, take, skeleton, channels));
  }
  warn_of_omissions(source, *skeleton);
}

}  // namespace
}  // namespace fbx

Scene read_fbx(File file, const Context& context) {
  const std::string stem = file.stem();
  const fbx::Tree tree{std::move(file), context};
  const fbx::Document document{tree};
  const fbx::Settings settings = fbx::read_settings(tree);
  fbx::Source source{context, document, settings.clock, fbx::read_nodes(document)};
  source.takes = fbx::read_takes(document, settings.clock, source.nodes);
  Scene scene{
      .source = tree.path(), .up = settings.up, .metres_per_unit = settings.metres_per_unit};
  fbx::fill_scene(source, stem, scene);
  if (context.facts != nullptr) {
    const double first_frame = source.takes.empty() ? 0 : source.takes.front().frames.first;
    context.facts->to_usual_axes = settings.to_usual_axes;
    context.facts->first_clip_start = first_frame / settings.clock.frames_per_second;
    context.facts->lead_ins.clear();
    for (const fbx::Take& take : source.takes) {
      const double first_key = take.changing_frames().value_or(take.frames).first;
      const double frames = first_key < take.frames.last ? first_key - take.frames.first : 0;
      context.facts->lead_ins.push_back(std::max(frames, 0.0) / settings.clock.frames_per_second);
    }
  }
  return scene;
}

bool lists_unity_clips(File meta, const ImportOptions& options) {
  Report unused;
  return !fbx::read_unity_clips(std::move(meta), {options, unused}).empty();
}

bool is_fbx(std::string_view bytes) { return fbx::has_signature(bytes); }

}  // namespace tendon::importers
