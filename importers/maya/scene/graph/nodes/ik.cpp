// An ikHandle's "solution" holds the angles of each joint in its chain and then the translation of
// the first. Every frame is solved afresh from the preferred angles, in the first joint's parent's
// space.

#include "maya/scene/graph/nodes/ik.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <functional>
#include <set>

#include "maya/scene/graph/ik_solvers.hpp"
#include "maya/scene/graph/nodes/geometry.hpp"
#include "maya/scene/graph/nodes/transforms.hpp"
#include "maya/scene/node_warning.hpp"
#include "scene/transform.hpp"

namespace tendon::importers::ma {
namespace {

constexpr Name kStartJoint{"hsj", "startJoint"};
constexpr Name kEffector{"hee", "endEffector"};
// Far longer than any rig's. It bounds the work of a solver that a damaged file can ask for.
constexpr std::size_t kLongestChain = 1024;
// A limit that holds a joint back by less moves its bone by under a thousandth of its length.
constexpr double kUnseenRadians = 1e-3;

std::string_view solver_type(const Document& document, const Node& handle) {
  const NodeId solver = source_of(handle, {"hsv", "ikSolver"}).node;
  if (solver == kNoNode) return "ikSCsolver";
  // The built-in solvers are shared nodes, named for their types, which a file need not create.
  const Node& node = document[solver];
  return node.type.empty() ? std::string_view{node.name} : node.type;
}

bool roots_on_curve(const Node& handle) {
  return stored_number(handle, {"roc", "rootOnCurve"}, 0) != 0;
}

// From the start joint down to the effector's parent. Empty if one does not lead to the other.
std::vector<NodeId> chain_nodes(const Document& document, const Node& handle) {
  const NodeId start = source_of(handle, kStartJoint).node;
  std::vector<NodeId> nodes;
  for (NodeId node = source_of(handle, kEffector).node;
       node != start && nodes.size() < kLongestChain;) {
    node = node == kNoNode ? kNoNode : document[node].parent;
    if (node == kNoNode) break;
    nodes.push_back(node);
  }
  if (nodes.empty() || nodes.back() != start || !is_joint(document[start])) return {};
  std::ranges::reverse(nodes);
  return nodes;
}

glm::dvec3 freedom_of(const Node& joint) {
  return {stored_number(joint, {"jtx", "jointTypeX"}, 1),
          stored_number(joint, {"jty", "jointTypeY"}, 1),
          stored_number(joint, {"jtz", "jointTypeZ"}, 1)};
}

glm::dvec3 stiffness_of(const Node& joint) {
  return stored_vector(joint, {"st", "stiffness"}, "XYZ", glm::dvec3{0});
}

// Stiffness shares a bend among the joints below the first. With one such joint the goal alone
// decides the bend, and joints that are equally stiff share it as if none were.
void doubt_stiffness(const Inputs& handle) {
  std::vector<glm::dvec3> inner;
  for (const NodeId node : chain_nodes(handle.document(), handle.node())) {
    if (is_joint(handle.document()[node])) inner.push_back(stiffness_of(handle.document()[node]));
  }
  if (std::adjacent_find(inner.begin() + 1, inner.end(), std::not_equal_to{}) != inner.end()) {
    handle.doubt("has joints of unequal stiffness, which the IK solver ignores");
  }
}

bool is_straight(const Limb& limb, const Turns& turns) {
  // A knee that is bent by 5 degrees takes this share off the length of a leg.
  constexpr double kSlack = 1e-3;
  glm::dvec3 reach{0};
  double length = 0;
  for (std::size_t i = 0; i < turns.size(); ++i) {
    reach += turns[i] * limb.bone(i);
    length += glm::length(limb.bone(i));
  }
  return glm::length(reach) >= (1 - kSlack) * length;
}

// The chain's joints, with whatever transforms lie between them, and its effector.
class BoundLimb {
 public:
  explicit BoundLimb(const Inputs& handle)
      : blend_{handle.number("ikb")}, state_{handle.number("nds")} {
    // A joint may also have a constraint, which depends on the solved joints above it.
    const bool blends = handle.is_connected("ikb") || !handle.is_always(0, "nds") ||
                        stored_number(handle.node(), {"ikb", "ikBlend"}, 1) != 1;
    const std::vector<NodeId> nodes = chain_nodes(handle.document(), handle.node());
    for (const NodeId node : nodes) add(handle.of(node).incoming(), blends);
    add(handle.of(source_of(handle.node(), kEffector).node), false);
    from_world_ = handle.of(nodes.front()).matrix("pim");
  }

  [[nodiscard]] const glm::dmat4& from_world() const { return *from_world_; }

  Limb operator*() const {
    Limb limb;
    glm::dmat4 above{1};
    for (const Link& link : links_) {
      const TransformStack stack = link.stack();
      if (&link != &links_.front()) above *= *link.offset;
      const glm::dmat4 hinge = above * scaling(stack.compensation) * glm::mat4_cast(stack.orient);
      above *= stack.matrix();
      const bool is_effector = &link == &links_.back();
      if (link.turns || is_effector) {
        limb.points.push_back(transform_point(above, stack.rotate_pivot));
      }
      if (!link.turns || is_effector) continue;
      limb.joints.push_back({unit_axes(hinge), unit_axes(above), *link.start,
                             rotate_order(*link.order), link.freedom});
    }
    limb.effector_axes = unit_axes(above);
    return limb;
  }

  // The handle's blend goes from the joints' own channels at 0 to the solver's at 1.
  [[nodiscard]] Value solution(const Limb& limb, const Turns& turns,
                               const glm::dvec3& start) const {
    const double blend = evaluation_numbered(*state_) == Evaluation::kBlocking ? 0 : *blend_;
    const bool straight = is_straight(limb, turns);
    Value result;
    for (const Link& link : std::span{links_}.first(links_.size() - 1)) {
      if (!link.turns) continue;
      const RotateOrder order = rotate_order(*link.order);
      const glm::dquat solved = local_rotation(limb, turns, result.triples.size());
      result.triples.push_back(
          to_euler(glm::slerp(from_euler(*link.keyed, order), solved, blend), order, *link.keyed));
      // A limb at full stretch has no other pose that would keep its knee within a limit.
      if (link.past_limit == nullptr || (straight && &link != &links_.front())) continue;
      const glm::dvec3& angles = result.triples.back();
      if (glm::distance(link.limits(angles), angles) > kUnseenRadians) *link.past_limit = true;
    }
    result.triples.push_back(glm::mix(limb.points.front(), start, blend));
    return result;
  }

 private:
  struct Link {
    std::function<TransformStack()> stack{};
    Matrix offset = nullptr;
    Number order = nullptr;
    Triple start{};
    Triple keyed{};
    bool turns = false;
    glm::dvec3 freedom{1};
    Limits limits;
    bool* past_limit = nullptr;
  };

  void add(const Inputs& in, bool blends) {
    const bool turns = is_joint(in.node());
    const std::string_view start = turns ? "pa" : "r";
    links_.push_back({bind_stack(in, start), in.matrix("opm"), in.number("ro"), in.triple(start),
                      in.triple(blends ? "r" : start), turns, freedom_of(in.node()),
                      Limits{in, "r"}});
    if (!turns || links_.back().limits.empty()) return;
    links_.back().past_limit =
        in.doubt_if("reaches a rotation limit, which the IK solver does not work around");
  }

  std::vector<Link> links_;
  Number blend_;
  Number state_;
  Matrix from_world_;
};

// The handle's pivot, in the world.
auto bind_goal(const Inputs& in) {
  return [world = in.matrix("wm"), pivot = in.triple("rp")] {
    return transform_point(*world, *pivot);
  };
}

Formula rotate_plane(const Inputs& in) {
  return [bound = BoundLimb{in}, goal = bind_goal(in), parent = in.matrix("pm"),
          pole = in.triple("pv"), twist = in.number("twi")] {
    const Limb limb = *bound;
    const Turns turns =
        solve_rotate_plane(limb, transform_point(bound.from_world(), goal()),
                           transform_vector(bound.from_world() * *parent, *pole), *twist);
    return bound.solution(limb, turns, limb.points.front());
  };
}

Formula single_chain(const Inputs& in) {
  return [bound = BoundLimb{in}, goal = bind_goal(in), world = in.matrix("wm")] {
    const Limb limb = *bound;
    const Turns turns = solve_single_chain(limb, transform_point(bound.from_world(), goal()),
                                           unit_axes(bound.from_world() * *world));
    return bound.solution(limb, turns, limb.points.front());
  };
}

enum class TwistType { kLinear, kEaseIn, kEaseOut, kEaseInOut };
enum class TwistValueType { kTotal, kStartEnd, kRamp };

// "dWorldUpType": where up is for the chain's start, and with StartEnd for its end too.
enum class TwistUpType {
  kSceneUp,
  kObjectUp,
  kObjectUpStartEnd,
  kObjectRotationUp,
  kObjectRotationUpStartEnd,
  kVector,
  kVectorStartEnd,
  kRelative,  // Has no up.
};

// "dWorldUpAxis": the axis of each joint that is turned towards up.
enum class TwistUpAxis {
  kPositiveY,
  kNegativeY,
  kClosestY,
  kPositiveZ,
  kNegativeZ,
  kClosestZ,
  kPositiveX,
  kNegativeX,
  kClosestX,
};

struct SidedAxis {
  enum class Side : std::uint8_t { kPositive, kNegative, kClosest };

  int axis = 0;  // 0 for x, 1 for y and 2 for z.
  Side side = Side::kPositive;
};

SidedAxis sided_axis(TwistUpAxis up) {
  using Side = SidedAxis::Side;
  switch (up) {
    case TwistUpAxis::kPositiveX:
      return {0, Side::kPositive};
    case TwistUpAxis::kNegativeX:
      return {0, Side::kNegative};
    case TwistUpAxis::kClosestX:
      return {0, Side::kClosest};
    case TwistUpAxis::kPositiveZ:
      return {2, Side::kPositive};
    case TwistUpAxis::kNegativeZ:
      return {2, Side::kNegative};
    case TwistUpAxis::kClosestZ:
      return {2, Side::kClosest};
    case TwistUpAxis::kNegativeY:
      return {1, Side::kNegative};
    case TwistUpAxis::kClosestY:
      return {1, Side::kClosest};
    case TwistUpAxis::kPositiveY:
      break;
  }
  return {1, Side::kPositive};
}

// A spline handle's roll, twist and advanced twist controls.
class Twist {
 public:
  explicit Twist(const Inputs& in)
      : roll_{in.number("rol")},
        twist_{in.number("twi")},
        from_root_{in.number("rtm")},
        advanced_{in.number("dtce")},
        up_type_{in.mode<TwistUpType>("dwut")},
        up_axis_{in.mode<TwistUpAxis>("dwua")},
        value_type_{in.mode<TwistValueType>("dtvt")},
        degrees_{in.number("dtst"), in.number("dten")},
        objects_{in.matrix("dwum"), in.matrix("dwue")},
        vectors_{in.triple("dwuv"), in.triple("dwve")},
        scene_up_{up_vector(in.document())} {
    if (stored_mode(in.node(), {"twt", "twistType"}, TwistType::kLinear) != TwistType::kLinear ||
        stored_mode(in.node(), {"dtvt", "dTwistValueType"}, TwistValueType::kTotal) ==
            TwistValueType::kRamp) {
      in.doubt("eases its twist or shapes it by a ramp, but the twist is spread evenly");
    }
  }

  void apply(const Limb& limb, const glm::dmat4& from_world, glm::dvec3 position,
             Turns& turns) const {
    const std::size_t count = turns.size();
    std::vector<double> to_up(count);
    double to_end_up = 0;
    for (std::size_t i = 0; aims_up() && i < count; ++i) {
      to_up[i] = angle_to_up(limb, turns[i], i, up(0, from_world, position));
      position += turns[i] * limb.bone(i);
      to_end_up = angle_to_up(limb, turns[i], i, up(1, from_world, position));
    }
    const glm::dvec2 added = *advanced_ != 0 && *value_type_ == TwistValueType::kStartEnd
                                 ? glm::radians(glm::dvec2{*degrees_[0], *degrees_[1]})
                                 : glm::dvec2{*roll_, *roll_ + *twist_};
    const double unwind = std::remainder(to_end_up - to_up.front(), 2 * std::numbers::pi);
    for (std::size_t i = 0; i < count; ++i) {
      const double share =
          static_cast<double>(i + (*from_root_ != 0 ? 1 : 0)) / static_cast<double>(count);
      const double angle = (has_two_ends() ? to_up.front() + unwind * share : to_up[i]) +
                           glm::mix(added.x, added.y, share);
      turns[i] *= glm::normalize(glm::angleAxis(angle, direction(limb.bone(i))));
    }
  }

 private:
  [[nodiscard]] bool aims_up() const {
    return *advanced_ != 0 && *up_type_ < TwistUpType::kRelative;
  }
  [[nodiscard]] bool has_two_ends() const {
    return *up_type_ == TwistUpType::kObjectUpStartEnd ||
           *up_type_ == TwistUpType::kObjectRotationUpStartEnd ||
           *up_type_ == TwistUpType::kVectorStartEnd;
  }

  [[nodiscard]] glm::dvec3 up(std::size_t end, const glm::dmat4& from_world,
                              const glm::dvec3& position) const {
    switch (*up_type_) {
      case TwistUpType::kSceneUp:
        return transform_vector(from_world, scene_up_);
      case TwistUpType::kVector:
      case TwistUpType::kVectorStartEnd:
        return transform_vector(from_world, *vectors_[end]);
      case TwistUpType::kObjectRotationUp:
      case TwistUpType::kObjectRotationUpStartEnd:
        return transform_vector(from_world * *objects_[end], *vectors_[end]);
      case TwistUpType::kObjectUp:
      case TwistUpType::kObjectUpStartEnd:
      case TwistUpType::kRelative:
        break;
    }
    return transform_point(from_world * *objects_[end], {}) - position;
  }

  [[nodiscard]] double angle_to_up(const Limb& limb, const glm::dquat& turn, std::size_t joint,
                                   const glm::dvec3& wanted) const {
    const auto [index, side] = sided_axis(*up_axis_);
    const glm::dvec3 axis = turn * limb.joints[joint].axes[index];
    const double angle = angle_about(direction(turn * limb.bone(joint)),
                                     side == SidedAxis::Side::kNegative ? -axis : axis, wanted);
    return side == SidedAxis::Side::kClosest ? std::remainder(angle, std::numbers::pi) : angle;
  }

  Number roll_;
  Number twist_;
  Number from_root_;
  Number advanced_;
  Mode<TwistUpType> up_type_;
  Mode<TwistUpAxis> up_axis_;
  Mode<TwistValueType> value_type_;
  std::array<Number, 2> degrees_;
  std::array<Matrix, 2> objects_;
  std::array<Triple, 2> vectors_;
  glm::dvec3 scene_up_;
};

Formula spline(const Inputs& in) {
  return [bound = BoundLimb{in}, bound_curve = bind_curve(in, {"ic", "inCurve"}), twist = Twist{in},
          on_curve = roots_on_curve(in.node()), offset = in.number("off")] {
    const Limb limb = *bound;
    glm::dvec3 start = limb.points.front();
    if (!bound_curve) return bound.solution(limb, Turns(limb.joints.size(), {1, 0, 0, 0}), start);
    Nurbs curve = bound_curve();
    for (glm::dvec3& point : curve.points) point = transform_point(bound.from_world(), point);
    const double parameter =
        on_curve ? curve.first() + *offset : std::ranges::min(curve.samples(), {}, [&](double u) {
          return glm::distance(curve.at(u), start);
        });
    if (on_curve) start = curve.at(parameter);
    Turns turns = solve_spline(limb, curve, start, parameter);
    twist.apply(limb, bound.from_world(), start, turns);
    return bound.solution(limb, turns, start);
  };
}

Formula solve(const Inputs& in) {
  const std::string_view solver = solver_type(in.document(), in.node());
  if (chain_nodes(in.document(), in.node()).empty()) return [] { return Value{}; };
  if (solver == "ikSplineSolver") return spline(in);
  doubt_stiffness(in);
  if (solver == "ikSCsolver") return single_chain(in);
  if (solver != "ikRPsolver" && solver != "ik2Bsolver") {
    in.doubt(fmt::format("has the solver {}, but is solved as rotate-plane IK", solver));
  }
  return rotate_plane(in);
}

Rule part_of_solution(std::size_t index) {
  return [index](const Inputs& in) {
    return [index, all = in.result("solution")] {
      return index < all->triples.size() ? all->triples[index] : glm::dvec3{0};
    };
  };
}

// Returns the chain's joints, which are none if it is broken.
std::vector<NodeId> connect_handle(Graph& graph, NodeId handle) {
  const Document& document = graph.document();
  const Node& node = document[handle];
  std::vector<NodeId> joints = chain_nodes(document, node);
  std::erase_if(joints, [&](NodeId id) { return !is_joint(document[id]); });
  for (std::size_t i = 0; i < joints.size(); ++i) {
    graph.drive(joints[i], "r", handle, part_of_solution(i));
  }
  if (!joints.empty() && solver_type(document, node) == "ikSplineSolver" && roots_on_curve(node)) {
    graph.drive(joints.front(), "t", handle, part_of_solution(joints.size()));
  }
  return joints;
}

}  // namespace

void connect_ik_handles(Graph& graph, Report& report) {
  const Document& document = graph.document();
  std::set<NodeId> solved;
  std::vector<NodeId> broken;
  std::vector<NodeId> overlapping;
  for (NodeId id = 0; id < document.size(); ++id) {
    if (document[id].type != "ikHandle") continue;
    const std::vector<NodeId> joints = connect_handle(graph, id);
    const std::size_t before = solved.size();
    solved.insert(joints.begin(), joints.end());
    if (joints.empty()) broken.push_back(id);
    if (solved.size() < before + joints.size()) overlapping.push_back(id);
  }
  warn_of_nodes(document, broken,
                "these IK handles are ignored, because their start joints do not lead to their "
                "effectors",
                report);
  warn_of_nodes(document, overlapping,
                "these IK handles share joints with earlier ones, and override them", report);
}

void add_ik_handle(Catalog& catalog) {
  Attribute twist_ends = number({"dtse", "dTwistStartEnd"});
  twist_ends.components = {{"dtst", "dTwistStart"}, {"dten", "dTwistEnd"}};
  catalog.add(
      {"ikHandle"},
      transform_attributes() +
          Attributes{number({"ikb", "ikBlend"}).initially(1),
                     triple({"pv", "poleVector"}).initially({0, 0, 1}),
                     number({"twi", "twist"}, Kind::kAngle), number({"rol", "roll"}, Kind::kAngle),
                     number({"off", "offset"}), whole({"rtm", "rootTwistMode"}),
                     whole({"dtce", "dTwistControlEnable"}),
                     enumeration({"dwut", "dWorldUpType"}, TwistUpType::kSceneUp),
                     enumeration({"dwua", "dWorldUpAxis"}, TwistUpAxis::kPositiveY),
                     enumeration({"dtvt", "dTwistValueType"}, TwistValueType::kTotal), twist_ends,
                     matrix({"dwum", "dWorldUpMatrix"}), matrix({"dwue", "dWorldUpMatrixEnd"}),
                     number({"dwuv", "dWorldUpVector"})
                         .split({"dwu", "dWorldUpVector"})
                         .initially({0, 1, 0}),
                     number({"dwve", "dWorldUpVectorEnd"})
                         .split({"dwv", "dWorldUpVectorEnd"})
                         .initially({0, 1, 0}),
                     number({"solution", "solution"}).computed_by(solve)});
}

}  // namespace tendon::importers::ma
