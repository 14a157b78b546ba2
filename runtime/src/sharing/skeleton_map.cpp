#include "tendon/skeleton_map.hpp"

#include "blob/pose_layout.hpp"
#include "core/access.hpp"
#include "core/named_nodes.hpp"
#include "sharing/rebind.hpp"
#include "tendon/palette.hpp"

namespace tendon {
namespace {

using Kind = Mismatch::Kind;

void pair_and_report(std::span<const NamedNode> source, std::span<const NamedNode> target,
                     Kind left_out, Kind at_rest,
                     std::pmr::vector<std::optional<std::uint32_t>>& source_of,
                     std::pmr::vector<Mismatch>& mismatches) {
  std::pmr::memory_resource* memory = source_of.get_allocator().resource();
  std::pmr::vector<int> paired(target.size(), -1, memory);
  pair_names(source, target, paired, memory);
  std::pmr::vector<bool> is_taken(source.size(), false, memory);
  source_of.resize(target.size());
  for (std::size_t id = 0; id < target.size(); ++id) {
    if (paired[id] >= 0) is_taken[source_of[id].emplace(paired[id])] = true;
  }
  for (std::size_t id = 0; id < source.size(); ++id) {
    if (!is_taken[id]) mismatches.push_back({left_out, source[id].name});
  }
  for (std::size_t id = 0; id < target.size(); ++id) {
    if (!source_of[id]) mismatches.push_back({at_rest, target[id].name});
  }
}

}  // namespace

SkeletonMap::SkeletonMap(const Skeleton& source, const Skeleton& target,
                         std::pmr::memory_resource* memory)
    : source_{source},
      target_{target},
      source_joints_{memory},
      source_channels_{memory},
      mismatches_{memory} {
  pair_and_report(named_joints(source, memory), named_joints(target, memory), Kind::kJointLeftOut,
                  Kind::kJointAtRest, source_joints_, mismatches_);
  for (JointId joint = 0; joint < source_joints_.size(); ++joint) {
    if (source_joints_[joint] && !has_same_parent(joint))
      mismatches_.push_back({Kind::kOtherParent, target.joint_name(joint)});
  }
  pair_and_report(named_channels(source, memory), named_channels(target, memory),
                  Kind::kChannelLeftOut, Kind::kChannelAtRest, source_channels_, mismatches_);
  if (source.up() != target.up()) mismatches_.push_back({Kind::kOtherUpAxis});
}

bool SkeletonMap::has_same_parent(JointId target_joint) const {
  const std::uint16_t parent = data_of(target_).joints[target_joint].parent;
  const std::uint16_t theirs =
      data_of(source_).joints[source_joints_[target_joint].value_or(0)].parent;
  return parent == format::kNone ? theirs == format::kNone : source_joints_[parent] == theirs;
}

std::optional<JointId> SkeletonMap::source_of(JointId target_joint) const noexcept {
  require(target_joint < source_joints_.size(), "the skeleton has no such joint");
  return source_joints_[target_joint];
}

OwnedClip SkeletonMap::bind(const Clip& clip, std::pmr::memory_resource* memory) const {
  require(clip.fits(source_), "the clip belongs to another skeleton than the map's source");
  return rebind(data_of(clip),
                {data_of(source_), data_of(target_), source_joints_, source_channels_}, memory);
}

void SkeletonMap::copy(const Pose& source, Pose& target) const noexcept {
  require_skeleton(source, data_of(source_).key);
  require_skeleton(target, data_of(target_).key);
  for (JointId joint = 0; joint < target.active_joints(); ++joint) {
    const std::optional<JointId> followed = source_joints_[joint];
    if (!followed) continue;
    if (has_same_parent(joint)) {
      write_joint(floats_of(target), joint, read_joint(floats_of(source), *followed));
      continue;
    }
    const std::optional<JointId> parent = target_.parent(joint);
    const Matrix3x4 above = parent ? model_from_joint(target, *parent) : Matrix3x4{};
    target.set_local(joint, to_transform(inverse(above) * model_from_joint(source, *followed)));
  }
  const std::span<float> channels = target.channels();
  for (ChannelId channel = 0; channel < channels.size(); ++channel) {
    if (const auto followed = source_channels_[channel])
      channels[channel] = source.channels()[*followed];
  }
}

}  // namespace tendon
