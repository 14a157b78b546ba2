#pragma once

// The keys of a curve as the file states them, before their slopes are worked out.

#include "fbx/settings.hpp"
#include "fbx/tree/tree.hpp"

namespace tendon::importers::fbx {

/// How the curve goes on from a key to the next.
enum class Interpolation : std::uint8_t { kHold, kHoldNext, kLinear, kCubic };

/// Where a key's slopes come from. TCB stands for tension, continuity and bias.
enum class Tangents : std::uint8_t { kStored, kAutomatic, kTcb };

inline constexpr double kPlainWeight = 1.0 / 3;

struct KeyStyle {
  Interpolation interpolation = Interpolation::kLinear;
  Tangents tangents = Tangents::kStored;
  // These refine automatic tangents.
  bool clamps = false;
  bool ignores_time = false;
  bool is_progressive = false;

  /// Stored: a slope per second. Automatic: a bias in per cent.
  double right = 0;
  /// The same for the next key's left side, by that key's kind of tangents.
  std::optional<double> next_left{};
  glm::dvec3 tcb{0};
  /// How far the handles reach into the span that starts here, as shares of its length.
  double right_weight = kPlainWeight;
  double next_left_weight = kPlainWeight;
};

struct StoredKeys {
  std::vector<std::int64_t> ticks{};
  std::vector<double> values{};
  std::vector<std::uint32_t> style_of_key{};
  std::vector<KeyStyle> styles{};

  [[nodiscard]] const KeyStyle& style(std::size_t key) const { return styles[style_of_key[key]]; }
};

/// For an `AnimationCurve`, or a `Channel` of version 6100. There may be no keys.
StoredKeys read_keys(const Tree& tree, const Record& record, const Clock& clock);

}  // namespace tendon::importers::fbx
