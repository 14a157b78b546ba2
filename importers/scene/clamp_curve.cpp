#include "scene/clamp_curve.hpp"

#include <algorithm>
#include <cmath>

#include "scene/curve.hpp"

namespace tendon::importers {
namespace {

// The inputs within one span at which the value enters or leaves the range, rising.
std::vector<double> find_crossings(const std::function<double(double)>& value_at, double first,
                                   double last, double least, double most) {
  constexpr int kProbes = 32;    // A cubic that is out of range for less than this is hardly out.
  constexpr int kHalvings = 24;  // To a float's precision.
  constexpr double kMargin = 1e-4;  // Of the span. Keys any closer could round to one float.
  std::vector<double> crossings;
  for (const double limit : {least, most}) {
    const auto is_above = [&](double share) {
      return value_at(std::lerp(first, last, share)) > limit;
    };
    for (int probe = 0; probe < kProbes; ++probe) {
      double low = static_cast<double>(probe) / kProbes;
      double high = static_cast<double>(probe + 1) / kProbes;
      const bool starts_above = is_above(low);
      if (starts_above == is_above(high)) continue;
      for (int step = 0; step < kHalvings; ++step) {
        const double middle = (low + high) / 2;
        (is_above(middle) == starts_above ? low : high) = middle;
      }
      if (low > kMargin && low < 1 - kMargin) crossings.push_back(std::lerp(first, last, low));
    }
  }
  std::ranges::sort(crossings);
  crossings.erase(std::unique(crossings.begin(), crossings.end()), crossings.end());
  return crossings;
}

}  // namespace

void clamp_values(SceneCurve& curve, double least, double most) {
  // A span stays within its control points, so most curves need nothing.
  const auto is_within = [&](const CurveKey& key) {
    const auto [low, high] = std::minmax({key.value, key.value - key.in.y, key.value + key.out.y});
    return low >= least && high <= most;
  };
  if (std::ranges::all_of(curve.keys, is_within)) return;
  const auto value_at = [&](double input) { return evaluate(curve, input); };
  const auto clamped_at = [&](double input) { return std::clamp(value_at(input), least, most); };
  std::vector<CurveKey> keys;
  const auto add = [&](CurveKey key) {
    key.value = std::clamp(key.value, least, most);
    if (!keys.empty() && keys.back().span == CurveSpan::kBezier)
      fit_handles(keys.back(), key, clamped_at);
    keys.push_back(key);
  };
  for (const CurveKey& key : curve.keys) {
    if (!keys.empty() && keys.back().span == CurveSpan::kBezier) {
      for (const double input : find_crossings(value_at, keys.back().input, key.input, least, most))
        add({input, value_at(input)});
    }
    add(key);
  }
  curve.keys = std::move(keys);
}

}  // namespace tendon::importers
