// A motionPath gives a point on a curve, and a rotation that looks along the curve there.

#include <algorithm>
#include <cmath>

#include "maya/scene/graph/nodes/geometry.hpp"
#include "maya/scene/graph/nodes/transforms.hpp"
#include "scene/transform.hpp"

namespace tendon::importers::ma {
namespace {

enum class PathUpType { kSceneUp, kObjectUp, kObjectRotationUp, kVector, kNormal };
enum class PathAxis { kX, kY, kZ };

// The triples of the "place" on the path, which all of the outputs share.
enum PlaceOnPath : std::uint8_t { kPathPoint, kPathTangent, kPathBend, kPlaceSize };

Formula place_on_path(const Inputs& in) {
  // The bend is a difference of tangents over this share of the curve. They are differences
  // themselves, so a much shorter step would show only their rounding.
  constexpr double kBendShare = 1e-3;
  return [bound_curve = bind_curve(in, {"gp", "geometryPath"}), u = in.number("u"),
          is_share = in.number("fm")] {
    Value place;
    place.triples.resize(kPlaceSize);
    if (!bound_curve || !std::isfinite(*u)) return place;
    const Nurbs curve = bound_curve();
    const double at =
        *is_share != 0 ? curve.parameter_at_share(*u) : std::clamp(*u, curve.first(), curve.last());
    const double step = (curve.last() - curve.first()) * kBendShare;
    place.triples = {curve.at(at), curve.tangent(at),
                     curve.tangent(at + step) - curve.tangent(at - step)};
    return place;
  };
}

// Zero while a cycle reads the place before it has been computed.
glm::dvec3 part_of_place(const Value& place, PlaceOnPath part) {
  return place.triples.empty() ? glm::dvec3{0} : place.triples[part];
}

Formula path_point(const Inputs& in) {
  return [place = in.result("place")] { return part_of_place(*place, kPathPoint); };
}

auto bind_path_up(const Inputs& in) {
  return [scene_up = up_vector(in.document()), type = in.mode<PathUpType>("wut"),
          object = in.matrix("wum"), vector = in.triple("wu")](const Value& place) {
    switch (*type) {
      case PathUpType::kSceneUp:
        return scene_up;
      case PathUpType::kObjectUp:
        return glm::dvec3{(*object)[3]} - part_of_place(place, kPathPoint);
      case PathUpType::kObjectRotationUp:
        return transform_vector(*object, *vector);
      case PathUpType::kNormal:
        return part_of_place(place, kPathBend);
      case PathUpType::kVector:
        break;
    }
    return *vector;
  };
}

auto bind_path_axis(const Inputs& in, std::string_view axis, std::string_view inverse) {
  return [axis = in.mode<PathAxis>(axis), inverse = in.number(inverse)] {
    const glm::dvec3 unit{*axis == PathAxis::kX, *axis == PathAxis::kY, *axis == PathAxis::kZ};
    return *inverse != 0 ? -unit : unit;
  };
}

Formula path_orientation(const Inputs& in) {
  bool* is_banking =
      in.is_set("b") ? in.doubt_if("banks in its turns, which is left out") : nullptr;
  return [place = in.result("place"), world_up = bind_path_up(in),
          front_axis = bind_path_axis(in, "fa", "if"), up_axis = bind_path_axis(in, "ua", "iu"),
          twists = Triple{{in.number("ft"), in.number("ut"), in.number("st")}},
          banks = in.number("b"), bank_scale = in.number("bs"), is_banking] {
    if (is_banking != nullptr && *banks != 0 && *bank_scale != 0) *is_banking = true;
    const glm::dvec3 front = front_axis();
    const glm::dvec3 up = up_axis();
    const glm::dvec3 twist = *twists;
    const glm::dquat turn = aim(front, up, part_of_place(*place, kPathTangent), world_up(*place)) *
                            glm::angleAxis(twist.z, glm::cross(front, up)) *
                            glm::angleAxis(twist.y, up) * glm::angleAxis(twist.x, front);
    return glm::mat4_cast(glm::normalize(turn));
  };
}

Formula path_angles(const Inputs& in) {
  return [orientation = in.matrix("om"), order = in.number("ro")] {
    return to_euler(glm::quat_cast(*orientation), rotate_order(*order));
  };
}

}  // namespace

void add_motion_path(Catalog& catalog) {
  Attribute point = number({"ac", "allCoordinates"}, Kind::kLength)
                        .split({"?c", "?Coordinate"}, {"x", "y", "z"})
                        .computed_by(path_point);
  catalog.add({"motionPath"},
              {number({"u", "uValue"}, Kind::kLength), whole({"fm", "fractionMode"}),
               enumeration({"fa", "frontAxis"}, PathAxis::kY), whole({"if", "inverseFront"}),
               enumeration({"ua", "upAxis"}, PathAxis::kZ), whole({"iu", "inverseUp"}),
               enumeration({"wut", "worldUpType"}, PathUpType::kVector),
               triple({"wu", "worldUpVector"}).initially({0, 1, 0}),
               matrix({"wum", "worldUpMatrix"}), number({"ft", "frontTwist"}, Kind::kAngle),
               number({"ut", "upTwist"}, Kind::kAngle), number({"st", "sideTwist"}, Kind::kAngle),
               whole({"b", "bank"}), number({"bs", "bankScale"}).initially(1),
               whole({"ro", "rotateOrder"}), number({"place", "place"}).computed_by(place_on_path),
               std::move(point), matrix({"om", "orientMatrix"}).computed_by(path_orientation),
               triple({"r", "rotate"}, Kind::kAngle).computed_by(path_angles)});
}

}  // namespace tendon::importers::ma
