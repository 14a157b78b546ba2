// A file holds the slopes of user tangents only. The others follow from the neighbouring keys.
// Slopes here are per frame, and a chord is the straight line from a key to its neighbour.

#include "fbx/animation/tangents.hpp"

#include <algorithm>
#include <cmath>

namespace tendon::importers::fbx {
namespace {

struct Slopes {
  double left = 0;
  double right = 0;
};

/// The way from a key to one neighbour. Its length is 0 if there is none.
struct Chord {
  double frames = 0;
  double rise = 0;
  double weight = kPlainWeight;  // Of the key's handle on this side.

  [[nodiscard]] bool exists() const { return frames > 0; }
  [[nodiscard]] double slope() const { return exists() ? rise / frames : 0; }
};

Slopes tcb_slopes(const glm::dvec3& tcb, const Chord& in, const Chord& out) {
  const double continuity = tcb.y;
  const double bias = tcb.z;
  const double half = (1 - tcb.x) / (in.exists() && out.exists() ? 2 : 1);
  const double before = half * (1 + bias) * in.slope();
  const double after = half * (1 - bias) * out.slope();
  return {before * (1 - continuity) + after * (1 + continuity),
          before * (1 + continuity) + after * (1 - continuity)};
}

// Keeps the handles between the neighbours' values, so that the curve does not overshoot. A
// peak and an end key are level.
double clamp_progressively(double slope, const Chord& in, const Chord& out) {
  if (in.rise * out.rise <= 0) return 0;
  double steepness = std::abs(slope);
  for (const Chord& chord : {in, out}) {
    if (chord.weight > 0) steepness = std::min(steepness, std::abs(chord.slope()) / chord.weight);
  }
  return std::copysign(steepness, slope);
}

// MotionBuilder's bias is in per cent: 100 gives the slope of the next chord, and -100 that of the
// last. Beyond 500 it also adds a slope of its own, so that level keys can have one.
double apply_bias(double slope, double bias, const Chord& in, const Chord& out,
                  double frames_per_second) {
  constexpr double kLargestPlainBias = 5;
  constexpr double kAddedPerSecond = 40;
  constexpr double kLevel = 1e-12;
  const double amount = std::abs(bias) / 100;
  const double excess = std::max(amount - kLargestPlainBias, 0.0);
  const double lean = in.exists() && out.exists() ? (bias > 0 ? out : in).slope() - slope : 0;
  const double added =
      std::copysign(kAddedPerSecond * excess * excess, std::abs(lean) > kLevel ? lean : bias);
  return slope + lean * amount + added / frames_per_second;
}

double automatic_slope(const KeyStyle& style, const Chord& in, const Chord& out, double bias,
                       double frames_per_second) {
  if (!in.exists() && !out.exists()) return 0;
  const auto is_level = [](const Chord& chord) { return chord.exists() && chord.rise == 0; };
  if (style.clamps && (is_level(in) || is_level(out))) return 0;
  const double frames = in.frames + out.frames;
  double slope = (in.rise + out.rise) / frames;
  if (!style.ignores_time) {
    if (in.exists() && out.exists()) {
      slope = (slope + std::lerp(in.slope(), out.slope(), in.frames / frames)) / 2;
    }
    slope = apply_bias(slope, bias, in, out, frames_per_second);
  }
  return style.is_progressive ? clamp_progressively(slope, in, out) : slope;
}

// `left` is what the key before holds for this key's left side.
Slopes slopes_of(const KeyStyle& style, std::optional<double> left, const Chord& in,
                 const Chord& out, double frames_per_second) {
  if (style.tangents == Tangents::kTcb) return tcb_slopes(style.tcb, in, out);
  if (style.tangents == Tangents::kAutomatic) {
    return {automatic_slope(style, in, out, -left.value_or(0), frames_per_second),
            automatic_slope(style, in, out, style.right, frames_per_second)};
  }
  return {left.value_or(style.right) / frames_per_second, style.right / frames_per_second};
}

Chord chord_between(const CurveKey& from, const CurveKey& to, double weight) {
  return {to.input - from.input, to.value - from.value, weight};
}

// `span` is the style of the key that starts the chord.
glm::dvec2 handle_along(const Chord& chord, const KeyStyle& span, double slope) {
  if (span.interpolation == Interpolation::kLinear) slope = chord.slope();
  if (span.interpolation < Interpolation::kLinear) slope = 0;
  return glm::dvec2{1, slope} * (chord.weight * chord.frames);
}

CurveSpan span_of(Interpolation interpolation) {
  if (interpolation == Interpolation::kHold) return CurveSpan::kStep;
  return interpolation == Interpolation::kHoldNext ? CurveSpan::kStepNext : CurveSpan::kBezier;
}

}  // namespace

void set_tangents(std::span<CurveKey> keys, const StoredKeys& stored, double frames_per_second) {
  static const KeyStyle kNoKey{};
  for (std::size_t i = 0; i < keys.size(); ++i) {
    const KeyStyle& style = stored.style(i);
    const KeyStyle& previous = i > 0 ? stored.style(i - 1) : kNoKey;
    CurveKey& key = keys[i];
    const Chord in = i > 0 ? chord_between(keys[i - 1], key, previous.next_left_weight) : Chord{};
    const Chord out =
        i + 1 < keys.size() ? chord_between(key, keys[i + 1], style.right_weight) : Chord{};
    const Slopes slopes = slopes_of(style, previous.next_left, in, out, frames_per_second);
    key.span = span_of(style.interpolation);
    key.in = handle_along(in, previous, slopes.left);
    key.out = handle_along(out, style, slopes.right);
  }
  // An extrapolation that keeps the slope goes on as the outermost spans end.
  keys.front().in = keys.front().out;
  keys.back().out = keys.back().in;
}

}  // namespace tendon::importers::fbx
