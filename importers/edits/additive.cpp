#include "edits/additive.hpp"

#include <algorithm>
#include <array>
#include <map>

#include "scene/curve.hpp"
#include "scene/key_gaps.hpp"
#include "scene/transform.hpp"
#include "tendon/limits.hpp"

namespace tendon::importers {
namespace {

constexpr double kSameTime = 1e-7;
constexpr double kJumpSeconds = 1e-4;  // Floats tell it from 0 for a quarter of an hour.

/// The base's time at each of the clip's.
struct BaseClock {
  double start = 0;
  double rate = 0;

  double operator()(double seconds) const { return start + seconds * rate; }
};

BaseClock clock_for(const SceneClip& clip, const SceneClip& base,
                    std::optional<double> base_seconds) {
  const double duration = clip.motion.frames.back();
  return {base_seconds.value_or(0),
          base_seconds || duration == 0 ? 0 : base.motion.frames.back() / duration};
}

// Adds the times that are inside the clip, and are not there already.
void add_times(std::vector<double>& times, std::vector<double> more) {
  std::ranges::sort(more);
  std::vector<double> added;
  for (const double time : more) {
    const auto near = std::ranges::lower_bound(times, time - kSameTime);
    const bool is_new = time > 0 && near != times.end() && *near > time + kSameTime;
    if (is_new && (added.empty() || time > added.back() + kSameTime)) added.push_back(time);
  }
  times.insert(times.end(), added.begin(), added.end());
  std::ranges::sort(times);
}

// What takes each joint's rotation in model space from the base's to the pose's, beyond what its
// parent's change has done already. It is then seen from the joint's axes at rest.
void subtract_in_model_space(std::span<const SceneJoint> joints, std::span<const Trs> pose,
                             std::span<const Trs> base, std::span<Trs> result) {
  struct InModel {
    glm::dquat pose{1, 0, 0, 0};
    glm::dquat base{1, 0, 0, 0};
    glm::dquat rest{1, 0, 0, 0};

    [[nodiscard]] glm::dquat change() const { return pose * glm::conjugate(base); }
  };
  std::vector<InModel> model(joints.size());
  for (std::size_t joint = 0; joint < joints.size(); ++joint) {
    const InModel above = joints[joint].parent < 0 ? InModel{} : model[joints[joint].parent];
    const InModel own{above.pose * pose[joint].rotation, above.base * base[joint].rotation,
                      above.rest * joints[joint].rest.rotation};
    model[joint] = own;
    result[joint].rotation = glm::normalize(
        glm::conjugate(own.rest) * glm::conjugate(above.change()) * own.change() * own.rest);
  }
}

Motion subtract_motion(const Motion& motion, const Motion& base, BaseClock clock,
                       const Scene& scene, bool in_model_space) {
  Motion result{motion.frames, motion.steps, motion.continuous};
  if (clock.rate > 0) {
    std::vector<double> frames = base.frames;
    for (double& frame : frames) frame /= clock.rate;
    add_times(result.frames, std::move(frames));
    for (const double step : base.steps) {
      const double time = std::min(step / clock.rate, result.frames.back());
      result.steps.push_back(*std::ranges::lower_bound(result.frames, time - kSameTime));
    }
    std::ranges::sort(result.steps);
    result.steps.erase(std::unique(result.steps.begin(), result.steps.end()), result.steps.end());
    result.continuous = motion.continuous && base.continuous;
  }
  struct Operands {
    std::vector<SceneJoint> joints;
    SceneClip clip;
    SceneClip base;
  };
  const auto shared = std::make_shared<const Operands>(
      Operands{scene.joints, {.motion = motion}, {.motion = base}});
  result.pose_at = [shared, clock, in_model_space](double seconds, std::span<Trs> pose) {
    const double base_seconds = std::min(clock(seconds), shared->base.motion.frames.back());
    const std::vector<Trs> whole = local_pose(shared->joints, shared->clip, seconds);
    const std::vector<Trs> base_pose = local_pose(shared->joints, shared->base, base_seconds);
    std::ranges::transform(whole, base_pose, pose.begin(), difference);
    if (in_model_space) subtract_in_model_space(shared->joints, whole, base_pose, pose);
  };
  return result;
}

void add_knots(std::vector<double>& times, const SceneCurve& curve) {
  std::vector<double> more;
  for (const auto& [input, jumps, is_key] : knots(curve, 0, times.back(), kMaxFrames)) {
    more.push_back(input);
    if (jumps) more.insert(more.end(), {input - kJumpSeconds, input + kJumpSeconds});
  }
  add_times(times, std::move(more));
}

// Between the knots of both, the difference of two cubics is the cubic through four of its points.
SceneCurve subtract_curve(const SceneCurve& curve, const SceneCurve& base,
                          std::vector<double> times) {
  add_knots(times, curve);
  add_knots(times, base);
  const auto value_at = [&](double time) { return evaluate(curve, time) - evaluate(base, time); };
  SceneCurve result{curve.channel};
  for (const double time : times) result.keys.push_back({time, value_at(time)});
  for (std::size_t i = 1; i < times.size(); ++i) {
    CurveKey& from = result.keys[i - 1];
    CurveKey& to = result.keys[i];
    fit_handles(from, to, value_at);
    const double third = from.out.x;
    const double early = value_at(from.input + third) - from.value;
    const double whole = to.value - from.value;
    if (third < kJumpSeconds / 2) {
      from.span = std::abs(early) < std::abs(whole) / 2 ? CurveSpan::kStep : CurveSpan::kStepNext;
    }
  }
  return result;
}

std::vector<SceneCurve> subtract_curves(const SceneClip& clip, const SceneClip& base,
                                        BaseClock clock, const Scene& scene) {
  std::map<std::string_view, std::array<const SceneCurve*, 2>> operands;
  for (const SceneCurve& curve : clip.curves) operands[curve.channel][0] = &curve;
  for (const SceneCurve& curve : base.curves) operands[curve.channel][1] = &curve;
  std::vector<SceneCurve> curves;
  for (const SceneChannel& channel : scene.channels) {
    const auto found = operands.find(channel.name);
    if (found == operands.end()) continue;
    const SceneCurve at_rest{channel.name, {{0, channel.rest}}};
    SceneCurve curve = found->second[0] != nullptr ? *found->second[0] : at_rest;
    SceneCurve base_curve = found->second[1] != nullptr ? *found->second[1] : at_rest;
    if (curve.driver || base_curve.driver) continue;
    if (clock.rate > 0 && !is_constant(base_curve)) {
      rebase_inputs(base_curve, 0, clock.rate);
      curve = subtract_curve(curve, base_curve, clip.motion.frames);
    } else {
      scale_values(curve, 1, -evaluate(base_curve, clock.start));
    }
    curves.push_back(std::move(curve));
  }
  return curves;
}

}  // namespace

NameList find_scales_from_zero(const SceneClip& clip, const SceneClip& base,
                               std::optional<double> base_seconds, const Scene& scene) {
  const BaseClock clock = clock_for(clip, base, base_seconds);
  const auto zero_axes = [](const Trs& joint) { return glm::equal(joint.scale, glm::dvec3{0}); };
  std::vector<bool> is_lost(scene.joints.size());
  for (const double seconds : sparse_frames(clip.motion)) {
    const std::vector<Trs> from =
        local_pose(scene.joints, base, std::min(clock(seconds), base.motion.frames.back()));
    if (std::ranges::none_of(from, [&](const Trs& joint) { return glm::any(zero_axes(joint)); })) {
      if (clock.rate == 0) break;
      continue;
    }
    const std::vector<Trs> to = local_pose(scene.joints, clip, seconds);
    for (std::size_t joint = 0; joint < to.size(); ++joint) {
      if (glm::any(zero_axes(from[joint]) && glm::not_(zero_axes(to[joint]))))
        is_lost[joint] = true;
    }
  }
  NameList names;
  for (std::size_t joint = 0; joint < is_lost.size(); ++joint) {
    if (is_lost[joint]) names.add(scene.joints[joint].name);
  }
  return names;
}

void make_additive(SceneClip& clip, const SceneClip& base, std::optional<double> base_seconds,
                   const Scene& scene, bool in_model_space) {
  const BaseClock clock = clock_for(clip, base, base_seconds);
  clip.curves = subtract_curves(clip, base, clock, scene);
  clip.motion = subtract_motion(clip.motion, base.motion, clock, scene, in_model_space);
  clip.root_motion.clear();
  clip.additive = true;
  clip.in_model_space = in_model_space;
}

}  // namespace tendon::importers
