// The nodes that mix animation: driven keys, keys with constraints, and animation layers.

#include <algorithm>

#include "maya/common/layers.hpp"
#include "maya/scene/graph/nodes/transforms.hpp"
#include "scene/transform.hpp"

namespace tendon::importers::ma {
namespace {

Formula blend_weighted(const Inputs& in) {
  in.declare_continuous();
  std::vector<std::pair<Number, Number>> terms;
  for (const int i : in.indices("i")) terms.emplace_back(in.number("i", i), in.number("w", i));
  return [terms] {
    double sum = 0;
    for (const auto& [input, weight] : terms) sum += *input * *weight;
    return sum;
  };
}

Formula blend_two(const Inputs& in) {
  return [a = in.number("i", 0), b = in.number("i", 1), weight = in.number("ab")] {
    return glm::mix(*a, *b, *weight);
  };
}

Formula blend_colors(const Inputs& in) {
  return [first = in.triple("c1"), second = in.triple("c2"), weight = in.number("b")] {
    return glm::mix(*second, *first, *weight);
  };
}

enum class PairMode { kBlend, kInput1Only, kInput2Only };
enum class PairInterpolation { kEulerAngles, kQuaternions };

// The second input's share, which is 0 for kInput1Only and 1 for kInput2Only.
double pair_weight(Mode<PairMode> mode, Number weight) {
  return *mode == PairMode::kBlend ? *weight : *mode.number - number_of(PairMode::kInput1Only);
}

Formula pair_translation(const Inputs& in) {
  return [a = in.triple("it1"), b = in.triple("it2"), weight = in.number("w"),
          x = in.mode<PairMode>("txm"), y = in.mode<PairMode>("tym"),
          z = in.mode<PairMode>("tzm")] {
    return glm::mix(
        *a, *b, glm::dvec3{pair_weight(x, weight), pair_weight(y, weight), pair_weight(z, weight)});
  };
}

Formula pair_rotation(const Inputs& in) {
  return [a = in.triple("ir1"), b = in.triple("ir2"), weight = in.number("w"),
          mode = in.mode<PairMode>("rm"), interpolation = in.mode<PairInterpolation>("ri"),
          order = in.number("ro")] {
    const double share = pair_weight(mode, weight);
    if (*interpolation == PairInterpolation::kEulerAngles) return glm::mix(*a, *b, share);
    return maya::blend_rotation(*a, *b, rotate_order(*order), {1 - share, share});
  };
}

Formula children_solo(const Inputs& in) {
  std::vector<Number> children;
  for (const int i : in.indices("chsl")) children.push_back(in.number("chsl", i));
  return [children] {
    return std::ranges::any_of(children, [](Number solo) { return *solo != 0; }) ? 1.0 : 0.0;
  };
}

Formula layer_silent(const Inputs& in) {
  return [mute = in.number("mt"), parent_mute = in.number("pmte"), solo = in.number("sl"),
          sibling_solo = in.number("sslo"), child_solo = in.number("csol")] {
    const bool upstaged = *sibling_solo != 0 && *solo == 0 && *child_solo == 0;
    return *mute != 0 || *parent_mute != 0 || upstaged ? 1.0 : 0.0;
  };
}

Rule layer_weight(double maya::LayerWeights::*which) {
  return [which](const Inputs& in) {
    in.declare_continuous();
    return [which, silent = in.number("omte"), own = in.number("wgth"), parent = in.number("pwth"),
            overrides = in.number("ovrd"), passthrough = in.number("pthg")] {
      if (*silent != 0) return maya::LayerWeights{1, 0}.*which;
      return maya::layer_weights(*own * *parent, *overrides != 0, *passthrough != 0).*which;
    };
  };
}

Formula layer_rotation_mode(const Inputs& in) {
  return [mode = in.number("ram")] { return *mode; };
}

auto bind_weights(const Inputs& in) {
  return [below = in.number("wa"), layer = in.number("wb")] {
    return maya::LayerWeights{*below, *layer};
  };
}

using Accumulate = double (*)(double, double, const maya::LayerWeights&);

// The two meanings of "accumulationMode". Of the nodes for one number, only that for scales has it.
enum class ScaleAccumulation { kAdditive, kMultiply };
enum class RotationAccumulation { kByComponent, kByLayer };

Rule layered(Accumulate accumulate) {
  return [accumulate](const Inputs& in) {
    if (accumulate != maya::blend_choice) in.declare_continuous();
    return [accumulate, a = in.number("ia"), b = in.number("ib"), weights = bind_weights(in),
            mode = in.mode<ScaleAccumulation>("acm")] {
      return (*mode == ScaleAccumulation::kMultiply ? maya::blend_product : accumulate)(*a, *b,
                                                                                        weights());
    };
  };
}

Formula layered_rotation(const Inputs& in) {
  in.declare_continuous();
  return [a = in.triple("ia"), b = in.triple("ib"), weights = bind_weights(in),
          mode = in.mode<RotationAccumulation>("acm"), order = in.number("ro")] {
    const maya::LayerWeights now = weights();
    if (*mode == RotationAccumulation::kByComponent) return *a * now.below + *b * now.layer;
    return maya::blend_rotation(*a, *b, rotate_order(*order), now);
  };
}

Attributes blend_node(Attribute (*make)(const Name&, Kind), Kind kind, Rule rule) {
  return {make({"ia", "inputA"}, kind),
          make({"ib", "inputB"}, kind),
          number({"wa", "weightA"}).initially(1),
          number({"wb", "weightB"}).initially(1),
          whole({"acm", "accumulationMode"}),
          whole({"ro", "rotateOrder"}),
          make({"o", "output"}, kind).computed_by(std::move(rule))};
}

void add_layers(Catalog& catalog) {
  catalog.add(
      {"animLayer"},
      {whole({"mt", "mute"}), whole({"sl", "solo"}), whole({"ovrd", "override"}),
       whole({"pthg", "passthrough"}).initially(1), number({"wgth", "weight"}).initially(1),
       enumeration({"ram", "rotationAccumulationMode"}, RotationAccumulation::kByComponent),
       enumeration({"sam", "scaleAccumulationMode"}, ScaleAccumulation::kMultiply),
       number({"pmte", "parentMute"}), number({"pwth", "parentWeight"}).initially(1),
       number({"sslo", "siblingSolo"}), number({"chsl", "childrenSolo"}),
       number({"csol", "childsoloed"}).computed_by(children_solo),
       number({"omte", "outMute"}).computed_by(layer_silent),
       number({"oram", "outRotationAccumulationMode"}).computed_by(layer_rotation_mode),
       number({"bgwt", "backgroundWeight"}).computed_by(layer_weight(&maya::LayerWeights::below)),
       number({"fgwt", "foregroundWeight"}).computed_by(layer_weight(&maya::LayerWeights::layer))});
  const Rule sum = layered(maya::blend_sum);
  catalog.add({"animBlendNodeAdditive", "animBlendNodeAdditiveF", "animBlendNodeAdditiveI16",
               "animBlendNodeAdditiveI32", "animBlendNodeAdditiveScale"},
              blend_node(number, Kind::kPlain, sum));
  catalog.add({"animBlendNodeAdditiveDL", "animBlendNodeAdditiveFL"},
              blend_node(number, Kind::kLength, sum));
  catalog.add({"animBlendNodeAdditiveDA", "animBlendNodeAdditiveFA"},
              blend_node(number, Kind::kAngle, sum));
  catalog.add({"animBlendNodeBoolean", "animBlendNodeEnum"},
              blend_node(number, Kind::kPlain, layered(maya::blend_choice)));
  catalog.add({"animBlendNodeAdditiveRotation"},
              blend_node(triple, Kind::kAngle, layered_rotation));
}

}  // namespace

void add_blends(Catalog& catalog) {
  catalog.add({"blendWeighted"}, {number({"i", "input"}), number({"w", "weight"}).initially(1),
                                  number({"o", "output"}).computed_by(blend_weighted)});
  catalog.add({"blendTwoAttr"}, {number({"i", "input"}), number({"ab", "attributesBlender"}),
                                 number({"o", "output"}).computed_by(blend_two)});
  catalog.add(
      {"blendColors"},
      {color({"c1", "color1"}).initially({1, 0, 0}), color({"c2", "color2"}).initially({0, 0, 1}),
       number({"b", "blender"}).initially(0.5), color({"op", "output"}).computed_by(blend_colors)});
  catalog.add(
      {"pairBlend"},
      {number({"it1", "inTranslate1"}, Kind::kLength).split({"it?1", "inTranslate?1"}),
       number({"it2", "inTranslate2"}, Kind::kLength).split({"it?2", "inTranslate?2"}),
       number({"ir1", "inRotate1"}, Kind::kAngle).split({"ir?1", "inRotate?1"}),
       number({"ir2", "inRotate2"}, Kind::kAngle).split({"ir?2", "inRotate?2"}),
       number({"w", "weight"}).initially(1),
       enumeration({"txm", "translateXMode"}, PairMode::kBlend),
       enumeration({"tym", "translateYMode"}, PairMode::kBlend),
       enumeration({"tzm", "translateZMode"}, PairMode::kBlend),
       enumeration({"rm", "rotateMode"}, PairMode::kBlend),
       enumeration({"ri", "rotInterpolation"}, PairInterpolation::kEulerAngles),
       whole({"ro", "rotateOrder"}), triple({"ot", "outTranslate"}).computed_by(pair_translation),
       triple({"or", "outRotate"}).computed_by(pair_rotation)});
  add_layers(catalog);
}

}  // namespace tendon::importers::ma
