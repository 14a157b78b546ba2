#include "tendon/skeleton_map.hpp"

#include <array>

#include "access.hpp"
#include "joint_names.hpp"
#include "loaded/rebind.hpp"
#include "pose_layout.hpp"
#include "tendon/palette.hpp"

namespace tendon {
namespace {

using Kind = Mismatch::Kind;

/// Names and parents, of joints or of channels.
template <class NameOf, class ParentOf>
struct Named {
  std::size_t count;
  NameOf name_of;
  ParentOf parent_of;  // -1 for none.
};
template <class NameOf, class ParentOf>
Named(std::size_t, NameOf, ParentOf) -> Named<NameOf, ParentOf>;

auto joints_of(const Skeleton& skeleton) {
  return Named{skeleton.joint_count(), [skeleton](JointId id) { return skeleton.joint_name(id); },
               [skeleton](JointId id) {
                 return skeleton.parent(id) ? static_cast<int>(*skeleton.parent(id)) : -1;
               }};
}

auto channels_of(const Skeleton& skeleton) {
  return Named{skeleton.channel_count(),
               [skeleton](ChannelId id) { return skeleton.channel_name(id); },
               [](ChannelId /*id*/) { return -1; }};
}

/// First by whole names, and then what is left by bare ones. Returns which sources were taken.
template <class List>
std::pmr::vector<bool> pair_names(const List& source, const List& target,
                                  std::pmr::vector<std::optional<std::uint32_t>>& source_of) {
  std::pmr::memory_resource* memory = source_of.get_allocator().resource();
  std::pmr::vector<bool> is_taken(source.count, false, memory);
  source_of.resize(target.count);
  for (const bool is_bare : {false, true}) {
    const auto key = [&](std::string_view name) {
      return is_bare ? bare_name(name, memory) : std::pmr::string{name, memory};
    };
    JointDirectory left{memory};
    for (std::uint32_t id = 0; id < source.count; ++id) {
      if (!is_taken[id])
        left.add(key(source.name_of(id)), static_cast<int>(id), source.parent_of(id));
    }
    for (std::uint32_t id = 0; id < target.count; ++id) {
      if (source_of[id]) continue;
      const int parent = target.parent_of(id);
      const std::pmr::string name = key(target.name_of(id));
      const auto match = left.find(name, parent < 0 ? -1 : std::optional<int>{source_of[parent]});
      if (!match) continue;
      left.remove(name, match->joint, source.parent_of(match->joint));
      source_of[id] = match->joint;
      is_taken[match->joint] = true;
    }
  }
  return is_taken;
}

template <class List>
void pair_and_report(const List& source, const List& target, Kind left_out, Kind at_rest,
                     std::pmr::vector<std::optional<std::uint32_t>>& source_of,
                     std::pmr::vector<Mismatch>& mismatches) {
  const std::pmr::vector<bool> is_taken = pair_names(source, target, source_of);
  for (std::uint32_t id = 0; id < source.count; ++id) {
    if (!is_taken[id]) mismatches.push_back({left_out, source.name_of(id)});
  }
  for (std::uint32_t id = 0; id < target.count; ++id) {
    if (!source_of[id]) mismatches.push_back({at_rest, target.name_of(id)});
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
  pair_and_report(joints_of(source), joints_of(target), Kind::kJointLeftOut, Kind::kJointAtRest,
                  source_joints_, mismatches_);
  for (JointId joint = 0; joint < source_joints_.size(); ++joint) {
    if (source_joints_[joint] && !has_same_parent(joint))
      mismatches_.push_back({Kind::kOtherParent, target.joint_name(joint)});
  }
  pair_and_report(channels_of(source), channels_of(target), Kind::kChannelLeftOut,
                  Kind::kChannelAtRest, source_channels_, mismatches_);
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
