#include "tendon/skeleton.hpp"

#include "blob/pose_layout.hpp"
#include "core/access.hpp"

namespace tendon {

std::size_t Skeleton::joint_count() const noexcept { return data_of(*this).key.joint_count; }

std::optional<JointId> Skeleton::find_joint(std::string_view name) const noexcept {
  std::optional<JointId> found;
  for (JointId joint = 0; joint < joint_count(); ++joint) {
    if (joint_name(joint) != name) continue;
    if (!found || source_index(joint) < source_index(*found)) found = joint;
  }
  return found;
}

std::string_view Skeleton::joint_name(JointId joint) const noexcept {
  return text(element_at(data_of(*this).joint_names, joint));
}

std::optional<JointId> Skeleton::parent(JointId joint) const noexcept {
  const JointId parent = element_at(data_of(*this).joints, joint).parent;
  return parent == format::kNone ? std::nullopt : std::optional{parent};
}

Transform Skeleton::rest(JointId joint) const noexcept {
  require(joint < joint_count(), "the skeleton has no such joint");
  return read_joint(data_of(*this).rest.begin(), joint);
}

std::size_t Skeleton::source_index(JointId joint) const noexcept {
  return element_at(data_of(*this).joints, joint).source_index;
}

std::size_t Skeleton::channel_count() const noexcept { return data_of(*this).key.channel_count; }

std::optional<ChannelId> Skeleton::find_channel(std::string_view name) const noexcept {
  for (ChannelId channel = 0; channel < channel_count(); ++channel) {
    if (channel_name(channel) == name) return channel;
  }
  return std::nullopt;
}

std::string_view Skeleton::channel_name(ChannelId channel) const noexcept {
  return text(element_at(data_of(*this).channel_names, channel));
}

float Skeleton::channel_rest(ChannelId channel) const noexcept {
  require(channel < channel_count(), "the skeleton has no such channel");
  return data_of(*this).rest[channels_start(data_of(*this).key) + channel];
}

UpAxis Skeleton::up() const noexcept { return data_of(*this).key.up; }

std::uint64_t Skeleton::hash() const noexcept { return data_of(*this).key.hash; }

}  // namespace tendon
