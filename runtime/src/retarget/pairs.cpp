#include "retarget/pairs.hpp"

#include <algorithm>

#include "core/named_nodes.hpp"

namespace tendon::retarget {
namespace {

/// Pairs each of a skeleton's nodes with that of the other side, whose name `opposite` gives. One
/// for which there is none, and that `may_stay`, is paired with its namesake.
template <class Opposite, class MayStay>
void pair_opposites(std::span<const NamedNode> nodes, std::span<int> source_of, Memory memory,
                    const Opposite& opposite, const MayStay& may_stay) {
  std::pmr::vector<std::pmr::string> names{memory};
  for (const NamedNode& node : nodes) names.push_back(opposite(node.name));
  std::pmr::vector<NamedNode> mirrored{nodes.begin(), nodes.end(), memory};
  for (std::size_t id = 0; id < nodes.size(); ++id) mirrored[id].name = names[id];
  pair_names(nodes, mirrored, source_of, memory);
  for (std::size_t id = 0; id < nodes.size(); ++id) {
    if (source_of[id] < 0 && may_stay(nodes[id].name)) source_of[id] = static_cast<int>(id);
  }
}

// A joint that is paired with one that has a role takes that role, so that rigs with unknown names
// are aligned and put on the ground too.
void share_role(const Humanoid& from, JointId known, Humanoid& to, JointId unknown) {
  const std::size_t role = from.role_played_by(known);
  if (role < kRoles && to.role_played_by(unknown) == kRoles) to.joints[role] = unknown;
}

bool is_head_on_chest(const Skeleton& skeleton, const Humanoid& humanoid) {
  return is_at_or_below(skeleton, humanoid.joints[kHead], humanoid.joints[kChest]);
}

class Matcher {
 public:
  Matcher(const Body& source, const Body& target)
      : target_pose_{target.pose},
        source_{source.pose.skeleton()},
        target_{target.pose.skeleton()},
        memory_{target.pose.memory()},
        pairs_{source.humanoid, target.humanoid,
               std::pmr::vector<JointId>(target_.joint_count(), kNoJoint, memory_),
               std::pmr::vector<bool>(target_.joint_count(), false, memory_),
               std::pmr::vector<TwistJoint>{memory_}},
        is_settled_(target_.joint_count(), false, memory_),
        is_source_body_(source_.joint_count(), false, memory_) {}

  Pairs match(std::span<const JointPair> overrides, bool mirrors) && {
    pairs_.mirrors = mirrors;
    auto& roles = pairs_.source.joints;
    if (mirrors) std::swap_ranges(&roles[0], &roles[kBones], &roles[kBones]);
    for (const JointPair& pair : overrides) {
      require(pair.target < target_.joint_count() &&
                  (!pair.source || *pair.source < source_.joint_count()),
              "a pair names a joint that its skeleton does not have");
      settle(pair.target, pair.source.value_or(kNoJoint));
    }
    for (const JointPair& pair : overrides) {
      if (!pair.source) continue;
      if (mirrors) settle(*pair.source, pair.target);
      share_role(pairs_.target, pair.target, pairs_.source, *pair.source);
      share_role(pairs_.source, *pair.source, pairs_.target, pair.target);
    }
    find_trunk(source_, pairs_.source);
    find_trunk(target_, pairs_.target);
    pair_roles();
    pair_chain(kHips, kChest);
    const bool has_necks =
        is_head_on_chest(source_, pairs_.source) && is_head_on_chest(target_, pairs_.target);
    pair_chain(has_necks ? kChest : kHips, kHead);
    pair_the_rest(mirrors);
    if (!mirrors) pair_twists();
    return std::move(pairs_);
  }

 private:
  void settle(JointId target, JointId source) {
    if (!is_settled_[target]) pairs_.source_of[target] = source;
    is_settled_[target] = true;
  }

  void pair_roles() {
    for (std::size_t role = 0; role < kRoles; ++role) {
      const JointId source = pairs_.source.joints[role];
      const JointId target = pairs_.target.joints[role];
      if (source != kNoJoint) is_source_body_[source] = true;
      if (target != kNoJoint) pairs_.is_body[target] = true;
      if (source != kNoJoint && target != kNoJoint) settle(target, source);
    }
  }

  // The ends of the two chains are paired already, and the joints between them are spread evenly.
  void pair_chain(Trunk top, Trunk bottom) {
    const auto sources =
        chain_between(source_, pairs_.source.joints[top], pairs_.source.joints[bottom], memory_);
    const auto targets =
        chain_between(target_, pairs_.target.joints[top], pairs_.target.joints[bottom], memory_);
    for (const JointId joint : sources) is_source_body_[joint] = true;
    for (const JointId joint : targets) pairs_.is_body[joint] = true;
    for (std::size_t i = 0; i + 1 < targets.size() && sources.size() > 1; ++i) {
      settle(targets[i], sources[(2 * i + 1) * (sources.size() - 1) / (2 * (targets.size() - 1))]);
    }
  }

  // The pairs that are settled tell joints of one name apart by their parents.
  [[nodiscard]] std::pmr::vector<int> namesakes(bool mirrors) const {
    std::pmr::vector<int> found{memory_};
    for (const JointId source : pairs_.source_of)
      found.push_back(source == kNoJoint ? -1 : static_cast<int>(source));
    const auto joints = named_joints(target_, memory_);
    if (!mirrors) {
      pair_names(named_joints(source_, memory_), joints, found, memory_);
      return found;
    }
    const auto opposite = [&](std::string_view name) {
      const std::string_view own = unqualified(name);
      const std::pmr::string other = opposite_name(own, memory_);
      std::pmr::string whole{name, memory_};
      if (other != lowered(own, memory_))
        whole.replace(name.size() - own.size(), own.size(), other);
      return whole;
    };
    pair_opposites(joints, found, memory_, opposite, [](std::string_view name) {
      return side_of_name(unqualified(name)) == kMiddle;
    });
    return found;
  }

  void pair_the_rest(bool mirrors) {
    const std::pmr::vector<int> sources = namesakes(mirrors);
    const bool both_humanoid = pairs_.source.has(kHips) && pairs_.target.has(kHips);
    for (JointId joint = 0; joint < target_.joint_count(); ++joint) {
      const JointId parent = parent_of(target_, joint);
      const JointId above = parent == kNoJoint ? kNoJoint : pairs_.source_of[parent];
      const JointId source = sources[joint] < 0 ? kNoJoint : sources[joint];
      // One rig's "root" may be another's hips, and a sword in one hand has no mirror image.
      const bool is_misled = source == kNoJoint || (both_humanoid && is_source_body_[source]) ||
                             (mirrors && source == joint && above != parent);
      if (!is_misled) settle(joint, source);
    }
  }

  void pair_twists() {
    std::pmr::vector<bool> is_free(memory_);
    for (JointId joint = 0; joint < target_.joint_count(); ++joint) {
      is_free.push_back(!is_settled_[joint] && !pairs_.is_body[joint]);
    }
    pairs_.twists = find_twist_joints(target_pose_, pairs_.target, is_free);
    for (const TwistJoint& twist : pairs_.twists) {
      if (twist.is_beside) settle(twist.joint, pairs_.source_of[pairs_.target.joints[twist.role]]);
    }
  }

  const ModelPose& target_pose_;
  Skeleton source_;
  Skeleton target_;
  Memory memory_;
  Pairs pairs_;
  std::pmr::vector<bool> is_settled_;
  std::pmr::vector<bool> is_source_body_;
};

}  // namespace

Pairs pair_joints(const Body& source, const Body& target, std::span<const JointPair> overrides,
                  bool mirrors) {
  return Matcher{source, target}.match(overrides, mirrors);
}

std::pmr::vector<std::array<ChannelId, 2>> pair_channels(const Skeleton& source,
                                                         const Skeleton& target, bool mirrors,
                                                         Memory memory) {
  const auto channels = named_channels(target, memory);
  std::pmr::vector<int> source_of(channels.size(), -1, memory);
  if (mirrors) {
    pair_opposites(
        channels, source_of, memory,
        [&](std::string_view name) { return mirrored_name(name, memory); },
        [](std::string_view /*name*/) { return true; });
  } else {
    pair_names(named_channels(source, memory), channels, source_of, memory);
  }
  std::pmr::vector<std::array<ChannelId, 2>> pairs{memory};
  for (ChannelId id = 0; id < source_of.size(); ++id) {
    if (source_of[id] >= 0) pairs.push_back({id, static_cast<ChannelId>(source_of[id])});
  }
  return pairs;
}

}  // namespace tendon::retarget
