#include "compile/skeleton.hpp"

#include <numeric>
#include <set>

#include "blob/pose_layout.hpp"
#include "compile/detail.hpp"

namespace tendon::importers {
namespace {

// Rounding twice changes nothing, so a decompiled skeleton compiles to the same hash.
Transform to_floats(const Trs& rest) {
  const bool is_unit = std::abs(glm::length(rest.rotation) - 1) < 1e-7;
  return {glm::vec3{rest.translation},
          glm::quat{is_unit ? rest.rotation : glm::normalize(rest.rotation)},
          glm::vec3{rest.scale}};
}

struct Node {
  std::vector<int> children{};
  int subtree_size = 1;
};

std::vector<Node> build_tree(std::span<const SceneJoint> joints) {
  std::vector<Node> tree(joints.size());
  for (int joint = static_cast<int>(joints.size()) - 1; joint >= 0; --joint) {
    const int parent = joints[joint].parent;
    if (parent < 0) continue;
    tree[parent].subtree_size += tree[joint].subtree_size;
    tree[parent].children.push_back(joint);
  }
  return tree;
}

/// Puts the joints in the order that is wished for, as far as there are registers for their model
/// matrices, and gives each its register.
class Schedule {
 public:
  Schedule(std::span<const SceneJoint> joints, std::span<const int> wish)
      : joints_{joints},
        tree_{build_tree(joints)},
        ranks_(joints.size()),
        ids_(joints.size(), -1),
        waiting_(joints.size()) {
    for (std::size_t rank = 0; rank < wish.size(); ++rank) ranks_[wish[rank]] = rank;
    for (std::size_t number = 1; number < format::kRegisters; ++number) free_.insert(number);
    for (int joint = 0; joint < std::ssize(joints); ++joint) {
      if (joints[joint].parent < 0) make_ready(joint);
    }
    // Depth first, largest branch last, needs no more registers than the joint count has bits.
    constexpr std::size_t kReserve = 20;
    while (!ready_.empty()) {
      const int joint = ready_.begin()->second;
      free_.size() > kReserve ? place(joint) : place_subtree(joint);
    }
  }

  [[nodiscard]] const std::vector<format::Joint>& order() const { return order_; }
  [[nodiscard]] const std::vector<int>& ids() const { return ids_; }

 private:
  void make_ready(int joint) { ready_.emplace(ranks_[joint], joint); }

  void place(int joint) {
    ready_.erase({ranks_[joint], joint});
    format::Joint placed{format::kNone, static_cast<std::uint16_t>(joint), 0, 0};
    if (const int parent = joints_[joint].parent; parent >= 0) {
      placed.parent = ids_[parent];
      placed.parent_register = order_[placed.parent].own_register;
      if (--waiting_[parent] == 0) free_.insert(placed.parent_register);
    }
    placed.own_register = *free_.begin();
    waiting_[joint] = tree_[joint].children.size();
    if (waiting_[joint] > 0) free_.erase(free_.begin());
    ids_[joint] = static_cast<int>(order_.size());
    order_.push_back(placed);
    for (const int child : tree_[joint].children) make_ready(child);
  }

  void place_subtree(int root) {
    for (std::vector<int> stack{root}; !stack.empty();) {
      const int joint = stack.back();
      stack.pop_back();
      place(joint);
      std::vector<int> children = tree_[joint].children;
      std::ranges::stable_sort(children, std::greater{},
                               [&](int child) { return tree_[child].subtree_size; });
      stack.insert(stack.end(), children.begin(), children.end());
    }
  }

  std::span<const SceneJoint> joints_;
  std::vector<Node> tree_;
  std::vector<std::size_t> ranks_;
  std::vector<int> ids_;
  std::vector<std::size_t> waiting_;  // How many of each joint's children are yet to be placed.
  std::set<std::pair<std::size_t, int>> ready_;
  std::set<std::uint8_t> free_;
  std::vector<format::Joint> order_;
};

Section write_section(CompiledSkeleton& compiled, const std::vector<format::Joint>& order,
                      std::span<const SceneChannel> channels) {
  SectionWriter out;
  auto& skeleton = out.start<format::Skeleton>();
  skeleton.key = compiled.key;
  const std::span<float> rest = out.allocate(skeleton.rest, pose_size(skeleton.key), 64);
  out.write(skeleton.joints, order);
  const auto joint_names = out.allocate(skeleton.joint_names, order.size());
  const auto channel_names = out.allocate(skeleton.channel_names, channels.size());
  for (std::size_t id = 0; id < format::blocks_for(order.size()) * format::kLanes; ++id) {
    write_joint(rest.data(), id,
                id < order.size() ? to_floats(compiled.joints[id].rest) : Transform{});
    if (id < order.size()) out.write(joint_names[id], compiled.joints[id].name);
  }
  for (std::size_t id = 0; id < channels.size(); ++id) {
    rest[channels_start(skeleton.key) + id] = static_cast<float>(channels[id].rest);
    out.write(channel_names[id], channels[id].name);
  }
  compiled.key.hash = skeleton.key.hash = format::hash(out.finish().bytes);
  return out.finish();
}

std::vector<SceneJoint> as_floats_hold_them(std::vector<SceneJoint> joints) {
  for (SceneJoint& joint : joints) {
    const auto [translation, rotation, scale] = to_floats(joint.rest);
    joint.rest = {translation, glm::dquat{rotation}, scale};
  }
  return joints;
}

}  // namespace

std::vector<int> joint_order(const Scene& scene, Twins twins) {
  const std::vector<SceneJoint> joints = as_floats_hold_them(scene.joints);
  const auto importance = importance_of(joints);
  std::vector<int> order(joints.size());
  std::iota(order.begin(), order.end(), 0);
  std::ranges::stable_sort(order, std::greater{}, [&](int joint) { return importance[joint]; });
  return twins == Twins::kTogether ? keep_twins_together(joints, order) : order;
}

std::vector<int> joint_order(const Skeleton& skeleton) {
  std::vector<int> order(skeleton.joint_count());
  for (JointId id = 0; id < order.size(); ++id)
    order[id] = static_cast<int>(skeleton.source_index(id));
  return order;
}

CompiledSkeleton compile_skeleton(const Scene& scene, std::span<const SceneChannel> channels,
                                  std::span<const int> order) {
  const std::vector<SceneJoint> joints = as_floats_hold_them(scene.joints);
  const Schedule schedule{joints, order};

  CompiledSkeleton compiled;
  compiled.key.joint_count = joints.size();
  compiled.key.channel_count = channels.size();
  compiled.key.up = scene.up;
  compiled.id_of = schedule.ids();
  compiled.channels.assign(channels.begin(), channels.end());
  for (const format::Joint& placed : schedule.order()) {
    compiled.source_of.push_back(placed.source_index);
    compiled.joints.push_back(joints[placed.source_index]);
    compiled.joints.back().parent = placed.parent == format::kNone ? -1 : placed.parent;
  }
  for (const SceneChannel& channel : channels) {
    compiled.channel_ids.emplace(channel.name, compiled.channel_ids.size());
  }
  compiled.section = write_section(compiled, schedule.order(), channels);
  return compiled;
}

Section compile_mask(const SceneMask& mask, const CompiledSkeleton& skeleton) {
  std::vector<float> weights;
  weights.reserve(skeleton.source_of.size());
  for (const int source : skeleton.source_of) weights.push_back(mask.weights[source]);
  if (!mask.channels.empty()) weights.resize(weights.size() + skeleton.key.channel_count);
  for (const auto& [name, weight] : mask.channels) {
    const auto found = skeleton.channel_ids.find(name);
    if (found != skeleton.channel_ids.end())
      weights[skeleton.key.joint_count + found->second] = weight;
  }
  SectionWriter out;
  auto& section = out.start<format::Mask>();
  section.key = skeleton.key;
  out.write(section.weights, weights, 64);
  out.write(section.name, mask.name);
  return out.finish();
}

}  // namespace tendon::importers
