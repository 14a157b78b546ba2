#include "tendon/clip_overrides.hpp"

#include "access.hpp"
#include "matching/matching.hpp"

namespace tendon {
namespace {

// A foot whose joints or contact the skeleton lacks is not locked.
void find_feet(const MotionDatabase& database, const Skeleton& skeleton,
               std::pmr::vector<FootLock>& feet) {
  const Skeleton own = database.asset().skeleton();
  const auto find = [&](JointId joint) {
    return own == skeleton ? joint : skeleton.find_joint(own.joint_name(joint));
  };
  for (const format::LockedFoot& foot : data_of(database).feet) {
    const auto hip = find(foot.hip);
    const auto knee = find(foot.knee);
    const auto ankle = find(foot.ankle);
    const auto sole = find(foot.sole);
    const auto contact = skeleton.find_channel(own.channel_name(foot.contact));
    if (hip && knee && ankle && sole && contact)
      feet.push_back({{*hip, *knee, *ankle}, *sole, *contact});
  }
}

}  // namespace

ClipOverrides::ClipOverrides(const Animator& animator, const Skeleton& skeleton,
                             std::pmr::memory_resource* memory)
    : animator_{animator},
      skeleton_{skeleton ? skeleton : animator.asset().skeleton()},
      bound_clips_{memory},
      bound_masks_{memory},
      clips_{memory},
      feet_{memory} {
  if (animator.has_matching()) find_feet(animator.database_, skeleton_, feet_);
  const Asset& asset = animator.asset();
  for (std::size_t index = 0; index < asset.clip_count(); ++index)
    clips_.push_back(asset.clip(index));
  if (data_of(skeleton_).key == data_of(asset.skeleton()).key) return;

  const SkeletonMap map{asset.skeleton(), skeleton_, memory};
  for (Clip& clip : clips_) clip = bound_clips_.emplace_back(map.bind(clip, memory)).clip();
  for (std::size_t index = 0; index < asset.mask_count(); ++index) {
    const std::span<const float> own = asset.mask(index).weights;
    const std::span<const float> own_channels = own.subspan(asset.skeleton().joint_count());
    std::pmr::vector<float>& bound = bound_masks_.emplace_back();
    // A joint that is new, such as a cape's, goes with its parent.
    for (JointId joint = 0; joint < skeleton_.joint_count(); ++joint) {
      const std::optional<JointId> source = map.source_of(joint);
      const std::optional<JointId> parent = skeleton_.parent(joint);
      bound.push_back(source ? own[*source] : parent ? bound[*parent] : 0);
    }
    if (own_channels.empty()) continue;
    for (const std::optional<ChannelId> source : map.source_channels_)
      bound.push_back(source ? own_channels[*source] : 0);
  }
}

Animator ClipOverrides::animator() const& noexcept {
  Animator animator = animator_;
  animator.overrides_ = this;
  return animator;
}

bool ClipOverrides::set(std::string_view name, const Clip& clip) noexcept {
  require(!clip || clip.fits(skeleton_), "the clip belongs to another skeleton");
  const Asset& asset = animator_.asset();
  const std::optional<Clip> own = asset.find_clip(name);
  for (std::size_t index = 0; own && index < clips_.size(); ++index) {
    if (asset.clip(index) != *own) continue;
    clips_[index] = clip ? clip : bound_clips_.empty() ? *own : bound_clips_[index].clip();
  }
  return own.has_value();
}

}  // namespace tendon
