#include "maya/scene/graph/nodes/transforms.hpp"

#include "scene/transform.hpp"

namespace tendon::importers::ma {
namespace {

// The letter in the short names of the limits on translation, rotation or scale.
struct Limited {
  std::string_view letter{};
  std::string_view word{};
  Kind kind = Kind::kPlain;
  double extent = 1;  // Maya's default limits are this far to each side of zero.
};
constexpr std::array kLimited{Limited{"t", "Trans", Kind::kLength},
                              Limited{"r", "Rot", Kind::kAngle, std::numbers::pi / 4},
                              Limited{"s", "Scale"}};

std::string spell(std::string_view before, std::string_view middle, std::string_view after) {
  return std::string{before}.append(middle).append(after);
}

Attributes limit_attributes() {
  Attributes limits;
  for (const auto& [letter, word, kind, extent] : kLimited) {
    for (const bool upper : {false, true}) {
      const std::string_view side = upper ? "x" : "m";
      const std::string_view bound = upper ? "max" : "min";
      limits.push_back(
          number({spell(upper ? "mx" : "mn", letter, "l"), spell(bound, word, "Limit")}, kind)
              .split({spell(side, letter, "?l"), spell(bound, word, "?Limit")})
              .initially(upper ? extent : -extent));
      limits.push_back(number({spell(side, letter, "le"), spell(bound, word, "LimitEnable")})
                           .split({spell(side, letter, "?e"), spell(bound, word, "?LimitEnable")}));
    }
  }
  return limits;
}

// Translation, rotation or scale, kept within its limits.
class BoundTriple {
 public:
  BoundTriple(const Inputs& in, std::string_view letter)
      : value_{in.triple(letter)}, limits_{in, letter} {}

  glm::dvec3 operator*() const { return limits_(*value_); }

 private:
  Triple value_;
  Limits limits_;
};

// What to add to a position to get the translation that puts the rotate pivot there.
Formula from_pivot(const Inputs& in) {
  return [pivot = in.triple("rp"), shift = in.triple("rpt")] { return -(*pivot + *shift); };
}

Formula local_matrix(const Inputs& in) {
  in.declare_continuous();
  return [stack = bind_stack(in)] { return stack().matrix(); };
}

Formula parent_matrix(const Inputs& in) {
  const Matrix offset = in.matrix("opm");
  const bool inherits =
      in.is_connected("it") || stored_number(in.node(), {"it", "inheritsTransform"}, 1) != 0;
  if (in.node().parent == kNoNode || !inherits) return [=] { return *offset; };
  return [=, parent = in.of(in.node().parent).matrix("wm"), on = in.number("it")] {
    return *on != 0 ? *parent * *offset : *offset;
  };
}

Formula world_matrix(const Inputs& in) {
  return [parent = in.matrix("pm"), local = in.matrix("m")] { return *parent * *local; };
}

Formula shape_matrix(const Inputs& in) {
  if (in.node().parent == kNoNode) return [] { return glm::dmat4{1}; };
  return [parent = in.of(in.node().parent).matrix("wm")] { return *parent; };
}

Rule inverse_of(std::string_view name) {
  return [name](const Inputs& in) {
    return [matrix = in.matrix(name)] { return inverse_or_identity(*matrix); };
  };
}

Formula locator_position(const Inputs& in) {
  return [world = in.matrix("wm"), point = in.triple("lp")] {
    return transform_point(*world, *point);
  };
}

Formula measured_distance(const Inputs& in) {
  return [start = in.triple("sp"), end = in.triple("ep")] { return glm::distance(*start, *end); };
}

Attributes dag_attributes(const Rule& parent, const Rule& world) {
  return {whole({"v", "visibility"}).initially(1),
          matrix({"pm", "parentMatrix"}).computed_by(parent),
          matrix({"wm", "worldMatrix"}).computed_by(world),
          matrix({"pim", "parentInverseMatrix"}).computed_by(inverse_of("pm")),
          matrix({"wim", "worldInverseMatrix"}).computed_by(inverse_of("wm"))};
}

}  // namespace

bool is_transform(const Node& node) {
  const NodeType* type = catalog().find(node);
  return type != nullptr && type->attributes.find("offsetParentMatrix").attribute != nullptr;
}

bool is_joint(const Node& node) { return node.type == "joint" || node.type == "hikFKJoint"; }

UpAxis up_axis(const Document& document) {
  const NodeId front = document.find("|front");
  if (front == kNoNode) return UpAxis::kY;
  double tilt = 0;
  for_each_setting(document[front], {"r", "rotate"},
                   [&](const Plug&, Values& values, const Setting& setting) {
                     tilt = values.number() * setting.origin->radians;
                   });
  // In a Z-up scene the front camera is tilted by a right angle, which the file has rounded.
  constexpr double kRoundingRadians = 1e-3;
  return std::abs(tilt - std::numbers::pi / 2) < kRoundingRadians ? UpAxis::kZ : UpAxis::kY;
}

glm::dvec3 up_vector(const Document& document) {
  return up_axis(document) == UpAxis::kZ ? glm::dvec3{0, 0, 1} : glm::dvec3{0, 1, 0};
}

Limits::Limits(const Inputs& in, std::string_view letter) {
  if (!in.is_set(spell("m", letter, "le")) && !in.is_set(spell("x", letter, "le"))) return;
  for (const auto& [before, after] :
       {std::pair{"mn", "l"}, {"m", "le"}, {"mx", "l"}, {"x", "le"}}) {
    bounds_.push_back(in.triple(spell(before, letter, after)));
  }
}

glm::dvec3 Limits::operator()(glm::dvec3 value) const {
  if (bounds_.empty()) return value;
  value = glm::mix(value, glm::max(value, *bounds_[0]), glm::bvec3{*bounds_[1]});
  return glm::mix(value, glm::min(value, *bounds_[2]), glm::bvec3{*bounds_[3]});
}

glm::dquat Euler::operator*() const { return from_euler(*angles, rotate_order(*order)); }

glm::dquat fixed_rotation(const glm::dvec3& angles) {
  return angles == glm::dvec3{0} ? glm::dquat{1, 0, 0, 0} : from_euler(angles, RotateOrder::kXyz);
}

std::function<TransformStack()> bind_stack(const Inputs& in, std::string_view angles) {
  const auto common = [t = BoundTriple{in, "t"}, r = BoundTriple{in, angles},
                       s = BoundTriple{in, "s"}, order = in.number("ro"), shear = in.triple("sh"),
                       axis = in.triple("ra")] {
    return TransformStack{.translation = *t,
                          .rotation = from_euler(*r, rotate_order(*order)),
                          .scale = *s,
                          .shear = *shear,
                          .axis = fixed_rotation(*axis)};
  };
  if (is_joint(in.node())) {
    return [common, orient = in.triple("jo"), above = in.triple("is"), on = in.number("ssc")] {
      TransformStack stack = common();
      stack.orient = fixed_rotation(*orient);
      if (*on != 0) stack.compensation = reciprocal(*above);
      return stack;
    };
  }
  // A HumanIK effector is no joint, but has a joint's orient.
  return [common, rp = in.triple("rp"), rpt = in.triple("rpt"), sp = in.triple("sp"),
          spt = in.triple("spt"),
          orient = in.node().type.starts_with("hik") && in.is_set("jo")
                       ? std::optional{in.triple("jo")}
                       : std::nullopt] {
    TransformStack stack = common();
    if (orient) stack.orient = fixed_rotation(**orient);
    stack.rotate_pivot = *rp;
    stack.rotate_pivot_translation = *rpt;
    stack.scale_pivot = *sp;
    stack.scale_pivot_translation = *spt;
    return stack;
  };
}

std::function<glm::dvec3(const glm::dmat4&)> bind_part_of_matrix(const Inputs& in, TrsPart part) {
  if (part == TrsPart::kTranslate) {
    return [](const glm::dmat4& local) { return glm::dvec3{local[3]}; };
  }
  const bool joint = is_joint(in.node());
  const auto split = [above = joint ? std::optional{in.triple("is")} : std::nullopt,
                      on = joint ? in.number("ssc") : nullptr](const glm::dmat4& local) {
    const bool compensates = above && *on != 0;
    return decompose(compensates ? scaling(1.0 / reciprocal(**above)) * local : local);
  };
  if (part == TrsPart::kScale) {
    return [split](const glm::dmat4& local) { return split(local).scale; };
  }
  return [split, orient = joint ? std::optional{in.triple("jo")} : std::nullopt,
          axis = in.triple("ra"), order = in.number("ro")](const glm::dmat4& local) {
    const glm::dquat turn = glm::conjugate(fixed_rotation(orient ? **orient : glm::dvec3{0})) *
                            split(local).rotation * glm::conjugate(fixed_rotation(*axis));
    return to_euler(turn, rotate_order(*order));
  };
}

Attributes transform_attributes() {
  return dag_attributes(parent_matrix, world_matrix) + limit_attributes() +
         Attributes{triple({"t", "translate"}, Kind::kLength),
                    triple({"r", "rotate"}, Kind::kAngle),
                    triple({"s", "scale"}).initially(1),
                    number({"sh", "shear"}).split({"sh", "shear"}, {"XY", "XZ", "YZ"}),
                    whole({"ro", "rotateOrder"}),
                    triple({"ra", "rotateAxis"}, Kind::kAngle),
                    triple({"rp", "rotatePivot"}, Kind::kLength),
                    triple({"rpt", "rotatePivotTranslate"}, Kind::kLength),
                    triple({"sp", "scalePivot"}, Kind::kLength),
                    triple({"spt", "scalePivotTranslate"}, Kind::kLength),
                    number({"tmrp", "transMinusRotatePivot"}, Kind::kLength)
                        .split({"tmr", "transMinusRotatePivot"})
                        .computed_by(from_pivot),
                    whole({"it", "inheritsTransform"}).initially(1),
                    matrix({"opm", "offsetParentMatrix"}),
                    matrix({"m", "matrix"}).computed_by(local_matrix),
                    matrix({"xm", "xformMatrix"}).computed_by(local_matrix),
                    matrix({"im", "inverseMatrix"}).computed_by(inverse_of("m"))};
}

Attributes shape_attributes() { return dag_attributes(shape_matrix, shape_matrix); }

void add_transforms(Catalog& catalog) {
  catalog.add({"transform", "ikEffector", "fosterParent", "dagContainer", "lodGroup"},
              transform_attributes());
  catalog.add(
      {"joint", "hikFKJoint"},
      transform_attributes() + Attributes{triple({"jo", "jointOrient"}, Kind::kAngle),
                                          triple({"pa", "preferredAngle"}, Kind::kAngle),
                                          triple({"is", "inverseScale"}).initially(1),
                                          whole({"ssc", "segmentScaleCompensate"}).initially(1),
                                          matrix({"bps", "bindPose"})});
  catalog.add({"mesh", "camera"}, shape_attributes());
  catalog.add({"locator"},
              shape_attributes() +
                  Attributes{triple({"lp", "localPosition"}, Kind::kLength),
                             triple({"wp", "worldPosition"}).computed_by(locator_position)});
  catalog.add(
      {"distanceDimShape"},
      shape_attributes() + Attributes{triple({"sp", "startPoint"}, Kind::kLength),
                                      triple({"ep", "endPoint"}, Kind::kLength),
                                      number({"dist", "distance"}).computed_by(measured_distance)});
  catalog.add({"displayLayer"}, {whole({"v", "visibility"}).initially(1)});
}

}  // namespace tendon::importers::ma
