#include "retarget/pairs.hpp"

#include <algorithm>
#include <map>

#include "access.hpp"

namespace tendon::retarget {
namespace {

/// Finds joints by name, ignoring namespaces and case.
class Directory {
 public:
  Directory(const Skeleton& skeleton, Memory memory) : memory_{memory}, joints_{memory} {
    for (JointId joint = 0; joint < skeleton.joint_count(); ++joint) {
      joints_.add(bare_name(skeleton.joint_name(joint), memory), static_cast<int>(joint),
                  static_cast<int>(parent_of(skeleton, joint)));
    }
  }

  /// Of several with the name, the child of `parent` if there is one.
  [[nodiscard]] JointId find(std::string_view name, JointId parent) const {
    const auto match = joints_.find(bare_name(name, memory_), static_cast<int>(parent));
    return match ? match->joint : kNoJoint;
  }

  /// The joint of the other side, even where the side is run together with the rest, as in ltoes.
  [[nodiscard]] JointId find_opposite(std::string_view name, JointId parent) const {
    name = unqualified(name);
    const JointId joint = find(opposite_name(name, memory_), parent);
    return joint != kNoJoint || side_of_name(name) != kMiddle ? joint : find(name, parent);
  }

 private:
  Memory memory_;
  JointDirectory joints_;
};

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
      : target_stance_{target.stance},
        source_{source.stance.skeleton()},
        target_{target.stance.skeleton()},
        memory_{target.stance.memory()},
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
    pair_names(mirrors);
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

  void pair_names(bool mirrors) {
    const Directory directory{source_, memory_};
    const bool both_humanoid = pairs_.source.has(kHips) && pairs_.target.has(kHips);
    for (JointId joint = 0; joint < target_.joint_count(); ++joint) {
      const JointId parent = parent_of(target_, joint);
      const JointId above = parent == kNoJoint ? kNoJoint : pairs_.source_of[parent];
      const std::string_view name = target_.joint_name(joint);
      const JointId source =
          mirrors ? directory.find_opposite(name, above) : directory.find(name, above);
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
    pairs_.twists = find_twist_joints(target_stance_, pairs_.target, is_free);
    for (const TwistJoint& twist : pairs_.twists) {
      if (twist.is_beside) settle(twist.joint, pairs_.source_of[pairs_.target.joints[twist.role]]);
    }
  }

  const Stance& target_stance_;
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
  std::pmr::map<std::string_view, ChannelId> ids{memory};
  for (ChannelId id = 0; id < source.channel_count(); ++id)
    ids.emplace(source.channel_name(id), id);
  std::pmr::vector<std::array<ChannelId, 2>> pairs{memory};
  for (ChannelId id = 0; id < target.channel_count(); ++id) {
    const std::string_view name = target.channel_name(id);
    auto found = mirrors ? ids.find(mirrored_name(name, memory)) : ids.end();
    if (found == ids.end()) found = ids.find(name);
    if (found != ids.end()) pairs.push_back({id, found->second});
  }
  return pairs;
}

}  // namespace tendon::retarget
