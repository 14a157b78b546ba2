// Between keys, Maya follows the spherical Bezier curves of Ken Shoemake's "Animating Rotation with
// Quaternion Curves" (SIGGRAPH 1985). The keys' tangents and the spacing of their times play no
// part.

#include "maya/scene/graph/nodes/quaternion_curves.hpp"

#include <algorithm>
#include <cmath>

#include "maya/scene/graph/nodes/anim_curves.hpp"
#include "maya/scene/transform_stack.hpp"
#include "scene/curve.hpp"

namespace tendon::importers::ma {
namespace {

using CurveTrio = std::array<NodeId, 3>;

// As far beyond `centre` as `from` is before it.
glm::dquat mirrored_through(const glm::dquat& from, const glm::dquat& centre) {
  return 2 * glm::dot(from, centre) * centre - from;
}

// The control point on the way out of `key`. That on the way in is its mirror image.
glm::dquat leaving_handle(const glm::dquat& before, const glm::dquat& key,
                          const glm::dquat& after) {
  return glm::slerp(key, glm::normalize(mirrored_through(before, key) + after), 1.0 / 3);
}

class QuaternionCurve {
 public:
  QuaternionCurve(const Document& document, const CurveTrio& nodes, RotateOrder order) {
    std::array<AnimCurve, 3> axes;
    std::ranges::transform(nodes, axes.begin(), [&](NodeId id) {
      return read_anim_curve(document[id]).value_or(AnimCurve{});
    });
    const RotationInterpolation mode = rotation_interpolation(document[nodes[0]]);
    const bool by_tangents = mode == RotationInterpolation::kQuaternionTangentDependent;
    const SceneCurve& x = axes[0].curve;
    is_linear_ = by_tangents ? linear_departures(document[nodes[0]])
                             : std::vector<bool>(x.keys.size(),
                                                 mode == RotationInterpolation::kQuaternionSlerp);
    frames_per_second_ = axes[0].frames_per_second;
    key_number_ = {.before = repetition(x.before), .after = repetition(x.after)};
    for (std::size_t i = 0; i < x.keys.size(); ++i) {
      const auto angle = [&](std::size_t axis) {
        return axes.at(axis).curve.keys[i].value * axes.at(axis).value_unit;
      };
      const glm::dquat turn = from_euler({angle(0), angle(1), angle(2)}, order);
      keys_.push_back(i > 0 && glm::dot(turn, keys_.back()) < 0 ? -turn : turn);
      CurveKey key{
          .input = x.keys[i].input, .value = static_cast<double>(i), .span = x.keys[i].span};
      if (i > 0) {
        key.in = key_number_.keys.back().out = glm::dvec2{key.input - x.keys[i - 1].input, 1} / 3.0;
      }
      key_number_.keys.push_back(key);
    }
  }

  [[nodiscard]] glm::dquat at(double seconds) const {
    const std::size_t last = keys_.size() - 1;
    const double number = evaluate(key_number_, seconds * frames_per_second_);
    if (!(number > 0) || number >= static_cast<double>(last)) return keys_[number > 0 ? last : 0];
    const auto i = static_cast<std::size_t>(number);
    const auto between = [share = number - std::floor(number)](const glm::dquat& a,
                                                               const glm::dquat& b) {
      return glm::slerp(a, b, share);
    };
    const glm::dquat& from = keys_[i];
    const glm::dquat& to = keys_[i + 1];
    if (is_linear_[i]) return between(from, to);
    const glm::dquat out = leaving_handle(keys_[i == 0 ? 0 : i - 1], from, to);
    const glm::dquat in =
        mirrored_through(leaving_handle(from, to, keys_[std::min(i + 2, last)]), to);
    const glm::dquat middle = between(out, in);
    return between(between(between(from, out), middle), between(middle, between(in, to)));
  }

 private:
  // A turn has no slope to go on along, and no offset to add to each cycle.
  static Infinity repetition(Infinity infinity) {
    if (infinity == Infinity::kLinear) return Infinity::kConstant;
    return infinity == Infinity::kCycleRelative ? Infinity::kCycle : infinity;
  }

  std::vector<glm::dquat> keys_;
  std::vector<bool> is_linear_;
  SceneCurve key_number_;  // From a frame to the number of a key, with a fraction between two.
  double frames_per_second_ = 0;
};

bool is_quaternion_curve(const Node& node) {
  return node.type == "animCurveTA" && node.inputs.empty() &&
         rotation_interpolation(node) > RotationInterpolation::kEuler;
}

// The curves on three angles, if they are quaternion curves with the same keys, and move.
std::optional<CurveTrio> find_trio(const Document& document, const Slot& angles) {
  CurveTrio nodes{};
  std::vector<CurveKey> first_keys;
  bool moves = false;
  for (std::size_t axis = 0; axis < nodes.size(); ++axis) {
    const Connection* connection = angles.feeds.at(axis).connection;
    if (connection == nullptr || !is_quaternion_curve(document[connection->from.node])) return {};
    nodes.at(axis) = connection->from.node;
    const std::optional<AnimCurve> read = read_anim_curve(document[nodes.at(axis)]);
    if (!read) return {};
    if (axis == 0) first_keys = read->curve.keys;
    if (!std::ranges::equal(first_keys, read->curve.keys, {}, &CurveKey::input, &CurveKey::input)) {
      return {};
    }
    moves = moves || !is_constant(read->curve);
  }
  return moves ? std::optional{nodes} : std::nullopt;
}

// The order is the file's, since the keys were made with it. The drawn curves tell which of the
// equal sets of angles is meant.
Rule turn_by_quaternions(const CurveTrio& nodes, RotateOrder order) {
  return [nodes, order](const Inputs& in) {
    in.declare_continuous();
    const auto drawn = [&](std::size_t axis) { return in.of(nodes.at(axis)).number("drawn"); };
    return [curve = QuaternionCurve{in.document(), nodes, order}, order, seconds = in.seconds(),
            nearby = Triple{{drawn(0), drawn(1), drawn(2)}}] {
      return to_euler(curve.at(*seconds), order, *nearby);
    };
  };
}

// A blend node takes its rotate order from the node that it feeds.
RotateOrder order_of(const Document& document, const Node& node) {
  constexpr Name kOrder{"ro", "rotateOrder"};
  const NodeId source = source_of(node, kOrder).node;
  return rotate_order(stored_number(source == kNoNode ? node : document[source], kOrder, 0));
}

}  // namespace

void connect_quaternion_curves(Graph& graph) {
  const Document& document = graph.document();
  for (NodeId id = 0; id < document.size(); ++id) {
    for (const Connection& input : document[id].inputs) {
      if (!is_quaternion_curve(document[input.from.node])) continue;
      const Address address = graph.state(id).locate(Plug{input.plug});
      const Slot* slot = graph.state(id).find(address);
      if (address.component != 0 || address.index != 0 || slot->feeds[0].connection != &input) {
        continue;
      }
      if (const std::optional<CurveTrio> nodes = find_trio(document, *slot)) {
        graph.drive(id, address.attribute->name.brief, id,
                    turn_by_quaternions(*nodes, order_of(document, document[id])));
      }
    }
  }
}

}  // namespace tendon::importers::ma
