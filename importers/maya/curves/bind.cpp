#include "maya/curves/bind.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>

#include "maya/curves/key_times.hpp"
#include "maya/curves/match.hpp"
#include "maya/curves/playback.hpp"
#include "scene/timeline.hpp"
#include "scene/transform.hpp"
#include "tendon/limits.hpp"

namespace tendon::importers::maya {
namespace {

// What the clips of one file share. The drives point into the document.
struct Performance {
  Document document;
  FrameRange range{};
  std::vector<std::pair<int, JointDrive>> drives{};
  std::vector<Knot> frames{};

  [[nodiscard]] double seconds_at(double frame) const {
    return (frame - range.first) / document.units.frames_per_second;
  }
  // The time of a frame gives that very frame back, or a step could fall on the wrong side.
  [[nodiscard]] double frame_at(double seconds) const {
    const double frame = range.first + seconds * document.units.frames_per_second;
    const double rounding = 1e-13 * (std::abs(range.first) + std::abs(range.last));
    const auto next = std::ranges::lower_bound(frames, frame - rounding, {}, &Knot::input);
    return next != frames.end() && next->input <= frame + rounding ? next->input : frame;
  }
};

// The layers of one clip. With `less`, the clip is what `layers` add to those.
struct Take {
  Selection layers;
  std::optional<Selection> less{};
};

struct Channel {
  SceneChannel target;
  Stack stack{};
  double under_layers = 0;  // The value that the lowest layer acts on.
};

Target own_skeleton(const Document& document, const Context& context) {
  if (document.lacks_hierarchy) {
    context.report.warn(document.place(),
                        "the rows and child counts describe no hierarchy, so every node is a root; "
                        "import the file together with its skeleton");
  }
  Target target{.scene = {.metres_per_unit = document.units.centimetres / 100}};
  std::vector<SceneJoint>& joints = target.scene.joints;
  const double first = clip_range(document).first;
  const Selection layers = default_layers(document, context.options);
  for (const Node& node : document.nodes) {
    target.joint_of_node.push_back(node.is_transform ? static_cast<int>(joints.size()) : -1);
    if (!node.is_transform) continue;
    if (joints.size() == kMaxJoints) {
      throw ImportError{document.place(node.where),
                        fmt::format("too many nodes; the limit is {}", kMaxJoints)};
    }
    const JointDrive drive{document, node, {}, 1};
    joints.push_back({node.name, node.parent < 0 ? -1 : target.joint_of_node[node.parent],
                      drive.pose(layers, first), drive.rig(layers, first)});
  }
  return target;
}

// Whether the track would change a pose in Maya, in a way that a joint cannot follow.
bool distorts(const Track& track) {
  const std::string& name = track.attribute;
  const bool shears = name == "shearXY" || name == "shearXZ" || name == "shearYZ";
  if (!shears && name != "segmentScaleCompensate" && name != "inheritsTransform") return false;
  const double harmless = name == "inheritsTransform" ? 1 : 0;
  return !is_constant(track.curve) || track.curve.keys.front().value != harmless;
}

void warn_of_idle_tracks(const Document& document, const Target& target, Report& report) {
  NodeList driven;
  NodeList distorting;
  for (std::size_t i = 0; i < document.nodes.size(); ++i) {
    const Node& node = document.nodes[i];
    if (target.joint_of_node[i] < 0) continue;
    for (const Track& track : node.tracks) {
      const std::string name = channel_name(node.name, track.attribute);
      if (track.curve.driver && slot_named(track.attribute)) driven.add(name, track.where);
      if (distorts(track)) distorting.add(name, track.where);
    }
  }
  driven.warn(document, report, "driven keys stay curves and move no joint; bake them in Maya");
  distorting.warn(document, report, "joints cannot follow these attributes, which stay curves");
}

void warn_of_unfollowed_rigs(const Document& document, const Target& target, Report& report) {
  const std::vector<SceneJoint>& joints = target.scene.joints;
  std::vector<bool> is_compensated(joints.size());
  for (const SceneJoint& joint : joints) {
    if (joint.parent >= 0 && joint.euler && joint.euler->compensates_scale)
      is_compensated[joint.parent] = true;
  }
  NodeList offset;
  NodeList compensated;
  for (std::size_t i = 0; i < document.nodes.size(); ++i) {
    const int joint = target.joint_of_node[i];
    if (joint < 0 || !joints[joint].euler) continue;
    const Node& node = document.nodes[i];
    for (const Track& track : node.tracks) {
      const auto slot = slot_of(node, track);
      if (!slot || (slot->part != Part::kTranslate && slot->part != Part::kScale)) continue;
      const std::string name = channel_name(node.name, track.attribute);
      if (joints[joint].euler->has_offset) offset.add(name, track.where);
      const bool scales = slot->part == Part::kScale &&
                          !(is_constant(track.curve) && track.curve.keys.front().value == 1);
      if (scales && is_compensated[joint]) compensated.add(name, track.where);
    }
  }
  offset.warn(
      document, report,
      "these curves ignore an offsetParentMatrix or a helper joint; animate them in the .ma scene");
  compensated.warn(
      document, report,
      "child joints take this scale, though in Maya they compensate; animate it in the .ma scene");
}

// Names every attribute that is not part of a joint's pose, and warns of nodes that match nothing.
std::vector<Channel> gather_channels(const Document& document, const Target& target,
                                     const Context& context) {
  const ChannelFinder finder{context.base != nullptr ? *context.base : target.scene};
  const double first = clip_range(document).first;
  const Selection layers = default_layers(document, context.options);
  std::vector<Channel> channels;
  std::map<std::string, int> uses;
  NodeList unmatched;
  for (std::size_t i = 0; i < document.nodes.size(); ++i) {
    const Node& node = document.nodes[i];
    const int joint = target.joint_of_node[i];
    const std::string& owner = joint < 0 ? node.name : target.scene.joints[joint].name;
    bool matched = joint >= 0 || !target.borrowed;
    for (Stack& stack : channel_stacks(node)) {
      const Track& track = *stack.front();
      const auto known = finder.find(owner, track.attribute);
      matched = matched || known;
      const double rest = track.curve.driver ? evaluate(track.curve, 0)
                                             : stack_value(document, stack, 0, layers, first);
      SceneChannel channel =
          known.value_or(SceneChannel{channel_name(owner, track.attribute), rest});
      if (const int use = ++uses[channel.name]; use > 1) channel.name += fmt::format("#{}", use);
      channels.push_back({std::move(channel), std::move(stack), known ? known->rest : 0});
    }
    if (!matched) unmatched.add(node.name, node.where);
  }
  if (target.borrowed) {
    unmatched.warn(document, context.report,
                   fmt::format("these nodes match nothing in {}", context.base->source));
  }
  return channels;
}

std::optional<SceneCurve> channel_curve(const Performance& performance, const Channel& channel,
                                        const Take& take) {
  const Document& document = performance.document;
  const Stack& stack = channel.stack;
  const std::size_t lowest = take.less ? take.less->count : 0;
  if (std::ranges::none_of(stack, [&](const Track* track) {
        return track->layer >= lowest && track->layer < take.layers.count;
      })) {
    return std::nullopt;
  }
  SceneCurve curve = stack.front()->curve;
  const bool is_layered = stack.size() > 1 || !plays_as_written(document, *stack.front());
  if (is_layered && !curve.driver) {
    const auto value = [&](Selection layers, double frame) {
      return stack_value(document, stack, channel.under_layers, layers, frame);
    };
    const std::vector<Knot> corners =
        timeline(curves_of(document, stack), performance.range, false, document.place());
    curve = fit_curve(corners, [&](double frame) {
      return value(take.layers, frame) - (take.less ? value(*take.less, frame) : 0);
    });
  }
  if (!curve.driver)
    rebase_inputs(curve, performance.range.first, document.units.frames_per_second);
  curve.channel = channel.target.name;
  return curve;
}

// Gives the performance its drives and frames, and returns a motion that lacks only its poses.
Motion plan_motion(Performance& performance, const Target& target) {
  const Document& document = performance.document;
  Motion motion{.frames = {}};
  Stack moving;
  for (std::size_t i = 0; i < document.nodes.size(); ++i) {
    const Node& node = document.nodes[i];
    const int joint = target.joint_of_node[i];
    const std::size_t before = moving.size();
    for (const Track& track : node.tracks) {
      if (joint >= 0 && slot_of(node, track)) moving.push_back(&track);
    }
    if (moving.size() == before) continue;
    performance.drives.emplace_back(
        joint, JointDrive{document, node, target.defaults_of(joint), target.length});
  }
  motion.continuous = std::ranges::any_of(
      moving, [](const Track* track) { return track->source == Source::kKeys; });
  performance.frames =
      timeline(curves_of(document, moving), performance.range, true, document.place());
  for (const Knot& frame : performance.frames) {
    motion.frames.push_back(performance.seconds_at(frame.input));
    if (frame.jumps) motion.steps.push_back(motion.frames.back());
  }
  return motion;
}

auto poser(std::shared_ptr<const Performance> performance, const Take& take) {
  return [performance = std::move(performance), take](double seconds, std::span<Trs> pose) {
    const double frame = performance->frame_at(seconds);
    for (const auto& [joint, drive] : performance->drives) {
      pose[joint] = drive.pose(take.layers, frame);
      if (take.less) pose[joint] = difference(pose[joint], drive.pose(*take.less, frame));
    }
  };
}

}  // namespace

Target choose_target(const Document& document, const Context& context) {
  if (context.base == nullptr || context.base->joints.empty()) {
    return own_skeleton(document, context);
  }
  const Scene& base = *context.base;
  const double metres = document.units.centimetres / 100;
  return {.scene = {.up = base.up, .metres_per_unit = base.metres_per_unit, .joints = base.joints},
          .joint_of_node = match_joints(document, base.joints, context.report),
          .length = metres > 0 && base.metres_per_unit > 0 ? metres / base.metres_per_unit : 1,
          .borrowed = true};
}

Scene bind_clips(Document document, Target target, const Context& context) {
  const auto performance = std::make_shared<Performance>(Performance{std::move(document)});
  const Document& source = performance->document;
  performance->range = clip_range(source, context.options.frames);
  const Motion motion = plan_motion(*performance, target);
  warn_of_idle_tracks(source, target, context.report);
  warn_of_unfollowed_rigs(source, target, context.report);
  const std::vector<Channel> channels = gather_channels(source, target, context);

  Scene scene = std::move(target.scene);
  scene.source = source.text->path();
  for (const Channel& channel : channels) scene.channels.push_back(channel.target);
  const auto add_clip = [&](std::string name, const Take& take) {
    SceneClip clip{.name = std::move(name), .motion = motion, .additive = take.less.has_value()};
    clip.motion.pose_at = poser(performance, take);
    for (const Channel& channel : channels) {
      if (auto curve = channel_curve(*performance, channel, take)) {
        clip.curves.push_back(std::move(*curve));
      }
    }
    scene.clips.push_back(std::move(clip));
  };
  const std::string stem = File{scene.source}.stem();
  add_clip(stem, {default_layers(source, context.options)});
  for (std::size_t i = 1; context.options.keep_layers && i < source.layers.size(); ++i) {
    add_clip(fmt::format("{}.{}", stem, source.layers[i].name), {{i + 1, true}, Selection{i}});
  }
  return scene;
}

}  // namespace tendon::importers::maya
