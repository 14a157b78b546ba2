// An expression node's "results" hold the index and the value of each output, by rising index. Maya
// puts unit conversions around the node, so its numbers need none here.

#include <fmt/format.h>

#include <algorithm>
#include <cmath>

#include "maya/scene/graph/expression.hpp"
#include "maya/scene/graph/graph.hpp"

namespace tendon::importers::ma {
namespace {

Expression expression_of(const Node& node) {
  return compile_expression(stored_string(node, {"ixp", "internalExpression"}));
}

std::string expression_obstacle(const Node& node) {
  const Expression expression = expression_of(node);
  if (expression.obstacle.empty()) {
    return expression.outputs.empty() ? "is an expression that sets no attribute" : "";
  }
  return fmt::format("is an expression that {}, and only plain arithmetic is evaluated",
                     expression.obstacle);
}

// What each term reads from outside; null for the others.
std::vector<Number> bind_terms(const Inputs& in, const Expression& expression) {
  using Source = Expression::Term::Source;
  std::vector<Number> sources;
  for (const Expression::Term& term : expression.terms) {
    Number& source = sources.emplace_back();
    if (term.source == Source::kInput) source = in.number("in", term.input);
    if (term.source == Source::kTime || term.source == Source::kFrame) {
      source = in.is_connected("tim") ? in.number("tim") : in.seconds();
    }
  }
  return sources;
}

std::vector<double> term_values(const Expression& expression, std::span<const Number> sources,
                                double frames_per_second) {
  // Seconds times the rate can miss a whole frame in the last digit, which `frame == 7` would see.
  constexpr double kRoundingFrames = 1e-9;
  std::vector<double> values(expression.terms.size());
  for (std::size_t i = 0; i < values.size(); ++i) {
    const Expression::Term& term = expression.terms[i];
    values[i] = sources[i] == nullptr ? term.constant : *sources[i];
    if (term.source == Expression::Term::Source::kFrame) {
      const double frame = values[i] * frames_per_second;
      values[i] = std::abs(frame - std::round(frame)) < kRoundingFrames ? std::round(frame) : frame;
    }
    if (term.function == nullptr) continue;
    const auto [a, b, c] = term.operands;
    values[i] = term.function(values[a], values[b], values[c]);
  }
  return values;
}

Formula expression_results(const Inputs& in) {
  const Expression expression = expression_of(in.node());
  return
      [expression, sources = bind_terms(in, expression),
       rate = in.document().main == nullptr ? in.node().origin->frames_per_second
                                            : in.document().main->frames_per_second,
       remembers = in.doubt_if("is an expression that relies on its result from an earlier frame"),
       fails = in.doubt_if("is an expression whose result is not always a number")] {
        const std::vector<double> values = term_values(expression, sources, rate);
        if (values[expression.remembers] != 0) *remembers = true;
        Value results;
        for (const auto& [index, term] : expression.outputs) {
          const bool is_number = std::isfinite(values[term]);
          if (!is_number) *fails = true;
          results.triples.emplace_back(index, is_number ? values[term] : 0, 0);
        }
        return results;
      };
}

Formula expression_output(const Inputs& in) {
  return [results = in.result("results"), index = static_cast<double>(in.index())] {
    const auto found = std::ranges::lower_bound(results->triples, index, {},
                                                [](const glm::dvec3& result) { return result.x; });
    return found != results->triples.end() && found->x == index ? found->y : 0;
  };
}

}  // namespace

void add_expression(Catalog& catalog) {
  catalog.add({"expression"},
              {number({"in", "input"}), number({"tim", "time"}, Kind::kTime),
               number({"results", "results"}).computed_by(expression_results),
               number({"out", "output"}).computed_by(expression_output)},
              nullptr, expression_obstacle);
}

}  // namespace tendon::importers::ma
