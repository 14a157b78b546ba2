#include "maya/curves/curves.hpp"

#include <fmt/format.h>

#include <algorithm>

#include "cli/commands.hpp"
#include "cli/plot.hpp"
#include "maya/scene/ma.hpp"
#include "scene/curve.hpp"
#include "text/unicode.hpp"

namespace tendon::cli {
namespace {

using namespace importers;

std::vector<NamedCurve> read_curves(const CurvesArguments& arguments, Session& session) {
  File file = read_file(arguments.file, session.report);
  const auto list = is_maya_scene(file.path) ? list_ma_curves : list_curves;
  std::vector<NamedCurve> curves = list(std::move(file), session.context());
  std::erase_if(curves, [&](const NamedCurve& named) {
    return (named.node + "." + named.attribute).find(arguments.match) == std::string::npos;
  });
  if (curves.empty()) {
    session.report.warn({arguments.file}, arguments.match.empty()
                                              ? "the file has no curves"
                                              : "no curve's name contains " + arguments.match);
  }
  return curves;
}

std::string tabulate(std::span<const NamedCurve> curves, std::span<const Frame> frames) {
  std::string table = "node\tattribute\tframe\tvalue\n";
  for (const NamedCurve& named : curves) {
    const std::string names = table_cell(named.node) + '\t' + table_cell(named.attribute);
    const auto add_row = [&](std::string_view frame, double value) {
      table += fmt::format("{}\t{}\t{:.15g}\n", names, frame, value + 0.0);  // Never "-0".
    };
    for (const Frame& frame : frames) add_row(frame.text, evaluate(named.curve, frame.value));
    if (!frames.empty()) continue;
    for (const CurveKey& key : named.curve.keys)
      add_row(fmt::format("{:.15g}", key.input), key.value);
  }
  return table;
}

std::optional<FrameRange> span_of(std::span<const Frame> frames) {
  if (frames.size() < 2) return std::nullopt;
  const auto [first, last] = std::ranges::minmax(frames, {}, &Frame::value);
  return FrameRange{first.value, last.value};
}

}  // namespace

void run(const CurvesArguments& arguments, Session& session) {
  const std::vector<NamedCurve> curves = read_curves(arguments, session);
  const bool plots = !arguments.plot.empty();
  if (plots)
    session.write(arguments.plot, OutputKind::kSvg, plot_curves(curves, span_of(arguments.frames)));
  if (!plots || !arguments.frames.empty()) session.print(tabulate(curves, arguments.frames));
}

}  // namespace tendon::cli
