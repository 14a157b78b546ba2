#pragma once

// Maya's keys name a rule for each tangent. This turns the rules into Bézier handles.

#include <array>
#include <string_view>

#include "tendon/importers/scene.hpp"

namespace tendon::importers::maya {

enum class Tangent : std::uint8_t {
  kFixed,
  kLinear,
  kFlat,
  kSpline,
  kClamped,
  kPlateau,
  kAuto,
  kAutoMix,
  kAutoEase,
  kStep,
  kStepNext,
  // A file does not hold enough to evaluate these exactly; see `stand_in_for`.
  kSlow,
  kFast,
  kAutoCustom,
  kGlobal,
};

/// The words of .anim and .atom files, in the order of `Infinity`.
inline constexpr std::array<std::string_view, 5> kInfinityNames{"constant", "linear", "cycle",
                                                                "cycleRelative", "oscillate"};

/// For the words of .anim and .atom files.
std::optional<Tangent> tangent_named(std::string_view word);

std::string_view name_of(Tangent tangent);

/// The rule that is evaluated for `tangent`. If it is another one, the user should be warned.
Tangent stand_in_for(Tangent tangent);

struct Key {
  double input = 0;
  double value = 0;
  Tangent in = Tangent::kLinear;
  Tangent out = Tangent::kLinear;
  /// For fixed tangents: a third of Maya's tangent vector, in the units of `input` and `value`.
  /// Both point forward. Only the direction counts on a curve that is not weighted.
  glm::dvec2 in_handle{0};
  glm::dvec2 out_handle{0};
};

/// The curve through `keys`, of which there is at least one, by strictly rising input.
/// `value_unit` is the size of a value of 1 in centimetres, radians or seconds, which clamped
/// tangents depend on. The caller sets the channel and the infinities.
SceneCurve build_curve(std::span<const Key> keys, bool weighted, double value_unit = 1);

}  // namespace tendon::importers::maya
