#include "tendon/clip_overrides.hpp"

#include "animator/definition.hpp"
#include "sharing/proportions.hpp"

namespace tendon {
namespace {

// A foot whose joints or contact the skeleton lacks is not locked.
void find_feet(const MotionDatabase& database, std::span<const std::optional<JointId>> joints,
               std::span<const std::optional<ChannelId>> channels,
               std::pmr::vector<FootLock>& feet) {
  for (const format::LockedFoot& foot : data_of(database).feet) {
    bool has_all = true;
    const auto find = [&](std::span<const std::optional<std::uint32_t>> sources, std::uint32_t id) {
      const auto found = std::ranges::find(sources, std::optional{id});
      has_all &= found != sources.end();
      return static_cast<std::uint32_t>(found - sources.begin());
    };
    const FootLock lock{{find(joints, foot.hip), find(joints, foot.knee), find(joints, foot.ankle)},
                        find(joints, foot.sole),
                        find(channels, foot.contact)};
    if (has_all) feet.push_back(lock);
  }
}

bool is_played(std::size_t clip, const Definition& definition) {
  for (const format::Layer& layer : definition.data().layers) {
    for (const format::State& state : layer.states) {
      if (std::ranges::find(state.clips, clip) != state.clips.end()) return true;
    }
  }
  return definition.database() && std::ranges::binary_search(data_of(definition.database()).ranges,
                                                             clip, {}, &format::MotionRange::clip);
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
  const Asset& asset = animator.asset();
  for (std::size_t index = 0; index < asset.clip_count(); ++index)
    clips_.push_back(asset.clip(index));
  const bool is_same = data_of(skeleton_).key == data_of(asset.skeleton()).key;
  if (is_same && !animator.has_matching()) return;
  const SkeletonMap map{asset.skeleton(), skeleton_, memory};
  if (animator.has_matching())
    find_feet(animator.database_, map.source_joints_, map.source_channels_, feet_);
  if (is_same) return;

  const Proportions proportions =
      compare_sizes(asset.skeleton(), skeleton_, map.source_joints_, memory);
  size_ = proportions.size;
  const Correspondence pairs{data_of(asset.skeleton()), data_of(skeleton_),
                             map.source_joints_,        map.source_channels_,
                             proportions.shift_factors, size_};
  for (Clip& clip : clips_)
    clip = bound_clips_.emplace_back(rebind(data_of(clip), pairs, memory)).clip();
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
    if (asset.clip(index) != *own || !is_played(index, Definition{animator_})) continue;
    clips_[index] = clip ? clip : bound_clips_.empty() ? *own : bound_clips_[index].clip();
    return true;
  }
  return false;
}

}  // namespace tendon
