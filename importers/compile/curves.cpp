#include "compile/curves.hpp"

#include <fmt/format.h>

#include <limits>
#include <tuple>

#include "tendon/limits.hpp"

namespace tendon::importers {
namespace {

using format::CurveInput;
using format::kLanes;
using format::Span;

struct CompiledCurve {
  const SceneCurve* source = nullptr;
  CurveInput input = CurveInput::kTime;
  std::size_t depth = 0;  // How many driven keys lead to it.
  bool weighted = false;
  bool repeats = false;
  std::vector<Span> spans{};
  std::vector<float> thresholds{};
};

float narrow(double value, double most = 1e12) {
  return static_cast<float>(std::clamp(value, -most, most));
}

Span line(double start, double value, double slope) {
  return {narrow(start), 1, 0, 0, {narrow(value), narrow(slope), 0, 0}};
}

Span outer_line(const CurveKey& key, const glm::dvec2& handle, Infinity mode) {
  return line(key.input, key.value,
              mode == Infinity::kLinear && handle.x > 0 ? handle.y / handle.x : 0);
}

Span bezier(const CurveKey& from, const CurveKey& to) {
  const double length = to.input - from.input;
  const auto excess = [&](const glm::dvec2& handle) {
    const double value = 3 * handle.x / length - 1;
    return std::abs(value) < 1e-6 ? 0 : narrow(value, 3);
  };
  const double rise = to.value - from.value;
  return {
      narrow(from.input),
      narrow(1 / length, 1e18),
      excess(from.out),
      -excess(to.in),
      {narrow(from.value), narrow(3 * from.out.y), narrow(3 * (rise - to.in.y) - 6 * from.out.y),
       narrow(3 * (from.out.y + to.in.y) - 2 * rise)}};
}

CompiledCurve compile_curve(const SceneCurve& source) {
  CompiledCurve curve{&source};
  if (source.driver)
    curve.input = source.driver->empty() ? CurveInput::kGame : CurveInput::kChannel;
  const std::vector<CurveKey>& keys = source.keys;
  curve.repeats = keys.back().input - keys.front().input > 2e-9 &&
                  std::max(source.before, source.after) > Infinity::kLinear;
  // An input that is a key's but for rounding counts as that key's, on whichever side it falls.
  const auto add = [&](const Span& span, double side = -1) {
    const double margin = std::max(std::abs(span.start) * 0x1p-22, 1e-30);
    const float previous = curve.thresholds.empty() ? -kMaxMagnitude : curve.thresholds.back();
    curve.thresholds.push_back(std::max(narrow(span.start + side * margin), previous));
    curve.spans.push_back(span);
    curve.weighted |= span.lead != 0 || span.lag != 0;
  };
  curve.spans.push_back(outer_line(keys.front(), keys.front().in, source.before));
  for (std::size_t i = 0; i + 1 < keys.size(); ++i) {
    const CurveKey& key = keys[i];
    add(key.span == CurveSpan::kBezier ? bezier(key, keys[i + 1]) : line(key.input, key.value, 0));
    if (key.span == CurveSpan::kStepNext) add(line(key.input, keys[i + 1].value, 0), 1);
  }
  add(outer_line(keys.back(), keys.back().out, source.after));
  return curve;
}

void find_depths(std::vector<CompiledCurve>& curves, const SceneClip& clip, const Place& place) {
  std::map<std::string_view, const CompiledCurve*> by_channel;
  for (const CompiledCurve& curve : curves) by_channel[curve.source->channel] = &curve;
  constexpr std::size_t kLongestChain = 256;
  for (CompiledCurve& curve : curves) {
    for (const CompiledCurve* link = &curve;
         link != nullptr && link->input == CurveInput::kChannel;) {
      if (++curve.depth > kLongestChain) {
        throw ImportError{place, fmt::format(R"(clip "{}": the drivers of "{}" form a cycle)",
                                             clip.name, curve.source->channel)};
      }
      const auto driver = by_channel.find(*link->source->driver);
      link = driver == by_channel.end() ? nullptr : driver->second;
    }
  }
}

void set_cycle(format::Cycles& cycles, std::size_t lane, const CompiledCurve& curve) {
  const SceneCurve& source = *curve.source;
  cycles.first[lane] = narrow(source.keys.front().input);
  cycles.length[lane] =
      curve.repeats ? narrow(source.keys.back().input - source.keys.front().input) : 1;
  cycles.rise[lane] = narrow(source.keys.back().value - source.keys.front().value);
  cycles.before[lane] = curve.repeats ? static_cast<std::uint8_t>(source.before) : 0;
  cycles.after[lane] = curve.repeats ? static_cast<std::uint8_t>(source.after) : 0;
}

void write_group(SectionWriter& out, format::CurveGroup& group,
                 std::span<const CompiledCurve> curves, const CompiledSkeleton& skeleton) {
  group.curve_count = curves.size();
  group.input = curves.front().input;
  group.weighted = std::ranges::any_of(curves, &CompiledCurve::weighted) ? 1 : 0;
  const bool repeats = std::ranges::any_of(curves, &CompiledCurve::repeats);
  format::Cycles cycles{};
  std::vector<float> thresholds;
  std::vector<Span> spans;
  for (std::size_t lane = 0; lane < kLanes; ++lane) {
    const CompiledCurve& curve = curves[std::min(lane, curves.size() - 1)];
    if (lane < curves.size()) spans.insert(spans.end(), curve.spans.begin(), curve.spans.end());
    group.first_span[lane] = spans.size() - curve.spans.size();
    group.channels[lane] = skeleton.channel_ids.at(curve.source->channel);
    if (curve.input == CurveInput::kChannel)
      group.drivers[lane] = skeleton.channel_ids.at(*curve.source->driver);
    thresholds.resize(std::max(thresholds.size(), curve.thresholds.size() * kLanes),
                      std::numeric_limits<float>::infinity());
    for (std::size_t row = 0; row < curve.thresholds.size(); ++row)
      thresholds[row * kLanes + lane] = curve.thresholds[row];
    if (repeats) set_cycle(cycles, lane, curve);
  }
  out.write(group.thresholds, thresholds, 64);
  out.write(group.spans, spans, sizeof(Span));
  std::ranges::fill(out.allocate(group.cycles, repeats ? 1 : 0), cycles);
}

std::vector<CurveKey> read_keys(std::span<const Span> spans) {
  std::vector<CurveKey> keys;
  glm::dvec2 in{1, spans.front().cubic[1]};
  for (std::size_t i = 1; i + 1 < spans.size(); ++i) {
    const Span& span = spans[i];
    if (!keys.empty() && span.start <= keys.back().input) {
      keys.back().span = CurveSpan::kStepNext;
      continue;
    }
    const double third = (double{spans[i + 1].start} - span.start) / 3;
    const auto [value, c1, c2, c3] = span.cubic;
    const bool flat = c1 == 0 && c2 == 0 && c3 == 0;
    keys.push_back({span.start,
                    value,
                    in,
                    {third * (1 + span.lead), c1 / 3.0},
                    flat ? CurveSpan::kStep : CurveSpan::kBezier});
    in = {third * (1 - span.lag), (c1 + 2.0 * c2 + 3.0 * c3) / 3};
  }
  const Span& last = spans.back();
  if (keys.empty() || last.start > keys.back().input)
    keys.push_back({last.start, last.cubic[0], in, {1, last.cubic[1]}});
  return keys;
}

Infinity read_infinity(const Span& outer, std::uint8_t cycle_mode) {
  return outer.cubic[1] != 0 ? Infinity::kLinear : static_cast<Infinity>(cycle_mode);
}

}  // namespace

void write_curves(SectionWriter& out, format::Array<format::CurveGroup>& groups,
                  const SceneClip& clip, const CompiledSkeleton& skeleton, const Place& place) {
  std::vector<CompiledCurve> curves;
  for (const SceneCurve& curve : clip.curves) {
    const bool has_driver =
        curve.driver.value_or("").empty() || skeleton.channel_ids.contains(*curve.driver);
    if (has_driver && skeleton.channel_ids.contains(curve.channel))
      curves.push_back(compile_curve(curve));
  }
  find_depths(curves, clip, place);
  // A group costs what its costliest curve does, so like goes with like.
  std::ranges::stable_sort(curves, {}, [](const CompiledCurve& curve) {
    return std::tuple{curve.input, curve.depth, curve.weighted, curve.repeats, curve.spans.size()};
  });
  std::vector<std::span<const CompiledCurve>> runs;
  for (const CompiledCurve& curve : curves) {
    if (runs.empty() || runs.back().size() == kLanes || runs.back()[0].input != curve.input ||
        runs.back()[0].depth != curve.depth) {
      runs.emplace_back(&curve, 1);
    } else {
      runs.back() = {runs.back().data(), runs.back().size() + 1};
    }
  }
  const auto written = out.allocate(groups, runs.size());
  for (std::size_t i = 0; i < runs.size(); ++i) write_group(out, written[i], runs[i], skeleton);
}

std::vector<SceneCurve> read_curves(const format::Clip& clip,
                                    std::span<const SceneChannel> channels) {
  std::vector<SceneCurve> curves;
  for (const format::CurveGroup& group : clip.curves) {
    const format::Cycles cycles = group.cycles.count > 0 ? group.cycles[0] : format::Cycles{};
    for (std::size_t lane = 0; lane < group.curve_count; ++lane) {
      std::size_t count = 1;
      for (std::size_t at = lane; at < group.thresholds.count; at += kLanes)
        count += std::isinf(group.thresholds[at]) ? 0 : 1;
      const auto spans = group.spans.span().subspan(group.first_span[lane], count);
      SceneCurve curve{channels[group.channels[lane]].name, read_keys(spans),
                       read_infinity(spans.front(), cycles.before[lane]),
                       read_infinity(spans.back(), cycles.after[lane])};
      if (group.input == CurveInput::kChannel) curve.driver = channels[group.drivers[lane]].name;
      if (group.input == CurveInput::kGame) curve.driver = "";
      curves.push_back(std::move(curve));
    }
  }
  return curves;
}

}  // namespace tendon::importers
