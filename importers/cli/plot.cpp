#include "cli/plot.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>
#include <limits>

#include "scene/curve.hpp"
#include "text/unicode.hpp"

namespace tendon::cli {
namespace {

using importers::NamedCurve;
using Curves = std::span<const NamedCurve>;
using Points = std::vector<glm::dvec2>;

constexpr int kPageWidth = 900;
constexpr int kPanelHeight = 220;
constexpr double kLeft = 70;
constexpr double kRight = kPageWidth - 20;
constexpr double kTop = 34;
constexpr double kBottom = kPanelHeight - 28;
constexpr std::size_t kSamples = 800;

struct Interval {
  double low = std::numeric_limits<double>::infinity();
  double high = -std::numeric_limits<double>::infinity();

  void include(double value) { *this = {std::min(low, value), std::max(high, value)}; }
  [[nodiscard]] double share(double value) const { return (value - low) / (high - low); }
  [[nodiscard]] Interval padded(double part) const {
    const bool flat = high - low <= 1e-9 * (1 + std::abs(high));
    const double margin = flat ? std::max(1.0, std::abs(high) / 10) : (high - low) * part;
    return {low - margin, high + margin};
  }
};

std::string escaped(std::string_view text) {
  std::string result;
  for (const char c : importers::printable(text)) {
    result += c == '&' ? "&amp;" : c == '<' ? "&lt;" : c == '>' ? "&gt;" : std::string(1, c);
  }
  return result;
}

// 0, 1 or 2 for an attribute that ends in X, Y or Z, before any layer's name; otherwise 3.
std::size_t axis_of(std::string_view attribute) {
  attribute = attribute.substr(0, attribute.find('@'));
  return attribute.empty()
             ? 3
             : std::min<std::size_t>(std::string_view{"XYZ"}.find(attribute.back()), 3);
}

bool share_panel(const NamedCurve& a, const NamedCurve& b) {
  const auto stem = [](const std::string& name) {
    return name.substr(0, name.find_last_of("XYZ"));
  };
  return a.node == b.node && a.curve.driver == b.curve.driver && axis_of(b.attribute) < 3 &&
         axis_of(a.attribute) < axis_of(b.attribute) && stem(a.attribute) == stem(b.attribute);
}

Interval keyed_inputs(Curves curves, bool driven) {
  Interval inputs;
  for (const NamedCurve& named : curves) {
    if (named.curve.driver.has_value() != driven) continue;
    inputs.include(named.curve.keys.front().input);
    inputs.include(named.curve.keys.back().input);
  }
  return inputs.padded(0.1);
}

// Evenly spaced, and on both sides of each key so that corners and steps stay sharp.
Points trace(const importers::SceneCurve& curve, Interval inputs) {
  const double step = (inputs.high - inputs.low) / kSamples;
  std::vector<double> places;
  for (std::size_t i = 0; i <= kSamples; ++i) places.push_back(inputs.low + step * i);
  for (const importers::Knot& knot : knots(curve, inputs.low, inputs.high, kSamples)) {
    places.insert(places.end(), {knot.input - step / 100, knot.input + step / 100});
  }
  std::ranges::sort(places);
  Points points;
  for (const double input : places) points.emplace_back(input, evaluate(curve, input));
  return points;
}

// About `count` round numbers.
std::vector<double> ticks(Interval range, int count) {
  const double wanted = (range.high - range.low) / count;
  const double decade = std::pow(10.0, std::floor(std::log10(wanted)));
  const double step = decade * (wanted > 5 * decade ? 10 : wanted > 2 * decade ? 5 : 2);
  std::vector<double> values;
  for (int i = 0; i <= count; ++i) {
    const double value = (std::ceil(range.low / step) + i) * step;
    if (value <= range.high) values.push_back(value);
  }
  return values;
}

struct Axes {
  Interval inputs;
  Interval values;

  [[nodiscard]] double x(double input) const {
    return std::lerp(kLeft, kRight, inputs.share(input));
  }
  [[nodiscard]] double y(double value) const {
    return std::lerp(kBottom, kTop, values.share(value));
  }
};

std::string draw_grid(const Axes& axes) {
  std::string svg;
  for (const double input : ticks(axes.inputs, 16)) {
    svg += fmt::format(R"(<path d="M{0:.1f} {1}V{2}" stroke="#ddd"/>)"
                       R"(<text x="{0:.1f}" y="{3}" text-anchor="middle">{4:g}</text>)",
                       axes.x(input), kTop, kBottom, kBottom + 16, input);
  }
  for (const double value : ticks(axes.values, 7)) {
    svg += fmt::format(R"(<path d="M{1} {0:.1f}H{2}" stroke="#ddd"/>)"
                       R"(<text x="{3}" y="{4:.1f}" text-anchor="end">{5:g}</text>)",
                       axes.y(value), kLeft, kRight, kLeft - 6, axes.y(value) + 4, value);
  }
  return svg + '\n';
}

std::string_view color_of(const NamedCurve& named) {
  constexpr std::array<std::string_view, 4> kColors{"#d33", "#293", "#36d", "#a50"};
  return kColors.at(axis_of(named.attribute));
}

std::string draw_curve(const NamedCurve& named, const Points& points, const Axes& axes) {
  std::string svg = fmt::format(R"(<polyline fill="none" stroke="{}" stroke-width="1.5" points=")",
                                color_of(named));
  for (const glm::dvec2& point : points) {
    svg += fmt::format("{:.1f},{:.1f} ", axes.x(point.x), axes.y(point.y));
  }
  svg += "\"/>\n";
  for (const importers::CurveKey& key : named.curve.keys) {
    if (key.input < axes.inputs.low || key.input > axes.inputs.high) continue;
    svg += fmt::format(R"(<circle cx="{:.1f}" cy="{:.1f}" r="2.5" fill="{}"/>)", axes.x(key.input),
                       axes.y(key.value), color_of(named));
  }
  return svg + '\n';
}

std::string draw_panel(Curves curves, Interval inputs) {
  std::vector<Points> traces;
  Interval values;
  std::string title = escaped(curves.front().node);
  for (const NamedCurve& named : curves) {
    traces.push_back(trace(named.curve, inputs));
    for (const glm::dvec2& point : traces.back()) values.include(point.y);
    title += fmt::format(R"(<tspan dx="10" fill="{}">{}</tspan>)", color_of(named),
                         escaped(named.attribute));
  }
  const Axes axes{inputs, values.padded(0.06)};
  std::string svg = draw_grid(axes);
  svg += fmt::format(R"(<text x="{0}" y="{2}" font-weight="bold">{3}</text>)"
                     R"(<text x="{1}" y="{2}" text-anchor="end">by {4}</text>)",
                     kLeft, kRight, kTop - 10, title,
                     curves.front().curve.driver ? "driver value" : "frame");
  for (std::size_t i = 0; i < curves.size(); ++i) svg += draw_curve(curves[i], traces[i], axes);
  return svg;
}

}  // namespace

std::string plot_curves(Curves curves, const std::optional<importers::FrameRange>& range) {
  const Interval frames =
      range ? Interval{range->first, range->last}.padded(0) : keyed_inputs(curves, false);
  std::string panels;
  std::size_t height = 0;
  for (; !curves.empty(); height += kPanelHeight) {
    std::size_t count = 1;
    while (count < curves.size() && share_panel(curves[count - 1], curves[count])) ++count;
    const Curves panel = curves.first(count);
    const bool own_inputs = panel.front().curve.driver && !range;
    panels += fmt::format("<g transform=\"translate(0 {})\">\n{}</g>\n", height,
                          draw_panel(panel, own_inputs ? keyed_inputs(panel, true) : frames));
    curves = curves.subspan(count);
  }
  return fmt::format(
      R"(<svg xmlns="http://www.w3.org/2000/svg" width="{}" height="{}" font-family="sans-serif" )"
      R"(font-size="12" fill="#333"><rect width="100%" height="100%" fill="#fff"/>)"
      "\n{}</svg>\n",
      kPageWidth, height, panels);
}

}  // namespace tendon::cli
