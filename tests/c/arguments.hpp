#pragma once

// Random arguments of each type that the C API takes. Most are sound, so that a call gets past its
// first checks. The rest are null, out of range, of another blob, or not numbers.

#include <cmath>
#include <deque>
#include <random>
#include <vector>

#include "opened.hpp"

namespace tendon::test {

class Arguments {
 public:
  /// Every array has room for any count that is given with it.
  static constexpr std::size_t kLongestList = 80;

  Arguments();

  /// Starts a call. Most of its handles will be of one blob.
  void start_call(bool has_lists) {
    has_lists_ = has_lists;
    favourite_ = below(2);
    made_.clear();
  }

  template <class Value>
  Value pick() {
    using Pointee = std::remove_cv_t<std::remove_pointer_t<Value>>;
    if constexpr (!std::is_pointer_v<Value>) {
      Value value{};
      fill(value);
      return value;
    } else if (is_rare()) {
      return nullptr;
    } else if constexpr (std::is_function_v<Pointee>) {
      return callback(Value{});
    } else {
      return pointer(static_cast<Pointee*>(nullptr));
    }
  }

 private:
  /// One of each kind of object, for one blob. Those that it cannot have are null.
  struct Objects {
    explicit Objects(const std::string& name);

    std::string bytes;
    std::vector<std::shared_ptr<void>> owners;
    TendonAsset* asset;
    std::array<TendonPose*, 2> poses;
    TendonScratch* scratch;
    TendonInertializer* inertializer;
    TendonSprings* springs;
    TendonRetargeter* retargeter;
    TendonSkeletonMap* map;
    TendonOwnedClip* decoded;
    TendonOverrides* overrides;
    TendonAnimator* animator;
    TendonMatcher* matcher;
    std::array<TendonAnimatedCharacter*, 2> characters;
    TendonFrameScratch* frame_scratch;
  };

  std::size_t below(std::size_t limit) { return random_() % limit; }
  bool is_rare() { return below(16) == 0; }
  Objects& objects() { return objects_[is_rare() ? below(objects_.size()) : favourite_]; }

  template <class Result, class... Parameters>
  static auto callback(Result (* /*kind*/)(Parameters...)) -> Result (*)(Parameters...) {
    return [](Parameters...) { return Result(); };
  }

  // --- Pointers. The parameter only chooses the overload. ---

  TendonAsset* pointer(TendonAsset* /*kind*/) { return objects().asset; }
  TendonPose* pointer(TendonPose* /*kind*/) { return objects().poses[below(2)]; }
  TendonScratch* pointer(TendonScratch* /*kind*/) { return objects().scratch; }
  TendonInertializer* pointer(TendonInertializer* /*kind*/) { return objects().inertializer; }
  TendonSprings* pointer(TendonSprings* /*kind*/) { return objects().springs; }
  TendonRetargeter* pointer(TendonRetargeter* /*kind*/) { return objects().retargeter; }
  TendonSkeletonMap* pointer(TendonSkeletonMap* /*kind*/) { return objects().map; }
  TendonOwnedClip* pointer(TendonOwnedClip* /*kind*/) { return objects().decoded; }
  TendonOverrides* pointer(TendonOverrides* /*kind*/) { return objects().overrides; }
  TendonAnimator* pointer(TendonAnimator* /*kind*/) { return objects().animator; }
  TendonMatcher* pointer(TendonMatcher* /*kind*/) { return objects().matcher; }
  TendonAnimatedCharacter* pointer(TendonAnimatedCharacter* /*kind*/) {
    return objects().characters[below(2)];
  }
  TendonFrameScratch* pointer(TendonFrameScratch* /*kind*/) { return objects().frame_scratch; }
  const TendonClip* pointer(TendonClip* /*kind*/) { return tendon_clip(objects().asset, below(2)); }
  const char* pointer(char* /*kind*/) { return std::array{"dance", "wave", "move", ""}[below(4)]; }
  void* pointer(void* /*kind*/) { return floats_.data(); }
  float* pointer(float* /*kind*/) { return floats_.data() + below(2) * floats_.size() / 2; }
  TendonMatrix3x4* pointer(TendonMatrix3x4* /*kind*/) { return matrices_.data(); }
  TendonDualQuaternion* pointer(TendonDualQuaternion* /*kind*/) { return duals_.data(); }

  /// A list of any other type. It repeats a few elements, so that even a long one can be sound.
  template <class Element>
  Element* pointer(Element* /*kind*/) {
    auto list = std::make_shared<std::array<Element, kLongestList>>();
    made_.push_back(list);
    for (std::size_t i = 0; i < kLongestList; ++i)
      (*list)[i] = i < 2 ? pick<Element>() : (*list)[i - 1];
    return list->data();
  }

  // --- Values ---

  template <class... Members>
  void fill_all(Members&... members) {
    (fill(members), ...);
  }
  template <class Element, std::size_t Count>
  void fill(Element (&elements)[Count]) {
    for (Element& element : elements) fill(element);
  }
  template <class Pointee>
  void fill(Pointee*& value) {
    value = pick<Pointee*>();
  }
  template <class Real, class = std::enable_if_t<std::is_floating_point_v<Real>>>
  void fill(Real& value) {
    const std::array<float, 6> odd{NAN, HUGE_VALF, -HUGE_VALF, 1e30F, -1e-30F, 0};
    value = is_rare() ? odd[below(odd.size())] : static_cast<Real>(below(300)) / 100 - 1;
  }
  void fill(std::size_t& value) {
    const std::array<std::size_t, 7> sizes{
        18, 20, 26, 33, kLongestList, std::size_t{1} << 31 << 1, TENDON_NONE};
    value = below(3) == 0 ? sizes[below(has_lists_ ? 5 : sizes.size())] : below(3);
  }
  void fill(bool& value) { value = below(2) == 0; }
  template <class Enum>
  void fill_enum(Enum& value, unsigned count) {
    const unsigned number = is_rare() ? count + 252 : below(count);
    std::memcpy(&value, &number, sizeof value);
  }

  void fill(TendonLimb& limb) {
    limb.end = 10 + below(8);
    const TendonAsset* asset = objects().asset;
    limb.middle = tendon_joint_parent(asset, limb.end);
    limb.root = tendon_joint_parent(asset, limb.middle);
    if (is_rare()) fill(limb.middle);
  }
  void fill(TendonCharacterSetup& v) {
    fill_all(v.overrides, v.is_moved_by_game, v.most_events), fill_enum(v.kept_poses, 3);
  }
  void fill(TendonFrame& v) {
    fill_all(v.seconds, v.palettes, v.capacity, v.skin, v.find_ground, v.stage_count),
        fill_enum(v.first, 8);
  }
  void fill(TendonGround& v) { fill_all(v.height, v.normal); }
  void fill(TendonHandTarget& v) { fill_all(v.position, v.rotation, v.has_pole, v.pole); }
  void fill(TendonCharacterDetail& v) { fill_all(v.active_joints, v.skips_feet, v.is_hidden); }
  void fill(TendonWeightedClip& v) { fill_all(v.clip, v.seconds, v.weight), fill_enum(v.wrap, 4); }
  void fill(TendonStep& v) { fill_all(v.clip, v.from, v.to), fill_enum(v.wrap, 4); }
  void fill(TendonPlayback& v) { fill_all(v.clip, v.speed, v.elapsed), fill_enum(v.wrap, 4); }
  void fill(TendonSlot& v) {
    fill_all(v.clip, v.fade_in, v.fade_out, v.speed), fill_enum(v.wrap, 4);
  }
  void fill(TendonWrap& v) { v = static_cast<TendonWrap>(below(4)); }
  void fill(TendonUpAxis& v) { v = static_cast<TendonUpAxis>(below(2)); }
  void fill(TendonTransform& v) { fill_all(v.translation, v.rotation, v.scale); }
  void fill(TendonRootMotion& v) { fill_all(v.translation, v.yaw); }
  void fill(TendonWarp& v) { fill_all(v.from, v.to, v.target, v.turns); }
  void fill(TendonMask& v) { fill_all(v.weights, v.weight_count); }
  void fill(TendonWeightedPose& v) { fill_all(v.pose, v.weight); }
  void fill(TendonMovingPose& v) { fill_all(v.now, v.earlier); }
  void fill(TendonCharacter& v) {
    fill_all(v.clips, v.clip_count, v.active_joints, v.world_from_model);
  }
  void fill(TendonPosedCharacter& v) { fill_all(v.pose, v.world_from_model); }
  void fill(TendonStrided& v) { v = {pick<float*>(), below(8) * 8}; }
  void fill(TendonSkinOutput& v) { fill_all(v.capacity, v.positions, v.normals, v.tangents); }
  void fill(TendonSkinInput& v) {
    below(2) == 0 ? fill(v.palette) : fill(v.dual_quaternions);
    fill_all(v.palette_size, v.positions, v.normals, v.fast_normals);
  }
  void fill(TendonTwoBoneIk& v) {
    fill_all(v.limb, v.target, v.has_pole, v.pole, v.softness, v.end_rotation);
  }
  void fill(TendonAimLink& v) { fill_all(v.joint, v.share, v.max_angle, v.hinge); }
  void fill(TendonAimIk& v) {
    fill_all(v.chain, v.link_count, v.target, v.forward, v.offset, v.up);
  }
  void fill(TendonChainLink& v) { fill_all(v.joint, v.max_angle, v.hinge, v.min_angle); }
  void fill(TendonChainIk& v) {
    fill_all(v.chain, v.link_count, v.end, v.target);
    v.most_passes = static_cast<int>(below(5)) - 1;
  }
  void fill(TendonFoot& v) {
    fill_all(v.leg, v.ground_height, v.ground_normal, v.has_pole, v.pole);
  }
  void fill(TendonFootLock& v) {
    fill_all(v.leg, v.sole, v.contact, v.most_distance, v.release_seconds, v.is_planted, v.place,
             v.offset);
  }
  void fill(TendonJointPair& v) { fill_all(v.target, v.source); }
  void fill(TendonMatchFilter& v) {
    v = {static_cast<std::uint32_t>(below(3)), is_rare() ? ~0U : 0, pick<float>()};
  }
  void fill(TendonMatchQuery& v) { fill_all(v.path, v.clip, v.seconds, v.filter); }
  void fill(TendonSteering& v) {
    fill_all(v.velocity, v.facing, v.has_position, v.position, v.most_distance, v.response_seconds,
             v.filter);
  }
  void fill(TendonAnimatorOptions& v) { fill_all(v.overrides, v.scratch); }
  /// It lacks its functions, which is an error. A null one is sound.
  static void fill(TendonAllocator& /*v*/) {}

  std::mt19937 random_{1};
  std::deque<Objects> objects_;
  std::size_t favourite_ = 0;
  bool has_lists_ = false;
  std::vector<std::shared_ptr<void>> made_;
  std::vector<float> floats_ = std::vector<float>(1 << 12, 0.5F);
  std::vector<TendonMatrix3x4> matrices_{kLongestList};
  std::vector<TendonDualQuaternion> duals_{kLongestList};
};

inline Arguments::Objects::Objects(const std::string& name) : bytes{read_bytes(name)} {
  const auto keep = [this](auto* handle, auto destroy) {
    owners.emplace_back(handle, destroy);
    return handle;
  };
  asset = keep(tendon_open(bytes.data(), bytes.size(), nullptr, nullptr), tendon_close);
  REQUIRE(asset != nullptr);
  for (TendonPose*& pose : poses) pose = keep(tendon_pose_create(asset), tendon_pose_destroy);
  scratch = keep(tendon_scratch_create(asset, nullptr), tendon_scratch_destroy);
  inertializer = keep(tendon_inertializer_create(asset, nullptr), tendon_inertializer_destroy);
  springs = keep(tendon_springs_create(asset, nullptr), tendon_springs_destroy);
  retargeter = keep(tendon_retargeter_create(poses[0], nullptr, nullptr, 0, nullptr),
                    tendon_retargeter_destroy);
  map = keep(tendon_skeleton_map_create(asset, asset, nullptr), tendon_skeleton_map_destroy);
  decoded = keep(tendon_decode(tendon_clip(asset, 1), nullptr), tendon_owned_clip_destroy);
  overrides = keep(tendon_overrides_create(asset, nullptr, nullptr), tendon_overrides_destroy);
  animator = keep(tendon_animator_create(asset), tendon_animator_destroy);
  matcher = keep(tendon_matcher_create(asset, nullptr), tendon_matcher_destroy);
  for (std::size_t i = 0; i < characters.size(); ++i) {
    const TendonCharacterSetup setup{nullptr, i == 0 ? kTendonKeepLastTwo : kTendonKeepNone, false,
                                     0};
    characters[i] = keep(tendon_character_create(asset, &setup, nullptr), tendon_character_destroy);
  }
  frame_scratch = keep(tendon_frame_scratch_create(asset, nullptr), tendon_frame_scratch_destroy);
}

inline Arguments::Arguments() {
  for (const char* name :
       {"format2.tendon", "wanderer.tendon", "leaf.tendon", "clips.tendon", "walker.tendon"})
    objects_.emplace_back(name);
}

}  // namespace tendon::test
