#include "maya/common/layers.hpp"

#include <cmath>

#include "scene/transform.hpp"

namespace tendon::importers::maya {
namespace {

// A mirroring scale keeps its sign, where a plain power would not be a number.
double weigh_scale(double scale, double weight) {
  if (weight == 0) return 1;
  return scale == 0 ? 0 : std::copysign(std::pow(std::abs(scale), weight), scale);
}

glm::dquat weigh_rotation(const glm::dquat& rotation, double weight) {
  return glm::slerp(glm::dquat{1, 0, 0, 0}, rotation, weight);
}

}  // namespace

LayerWeights layer_weights(double weight, bool overrides, bool passthrough) {
  if (!overrides) return {1, weight};
  return {passthrough ? 1 - weight : 0, weight};
}

double blend_sum(double below, double layer, const LayerWeights& weights) {
  return weights.below * below + weights.layer * layer;
}

double blend_product(double below, double layer, const LayerWeights& weights) {
  return weigh_scale(below, weights.below) * weigh_scale(layer, weights.layer);
}

double blend_choice(double below, double layer, const LayerWeights& weights) {
  return weights.layer > 0 ? layer : below;
}

glm::dvec3 blend_rotation(const glm::dvec3& below, const glm::dvec3& layer, RotateOrder order,
                          const LayerWeights& weights) {
  const glm::dquat from = from_euler(below, order);
  const glm::dquat to = from_euler(layer, order);
  const bool crossfades = std::abs(weights.below + weights.layer - 1) < 1e-9;
  const glm::dquat blended =
      crossfades ? glm::slerp(from, to, weights.layer)
                 : weigh_rotation(from, weights.below) * weigh_rotation(to, weights.layer);
  return to_euler(glm::normalize(blended), order, weights.below * below + weights.layer * layer);
}

}  // namespace tendon::importers::maya
