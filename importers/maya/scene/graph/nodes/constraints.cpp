// Constraints read the parts of their targets' transforms and write their object's channels. All
// of them average their targets by weight, and give the rest values when every weight is 0.

#include <cmath>

#include "maya/scene/graph/nodes/transforms.hpp"
#include "scene/transform.hpp"

namespace tendon::importers::ma {
namespace {

enum class InterpType { kNoFlip, kAverage, kShortest, kLongest, kCache };
enum class WorldUpType { kSceneUp, kObjectUp, kObjectRotationUp, kVector, kNone };

template <class Result>
struct Target {
  std::function<Result()> value{};
  Number weight = nullptr;
};

template <class Result, class Bind>
std::vector<Target<Result>> bind_targets(const Inputs& in, Bind bind) {
  std::vector<Target<Result>> targets;
  for (const int index : in.indices("tpm")) {
    // Rigs offer spaces that depend on the object itself, which is a cycle only if one is chosen.
    if (in.is_always(0, "tw", index)) continue;
    targets.push_back({bind(in, index), in.number("tw", index)});
  }
  return targets;
}

std::optional<glm::dvec3> average(const std::vector<Target<glm::dvec3>>& targets) {
  glm::dvec3 sum{0};
  double total = 0;
  for (const auto& [value, weight] : targets) {
    if (*weight != 0) sum += value() * *weight;
    total += *weight;
  }
  return total == 0 ? std::nullopt : std::optional{sum / total};
}

// kAverage averages quaternions and the others slerp. kNoFlip and kCache depend on earlier frames
// in Maya; here they take the short way.
std::optional<glm::dquat> average(const std::vector<Target<glm::dquat>>& targets, InterpType type) {
  // Slerp divides by the sine of the angle. Above this cosine, a line is as good and is safe.
  constexpr double kNearlyParallel = 1 - 1e-9;
  std::optional<glm::dquat> mean;
  double total = 0;
  for (const auto& [value, weight] : targets) {
    if (*weight <= 0) continue;
    total += *weight;
    glm::dquat next = value();
    if (mean && (glm::dot(*mean, next) < 0) != (type == InterpType::kLongest)) next = -next;
    const double share = *weight / total;
    const bool linear = type == InterpType::kAverage ||
                        std::abs(glm::dot(mean.value_or(next), next)) > kNearlyParallel;
    mean = linear ? mean.value_or(next) * (1 - share) + next * share : glm::mix(*mean, next, share);
  }
  return mean ? std::optional{glm::normalize(*mean)} : std::nullopt;
}

// In the space of the target's parent.
auto bind_local_pivot(const Inputs& in, int index) {
  return [t = in.triple("tt", index), pivot = in.triple("trp", index),
          pivot_translation = in.triple("trt", index)] { return *t + *pivot + *pivot_translation; };
}

auto bind_pivot(const Inputs& in, int index) {
  return [parent = in.matrix("tpm", index), pivot = bind_local_pivot(in, index)] {
    return transform_point(*parent, pivot());
  };
}

// The target's world matrix, moved to its pivot.
auto bind_frame(const Inputs& in, int index) {
  return [parent = in.matrix("tpm", index), pivot = bind_local_pivot(in, index),
          rotation = Euler{in.triple("tr", index), in.number("tro", index)},
          orient = in.triple("tjo", index), scale = in.triple("ts", index),
          above = in.triple("tis", index), compensates = in.number("tsc", index)] {
    return *parent *
           TransformStack{.translation = pivot(),
                          .rotation = *rotation,
                          .scale = *scale,
                          .orient = fixed_rotation(*orient),
                          .compensation = *compensates != 0 ? reciprocal(*above) : glm::dvec3{1}}
               .matrix();
  };
}

// The translation that puts the object's pivot on the average of points in the world.
Formula translation_to(const Inputs& in, std::vector<Target<glm::dvec3>> points,
                       std::function<glm::dvec3()> offset) {
  return [points = std::move(points), offset = std::move(offset), to_parent = in.matrix("cpim"),
          rest = in.triple("rst")] {
    const auto point = average(points);
    return point ? transform_point(*to_parent, *point) + offset() : *rest;
  };
}

auto bind_own_pivot(const Inputs& in) {
  return
      [pivot = in.triple("crp"), translation = in.triple("crt")] { return *pivot + *translation; };
}

Formula point_translation(const Inputs& in) {
  return translation_to(in, bind_targets<glm::dvec3>(in, bind_pivot),
                        [offset = in.triple("o"), polarity = in.number("cop"),
                         pivot = bind_own_pivot(in)] { return *offset * *polarity - pivot(); });
}

// Here the pivot is that of the chain's first joint, in `pivotSpace`.
Formula pole_vector(const Inputs& in) {
  return translation_to(in, bind_targets<glm::dvec3>(in, bind_pivot),
                        [offset = in.triple("o"), to_parent = in.matrix("cpim"),
                         space = in.matrix("ps"), pivot = bind_own_pivot(in)] {
                          return *offset - transform_point(*to_parent * *space, pivot());
                        });
}

Formula parent_translation(const Inputs& in) {
  const auto bind_point = [](const Inputs& node, int index) {
    return [frame = bind_frame(node, index), offset = node.triple("tot", index)] {
      return transform_point(frame(), *offset);
    };
  };
  return translation_to(in, bind_targets<glm::dvec3>(in, bind_point),
                        [pivot = bind_own_pivot(in)] { return -pivot(); });
}

// Turns a rotation in the parent's space into the object's angles.
auto bind_angles(const Inputs& in) {
  return [orient = in.triple("cjo"), order = in.number("cro"),
          rest = in.triple("rsrr")](const std::optional<glm::dquat>& rotation) {
    if (!rotation) return *rest;
    return to_euler(glm::conjugate(fixed_rotation(*orient)) * *rotation, rotate_order(*order),
                    *rest);
  };
}

// `offset` names an array with an element for each target, or one attribute for all.
Rule rotation_with(std::string_view offset, bool per_target) {
  return [=](const Inputs& in) {
    const auto bind_rotation = [=](const Inputs& node, int index) {
      return [frame = bind_frame(node, index),
              turn = Euler{node.triple(offset, per_target ? index : 0), node.number("cro")}] {
        return rotation_of(unit_axes(frame())) * *turn;
      };
    };
    return
        [targets = bind_targets<glm::dquat>(in, bind_rotation), type = in.mode<InterpType>("int"),
         to_parent = in.matrix("cpim"), angles = bind_angles(in)] {
          const auto world = average(targets, *type);
          if (!world) return angles(std::nullopt);
          const glm::dquat parent = rotation_of(unit_axes(inverse_or_identity(*to_parent)));
          return angles(glm::conjugate(parent) * *world);
        };
  };
}

// In the world. Zero leaves the roll about the aim to the shortest turn.
auto bind_world_up(const Inputs& in) {
  return [scene_up = up_vector(in.document()), type = in.mode<WorldUpType>("wut"),
          object = in.matrix("wum"), vector = in.triple("wu")](const glm::dvec3& position) {
    switch (*type) {
      case WorldUpType::kSceneUp:
        return scene_up;
      case WorldUpType::kObjectUp:
        return glm::dvec3{(*object)[3]} - position;
      case WorldUpType::kObjectRotationUp:
        return transform_vector(*object, *vector);
      case WorldUpType::kVector:
        return *vector;
      case WorldUpType::kNone:
        break;
    }
    return glm::dvec3{0};
  };
}

Formula aim_rotation(const Inputs& in) {
  return [targets = bind_targets<glm::dvec3>(in, bind_pivot), to_parent = in.matrix("cpim"),
          t = in.triple("ct"), pivot = bind_own_pivot(in), forward = in.triple("a"),
          up = in.triple("u"), world_up = bind_world_up(in), above = in.triple("is"),
          offset = Euler{in.triple("o"), in.number("cro")}, angles = bind_angles(in)] {
    const auto target = average(targets);
    if (!target) return angles(std::nullopt);
    const glm::dvec3 position = transform_point(inverse_or_identity(*to_parent), *t + pivot());
    const glm::dmat4 to_local = scaling(*above) * *to_parent;
    return angles(aim(*forward, *up, transform_vector(to_local, *target - position),
                      transform_vector(to_local, world_up(position))) *
                  *offset);
  };
}

Formula constrained_scale(const Inputs& in) {
  const auto bind_scale = [](const Inputs& node, int index) {
    return [parent = node.matrix("tpm", index), scale = node.triple("ts", index)] {
      return decompose(*parent).scale * *scale;
    };
  };
  // A joint that undoes its parent's scale has no need to make up for it.
  const NodeId object = source_of(in.node(), {"tsc", "constraintScaleCompensate"}).node;
  const bool compensates = object != kNoNode && is_joint(in.document()[object]);
  return [targets = bind_targets<glm::dvec3>(in, bind_scale), to_parent = in.matrix("cpim"),
          offset = in.triple("o"), rest = in.triple("rs"), on = in.number("tsc"),
          above = compensates ? std::optional{in.of(object).triple("is")} : std::nullopt] {
    const auto world = average(targets);
    if (!world) return *rest;
    const glm::dvec3 undone = above && *on != 0 ? **above : glm::dvec3{1};
    return *world * *offset * undone * reciprocal(decompose(inverse_or_identity(*to_parent)).scale);
  };
}

// "lockOutput" is left out: Maya leaves it on in constraints that work.
Attributes constraint_attributes() {
  return {matrix({"tpm", "targetParentMatrix"}),
          number({"tw", "targetWeight"}).initially(1),
          triple({"tt", "targetTranslate"}, Kind::kLength),
          triple({"trp", "targetRotatePivot"}, Kind::kLength),
          triple({"trt", "targetRotateTranslate"}, Kind::kLength),
          triple({"tr", "targetRotate"}, Kind::kAngle),
          whole({"tro", "targetRotateOrder"}),
          triple({"tjo", "targetJointOrient"}, Kind::kAngle),
          triple({"ts", "targetScale"}).initially(1),
          triple({"tis", "targetInverseScale"}).initially(1),
          whole({"tsc", "targetScaleCompensate"}).initially(1),
          matrix({"cpim", "constraintParentInverseMatrix"}),
          triple({"crp", "constraintRotatePivot"}, Kind::kLength),
          triple({"crt", "constraintRotateTranslate"}, Kind::kLength),
          triple({"cjo", "constraintJointOrient"}, Kind::kAngle),
          whole({"cro", "constraintRotateOrder"}),
          enumeration({"int", "interpType"}, InterpType::kAverage),
          number({"rst", "restTranslate"}, Kind::kLength).split({"rt", "restTranslate"}),
          number({"rsrr", "restRotate"}, Kind::kAngle).split({"rr", "restRotate"})};
}

}  // namespace

void add_constraints(Catalog& catalog) {
  const auto add = [&](std::string_view type, const Attributes& own) {
    catalog.add({type}, transform_attributes() + constraint_attributes() + own);
  };
  const auto translate = [](Rule rule) {
    return triple({"ct", "constraintTranslate"}, Kind::kLength).computed_by(std::move(rule));
  };
  const auto rotate = [](Rule rule) {
    return triple({"cr", "constraintRotate"}, Kind::kAngle).computed_by(std::move(rule));
  };
  const Name offset{"o", "offset"};
  add("pointConstraint",
      {triple(offset, Kind::kLength), number({"cop", "constraintOffsetPolarity"}).initially(1),
       translate(point_translation)});
  add("poleVectorConstraint",
      {triple(offset, Kind::kLength), matrix({"ps", "pivotSpace"}), translate(pole_vector)});
  add("orientConstraint", {triple(offset, Kind::kAngle), rotate(rotation_with("o", false))});
  add("parentConstraint", {triple({"tot", "targetOffsetTranslate"}, Kind::kLength),
                           triple({"tor", "targetOffsetRotate"}, Kind::kAngle),
                           translate(parent_translation), rotate(rotation_with("tor", true))});
  add("aimConstraint",
      {triple(offset, Kind::kAngle), translate({}), triple({"a", "aimVector"}).initially({1, 0, 0}),
       triple({"u", "upVector"}).initially({0, 1, 0}),
       enumeration({"wut", "worldUpType"}, WorldUpType::kVector),
       triple({"wu", "worldUpVector"}).initially({0, 1, 0}), matrix({"wum", "worldUpMatrix"}),
       triple({"is", "inverseScale"}).initially(1), rotate(aim_rotation)});
  add("scaleConstraint", {triple(offset).initially(1), triple({"rs", "restScale"}).initially(1),
                          whole({"tsc", "constraintScaleCompensate"}),
                          triple({"cs", "constraintScale"}).computed_by(constrained_scale)});
}

}  // namespace tendon::importers::ma
