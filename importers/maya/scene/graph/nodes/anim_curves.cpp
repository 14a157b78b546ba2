#include "maya/scene/graph/nodes/anim_curves.hpp"

#include <fmt/format.h>

#include <algorithm>

#include "maya/common/tangents.hpp"
#include "maya/scene/graph/graph.hpp"
#include "scene/curve.hpp"

namespace tendon::importers::ma {
namespace {

using maya::Key;
using maya::Tangent;

// Maya still converts between time and plain numbers by its old count of ticks.
constexpr double kTicksPerSecond = 6000;

// Maya's "smooth", which a curve has unless it says otherwise. It is evaluated as a spline.
constexpr double kSmoothTangentCode = 4;

// A curve's type is this, a letter for its input and a letter for its output: "animCurveTL".
constexpr std::string_view kCurveTypePrefix = "animCurve";
constexpr std::size_t kInputLetter = kCurveTypePrefix.size();
constexpr std::size_t kOutputLetter = kInputLetter + 1;

enum class InfinityType { kConstant, kLinear, kCycle = 3, kCycleWithOffset, kOscillate };

Tangent tangent_numbered(double code) {
  constexpr std::array<std::pair<double, Tangent>, 15> kCodes{{
      {1, Tangent::kFixed},
      {2, Tangent::kLinear},
      {3, Tangent::kFlat},
      {kSmoothTangentCode, Tangent::kSpline},
      {5, Tangent::kStep},
      {6, Tangent::kSlow},
      {7, Tangent::kFast},
      {9, Tangent::kSpline},
      {10, Tangent::kClamped},
      {16, Tangent::kPlateau},
      {17, Tangent::kStepNext},
      {18, Tangent::kAuto},
      {27, Tangent::kAutoMix},
      {28, Tangent::kAutoEase},
      {29, Tangent::kAutoCustom},
  }};
  const auto found = std::ranges::find(kCodes, code, &std::pair<double, Tangent>::first);
  return found == kCodes.end() ? Tangent::kGlobal : found->second;
}

Infinity stored_infinity(const Node& node, const Name& name) {
  const InfinityType type = stored_mode(node, name, InfinityType::kConstant);
  if (type == InfinityType::kLinear) return Infinity::kLinear;
  if (type == InfinityType::kCycle) return Infinity::kCycle;
  if (type == InfinityType::kCycleWithOffset) return Infinity::kCycleRelative;
  return type == InfinityType::kOscillate ? Infinity::kOscillate : Infinity::kConstant;
}

Kind kind_lettered(char letter) {
  if (letter == 'L') return Kind::kLength;
  if (letter == 'A') return Kind::kAngle;
  return letter == 'T' ? Kind::kTime : Kind::kPlain;
}

std::vector<Key> read_keys(const Node& node) {
  constexpr Name kKeys{"ktv", "keyTimeValue"};
  const Tangent tangent =
      tangent_numbered(stored_number(node, {"tan", "tangentType"}, kSmoothTangentCode));
  const std::size_t limit = element_limit(node);
  std::vector<Key> keys;
  for_each_setting(node, kKeys, [&](const Plug& plug, Values& values, const Setting&) {
    read_elements(plug, values, limit, keys, [&] {
      return Key{.input = values.number(), .value = values.number(), .in = tangent, .out = tangent};
    });
  });
  const auto disorder = [](const Key& a, const Key& b) { return a.input >= b.input; };
  if (const auto key = std::ranges::adjacent_find(keys, disorder); key != keys.end()) {
    throw ImportError{node.place(), fmt::format("the keys of \"{}\" are out of order after {}",
                                                node.name, key->input)};
  }
  return keys;
}

// Tangent vectors are in seconds and internal units, unlike the keys.
void read_tangents(const Node& node, std::span<Key> keys, const glm::dvec2& units) {
  const auto each = [&](const Name& name, auto assign) {
    for_each_setting(node, name, [&](const Plug& plug, Values& values, const Setting&) {
      for (int i = 0; i < plug.count; ++i) {
        const double value = values.number();
        const auto index = static_cast<std::size_t>(plug.first()) + i;
        if (index < keys.size()) assign(keys[index], value);
      }
      values.expect_end();
    });
  };
  // A Bezier handle is a third of its tangent.
  const glm::dvec2 third = 1.0 / (3.0 * units);
  for (Key& key : keys) key.in_handle.x = key.out_handle.x = third.x;
  each({"kit", "keyTanInType"}, [](Key& key, double code) { key.in = tangent_numbered(code); });
  each({"kot", "keyTanOutType"}, [](Key& key, double code) { key.out = tangent_numbered(code); });
  each({"kix", "keyTanInX"}, [&](Key& key, double x) { key.in_handle.x = x * third.x; });
  each({"kiy", "keyTanInY"}, [&](Key& key, double y) { key.in_handle.y = y * third.y; });
  each({"kox", "keyTanOutX"}, [&](Key& key, double x) { key.out_handle.x = x * third.x; });
  each({"koy", "keyTanOutY"}, [&](Key& key, double y) { key.out_handle.y = y * third.y; });
}

std::string approximation(std::span<const Key> keys) {
  for (const Key& key : keys) {
    for (const Tangent tangent : {key.in, key.out}) {
      if (maya::stand_in_for(tangent) == tangent) continue;
      return fmt::format("has {} tangents, which are evaluated as {}", maya::name_of(tangent),
                         maya::name_of(maya::stand_in_for(tangent)));
    }
  }
  return {};
}

// The curve as drawn, which for a quaternion curve is right only on its keys.
Formula drawn_output(const Inputs& in) {
  std::optional<AnimCurve> read = read_anim_curve(in.node());
  if (!read) return [] { return 0.0; };
  if (is_constant(read->curve)) {
    return [value = read->curve.keys.front().value * read->value_unit] { return value; };
  }
  if (!read->approximation.empty()) in.doubt(read->approximation);
  const auto curve = std::make_shared<const AnimCurve>(*std::move(read));
  const bool timed = curve->frames_per_second > 0;
  const bool follows_clock = timed && !in.is_connected("i");
  if (follows_clock) in.declare_continuous(curve);
  return [curve, input = follows_clock ? in.seconds() : in.number("i"),
          rate = timed ? curve->frames_per_second : 1] {
    return std::isfinite(*input * rate) ? evaluate(curve->curve, *input * rate) * curve->value_unit
                                        : *input;
  };
}

Formula curve_output(const Inputs& in) {
  if (rotation_interpolation(in.node()) > RotationInterpolation::kEuler) {
    const std::optional<AnimCurve> read = read_anim_curve(in.node());
    if (read && !is_constant(read->curve)) {
      in.doubt("turns by quaternions, but is evaluated as an Euler angle between its keys");
    }
  }
  return drawn_output(in);
}

Rule conversion(double extra_factor) {
  return [extra_factor](const Inputs& in) {
    in.declare_continuous();
    return [=, input = in.triple("i"), factor = in.number("cf")] {
      return *input * (*factor * extra_factor);
    };
  };
}

Formula clock(const Inputs& in) {
  return [seconds = in.seconds()] { return *seconds; };
}

Formula muted(const Inputs& in) {
  return [input = in.number("i"), mute = in.number("m"), hold = in.number("h")] {
    return *mute != 0 ? *hold : *input;
  };
}

std::string_view trax_caveat(const Node& character) {
  for (const Name& clips : {Name{"ac", "angularClipValues"}, Name{"lc", "linearClipValues"},
                            Name{"uc", "unitlessClipValues"}}) {
    if (!inputs_of(character, clips).empty()) return "plays Trax clips, which are left out";
  }
  return {};
}

}  // namespace

bool is_anim_curve(const Node& node) {
  return node.type.size() == kOutputLetter + 1 && node.type.starts_with(kCurveTypePrefix);
}

RotationInterpolation rotation_interpolation(const Node& curve) {
  return stored_mode(curve, {"roti", "rotationInterpolation"}, RotationInterpolation::kNone);
}

std::vector<bool> linear_departures(const Node& curve) {
  std::vector<Key> keys = read_keys(curve);
  read_tangents(curve, keys, {1, 1});
  std::vector<bool> linear;
  linear.reserve(keys.size());
  for (const Key& key : keys) linear.push_back(key.out == Tangent::kLinear);
  return linear;
}

std::optional<AnimCurve> read_anim_curve(const Node& node) {
  std::vector<Key> keys = read_keys(node);
  if (keys.empty()) return std::nullopt;
  const Origin& origin = *node.origin;
  const bool timed = node.type[kInputLetter] == 'T';
  const double value_unit = unit_of(kind_lettered(node.type[kOutputLetter]), origin);
  read_tangents(node, keys, {timed ? 1 / origin.frames_per_second : 1, value_unit});
  const bool weighted = stored_number(node, {"wgt", "weightedTangents"}, 1) != 0;
  AnimCurve result{maya::build_curve(keys, weighted, value_unit),
                   timed ? origin.frames_per_second : 0, value_unit, approximation(keys)};
  result.curve.before = stored_infinity(node, {"pre", "preInfinity"});
  result.curve.after = stored_infinity(node, {"pst", "postInfinity"});
  return result;
}

void add_anim_curves(Catalog& catalog) {
  const Attribute output = number({"o", "output"}).computed_by(curve_output);
  catalog.add({"animCurveTL", "animCurveTA", "animCurveTU", "animCurveTT"},
              {number({"i", "input"}, Kind::kTime), output,
               number({"drawn", "drawn"}).computed_by(drawn_output)});
  catalog.add({"animCurveUL", "animCurveUA", "animCurveUU", "animCurveUT"},
              {number({"i", "input"}), output});
  catalog.add({"time"}, {number({"o", "outTime"}, Kind::kTime).computed_by(clock),
                         number({"unw", "unwarpedTime"}, Kind::kTime).computed_by(clock)});
  for (const auto& [name, factor] : {std::pair{"unitConversion", 1.0},
                                     {"timeToUnitConversion", kTicksPerSecond},
                                     {"unitToTimeConversion", 1 / kTicksPerSecond}}) {
    catalog.add({name}, {triple({"i", "input"}, Kind::kAny),
                         number({"cf", "conversionFactor"}).initially(1),
                         triple({"o", "output"}, Kind::kAny).computed_by(conversion(factor))});
  }
  catalog.add({"mute"}, {number({"i", "input"}), whole({"m", "mute"}), number({"h", "hold"}),
                         number({"o", "output"}).computed_by(muted)});
  // A character set only passes values on, from its curves to the channels of its members.
  catalog.add(
      {"character"},
      {number({"av", "angularValues"}, Kind::kAngle), number({"lv", "linearValues"}, Kind::kLength),
       number({"tv", "timeValues"}, Kind::kTime), number({"uv", "unitlessValues"})},
      trax_caveat);
}

}  // namespace tendon::importers::ma
