#include "maya/scene/reader/referenced_model.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <iterator>

#include "scene/transform.hpp"
#include "text/names.hpp"
#include "text/unicode.hpp"

namespace tendon::importers::ma {
namespace {

/// Translation, rotation in radians, and scale.
using JointChannels = std::array<glm::dvec3, 3>;

// Maya's FBX plug-in spells out each character that a node's name cannot have.
std::string maya_name(std::string_view name) {
  std::string result;
  for (const char c : name) {
    const bool is_letter = (c >= 'a' && c <= 'z') || (c >= 'A' && c <= 'Z') || c == '_';
    const bool may_follow = (c >= '0' && c <= '9') || c == ':';
    if (is_letter || !is_ascii({&c, 1}) || (may_follow && !result.empty())) {
      result += c;
    } else {
      result += fmt::format("FBXASC{:03}", static_cast<unsigned char>(c));
    }
  }
  return result;
}

// Only a transform has pivots, and only a joint an orientation of its own.
bool needs_transform(const EulerRig& rig) {
  return rig.pivots != EulerRig{}.pivots && rig.orient == EulerRig{}.orient;
}

JointChannels channels_of(const EulerRig& rig, const Trs& local, const glm::dvec3& near) {
  const glm::dquat turn = glm::conjugate(rig.orient) * local.rotation * glm::conjugate(rig.axis);
  const glm::dvec3 shift = needs_transform(rig) ? pivot_shift(rig.pivots, local) : glm::dvec3{0};
  return {local.translation - shift, to_euler(turn, rig.order, near), local.scale};
}

class ModelWriter {
 public:
  explicit ModelWriter(const ReferencedModel& model) : model_{model}, joints_{model.scene.joints} {
    for (const SceneJoint& joint : joints_) {
      names_.push_back(unique_.take(maya_name(joint.name)));
      const EulerRig& rig = rigs_.emplace_back(joint.euler.value_or(EulerRig{}));
      rests_.push_back(channels_of(rig, joint.rest, rig.rest_angles));
    }
    is_scaled_.reserve(joints_.size());
    for (const JointChannels& rest : rests_) is_scaled_.push_back(!is_unit(rest[2]));
  }

  std::string write() && {
    text_ = "//Maya ASCII scene\ncurrentUnit -l cm -a rad -t sec;\n";
    for (std::size_t joint = 0; joint < joints_.size(); ++joint) write_node(joint);
    if (!model_.scene.clips.empty()) write_clip(model_.scene.clips.front());
    for (std::size_t joint = 0; joint < joints_.size(); ++joint) write_compensation(joint);
    return std::move(text_);
  }

 private:
  static bool is_unit(const glm::dvec3& scale) {
    constexpr double kRounding = 1e-5;
    return glm::distance(scale, glm::dvec3{1}) < kRounding;
  }

  void set(std::string_view attribute, const glm::dvec3& value) {
    text_ += fmt::format("setAttr \".{}\" -type \"double3\" {} {} {};\n", attribute, value.x,
                         value.y, value.z);
  }

  void write_node(std::size_t joint) {
    const EulerRig& rig = rigs_[joint];
    const int parent = joints_[joint].parent;
    text_ += fmt::format("createNode {} -n \"{}\"{};\nsetAttr \".ro\" {};\n",
                         needs_transform(rig) ? "transform" : "joint", names_[joint],
                         parent < 0 ? "" : fmt::format(" -p \"{}\"", names_[parent]),
                         static_cast<int>(rig.order));
    set("t", rests_[joint][0]);
    set("r", rests_[joint][1]);
    set("s", rests_[joint][2]);
    set("ra", to_euler(rig.axis, RotateOrder::kXyz));
    if (!needs_transform(rig)) return set("jo", to_euler(rig.orient, RotateOrder::kXyz));
    constexpr std::array<std::string_view, 4> kPivots{"rp", "sp", "rpt", "spt"};
    for (std::size_t i = 0; i < kPivots.size(); ++i) set(kPivots[i], rig.pivots[i]);
  }

  // The model's transforms have its own scales compensated already. This is for those that the
  // scene gives to a joint that had none.
  void write_compensation(std::size_t joint) {
    const int parent = joints_[joint].parent;
    if (!rigs_[joint].compensates_scale || needs_transform(rigs_[joint]) || is_scaled_[parent])
      return;
    text_ += fmt::format("connectAttr \"{}.s\" \"{}.is\";\n", names_[parent], names_[joint]);
  }

  void write_clip(const SceneClip& clip) {
    std::vector<std::vector<JointChannels>> tracks(joints_.size());
    for (const double seconds : clip.motion.frames) {
      const std::vector<Trs> pose = local_pose(joints_, clip, seconds);
      for (std::size_t joint = 0; joint < joints_.size(); ++joint) {
        const glm::dvec3 near = (tracks[joint].empty() ? rests_[joint] : tracks[joint].back())[1];
        tracks[joint].push_back(channels_of(rigs_[joint], pose[joint], near));
        if (!is_unit(pose[joint].scale)) is_scaled_[joint] = true;
      }
    }
    for (std::size_t joint = 0; joint < joints_.size(); ++joint) {
      for (int channel = 0; channel < 9; ++channel) {
        write_curve(joint, channel / 3, channel % 3, clip.motion.frames, tracks[joint]);
      }
    }
  }

  // With a linear key on each frame.
  void write_curve(std::size_t joint, int part, int axis, std::span<const double> frames,
                   std::span<const JointChannels> track) {
    constexpr double kRounding = 1e-9;
    const auto is_at_rest = [&](const JointChannels& channels) {
      return std::abs(channels[part][axis] - rests_[joint][part][axis]) < kRounding;
    };
    if (std::ranges::all_of(track, is_at_rest)) return;
    const std::string attribute{"trs"[part], "xyz"[axis]};
    const std::string curve = unique_.take(names_[joint] + "_" + attribute);
    text_ += fmt::format("createNode animCurveT{} -n \"{}\";\nsetAttr \".tan\" 2;\n", "LAU"[part],
                         curve);
    text_ += fmt::format("setAttr -s {} \".ktv[0:{}]\"", frames.size(), frames.size() - 1);
    for (std::size_t i = 0; i < frames.size(); ++i) {
      fmt::format_to(std::back_inserter(text_), " {} {}", model_.start_seconds + frames[i],
                     track[i][part][axis]);
    }
    text_ += fmt::format(";\nconnectAttr \"{}.o\" \"{}.{}\";\n", curve, names_[joint], attribute);
  }

  const ReferencedModel& model_;
  std::span<const SceneJoint> joints_;
  UniqueNames unique_;
  std::vector<std::string> names_;
  std::vector<EulerRig> rigs_;
  std::vector<JointChannels> rests_;
  std::vector<bool> is_scaled_;
  std::string text_;
};

}  // namespace

std::string statements_for(const ReferencedModel& model) { return ModelWriter{model}.write(); }

}  // namespace tendon::importers::ma
