#include "fbx/animation/drive.hpp"

#include <algorithm>
#include <cmath>

#include "scene/transform.hpp"

namespace tendon::importers::fbx {
namespace {

// A mirroring scale has no fractional power, so only its size is raised.
glm::dvec3 signed_power(const glm::dvec3& scale, double exponent) {
  if (exponent == 0) return glm::dvec3{1};
  return glm::sign(scale) * glm::pow(glm::abs(scale), glm::dvec3{exponent});
}

glm::dvec3 combine(const Layer& layer, double weight, const glm::dvec3& below,
                   const glm::dvec3& own, const Meaning& meaning) {
  const bool adds = layer.mode == Layer::Mode::kAdd;
  if (meaning.is_scale && layer.multiplies_scales) {
    return (adds ? below : signed_power(below, 1 - weight)) * signed_power(own, weight);
  }
  const glm::dvec3 by_component = adds ? below + own * weight : glm::mix(below, own, weight);
  if (!meaning.rotation || !layer.turns_as_quaternions) return by_component;
  const RotateOrder order = *meaning.rotation;
  const glm::dquat from = from_euler(glm::radians(below), order);
  const glm::dquat to = from_euler(glm::radians(own), order);
  const glm::dquat turned =
      adds ? from * glm::slerp(glm::dquat{1, 0, 0, 0}, to, weight) : glm::slerp(from, to, weight);
  return glm::degrees(to_euler(glm::normalize(turned), order, glm::radians(by_component)));
}

glm::dvec3 value_of(const Track& track, double frame, glm::dvec3 value) {
  for (int i = 0; i < 3; ++i) {
    value[i] = track.curves[i] ? track.curves[i]->at(frame) : track.values[i].value_or(value[i]);
  }
  return value;
}

}  // namespace

glm::dvec3 Drive::at(double frame, const glm::dvec3& still, const Meaning& meaning) const {
  glm::dvec3 value = still;
  for (const auto& [layer, track] : parts_) {
    if (layer.mode == Layer::Mode::kReplace) {
      value = value_of(track, frame, value);
      continue;
    }
    const double percent = layer.percent_curve ? layer.percent_curve->at(frame) : layer.percent;
    const glm::dvec3 nothing_added{meaning.is_scale && layer.multiplies_scales ? 1.0 : 0.0};
    const glm::dvec3 own =
        value_of(track, frame, layer.mode == Layer::Mode::kAdd ? nothing_added : value);
    value = combine(layer, std::clamp(percent / 100, 0.0, 1.0), value, own, meaning);
  }
  return value;
}

bool Drive::has_keys() const { return has_keys(0) || has_keys(1) || has_keys(2); }

bool Drive::has_keys(int component) const {
  return std::ranges::any_of(
      parts_, [&](const Part& part) { return part.track.curves[component] != nullptr; });
}

void Drive::list_curves(std::vector<const SceneCurve*>& curves) const {
  const auto add = [&](const std::shared_ptr<const Curve>& curve) {
    if (curve && curve->varies()) curves.push_back(&curve->shape);
  };
  for (const auto& [layer, track] : parts_) {
    if (layer.mode != Layer::Mode::kReplace) add(layer.percent_curve);
    for (const auto& curve : track.curves) add(curve);
  }
}

bool Drive::varies() const {
  std::vector<const SceneCurve*> curves;
  list_curves(curves);
  return !curves.empty();
}

const SceneCurve* Drive::sole_curve(int component) const {
  if (parts_.empty() || parts_.back().layer.mode != Layer::Mode::kReplace) return nullptr;
  const Curve* curve = parts_.back().track.curves[component].get();
  return curve != nullptr && !curve->first && !curve->last ? &curve->shape : nullptr;
}

}  // namespace tendon::importers::fbx
