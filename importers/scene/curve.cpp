#include "scene/curve.hpp"

#include <algorithm>
#include <cassert>
#include <cmath>

namespace tendon::importers {
namespace {

using Keys = std::span<const CurveKey>;

constexpr double kInputRounding = 1e-14;  // Of an input, as a share of the largest in play.

double bezier(double p0, double p1, double p2, double p3, double s) {
  const double r = 1 - s;
  return p0 + 3 * r * s * (r * (p1 - p0) + s * (p2 - p0)) + s * s * s * (p3 - p0);
}

// Solves bezier(0, x1, x2, 1, s) = x by Newton's method, bisecting where that leaves the bracket.
double bezier_parameter(double x1, double x2, double x) {
  double low = 0;
  double high = 1;
  double s = x;
  for (int step = 0; step < 64; ++step) {
    const double miss = bezier(0, x1, x2, 1, s) - x;
    if (std::abs(miss) < 1e-15) break;
    (miss < 0 ? low : high) = s;
    const double r = 1 - s;
    const double slope = 3 * (r * r * x1 + 2 * r * s * (x2 - x1) + s * s * (1 - x2));
    const double guess = slope > 0 ? s - miss / slope : low;
    s = guess > low && guess < high ? guess : (low + high) / 2;
  }
  return s;
}

double between(const CurveKey& from, const CurveKey& to, double input) {
  if (from.span == CurveSpan::kStep) return from.value;
  if (from.span == CurveSpan::kStepNext) return to.value;
  const double width = to.input - from.input;
  const double s =
      bezier_parameter(from.out.x / width, 1 - to.in.x / width, (input - from.input) / width);
  return bezier(from.value, from.value + from.out.y, to.value - to.in.y, to.value, s);
}

double within(Keys keys, double input, double rounding) {
  const auto to = std::ranges::lower_bound(keys, input - rounding, {}, &CurveKey::input);
  if (to == keys.end()) return keys.back().value;
  if (to == keys.begin() || to->input <= input + rounding) return to->value;
  return between(*(to - 1), *to, input);
}

double slope_of(const glm::dvec2& handle) { return handle.x > 0 ? handle.y / handle.x : 0; }

// `side` is 1 after the last key and -1 before the first.
double beyond(Keys keys, Infinity mode, double side, double input, double rounding) {
  const CurveKey& near = side > 0 ? keys.back() : keys.front();
  const CurveKey& far = side > 0 ? keys.front() : keys.back();
  if (mode == Infinity::kLinear) {
    return near.value + (input - near.input) * slope_of(side > 0 ? near.out : near.in);
  }
  if (mode == Infinity::kConstant || keys.size() == 1) return near.value;

  const double period = std::abs(near.input - far.input);
  const double distance = std::abs(input - near.input);
  const double cycles = std::floor((distance + rounding) / period);
  const double rest = std::max(distance - cycles * period, 0.0);
  const bool mirrored = mode == Infinity::kOscillate && std::fmod(cycles, 2) == 0;
  const double value =
      within(keys, mirrored ? near.input - side * rest : far.input + side * rest, rounding);
  return mode == Infinity::kCycleRelative ? value + (cycles + 1) * (near.value - far.value) : value;
}

bool jumps_at(Keys keys, std::size_t index) {
  const CurveKey& key = keys[index];
  return (index > 0 && keys[index - 1].span == CurveSpan::kStep &&
          keys[index - 1].value != key.value) ||
         (index + 1 < keys.size() && key.span == CurveSpan::kStepNext &&
          keys[index + 1].value != key.value);
}

// Adds the knots of one repetition of the keys; cycle 0 is the keys themselves.
void add_cycle(const SceneCurve& curve, double cycle, double first, double last,
               std::vector<Knot>& found) {
  const Keys keys = curve.keys;
  const Infinity mode = cycle == 0 ? Infinity::kConstant : cycle > 0 ? curve.after : curve.before;
  const bool mirrored = mode == Infinity::kOscillate && std::fmod(cycle, 2) != 0;
  const bool seam_jumps = mode == Infinity::kCycle && keys.front().value != keys.back().value;
  const double shift = cycle * (keys.back().input - keys.front().input);
  for (std::size_t i = 0; i < keys.size(); ++i) {
    const double input =
        shift + (mirrored ? keys.front().input + keys.back().input - keys[i].input : keys[i].input);
    const bool on_seam = i == (cycle > 0 ? 0 : keys.size() - 1);
    if (input >= first && input <= last) {
      found.push_back({input, jumps_at(keys, i) || (on_seam && seam_jumps)});
    }
  }
}

}  // namespace

double evaluate(const SceneCurve& curve, double input) {
  assert(!curve.keys.empty());
  const double first = curve.keys.front().input;
  const double last = curve.keys.back().input;
  const double rounding =
      kInputRounding * std::max({std::abs(input), std::abs(first), std::abs(last)});
  if (input < first - rounding) return beyond(curve.keys, curve.before, -1, input, rounding);
  if (input > last + rounding) return beyond(curve.keys, curve.after, 1, input, rounding);
  return within(curve.keys, input, rounding);
}

double evaluate_span(std::span<const CurveKey, 2> keys, double input) {
  return within(keys, input, kInputRounding * std::abs(input));
}

void drop_keys_outside(SceneCurve& curve, double first, double last) {
  std::vector<CurveKey>& keys = curve.keys;
  const bool needs_every_key = (repeats(curve.before) && first < keys.front().input) ||
                               (repeats(curve.after) && last > keys.back().input);
  if (needs_every_key) return;
  const auto after = std::ranges::lower_bound(keys, last, {}, &CurveKey::input);
  if (after != keys.end()) keys.erase(after + 1, keys.end());
  const auto second = std::ranges::upper_bound(keys, first, {}, &CurveKey::input);
  if (second != keys.begin()) keys.erase(keys.begin(), second - 1);
}

void rebase_inputs(SceneCurve& curve, double origin, double unit) {
  for (CurveKey& key : curve.keys) {
    key.input = (key.input - origin) / unit;
    key.in.x /= unit;
    key.out.x /= unit;
  }
}

void scale_values(SceneCurve& curve, double factor, double offset) {
  for (CurveKey& key : curve.keys) {
    key.value = key.value * factor + offset;
    key.in.y *= factor;
    key.out.y *= factor;
  }
}

void fit_handles(CurveKey& from, CurveKey& to, const std::function<double(double)>& value_at) {
  const double third = (to.input - from.input) / 3;
  const double early = value_at(from.input + third) - from.value;
  const double late = value_at(to.input - third) - from.value;
  const double whole = to.value - from.value;
  from.out = {third, (18 * early - 9 * late + 2 * whole) / 6};
  to.in = {third, (9 * early - 18 * late + 11 * whole) / 6};
}

bool repeats(Infinity mode) { return mode != Infinity::kConstant && mode != Infinity::kLinear; }

bool is_constant(const SceneCurve& curve) {
  return std::ranges::all_of(curve.keys, [&](const CurveKey& key) {
    return key.value == curve.keys.front().value && key.in.y == 0 && key.out.y == 0;
  });
}

std::vector<Knot> knots(const SceneCurve& curve, double first, double last, std::size_t limit) {
  std::vector<Knot> found;
  const double start = curve.keys.front().input;
  const double period = curve.keys.back().input - start;
  const auto cycle_at = [&](double input) {
    const double cycle = period > 0 ? std::floor((input - start) / period) : 0;
    return repeats(cycle < 0 ? curve.before : curve.after) ? cycle : 0;
  };
  // One cycle early, so that a seam exactly on `first` is seen from both sides.
  const double first_cycle = cycle_at(first - period);
  const double more_cycles = cycle_at(last) - first_cycle;
  for (std::size_t i = 0; i <= limit && static_cast<double>(i) <= more_cycles; ++i) {
    add_cycle(curve, first_cycle + static_cast<double>(i), first, last, found);
    if (found.size() >= limit) break;
  }
  found.resize(std::min(found.size(), limit));
  return found;
}

}  // namespace tendon::importers
