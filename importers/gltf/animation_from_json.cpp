#include <fmt/format.h>

#include <algorithm>
#include <charconv>

#include "gltf/from_json.hpp"
#include "text/name_list.hpp"

namespace tendon::importers::gltf {
namespace {

Animation::Sampler parse_sampler(const Property& sampler) {
  return {.input = sampler.required("input").index_in("accessors"),
          .output = sampler.required("output").index_in("accessors"),
          .interpolation = sampler["interpolation"].string("LINEAR")};
}

// Takes a start such as "/nodes/3" off a pointer, if it has `list` and a number there.
std::optional<int> take_index(std::string_view& pointer, std::string_view list) {
  if (!pointer.starts_with(list)) return std::nullopt;
  int index = 0;
  const auto [end, error] =
      std::from_chars(pointer.data() + list.size(), pointer.data() + pointer.size(), index);
  if (error != std::errc{} || index < 0) return std::nullopt;
  pointer.remove_prefix(end - pointer.data());
  return index;
}

// What the end of a pointer, such as "/rotation" or "/weights/2", sets. It has no node yet.
std::optional<Animation::Channel> property_of_node(std::string_view rest) {
  constexpr std::array<std::string_view, 5> kPaths{"translation", "rotation", "scale", "weights",
                                                   kVisiblePath};
  if (rest.starts_with('/') && std::ranges::count(kPaths, rest.substr(1)) > 0) {
    return Animation::Channel{.path = std::string{rest.substr(1)}};
  }
  const std::optional<int> morph = take_index(rest, "/weights/");
  if (!morph || !rest.empty()) return std::nullopt;
  return Animation::Channel{.path = "weights", .morph = *morph};
}

class AnimationParser {
 public:
  explicit AnimationParser(const Property& root) {
    for (const Property& node : root["nodes"].items()) {
      if (!node["weights"])
        weighted_by_mesh_[node["mesh"].optional_index_in("meshes")].push_back(node_count_);
      ++node_count_;
    }
  }

  Animation parse(const Property& source) {
    Animation animation{.name = source["name"].string(),
                        .samplers = parse_each(source.required("samplers"), parse_sampler)};
    for (const Property& channel : source.required("channels").items()) {
      for (Animation::Channel& parsed : parse_target(channel.required("target"))) {
        const Property sampler = channel.required("sampler");
        if (sampler.size() >= animation.samplers.size()) {
          sampler.fail(fmt::format("is {0}, but samplers[{0}] is missing", sampler.size()));
        }
        if (++channel_count_ > kMostChannels) channel.fail("is one channel too many for a file");
        parsed.sampler = sampler.whole();
        animation.channels.push_back(std::move(parsed));
      }
    }
    return animation;
  }

  [[nodiscard]] const NameList& other_pointers() const { return other_pointers_; }

 private:
  // A pointer to a mesh becomes a channel for each node, so a small file could ask for billions.
  static constexpr std::size_t kMostChannels = 1U << 22U;

  // The specification asks that a channel with neither a node nor a pointer be ignored.
  std::vector<Animation::Channel> parse_target(const Property& target) {
    if (const Property pointer = target["extensions"][kPointerExtension]["pointer"]) {
      std::vector<Animation::Channel> channels = follow_pointer(pointer.string());
      if (channels.empty()) other_pointers_.add(pointer.string());
      return channels;
    }
    if (!target["node"]) return {};
    return {{.node = target["node"].index_in("nodes"), .path = target.required("path").string()}};
  }

  // A mesh's weights are those of each node that shows it and has none of its own.
  std::vector<Animation::Channel> follow_pointer(std::string_view pointer) {
    const std::optional<int> node = take_index(pointer, "/nodes/");
    const int mesh = node ? -1 : take_index(pointer, "/meshes/").value_or(-1);
    const std::optional<Animation::Channel> property = property_of_node(pointer);
    std::vector<Animation::Channel> channels;
    if (!property) return channels;
    if (node && *node < node_count_) channels.emplace_back(*property).node = *node;
    if (mesh >= 0 && property->path == "weights") {
      for (const int user : weighted_by_mesh_[mesh]) channels.emplace_back(*property).node = user;
    }
    return channels;
  }

  int node_count_ = 0;
  std::size_t channel_count_ = 0;
  std::map<int, std::vector<int>> weighted_by_mesh_;
  NameList other_pointers_;
};

}  // namespace

std::vector<Animation> parse_animations(const Property& root, const Place& place, Report& report) {
  AnimationParser parser{root};
  std::vector<Animation> animations =
      parse_each(root["animations"], [&](const Property& source) { return parser.parse(source); });
  if (!parser.other_pointers().empty()) {
    report.warn(place,
                "clips keep only the transforms, morph weights and visibility of nodes, not " +
                    parser.other_pointers().text());
  }
  return animations;
}

}  // namespace tendon::importers::gltf
