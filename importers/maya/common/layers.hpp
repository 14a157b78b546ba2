#pragma once

// How one animation layer changes what the layers below it gave.

#include "tendon/importers/scene.hpp"

namespace tendon::importers::maya {

/// The `weightA` and `weightB` of Maya's blend nodes.
struct LayerWeights {
  double below = 1;
  double layer = 1;
};

LayerWeights layer_weights(double weight, bool overrides, bool passthrough);

/// For plain numbers, rotations that accumulate by component, and scales that add.
double blend_sum(double below, double layer, const LayerWeights& weights);

/// For scales that multiply.
double blend_product(double below, double layer, const LayerWeights& weights);

/// For booleans and enums, which always override.
double blend_choice(double below, double layer, const LayerWeights& weights);

/// For rotations that accumulate by layer. Angles are in radians.
glm::dvec3 blend_rotation(const glm::dvec3& below, const glm::dvec3& layer, RotateOrder order,
                          const LayerWeights& weights);

}  // namespace tendon::importers::maya
