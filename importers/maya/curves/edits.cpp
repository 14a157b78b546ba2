#include "maya/curves/edits.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>
#include <map>

#include "maya/common/codeset.hpp"
#include "maya/curves/key_times.hpp"
#include "maya/curves/parser.hpp"
#include "maya/curves/playback.hpp"
#include "maya/scene/ma.hpp"
#include "scene/timeline.hpp"
#include "tendon/limits.hpp"

namespace tendon::importers::maya {
namespace {

// Poses always inherit scale, so constraints must be solved on that footing too.
constexpr const char* kCompensates = "segmentScaleCompensate";

// A type of its own, by which a channel that comes back untouched is known.
struct Unedited {
  std::function<double(double frame)> value_at;
  double frames_per_second;

  double operator()(double seconds) const { return value_at(seconds * frames_per_second); }
};

// The edit nodes are the joints and then the nodes that have none, so that parents come first.
struct Cast {
  std::vector<int> node_of_member{};
  std::vector<EditNode> members{};
};

void give_joints_nodes(Document& document, Target& target) {
  std::vector<bool> has_node(target.scene.joints.size());
  for (const int joint : target.joint_of_node) {
    if (joint >= 0) has_node[joint] = true;
  }
  for (std::size_t joint = 0; joint < has_node.size(); ++joint) {
    if (has_node[joint]) continue;
    document.nodes.push_back({target.scene.joints[joint].name});
    target.joint_of_node.push_back(static_cast<int>(joint));
  }
}

// The size of one of the document's units of an attribute, in centimetres or radians.
double internal_unit(const Document& document, const Node& node, const std::string& attribute) {
  if (const auto slot = slot_named(attribute))
    return document.units.size_of(quantity_of(slot->part));
  const auto track = std::ranges::find(node.tracks, attribute, &Track::attribute);
  return track == node.tracks.end() ? 1 : document.units.size_of(track->quantity);
}

// A value that an edit sets displaces a plain value, but not an animated one.
EditChannel channel_of(const Document& document, std::string attribute, bool animated,
                       std::function<double(double frame)> value_at) {
  if (!animated) return {std::move(attribute), value_at(0)};
  return {std::move(attribute), 0, Unedited{std::move(value_at), document.units.frames_per_second}};
}

std::vector<EditChannel> pose_channels(const Document& document, const Node& node,
                                       const SceneJoint& rest, double length, Selection layers) {
  const auto drive = std::make_shared<const JointDrive>(document, node, rest, length);
  std::set<std::string> animated;
  for (const Track& track : node.tracks) {
    if (slot_of(node, track) && is_animated(&track)) animated.insert(track.attribute);
  }
  std::vector<EditChannel> channels;
  for (std::size_t i = 0; i < kPartCount; ++i) {
    const auto part = static_cast<Part>(i);
    const double unit =
        quantity_of(part) == Quantity::kLength ? document.units.centimetres / length : 1;
    for (int axis = 0; axis < (part == Part::kRotateOrder ? 1 : 3); ++axis) {
      const std::string name = name_of({part, axis});
      channels.push_back(channel_of(document, name, animated.contains(name), [=](double frame) {
        return drive->value(part, layers, frame)[axis] * unit;
      }));
    }
  }
  // Only a Maya joint has an orient, and only a transform has pivots.
  std::erase_if(channels, [](const EditChannel& channel) {
    return channel.attribute.starts_with("jointOrient") && !channel.value_at && channel.value == 0;
  });
  channels.push_back({kCompensates, 0});
  return channels;
}

std::vector<EditChannel> channels_of(const Document& document, const Target& target, int index,
                                     Selection layers) {
  const Node& node = document.nodes[index];
  const int joint = target.joint_of_node[index];
  std::vector<EditChannel> channels;
  if (node.is_transform) {
    channels = pose_channels(document, node, target.defaults_of(joint), target.length, layers);
  }
  for (const Stack& stack : channel_stacks(node)) {
    const Track& track = *stack.front();
    if (track.curve.driver || track.attribute == kCompensates) continue;
    const double unit = document.units.size_of(track.quantity);
    channels.push_back(channel_of(document, track.attribute,
                                  std::ranges::any_of(stack, is_animated),
                                  [=, &document](double frame) {
                                    return stack_value(document, stack, 0, layers, frame) * unit;
                                  }));
  }
  return channels;
}

Cast cast_of(const Document& document, const Target& target, Selection layers) {
  const std::vector<SceneJoint>& joints = target.scene.joints;
  Cast cast{std::vector<int>(joints.size()), std::vector<EditNode>(joints.size())};
  std::vector<int> member_of_node = target.joint_of_node;
  for (int index = 0; index < static_cast<int>(document.nodes.size()); ++index) {
    const Node& node = document.nodes[index];
    int& member = member_of_node[index];
    int parent = node.parent < 0 ? -1 : member_of_node[node.parent];
    if (member >= 0) {
      parent = joints[member].parent;
    } else {
      member = static_cast<int>(cast.members.size());
      cast.members.emplace_back();
      cast.node_of_member.emplace_back();
    }
    cast.node_of_member[member] = index;
    cast.members[member] = {node.name, parent, channels_of(document, target, index, layers)};
  }
  return cast;
}

std::vector<EditNode> replay(const Document& document, std::vector<EditNode> nodes,
                             const Context& context) {
  const OfflineEdits& edits = document.edits;
  if (!edits.embedded.empty()) {
    return apply_ma_edits(*document.text, edits.embedded, std::move(nodes), context);
  }
  if (const auto path = find_named_file(edits.file_name, document.text->path(), context.options)) {
    const File file = read_file(*path, context.report);
    const Text text{file, context, declared_encoding(file.bytes)};
    return apply_ma_edits(text, text.view(), std::move(nodes), context);
  }
  const std::string cause =
      edits.file_name.empty()
          ? "the offline edits are missing from the end of the file"
          : fmt::format("cannot find the offline edits \"{}\" here or under --search-path",
                        edits.file_name);
  context.report.warn(document.place(edits.announcement),
                      cause + ", so constraints and driven keys are left out");
  return {};
}

struct Change {
  int node = 0;
  const EditChannel* channel = nullptr;
  std::vector<double> values{};
};

std::vector<Change> find_changes(const Cast& cast, std::span<const EditNode> edited) {
  std::vector<Change> changes;
  for (std::size_t member = 0; member < edited.size(); ++member) {
    std::map<std::string_view, double> plain;
    for (const EditChannel& channel : cast.members.at(member).channels) {
      if (!channel.value_at) plain.emplace(channel.attribute, channel.value);
    }
    for (const EditChannel& channel : edited[member].channels) {
      const auto before = plain.find(channel.attribute);
      const bool same = channel.value_at ? channel.value_at.target<Unedited>() != nullptr
                                         : before != plain.end() && before->second == channel.value;
      if (!same) changes.push_back({cast.node_of_member[member], &channel});
    }
  }
  return changes;
}

// Frame by frame, because the graph keeps its results for one time.
void sample(std::vector<Change>& changes, const Document& document, FrameRange range) {
  const std::size_t frames = timeline({}, range, true, document.place()).size();
  for (std::size_t i = 0; i < frames; ++i) {
    const double frame = range.first + static_cast<double>(i);
    for (Change& change : changes) {
      const EditChannel& channel = *change.channel;
      if (!channel.value_at && i > 0) continue;
      const double value = channel.value_at
                               ? channel.value_at(frame / document.units.frames_per_second)
                               : channel.value;
      if (!(std::abs(value) <= kMaxMagnitude)) {
        throw ImportError{
            document.place(document.edits.announcement),
            fmt::format("the offline edits give {}.{} the value {} at frame {}",
                        document.nodes[change.node].name, channel.attribute, value, frame)};
      }
      change.values.push_back(value);
    }
  }
}

}  // namespace

void apply_edits(Document& document, Target& target, const Context& context) {
  give_joints_nodes(document, target);
  const Cast cast = cast_of(document, target, default_layers(document, context.options));
  const std::vector<EditNode> edited = replay(document, cast.members, context);
  std::vector<Change> changes = find_changes(cast, edited);
  const FrameRange range = clip_range(document, context.options.frames);
  sample(changes, document, range);

  for (const Change& change : changes) {
    Node& node = document.nodes[change.node];
    const std::string& attribute = change.channel->attribute;
    Track track = sampled_track(attribute, range.first, change.values);
    scale_values(track.curve, 1 / internal_unit(document, node, attribute));
    track.where = document.edits.announcement;
    std::erase_if(node.tracks, [&](const Track& old) { return old.attribute == attribute; });
    node.tracks.push_back(std::move(track));
  }
}

}  // namespace tendon::importers::maya
