#include "fbx/animation/curve.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>

#include "fbx/animation/tangents.hpp"
#include "fbx/tree/values.hpp"
#include "scene/curve.hpp"

namespace tendon::importers::fbx {
namespace {

// Exporters write a jump as two keys at one time, or a few ticks apart. Their frames are set this
// far apart, which is more than the timeline takes for one frame and less than any step shows.
constexpr double kJumpFrames = 2e-6;

std::vector<CurveKey> place_keys(const Tree& tree, const Record& record, const StoredKeys& stored,
                                 const Clock& clock) {
  std::vector<CurveKey> keys(stored.ticks.size());
  for (std::size_t i = keys.size(); i-- > 0;) {
    keys[i] = {clock.frame(stored.ticks[i]), stored.values[i]};
    if (i + 1 == keys.size()) continue;
    if (stored.ticks[i] > stored.ticks[i + 1]) {
      tree.fail(record.name,
                fmt::format("the curve's keys are out of order, at frame {:g}", keys[i].input));
    }
    const double latest = keys[i + 1].input - kJumpFrames;
    if (latest == keys[i + 1].input) {
      tree.fail(record.name,
                fmt::format("the curve has a key at frame {:g}, which is too far from 0", latest));
    }
    keys[i].input = std::min(keys[i].input, latest);
  }
  return keys;
}

void sharpen_jumps(std::span<CurveKey> keys) {
  for (std::size_t i = 1; i < keys.size(); ++i) {
    if (keys[i].input - keys[i - 1].input < 2 * kJumpFrames) keys[i - 1].span = CurveSpan::kStep;
  }
}

Infinity read_infinity(const Tree& tree, const Record& type) {
  Values values{tree, type};
  if (values.empty()) return Infinity::kConstant;
  switch (const char letter = values.letter()) {
    case 'C':
      return Infinity::kConstant;
    case 'K':
      return Infinity::kLinear;
    case 'R':
      return Infinity::kCycle;
    case 'M':
      return Infinity::kOscillate;
    case 'A':
      return Infinity::kCycleRelative;
    default:
      tree.warn(type.name, fmt::format("'{}' is not a kind of extrapolation; the curve holds its "
                                       "value there",
                                       letter));
      return Infinity::kConstant;
  }
}

// `near` is the key at the end in question, and `far` the one at the other end.
std::optional<Curve::End> read_extrapolation(const Tree& tree, const Record& record,
                                             const CurveKey& near, const CurveKey& far,
                                             Infinity& mode) {
  mode = read_infinity(tree, record["Type"]);
  const std::int64_t count = integer_of(tree, record["Repetition"]).value_or(-1);
  if (count < 0 || !repeats(mode)) return std::nullopt;
  if (count == 0) {
    mode = Infinity::kConstant;
    return std::nullopt;
  }
  const auto cycles = static_cast<double>(count);
  Curve::End end{near.input + cycles * (near.input - far.input), near.value};
  if (mode == Infinity::kOscillate && count % 2 != 0) end.value = far.value;
  if (mode == Infinity::kCycleRelative) end.value += cycles * (near.value - far.value);
  return end;
}

}  // namespace

double Curve::at(double frame) const {
  if (first && frame <= first->frame) return first->value;
  if (last && frame >= last->frame) return last->value;
  return evaluate(shape, frame);
}

std::shared_ptr<const Curve> read_curve(const Tree& tree, const Record& record,
                                        const Clock& clock) {
  const StoredKeys stored = read_keys(tree, record, clock);
  if (stored.ticks.empty()) return nullptr;
  const auto curve = std::make_shared<Curve>();
  std::vector<CurveKey>& keys = curve->shape.keys;
  keys = place_keys(tree, record, stored, clock);
  set_tangents(keys, stored, clock.frames_per_second);
  sharpen_jumps(keys);
  for (const CurveKey& key : keys) {
    if (std::isfinite(key.in.y + key.out.y)) continue;
    tree.fail(record.name, fmt::format("the curve's slope at frame {:g} is not finite", key.input));
  }
  // Baked files have a key on every frame for much that never changes.
  if (is_constant(curve->shape)) {
    keys = std::vector<CurveKey>{keys.front()};
    return curve;
  }
  curve->first = read_extrapolation(tree, record["Pre-Extrapolation"], keys.front(), keys.back(),
                                    curve->shape.before);
  curve->last = read_extrapolation(tree, record["Post-Extrapolation"], keys.back(), keys.front(),
                                   curve->shape.after);
  return curve;
}

}  // namespace tendon::importers::fbx
