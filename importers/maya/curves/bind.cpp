#include "maya/curves/bind.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>

#include "maya/curves/key_times.hpp"
#include "maya/curves/lost_tracks.hpp"
#include "maya/curves/match.hpp"
#include "maya/curves/playback.hpp"
#include "maya/curves/rig_binding.hpp"
#include "maya/curves/rig_clips.hpp"
#include "scene/key_gaps.hpp"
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

// Names every attribute that is not part of a joint's pose, and warns of nodes that match nothing.
std::vector<Channel> gather_channels(const Document& document, const Target& target,
                                     const RigBinding& rig, const Context& context) {
  const ChannelFinder finder{context.base != nullptr ? *context.base : target.scene};
  const double first = clip_range(document).first;
  const Selection layers = default_layers(document, context.options);
  std::vector<Channel> channels;
  std::map<std::string, int> uses;
  NodeList unmatched;
  for (std::size_t i = 0; i < document.nodes.size(); ++i) {
    const Node& node = document.nodes[i];
    const int joint = target.joint_of_node[i];
    const std::string_view owner =
        joint < 0 ? rig.name_of_node(i) : std::string_view{target.scene.joints[joint].name};
    bool matched = joint >= 0 || !target.borrowed || rig.has_node(i);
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

// Makes the performance's frames those of the tracks that reach the rig.
void plan_rig_frames(Performance& performance, const RigBinding& rig) {
  const Document& document = performance.document;
  performance.frames =
      timeline(curves_of(document, rig.tracks()), performance.range, true, document.place());
}

// The scene with the take as its one clip. Nothing if the take's layers need different joints.
std::optional<Scene> play_on_rig(const std::shared_ptr<const Performance>& performance,
                                 RigBinding& rig, const Take& take, const Context& context) {
  const auto frame_at = [performance](double seconds) {
    return performance->frame_at(seconds + performance->seconds_at(0));
  };
  Scene played = rig.play(take.layers, performance->frames, frame_at, context);
  if (!take.less) return played;
  const Scene below = rig.play(*take.less, performance->frames, frame_at, context);
  if (!has_same_joints(played, below)) return std::nullopt;
  subtract_clip(below, played);
  return played;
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
  if (!context.options.frames) note_stray_key(source, performance->range, context.report);
  RigBinding rig{source, target, context};
  const LostTracks lost{source, target};
  const bool plays_on_rig = rig.has_rig() && (lost.need_rig() || rig.drives_controls());
  const Motion motion = plays_on_rig ? Motion{} : plan_motion(*performance, target);
  if (plays_on_rig) plan_rig_frames(*performance, rig);
  lost.warn(source, plays_on_rig, context.report);
  const std::vector<Channel> channels = gather_channels(source, target, rig, context);

  Scene scene = std::move(target.scene);
  scene.source = source.text->path();
  for (const Channel& channel : channels) scene.channels.push_back(channel.target);
  const auto add_clip = [&](std::string name, const Take& take) {
    SceneClip clip{.name = std::move(name), .motion = motion, .additive = take.less.has_value()};
    clip.motion.pose_at = poser(performance, take);
    if (!plays_on_rig) declare_key_gaps(clip.motion, performance->frames);
    for (const Channel& channel : channels) {
      if (auto curve = channel_curve(*performance, channel, take)) {
        clip.curves.push_back(std::move(*curve));
      }
    }
    if (!plays_on_rig) return scene.clips.push_back(std::move(clip));
    std::optional<Scene> played = play_on_rig(performance, rig, take, context);
    if (played && (scene.clips.empty() || has_same_joints(*played, scene))) {
      return add_rig_clip(std::move(clip), *std::move(played), *context.base, scene);
    }
    context.report.warn(source.place(),
                        fmt::format("the clip \"{}\" is left out, because its layer shears other "
                                    "joints than the base layer does; flatten the layers",
                                    clip.name));
  };
  const std::string stem = File{scene.source}.stem();
  add_clip(stem, {default_layers(source, context.options)});
  for (std::size_t i = 1; context.options.keep_layers && i < source.layers.size(); ++i) {
    add_clip(fmt::format("{}.{}", stem, source.layers[i].name), {{i + 1, true}, Selection{i}});
  }
  return scene;
}

}  // namespace tendon::importers::maya
