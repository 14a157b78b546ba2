#include "maya/scene/extract/scene.hpp"

#include <algorithm>

#include "maya/scene/extract/mesh_follicles.hpp"
#include "maya/scene/extract/referenced_models.hpp"
#include "maya/scene/extract/skeleton.hpp"
#include "maya/scene/extract/timeline_remarks.hpp"
#include "maya/scene/graph/held_joints.hpp"
#include "maya/scene/graph/nodes/anim_curves.hpp"
#include "maya/scene/graph/nodes/ik.hpp"
#include "maya/scene/graph/nodes/quaternion_curves.hpp"
#include "maya/scene/graph/nodes/transforms.hpp"
#include "maya/scene/node_warning.hpp"
#include "scene/key_gaps.hpp"
#include "scene/timeline.hpp"

namespace tendon::importers::ma {
namespace {

// Maya restores the range by a line of MEL in a script node. It is read as data, and never run.
std::optional<FrameRange> playback_range(const Document& document, Report& report) {
  for (NodeId id = document.size(); id-- > 0;) {
    const Node& node = document[id];
    if (node.type != "script" || node.origin->referenced) continue;
    const std::string script = stored_string(node, {"b", "before"});
    if (!script.starts_with("playbackOptions ")) continue;
    const auto number_after = [&](std::string_view brief, std::string_view full) {
      const std::size_t flag = std::min(script.find(brief), script.find(full));
      const std::size_t start = script.find_first_not_of(' ', script.find(' ', flag));
      if (start == std::string::npos) return std::optional<double>{};
      const std::string word = script.substr(start, script.find_first_of(" ;", start) - start);
      const std::optional<double> number = parse_real(word);
      if (!number)
        report.warn(node.place(), "the playback range is ignored: " + explain_bad_real(word));
      return number;
    };
    const auto first = number_after("-min ", "-minTime ");
    const auto last = number_after("-max ", "-maxTime ");
    if (first && last) return FrameRange{*first, *last};
  }
  return std::nullopt;
}

FrameRange key_range(const Document& document) {
  std::optional<FrameRange> range;
  for (NodeId id = 0; id < document.size(); ++id) {
    const auto curve = is_anim_curve(document[id]) ? read_anim_curve(document[id]) : std::nullopt;
    if (!curve || curve->frames_per_second == 0) continue;
    const double to_frames = document.main->frames_per_second / curve->frames_per_second;
    const FrameRange own{curve->curve.keys.front().input * to_frames,
                         curve->curve.keys.back().input * to_frames};
    range = {std::min(own.first, range.value_or(own).first),
             std::max(own.last, range.value_or(own).last)};
  }
  return range.value_or(FrameRange{});
}

void note_muted_layers(const Document& document, Report& report) {
  std::vector<NodeId> muted;
  for (NodeId id = 0; id < document.size(); ++id) {
    if (document[id].type == "animLayer" && stored_number(document[id], {"mt", "mute"}, 0) != 0) {
      muted.push_back(id);
    }
  }
  note_nodes(document, muted, "muted animation layers are left out", report);
}

void warn_of_time_warp(const Document& document, Report& report) {
  const NodeId time = document.find("time1");
  if (time == kNoNode || stored_number(document[time], {"etw", "enableTimewarp"}, 0) == 0) return;
  report.warn(
      document[time].place(),
      "the scene's time warp is ignored, which affects every joint; bake the animation in Maya");
}

// Bakes the part of Maya's timeline that the clip covers.
class ClipBaker {
 public:
  ClipBaker(Graph& graph, FrameRange range, double rate, const Performance* performance)
      : graph_{graph}, range_{range}, rate_{rate}, performance_{performance} {}

  // Every frame, and the keys between frames.
  [[nodiscard]] std::vector<Knot> frames(std::span<const Watched> watched) const {
    if (performance_ != nullptr) return performance_->frames;
    std::deque<SceneCurve> retimed;
    std::vector<const SceneCurve*> curves;
    for (const AnimCurve* curve : graph_.curves_behind(watched)) {
      if (curve->frames_per_second != rate_) {
        rebase_inputs(retimed.emplace_back(curve->curve), 0, curve->frames_per_second / rate_);
      }
      curves.push_back(curve->frames_per_second == rate_ ? &curve->curve : &retimed.back());
    }
    return timeline(curves, range_, true, {graph_.document().main->text->path()});
  }

  [[nodiscard]] Motion motion(const Skeleton& skeleton, std::span<const Knot> frames) const {
    Motion motion = motion_through(frames, rate_);
    motion.continuous = std::ranges::all_of(
        skeleton.watched(), [&](const Watched& joint) { return graph_.is_continuous(joint.step); });
    motion.pose_at = [pose_at = skeleton.poser(), start = range_.first / rate_](
                         double seconds, std::span<Trs> pose) { pose_at(start + seconds, pose); };
    declare_key_gaps(motion, frames);
    return motion;
  }

  // A channel that one curve drives keeps that curve. The rest get a key wherever they change.
  [[nodiscard]] std::vector<SceneCurve> curves(std::span<const Channel* const> channels) const {
    std::vector<SceneCurve> curves(channels.size());
    std::vector<std::size_t> computed;
    std::vector<Watched> watched;
    for (std::size_t i = 0; i < channels.size(); ++i) {
      if (const AnimCurve* sole = graph_.sole_curve(channels[i]->step)) {
        curves[i] = sole->curve;
        rebase_inputs(curves[i], range_.first * sole->frames_per_second / rate_,
                      sole->frames_per_second);
        scale_values(curves[i], sole->value_unit);
      } else {
        computed.push_back(i);
        watched.push_back({channels[i]->step});
      }
      curves[i].channel = channels[i]->name;
    }
    for (const Knot& knot : computed.empty() ? std::vector<Knot>{} : frames(watched)) {
      graph_.program()->run(knot.input / rate_);
      for (const std::size_t i : computed) {
        append(curves[i].keys, clip_seconds(knot.input), *channels[i]);
      }
    }
    return curves;
  }

 private:
  [[nodiscard]] double clip_seconds(double frame) const { return (frame - range_.first) / rate_; }

  static void append(std::vector<CurveKey>& keys, double seconds, const Channel& channel) {
    const double value = *channel.value;
    const std::size_t count = keys.size();
    if (count >= 2 && keys[count - 1].value == value && keys[count - 2].value == value) {
      keys.pop_back();
    }
    CurveKey key{.input = seconds,
                 .value = value,
                 .span = channel.is_whole ? CurveSpan::kStep : CurveSpan::kBezier};
    if (!keys.empty()) {
      key.in = keys.back().out =
          glm::dvec2{seconds - keys.back().input, value - keys.back().value} / 3.0;
    }
    keys.push_back(key);
  }

  Graph& graph_;
  FrameRange range_;
  double rate_;
  const Performance* performance_;
};

// Adds the channels to the scene, and returns those that move.
std::vector<const Channel*> add_channels(Scene& scene, const Graph& graph,
                                         const Channels& channels) {
  std::vector<const Channel*> moving;
  for (const Channel& channel : channels.all()) {
    const bool moves = graph.varies(channel.step);
    if (moves) moving.push_back(&channel);
    if (!moves && channel.needs_motion) continue;
    scene.channels.push_back({channel.name, moves && channel.is_morph ? 0 : *channel.value});
  }
  return moving;
}

std::unique_ptr<Graph> build_graph(const Document& document, double seconds,
                                   const Performance* performance, Report& report) {
  const auto start = [&](Report& into) {
    auto graph = std::make_unique<Graph>(document, seconds);
    if (performance == nullptr) connect_quaternion_curves(*graph);
    connect_ik_handles(*graph, into);
    connect_mesh_follicles(*graph);
    if (performance != nullptr) performance->attach(*graph);
    return graph;
  };
  std::unique_ptr<Graph> graph = start(report);
  if (const auto holds = find_holds(*graph)) {
    Report said_already;
    graph = start(said_already);
    apply_holds(*graph, *holds);
  }
  return graph;
}

FrameRange clip_frames(const Document& document, const Performance* performance,
                       const Context& context) {
  if (performance != nullptr) {
    return {performance->frames.front().input, performance->frames.back().input};
  }
  if (context.options.frames) return *context.options.frames;
  const FrameRange range = scene_range(document, context.report);
  note_stray_key(document, range, context.report);
  return range;
}

}  // namespace

FrameRange scene_range(const Document& document, Report& report) {
  const std::optional<FrameRange> playback = playback_range(document, report);
  return playback ? *playback : key_range(document);
}

Scene extract_scene(Document& document, const std::string& clip_name, const Context& context,
                    const Performance* performance) {
  const FrameRange range = clip_frames(document, performance, context);
  const double rate =
      performance != nullptr ? performance->frames_per_second : document.main->frames_per_second;
  const std::unique_ptr<Graph> built =
      build_graph(document, range.first / rate, performance, context.report);
  Graph& graph = *built;

  Scene scene{
      .source = document.main->text->path(), .up = up_axis(document), .metres_per_unit = 0.01};
  Channels channels{graph};
  BindPose bind_pose = add_meshes(scene, document, graph, channels, context);
  add_referenced_models(scene, document, bind_pose);
  Skeleton skeleton{graph, scene};
  for (const NodeId node : skeleton.nodes()) channels.add_visibility(node);
  for (NodeId node = 0; node < document.size(); ++node) channels.add_custom_attributes(node);
  graph.settle();
  const std::vector<const Channel*> moving = add_channels(scene, graph, channels);

  const std::vector<Watched> joints = skeleton.watched();
  if (joints.empty()) {
    throw ImportError{{scene.source},
                      "the scene has no joint, no readable mesh and no animated transform"};
  }
  std::vector<Watched> watched = joints;
  for (const Channel& channel : channels.all()) watched.push_back({channel.step, channel.name});
  std::vector<SceneCurve> curves;
  if (performance == nullptr) curves = referenced_curves(document, range.first / rate);
  const bool has_clip =
      performance != nullptr || !curves.empty() ||
      std::ranges::any_of(watched, [&](const Watched& one) { return graph.varies(one.step); });
  const ClipBaker baker{graph, range, rate, performance};
  const std::vector<Knot> frames =
      has_clip ? baker.frames(joints) : std::vector<Knot>{{range.first}};
  std::vector<double> seconds;
  seconds.reserve(frames.size());
  for (const Knot& knot : frames) seconds.push_back(knot.input / rate);
  graph.warn_of_doubts(watched, seconds, context.report);
  note_muted_layers(document, context.report);
  warn_of_time_warp(document, context.report);
  warn_of_trax_clips(document, context.report);

  if (!has_clip) {
    skeleton.add_joints(scene, seconds, {}, context.report);
    return scene;
  }
  skeleton.add_joints(scene, seconds, bind_pose, context.report);
  for (SceneCurve& curve : baker.curves(moving)) curves.push_back(std::move(curve));
  scene.clips.push_back({clip_name, baker.motion(skeleton, frames), std::move(curves)});
  return scene;
}

}  // namespace tendon::importers::ma
