#include "maya/common/tangents.hpp"

#include <algorithm>
#include <array>
#include <cmath>

namespace tendon::importers::maya {
namespace {

// In the order of `Tangent`.
constexpr auto kNames = std::to_array<std::string_view>(
    {"fixed", "linear", "flat", "spline", "clamped", "plateau", "auto", "automix", "autoease",
     "step", "stepnext", "slow", "fast", "autocustom", "global"});

// The straight line from a key to a neighbour. An end key lacks one, which has no width.
struct Chord {
  double width = 0;
  double rise = 0;

  [[nodiscard]] bool exists() const { return width > 0; }
  [[nodiscard]] double slope() const { return exists() ? rise / width : 0; }
};

struct Neighbours {
  Chord before;
  Chord after;
  double value_unit = 1;

  [[nodiscard]] double spline_slope() const {
    return Chord{before.width + after.width, before.rise + after.rise}.slope();
  }
  [[nodiscard]] bool is_monotonic() const { return before.slope() * after.slope() > 0; }
  // Any steeper, and a span would overshoot its keys.
  [[nodiscard]] double steepest() const {
    return 3 * std::min(std::abs(before.slope()), std::abs(after.slope()));
  }
};

double clamped_slope(const Neighbours& around) {
  constexpr double kClose = 0.05;  // In centimetres or radians, whatever the file's units.
  const auto is_close = [&](const Chord& chord) {
    return chord.exists() && std::abs(chord.rise) * around.value_unit <= kClose;
  };
  return is_close(around.before) || is_close(around.after) ? 0 : around.spline_slope();
}

double auto_slope(Tangent rule, const Neighbours& around) {
  if (!around.is_monotonic()) return 0;
  double slope = around.spline_slope();
  if (rule == Tangent::kPlateau) return std::abs(slope) <= around.steepest() ? slope : 0;
  if (rule != Tangent::kAuto) {
    const double offset = around.before.width / (around.before.width + around.after.width) - 0.5;
    const double ease = rule == Tangent::kAutoEase ? 1.5 - 2 * offset * offset : 1;
    slope = std::lerp(around.before.slope(), around.after.slope(), 0.5 + offset * ease);
  }
  return std::clamp(slope, -around.steepest(), around.steepest());
}

// A vertical tangent has no slope that a cubic could take, and is read as flat.
double fixed_slope(const glm::dvec2& handle) {
  return std::abs(handle.x) > 1e-12 * std::abs(handle.y) ? handle.y / handle.x : 0;
}

double slope_of(Tangent rule, const glm::dvec2& fixed, const Chord& side,
                const Neighbours& around) {
  switch (rule) {
    case Tangent::kFixed:
      return fixed_slope(fixed);
    case Tangent::kLinear:
      return side.slope();
    case Tangent::kSpline:
      return around.spline_slope();
    case Tangent::kClamped:
      return clamped_slope(around);
    case Tangent::kPlateau:
    case Tangent::kAuto:
    case Tangent::kAutoMix:
    case Tangent::kAutoEase:
      return auto_slope(rule, around);
    default:
      return 0;
  }
}

glm::dvec2 handle_of(Tangent rule, const glm::dvec2& fixed, bool weighted, const Chord& side,
                     const Neighbours& around) {
  if (rule == Tangent::kFixed && weighted && side.exists()) {
    return fixed.x < 0 ? glm::dvec2{0} : fixed;
  }
  const double length = side.exists() ? side.width / 3 : 1;
  return {length, length * slope_of(stand_in_for(rule), fixed, side, around)};
}

void set_reach(glm::dvec2& handle, double reach) {
  handle = {reach, handle.x > 0 ? handle.y * reach / handle.x : handle.y};
}

// Long handles would make time run backwards. Maya then keeps the first and adjusts the second.
void keep_time_monotonic(CurveKey& from, CurveKey& to) {
  const double width = to.input - from.input;
  const double u = from.out.x / width;
  const double v = to.in.x / width;
  if ((u <= 1 && v <= 1) || u * u + v * v + u * v - 2 * u - 2 * v + 1 <= 0) return;
  if (u >= 4.0 / 3) {
    set_reach(from.out, width * 4 / 3);
    set_reach(to.in, width / 3);
    return;
  }
  const double root = std::sqrt(std::max(u * (4 - 3 * u), 0.0));
  set_reach(to.in, width * std::clamp(v, (2 - u - root) / 2, (2 - u + root) / 2));
}

CurveSpan span_after(const Key& key) {
  if (key.out == Tangent::kStep) return CurveSpan::kStep;
  return key.out == Tangent::kStepNext ? CurveSpan::kStepNext : CurveSpan::kBezier;
}

Chord chord(const Key& from, const Key& to) {
  return {to.input - from.input, to.value - from.value};
}

}  // namespace

std::optional<Tangent> tangent_named(std::string_view word) {
  if (word == "smooth") return Tangent::kSpline;
  const auto found = std::ranges::find(kNames, word);
  if (found == kNames.end()) return std::nullopt;
  return static_cast<Tangent>(found - kNames.begin());
}

std::string_view name_of(Tangent tangent) { return kNames.at(static_cast<std::size_t>(tangent)); }

Tangent stand_in_for(Tangent tangent) {
  if (tangent == Tangent::kSlow || tangent == Tangent::kFast) return Tangent::kLinear;
  if (tangent == Tangent::kAutoCustom) return Tangent::kAutoMix;
  return tangent == Tangent::kGlobal ? Tangent::kAuto : tangent;
}

SceneCurve build_curve(std::span<const Key> keys, bool weighted, double value_unit) {
  SceneCurve curve;
  curve.keys.reserve(keys.size());
  for (std::size_t i = 0; i < keys.size(); ++i) {
    const Key& key = keys[i];
    const Neighbours around{i > 0 ? chord(keys[i - 1], key) : Chord{},
                            i + 1 < keys.size() ? chord(key, keys[i + 1]) : Chord{}, value_unit};
    curve.keys.push_back({.input = key.input,
                          .value = key.value,
                          .in = handle_of(key.in, key.in_handle, weighted, around.before, around),
                          .out = handle_of(key.out, key.out_handle, weighted, around.after, around),
                          .span = span_after(key)});
    if (i > 0) keep_time_monotonic(curve.keys[i - 1], curve.keys[i]);
  }
  return curve;
}

}  // namespace tendon::importers::maya
