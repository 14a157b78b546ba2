#pragma once

/// @file
/// Small types that the runtime and the importers share.

#include <cstdint>

namespace tendon {

/// What a time outside a clip means.
enum class Wrap : std::uint8_t {
  kClamp,     ///< Hold the first or the last frame.
  kLoop,      ///< Repeat a clip whose last frame is a copy of its first.
  kLoopOpen,  ///< Repeat, with one more frame interval that leads from the last frame to the first.
  kPingPong,  ///< Forward, then backward.
};

/// What a curve does before its first key or after its last.
enum class Infinity : std::uint8_t { kConstant, kLinear, kCycle, kCycleRelative, kOscillate };

/// Assets are right-handed; this is the axis that points away from the ground.
enum class UpAxis : std::uint8_t { kY, kZ };

/// What the alpha of a material's colour, times its texture's and its vertices', means.
enum class AlphaMode : std::uint8_t {
  kOpaque,  ///< Nothing. Games often keep gloss or team colours there.
  kMask,    ///< The surface has a hole wherever alpha is below the cut-off.
  kBlend,   ///< How much the surface hides of what is behind it.
};

/// What a texture shows beyond its edges. The values are OpenGL's and glTF's.
enum class TextureWrap : std::uint16_t { kClamp = 33071, kMirror = 33648, kRepeat = 10497 };

/// How a texture's pixels are mixed and, in the last four, how its mipmaps are. The values are
/// OpenGL's and glTF's.
enum class TextureFilter : std::uint16_t {
  kNearest = 9728,
  kLinear = 9729,
  kNearestMipmapNearest = 9984,
  kLinearMipmapNearest = 9985,
  kNearestMipmapLinear = 9986,
  kLinearMipmapLinear = 9987,
};

/// How a material reads its texture.
struct TextureSampler {
  TextureWrap wrap_u = TextureWrap::kRepeat;
  TextureWrap wrap_v = TextureWrap::kRepeat;
  TextureFilter mag_filter = TextureFilter::kLinear;  ///< For a texture seen from close by.
  TextureFilter min_filter = TextureFilter::kLinearMipmapLinear;  ///< For one seen from afar.

  /// Whether all four are the same.
  bool operator==(const TextureSampler&) const = default;
};

/// How a transition's condition compares a parameter with its value.
enum class Comparison : std::uint8_t {
  kLess,
  kLessOrEqual,
  kEqual,
  kNotEqual,
  kGreaterOrEqual,
  kGreater
};

/// A set of a `MotionDatabase`'s tags, with a bit for each. Combine them with `|`.
using MotionTags = std::uint32_t;

}  // namespace tendon
