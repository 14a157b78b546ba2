#include "maya/scene/extract/skeleton.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <mutex>

#include "maya/scene/graph/nodes/transforms.hpp"
#include "maya/scene/node_warning.hpp"
#include "scene/transform.hpp"
#include "tendon/limits.hpp"

namespace tendon::importers::ma {
namespace {

constexpr Name kInherits{"it", "inheritsTransform"};

// A node that does not inherit its parent's transform is a root.
NodeId pose_parent(const Node& node) {
  return stored_number(node, kInherits, 1) != 0 ? node.parent : kNoNode;
}

}  // namespace

Skeleton::Skeleton(Graph& graph, const Scene& scene) : graph_{graph} {
  const Document& document = graph.document();
  std::vector<bool> carries(document.size());
  for (const SceneMesh& mesh : scene.meshes) {
    for (const Binding& binding : mesh.bindings) carries[binding.joint] = true;
  }
  for (NodeId id = 0; id < document.size(); ++id) {
    if (carries[id] || is_joint(document[id])) keep(id);
  }
  if (members_.empty()) keep_animated_transforms();
  graph.settle();
}

void Skeleton::keep(NodeId node) {
  const Document& document = graph_.document();
  std::vector<NodeId> path;
  for (; node != kNoNode && !member_of_.contains(node); node = pose_parent(document[node])) {
    path.push_back(node);
  }
  int parent = node == kNoNode ? -1 : member_of_[node];
  std::ranges::reverse(path);
  for (const NodeId id : path) {
    if (members_.size() == kMaxJoints) {
      throw ImportError{document[id].place(),
                        fmt::format("the scene needs more than {} joints", kMaxJoints)};
    }
    const Inputs in = graph_.watch(id);
    if (source_of(in.node(), kInherits).node != kNoNode) {
      in.doubt("has a driven inheritsTransform, which is ignored");
    }
    const Inputs distortion = graph_.watch(id);
    JointLayout::bind_distortion(distortion);
    members_.push_back({id, parent, in.step(), distortion.step(), JointLayout{in}});
    parent = member_of_[id] = static_cast<int>(members_.size()) - 1;
  }
}

void Skeleton::keep_animated_transforms() {
  const Document& document = graph_.document();
  for (NodeId id = 0; id < document.size(); ++id) {
    if (!is_transform(document[id])) continue;
    const Inputs in = graph_.watch(id);
    const auto is_driven = [&](std::string_view name) { return in.is_connected(name); };
    if (std::ranges::any_of(std::array{"t", "r", "s", "opm"}, is_driven)) keep(id);
  }
}

std::vector<NodeId> Skeleton::nodes() const {
  std::vector<NodeId> nodes;
  nodes.reserve(members_.size());
  for (const Member& member : members_) nodes.push_back(member.node);
  return nodes;
}

std::vector<Watched> Skeleton::watched() const {
  std::vector<Watched> watched;
  watched.reserve(members_.size());
  for (const Member& member : members_) {
    watched.push_back({member.step, graph_.document()[member.node].name});
  }
  return watched;
}

void Skeleton::observe(std::span<const double> seconds, Report& report) {
  const Document& document = graph_.document();
  std::vector<Member*> watching;
  for (Member& member : members_) watching.push_back(&member);
  for (std::size_t frame = 0; frame < seconds.size() && !watching.empty(); ++frame) {
    if (frame % 256 == 0) {
      report.progress("evaluating",
                      static_cast<double>(frame) / static_cast<double>(seconds.size()));
    }
    graph_.program()->run(seconds[frame]);
    for (Member* member : watching) {
      if (member->layout.observe()) continue;
      throw ImportError{document[member->node].place(),
                        fmt::format("the transform of \"{}\" is not finite at frame {:g}",
                                    document[member->node].name,
                                    seconds[frame] * document.main->frames_per_second)};
    }
    if (frame > 0) continue;
    // For most nodes the first frame settles it, which spares playing the whole clip.
    std::erase_if(watching, [&](const Member* member) {
      return !graph_.varies(member->step) ||
             (!graph_.varies(member->distortion) && member->layout.is_undistorted());
    });
  }
  const auto warn_of = [&](auto has_fault, std::string_view cause) {
    std::vector<NodeId> nodes;
    for (const Member& member : members_) {
      if (has_fault(member)) nodes.push_back(member.node);
    }
    warn_of_nodes(document, nodes, cause, report);
  };
  warn_of([](const Member& member) { return member.layout.collapsed(); },
          "segment scale compensation cannot undo a scale of zero, so these joints shrink with "
          "their parents");
  warn_of([&](const Member& member) { return !document[member.node].instance_parents.empty(); },
          "only the first instance of these transforms is kept");
}

void Skeleton::add_joints(Scene& scene, std::span<const double> seconds, const BindPose& bind_pose,
                          Report& report) {
  observe(seconds, report);
  graph_.program()->run(seconds.front());
  const auto own_joint = [&](int member) {
    return member < 0
               ? -1
               : static_cast<int>(members_[member].first_joint + members_[member].layout.size()) -
                     1;
  };
  for (Member& member : members_) {
    member.first_joint = scene.joints.size();
    int parent = own_joint(member.parent);
    for (const std::string_view suffix : member.layout.finish()) {
      scene.joints.push_back({graph_.document()[member.node].name + std::string{suffix}, parent});
      parent = static_cast<int>(scene.joints.size()) - 1;
    }
    first_pose_.resize(scene.joints.size());
    member.layout.write(std::span{first_pose_}.subspan(member.first_joint));
  }
  for (std::size_t i = 0; i < first_pose_.size(); ++i) scene.joints[i].rest = first_pose_[i];
  for (SceneMesh& mesh : scene.meshes) {
    for (Binding& binding : mesh.bindings) binding.joint = own_joint(member_of_[binding.joint]);
  }
  rest_in_bind_pose(scene, bind_pose);
  add_euler_rigs(scene);
}

void Skeleton::rest_in_bind_pose(Scene& scene, const BindPose& bind_pose) const {
  std::vector<glm::dmat4> world(members_.size());
  for (std::size_t i = 0; i < members_.size(); ++i) {
    const Member& member = members_[i];
    const std::span joints =
        std::span{scene.joints}.subspan(member.first_joint, member.layout.size());
    world[i] = member.parent < 0 ? glm::dmat4{1} : world[member.parent];
    for (const SceneJoint& helper : joints.first(joints.size() - 1)) {
      world[i] *= to_matrix(helper.rest);
    }
    if (const auto bound = bind_pose.find(member.node); bound != bind_pose.end()) {
      joints.back().rest = member.layout.fit(inverse_or_identity(world[i]) * bound->second)
                               .value_or(joints.back().rest);
    }
    world[i] *= to_matrix(joints.back().rest);
  }
}

void Skeleton::add_euler_rigs(Scene& scene) {
  for (const Member& member : members_) {
    const Inputs in = graph_.watch(member.node);
    const bool of_joint = is_joint(in.node());
    const Triple orient = of_joint ? in.triple("jo") : Triple{};
    const Triple axis = in.triple("ra");
    const Euler angles{in.triple("r"), in.number("ro")};
    const Number compensates = of_joint ? in.number("ssc") : nullptr;
    const std::array pivots{in.triple("rp"), in.triple("sp"), in.triple("rpt"), in.triple("spt")};
    graph_.settle();
    EulerRig rig{.order = rotate_order(*angles.order), .axis = fixed_rotation(*axis)};
    if (!member.layout.is_split()) rig.orient = decompose(member.layout.offset()).rotation;
    if (of_joint) rig.orient *= fixed_rotation(*orient);
    for (std::size_t i = 0; i < pivots.size() && !of_joint; ++i) rig.pivots[i] = *pivots[i];
    rig.has_offset = member.layout.is_split() || member.layout.offset() != glm::dmat4{1};
    rig.compensates_scale = of_joint && *compensates != 0 && in.is_connected("is");
    SceneJoint& joint = scene.joints[member.first_joint + member.layout.size() - 1];
    rig.rest_angles =
        to_euler(glm::conjugate(rig.orient) * joint.rest.rotation * glm::conjugate(rig.axis),
                 rig.order, *angles.angles);
    joint.euler = rig;
  }
}

std::function<void(double, std::span<Trs>)> Skeleton::poser() const {
  struct State {
    std::shared_ptr<Program> program{};
    std::vector<Trs> first_pose{};
    std::vector<Member> moving{};
    std::mutex mutex{};  // The program has one set of values, and copies of a clip share it.
  };
  const auto state = std::make_shared<State>();
  state->program = graph_.program();
  state->first_pose = first_pose_;
  std::ranges::copy_if(members_, std::back_inserter(state->moving),
                       [&](const Member& member) { return graph_.varies(member.step); });
  return [state](double seconds, std::span<Trs> pose) {
    const std::scoped_lock lock{state->mutex};
    state->program->run(seconds);
    std::ranges::copy(state->first_pose, pose.begin());
    for (const Member& member : state->moving) {
      member.layout.write(pose.subspan(member.first_joint));
    }
  };
}

}  // namespace tendon::importers::ma
