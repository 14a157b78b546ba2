#include <fmt/format.h>

#include <algorithm>
#include <cmath>
#include <map>

#include "maya/common/units.hpp"
#include "maya/curves/attributes.hpp"
#include "maya/curves/document.hpp"
#include "maya/curves/euler_keys.hpp"
#include "scene/transform.hpp"
#include "tendon/importers/export.hpp"
#include "text/name_list.hpp"

namespace tendon::importers {
namespace {

using namespace maya;

constexpr double kDegreesPerRadian = 180 / std::numbers::pi;

bool has_every_frame(const Motion& motion, double rate) {
  double next = 0;
  for (const double seconds : motion.frames) {
    if (std::abs(seconds * rate - next) < 1e-2) ++next;
  }
  return next > std::max(1.0, motion.frames.back() * rate - 1e-2);
}

// A rate of Maya's whose frames the clip has. A compiled clip may have others in between.
std::string choose_time_unit(const Motion& motion) {
  if (motion.frames.size() == 1) return "film";
  const double average = static_cast<double>(motion.frames.size() - 1) / motion.frames.back();
  for (const double rate : {average, 60.0, 50.0, 48.0, 30.0, 25.0, 24.0, 15.0}) {
    const auto name = time_unit_name(rate);
    if (name && has_every_frame(motion, rate)) return *name;
  }
  return "film";
}

bool is_unwritable(unsigned char c) { return c < ' ' || c == '"'; }

std::string to_word(std::string name) {
  std::ranges::replace_if(name, is_unwritable, '_');
  const bool plain = !name.empty() && name.find_first_of(" {};/#") == std::string::npos;
  return plain ? name : '"' + name + '"';
}

// The part of a channel's name before its last dot, and the part after.
std::pair<std::string, std::string> split_channel(const std::string& channel) {
  const std::size_t dot = channel.rfind('.');
  if (dot == std::string::npos || dot == 0) return {"", channel};
  return {channel.substr(0, dot), channel.substr(dot + 1)};
}

class Writer {
 public:
  Writer(const Scene& scene, const SceneClip& clip) {
    const std::string time_unit = choose_time_unit(clip.motion);
    const auto linear_unit = linear_unit_name(scene.metres_per_unit * 100);
    rate_ = frames_per_second(time_unit).value_or(rate_);
    if (!linear_unit && scene.metres_per_unit > 0) length_ = scene.metres_per_unit * 100;
    text_ = fmt::format(
        "animVersion 1.1;\nmayaVersion 2024;\ntimeUnit {};\nlinearUnit {};\nangularUnit deg;\n"
        "startTime 0;\nendTime {:.12g};\n",
        time_unit, linear_unit.value_or("cm"), frame_at(clip.motion.frames.back()));
  }

  void start_node(const std::string& name, int row, std::size_t children) {
    node_ = name;
    position_ = fmt::format("{} {}", row, children);
    curve_count_ = 0;
  }

  // The orient, axis and order are written too, or the angles would depend on the reader's rig.
  void add_joint(const SceneJoint& joint, const TransformKeys& keys) {
    for (int i = 0; i < 9; ++i) add_slot({static_cast<Part>(i / 3), i % 3}, keys.at(i));
    const EulerRig rig = joint.euler.value_or(EulerRig{});
    for (const Part part : {Part::kJointOrient, Part::kRotateAxis}) {
      const glm::dvec3 angles =
          to_euler(part == Part::kJointOrient ? rig.orient : rig.axis, RotateOrder::kXyz);
      for (int axis = 0; axis < 3; ++axis) add_slot({part, axis}, {{0, angles[axis]}});
    }
    add_slot({Part::kRotateOrder}, {{0, static_cast<double>(rig.order)}});
  }

  void add_curve(const SceneCurve& curve) {
    const std::string attribute = split_channel(curve.channel).second;
    start_curve(attribute, attribute, Quantity::kUnitless, curve, true);
    const auto polar = [&](const glm::dvec2& handle) {
      const double across = handle.x * (curve.driver ? 1 : rate_);
      return fmt::format(" {:.12g} {:.12g}", std::atan2(handle.y, across) * kDegreesPerRadian,
                         std::hypot(across, handle.y));
    };
    for (const CurveKey& key : curve.keys) {
      const bool smooth = key.span == CurveSpan::kBezier;
      const std::string_view stepped = key.span == CurveSpan::kStep ? "step" : "stepnext";
      text_ += fmt::format("    {:.12g} {:.12g} fixed {} 0 0 0{}{};\n",
                           curve.driver ? key.input : frame_at(key.input), key.value,
                           smooth ? "fixed" : stepped, polar(key.in), smooth ? polar(key.out) : "");
    }
    text_ += "  }\n}\n";
  }

  std::string finish() && { return std::move(text_); }

 private:
  // Times have been through single precision, which leaves whole frames slightly off.
  [[nodiscard]] double frame_at(double seconds) const {
    const double frame = seconds * rate_;
    const double whole = std::round(frame);
    return std::abs(frame - whole) <= std::min(2e-7 * std::abs(whole), 1e-3) ? whole : frame;
  }

  void start_curve(const std::string& full_name, const std::string& attribute, Quantity quantity,
                   const SceneCurve& curve, bool weighted) {
    const std::string names = node_.empty() ? to_word(attribute)
                                            : fmt::format("{} {} {}", to_word(full_name),
                                                          to_word(attribute), to_word(node_));
    text_ += fmt::format(
        "anim {} {} {};\nanimData {{\n  input {};\n  output {};\n  weighted {:d};\n"
        "  preInfinity {};\n  postInfinity {};\n  keys {{\n",
        names, position_, curve_count_++, curve.driver ? "unitless" : "time",
        kQuantityNames.at(static_cast<std::size_t>(quantity)), weighted,
        kInfinityNames.at(static_cast<std::size_t>(curve.before)),
        kInfinityNames.at(static_cast<std::size_t>(curve.after)));
  }

  void add_slot(Slot slot, const std::vector<Key>& keys) {
    const std::string name = name_of(slot);
    const std::string compound = name.substr(0, name.size() - 1) + ".";
    const Quantity quantity = quantity_of(slot.part);
    start_curve(slot.part == Part::kRotateOrder ? name : compound + name, name, quantity, {},
                false);
    const double unit = quantity == Quantity::kAngle    ? kDegreesPerRadian
                        : quantity == Quantity::kLength ? length_
                                                        : 1;
    for (const Key& key : keys) {
      // Adding zero turns -0 into 0.
      text_ += fmt::format("    {:.12g} {:.9g} linear {} 1 0 0;\n", frame_at(key.input),
                           key.value * unit + 0.0, name_of(key.out));
    }
    text_ += "  }\n}\n";
  }

  std::string text_;
  double rate_ = Units{}.frames_per_second;
  double length_ = 1;
  std::string node_;
  std::string position_;
  int curve_count_ = 0;
};

void warn_of_losses(const Scene& scene, const SceneClip& clip, Report& report) {
  const auto has_driver = [](const SceneCurve& curve) {
    return !curve.driver.value_or("").empty();
  };
  const std::array<std::pair<bool, std::string_view>, 5> losses{
      {{!clip.events.empty(), "events"},
       {!clip.markers.empty(), "markers"},
       {!clip.root_motion.empty(), "extracted root motion"},
       {clip.additive, "mark that it is additive"},
       {std::ranges::any_of(clip.curves, has_driver), "links from driven keys to their drivers"}}};
  for (const auto& [lost, what] : losses) {
    if (!lost) continue;
    report.warn({scene.source},
                fmt::format("clip \"{}\": .anim has no room for its {}", clip.name, what));
  }
}

void warn_of_changed_names(const Scene& scene, const SceneClip& clip, Report& report) {
  NameList changed;
  const auto check = [&](const std::string& name) {
    if (std::ranges::any_of(name, is_unwritable)) changed.add(name);
  };
  for (const SceneJoint& joint : scene.joints) check(joint.name);
  for (const SceneCurve& curve : clip.curves) check(curve.channel);
  if (changed.empty()) return;
  report.warn({scene.source},
              "in .anim, quotes and control characters become _: " + changed.text());
}

}  // namespace

std::string export_anim(const Scene& scene, const SceneClip& clip, Report& report) {
  warn_of_losses(scene, clip, report);
  warn_of_changed_names(scene, clip, report);
  std::map<std::string, std::vector<const SceneCurve*>> curves;
  for (const SceneCurve& curve : clip.curves) {
    curves[split_channel(curve.channel).first].push_back(&curve);
  }
  std::map<int, std::vector<int>> children;
  for (int joint = static_cast<int>(scene.joints.size()) - 1; joint >= 0; --joint) {
    children[scene.joints[joint].parent].push_back(joint);
  }

  Writer writer{scene, clip};
  const std::vector<TransformKeys> keys = euler_keys(scene.joints, clip);
  std::vector<int> rows(scene.joints.size());
  for (std::vector<int> waiting = children[-1]; !waiting.empty();) {
    const int index = waiting.back();
    const SceneJoint& joint = scene.joints[index];
    waiting.pop_back();
    waiting.insert(waiting.end(), children[index].begin(), children[index].end());
    rows[index] = joint.parent < 0 ? 0 : rows[joint.parent] + 1;
    writer.start_node(joint.name, rows[index], children[index].size());
    writer.add_joint(joint, keys[index]);
    if (const auto own = curves.extract(joint.name)) {
      for (const SceneCurve* curve : own.mapped()) writer.add_curve(*curve);
    }
  }
  for (const auto& [node, others] : curves) {
    writer.start_node(node, 0, 0);
    for (const SceneCurve* curve : others) writer.add_curve(*curve);
  }
  return std::move(writer).finish();
}

}  // namespace tendon::importers
