// HumanIK's nodes pass whole poses, called states, to one another:
//
//   FK controls -> HIKFK2State ----------------------> HIKSolverNode -> HIKState2SK -> joints
//   a skeleton  -> HIKSK2State -> HIKRetargeterNode -^       ^
//   IK controls -> HIKEffector2State -> HIKPinning2State ----'
//
// One step follows that whole chain. It is the "pose" of the HIKState2SK, and holds the four
// columns of a world matrix for each role.

#include <algorithm>
#include <cmath>

#include "maya/scene/graph/humanik_pose.hpp"
#include "maya/scene/graph/nodes/transforms.hpp"
#include "scene/transform.hpp"

namespace tendon::importers::ma {
namespace {

using humanik::Figure;
using PoseSource = std::function<humanik::Pose()>;

// A character takes two or three nodes to reach its source, and a source may be a character.
constexpr int kLongestStateChain = 12;
constexpr std::size_t kColumns = 4;
constexpr std::string_view kStateInput = "InputCharacterState";
constexpr std::string_view kDefinitionInput = "InputCharacterDefinition";

NodeId linked_node(const Node& node, std::string_view attribute) {
  return source_of(node, {attribute, attribute}).node;
}

// No node unless there is exactly one.
NodeId only_node_of_type(const Document& document, std::string_view type) {
  NodeId found = kNoNode;
  for (NodeId id = 0; id < document.size(); ++id) {
    if (document[id].type != type) continue;
    if (found != kNoNode) return kNoNode;
    found = id;
  }
  return found;
}

NodeId character_of(const Inputs& in, std::string_view attribute = kDefinitionInput) {
  constexpr std::string_view kType = "HIKCharacterNode";
  const NodeId linked = linked_node(in.node(), attribute);
  if (linked == kNoNode) return only_node_of_type(in.document(), kType);
  return in.document()[linked].type == kType ? linked : kNoNode;
}

// No node if the character has no such role.
NodeId joint_with_role(const Document& document, NodeId character, std::string_view role) {
  const NodeId joint = character == kNoNode ? kNoNode : linked_node(document[character], role);
  return joint != kNoNode && is_transform(document[joint]) ? joint : kNoNode;
}

// The stance is never animated, so it is read rather than bound.
glm::dmat4 stance_of(const Inputs& character, const std::string& role) {
  return to_matrix({character.stored(role + "T"), fixed_rotation(character.stored(role + "R")),
                    character.stored(role + "S")});
}

Figure figure_of(const Inputs& in, NodeId character) {
  const Document& document = in.document();
  struct Member {
    std::size_t role = 0;
    NodeId joint = kNoNode;
    int depth = 0;
  };
  std::vector<Member> members;
  for (std::size_t role = 0; role < humanik::roles().size(); ++role) {
    Member member{role, joint_with_role(document, character, humanik::roles()[role])};
    for (NodeId id = member.joint; id != kNoNode; id = document[id].parent) ++member.depth;
    if (member.joint != kNoNode) members.push_back(member);
  }
  std::ranges::stable_sort(members, {}, &Member::depth);
  Figure figure;
  std::map<NodeId, int> part_of;
  for (const Member& member : members) {
    NodeId above = document[member.joint].parent;
    while (above != kNoNode && !part_of.contains(above)) above = document[above].parent;
    part_of[member.joint] = static_cast<int>(figure.parts.size());
    figure.parts.push_back({member.role, above == kNoNode ? -1 : part_of[above],
                            stance_of(in.of(character), humanik::roles()[member.role])});
  }
  return figure;
}

// `matrix_for` gives the world matrix that a role follows, or null if it only goes along.
template <class MatrixFor>
PoseSource follow_matrices(const Figure& figure, bool are_controls, MatrixFor matrix_for) {
  std::vector<Matrix> matrices;
  matrices.reserve(figure.parts.size());
  for (const Figure::Part& part : figure.parts) {
    matrices.push_back(matrix_for(humanik::roles()[part.role]));
  }
  return [figure, are_controls, matrices] {
    humanik::Pose pose;
    for (std::size_t i = 0; i < matrices.size(); ++i) {
      if (matrices[i] == nullptr) {
        pose.push_back(humanik::carried(figure, pose, i));
      } else {
        pose.push_back(are_controls ? humanik::placement_of(*matrices[i])
                                    : humanik::placement_of(figure.parts[i], *matrices[i]));
      }
    }
    return pose;
  };
}

PoseSource stand_still(const Figure& figure) {
  return follow_matrices(figure, true, [](const std::string&) { return Matrix{}; });
}

// An effector may have auxiliary ones, as later elements. That with the most reach counts.
std::function<humanik::Effector()> bind_effector(const Inputs& in, std::string_view name) {
  struct Bound {
    Matrix world;
    Number position_reach;
    Number turn_reach;
  };
  const std::string prefix = std::string{name} + "Effector";
  std::vector<Bound> all;
  for (const int i : in.indices(prefix + "GX")) {
    all.push_back({in.matrix(prefix + "GX", i), in.number(prefix + "ReachT", i),
                   in.number(prefix + "ReachR", i)});
  }
  return [all] {
    humanik::Effector effector;
    for (const auto& [world, position_reach, turn_reach] : all) {
      if (*position_reach > effector.position_reach) {
        effector.goal.position = (*world)[3];
        effector.position_reach = std::min(*position_reach, 1.0);
      }
      if (*turn_reach > effector.turn_reach) {
        effector.goal.turn = humanik::placement_of(*world).turn;
        effector.turn_reach = std::min(*turn_reach, 1.0);
      }
    }
    return effector;
  };
}

// Pins act only while a control is dragged, so their node is passed over.
NodeId effectors_of(const Inputs& solver) {
  constexpr std::string_view kInput = "InputEffectorState";
  const Document& document = solver.document();
  NodeId node = linked_node(solver.node(), kInput);
  if (node != kNoNode && document[node].type == "HIKPinning2State") {
    node = linked_node(document[node], kInput);
  }
  return node != kNoNode && document[node].type == "HIKEffector2State" ? node : kNoNode;
}

PoseSource bind_state(const Inputs& reader, const Figure& figure, int hops);

PoseSource bind_solver(const Inputs& in, const Figure& figure, int hops) {
  std::vector<std::function<humanik::Effector()>> bound;
  if (const NodeId effectors = effectors_of(in); effectors != kNoNode) {
    for (const std::string_view name : humanik::kEffectorNames) {
      bound.push_back(bind_effector(in.of(effectors), name));
    }
  }
  return [figure, bound, source = bind_state(in, figure, hops), stance = stand_still(figure),
          in_stance = in.number("InputStance")] {
    if (*in_stance != 0) return stance();
    humanik::Pose pose = source();
    humanik::Effectors effectors{};
    std::ranges::transform(bound, effectors.begin(), [](const auto& read) { return read(); });
    humanik::reach(figure, effectors, pose);
    return pose;
  };
}

// The result moves with the character's reference node.
PoseSource bind_retargeter(const Inputs& in, const Figure& figure, int hops) {
  const Figure source = figure_of(in, character_of(in, "InputCharacterDefinitionSrc"));
  const NodeId character = character_of(in, "InputCharacterDefinitionDst");
  const bool has_reference = character != kNoNode && in.is_connected("referenceGX");
  return
      [figure, source, source_pose = bind_state(in, source, hops),
       reference = in.matrix("referenceGX"),
       from_stance = has_reference ? inverse_or_identity(stance_of(in.of(character), "Reference"))
                                   : glm::dmat4{1}] {
        const humanik::Placement moved = humanik::placement_of(*reference * from_stance);
        humanik::Pose pose = humanik::retarget(source, source_pose(), figure);
        for (humanik::Placement& part : pose) {
          part = {moved.position + moved.turn * part.position * moved.scale, moved.turn * part.turn,
                  moved.scale * part.scale};
        }
        return pose;
      };
}

// The state that feeds `reader`.
PoseSource bind_state(const Inputs& reader, const Figure& figure, int hops) {
  const NodeId node = linked_node(reader.node(), kStateInput);
  if (node == kNoNode) return stand_still(figure);
  const Inputs in = reader.of(node);
  const std::string_view type = in.node().type;
  if (type == "HIKFK2State" || type == "HIKSK2State") {
    return follow_matrices(figure, type == "HIKFK2State", [&](const std::string& role) {
      return in.is_set(role + "GX") ? in.matrix(role + "GX") : nullptr;
    });
  }
  if (hops < kLongestStateChain) {
    if (type == "HIKSolverNode") return bind_solver(in, figure, hops + 1);
    if (type == "HIKRetargeterNode") return bind_retargeter(in, figure, hops + 1);
  }
  in.doubt("is a HumanIK source that cannot be evaluated, so the character keeps its stance");
  return stand_still(figure);
}

// For a scene that names the FK controls in a control set, but has no solver.
PoseSource bind_control_set(const Inputs& in, const Figure& figure) {
  const NodeId controls = only_node_of_type(in.document(), "HIKControlSetNode");
  return follow_matrices(figure, true, [&](const std::string& role) {
    const NodeId control = joint_with_role(in.document(), controls, role);
    return control == kNoNode ? nullptr : in.of(control).matrix("wm");
  });
}

Formula character_pose(const Inputs& in) {
  const Figure figure = figure_of(in, character_of(in));
  in.doubt("is HumanIK, whose solver is not public, so the pose is approximate");
  const bool has_source = linked_node(in.node(), kStateInput) != kNoNode;
  return [figure, source = has_source ? bind_state(in, figure, 0) : bind_control_set(in, figure)] {
    const humanik::Pose pose = source();
    Value result;
    result.triples.resize(humanik::roles().size() * kColumns);
    for (std::size_t i = 0; i < pose.size(); ++i) {
      const glm::dmat4 world = humanik::joint_matrix(figure.parts[i], pose[i]);
      for (std::size_t column = 0; column < kColumns; ++column) {
        result.triples[figure.parts[i].role * kColumns + column] = world[static_cast<int>(column)];
      }
    }
    return result;
  };
}

Rule part_of_joint(std::size_t role, TrsPart part) {
  return [role, part](const Inputs& in) -> Formula {
    const NodeId joint = joint_with_role(in.document(), character_of(in), humanik::roles()[role]);
    if (joint == kNoNode) {
      in.give_up("is HumanIK, but its character is missing or lacks some of its joints");
      return [value = part == TrsPart::kScale ? 1.0 : 0.0] { return value; };
    }
    return
        [first = role * kColumns, pose = in.result("pose"), to_parent = in.of(joint).matrix("pim"),
         part_of = bind_part_of_matrix(in.of(joint), part)] {
          if (pose->triples.empty()) return part_of(glm::dmat4{1});  // A cycle reads it early.
          const auto column = [&](std::size_t i, double w) {
            return glm::dvec4{pose->triples[first + i], w};
          };
          return part_of(*to_parent *
                         glm::dmat4{column(0, 0), column(1, 0), column(2, 0), column(3, 1)});
        };
  };
}

// A translation, a rotation and a scale: "HipsT" with "HipsTx", and so on.
std::array<Attribute, 3> trs_attributes(const std::string& role) {
  const auto named = [&](const char* letter, Kind kind) {
    const std::string name = role + letter;
    return number({name, name}, kind).split({name, name}, {"x", "y", "z"});
  };
  return {named("T", Kind::kLength), named("R", Kind::kAngle),
          named("S", Kind::kPlain).initially(1)};
}

Attribute plain_attribute(const std::string& name, Kind kind = Kind::kPlain) {
  return number({name, name}, kind);
}

}  // namespace

void add_humanik(Catalog& catalog) {
  Attributes stance;
  std::ranges::move(trs_attributes("Reference"), std::back_inserter(stance));
  Attributes outputs{plain_attribute("pose").computed_by(character_pose)};
  Attributes matrices;
  for (std::size_t role = 0; role < humanik::roles().size(); ++role) {
    const std::string& name = humanik::roles()[role];
    int part = 0;
    for (Attribute& attribute : trs_attributes(name)) {
      stance.push_back(attribute);
      outputs.push_back(
          std::move(attribute).computed_by(part_of_joint(role, static_cast<TrsPart>(part++))));
    }
    matrices.push_back(plain_attribute(name + "GX", Kind::kMatrix));
  }
  Attributes effectors;
  for (const std::string_view name : humanik::kEffectorNames) {
    const std::string prefix = std::string{name} + "Effector";
    effectors.push_back(plain_attribute(prefix + "GX", Kind::kMatrix));
    effectors.push_back(plain_attribute(prefix + "ReachT"));
    effectors.push_back(plain_attribute(prefix + "ReachR"));
  }
  catalog.add({"HIKCharacterNode"}, std::move(stance));
  catalog.add({"HIKState2SK"}, std::move(outputs));
  catalog.add({"HIKFK2State", "HIKSK2State"}, std::move(matrices));
  catalog.add({"HIKEffector2State"}, std::move(effectors));
  catalog.add({"HIKSolverNode"}, {plain_attribute("InputStance")});
  catalog.add({"HIKRetargeterNode"}, {plain_attribute("referenceGX", Kind::kMatrix)});
  catalog.add({"hikIKEffector", "hikEffector"},
              transform_attributes() + Attributes{triple({"jo", "jointOrient"}, Kind::kAngle),
                                                  number({"rt", "reachTranslation"}),
                                                  number({"rr", "reachRotation"})});
}

}  // namespace tendon::importers::ma
